package ogd

import (
	"context"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/solver/regret"
)

// Adaptive is the fast method. It has nothing to tune.
//
// It is the primal-dual form of optimistic gradient descent, with one product
// and one projection for each player:
//
//	x⁺ = prox(x, Ay),   y⁺ = prox(y, -Aᵀ(2x⁺ - x)).
//
// The next point is the reflection 2z⁺ - z, pulled toward an anchor by a weight
// that fades (Halpern's iteration). Whenever the gap has fallen enough the
// method restarts from z⁺, and gives longer steps to the entries that are still
// moving. A step that proves too long is taken back.
//
// No theorem covers those rules. So if the gap stalls, the method takes turns with
// regret minimization, which is sure to converge. docs/solvers.md has the details.
type Adaptive struct{}

// Solve implements efg.Method.
func (Adaptive) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	return drive.Solve(ctx, game, settings, adaptiveAlgorithm, regret.Fallback)
}

func adaptiveAlgorithm() drive.Algorithm {
	shared := &adaptiveState{}
	return drive.Algorithm{
		Single:    func(r *drive.Run[float32]) drive.Solver[float32] { return newAdaptive(r, shared) },
		Double:    func(r *drive.Run[float64]) drive.Solver[float64] { return newAdaptive(r, shared) },
		Footprint: drive.AdaptiveFootprint, TakesBundles: true, Reduces: true, FinishesExactly: true,
	}
}

// projectionTolerance halves the projection's passes on a turn, and costs no
// iterations.
const projectionTolerance = 0.05

// adaptiveState is what the float32 solver hands on to the float64 one.
type adaptiveState struct {
	restartPolicy
	travel        [2][]float64 // for each sequence, how far it tends to move
	inverseWeight [2][]float64 // for each sequence, the mean of 1/metric.weights over its active lanes
}

// A geometry takes the projected steps, and learns how long each entry's should be.
type geometry[T vec.Float] interface {
	// step overwrites utility, and hands each block of the next point to visit.
	step(player int, center, utility, opposing []T, visit func(offset int, x []T))
	// learn updates the expected distances from how far each entry moved between two profiles.
	learn(to, from [2][]T)
	// update sets the steps from what has been learned.
	update()
	state() [][]T
	scales() efg.Profile
	close()
}

type adaptive[T vec.Float] struct {
	*drive.Run[T]
	*adaptiveState
	metric geometry[T]

	z, anchor [2][]T
	answer    [2][]T // z⁺ of the last step before a check
	// work holds each player's utilities. The first is then overwritten with
	// 2x⁺ - x, and before a check the second with y⁺; x⁺ goes to spare.
	work  [2][]T
	spare []T

	// The half-step under way.
	player  int
	damping T
	weight  T
	keep    []T
	reflect func(offset int, x []T)
}

func newAdaptive[T vec.Float](r *drive.Run[T], shared *adaptiveState) *adaptive[T] {
	a := &adaptive[T]{Run: r, adaptiveState: shared, z: r.Initial()}
	a.work = [2][]T{r.Scratch(), r.Vector(1)}
	a.spare = r.Vector(0)
	a.anchor = r.Clone(a.z)
	a.answer = a.anchor
	if r.Resumed {
		a.forgetGaps()
	} else {
		a.restartPolicy = newRestartPolicy(epochRuleFor(r.Game), r.StartGap)
	}
	if r.Bundles != nil {
		a.metric = newBundleMetric(r, &shared.restartPolicy)
	} else {
		a.metric = newMetric(r, shared)
	}
	a.reflect = a.reflectBlock
	return a
}

func epochRuleFor(game *efg.Game) epochRule {
	if drive.HasLanes(game) {
		return pokerEpochs
	}
	return generalEpochs
}

func (a *adaptive[T]) Interval(done int) int { return a.interval(done) }

func (a *adaptive[T]) Step(_, remaining int) {
	damping, weight := a.advance()
	a.damping = T(damping)
	a.weight = T(weight)
	var keep [2][]T
	if remaining == 0 {
		keep = [2][]T{a.spare, a.work[1]}
		a.answer = keep
	}
	for player, opposing := range [2][]T{a.z[1], a.work[0]} {
		a.player, a.keep = player, keep[player]
		a.metric.step(player, a.z[player], a.work[player], opposing, a.reflect)
	}
}

func (a *adaptive[T]) reflectBlock(offset int, x []T) {
	end, mirror := offset+len(x), x
	if a.keep != nil {
		copy(a.keep[offset:end], x)
	}
	if a.player == 0 {
		mirror = a.work[0][offset:end]
	}
	vec.Reflect(a.z[a.player][offset:end], mirror, x, a.anchor[a.player][offset:end], a.damping, a.weight)
}

func (a *adaptive[T]) Answer() (profile [2][]T, scratch []T) { return a.answer, a.work[0] }

func (a *adaptive[T]) Observe(done int, gap float64) {
	switch a.decide(done, gap) {
	case continueEpoch:
		return
	case restart:
		a.metric.learn(a.answer, a.anchor)
		copy(a.anchor[0], a.answer[0])
		copy(a.anchor[1], a.answer[1])
	}
	a.answer = a.anchor
	copy(a.z[0], a.anchor[0])
	copy(a.z[1], a.anchor[1])
	a.metric.update()
}

func (a *adaptive[T]) State() [][]T {
	return append(a.metric.state(), a.z[0], a.z[1], a.anchor[0], a.anchor[1])
}

func (a *adaptive[T]) Finish(result *efg.Result) { result.Scales = a.metric.scales() }

func (a *adaptive[T]) Close() { a.metric.close() }
