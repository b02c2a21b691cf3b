package support

import (
	"context"
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg"
)

// A restricted game has some of each player's sequences, the first player's before the second's.
// With z both strategies, it asks for z ≥ 0 and values v such that
//
//	flow·z = demand,   slack = flowᵀ·v - gain·z ≥ 0,   z·slack = 0,
//
// where gain·z is what each sequence earns for its own player. z·slack is the duality gap.
type restricted struct {
	game      *efg.Game
	sequences [2][]int // but for the empty ones
	places    [2][]int // of each sequence that is kept, among all of both players
	decisions [2][]efg.Decision
}

func restrict(game *efg.Game, kept [2][]bool) *restricted {
	r, next := &restricted{game: game}, 0
	for player, p := range game.Players {
		r.places[player] = make([]int, len(kept[player]))
		for s, isKept := range kept[player] {
			r.places[player][s] = -1
			if isKept && s > 0 {
				r.sequences[player] = append(r.sequences[player], s)
				r.places[player][s] = next
				next++
			}
		}
		for _, d := range p.Tree.Decisions() {
			if kept[player][d.Parent] {
				r.decisions[player] = append(r.decisions[player], d)
			}
		}
	}
	return r
}

func (r *restricted) size() (sequences, decisions int) {
	return len(r.sequences[0]) + len(r.sequences[1]), len(r.decisions[0]) + len(r.decisions[1])
}

func (r *restricted) unknowns() int {
	sequences, decisions := r.size()
	return sequences + decisions
}

// system returns M and q such that M·(z, v) + q = (slack, 0), with payoffs of at most 1.
func (r *restricted) system() (m *mat.Dense, q []float64) {
	row, _ := r.size()
	m, q = mat.NewDense(r.unknowns(), r.unknowns(), nil), make([]float64, r.unknowns())
	for player, own := range r.sequences {
		pure, utilities := make([]float64, len(r.places[1-player])), make([]float64, len(r.places[player]))
		for _, s := range append([]int{0}, r.sequences[1-player]...) {
			pure[s] = 1
			r.game.Payoff.Mul64(player, utilities, pure, nil)
			pure[s] = 0
			for _, t := range own {
				if s == 0 {
					q[r.places[player][t]] = -utilities[t]
				} else {
					m.Set(r.places[player][t], r.places[1-player][s], -utilities[t])
				}
			}
		}
	}
	if largest := max(mat.Max(m), floats.Norm(q, math.Inf(1))); largest > 0 {
		m.Scale(1/largest, m)
		floats.Scale(1/largest, q)
	}
	for player, places := range r.places {
		for _, d := range r.decisions[player] {
			join := func(place int, sign float64) {
				m.Set(place, row, sign)
				m.Set(row, place, -sign)
			}
			for _, place := range places[d.First : d.First+d.Actions] {
				if place >= 0 {
					join(place, 1)
				}
			}
			if d.Parent == 0 {
				q[row] = 1
			} else {
				join(places[d.Parent], -1)
			}
			row++
		}
	}
	return m, q
}

// solutions yields the end of the interior path, and then the same without the entries that are on their way to zero.
func (r *restricted) solutions(ctx context.Context) iter.Seq[efg.Profile] {
	return func(yield func(efg.Profile) bool) {
		n, _ := r.size()
		if n == 0 {
			return
		}
		m, q := r.system()
		z, slack := followPath(ctx, m, q, n)
		for _, isPurified := range []bool{false, true} {
			var profile efg.Profile
			for player, p := range r.game.Players {
				weights := make([]float64, p.Tree.Len())
				for _, s := range r.sequences[player] {
					if place := r.places[player][s]; !isPurified || z[place] > slack[place] {
						weights[s] = z[place]
					}
				}
				var err error
				if profile[player], err = p.Tree.Realize(weights); err != nil {
					return
				}
			}
			if !yield(profile) {
				return
			}
		}
	}
}
