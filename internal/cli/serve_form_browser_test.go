//go:build browser && unix

package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/metanash/metanash/internal/testing/browsertest"
)

// These tests hold that the app solves the game that it shows, and no other.

func openApp(t *testing.T, s served) browsertest.Tab {
	return browsertest.Open(t, browsertest.Start(t), s.address.String())
}

// editSaved solves a spot with the command, and shows its form.
func editSaved(t *testing.T, flags ...string) (b browsertest.Tab, path string) {
	path = filepath.Join(t.TempDir(), "base.mns")
	stdoutOf(t, "solve", flags, "--out", path)
	b = openApp(t, serve(t, path))
	b.Click("#edit")
	return b, path
}

func field(name string) string { return fmt.Sprintf("[name=%q]", name) }

func typeSpot(b browsertest.Tab, s served, flags ...string) {
	b.T.Helper()
	for name, value := range s.formOf("", flags...).Fields {
		if b.Value(field(name)) != value {
			b.Set(field(name), value)
		}
	}
	b.Await(planned)
}

func solveExample(b browsertest.Tab, name string) {
	b.T.Helper()
	b.Click("#builder details:has(#config) summary")
	b.Click(fmt.Sprintf("[data-example=%q]", name))
	b.Await(`document.querySelector("#solve").ariaDisabled === "false"`)
	b.Click("#solve")
}

// expectSolvedAs holds the value on the screen against that of solve. Each is within twice its
// exploitability of the game's.
func expectSolvedAs(b browsertest.Tab, t *testing.T, flags ...string) {
	t.Helper()
	want, figures := resultOf(t, "solve", flags), b.Texts("#figures b")
	if len(figures) == 0 {
		t.Fatalf("no solution is shown: %s", b.Text("#problem"))
	}
	b.ExpectNumber("the value", figures[0], want.Value, 4*want.Target)
}

const fineTarget = "--target=0.005%"

// commandOnScreen returns the flags of the solve under "As a command".
func commandOnScreen(b browsertest.Tab) []string {
	text := browsertest.Evaluate[string](b, `document.querySelector("#command").textContent`)
	command, _, _ := strings.Cut(text, " --out ")
	return strings.Fields(strings.ReplaceAll(command, "'", ""))[2:]
}

func TestPaintingLocksOnlyTheHandsShownInBrowser(t *testing.T) {
	// With a flush on the board's three spades, the cell AJs has ace-highs and a flush.
	spot := smallSpot{
		board: "Qs9s5s3c2d", oop: "AA,KQs,JTs,87s", ip: "AJs,AKo,QJs,99",
		pot: 80, stack: 200, bets: "50%", raises: "none",
	}
	s := serve(t, t.TempDir())
	b := openApp(t, s)
	typeSpot(b, s, spot.flags(fineTarget)...)
	b.Click("#solve")
	b.Click(`.step [data-action="b40"]`)
	b.Click("#lock")
	b.Click(`#classes [data-focus="Ace high"]`)
	b.Click("#paint-all")
	b.Expect("the count", b.Text("#painted-count"), "15 of 22 hands painted")
	b.Click(`#classes [data-focus="Ace high"]`)
	b.Click("#solve-locked")
	expectSolvedAs(b, t, spot.withLocks("r:b40/AKo,AhJh,AdJd,AcJc=f").flags(fineTarget)...)
	expectAsShown(b, t, save(b, s.dir, "painted.mns"), "--line", "bet50%")
}

func TestPaintingTheAceHighsOfTheRiverInBrowser(t *testing.T) {
	s := serve(t, t.TempDir())
	b := openApp(t, s)
	solveExample(b, "river")
	b.Click(`.step [data-action="b1000"]`)
	b.Click("#lock")
	b.Click(`#classes [data-focus="Ace high"]`)
	b.Click("#paint-all")
	b.Click("#solve-locked")
	b.Expect("how ace-highs fold", b.Texts("#summary .legend > *")[0], "Fold: 100%")
	b.Click(`#classes [data-focus="Ace high"]`)
	locked := expectAsShown(b, t, save(b, s.dir, "locked.mns"), "--line", "bet50%")
	if folds := locked.Actions[0].Frequency; !locked.Locked || folds > 0.9 {
		t.Errorf("the whole range folds %g of the time: %+v", folds, locked)
	}
}

