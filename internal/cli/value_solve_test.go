package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/metanash/metanash/internal/testing/pokertest"
)

// proofMargin is the most that a proof may add to a best response, in chips, to allow for its rounding.
const proofMargin = 1e-6

// gainsIn returns what a best response adds for each player.
func gainsIn(b pokertest.Bracket) (oop, ip float64) { return b.Upper - b.Value, -b.Lower - b.ValueIP }

// expectProof compares a result with the naive best responses to its strategy.
func expectProof(t *testing.T, got printedResult, spot smallSpot, want pokertest.Bracket) {
	t.Helper()
	gainOOP, gainIP := gainsIn(want)
	exploitability := (gainOOP + gainIP) / 2
	expectSame(t, "the value", got.Value, want.Value)
	expectNear(t, "the exploitability", got.Exploitability, exploitability, proofMargin)
	expectNear(t, "its percentage of the pot", got.PercentOfPot, 100*exploitability/float64(spot.pot), proofMargin)
	if spot.rake != "" {
		expectSame(t, "the value to ip", got.ValueIP, want.ValueIP)
		expectNear(t, "oop's gain", got.GainOOP, gainOOP, proofMargin)
		expectNear(t, "ip's gain", got.GainIP, gainIP, proofMargin)
		return
	}
	expectNear(t, "the lower end", got.Lower, want.Lower, proofMargin)
	expectNear(t, "the upper end", got.Upper, want.Upper, proofMargin)
	expectNear(t, "the gap", got.Gap, want.Upper-want.Lower, proofMargin)
}

func expectPrintedProof(t *testing.T, text string, spot smallSpot, want pokertest.Bracket) {
	t.Helper()
	gainOOP, gainIP := gainsIn(want)
	exploitability := (gainOOP + gainIP) / 2
	expectPrinted(t, text, "exploitability", exploitability, 100*exploitability/float64(spot.pot))
	if spot.rake != "" {
		expectPrinted(t, text, "value", want.Value, want.ValueIP)
		expectPrinted(t, text, "proven gains", gainOOP, gainIP)
		return
	}
	expectPrinted(t, text, "value", want.Value)
	expectPrintedBracket(t, textAfter(t, text, "proven bracket"), want.Lower, want.Upper)
}

// expectPrintedBracket reads "LOWER to UPPER ...", which must be rounded outward.
func expectPrintedBracket(t *testing.T, text string, lower, upper float64) {
	t.Helper()
	words := strings.Fields(strings.ReplaceAll(text, ")", " "))
	half := lastDigitOf(words[0]) / 2
	expectNear(t, "the printed lower end", numberIn(t, words[0]), lower-half, half+proofMargin)
	expectNear(t, "the printed upper end", numberIn(t, words[2]), upper+half, half+proofMargin)
}

func TestValueOfASolveAndItsEval(t *testing.T) {
	forEachSmallSpot(t, func(t *testing.T, spot smallSpot) {
		dir := t.TempDir()
		path, table := filepath.Join(dir, "spot.mns"), filepath.Join(dir, "spot.csv")
		flags := spot.flags("--target=2%", "--threads=1")
		solved := resultOf(t, "solve", flags, "--out", path, "--strategy", table)
		strategy := exportedStrategy(t, path)
		want := spot.bracket(t, strategy)
		expectProof(t, solved, spot, want)
		expectProof(t, resultOf(t, "eval", []string{path}), spot, want)
		expectProof(t, resultOf(t, "eval", spot.flags("--strategy", table)), spot, want)
		expectPrintedProof(t, stdoutOf(t, "eval", []string{path}), spot, want)

		text := stdoutOf(t, "solve", flags)
		expectPrintedProof(t, text, spot, want)
		expectPrinted(t, text, "target", 1.6, 2)
		first := spot.summaries(t, strategy, "r")[0].Actions
		for a, action := range first {
			expectSame(t, "the frequency of "+action.Name, solved.Actions[a].Frequency, action.Frequency)
		}
		expectPrinted(t, text, "first decision", 100*first[0].Frequency, 40, 50, 100*first[1].Frequency)
	})
}

