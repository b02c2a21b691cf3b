package runout

import (
	"context"

	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/street"
)

// Sides is three plans of one tree over one deck, which differ in whose play on the first street is locked.
type Sides struct {
	Locked [2]*Plan // by the player who is locked
	Both   *Plan
}

// Memory estimates the bytes that Prove takes.
func (s Sides) Memory(settings Settings) int64 {
	return s.Both.Memory(settings) + s.keptBytes(s.Both.firstWidth(settings))
}

// keptBytes is the memory of the first player's strategy, which a general-sum game keeps through the second solve.
func (s Sides) keptBytes(w Width) int64 {
	if !s.Both.constraints.IsGeneralSum {
		return 0
	}
	_, average := s.Both.lengths()
	return int64(w) * average[0]
}

// Prove solves the game with each player locked in turn, and proves the pair made of each solve's locked
// player. The second solve goes on in the memory of the first.
//
// In a zero-sum game the pair's own payoff is not needed for a bracket, so Value is the mean of the two solves'.
func (s Sides) Prove(ctx context.Context, settings Settings) (Proof, error) {
	if settings.MaxMemory > 0 {
		settings.MaxMemory -= s.keptBytes(s.Both.firstWidth(settings))
	}
	first, err := Solve(ctx, s.Locked[0], settings)
	if err != nil {
		return Proof{}, err
	}
	var kept totals
	if s.Both.constraints.IsGeneralSum {
		kept = first.Strategy.totals.copyOf(s.Both, 0)
	}
	settings.Start, settings.Rival = nil, nil
	settings.predecessor = first.Strategy
	second, err := Solve(ctx, s.Locked[1], settings)
	if err != nil {
		return Proof{}, err
	}
	var proof Proof
	proof.Lower, proof.Upper = first.Lower, second.Upper
	proof.Value = (first.Value + second.Value) / 2
	if s.Both.constraints.IsGeneralSum {
		team := pool.New(settings.Threads)
		defer team.Close()
		payoffs := second.Strategy.totals.payoffsWith(kept, s.Both, team)
		response := first.Value + first.SecondValue - first.Lower // what the second player's best response gets
		proof.Value, proof.SecondValue = payoffs[0], payoffs[1]
		proof.Lower = proof.Value - (response - proof.SecondValue)
		return proof, nil
	}
	proof.Value = max(proof.Lower, min(proof.Value, proof.Upper))
	proof.SecondValue = -proof.Value
	return proof, nil
}

func (store rowStore[S]) copyOf(p *Plan, player int) totals {
	kept := make(rowStore[S], len(store))
	kept.allocate(p, player, averageRows)
	for i := range store {
		copy(kept[i][player], store[i][player])
	}
	return kept
}

func (store rowStore[S]) payoffsWith(first totals, p *Plan, team *pool.Team) (payoffs [2]float64) {
	var room [street.MaxLanes]float64
	for _, b := range p.deck.boards {
		for row := range p.streets[b.street].rows[0].average {
			first.readRow(room[:], b, 0, row)
			store.writeRow(b, 0, row, room[:b.lanes[0]])
		}
	}
	t := newTraversal[float64](p, Plain, nil, store, team)
	defer t.free()
	return [2]float64{t.pass(following, 0, 0), t.pass(following, 1, 0)}
}

// takeOver readies the first iteration of a solve that has a predecessor. A player who was locked there
// has no regrets on the first street, so those are rebuilt from the average.
func (p *phase[T, S]) takeOver() {
	before := p.settings.predecessor
	everywhere := Source{Strategy: &Strategy{Streets: 1}, Matches: make([]Match, len(p.nodes))}
	for i := range everywhere.Matches {
		everywhere.Matches[i].Found = true
	}
	regrets, ok := before.regrets.(rowStore[S])
	if !ok {
		regrets = newRowStore[S](p.Plan, regretRows)
		everywhere.Strategy.Streets = len(p.streets)
	}
	p.learner.regrets, p.learner.sources = regrets, []Source{everywhere}
	p.learner.pass(seeding, 0, 0)
	p.learner.pass(seeding, 1, 0)
}