func TestTheFormShowsAndDropsEveryTermOfASavedSpotInBrowser(t *testing.T) {
	terms := []struct{ flag, field, shown string }{
		{"--lock=r:b40/TT=c", "lock", "r:b40/TT=c:1"},
		{"--remove-line=r:x:b40", "remove-line", "r:x:b40"},
		{"--add-line=r:b120", "add-line", "r:b120"},
		{"--max-raises=0", "max-raises river", "0"},
		{"--force-allin=60%", "force-allin", "60%"},
		{"--tremble=0.02", "tremble", "0.02"},
		{"--rake-cap=6", "rake-cap", "6"},
		{"--rake=5%", "rake", "5%"},
	}
	var flags []string
	for _, term := range terms {
		flags = append(flags, term.flag)
	}
	b, path := editSaved(t, append(smallRiver.flags(fineTarget), flags...)...)
	b.Click("#solve")
	expectSolvedAs(b, t, "--warm", path, fineTarget)
	for i, term := range terms {
		b.Click("#edit")
		b.Expect(term.field, b.Value(field(term.field)), term.shown)
		if len(b.Texts(field(term.field))) != 1 {
			t.Errorf("the field %s is out of sight", term.field)
		}
		b.Set(field(term.field), "")
		b.Click("#solve")
		left := append(smallRiver.flags(fineTarget), flags[i+1:]...)
		expectSolvedAs(b, t, left...)
		got := stdoutOf(t, "info", []string{save(b, filepath.Dir(path), fmt.Sprint(i, ".mns")), "--tree"})
		want := stdoutOf(t, "info", append(smallRiver.flags("--tree"), flags[i+1:]...))
		b.Expect("the tree without "+term.flag, treeIn(t, got), treeIn(t, want))
	}
}

func TestALockMadeHandByHandIsShownAndKeptInBrowser(t *testing.T) {
	free, _ := smallRiver.save(t)
	b, path := editSaved(t, "--warm", free, "--lock=r:b40=f:+20%", fineTarget)
	line := b.Value(field("lock"))
	if !strings.HasPrefix(line, "r:50%=saved-") {
		t.Fatalf("the locks are %q", line)
	}
	b.Set(field("board"), "Qs9h5d3c2d")
	b.Await(planned)
	b.ExpectIn("#plan-summary", "made hand by hand for Qs9h5d3c2s")
	b.Click("#undo")
	b.Click("#solve")
	expectSolvedAs(b, t, "--warm", path, fineTarget)
	expectSolvedAs(b, t, commandOnScreen(b)...)

	// A lock that moves an action does so once, however often the spot is solved again.
	b.Click(`.step [data-action="b40"]`)
	folds := expectAsShown(b, t, path, "--line", "bet50%").Actions[0].Frequency
	b.Click("#edit")
	b.Set(field("lock"), line+"\nr:b40=f:-10%")
	b.Click("#solve")
	moved := []string{"--warm", path, "--lock=r:b40=f:-10%", fineTarget}
	expectSolvedAs(b, t, moved...)
	b.Click("#edit")
	b.Click("#solve")
	expectSolvedAs(b, t, moved...)
	again := expectAsShown(b, t, save(b, filepath.Dir(path), "again.mns"), "--line", "bet50%")
	if again.Actions[0].Frequency >= folds {
		t.Errorf("the folds go from %g to %g", folds, again.Actions[0].Frequency)
	}

	b.Click("#edit")
	b.Set(field("lock"), "")
	b.Click("#solve")
	expectSolvedAs(b, t, smallRiver.flags(fineTarget)...)
}

