package poker

import (
	"context"

	"github.com/metanash/metanash/efg/poker/internal/runout"
	"github.com/metanash/metanash/internal/cards"
)

// KeptRivers returns the chances of the rivers that a draft keeps under a turn card.
func (s *Solution) KeptRivers(turn Card) map[Card]float64 {
	view, chances := s.play.(*boardPlay).strategy.View([]cards.Card{cards.Card(turn)}), map[Card]float64{}
	for river := range cards.Card(cards.DeckSize) {
		if view.Deals(river) {
			chances[Card(river)] = view.RiverChance(river)
		}
	}
	return chances
}

// A Variant switches off a part of the solve by board.
type Variant struct{ SkipsCoarse, SkipsHalf bool }

// SolveVariant is a cold Solve whose result has no solution.
func (t *Tree) SolveVariant(ctx context.Context, s Settings, v Variant) (Result, error) {
	settings := s.forRunout()
	settings.SkipsCoarse, settings.SkipsHalf = v.SkipsCoarse, v.SkipsHalf
	r, err := runout.Solve(ctx, t.planFor(0), settings)
	return Result{Proof: t.proof(r.Proof), Iterations: r.Iterations, Converged: r.Converged}, err
}
