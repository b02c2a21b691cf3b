//go:build browser

package report

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/infosets"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
)

func TestInBrowser(t *testing.T) {
	browser := startBrowser(t)
	sweep := solveStacks(t, riverModel(t), 500, 1500, 6000, 20000)
	turn := solveStacks(t, turnModel(t), 4000)
	for _, c := range []struct {
		name string
		run  func(*testing.T, context.Context, *store.Set)
		set  *store.Set
	}{
		{"river figures", testFigures, sweep},
		{"turn figures", testFigures, turn},
		{"flop figures", testFigures, solveStacks(t, pokerModel(t, typedSpot(t, "Js9s5s", "AA T8s", "QQ AKs"), "a"), 600)},
		{"figures of ranges that block each other", testFigures, blockedRanges(t)},
		{"clicks", testClicks, sweep},
		{"keyboard", testKeyboard, sweep},
		{"slider", testSlider, sweep},
		{"narrow window", testNarrowWindow, sweep},
		{"rarest decisions left out", testCutTree, sweep},
		{"river cards", testRiverCards, turn},
		{"information sets", testInfoSets, solveGames(t, must(model.Open(t.Context(), "leduc", model.Options{}))(t))},
		{"sweep of games with hostile labels", testGames, solveGames(t, penniesModel(t, hostile, 1), penniesModel(t, hostile, 3), penniesModel(t, hostile, 5))},
	} {
		t.Run(c.name, func(t *testing.T) { c.run(t, browser, c.set) })
	}
}

func blockedRanges(t *testing.T) *store.Set {
	spot := typedSpot(t, "Ks9s5h2h2d", "AsAh AsQs QdJd 99:0.001", "AsKh 7c6c")
	spot.Ranges[poker.IP][must(poker.ParseHand("7c6c"))(t).Index()] = 1e-30
	return solveStacks(t, pokerModel(t, spot, "50%,a"), 3000)
}

// testFigures holds what the page works out against package poker's own figures.
func testFigures(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	saved := set.Solutions[len(set.Solutions)-1]
	figures := b.texts("#figures b")
	b.expectNumber("value", figures[0], saved.Value, 0)
	b.expectNumber("exploitability", figures[1], saved.Exploitability, 0)
	b.expectNumber("the first player's EV", b.texts("#summary b")[2], saved.Value, 1e-4*float64(saved.Pot))

	rivers, compared := 0, 0
	walk(t, saved, func(n *poker.Node, path string) {
		if isDealt := strings.Contains(n.Line, n.Board[len(n.Board)-1].String()); isDealt {
			// A flop has 48 times the rivers of a turn, and turns besides.
			every := 89
			if len(n.Board) == 4 {
				every = 29
			} else if strings.Contains(n.Line, n.Board[3].String()) {
				every = 997
			}
			if rivers++; rivers%every != 0 {
				return
			}
		}
		b.visit(saved.Stack, path)
		b.expectNode(n)
		compared++
	})
	if compared < 8 {
		t.Errorf("only %d nodes were compared", compared)
	}
}

// everyCombination points at each cell in turn, and reads the table beside the grid.
const everyCombination = `Object.fromEntries([...document.querySelectorAll(".cell")].flatMap((cell) => {
	cell.dispatchEvent(new Event("pointermove"));
	return [...document.querySelectorAll("#combos [data-hand]")].map((row) =>
		[row.dataset.hand, [...row.querySelectorAll("td")].flatMap((td) => [...td.childNodes].map((e) => e.textContent))]);
}))`

