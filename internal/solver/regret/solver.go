package regret

import (
	"math"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/drive"
)

// sharedState is what the float32 solver hands on to the float64 one.
type sharedState struct {
	iterations float64 // iterations so far, with those that a warm start stands for
	weight     float64 // of all iterates in the average
}

type solver[T vec.Float] struct {
	*drive.Run[T]
	variant
	*sharedState
	regrets, policy, average [2][]T
	// Each holds a player's utilities, and then its next strategy in their place.
	work [2][]T

	player int
	rule   vec.RegretRule[T]
	share  T
	update func(t *vec.Tree[T], block int)
}

func newSolver[T vec.Float](r *drive.Run[T], v variant, shared *sharedState) drive.Solver[T] {
	s := &solver[T]{Run: r, variant: v, sharedState: shared, average: r.Initial(), regrets: r.Zeros()}
	s.work = [2][]T{r.Scratch(), r.Vector(1)}
	if r.Bundles == nil {
		r.ReserveUpdates()
	}
	if r.Warm() {
		s.seed()
	}
	s.policy = s.regrets
	if v.optimism != 0 {
		s.policy = r.Clone(s.regrets)
	}
	copy(s.work[1], s.average[1])
	s.update = s.updateBlock
	if v.optimism != 0 {
		return predictive[T]{s, r.Scratch()}
	}
	return s
}

// A predictive solver's iterates often converge themselves, and then far sooner than their average.
type predictive[T vec.Float] struct {
	*solver[T]
	scratch []T
}

func (p predictive[T]) Answer() (profile [2][]T, scratch []T) { return p.average, p.scratch }

// Alternative implements drive.Rival.
func (p predictive[T]) Alternative() [2][]T { return [2][]T{p.work[0][:p.Len(0)], p.work[1]} }

func (s *solver[T]) Interval(done int) int { return drive.SteadyInterval(done) }

func (s *solver[T]) Step(int, int) {
	positive, negative := s.discount(s.iterations)
	s.rule = vec.RegretRule[T]{Positive: T(positive), Negative: T(negative), Optimism: T(s.optimism)}
	s.iterations++
	weight := math.Pow(s.iterations, s.power)
	s.weight += weight
	s.share = T(weight / s.weight)
	for p := range 2 {
		if s.Bundles != nil {
			s.Bundles.Regret(p, bundle.Update[T]{
				Rule: s.rule, Regrets: s.regrets[p], Policy: s.policy[p],
				Strategy: s.work[p], Opposing: s.work[1-p], Average: s.average[p], Share: s.share,
			})
			continue
		}
		s.player = p
		s.Mul(p, s.work[p], s.work[1-p])
		s.Blocks(p, s.update)
	}
}

func (s *solver[T]) updateBlock(t *vec.Tree[T], block int) {
	part := func(v [2][]T) []T { return vec.Block(t.Shape, v[s.player], block) }
	work, policy, average := part(s.work), part(s.policy), part(s.average)
	t.Regret(part(s.regrets), policy, work, s.rule)
	t.Realize(work, policy)
	vec.Combine(average, 1-s.share, average, s.share, work)
}

func (s *solver[T]) Answer() (profile [2][]T, scratch []T) { return s.average, s.work[0] }

func (s *solver[T]) State() [][]T {
	return [][]T{s.regrets[0], s.regrets[1], s.policy[0], s.policy[1], s.average[0], s.average[1], s.work[1]}
}

func (s *solver[T]) Observe(int, float64) {}
func (s *solver[T]) Finish(*efg.Result)   {}
func (s *solver[T]) Close()               {}
