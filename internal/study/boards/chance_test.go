package boards

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cards"
)

func TestChanceMatchesALoopOverPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		var ranges [2]poker.Range
		var hands [2][]cards.Hand
		for player := range ranges {
			for h := range cards.AllHands {
				if random.IntN(12) == 0 {
					ranges[player][h.Index()] = 1e200 * random.Float64()
					hands[player] = append(hands[player], h)
				}
			}
		}
		var board poker.Board
		var dealt cards.Set
		for _, card := range random.Perm(cards.DeckSize)[:3+random.IntN(3)] {
			board = append(board, poker.Card(card))
			dealt = dealt.With(cards.Card(card))
		}
		var all, left float64
		for _, a := range hands[0] {
			for _, b := range hands[1] {
				if cards.SetOf(a[:]...).Blocks(b) {
					continue
				}
				weight := ranges[0][a.Index()] / 1e200 * (ranges[1][b.Index()] / 1e200)
				all += weight
				if !dealt.Blocks(a) && !dealt.Blocks(b) {
					left += weight
				}
			}
		}
		if got := Chance(board, &ranges); !(math.Abs(got-left/all) < 1e-12) {
			t.Errorf("%v: got %v, want %v", board, got, left/all)
		}
	}
}
