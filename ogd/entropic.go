package ogd

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/solver/runner"
)

// Entropic is Optimistic, or ExtraGradient, with the entropy in place of the Euclidean norm. In a
// matrix game that is optimistic Hedge, or mirror prox. On a tree the entropy of each decision is
// weighted by its reach, which comes to Hedge over the pure strategies. Each lane counts by its weight.
type Entropic struct {
	// Eta is η, per unit of payoff. Zero stands for 1/(4L), with L an estimate from below of the
	// most that a pair of pure strategies can win or lose.
	Eta float64
	// LooksAhead predicts as ExtraGradient does. Prediction then has no effect.
	LooksAhead bool
	Updates    Updates
	Averaging  Averaging
	Prediction Prediction
}

// Solve implements efg.Method. An action that a warm start never takes begins a millionth as likely
// as the others together.
func (e Entropic) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	v := variant{eta: e.Eta, updates: e.Updates, averaging: e.Averaging, prediction: e.Prediction, isEntropic: true}
	if e.LooksAhead {
		v.scheme = extraGradient
	}
	return v.solve(ctx, game, settings)
}

const leastProbability = 1e-6

// largestPayoff climbs to a pair of pure strategies with a large sum of magnitudes.
func largestPayoff(game *efg.Game) (largest float64) {
	const turns = 6
	pure := slices.Repeat([]float64{1}, game.Players[1].Tree.Sequences())
	for turn := range turns {
		tree := game.Players[turn%2].Tree
		values := make([]float64, tree.Sequences())
		game.Payoff.MulBound(turn%2, values, pure)
		for _, d := range slices.Backward(tree.Decisions()) {
			values[d.Parent] += slices.Max(values[d.First:][:d.Actions])
		}
		largest = values[0]
		pure = make([]float64, len(values))
		pure[0] = 1
		for _, d := range tree.Decisions() {
			pure[int(d.First)+floats.MaxIdx(values[d.First:][:d.Actions])] = pure[d.Parent]
		}
	}
	return largest
}

// A mirror takes the entropic steps. It keeps x̂ as the logarithms of its action probabilities,
// since deep sequences would underflow.
type mirror[T vec.Float] struct {
	*drive.Run[T]
	logs [2][]T

	// The step under way.
	player          int
	direction, gain []T
	isKept          bool
	visit           func(offset int, x []T)
	next            []T
	stepBlock       func(t *vec.Tree[T], block int)
}

func newMirror[T vec.Float](r *drive.Run[T], start [2][]T) *mirror[T] {
	m := &mirror[T]{Run: r, logs: r.Zeros(), next: r.Scratch()}
	m.stepBlock = m.move
	for player, shape := range r.Shapes {
		for block := range shape.Blocks {
			x, logs := vec.Block(shape, start[player], block), vec.Block(shape, m.logs[player], block)
			for j := range shape.Points() {
				point := shape.Point(j)
				for i := int(point.First) * shape.Width; i < int(point.End)*shape.Width; i++ {
					if reach := x[int(point.Parent)*shape.Width+i%shape.Width]; reach > 0 {
						logs[i] = T(math.Log(max(float64(x[i]/reach), leastProbability)))
					}
				}
			}
		}
	}
	return m
}

// step hands visit each block of the strategy that a step from x̂ leads to, and makes that x̂ if isKept.
func (m *mirror[T]) step(player int, direction, gain []T, isKept bool, visit func(offset int, x []T)) {
	m.player, m.direction, m.gain = player, direction, gain
	m.isKept, m.visit = isKept, visit
	m.Blocks(player, m.stepBlock)
}

func (m *mirror[T]) move(t *vec.Tree[T], block int) {
	logs := vec.Block(t.Shape, m.logs[m.player], block)
	x := vec.Block(t.Shape, m.next, block)
	gain := runner.LaneBlock(t.Shape, m.gain, block)
	for i, u := range vec.Block(t.Shape, m.direction, block) {
		x[i] = logs[i] + gain[i%t.Width]*u
	}
	for j := t.Points() - 1; j >= 0; j-- {
		point := t.Point(j)
		for lane := range t.Width {
			first, end := int(point.First)*t.Width+lane, int(point.End)*t.Width
			most, sum := x[first], 0.0
			for i := first; i < end; i += t.Width {
				most = max(most, x[i])
			}
			for i := first; i < end; i += t.Width {
				sum += math.Exp(float64(x[i] - most))
			}
			softMost := most + T(math.Log(sum))
			x[int(point.Parent)*t.Width+lane] += softMost
			for i := first; i < end; i += t.Width {
				x[i] -= softMost
			}
		}
	}
	clear(x[:t.Width])
	if m.isKept {
		copy(logs, x)
	}
	for i, log := range x {
		x[i] = vec.Flush[T](math.Exp(float64(log)))
	}
	t.Realize(x, x)
	m.visit(block*t.BlockLen(), x)
}
