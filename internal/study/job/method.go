package job

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/study/variant"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/ogd"
)

// Algos names the methods.
var Algos = slices.Concat([]string{"adaptive"}, variant.Algos, []string{"wdcfr", "dcfr", "cfr+", "pcfr+"})

// untuned holds the methods that take no tuning. wdcfr works only by board.
var untuned = map[string]efg.Method{
	"adaptive": ogd.Adaptive{}, "wdcfr": nil, "dcfr": cfr.Discounted{}, "cfr+": cfr.Plus{}, "pcfr+": cfr.Predictive{},
}

// setMethod builds the algorithm. Its tuning is saved with a solution, and must agree within a sweep's folder.
func (s *Solver) setMethod() error {
	var v variant.Variant
	var eta float64
	s.Saved.Options = map[string]string{}
	method, isUntuned := untuned[s.Algo]
	for _, flag := range slices.Sorted(maps.Keys(s.options.Tuning)) {
		text, err := tune(&v, &eta, flag, s.options.Tuning[flag])
		if err != nil {
			return usage.Invalid(flag, s.options.Tuning[flag], err)
		}
		if isUntuned {
			return usage.Errorf("--%s has no effect on %s: it goes with --algo ogd, eg or optadagrad", flag, s.Algo)
		}
		s.Saved.Options[flag] = text
	}
	if !isUntuned {
		method = v.Method(s.Algo, eta)
	}
	if v.Start == variant.LeastNorm {
		method = ogd.FromLeastNorm{Method: method}
	}
	s.Method = method
	return v.Check(s.Algo, s.Saved.Options["prediction"] != "")
}

// tune sets the learning rate or an option of the variant, and returns the text as it is saved.
func tune(v *variant.Variant, eta *float64, flag, text string) (string, error) {
	for _, option := range v.Options() {
		if option.Flag == flag {
			return strings.ToLower(text), option.Set(text)
		}
	}
	if flag != "eta" {
		return "", errors.New("no method has such a flag")
	}
	rate, ok := words.NonNegative(text)
	if !ok || rate == 0 {
		return "", errors.New("want a finite number above 0")
	}
	*eta = rate
	return text, nil
}

func footprintOf(method efg.Method) drive.Footprint {
	switch method := method.(type) {
	case ogd.FromLeastNorm:
		return footprintOf(method.Method)
	case ogd.Optimistic:
		return gradientFootprint(method.Rate)
	case ogd.ExtraGradient:
		return gradientFootprint(method.Rate)
	case ogd.AdaGrad, ogd.Entropic:
		return drive.LargestFootprint
	case ogd.Adaptive:
		return drive.AdaptiveFootprint
	case cfr.Predictive:
		return drive.PredictiveFootprint
	}
	return drive.RegretFootprint
}

func gradientFootprint(rate ogd.Rate) drive.Footprint {
	if rate == ogd.Doubling {
		return drive.LargestFootprint
	}
	return drive.GradientFootprint
}
