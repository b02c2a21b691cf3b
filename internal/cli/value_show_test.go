package cli

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

type printedDecision struct {
	Line, Player                                           string
	Pot, Invested, Chance, Combos, Equity, EV, Realization float64
	Locked                                                 bool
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
		if at < 0 {
			t.Fatalf("%s is not shown", lines[i])
		}
		got[at].expect(t, want)
		expectPrinted(t, text, lines[i], 100*want.Actions[0].Frequency, 100*want.Actions[1].Frequency, want.EV, 100*want.Equity)
	}
}
