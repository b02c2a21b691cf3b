//go:build browser && unix

package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/metanash/metanash/internal/testing/browsertest"
)

// These tests hold that nothing is lost to a reload, to Back, to another tab or to the end of the server.

const tabs = "#studies .tab button:first-child"

// startSolve presses Solve, and waits only for the first figures of its progress.
func startSolve(b browsertest.Tab) {
	b.T.Helper()
	browsertest.Evaluate[bool](b, `(document.querySelector("#solve").click(), true)`)
	awaitText(b, "#progress", "exploitability")
}

func awaitText(b browsertest.Tab, selector, text string) {
	b.T.Helper()
	const holds = `[...document.querySelectorAll(%q)].some((e) => e.checkVisibility() && e.textContent.includes(%q))`
	b.Await(fmt.Sprintf(holds, selector, text))
}

var endlessTurn = []string{
	"--board=Qs9h5d3c", "--oop=22+,AJ+", "--ip=22+,KT+", "--pot=100", "--stack=1000", "--bets=50%", "--target=1e-9",
}

func TestAFormOutlastsReloadsTabsAndBackInBrowser(t *testing.T) {
	path, _ := smallTurn.save(t)
	s, browser := serve(t, path), browsertest.Start(t)
	b := browsertest.Open(t, browser, s.address.String())
	b.Click(`.step [data-action="b40"]`)
	b.Click("#edit")
	b.Set(field("pot"), "90")
	b.Back()
	expectAsShown(b, t, path, "--line", "b40")
	b.Click("#edit")
	b.Do(chromedp.Reload())
	b.Expect("the pot that was edited", b.Value(field("pot")), "90")

	b.Click("#new-spot")
	typeSpot(b, s, smallRiver.flags(fineTarget)...)
	b.Click(`#paint-0 [data-hands="KK"]`)
	b.Do(chromedp.Reload())
	b.Expect("after a reload", b.Text("#combos-0"), "21 combos")
	b.Click(tabs)
	b.Click("#new-spot")
	b.Expect("after a visit to a tab", b.Text("#combos-0"), "21 combos")

	other := browsertest.Open(t, browser, s.address.String()+"#new")
	other.Click("#solve")
	spot := smallRiver
	spot.oop += ",KK"
	expectSolvedAs(other, t, spot.flags(fineTarget)...)
	other.Back()
	other.Click("#undo")
	other.Expect("the cleared form", other.Value(field("oop")), "")
	b.Await(`document.querySelector("[name=oop]").value === ""`)
}

func TestAReloadFindsASecondSolveInBrowser(t *testing.T) {
	s := serve(t, t.TempDir())
	b := openApp(t, s)
	b.AllowFailedRequests()
	typeSpot(b, s, append(endlessTurn, "--target=20")...)
	b.Click("#solve")
	b.Click("#edit")
	b.Set(field("target"), "1e-9")
	startSolve(b)
	if err := chromedp.Do(b.Context, chromedp.Reload()); err != nil {
		t.Fatal(err)
	}
	awaitText(b, "#progress", "target 1e-09%")
	b.Expect("the tabs", b.Text(tabs), "Qs9h5d3c, stack 1000|Qs9h5d3c, stack 1000 (2) · working")
	b.Expect("the old answer", b.Text("#figures"), "")
	b.Click("#stop")
	awaitText(b, "#title", "(2)")
	b.Settle()
	expectAsShown(b, t, save(b, s.dir, "second.mns"))
}

