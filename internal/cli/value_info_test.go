package cli

import (
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

type printedCounts struct {
	Hands, Sequences [2]int
	Decisions        [2]int `json:"decision_points"`
}

// countsOf counts the rows of a strategy. Each player has the empty sequence besides.
func countsOf(t *testing.T, spot smallSpot, strategy pokertest.Strategy) (counts printedCounts) {
	for player, hands := range spot.summaries(t, strategy, "r")[0].Reach {
		counts.Hands[player] = len(hands)
		counts.Sequences[player] = 1
	}
	for line, decision := range strategy {
		player := poker.OOP
		for _, step := range strings.Split(line, ":")[1:] {
			player = 1 - player
			if isCard := len(step) == 2 && step[0] != 'b'; isCard {
				player = poker.OOP
			}
		}
		counts.Decisions[player] += len(decision.Hands)
		counts.Sequences[player] += len(decision.Hands) * len(decision.Actions)
	}
	return counts
}

func TestValueOfInfosCounts(t *testing.T) {
	t.Parallel()
	for _, spot := range []smallSpot{smallRiver, smallTurn} {
		path, solved := spot.save(t)
		want := countsOf(t, spot, exportedStrategy(t, path))
		if got := decode[printedCounts](t, stdoutOf(t, "info", spot.flags("--json"))); got != want {
			t.Errorf("%s: info counts %+v, and the strategy has %+v", spot.board, got, want)
		}
		text := stdoutOf(t, "info", []string{path})
		rows := map[string][2]int{"hands": want.Hands, "sequences": want.Sequences, "decision points": want.Decisions}
		for label, pair := range rows {
			expectPrinted(t, text, label, float64(pair[0]), float64(pair[1]))
		}
		iterations := float64(solved.Iterations)
		expectPrinted(t, text, "saved solution", solved.Value, solved.Exploitability, solved.PercentOfPot, iterations)
	}
}

func TestValueOfInfosNonzeros(t *testing.T) {
	t.Parallel()
	// 12 hands meet 6 and never tie, after a check, a fold and a call.
	expectPrinted(t, stdoutOf(t, "info", polarFlags("--stack=100", "--bets=oop=a")), "nonzeros", 12*6*3)

	// In Kuhn poker each player has two decisions with each of three cards, and six deals end in five ways.
	text := stdoutOf(t, "info", []string{"kuhn"})
	expectPrinted(t, text, "decision points", 6, 6)
	expectPrinted(t, text, "sequences", 13, 13)
	expectPrinted(t, text, "nonzeros", 30)
}
