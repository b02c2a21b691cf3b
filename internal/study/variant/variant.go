// Package variant chooses among the variants of the paper's methods.
package variant

import (
	"slices"
	"strings"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/ogd"
)

// Algos names the methods.
var Algos = []string{"ogd", "eg", "optadagrad"}

// A Variant holds the choices. The zero value is the default of a solve.
type Variant struct {
	Averaging   ogd.Averaging
	Updates     ogd.Updates
	Prediction  ogd.Prediction
	Rate        ogd.Rate
	Regularizer Regularizer
	Start       Start
}

// A Regularizer is what the steps are measured in.
type Regularizer int

// The regularizers.
const (
	Euclidean Regularizer = iota
	Entropy
)

// A Start is where a cold solve begins.
type Start int

// The cold starts.
const (
	Uniform Start = iota
	LeastNorm
)

// An Option is one field of a Variant, as a flag sets it.
type Option struct {
	Flag, Usage string
	Choices     []string
	Index       *int // of the choice in force
}

// Set makes one of the choices.
func (o Option) Set(text string) error {
	choice, err := words.OneOf(o.Choices...)(text)
	if err == nil {
		*o.Index = slices.Index(o.Choices, choice)
	}
	return err
}

// String returns the choice in force.
func (o Option) String() string { return o.Choices[*o.Index] }

// Options returns the fields.
func (v *Variant) Options() []Option {
	option := func(flag string, index *int, choices, usage string) Option {
		return Option{Flag: flag, Usage: usage, Choices: strings.Fields(choices), Index: index}
	}
	return []Option{
		option("averaging", (*int)(&v.Averaging), "uniform linear quadratic last",
			"the `MEAN` of the iterates that ogd, eg and optadagrad answer with"),
		option("updates", (*int)(&v.Updates), "simultaneous alternating", "the `TURNS` that the players take in them"),
		option("prediction", (*int)(&v.Prediction), "start zero", "the first `PREDICTION` of ogd and optadagrad"),
		option("rate", (*int)(&v.Rate), "fixed doubling", "the `RULE` for the learning rate of ogd and eg"),
		option("regularizer", (*int)(&v.Regularizer), "euclidean entropy", "the `KIND` of distance in the steps of ogd and eg"),
		option("start", (*int)(&v.Start), "uniform least-norm", "the `POINT` from which they start cold"),
	}
}

// Check refuses a choice that the method, one of Algos, would ignore.
func (v *Variant) Check(algo string, isPredictionGiven bool) error {
	switch {
	case algo == "eg" && isPredictionGiven:
		return usage.Errorf("--prediction has no effect on eg, which looks ahead instead")
	case algo == "optadagrad" && v.Rate != ogd.Fixed:
		return usage.Errorf("--rate doubling goes with ogd or eg: optadagrad adapts its own steps")
	case v.Regularizer == Entropy && (algo == "optadagrad" || v.Rate != ogd.Fixed):
		return usage.Errorf("--regularizer entropy goes with ogd or eg, at a fixed rate")
	}
	return nil
}

// Method returns one of Algos, whatever its Start. An eta of zero stands for its default.
func (v *Variant) Method(algo string, eta float64) efg.Method {
	if v.Regularizer == Entropy {
		return ogd.Entropic{Eta: eta, LooksAhead: algo == "eg", Updates: v.Updates, Averaging: v.Averaging, Prediction: v.Prediction}
	}
	switch algo {
	case "eg":
		return ogd.ExtraGradient{Eta: eta, Rate: v.Rate, Updates: v.Updates, Averaging: v.Averaging}
	case "optadagrad":
		return ogd.AdaGrad{Eta: eta, Updates: v.Updates, Averaging: v.Averaging, Prediction: v.Prediction}
	}
	return ogd.Optimistic{Eta: eta, Rate: v.Rate, Updates: v.Updates, Averaging: v.Averaging, Prediction: v.Prediction}
}
