//go:build browser && unix

package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/metanash/metanash/internal/testing/browsertest"
	"github.com/metanash/metanash/study/record"
)

const (
	defender = "77,55,KQs,K9s,QJs,T9s,87s,A5s"
	opener   = "AA,QQ,99,AKs,KJs,AQs,JTs,65s"
)

// serveWithRanges starts the app in a folder that has two saved ranges.
func serveWithRanges(t *testing.T) served {
	dir := t.TempDir()
	failOn(t, os.Mkdir(filepath.Join(dir, "ranges"), 0o755))
	failOn(t, os.WriteFile(filepath.Join(dir, "ranges", "defend.txt"), []byte(defender), 0o644))
	failOn(t, os.WriteFile(filepath.Join(dir, "ranges", "open.txt"), []byte(opener), 0o644))
	return serve(t, dir)
}

func chooseRanges(b browsertest.Tab) {
	b.T.Helper()
	b.Await(`document.querySelector("#saved-range-1").length === 3`)
	for player, name := range []string{"defend", "open"} {
		b.Set(fmt.Sprintf("#saved-range-%d", player), name)
		b.Await(planned)
	}
}

func typeLine(b browsertest.Tab, line string) {
	b.T.Helper()
	b.Type("#typed-line", line)
	b.Press(kb.Enter)
}

func TestAFlopInEightActionsAndItsTurnAgainInBrowser(t *testing.T) {
	s := serveWithRanges(t)
	b := openApp(t, s)
	chooseRanges(b)
	for _, card := range []string{"Ks", "7h", "2d"} {
		b.Click(fmt.Sprintf(`#board-picker [data-focus=%q]`, card))
	}
	b.Type(field("pot"), "100")
	b.Type(field("stack"), "400")
	b.Await(planned)
	b.Click("#solve")

	flop := save(b, s.dir, "flop.mns")
	expectAsShown(b, t, flop)
	expectSolvedAs(b, t, "--board=Ks7h2d", "--pot=100", "--stack=400", "--oop", defender, "--ip", opener, "--sizes=standard", "--draft")

	typeLine(b, "check bet40%")
	awaitText(b, "#offer", "Go to check › 33%")
	b.Click("#offer button")
	b.Expect("the nearest line", b.Line(), "r:x:b33")

	const turn = "check bet33% call 9c"
	typeLine(b, turn)
	b.Await(`!document.querySelector("#from-line").hidden`)
	b.Settle()
	b.Click("#from-line")
	b.Await(planned)
	b.Type(field("bets turn.oop"), "140%")
	b.Await(planned)
	b.Click("#solve")
	b.ExpectIn(".step[aria-current]", "232") // 140% of 166
	expectSolvedAs(b, t, "--warm", flop, "--from", turn, "--bets=turn.oop=140%")
	expectAsShown(b, t, save(b, s.dir, "turn.mns"))

	b.Click("#new-spot")
	awaitText(b, "#work-list", "Ks7h2d9c")
	b.Click(`#work-list [data-focus="flop.mns"]`)
	expectAsShown(b, t, flop)
}

var riverOfTheDay = []string{
	"--board=Ks7h2d9c4s", "--pot=100", "--stack=400", "--oop", defender, "--ip", opener, "--bets=50%,150%", "--raises=a", fineTarget,
}

func openSolved(t *testing.T, flags ...string) (b browsertest.Tab, path string) {
	path = filepath.Join(t.TempDir(), "base.mns")
	stdoutOf(t, "solve", flags, "--out", path)
	return openApp(t, serve(t, path)), path
}

func TestALockOnTopPairInBrowser(t *testing.T) {
	b, base := openSolved(t, riverOfTheDay...)
	b.Click(`.step[aria-current] [data-action="b150"]`)
	b.Click("#lock")
	b.Click(`[data-brush="1"]`)
	b.Click(`#classes [data-focus="Top pair"]`)
	b.Click("#brush-suits button:nth-of-type(2)")
	b.Click("#paint-all")
	b.ExpectIn("#painted-count", "2 ") // AK and KJ of one suit
	b.Click("#brush-suits button:nth-of-type(2)")
	b.Click("#paint-all")
	b.ExpectIn("#painted-count", "6 ")
	b.Click("#solve-locked")
	expectSolvedAs(b, t, "--warm", base, "--lock=r:b150/top-pair=c", fineTarget)

	painted := save(b, filepath.Dir(base), "locked.mns")
	topPair := decode[shown](t, stdoutOf(t, "show", []string{painted, "--line=r:b150", "--hand=top-pair", "--json"}))
	expectNear(t, "how often top pair calls", topPair.Actions[1].Frequency, 1, 1e-12)
}