func TestClearedDonksAreAsBetsInBrowser(t *testing.T) {
	b, path := editSaved(t, smallTurn.flags("--donk=none", fineTarget)...)
	b.Expect("the donks", b.Value(field("donk river")), "none")
	b.Set(field("donk river"), "")
	b.Click("#solve")
	expectSolvedAs(b, t, smallTurn.flags(fineTarget)...)
	for _, action := range []string{"x", "b40", "c"} {
		b.Click(fmt.Sprintf(".step[aria-current] [data-action=%q]", action))
	}
	b.Click(`#interlude [data-focus="7d"]`)
	shown := expectAsShown(b, t, save(b, filepath.Dir(path), "donks.mns"), "--line", "x b40 c 7d")
	if len(shown.Actions) != 2 {
		t.Errorf("oop has the actions %v", shown.Actions)
	}
}

func TestRulesThatNoFlagStatesAreInTheFormInBrowser(t *testing.T) {
	dir := t.TempDir()
	stdoutOf(t, "sweep", polarFlags("--stacks=100,200", "--bets=oop=50%", "--sizing=stack", "--stack=100", "--out", dir))
	b := openApp(t, serve(t, dir))
	b.Click("#edit")
	b.Expect("the rules", b.Value(field("rules")), `{"sized_at":100}`)
	b.Click("#solve")
	b.ExpectNumber("the value with a bet that is scaled", b.Texts("#figures b")[0], polarValue(100, 100), polarError)
	b.Click("#edit")
	b.Set(field("rules"), "")
	b.Click("#solve")
	b.ExpectNumber("the value with the bet as typed", b.Texts("#figures b")[0], polarValue(100, 50), polarError)
}

func TestAPastedConfigKeepsWhatItDoesNotStateInBrowser(t *testing.T) {
	s := serve(t, t.TempDir())
	b := openApp(t, s)
	typeSpot(b, s, smallRiver.withRake("5", 12).flags()...)
	config := filepath.Join(t.TempDir(), "config.txt")
	const text = "set_pot 60\nset_effective_stack 90\nset_bet_sizes oop,river,bet,75\n" +
		"set_bet_sizes ip,river,raise,50\nset_accuracy 0.005\nset_max_iteration 100000\nbuild_tree\n"
	failOn(t, os.WriteFile(config, []byte(text), 0o666))
	b.Set("#config", text)
	b.Await(`document.querySelector("[name=stack]").value === "90" && ` + planned)
	b.ExpectIn("#plan-notes", "100000 iterations")
	b.Click("#solve")
	spot := []string{config, "--board", smallRiver.board, "--oop", smallRiver.oop, "--ip", smallRiver.ip}
	expectSolvedAs(b, t, spot...)
	got := stdoutOf(t, "info", []string{save(b, s.dir, "pasted.mns"), "--tree"})
	b.Expect("the tree", treeIn(t, got), treeIn(t, stdoutOf(t, "info", spot, "--tree")))
}

func TestTheTargetIsAShareOfThePotInBrowser(t *testing.T) {
	s := serve(t, t.TempDir())
	b := openApp(t, s)
	flags := []string{"--board=Qs9h5d3c", "--oop=QQ+,AK", "--ip=99-JJ,AQs", "--pot=5.5", "--stack=20"}
	typeSpot(b, s, flags...)
	b.Type(field("target"), "1")
	b.Click("#solve")
	path := save(b, s.dir, "share.mns")
	got := decode[struct{ Saved printedResult }](t, stdoutOf(t, "info", []string{path, "--json"})).Saved
	expectSame(t, "the target", got.Target, 0.055)
	expectSame(t, "the target of the command", resultOf(t, "solve", commandOnScreen(b)).Target, 0.055)
	if got.Exploitability > 0.055 {
		t.Errorf("it stopped at %g chips", got.Exploitability)
	}
	expectAsShown(b, t, path)
}