func (b tab) expectNode(n *poker.Node) {
	b.t.Helper()
	// Each stored probability is within 0.07% of its own size; a line has several.
	const relative = 0.002
	rows := evaluate[map[string][]string](b, everyCombination)
	if len(rows) != len(n.Hands) {
		b.t.Fatalf("%s: the page lists %d hands, want %d", n.Line, len(rows), len(n.Hands))
	}
	equity, ev, frequency := n.Equity(), n.EV(), n.Frequency()
	for i, hand := range n.Hands {
		row, what := rows[hand.String()], fmt.Sprint(n.Line, " ", hand, " ")
		b.expectNumber(what+"reach", row[0], n.Reach[i], relative*n.Reach[i])
		b.expectNumber(what+"equity", row[1], equity[i], relative/4)
		for a, action := range n.Actions {
			b.expectNumber(what+action.Name, row[2+2*a], n.Probabilities[a][i], 0.0002)
			b.expectNumber(what+action.Name+" EV", row[3+2*a], ev[a][i], relative/4*(n.Pot()+2*n.Actions[len(n.Actions)-1].Total))
		}
	}
	if total := floats.Sum(frequency); total > 0 {
		for a, share := range b.texts(".step[aria-current] .share") {
			b.expectNumber(n.Line+" frequency", share, floats.Dot(frequency, n.Probabilities[a])/total, relative/4)
		}
	}
}

func testClicks(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	b.click(`.step [data-action="x"]`)
	b.click(`.step[aria-current] [data-action="b1000"]`)
	b.expect("line", b.line(), "r:x:b1000")
	b.expectIn("#summary h2", "OOP to act 20,000 chips behind; a call needs 25.0% equity")
	b.expectIn("#mix-chart figcaption", "OOP after check, bet 50%")

	b.click(`[data-hands="QJo"]`)
	b.expect("cell", b.text("#combos-title"), "QJo")
	const foldEV = "#combos tbody tr:first-child td:nth-of-type(3) small"
	b.expect("a fold's EV", b.text(foldEV), "−1,000.0")
	b.click("#from-here")
	b.expect("a fold's EV from here", b.text(foldEV), "0.0")

	heights := func() []float64 {
		return evaluate[[]float64](b, `[...document.querySelectorAll(".cell .bar")].map((e) => parseFloat(e.style.height))`)
	}
	if h := heights(); floats.Max(h) != 100 || floats.Min(h) > 10 {
		t.Errorf("scaled by reach, the heights run from %g%% to %g%%", floats.Min(h), floats.Max(h))
	}
	b.click("#scaled")
	if least := floats.Min(heights()); least != 100 {
		t.Errorf("unscaled, a cell is %g%% high", least)
	}
	for _, shading := range []string{"ev", "equity"} {
		b.click(fmt.Sprintf(`#shading [value=%q]`, shading))
		b.expectIn("#grid-key", map[string]string{"ev": "chips", "equity": "100% equity"}[shading])
	}
	ownEquity := b.texts("#summary b")[1]
	b.click(`#whose [value="1"]`)
	b.expectIn("#summary h2", "IP's range")
	var share float64
	must(fmt.Sscanf(ownEquity, "%f", &share))(t)
	b.expectNumber("the other player's equity", b.texts("#summary b")[1], 1-share/100, 0.0005)

	b.click(`.step[aria-current] [data-action="f"]`)
	b.expectIn(".step[aria-current]", "OOP folds")
	b.click(`.step:first-child [data-action="b2000"]`)
	b.expect("another line", b.line(), "r:b2000")
	b.click(".step:first-child .heading")
	b.expect("back at the start", b.line(), "r")
	b.click("#value-chart svg") // its middle is nearest to 6000
	b.expect("stack", b.text("#position"), "6,000 chips")
}

