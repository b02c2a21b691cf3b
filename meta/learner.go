package meta

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/vec"
)

// A memory is a profile and the game that it belongs to. It owns the profile.
type memory struct {
	game     *efg.Game
	position float64
	profile  efg.Profile
}

func (m *memory) forget() {
	vec.Put(&m.profile[0], &m.profile[1])
	m.game = nil
}

// blend returns the sum of the memories times their factors, moved to a game.
func blend(game *efg.Game, memories []memory, factors []float64) (efg.Profile, error) {
	sum := efg.Profile{vec.Zeros[float64](game.Players[0].Tree.Len()), vec.Zeros[float64](game.Players[1].Tree.Len())}
	for i, from := range memories {
		m, err := match(game, from.game)
		if err != nil {
			return efg.Profile{}, err
		}
		for player := range sum {
			m[player].add(sum[player], factors[i], from.profile[player])
		}
	}
	return sum, nil
}

// A learner carries out an initializer along one chain of tasks.
type learner struct {
	init   Init
	recent []memory // the latest first
	scales efg.Profile
	tasks  int
}

// start returns where to begin a task. The caller owns its strategy.
func (l *learner) start(game *efg.Game, position float64) (start efg.Start, err error) {
	if len(l.recent) == 0 {
		return start, nil
	}
	m, err := match(game, l.recent[0].game)
	if err != nil {
		return start, err
	}
	start.Scales = efg.Profile{m[0].scales(l.scales[0]), m[1].scales(l.scales[1])}
	factors := []float64{1}
	if l.init == Auto {
		factors = trend(l.recent, game, position)
	}
	start.Strategy, err = blend(game, l.recent[:len(factors)], factors)
	return start, err
}

// learn takes over the result of a task.
func (l *learner) learn(game *efg.Game, position float64, result *efg.Result) (err error) {
	defer vec.Put(&result.Strategy[0], &result.Strategy[1], &result.Last[0], &result.Last[1])
	lesson := memory{game: game, position: position}
	switch {
	case l.init == Cold:
		return nil
	case l.init == Hindsight || l.init == PrevHindsight:
		// The utilities are linear, so the optimum over all iterations is a best
		// response to the opponent's average.
		if lesson.profile, err = game.BestResponses(result.Strategy); err != nil {
			return err
		}
	case l.init != Nash && result.Last[0] != nil:
		lesson.profile, result.Last = result.Last, efg.Profile{}
	default:
		lesson.profile, result.Strategy = result.Strategy, efg.Profile{}
	}
	l.tasks++
	l.scales = result.Scales
	if l.init.averages() && l.tasks > 1 {
		share := 1 / float64(l.tasks)
		mean, err := blend(game, []memory{lesson, l.recent[0]}, []float64{share, 1 - share})
		if err != nil {
			return err
		}
		lesson.forget()
		lesson = memory{game, position, mean}
	}
	l.remember(lesson)
	return nil
}

func (l *learner) remember(lesson memory) {
	if len(l.recent) < l.depth() {
		l.recent = append(l.recent, memory{})
	}
	l.recent[len(l.recent)-1].forget()
	copy(l.recent[1:], l.recent)
	l.recent[0] = lesson
}

func (l *learner) depth() int {
	if l.init == Auto {
		return trendDepth
	}
	return 1
}

// averages reports whether the initializer needs every past task.
func (i Init) averages() bool { return i == Hindsight || i == Nash }
