package pokertest

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
)

// prizes returns a player's equity after a loss, a tie and a win, when each player has bet an amount.
func (c Case) prizes(player int, bet float64) (equities [3]float64) {
	t, pot := c.Betting.Tournament, float64(c.Spot.Pot)
	for outcome, gain := range []float64{-bet, pot / 2, pot + bet} {
		stacks := slices.Clone(t.Stacks)
		stacks[player] += gain
		stacks[1-player] += pot - gain
		equities[outcome] = placeByPlace(player, stacks, t.Prizes)
		left := floats.Sum(t.Bounties)
		if left > 0 && stacks[1-player] == 0 {
			paid := t.Bounties[1-player] * (1 - t.Progressive)
			equities[outcome] += paid
			left -= paid
		}
		equities[outcome] += left * stacks[player] / floats.Sum(stacks)
	}
	return equities
}

// placeByPlace is the Independent Chip Model as it is defined: it tries every winner, and goes on without that one.
func placeByPlace(player int, stacks, prizes []float64) (equity float64) {
	if len(prizes) == 0 {
		return 0
	}
	total := floats.Sum(stacks)
	if total == 0 {
		return prizes[0]
	}
	for winner, stack := range stacks {
		if winner == player {
			equity += stack / total * prizes[0]
		} else if stack > 0 {
			rest := slices.Clone(stacks)
			rest[winner] = 0
			equity += stack / total * placeByPlace(player, rest, prizes[1:])
		}
	}
	return equity
}

// WithRandomTournament has a case played for prizes, and maybe bounties, in place of any rake.
func (c Case) WithRandomTournament(seed uint64) Case {
	r := rand.New(rand.NewPCG(seed, 2))
	stack := float64(c.Stack)
	t := &poker.Tournament{Stacks: []float64{stack, stack}, Prizes: []float64{logUniform(r, 0.1, 1e4)}}
	t.Stacks[r.IntN(2)] += float64(r.Int64N(3) * c.Stack)
	for range 1 + r.IntN(3) {
		t.Stacks = append(t.Stacks, (stack+float64(c.Spot.Pot))*logUniform(r, 0.1, 5))
	}
	for range 1 + r.IntN(len(t.Stacks)-1) {
		t.Prizes = append(t.Prizes, t.Prizes[len(t.Prizes)-1]*logUniform(r, 0.4, 0.95))
	}
	if r.IntN(2) == 0 {
		for range t.Stacks {
			t.Bounties = append(t.Bounties, t.Prizes[0]*logUniform(r, 0.01, 1))
		}
		t.Progressive = float64(r.IntN(2)) / 2
	}
	c.Betting.Rake = poker.Rake{}
	c.Betting.Tournament = t
	return c
}
