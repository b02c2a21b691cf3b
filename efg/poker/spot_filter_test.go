package poker_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

func filtered(text, board string) poker.Range {
	return must(poker.ParseHandFilter(text)).On(must(poker.ParseBoard(board)))
}

// The counts are worked out by hand.
func TestKindsHaveTheirCombinations(t *testing.T) {
	for _, c := range []struct {
		board, text string
		want        float64
	}{
		{"Ks8d3c", "set", 3 * 3},
		{"Ks8d3c", "two-pair", 3 * 9},
		{"Ks8d3c", "top-pair", 3 * 40},
		{"Ks8d3c", "overpair", 6},
		{"Ks8d3c", "second-pair", 3*40 + 4*6}, // an eight, or 99 to QQ
		{"Ks8d3c", "weak-pair", 3*40 + 5*6},   // a three, or 22 and 44 to 77
		{"Ks8d3c", "ace-high", 4 * 36},
		{"Ks8d3c", "top-pair+", 9 + 27 + 6 + 120},
		{"Ks8d3c", "ace-high-", 45 * 16},
		{"Ks8d3c", "top-pair:0.5, set, !KK", 60 + 6},
		{"Ks8d3c", "backdoor-flush-draw", 3 * 66},
		{"Ks8s3c", "flush-draw", 55},
		{"Ks8s3c", "pair & flush-draw", 10}, // the three of spades, with any other spade
		{"Ks8s3c", "Ax&flush-draw", 10},
		{"Ks8s3s", "flush", 45},
		{"Ks8s3s", "flush-draw", 10 * 39},
		{"KsKd3c", "trips", 2 * 44},
		{"KsKd3c", "quads,full-house", 1 + 2*3 + 3},
		{"9s8d2c", "open-ended", 3 * 16},    // JT, T7 and 76
		{"9s8d2c", "gutshot", 6 * 16},       // QJ, QT, J7, T6, 75 and 65
		{"9s8s2c", "combo-draw", 3 + 6},     // those, in spades
		{"Js9d7c", "KT&open-ended", 16},     // a double gutshot
		{"9s8d7c6h", "22&straight-draw", 0}, // the board's own draw
		{"9s8s2c3dKh", "flush-draw,straight-draw", 0},
	} {
		weights := filtered(c.text, c.board)
		if got := floats.Sum(weights[:]); got != c.want {
			t.Errorf("%s on %s has %g combinations, want %g", c.text, c.board, got, c.want)
		}
	}
}

// The reference is the naive evaluator's order.
func TestAHandOfAStrongerKindWins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 26))
	for range 30 {
		var board poker.Board
		for _, card := range random.Perm(52)[:3+random.IntN(3)] {
			board = append(board, poker.Card(card))
		}
		weaker, hands := -1, 0
		for kind := range strings.FieldsSeq("two-pair- three-of-a-kind straight flush full-house quads straight-flush") {
			weights, strongest := filtered(kind, board.String()), weaker
			for high := range poker.Card(52) {
				for low := range high {
					if weights[poker.Hand{high, low}.Index()] == 0 {
						continue
					}
					strength := pokertest.BestOfFive(append(slices.Clone(board), high, low))
					if strength <= weaker {
						t.Fatalf("on %v, %v%v is %s and no stronger than a hand of a lower kind", board, high, low, kind)
					}
					strongest = max(strongest, strength)
					hands++
				}
			}
			weaker = strongest
		}
		if left := 52 - len(board); hands != left*(left-1)/2 {
			t.Errorf("on %v the kinds have %d hands", board, hands)
		}
	}
}

func TestKindsAreRefusedWhereTheyMeanNothing(t *testing.T) {
	if _, err := poker.ParseRange("AA,top-pair"); err == nil || !strings.Contains(err.Error(), "needs a board") {
		t.Errorf("ParseRange gives %v", err)
	}
	for _, text := range []string{"top-pear", "flush-draw+", "set&", "set" + strings.Repeat("&set", 9), strings.Repeat("set,", 70)} {
		if _, err := poker.ParseHandFilter(text); err == nil {
			t.Errorf("%.30q was read", text)
		}
	}
}

// On the turn K♠8♦3♣2♥, AK is top pair unless an ace comes, and A5 only if one does.
func TestALockOnAKindFollowsTheCards(t *testing.T) {
	c := pokertest.Case{
		Spot:    &poker.Spot{Board: must(poker.ParseBoard("Ks8d3c2h")), Pot: 100},
		Betting: must(poker.NewBetting("a", "none")), Stack: 100,
		Locks: []poker.Lock{must(poker.ParseLock("r:x:x:*/top-pair=a")), must(poker.ParseLock("r/flush=a"))},
	}
	c.Spot.Ranges = [2]poker.Range{must(poker.ParseRange("AhKh,KdQd,Ac8c,Ad5d")), must(poker.ParseRange("99"))}
	tree := must(c.Tree())
	if warnings := tree.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "no hand of that kind") {
		t.Errorf("the lock on a flush that nobody has gives the warnings %q", warnings)
	}
	solution := must(tree.Solve(t.Context(), poker.Settings{Iterations: 5})).Solution
	for card, want := range map[string]string{"7s": "AhKh KdQd", "Qs": "AhKh", "As": "Ad5d"} {
		var locked []string
		err := must(solution.Select(poker.Selection{Line: "r:x:x:" + card})).Walk(func(n *poker.Node) error {
			for h, isLocked := range n.Locked {
				if isLocked && n.Probabilities[1][h] == 1 {
					locked = append(locked, n.Hands[h].String())
				}
			}
			return nil
		})
		if got := strings.Join(locked, " "); err != nil || got != want {
			t.Errorf("on the %s, %q are locked, want %q: %v", card, got, want, err)
		}
	}
}

func FuzzParseHandFilter(f *testing.F) {
	for _, seed := range []string{"top-pair+,AK&flush-draw:0.5,!set", "[50]gutshot[/50]", "no-draw & 15%"} {
		f.Add(seed)
	}
	board := must(poker.ParseBoard("Ks8s3c"))
	f.Fuzz(func(t *testing.T, text string) {
		filter, err := poker.ParseHandFilter(text)
		if err != nil {
			return
		}
		if weights := filter.On(board); !(slices.Min(weights[:]) >= 0 && slices.Max(weights[:]) <= 1) {
			t.Errorf("%q has weights from %g to %g", text, slices.Min(weights[:]), slices.Max(weights[:]))
		}
	})
}
