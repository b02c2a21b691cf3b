package efg

import (
	"errors"
	"fmt"
	"math"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// A Decision is a decision point that follows the player's own sequence Parent
// and offers the sequences First to First+Actions-1.
type Decision struct {
	Parent, First, Actions int32
}

// A Treeplex is one player's set of sequence-form strategies: one tree of
// decisions, repeated in each of several independent lanes. It is immutable.
type Treeplex struct {
	decisions []Decision
	shapeHolder
}

// shapeHolder gives the solvers of this module the compiled shape.
type shapeHolder = vec.ShapeHolder

func (t *Treeplex) shape() *vec.Shape { return vec.ShapeOf(t) }

// NewTreeplex returns the treeplex with the given decisions in each lane.
// Sequence 0 is the empty one; the decisions number the others consecutively
// from 1, and each follows an earlier sequence. Depth-first order is the
// fastest. The treeplex keeps the slice.
func NewTreeplex(decisions []Decision, lanes int) (*Treeplex, error) {
	if lanes < 1 {
		return nil, fmt.Errorf("efg: a treeplex needs a lane, not %d", lanes)
	}
	next := int32(1)
	for j, d := range decisions {
		switch {
		case d.Actions < 1:
			return nil, fmt.Errorf("efg: decision %d has %d actions", j, d.Actions)
		case d.First != next:
			return nil, fmt.Errorf("efg: decision %d starts at sequence %d, want %d", j, d.First, next)
		case d.Parent < 0 || d.Parent >= d.First:
			return nil, fmt.Errorf("efg: decision %d follows sequence %d, which is not an earlier one", j, d.Parent)
		case d.Actions > math.MaxInt32/vec.Lanes-next:
			return nil, errors.New("efg: too many sequences")
		}
		next += d.Actions
	}
	// The bound leaves room for padding, and for sizes in bytes.
	if lanes > math.MaxInt/vec.Lanes/8/int(next) {
		return nil, fmt.Errorf("efg: %d lanes of %d sequences are too many", lanes, next)
	}
	return &Treeplex{decisions, vec.Hold(vec.NewShape(decisions, lanes))}, nil
}

// Decisions returns the decisions of one lane. The caller must not change them.
func (t *Treeplex) Decisions() []Decision { return t.decisions }

// Lanes returns the number of lanes.
func (t *Treeplex) Lanes() int { return t.shape().Lanes }

// Sequences returns the number of sequences in a lane, the empty one included.
func (t *Treeplex) Sequences() int { return t.shape().Rows }

// Len returns the length of a vector over the treeplex, padding included.
func (t *Treeplex) Len() int { return t.shape().Len() }

// Index returns the place of a lane's sequence in a vector.
func (t *Treeplex) Index(sequence, lane int) int { return t.shape().Index(sequence, lane) }

// Uniform returns the strategy that takes all actions equally often.
func (t *Treeplex) Uniform() []float64 {
	x := make([]float64, t.Len())
	vec.RealizeAll(t.shape(), x, x)
	return x
}

// Realize returns the strategy that takes each action in proportion to its weight,
// and all actions equally where the weights are zero. The weights may be action
// probabilities, or a sequence form with rounding errors; negative ones count as
// zero. The result meets the flow constraints exactly.
func (t *Treeplex) Realize(weights []float64) ([]float64, error) {
	if err := t.check(weights); err != nil {
		return nil, fmt.Errorf("efg: %w", err)
	}
	x := make([]float64, t.Len())
	vec.RealizeAll(t.shape(), x, weights)
	return x, nil
}

func (t *Treeplex) check(x []float64) error {
	if len(x) != t.Len() {
		return fmt.Errorf("a vector has %d entries, want %d", len(x), t.Len())
	}
	for i, v := range x {
		if v-v != 0 {
			return fmt.Errorf("entry %d of a vector is %v", i, v)
		}
	}
	return nil
}