func TestValueOfATarget(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		flags []string
		want  float64
	}{
		{smallRiver.flags(), 0.08},
		{smallRiver.flags("--target=0.5%"), 0.4},
		{smallRiver.flags("--target=0.5"), 0.5},
		{smallRiver.flags("--target=0.5%", "--pot=5.5", "--stack=20"), 0.0275},
		{smallRiver.flags("--target=0.01", "--pot=5.5", "--stack=20"), 0.01},
		// The payoffs of Kuhn poker run from -2 to 2.
		{[]string{"kuhn", "--target=0.5%"}, 0.02},
		{[]string{"kuhn"}, 4e-6},
	} {
		got := resultOf(t, "solve", c.flags)
		expectNear(t, fmt.Sprint("the target of ", c.flags), got.Target, c.want, 1e-9*c.want)
		if got.Exploitability > c.want || !got.Converged {
			t.Errorf("%v ends at %+v", c.flags, got)
		}
	}
}

func TestValueInChipsAndDecimals(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		flags    string
		pot, bet float64
	}{
		{"--pot=55 --stack=975 --bets=oop=33%", 55, 18},
		{"--pot=5.5 --stack=97.5 --bets=oop=35%", 5.5, 1.93},
		{"--pot=5.5 --stack=97.5 --bets=oop=35% --chip=0.5", 5.5, 2},
		{"--pot=5.5 --stack=97.5 --bets=oop=2.25c", 5.5, 2.25},
		{"--pot=5.5 --stack=7.25 --bets=oop=a", 5.5, 7.25},
		{"--pot=100 --stack=1000 --bets=oop=70% --chip=25", 100, 75},
	} {
		path := filepath.Join(t.TempDir(), "spot.mns")
		got := resultOf(t, "solve", polarFlags(strings.Fields(c.flags)...), "--out", path)
		if want := fmt.Sprint("b", c.bet); got.Actions[1].Action != want {
			t.Fatalf("%s bets %s, want %s", c.flags, got.Actions[1].Action, want)
		}
		expectNear(t, c.flags+": the value", got.Value, polarValue(c.pot, c.bet), 2e-5*c.pot)
		expectSame(t, c.flags+": the percentage of the pot", got.PercentOfPot, 100*got.Exploitability/c.pot)
		facing := shownAt(t, path, "r:"+got.Actions[1].Action)
		expectSame(t, c.flags+": the pot after the bet", facing.Pot, c.pot+c.bet)
		expectSame(t, c.flags+": the EV of a fold", facing.Actions[0].EV, -c.pot/2)
	}
}

// With no bets each player wins half of the pots, and pays half of the rake.
func TestValueOfARakeInDecimals(t *testing.T) {
	t.Parallel()
	flags := polarFlags("--pot=5.5", "--stack=10", "--bets=oop=none", "--rake=10%")
	expectSame(t, "the value under the cap", resultOf(t, "solve", flags, "--rake-cap=0.75").Value, -0.55/2)
	expectSame(t, "the value at the cap", resultOf(t, "solve", flags, "--rake-cap=0.3").Value, -0.3/2)
}

// The matrix [3 -1; -2 1] is worth 1/7, and its first row is played 3/7 of the time.
func TestValueOfAGeneralGame(t *testing.T) {
	t.Parallel()
	game := filepath.Join(t.TempDir(), "matrix.nfg")
	failOn(t, os.WriteFile(game, []byte(`NFG 1 R "matrix" { "A" "B" } { 2 2 }`+"\n3 -3 -2 2 -1 1 1 -1\n"), 0o666))
	got := resultOf(t, "solve", []string{game, "--target=1e-7"})
	expectNear(t, "the value", got.Value, 1.0/7, 2e-7)
	expectNear(t, "the first row's frequency", got.Actions[0].Frequency, 3.0/7, 1e-6)
	expectNear(t, "the second row's frequency", got.Actions[1].Frequency, 4.0/7, 1e-6)
}

// A third row that loses a million is never played, so the default target is a millionth of
// the other payoffs, which run from -2 to 3.
func TestValueOfATargetThatFollowsThePlay(t *testing.T) {
	t.Parallel()
	game := filepath.Join(t.TempDir(), "matrix.nfg")
	const payoffs = "3 -3 -2 2 -1000000 1000000 -1 1 1 -1 -1000000 1000000\n"
	failOn(t, os.WriteFile(game, []byte(`NFG 1 R "matrix" { "A" "B" } { 3 2 }`+"\n"+payoffs), 0o666))
	got := resultOf(t, "solve", []string{game})
	expectNear(t, "the target", got.Target, 5e-6, 1e-12)
	expectNear(t, "the value", got.Value, 1.0/7, 2*5e-6)
}
