package project

import (
	"errors"
	"fmt"
	"slices"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// An Objective is the function
//
//	Σ Scale[s]·Weight[s,h]·(x[s,h] - Center[s,h])²/2 - Gain[h]·Utility[s,h]·x[s,h]
//
// over sequences s and lanes h. Its minimum is the projection of Center, after
// a step along Utility if there is one. All must be finite, and scales
// and weights positive, padding included; Exact checks that, and a Projector does not.
type Objective[T float32 | float64] struct {
	Center  []T
	Utility []T // nil for zeros
	Weight  []T // nil for ones
	Scale   []T // an entry for each sequence; nil for ones
	Gain    []T // an entry for each lane, padding included; nil for ones
}

func (f *Objective[T]) check(s *vec.Shape) error {
	if f.Center == nil {
		return errors.New("project: the objective has no center")
	}
	for _, field := range [...]struct {
		name   string
		values []T
		want   int
	}{
		{name: "Center", values: f.Center, want: s.Len()},
		{name: "Utility", values: f.Utility, want: s.Len()},
		{name: "Weight", values: f.Weight, want: s.Len()},
		{name: "Scale", values: f.Scale, want: s.Rows},
		{name: "Gain", values: f.Gain, want: s.Blocks * s.Width},
	} {
		if field.values != nil && len(field.values) != field.want {
			return fmt.Errorf("project: %s has %d entries, want %d", field.name, len(field.values), field.want)
		}
	}
	return nil
}

func (f *Objective[T]) checkValues() error {
	notFinite := func(v T) bool { return v-v != 0 }
	for _, values := range [][]T{f.Center, f.Utility, f.Weight, f.Scale, f.Gain} {
		if slices.ContainsFunc(values, notFinite) {
			return errors.New("project: the objective is not finite")
		}
	}
	notPositive := func(v T) bool { return v <= 0 }
	if slices.ContainsFunc(f.Weight, notPositive) || slices.ContainsFunc(f.Scale, notPositive) {
		return errors.New("project: a weight or a scale is not positive")
	}
	return nil
}

// defaults stands in for the fields of an Objective that are nil.
type defaults[T vec.Float] struct{ zeros, ones []T }

func newDefaults[T vec.Float](s *vec.Shape) defaults[T] {
	d := defaults[T]{vec.Zeros[T](s.BlockLen()), vec.Get[T](s.BlockLen())}
	vec.Fill(d.ones, 1)
	return d
}

func (f *Objective[T]) block(s *vec.Shape, block int, d defaults[T]) vec.Quadratic[T] {
	q := vec.Quadratic[T]{Utility: d.zeros, Weight: d.ones, Scale: d.ones, Gain: d.ones}
	q.Center = vec.Block(s, f.Center, block)
	if f.Utility != nil {
		q.Utility = vec.Block(s, f.Utility, block)
	}
	if f.Weight != nil {
		q.Weight = vec.Block(s, f.Weight, block)
	}
	if f.Scale != nil {
		q.Scale = f.Scale
	}
	if f.Gain != nil {
		q.Gain = f.Gain[block*s.Width:]
	}
	return q
}

func checkResult[T vec.Float](s *vec.Shape, dst []T) error {
	if len(dst) != s.Len() {
		return fmt.Errorf("project: the result has %d entries, want %d", len(dst), s.Len())
	}
	return nil
}