func testKeyboard(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	focused := func() string {
		return evaluate[string](b, `document.activeElement.dataset.hands ?? (document.activeElement.id || document.activeElement.name || document.activeElement.textContent)`)
	}
	b.press(kb.Tab, kb.ArrowLeft)
	b.expect("stack", b.text("#position"), "6,000 chips")
	b.press("[", "[", "[", "]")
	b.expect("stack", b.text("#position"), "1,500 chips")

	b.press(kb.Tab, kb.Tab, kb.Enter)
	b.expect("line", b.line(), "r:x")
	b.expect("focus", focused(), "IPpot 2,000 chips")
	b.press("2", "9")
	b.expect("line", b.line(), "r:x:b1000")
	b.press(kb.Backspace, kb.Backspace, kb.Backspace)
	b.expect("line", b.line(), "r")

	b.press(kb.Tab, kb.Tab, kb.Tab, kb.Tab, kb.ArrowRight)
	b.expectIn("#summary h2", "IP's range")
	b.press(kb.Tab, kb.Tab, kb.Tab, kb.Home)
	b.press(strings.Split(strings.Repeat(kb.ArrowUp, 13), "")...)
	b.press(kb.ArrowLeft, kb.ArrowRight, kb.ArrowRight, kb.ArrowDown)
	b.expect("focus", focused(), "KQs")
	b.expect("cell", b.text("#combos-title"), "KQs")
	b.press("1")
	b.expect("focus after an action", focused(), "KQs")
	b.press(kb.Tab)
	b.expect("focus after the grid", focused(), "from-here")

	unnamed := evaluate[[]string](b, `[...document.querySelectorAll("button, input, svg, [role=gridcell], [tabindex]")]
		.filter((e) => !(e.ariaLabel || e.hasAttribute("aria-labelledby") || e.labels?.length || e.matches("button") && e.textContent))
		.map((e) => e.outerHTML)`)
	b.expect("controls without a name", strings.Join(unnamed, "\n"), "")
}

func testSlider(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	b.visit(20000, "x:50%:100%")
	b.expect("line", b.line(), "r:x:b1000:b5000")
	for _, step := range []struct{ key, line, detour string }{
		{"[", "r:x:b1000:b5000", ""},
		{"[", "r:x:b1000:b1500", "nearest"}, // the raise is all-in
		{"[", "r:x:b500", "nearest"},        // so is the bet, which cannot be raised
		{"]", "r:x:b1000:b1500", "nearest"},
		{"]", "r:x:b1000:b5000", ""},
	} {
		b.press(step.key)
		b.expect("line at "+b.text("#position"), b.line(), step.line)
		if got := b.text("#detour"); (got == "") != (step.detour == "") || !strings.Contains(got, step.detour) {
			t.Errorf("at %s the remark is %q", b.text("#position"), got)
		}
	}
	// The chart's figures come from Go, and the tree's from the page.
	offered := slices.DeleteFunc(b.texts("#mix-legend .legend > span"), func(entry string) bool { return strings.HasSuffix(entry, "–") })
	for a, share := range b.texts(".step[aria-current] .share") {
		_, charted, _ := strings.Cut(offered[a], ": ")
		var want float64
		must(fmt.Sscanf(strings.TrimLeft(charted, "<"), "%f", &want))(t)
		b.expectNumber("frequency", share, want/100, 0.001)
	}
	must(chromedp.Run(b.ctx, chromedp.Poll[bool](`location.hash.includes("stack=6000")`, chromedp.WithPollingInterval(50*time.Millisecond))))(t)
	b.do(chromedp.Reload())
	b.expect("after reloading", b.text("#position")+" "+b.line(), "6,000 chips r:x:b1000:b5000")
	b.visit(-1, "f:__proto__:"+hostile)
	b.expect("after a link to nowhere", b.line(), "r")
}

func testNarrowWindow(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	b.visit(20000, "x:50%:100%")
	for _, width := range []int64{360, 800, 1250} {
		b.do(chromedp.EmulateViewport(width, 800))
		if got := evaluate[int64](b, "document.documentElement.scrollWidth"); got > width {
			t.Errorf("the page is %d pixels wide in a window of %d", got, width)
		}
	}
}

func testCutTree(t *testing.T, browser context.Context, set *store.Set) {
	saved := set.Solutions[len(set.Solutions)-1]
	b := open(t, browser, write(t, &store.Set{Solutions: []*store.Solution{saved}}, Options{MaxSize: 25_000}))
	b.expectIn("[role=note]", "leaves out the rarest")
	shown, leftOut := 0, 0
	walk(t, saved, func(n *poker.Node, path string) {
		if b.visit(saved.Stack, path); b.text("#interlude") == "" {
			b.expectNode(n)
			shown++
			return
		}
		b.expectIn("#interlude", "left out")
		leftOut++
	})
	if shown == 0 || leftOut == 0 {
		t.Errorf("%d decisions are shown and %d left out, want some of each", shown, leftOut)
	}
}

