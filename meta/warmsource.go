package meta

import (
	"math"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/schedule"
)

// A warmSource is a profile that later tasks can start from, with the game that it
// belongs to. It owns the profile's vectors until free is called.
type warmSource struct {
	game    *efg.Game
	profile efg.Profile
	scales  efg.Profile
}

func (s *warmSource) free() { vec.Put(&s.profile[0], &s.profile[1]) }

// warmSourceOf keeps what an initializer needs of an outcome, and frees the rest.
func warmSourceOf(init Init, o Outcome) (source *warmSource, err error) {
	defer vec.Put(&o.Strategy[0], &o.Strategy[1], &o.Last[0], &o.Last[1])
	source = &warmSource{game: o.Game, scales: o.Scales}
	switch {
	case init == Cold:
	case init == Hindsight || init == PrevHindsight:
		// Utilities are linear, so the optimum over all iterations is a best
		// response to the opponent's average.
		source.profile, err = o.Game.BestResponses(o.Strategy)
	case init == Last && o.Last[0] != nil:
		source.profile, o.Last = o.Last, efg.Profile{}
	default:
		source.profile, o.Strategy = o.Strategy, efg.Profile{}
	}
	return source, err
}

// A weightedSource is one term of the mean that a task starts from.
type weightedSource = schedule.Neighbour[*warmSource]

// blend moves the sources to a game and takes their mean: arithmetic for the
// strategies, geometric for the scales. No sources make a cold start.
func blend(game *efg.Game, sources []weightedSource) (start efg.Start, err error) {
	for _, from := range sources {
		mappings, err := match(game, from.Solution.game)
		if err != nil {
			return efg.Start{}, err
		}
		for player, m := range mappings {
			start.Strategy[player] = m.add(start.Strategy[player], from.Share, from.Solution.profile[player])
			switch scales := m.scales(from.Solution.scales[player]); {
			case start.Scales[player] == nil:
				start.Scales[player] = scales
			case scales != nil:
				for s, scale := range scales {
					start.Scales[player][s] *= math.Pow(scale/start.Scales[player][s], from.Share)
				}
			}
		}
	}
	return start, nil
}
