package support

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/solver/ldl"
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

// payoffs lists the first player's payoffs, at least for the sequences that are kept.
func (r *restricted) payoffs() (entries []bundle.Entry) {
	if listed, ok := r.game.Payoff.(bundle.Listed); ok {
		return listed.Entries()
	}
	pure, utilities := make([]float64, len(r.places[1])), make([]float64, len(r.places[0]))
	for _, col := range append([]int{0}, r.sequences[1]...) {
		pure[col] = 1
		r.game.Payoff.Mul64(0, utilities, pure, nil)
		pure[col] = 0
		for row, value := range utilities {
			if value != 0 && (row == 0 || r.places[0][row] >= 0) {
				entries = append(entries, bundle.Entry{Row: int32(row), Col: int32(col), Value: value})
			}
		}
	}
	return entries
}

// signs are those of each player's sequences in a system. The values of its decisions have the other one.
var signs = [2]float64{1, -1}

// system returns the equations for w = (z, v), with payoffs of at most 1.
func (r *restricted) system() *system {
	s := &system{q: make([]float64, r.unknowns())}
	s.pairs, _ = r.size()
	r.addPayoffs(s)
	for player, own := range r.sequences {
		s.signs = append(s.signs, slices.Repeat(signs[player:][:1], len(own))...)
	}
	for player, places := range r.places {
		for _, d := range r.decisions[player] {
			value := len(s.signs)
			s.signs = append(s.signs, -signs[player])
			join := func(place int, sign float64) {
				s.entries = append(s.entries, ldl.Entry{Row: int32(place), Col: int32(value), Value: sign * signs[player]})
			}
			for _, place := range places[d.First : d.First+d.Actions] {
				if place >= 0 {
					join(place, 1)
				}
			}
			if d.Parent == 0 {
				s.q[value] = 1
			} else {
				join(places[d.Parent], -1)
			}
		}
	}
	return s
}

func (r *restricted) addPayoffs(s *system) {
	for _, e := range r.payoffs() {
		row, col := r.places[0][e.Row], r.places[1][e.Col]
		switch {
		case row >= 0 && col >= 0:
			s.entries = append(s.entries, ldl.Entry{Row: int32(row), Col: int32(col), Value: -e.Value})
		case row >= 0 && e.Col == 0:
			s.q[row] -= e.Value
		case col >= 0 && e.Row == 0:
			s.q[col] += e.Value
		default:
			continue
		}
		s.unit = max(s.unit, math.Abs(e.Value))
	}
	s.unit = cmp.Or(s.unit, 1)
	floats.Scale(1/s.unit, s.q)
	for i := range s.entries {
		s.entries[i].Value /= s.unit
	}
}

// centre returns the start that favours no sequence.
func centre(s *system) point {
	p := point{w: make([]float64, len(s.q)), slack: slices.Repeat([]float64{1}, s.pairs)}
	copy(p.w, p.slack)
	return p
}

// startNear returns a start at a profile, with the values of the best responses to it. Each sequence and its
// slack are then raised until their product is no less than the mean, since Newton's steps stall at the boundary.
func (r *restricted) startNear(s *system, profile efg.Profile) point {
	p := point{w: make([]float64, len(s.q)), slack: make([]float64, len(s.q))}
	for player, own := range r.sequences {
		for _, sequence := range own {
			p.w[r.places[player][sequence]] = profile[player][sequence]
		}
	}
	s.residual(p.slack, p.w) // the negatives of the utilities
	p.slack = p.slack[:s.pairs]
	value := len(p.w)
	for player, places := range slices.Backward(r.places[:]) {
		for _, d := range slices.Backward(r.decisions[player]) {
			value--
			p.w[value] = settle(p.slack, places[d.First:d.First+d.Actions])
			if d.Parent != 0 {
				p.slack[places[d.Parent]] -= p.w[value]
			}
		}
	}
	mean := max(floats.Dot(p.w[:s.pairs], p.slack), leastGap) / float64(s.pairs)
	for i, slack := range p.slack {
		greater, lesser := &p.w[i], &p.slack[i]
		if slack > p.w[i] {
			greater, lesser = lesser, greater
		}
		*greater = max(*greater, math.Sqrt(mean))
		*lesser = max(*lesser, mean / *greater)
	}
	return p
}

// settle turns the losses of a decision's actions into their regrets, and returns its value.
func settle(losses []float64, places []int) (value float64) {
	value = math.Inf(-1)
	for _, place := range places {
		if place >= 0 {
			value = max(value, -losses[place])
		}
	}
	for _, place := range places {
		if place >= 0 {
			losses[place] += value
		}
	}
	return value
}

// profiles yields a point's strategies, and then the same without the entries that are on their way to zero.
func (r *restricted) profiles(end point) iter.Seq[efg.Profile] {
	return func(yield func(efg.Profile) bool) {
		for _, isPurified := range []bool{false, true} {
			var profile efg.Profile
			for player, p := range r.game.Players {
				weights := make([]float64, p.Tree.Len())
				for _, s := range r.sequences[player] {
					if place := r.places[player][s]; !isPurified || end.w[place] > end.slack[place] {
						weights[s] = end.w[place]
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
