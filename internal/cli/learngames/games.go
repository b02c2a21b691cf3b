package learngames

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/meta/normal"
	"github.com/metanash/metanash/meta/ratio"
	"github.com/metanash/metanash/meta/stackelberg"
)

func (s Spec) actions() []int { return slices.Repeat([]int{s.Size}, s.Players) }

func (s Spec) payoffs() float64 {
	return float64(s.Players) * math.Pow(float64(s.Size), float64(s.Players))
}

// Random returns games with payoffs uniform on [0, 1].
func Random(spec Spec) ([]normal.Game, error) {
	return generate(spec, spec.payoffs(), func(w *walk) (normal.Game, error) {
		return normal.NewGame(spec.actions(), func(int, []int) float64 { return w.between(0, 1) })
	})
}

// Congestion returns games in which each player takes one of Size roads. It
// pays the road's delay, which is linear in the road's load, and an access cost
// of its own.
func Congestion(spec Spec) ([]normal.Game, error) {
	return generate(spec, spec.payoffs(), func(w *walk) (normal.Game, error) {
		delay, access := w.vector(spec.Size, 0.2, 1), w.vector(spec.Players*spec.Size, 0, 0.5)
		return normal.NewGame(spec.actions(), func(player int, roads []int) float64 {
			road := roads[player]
			return -access[player*spec.Size+road] - delay[road]*float64(count(roads, road))
		})
	})
}

// Auction returns first-price auctions of one item, in which each bidder has a
// value between 0.5 and 1 and bids a multiple of 1/Size. Ties are split. The
// seller is a last player with one action, so welfare is the winner's value.
func Auction(spec Spec) ([]normal.Game, error) {
	return generate(spec, 2*spec.payoffs(), func(w *walk) (normal.Game, error) {
		values := w.vector(spec.Players, 0.5, 1)
		return normal.NewGame(append(spec.actions(), 1), func(player int, profile []int) float64 {
			bids := profile[:spec.Players]
			top := slices.Max(bids)
			price := float64(top) / float64(spec.Size)
			switch {
			case player == spec.Players:
				return price
			case bids[player] < top:
				return 0
			}
			return (values[player] - price) / float64(count(bids, top))
		})
	})
}

func count(profile []int, action int) int {
	total := 0
	for _, a := range profile {
		if a == action {
			total++
		}
	}
	return total
}

// Security returns games of 1,000 rounds with Size targets and Players attacker
// types. The types stay; the defender's payoffs and the types' frequencies drift.
func Security(spec Spec) ([]stackelberg.Game, error) {
	const rounds = 1000
	side := func(w *walk, covered float64) stackelberg.Payoffs {
		return stackelberg.Payoffs{
			Covered: w.vector(spec.Size, covered-1, covered), Uncovered: w.vector(spec.Size, -covered, 1-covered),
		}
	}
	types := spec
	types.Tasks = spec.Players
	types.Drift = 1
	types.Seed = ^spec.Seed
	attackers, err := generate(types, 2*float64(spec.Size), func(w *walk) (stackelberg.Payoffs, error) {
		return side(w, 0), nil
	})
	if err != nil {
		return nil, err
	}
	return generate(spec, rounds+2*float64(spec.Size), func(w *walk) (stackelberg.Game, error) {
		g := stackelberg.Game{Defender: side(w, 1), Attackers: attackers}
		shares := w.vector(spec.Players, 0, 1)
		floats.CumSum(shares, shares)
		for range rounds {
			attacker, _ := slices.BinarySearch(shares, w.random.Float64()*shares[len(shares)-1])
			g.Attacks = append(g.Attacks, attacker)
		}
		return g, g.Validate()
	})
}

// Stopping returns Size × Size ratio games with rewards between -1 and 1, and
// probabilities of stopping between 0.1 and 1.
func Stopping(spec Spec) ([]ratio.Game, error) {
	return generate(spec, 2*spec.squared(), func(w *walk) (ratio.Game, error) {
		g := ratio.Game{Reward: w.matrix(spec.Size, -1, 1), Stop: w.matrix(spec.Size, 0.1, 1)}
		return g, g.Validate()
	})
}

func (s Spec) squared() float64 { return float64(s.Size) * float64(s.Size) }

func (w *walk) matrix(side int, low, high float64) *mat.Dense {
	return mat.NewDense(side, side, w.vector(side*side, low, high))
}
