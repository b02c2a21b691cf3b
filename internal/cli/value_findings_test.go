package cli

import (
	"strings"
	"testing"
)

// expectFinding reads "LABEL VALUE chips (proven LOWER to UPPER)", and returns what follows.
func expectFinding(t *testing.T, text, label string, value, lower, upper float64) (rest string) {
	t.Helper()
	expectPrinted(t, text, label, value, anyNumber, anyNumber)
	_, bracket, _ := strings.Cut(textAfter(t, text, label), "(proven ")
	expectPrintedBracket(t, bracket, lower, upper)
	_, rest, _ = strings.Cut(bracket, ")")
	return rest
}

func TestValueOfTheMeanOverBoards(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	flags := weightedSpot.flags(weightedBoardsFlag, "--stacks=100,200", "--target=1%")
	text := stdoutOf(t, "sweep", flags, "--out", dir)
	for i, board := range weightedBoards {
		cells := strings.Fields(textAfter(t, text, board))
		expectSame(t, "the weight of "+board, numberIn(t, cells[0]), boardWeights[i])
	}
	for stack, chips := range map[string]int64{"100": 100, "200": 200} {
		var value, lower, upper float64
		for i, board := range weightedBoards {
			spot := weightedSpot
			spot.board = board
			spot.stack = chips
			bracket := spot.bracket(t, exportedStrategy(t, dir, "--board", board, "--stack", stack))
			share := boardWeights[i] / (3 + 1 + 0.5)
			value += share * bracket.Value
			lower += share * bracket.Lower
			upper += share * bracket.Upper
		}
		expectFinding(t, text, "stack "+stack+": the weighted mean over the boards is", value, lower, upper)
	}
}

// On the polar river a larger bet is better for oop, and so a smaller one for ip.
func TestValueOfTheBestForEachPlayer(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	// The variable is in both players' bets. ip gains nothing by its own, as only a better hand would call.
	flags := strings.Fields("--board=2c2d2h3c3d --oop=AA,QQ --ip=KK --pot=100 --stack=500 --raises=none --target=0.01%")
	text := stdoutOf(t, "sweep", flags, "--bets={x}%", "--vary=x=25,50,200", "--out", dir)
	results := resultsOf(t, 3, "merge", []string{dir})
	small, large := results[0], results[2]
	expectNear(t, "the value of the small bet", small.Value, polarValue(100, 25), 0.02)
	expectNear(t, "the value of the large bet", large.Value, polarValue(100, 200), 0.02)
	for _, verdict := range []string{
		expectFinding(t, text, "best for oop is x=200, with", large.Value, large.Lower, large.Upper),
		expectFinding(t, text, "best for ip is x=25, with", -small.Value, -small.Upper, -small.Lower),
	} {
		if verdict != "; the brackets prove it" {
			t.Errorf("the verdict is %q", verdict)
		}
	}
}

// Bets of 100% and more are all the same all-in, so no bracket can tell them apart.
func TestValueOfAVerdictBetweenEqualGames(t *testing.T) {
	t.Parallel()
	text := stdoutOf(t, "sweep", polarFlags("--stack=100", "--bets=oop={x}%", "--vary=x=25,100,150"))
	verdict := textAfter(t, text, "best for oop is")
	isTied := strings.Contains(verdict, "cannot tell it apart")
	namesBoth := strings.Contains(verdict, "x=100") && strings.Contains(verdict, "x=150")
	if !isTied || !namesBoth || strings.Contains(verdict, "x=25") {
		t.Errorf("the verdict is %q", verdict)
	}
	if strings.Contains(text, "best for ip") {
		t.Errorf("ip has no say in oop's size, but:\n%s", text)
	}
}

// With no bets each player pays half of the rake, so both do best at the least.
func TestValueOfTheBestWithRake(t *testing.T) {
	t.Parallel()
	text := stdoutOf(t, "sweep", polarFlags("--stack=100", "--bets=oop=none", "--rake={x}%", "--vary=x=2,5,10"))
	expectPrinted(t, text, "best for oop is x=2, with", -1)
	expectPrinted(t, text, "best for ip is x=2, with", -1)
}

// A bet of 200% is cut to an all-in of 150 at the short stack.
func TestValueOfTheBestAtEachStack(t *testing.T) {
	t.Parallel()
	text := stdoutOf(t, "sweep", polarFlags("--stacks=150,500", "--bets=oop={x}%", "--vary=x=50,200"))
	for label, bet := range map[string]float64{"stack 150:": 150, "stack 500:": 200} {
		value := polarValue(100, bet)
		expectPrintedNear(t, text, label+" best for oop is x=200, with", polarError, value, value, value)
	}
}