func TestTheKeyboardChoosesAFileInBrowser(t *testing.T) {
	dir := t.TempDir()
	stdoutOf(t, "solve", smallTurn.flags("--out", filepath.Join(dir, "b.mns")))
	stdoutOf(t, "solve", smallRiver.flags("--out", filepath.Join(dir, "a.mns"))) // the newest is listed first
	b := openApp(t, serve(t, dir))
	b.Do(chromedp.Focus(chromedp.CSS("#files")))
	b.Press(kb.ArrowDown, kb.ArrowDown)
	b.Expect("the tabs before Enter", b.Text(tabs), "")
	b.Press(kb.Enter)
	b.Expect("the tabs", b.Text(tabs), "b.mns")
	expectAsShown(b, t, filepath.Join(dir, "b.mns"))

	b.Click(`#classes [data-focus="Overpair"]`) // which must not narrow the range on another board
	b.Do(chromedp.Focus(chromedp.CSS("#files")))
	b.Press(kb.ArrowUp, kb.Enter)
	expectAsShown(b, t, filepath.Join(dir, "a.mns"))
}

func TestAQuickDragPaintsEveryCellInBrowser(t *testing.T) {
	s := serve(t, t.TempDir())
	b := openApp(t, s)
	spot := smallRiver
	spot.oop = ""
	typeSpot(b, s, spot.flags(fineTarget)...)
	b.Drag(`#paint-0 [data-hands="AA"]`, `#paint-0 [data-hands="A2s"]`)
	b.Expect("the row", b.Text("#combos-0"), "54 combos")
	b.Click("#solve")
	spot.oop = "AA,A2s+"
	expectSolvedAs(b, t, spot.flags(fineTarget)...)
}

func TestASolutionClosedElsewhereLeavesItsSpotInBrowser(t *testing.T) {
	path, _ := smallTurn.save(t)
	s, browser := serve(t, path), browsertest.Start(t)
	b := browsertest.Open(t, browser, s.address.String())
	other := browsertest.Open(t, browser, s.address.String())
	other.Click(`#studies [title="Close"]`)
	awaitText(b, "#problem", "spot.mns was closed in another tab")
	b.Expect("the board", b.Value(field("board")), smallTurn.board)

	// Another browser sends no word, so the page learns of it from the next street.
	other.Set(field("board"), "")
	openSaved(other, "spot.mns")
	other.AllowFailedRequests()
	other.Click(`.step[aria-current] [data-action="x"]`)
	closeStudy(s, s.get("state").Studies[0].ID)
	other.Click(`.step[aria-current] [data-action="x"]`)
	awaitText(other, "#problem", "spot.mns was closed in another tab")
	other.Set(field("target"), "0.005")
	other.Click("#solve")
	expectSolvedAs(other, t, smallTurn.flags(fineTarget)...)
}

func TestAKilledServersSolveIsCarriedOnInBrowser(t *testing.T) {
	first, browser := serve(t, t.TempDir()), browsertest.Start(t)
	b := browsertest.Open(t, browser, first.address.String())
	b.AllowFailedRequests()
	typeSpot(b, first, endlessTurn...)
	startSolve(b)
	iterations := awaitCheckpoint(t, first.dir)
	first.kill(t)
	awaitText(b, "#problem", "The server does not answer")
	b.Expect("the progress", b.Text("#working"), "")

	second := serve(t, first.dir)
	b = browsertest.Open(t, browser, second.address.String())
	b.AllowFailedRequests()
	b.Expect("the tabs", b.Text(tabs), "Qs9h5d3c, stack 1000 · interrupted")
	b.Click("#edit-interrupted")
	b.Expect("the range", b.Value(field("oop")), "22+,AJ+")
	b.Back()
	browsertest.Evaluate[bool](b, `(document.querySelector("#carry-on").click(), true)`)
	awaitText(b, "#progress", "exploitability")
	b.Click("#stop")
	awaitText(b, "#problem", "carrying on from")
	b.Settle()
	path := save(b, second.dir, "carried.mns")
	expectAsShown(b, t, path)
	got := decode[struct{ Saved printedResult }](t, stdoutOf(t, "info", []string{path, "--json"})).Saved
	if got.Iterations < iterations {
		t.Errorf("it has %d iterations, and its checkpoint had %d", got.Iterations, iterations)
	}
	expectSolvedAs(b, t, append(endlessTurn, "--target=0.1%")...)
	if left, _ := os.ReadDir(second.dir); len(left) != 1 {
		t.Errorf("after Save the folder holds %v", left)
	}
}