func TestASimplerStrategyAndItsCostInBrowser(t *testing.T) {
	b, base := openSolved(t, riverOfTheDay...)
	b.Click("#simplify-open")
	b.Set("#simplify-step", "100%")
	b.Click("#simplify-size")
	b.Click("#simplify button")
	awaitText(b, "#simplified", "proven")
	want := decode[record.Simplified](t, stdoutOf(t, "simplify", []string{base, "--player=oop", "--step=100%", "--one-size", "--json"}))
	if want.Cost < 0.1 {
		t.Fatalf("a cost of %g is too small to tell from none", want.Cost)
	}
	figures := b.Texts("#simplified b")
	b.ExpectNumber("the cost", figures[0], want.Cost, 0.02)
	b.ExpectNumber("its bound", figures[1], *want.CostUpper, 0.02+0.01*want.Cost)
	expectAsShown(b, t, save(b, filepath.Dir(base), "simpler.mns"))
}

func TestEVsInBigBlindsAreRememberedInBrowser(t *testing.T) {
	b, base := openSolved(t, riverOfTheDay...)
	b.Click("#from-here")
	b.Type("#big-blind", "20")
	b.Do(chromedp.Reload())
	want := decode[shown](t, stdoutOf(t, "show", []string{base, "--json"}))
	b.ExpectNumber("the EV", b.Texts("#summary dd b")[2], (want.EV+50)/20, 0.001)
}

func TestTheDeckShowsALaterDecisionInBrowser(t *testing.T) {
	b, base := openSolved(t, "--board=Ks7h2d9c", "--pot=100", "--stack=400", "--oop", defender, "--ip", opener,
		"--bets=50%", "--bets=river.oop=none", "--raises=none")
	b.Click(`.step[aria-current] [data-action="x"]`)
	b.Click(`.step[aria-current] [data-action="x"]`)
	b.Expect("the first decision with a choice", b.Value("#later-decision"), "x")
	b.Set("#later-decision", "x:50%")
	want := decode[shown](t, stdoutOf(t, "show", []string{base, "--line=check check 3c check bet50%", "--json"}))
	label := browsertest.Evaluate[string](b, `document.querySelector('#interlude [data-focus="3c"]').title`)
	_, folds, _ := strings.Cut(strings.ToLower(label), "fold ")
	b.ExpectNumber("the folds in "+label, strings.Split(folds, ",")[0], want.Actions[0].Frequency, 0.001)
}

func TestAPastedHandInBrowser(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "hand.txt")
	failOn(t, os.WriteFile(file, []byte(playedHand), 0o644))
	b := openApp(t, serve(t, dir))
	b.Click("#new-review")
	b.Set("#history", playedHand)
	b.Type("#review-oop", defender)
	b.Type("#review-ip", opener)
	b.Click("#review button")
	awaitText(b, "#reviewed-title", "big blinds lost")

	plays := reviewedPlays(t, file, "--oop", defender, "--ip", opener)
	losses := b.Texts("#plays tbody td:nth-of-type(3)")
	if len(losses) != len(plays) {
		t.Fatalf("the page has the losses %v, and the command %d decisions", losses, len(plays))
	}
	for i, play := range plays {
		b.ExpectNumber("the loss at "+play.Street+" "+play.Line, losses[i], float64(play.Loss), 1e-6)
		b.Await(fmt.Sprintf(`document.querySelector("#plays [aria-current]")?.sectionRowIndex === %d`, i))
		b.Settle()
		b.Expect("the line", b.Line(), play.Line)
		if i+1 < len(plays) {
			b.Click("#next-play")
		}
	}
}

func TestTenFlopsInATableInBrowser(t *testing.T) {
	s := serveWithRanges(t)
	b := openApp(t, s)
	chooseRanges(b)
	b.Set("#saved-tree", "small")
	b.Await(planned)
	b.Type(field("pot"), "100")
	b.Type(field("stack"), "100")
	b.Click("#family summary")
	b.Type(field("boards"), "subset:10")
	b.Type(field("target"), "1")
	b.Await(planned)
	b.ExpectIn("#plan-summary", "10 games")
	b.Click("#solve")

	folders, err := filepath.Glob(filepath.Join(s.dir, "sweep*"))
	failOn(t, err)
	boards := b.Texts("#tasks tbody th")
	if len(folders) != 1 || len(slices.Compact(slices.Sorted(slices.Values(boards)))) != 10 {
		t.Fatalf("the table has the boards %v, and the folders are %v", boards, folders)
	}
	checks, evs := b.Texts("#tasks tbody td:nth-of-type(2)"), b.Texts("#tasks tbody td:nth-last-of-type(3)")
	for i, name := range boards {
		board := strings.TrimPrefix(name, "board ")
		want := decode[shown](t, stdoutOf(t, "show", folders, "--board", board, "--json"))
		b.ExpectNumber("the checks on "+board, checks[i], want.Actions[0].Frequency, 0.001)
		b.ExpectNumber("the EV on "+board, evs[i], want.EV, 0.01)
	}
}
