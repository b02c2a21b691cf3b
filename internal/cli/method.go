package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/exit"
	"github.com/metanash/metanash/internal/model"
	"github.com/metanash/metanash/ogd"
)

// defaultAlgo names the fastest method known for the game.
func defaultAlgo(*model.Model) string { return "adaptive" }

var algoNames = []string{"adaptive", "dcfr", "cfr+", "pcfr+"}

// methodOptionNames lists the flags that tune the paper's methods. They are
// saved with a solution, and must agree within a sweep's folder.
var methodOptionNames = []string{"eta"}

// methodFlags are --algo and the flags of particular methods.
type methodFlags struct {
	algo string
	eta  float64
}

func (f *methodFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(newFlag(&f.algo, oneOf(algoNames...)), "algo", "the `METHOD`: "+strings.Join(algoNames, ", ")+" (default the fastest for the job)")
	flags.Var(newFlag(&f.eta, positiveNumber), "eta", "the step `SIZE` of ogd, eg and optadagrad (default from the payoffs' norm)")
	completeWith(cmd, "algo", algoNames...)
}

func (f *methodFlags) build(cmd *cobra.Command, algo string) (efg.Method, error) {
	if flag := firstGiven(cmd, methodOptionNames...); flag != "" {
		return nil, exit.Usagef("%s has no effect on %s: it goes with --algo ogd, eg or optadagrad", flag, algo)
	}
	switch algo {
	case "dcfr":
		return cfr.Discounted{}, nil
	case "cfr+":
		return cfr.Plus{}, nil
	case "pcfr+":
		return cfr.Predictive{}, nil
	}
	return ogd.Adaptive{}, nil
}

func methodOptions(cmd *cobra.Command) map[string]string {
	options := make(map[string]string)
	for _, name := range methodOptionNames {
		if flag := cmd.Flags().Lookup(name); flag.Changed {
			options[name] = flag.Value.String()
		}
	}
	return options
}