func testRiverCards(t *testing.T, browser context.Context, set *store.Set) {
	whole := write(t, set, Options{})
	b := open(t, browser, whole)
	b.press("1", "1")
	if cards := len(b.texts(".deck [role=gridcell]:not([aria-disabled])")); cards != 48 {
		t.Errorf("%d cards are offered, want 48", cards)
	}
	b.click(`.deck [data-focus="Ad"]`)
	b.expectIn("#spot .board", "A♦")
	b.click(`[data-hands="AA"]`)
	b.expect("aces without the river card", fmt.Sprint(len(b.texts("#combos [data-hand]"))), "3")
	b.expectIn("#classes", "Three of a kind")

	b.click(".step .board")
	b.press(kb.Home, kb.ArrowUp, kb.ArrowUp, kb.ArrowRight, kb.ArrowRight, kb.Enter)
	b.expectIn("#spot .board", "Q♥")
	b.expectIn(".step[aria-current]", "OOP")

	beforeRivers := bytes.Index(whole.text, []byte(`id="part-0-r`))
	b = open(t, browser, write(t, set, Options{MaxSize: int64(beforeRivers)}))
	b.expectIn("[role=note]", "the river play after")
	b.visit(4000, "x:x:Ad")
	b.expectIn("#interlude", "left out")
}

func testInfoSets(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	game, profile, err := set.Solutions[0].Load(t.Context())
	check(t, err)
	var groups [][]string
	for range 3 {
		groups = append(groups, evaluate[[][]string](b, `[...document.querySelectorAll("#sets tbody")].map((set) =>
			[...set.querySelectorAll("th, td:not(.meter)")].map((e) => e.textContent))`)...)
		b.click("#next")
	}
	sets := must(infosets.Describe(game.General, profile))(t)
	if len(groups) != len(sets) {
		t.Fatalf("the pages list %d sets, want %d", len(groups), len(sets))
	}
	for i, s := range sets {
		b.expect("set", groups[i][0]+groups[i][1], game.General.Names[s.Player]+s.Label)
		b.expectNumber(s.Label+" reach", groups[i][2], s.Reach, 1e-6)
		for a, action := range s.Actions {
			row, ev := groups[i][3+3*a:], math.NaN()
			if s.EV != nil {
				ev = s.EV[a]
			}
			b.expect("action", row[0], action)
			b.expectNumber(s.Label+" "+action, row[1], s.Probabilities[a], 1e-6)
			b.expectNumber(s.Label+" EV", row[2], ev, 0)
		}
	}
	b.do(chromedp.SendKeys(chromedp.CSS("#player"), kb.ArrowDown))
	b.expect("one player's sets", b.text("#shown"), "1 to 100 of 144 information sets")
	b.do(chromedp.SendKeys(chromedp.CSS("#find"), "[none"))
	b.expect("a search in vain", b.text("#shown"), "No information set matches")
}

// In matching pennies with a prize p for heads, both players choose heads 2/(p+3) of the time.
func testGames(t *testing.T, browser context.Context, set *store.Set) {
	check(t, os.Remove(set.Solutions[1].Path))
	set = must(store.Open(filepath.Dir(set.Solutions[0].Path)))(t)
	b := open(t, browser, write(t, set, Options{Title: hostile}))
	b.expectIn("[role=note]", "Missing: game 2")
	b.expect("heading", b.text("h1"), hostile)
	b.expect("labels", b.text("#sets th[scope=rowgroup]"), hostile+"hide|"+hostile+"guess")
	b.click("#sets tbody:last-child button")
	b.expectIn("#mix-chart figcaption", hostile+"two at "+hostile+"guess")
	b.expectIn("#mix-legend", hostile+"heads: 50.0%")
	b.press("]")
	b.expect("game", b.text("#position"), "3: "+hostile+"5")
	b.expectIn("#mix-chart figcaption", hostile+"guess")
	b.expectIn("#mix-legend", hostile+"heads: 25.0%")
	b.expectNumber("value", b.texts("#figures b")[0], 0.5, 1e-6)
	b.expect("images", fmt.Sprint(evaluate[int](b, "document.images.length")), "0")
	b.expectIn("#figures dt", hostile+"one")
}
