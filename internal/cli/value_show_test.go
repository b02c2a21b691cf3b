package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

type printedDecision struct {
	Line, Player                                           string
	Pot, Invested, Chance, Combos, Equity, EV, Realization float64
	Locked, Rare                                           bool
	Actions                                                []struct{ Frequency, EV, Equity float64 }
	Hands                                                  []struct {
		Hand              string
		Reach, Equity     float64
		Probabilities, EV []float64
	}
}

func shownAt(t *testing.T, path, line string, more ...string) printedDecision {
	t.Helper()
	return decode[printedDecision](t, stdoutOf(t, "show", []string{path, "--json", "--line", line}, more...))
}

func (d printedDecision) expect(t *testing.T, want pokertest.Summary) {
	t.Helper()
	if d.Player != poker.PlayerName(want.Player) || len(d.Actions) != len(want.Actions) {
		t.Fatalf("show gives %+v, want %+v", d, want)
	}
	expectSame(t, d.Line+": the pot", d.Pot, want.Pot)
	expectSame(t, d.Line+": what is invested", d.Invested, want.Invested)
	expectSame(t, d.Line+": the chance", d.Chance, want.Chance)
	expectSame(t, d.Line+": the combos", d.Combos, want.Combos)
	expectSame(t, d.Line+": the equity", d.Equity, want.Equity)
	expectSame(t, d.Line+": the EV", d.EV, want.EV)
	if want.Equity > 0 {
		expectSame(t, d.Line+": the realization over its own", d.Realization/want.Realization, 1)
	}
	for a, action := range want.Actions {
		what := d.Line + ":" + action.Name
		expectSame(t, what+": the frequency", d.Actions[a].Frequency, action.Frequency)
		if action.Frequency > 0 {
			expectSame(t, what+": the EV", d.Actions[a].EV, action.EV)
			expectSame(t, what+": the equity", d.Actions[a].Equity, action.Equity)
		}
	}
}

func TestValueOfAShownDecision(t *testing.T) {
	forEachSmallSpot(t, func(t *testing.T, spot smallSpot) {
		path, _ := spot.save(t)
		lines := []string{"r", "r:b40", "r:x:b40", "r:b40:b200"}
		if spot.board == smallTurn.board {
			lines = []string{"r", "r:b40", "r:b40:c:Ad", "r:b40:c:Kc:b80"}
		}
		for i, want := range spot.summaries(t, exportedStrategy(t, path), lines...) {
			got := shownAt(t, path, lines[i])
			got.expect(t, want)
			if isLocked := spot.locks != nil && lines[i] == "r:b40"; got.Locked != isLocked {
				t.Errorf("%s is shown as locked: %v", lines[i], got.Locked)
			}
		}
	})
}

func TestValueOfShownHandsAndTheirText(t *testing.T) {
	t.Parallel()
	const line = "r:x:b40"
	spot := smallRiver.withRake("5", 12)
	path, _ := spot.save(t, "--tremble=0.05") // so that every action is taken
	strategy := exportedStrategy(t, path)
	want := spot.summaries(t, strategy, line)[0]

	text := stdoutOf(t, "show", []string{path, "--line", line})
	expectPrinted(t, text, "to act", want.Combos, want.Pot)
	expectPrinted(t, text, "reached", 100*want.Chance)
	expectPrinted(t, text, "equity", 100*want.Equity, 100*want.Realization)
	expectPrinted(t, text, "EV", want.EV, want.Invested)
	if ev := strings.Fields(textAfter(t, text, "EV"))[0]; lastDigitOf(ev) > want.Pot/5000 {
		t.Errorf("an EV of %s is too coarse for a pot of %v", ev, want.Pot)
	}
	for a, label := range []string{"fold", "call", "all-in 200"} {
		action := want.Actions[a]
		expectPrinted(t, text, label, 100*action.Frequency, action.EV, 100*action.Equity)
	}

	const chosen = "--hand=JTs,A5s"
	got := shownAt(t, path, line, chosen)
	text = stdoutOf(t, "show", []string{path, "--line", line, chosen})
	if len(got.Hands) != 4+3 { // the board has one of the fives
		t.Fatalf("it shows the hands %+v", got.Hands)
	}
	combos := 0.0
	for _, shown := range got.Hands {
		hand, err := poker.ParseHand(shown.Hand)
		failOn(t, err)
		reach, finding := want.Reach[poker.OOP][hand], want.Hands[hand]
		combos += reach
		expectSame(t, shown.Hand+": the reach", shown.Reach, reach)
		expectSame(t, shown.Hand+": the equity", shown.Equity, finding.Equity)
		row := []float64{reach, 100 * finding.Equity}
		for a, p := range strategy[line].Hands[hand] {
			expectSame(t, shown.Hand+": a probability", shown.Probabilities[a], p)
			expectSame(t, shown.Hand+": an EV", shown.EV[a], finding.EV[a])
			row = append(row, 100*p, finding.EV[a])
		}
		expectPrinted(t, text, shown.Hand, row...)
	}
	expectSame(t, "the combos of the chosen hands", got.Combos, combos)
}

