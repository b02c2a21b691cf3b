package ogd

import (
	"fmt"
	"math"
)

// Averaging says which mean of its iterates a method answers with.
type Averaging int

// The first three weigh iterate i by 1, i and i².
const (
	Uniform Averaging = iota
	Linear
	Quadratic
	// LastIterate answers with the last iterate, and measures no regret.
	LastIterate
)

// Updates says how the players take turns.
type Updates int

// The orders of play.
const (
	// Simultaneous has both players move before either sees the other's move.
	Simultaneous Updates = iota
	// Alternating has the second player move after the first, whose move it
	// then predicts perfectly.
	Alternating
)

// A Prediction is what the players expect of the first iteration.
type Prediction int

// The first predictions.
const (
	// PredictStart expects the utilities of the start, as the paper's
	// definition and theorems do.
	PredictStart Prediction = iota
	// PredictZero expects zeros, as the paper's experiments do.
	PredictZero
)

// A Rate says what becomes of the learning rate during a solve.
type Rate int

// The schedules of the rate.
const (
	// Fixed keeps the rate.
	Fixed Rate = iota
	// Doubling is the doubling trick. It halves the rate whenever the last two
	// terms of the players' RVU bounds, summed since the last halving, turn
	// positive. It needs no norm: by default it begins with a rate that is too
	// large for the worst case.
	Doubling
)

// A scheme is the rule for a player's prediction and step.
type scheme int

const (
	optimistic scheme = iota
	extraGradient
	adaGrad
)

// A variant is any of the paper's methods, with all its options. Its zero value is Optimistic's.
type variant struct {
	scheme     scheme
	eta        float64
	rate       Rate
	updates    Updates
	averaging  Averaging
	prediction Prediction
	isEntropic bool
}

func (v variant) validate() error {
	switch {
	case !(v.eta >= 0) || math.IsInf(v.eta, 0):
		return fmt.Errorf("ogd: Eta is %v, want a finite number from 0 up", v.eta)
	case v.rate < Fixed || v.rate > Doubling:
		return fmt.Errorf("ogd: unknown Rate %d", v.rate)
	case v.updates < Simultaneous || v.updates > Alternating:
		return fmt.Errorf("ogd: unknown Updates %d", v.updates)
	case v.averaging < Uniform || v.averaging > LastIterate:
		return fmt.Errorf("ogd: unknown Averaging %d", v.averaging)
	case v.prediction < PredictStart || v.prediction > PredictZero:
		return fmt.Errorf("ogd: unknown Prediction %d", v.prediction)
	}
	return nil
}
