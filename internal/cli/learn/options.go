package learn

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/choice"
	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/view/chart"
	"github.com/metanash/metanash/meta"
)

// options holds the flags that all kinds share.
type options struct {
	iterations    int
	tolerance     float64
	initName      string
	init          meta.Init
	family        string
	spec          learngames.Spec
	compare, json bool
	plot          string
}

func (o *options) register(cmd *cobra.Command, iterations, tolerance string, families []string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&o.iterations, "iterations", 0, iterations)
	if tolerance != "" {
		flags.Float64Var(&o.tolerance, "tolerance", 1e-6, "stop at this share of "+tolerance+"; 0 runs every iteration")
	}
	flags.StringVar(&o.initName, "init", "auto",
		"where each game starts: auto, cold, last, hindsight, prev-hindsight or nash")
	flags.BoolVar(&o.compare, "compare", false, "solve each game from a cold start too, and compare")
	flags.StringVar(&o.plot, "plot", "", "draw the comparison in `FILE` (.svg or .png); implies --compare")
	flags.BoolVar(&o.json, "json", false, "print a JSON object for each game")
	flags.StringVar(&o.family, "family", "", "built-in games in place of files: "+strings.Join(families, ", "))
	flags.IntVar(&o.spec.Tasks, "tasks", 50, "games in the family")
	flags.Float64Var(&o.spec.Drift, "drift", 0.02, "how fast the family changes, from 0 (never) to 1 (unrelated games)")
	flags.Uint64Var(&o.spec.Seed, "seed", 1, "the family's seed")
	flags.IntVar(&o.spec.Size, "size", 0, "the family's actions, targets or dimensions (default: its own)")
	flags.IntVar(&o.spec.Players, "players", 0, "the family's players or attacker types (default: its own)")
	for flag, choices := range map[string][]string{"family": families, "init": {"auto", "cold", "last", "hindsight", "prev-hindsight", "nash"}} {
		choice.Complete(cmd, flag, choices...)
	}
}

// check validates the flags, and fills in what follows from them.
func (o *options) check(cmd *cobra.Command, files []string) error {
	var err error
	if o.init, err = meta.ParseInit(o.initName); err != nil {
		return usage.Errorf("--init: %v", err)
	}
	if (o.family == "") == (len(files) == 0) {
		return usage.Errorf("give either game files or --family; --help lists the families")
	}
	for _, name := range []string{"tasks", "drift", "seed", "size", "players"} {
		if o.family == "" && cmd.Flags().Changed(name) {
			return usage.Errorf("--%s needs --family", name)
		}
	}
	if err := cmp.Or(
		within(cmd, "iterations", o.iterations, 1, math.MaxInt32),
		within(cmd, "tolerance", o.tolerance, 0, 1),
		within(cmd, "tasks", o.spec.Tasks, 1, 100_000),
		within(cmd, "drift", o.spec.Drift, 0, 1),
		within(cmd, "size", o.spec.Size, 1, 1024),
		within(cmd, "players", o.spec.Players, 1, 64),
	); err != nil || !cmd.Flags().Changed("plot") {
		return err
	}
	o.compare = true
	if err := chart.CheckPath(o.plot); err != nil {
		return usage.Errorf("--plot: %v", err)
	}
	if err := atomicfile.Check(o.plot); err != nil {
		return fmt.Errorf("--plot: %w", err)
	}
	return nil
}

// within refuses a flag that was given a value outside low to high, or NaN.
func within[N int | float64](cmd *cobra.Command, flag string, value, low, high N) error {
	if cmd.Flags().Changed(flag) && !(value >= low && value <= high) {
		return usage.Errorf("--%s is %v; it must be from %v to %v", flag, value, low, high)
	}
	return nil
}