func TestTheBetSliderFollowsItsBetInBrowser(t *testing.T) {
	s := serve(t, t.TempDir())
	b := openApp(t, s)
	solveExample(b, "river")
	b.Click(`.step [data-action="b1000"]`)
	slide := func(percent int, line string) {
		t.Helper()
		b.Set("#live-size", fmt.Sprint(percent))
		b.Await(fmt.Sprintf(`document.querySelector("#command").textContent.includes("--bets %d%%,")`, percent))
		b.Settle()
		b.Expect(fmt.Sprint("the line at ", percent), b.Line(), line)
		b.Expect("the detour", b.Text("#detour"), "")
	}
	slide(100, "r:b2000") // where it meets the other size
	slide(101, "r:b2020")
	slide(51, "r:b1020")
	path := save(b, s.dir, "slid.mns")
	expectAsShown(b, t, path, "--line", "bet51%")
	b.Await(`location.hash.includes("at=51")`)
	b.Do(chromedp.Reload())
	expectAsShown(b, t, path, "--line", "bet51%")

	// Another bet stays where it is as the slider passes it.
	b.Click(`.step [data-action="b2000"]`)
	slide(100, "r:b2000")
	slide(101, "r:b2000")
}

func TestASliderThatIsRefusedGoesBackInBrowser(t *testing.T) {
	b, path := editSaved(t, smallRiver.withLocks("r:b40=b200").flags()...)
	b.Back()
	b.Set("#live-stack", "0")
	awaitText(b, "#problem", "r:b40")
	b.Expect("the slider's stack", b.Text("#live-stack-text"), "200")
	expectAsShown(b, t, path)
}

func TestCardsAreShownInTheOrderDealtInBrowser(t *testing.T) {
	spot := smallTurn
	spot.board = "Qs9h5d"
	path, _ := spot.save(t)
	b := openApp(t, serve(t, path))
	for _, cards := range [][]string{{"Ad", "4c"}, {"4c", "Ad"}} {
		b.Click(".step .heading")
		for _, card := range cards {
			b.Click(`.step[aria-current] [data-action="x"]`)
			b.Click(`.step[aria-current] [data-action="x"]`)
			b.Click(fmt.Sprintf("#interlude [data-focus=%q]", card))
		}
		letters := strings.NewReplacer("♠", "s", "♥", "h", "♦", "d", "♣", "c", "\uFE0E", "")
		b.Expect("the board", letters.Replace(b.Text("#spot .board")), spot.board+cards[0]+cards[1])
		expectAsShown(b, t, path, "--line", "x x "+cards[0]+" x x "+cards[1])
	}
}

// As ip cannot bet the turn, the figures of its one action there are those before the river.
func TestTheMeanOverEveryCardIsTheFigureBeforeItInBrowser(t *testing.T) {
	path := filepath.Join(t.TempDir(), "turn.mns")
	stdoutOf(t, "solve", smallTurn.flags("--bets=turn.ip=none", "--tremble=0.05", "--target=2%", "--out", path))
	b := openApp(t, serve(t, path))
	b.Click(`.step[aria-current] [data-action="x"]`)
	before := expectAsShown(b, t, path, "--line", "x")
	b.Click(`.step[aria-current] [data-action="x"]`)
	b.Click(`#whose label:has([value="1"])`)
	figures := map[string]float64{"ev": before.EV, "equity": before.Equity, "realization": before.Realization}
	for shading, want := range figures {
		b.Click(fmt.Sprintf("#shading label:has([value=%q])", shading))
		_, mean, _ := strings.Cut(b.Text("#interlude-title small"), "Over all cards it is ")
		b.ExpectNumber("the mean "+shading, strings.TrimSuffix(mean, "."), want, 0.0005*max(want, 1))
	}
}

// treeIn returns the tree that info --tree prints.
func treeIn(t *testing.T, info string) string {
	_, tree, found := strings.Cut(info, "\nr  board")
	if !found {
		t.Fatalf("there is no tree in %s", info)
	}
	return tree
}
