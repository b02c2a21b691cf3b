//go:build browser

package report

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/testing/browsertest"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/infosets"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
)

func TestInBrowser(t *testing.T) {
	browser := browsertest.Start(t)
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

func saveAsURL(t testing.TB, page written) string {
	path := filepath.Join(t.TempDir(), "report.html")
	check(t, os.WriteFile(path, page.text, 0o666))
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

func open(t testing.TB, browser context.Context, page written) browsertest.Tab {
	return browsertest.Open(t, browser, saveAsURL(t, page))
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
	figures := b.Texts("#figures b")
	b.ExpectNumber("value", figures[0], saved.Value, 0)
	b.ExpectNumber("exploitability, rounded up", figures[1], float64(saved.Exploitability)/saved.Pot+0.00005, 0)
	b.Click("#about-solve summary")
	b.ExpectNumber("exploitability", b.Texts("#exact-figures b")[1], float64(saved.Exploitability), 0)
	b.ExpectNumber("the first player's EV", b.Texts("#summary b")[2], saved.Value, 1e-4*float64(saved.Pot))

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
		b.Visit(saved.Stack, path)
		expectNode(b, n)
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

func expectNode(b browsertest.Tab, n *poker.Node) {
	b.T.Helper()
	// Each stored probability is within 0.07% of its own size; a line has several.
	const relative = 0.002
	rows := browsertest.Evaluate[map[string][]string](b, everyCombination)
	if len(rows) != len(n.Hands) {
		b.T.Fatalf("%s: the page lists %d hands, want %d", n.Line, len(rows), len(n.Hands))
	}
	equity, ev, frequency := n.Equity(), n.EV(), n.Frequency()
	for i, hand := range n.Hands {
		row, what := rows[hand.String()], fmt.Sprint(n.Line, " ", hand, " ")
		b.ExpectNumber(what+"reach", row[0], n.Reach[i], relative*n.Reach[i])
		b.ExpectNumber(what+"equity", row[1], equity[i], relative/4)
		for a, action := range n.Actions {
			b.ExpectNumber(what+action.Name, row[2+2*a], n.Probabilities[a][i], 0.0002)
			b.ExpectNumber(what+action.Name+" EV", row[3+2*a], ev[a][i], relative/4*(n.Pot()+2*n.Actions[len(n.Actions)-1].Total))
		}
	}
	if total := floats.Sum(frequency); total > 0 {
		for a, share := range b.Texts(".step[aria-current] .share") {
			b.ExpectNumber(n.Line+" frequency", share, floats.Dot(frequency, n.Probabilities[a])/total, relative/4)
		}
	}
}

func testClicks(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	b.Click(`.step [data-action="x"]`)
	b.Click(`.step[aria-current] [data-action="b1000"]`)
	b.Expect("line", b.Line(), "r:x:b1000")
	b.ExpectIn("#summary h2", "OOP to act 20,000 chips behind; a call needs 25.0% equity")
	b.ExpectIn("#mix-chart figcaption", "OOP after check, bet 50%")

	b.Click(`[data-hands="QJo"]`)
	b.Expect("cell", b.Text("#combos-title"), "QJo")
	const foldEV = "#combos tbody tr:first-child td:nth-of-type(3) small"
	b.Expect("a fold's EV", b.Text(foldEV), "−1,000.0")
	b.Click("#from-here")
	defer browsertest.Evaluate[bool](b, `(localStorage.clear(), true)`) // or later pages would remember it
	b.Expect("a fold's EV from here", b.Text(foldEV), "0.0")

	heights := func() []float64 {
		return browsertest.Evaluate[[]float64](b, `[...document.querySelectorAll(".cell .bar:not([hidden])")].map((e) => parseFloat(e.style.height))`)
	}
	if h := heights(); floats.Max(h) != 100 || floats.Min(h) > 10 {
		t.Errorf("scaled by reach, the heights run from %g%% to %g%%", floats.Min(h), floats.Max(h))
	}
	b.Click("#scaled")
	if least := floats.Min(heights()); least != 100 {
		t.Errorf("unscaled, a cell is %g%% high", least)
	}
	for _, shading := range []string{"ev", "equity"} {
		b.Click(fmt.Sprintf(`#shading [value=%q]`, shading))
		b.ExpectIn("#grid-key", map[string]string{"ev": "chips", "equity": "100% equity"}[shading])
	}
	ownEquity := b.Texts("#summary b")[1]
	b.Click(`#whose [value="1"]`)
	b.ExpectIn("#summary h2", "IP's range")
	var share float64
	must(fmt.Sscanf(ownEquity, "%f", &share))(t)
	b.ExpectNumber("the other player's equity", b.Texts("#summary b")[1], 1-share/100, 0.0005)

	b.Click(`.step[aria-current] [data-action="f"]`)
	b.ExpectIn(".step[aria-current]", "OOP folds")
	b.Click(`.step:first-child [data-action="b2000"]`)
	b.Expect("another line", b.Line(), "r:b2000")
	b.Click(".step:first-child .heading")
	b.Expect("back at the start", b.Line(), "r")
	b.Click("#value-chart svg") // its middle is nearest to 6000
	b.Expect("stack", b.Text("#position"), "6,000 chips")
}

func testKeyboard(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	focused := func() string {
		return browsertest.Evaluate[string](b, `document.activeElement.dataset.hands ?? (document.activeElement.id || document.activeElement.name || document.activeElement.textContent)`)
	}
	b.Press(kb.Tab, kb.ArrowLeft)
	b.Expect("stack", b.Text("#position"), "6,000 chips")
	b.Press("[", "[", "[", "]")
	b.Expect("stack", b.Text("#position"), "1,500 chips")

	b.Press(kb.Tab, kb.Tab, kb.Enter)
	b.Expect("line", b.Line(), "r:x")
	b.Expect("focus", focused(), "IPpot 2,000 chips")
	b.Press("2", "9")
	b.Expect("line", b.Line(), "r:x:b1000")
	b.Press(kb.Backspace, kb.Backspace, kb.Backspace)
	b.Expect("line", b.Line(), "r")

	b.Press(kb.Tab, kb.Tab, kb.Tab, kb.Tab, kb.ArrowRight)
	b.ExpectIn("#summary h2", "IP's range")
	b.Press(kb.Tab, kb.Tab, kb.Tab, kb.Home)
	b.Press(strings.Split(strings.Repeat(kb.ArrowUp, 13), "")...)
	b.Press(kb.ArrowLeft, kb.ArrowRight, kb.ArrowRight, kb.ArrowDown)
	b.Expect("focus", focused(), "KQs")
	b.Expect("cell", b.Text("#combos-title"), "KQs")
	b.Press("1")
	b.Expect("focus after an action", focused(), "KQs")
	b.Press(kb.Tab)
	b.Expect("focus after the grid", focused(), "Copy this range")

	unnamed := browsertest.Evaluate[[]string](b, `[...document.querySelectorAll("button, input, svg, [role=gridcell], [tabindex]")]
		.filter((e) => !(e.ariaLabel || e.hasAttribute("aria-labelledby") || e.labels?.length || e.matches("button") && e.textContent))
		.map((e) => e.outerHTML)`)
	b.Expect("controls without a name", strings.Join(unnamed, "\n"), "")
}

func testSlider(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	b.Visit(20000, "x:50%:100%")
	b.Expect("line", b.Line(), "r:x:b1000:b5000")
	for _, step := range []struct{ key, line, detour string }{
		{"[", "r:x:b1000:b5000", ""},
		{"[", "r:x:b1000:b1500", "nearest"}, // the raise is all-in
		{"[", "r:x:b500", "nearest"},        // so is the bet, which cannot be raised
		{"]", "r:x:b1000:b1500", "nearest"},
		{"]", "r:x:b1000:b5000", ""},
	} {
		b.Press(step.key)
		b.Expect("line at "+b.Text("#position"), b.Line(), step.line)
		if got := b.Text("#detour"); (got == "") != (step.detour == "") || !strings.Contains(got, step.detour) {
			t.Errorf("at %s the remark is %q", b.Text("#position"), got)
		}
	}
	// The chart's figures come from Go, and the tree's from the page.
	offered := slices.DeleteFunc(b.Texts("#mix-legend .legend > span"), func(entry string) bool { return strings.HasSuffix(entry, "–") })
	for a, share := range b.Texts(".step[aria-current] .share") {
		_, charted, _ := strings.Cut(offered[a], ": ")
		var want float64
		must(fmt.Sscanf(strings.TrimLeft(charted, "<"), "%f", &want))(t)
		b.ExpectNumber("frequency", share, want/100, 0.001)
	}
	b.Await(`location.hash.includes("stack=6000")`)
	b.Do(chromedp.Reload())
	b.Expect("after reloading", b.Text("#position")+" "+b.Line(), "6,000 chips r:x:b1000:b5000")
	b.Visit(-1, "f:__proto__:"+hostile)
	b.Expect("after a link to nowhere", b.Line(), "r")
}

func testNarrowWindow(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	b.Visit(20000, "x:50%:100%")
	for _, width := range []int64{360, 800, 1250} {
		b.Do(chromedp.EmulateViewport(width, 800))
		if got := browsertest.Evaluate[int64](b, "document.documentElement.scrollWidth"); got > width {
			t.Errorf("the page is %d pixels wide in a window of %d", got, width)
		}
	}
}

func testCutTree(t *testing.T, browser context.Context, set *store.Set) {
	saved := set.Solutions[len(set.Solutions)-1]
	b := open(t, browser, write(t, &store.Set{Solutions: []*store.Solution{saved}}, Options{MaxSize: 25_000}))
	b.ExpectIn("[role=note]", "leaves out the rarest")
	shown, leftOut := 0, 0
	walk(t, saved, func(n *poker.Node, path string) {
		if b.Visit(saved.Stack, path); b.Text("#interlude") == "" {
			expectNode(b, n)
			shown++
			return
		}
		b.ExpectIn("#interlude", "left out")
		leftOut++
	})
	if shown == 0 || leftOut == 0 {
		t.Errorf("%d decisions are shown and %d left out, want some of each", shown, leftOut)
	}
}

func testRiverCards(t *testing.T, browser context.Context, set *store.Set) {
	whole := write(t, set, Options{})
	b := open(t, browser, whole)
	b.Press("1", "1")
	if cards := len(b.Texts(".deck [role=gridcell]:not([aria-disabled])")); cards != 48 {
		t.Errorf("%d cards are offered, want 48", cards)
	}
	b.Click(`.deck [data-focus="Ad"]`)
	b.ExpectIn("#spot .board", "A♦")
	b.Click(`[data-hands="AA"]`)
	b.Expect("aces without the river card", fmt.Sprint(len(b.Texts("#combos [data-hand]"))), "3")
	b.ExpectIn("#classes", "Three of a kind")

	b.Click(".step .board")
	b.Press(kb.Home, kb.ArrowUp, kb.ArrowUp, kb.ArrowRight, kb.ArrowRight, kb.Enter)
	b.ExpectIn("#spot .board", "Q♥")
	b.ExpectIn(".step[aria-current]", "OOP")

	beforeRivers := bytes.Index(whole.text, []byte(`id="part-0-r`))
	b = open(t, browser, write(t, set, Options{MaxSize: int64(beforeRivers)}))
	b.ExpectIn("[role=note]", "the river play after")
	b.Visit(4000, "x:x:Ad")
	b.ExpectIn("#interlude", "left out")
}

func testInfoSets(t *testing.T, browser context.Context, set *store.Set) {
	b := open(t, browser, write(t, set, Options{}))
	game, profile, err := set.Solutions[0].Load(t.Context())
	check(t, err)
	var groups [][]string
	for range 3 {
		groups = append(groups, browsertest.Evaluate[[][]string](b, `[...document.querySelectorAll("#sets tbody")].map((set) =>
			[...set.querySelectorAll("th, td:not(.meter)")].map((e) => e.textContent))`)...)
		b.Click("#next")
	}
	sets := must(infosets.Describe(game.General, profile))(t)
	if len(groups) != len(sets) {
		t.Fatalf("the pages list %d sets, want %d", len(groups), len(sets))
	}
	for i, s := range sets {
		b.Expect("set", groups[i][0]+groups[i][1], game.General.Names[s.Player]+s.Label)
		b.ExpectNumber(s.Label+" reach", groups[i][2], s.Reach, 1e-6)
		for a, action := range s.Actions {
			row, ev := groups[i][3+3*a:], math.NaN()
			if s.EV != nil {
				ev = s.EV[a]
			}
			b.Expect("action", row[0], action)
			b.ExpectNumber(s.Label+" "+action, row[1], s.Probabilities[a], 1e-6)
			b.ExpectNumber(s.Label+" EV", row[2], ev, 0)
		}
	}
	b.Do(chromedp.SendKeys(chromedp.CSS("#player"), kb.ArrowDown))
	b.Expect("one player's sets", b.Text("#shown"), "1 to 100 of 144 information sets")
	b.Do(chromedp.SendKeys(chromedp.CSS("#find"), "[none"))
	b.Expect("a search in vain", b.Text("#shown"), "No information set matches")
}

// In matching pennies with a prize p for heads, both players choose heads 2/(p+3) of the time.
func testGames(t *testing.T, browser context.Context, set *store.Set) {
	check(t, os.Remove(set.Solutions[1].Path))
	set = must(store.Open(filepath.Dir(set.Solutions[0].Path)))(t)
	b := open(t, browser, write(t, set, Options{Title: hostile}))
	b.ExpectIn("[role=note]", "Missing: game 2")
	b.Expect("heading", b.Text("h1"), hostile)
	b.Expect("labels", b.Text("#sets th[scope=rowgroup]"), hostile+"hide|"+hostile+"guess")
	b.Click("#sets tbody:last-child button")
	b.ExpectIn("#mix-chart figcaption", hostile+"two at "+hostile+"guess")
	b.ExpectIn("#mix-legend", hostile+"heads: 50.0%")
	b.Press("]")
	b.Expect("game", b.Text("#position"), "3: "+hostile+"5")
	b.ExpectIn("#mix-chart figcaption", hostile+"guess")
	b.ExpectIn("#mix-legend", hostile+"heads: 25.0%")
	b.ExpectNumber("value", b.Texts("#figures b")[0], 0.5, 1e-6)
	b.Expect("images", fmt.Sprint(browsertest.Evaluate[int](b, "document.images.length")), "0")
	b.ExpectIn("#figures dt", hostile+"one")
}