func TestValueOfEachNextCard(t *testing.T) {
	t.Parallel()
	spot := smallTurn.withRake("5", 12)
	path, _ := spot.save(t)
	args := []string{path, "--line=r:b40:c"}
	got := decode[struct{ Cards []printedDecision }](t, stdoutOf(t, "show", args, "--json")).Cards
	var lines []string
	for _, rank := range "AKQJT98765432" {
		for _, suit := range "cdhs" {
			if card := fmt.Sprintf("%c%c", rank, suit); !strings.Contains(spot.board, card) {
				lines = append(lines, "r:b40:c:"+card)
			}
		}
	}
	text := stdoutOf(t, "show", args)
	expectPrinted(t, text, "oop to act,", 160)
	for i, want := range spot.summaries(t, exportedStrategy(t, path), lines...) {
		at := slices.IndexFunc(got, func(d printedDecision) bool { return d.Line == lines[i] })
		if at != i {
			t.Fatalf("%s is shown in place %d, want %d", lines[i], at, i)
		}
		got[at].expect(t, want)
		check, bet := want.Actions[0], want.Actions[1]
		expectPrinted(t, text, lines[i], 100*check.Frequency, 100*bet.Frequency, want.EV, 100*want.Equity)
	}
}

// An action that no hand takes has the figures of the whole range.
func TestValueOfAnActionNeverTaken(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "spot.mns")
	flags := polarFlags("--stack=100", "--bets=oop=a", "--lock=r=x", "--lock=r:b100=f:0.2,c:0.8")
	stdoutOf(t, "solve", flags, "--out", path)
	bet := shownAt(t, path, "r").Actions[1]
	expectSame(t, "the frequency", bet.Frequency, 0)
	expectSame(t, "the equity", bet.Equity, 0.5)
	expectSame(t, "the EV", bet.EV, 0.2*50) // a call wins as much as it loses
}

// A cell of the grid is the mean of its hands, each by how often it is there.
func TestValueOfTheShownGrid(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "spot.mns")
	stdoutOf(t, "solve", polarFlags("--stack=100", "--bets=oop=a", "--oop=AsAh:0.25,AdAc,QQ", "--out", path),
		"--lock=r/AsAh,QQ=x", "--lock=r/AdAc=b100")
	_, cells, _ := strings.Cut(stdoutOf(t, "show", []string{path, "--grid"}), "A2s\n")
	if aces := strings.Fields(cells)[0]; aces != "a:80" {
		t.Errorf("the cell of AA reads %s, but 1 of its 1.25 combos is all-in", aces)
	}
}

// In every equilibrium of Kuhn poker the second player bluffs a third of its worst cards, and
// calls with a third of its middle ones (Kuhn, 1950). The first player's EVs follow from that.
func TestValueOfAShownGeneralGame(t *testing.T) {
	t.Parallel()
	const further = 1e-4
	path := filepath.Join(t.TempDir(), "kuhn.mns")
	stdoutOf(t, "solve", []string{"kuhn", "--target=1e-8", "--out", path})
	rowsOf := func(label string) string {
		_, rows, _ := strings.Cut(stdoutOf(t, "show", []string{path, "--line", label}), "\n")
		return rows
	}
	middle := rowsOf("2:")
	expectPrintedNear(t, middle, "2: Player 1", further, 100.0/3, 100, -1.0/3)
	expectPrintedNear(t, middle, "bet", further, 0, -0.5)
	// It meets a bet from the best card, and from a third of the worst.
	expectPrintedNear(t, middle, "2:xb Player 1", further, 100*(1+1.0/3)/6, anyNumber, -1)
	expectPrintedNear(t, rowsOf("2:b"), "call", further, 100.0/3, -1)
}
