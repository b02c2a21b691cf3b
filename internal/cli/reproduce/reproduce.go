// Package reproduce is the command that runs the paper's experiment.
package reproduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/bench/paper"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cli/choice"
	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/study/variant"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/await"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/ogd"
)

const (
	largestStack    = 20_000
	quickTasks      = 20
	quickSeeds      = 2
	quickIterations = 200
)

type options struct {
	experiment           paper.Experiment
	data, out            string
	quick                bool
	endgames             []string
	orders, inits        []string
	bets, raises, engine string
	algo                 int
	variant              variant.Variant
}

// Command returns metanash reproduce.
func Command() *cobra.Command {
	o := options{experiment: paper.Published(), variant: variant.Variant{Prediction: ogd.PredictZero, Start: variant.LeastNorm}}
	cmd := &cobra.Command{
		Use:   "reproduce --data DIR --out DIR",
		Short: `Run the experiment of "Meta-Learning in Games"`,
		Long: `Run the experiment of "Meta-Learning in Games" (Harris et al., ICLR 2023), and write
its table of game sizes, every task's gap as CSV, and its figures as SVG and PNG.

The defaults are the paper's, and any part can be varied. Its alternating order
prints 200,000 and 199,900 for a range that ends at 20,000; 20,000 is used here.
Each task is recorded as it ends, so the same command carries on after any
interruption, and one with more rates, orders, seeds or initializers solves only
what is new.

` + dataAdvice,
		Example: `  metanash reproduce --quick --out quick
  metanash reproduce --data LibratusEndgames --out paper
  metanash reproduce --data LibratusEndgames --out paper --eta 0.01 --order sorted,alternating
  metanash reproduce --endgame river --algo eg --init cold,nash --tasks 50 --out eg`,
		Args: cobra.NoArgs,
		RunE: o.run,
	}
	e, flags := &o.experiment, cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&o.data, "data", "", "the `DIR` that holds subgame3.txt and subgame4.txt")
	flags.StringVar(&o.out, "out", "", "write the results to `DIR`, and carry on from what it holds")
	flags.BoolVar(&o.quick, "quick", false,
		fmt.Sprintf("default to %d tasks, %d iterations and %d seeds and, without --data, to the built-in river", quickTasks, quickIterations, quickSeeds))
	flags.StringSliceVar(&o.endgames, "endgame", []string{"A", "B"},
		"the `ENDGAMES`: A and B from --data, a built-in spot, or a Libratus file")
	flags.Float64SliceVar(&e.Etas, "eta", e.Etas, "the learning `RATES`")
	flags.Lookup("eta").DefValue = strings.ReplaceAll(fmt.Sprint(e.Etas), " ", ",")
	flags.StringSliceVar(&o.orders, "order", names(e.Orders), "the `ORDERS` of the stacks")
	flags.IntVar(&e.Seeds, "seeds", e.Seeds, "run the random order with the seeds 1 to `N`")
	flags.StringSliceVar(&o.inits, "init", names(e.Inits),
		"the `RULES` for a task's start: cold, last, hindsight, prev-hindsight, nash")
	flags.IntVar(&e.Tasks, "tasks", e.Tasks, "the number `N` of tasks in a run")
	flags.Int64Var(&e.Step, "step", 0, "the `CHIPS` between stacks (default 20000 over --tasks)")
	flags.IntVar(&e.Iterations, "iterations", e.Iterations, "the number `N` of iterations in a task")
	choice.Add(cmd, variant.Option{Flag: "algo", Usage: "the `METHOD`", Choices: variant.Algos, Index: &o.algo})
	choice.Add(cmd, o.variant.Options()...)
	flags.StringVar(&o.bets, "bets", poker.DefaultBets, "the bet `SIZES`")
	flags.StringVar(&o.raises, "raises", poker.DefaultRaises, "the raise `SIZES`")
	flags.Int64Var(&e.Betting.SizedAt, "stack", 0,
		"size the bets at this many `CHIPS`, and scale them to each stack (default 20000 - pot/2)")
	flags.StringVar(&o.engine, "engine", poker.Kron.String(),
		"the `ENGINE` of the products: kron, kron-a (the paper's), csr")
	flags.IntVar(&e.Threads, "threads", 0, "solve `N` tasks at once (default one for each CPU)")
	return cmd
}

func names[T fmt.Stringer](values []T) (texts []string) {
	for _, v := range values {
		texts = append(texts, v.String())
	}
	return texts
}

func parseAll[T any](flag string, texts []string, parse func(string) (T, error)) ([]T, error) {
	values := make([]T, len(texts))
	for i, text := range texts {
		var err error
		if values[i], err = parse(strings.TrimSpace(text)); err != nil {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
	}
	return values, nil
}

// fillDefaults sets the defaults that depend on other flags.
func (o *options) fillDefaults(given func(flag string) bool) {
	e := &o.experiment
	for flag, quick := range map[string]struct {
		field *int
		value int
	}{"tasks": {&e.Tasks, quickTasks}, "iterations": {&e.Iterations, quickIterations}, "seeds": {&e.Seeds, quickSeeds}} {
		if o.quick && !given(flag) {
			*quick.field = quick.value
		}
	}
	if o.quick && o.data == "" && !given("endgame") {
		o.endgames = []string{"river"}
	}
	if !given("step") {
		e.Step = int64(max(1, largestStack/max(1, e.Tasks)))
	}
}

// configure completes the experiment from the flags.
func (o *options) configure(cmd *cobra.Command) error {
	if o.out == "" {
		return usage.Errorf("--out is needed: a folder for the results")
	}
	o.fillDefaults(cmd.Flags().Changed)
	e, algo := &o.experiment, variant.Algos[o.algo]
	sizedAt := e.Betting.SizedAt
	if cmd.Flags().Changed("stack") && (sizedAt < 1 || sizedAt > poker.MaxStack) {
		return usage.Errorf("--stack: got %d, want 1 to %d", sizedAt, int64(poker.MaxStack))
	}
	if cmd.Flags().Changed("threads") && e.Threads < 1 {
		return usage.Errorf("--threads: got %d, want 1 or more", e.Threads)
	}
	var orderErr, initErr, engineErr, bettingErr error
	e.Orders, orderErr = parseAll("order", o.orders, meta.ParseOrder)
	e.Inits, initErr = parseAll("init", o.inits, meta.ParseInit)
	if e.Engine, engineErr = poker.ParseEngine(o.engine); engineErr != nil {
		engineErr = fmt.Errorf("--engine: %w", engineErr)
	}
	if e.Betting, bettingErr = poker.NewBetting(o.bets, o.raises); bettingErr != nil {
		bettingErr = fmt.Errorf("--%w", bettingErr)
	}
	if err := cmp.Or(orderErr, initErr, engineErr, bettingErr, o.variant.Check(algo, cmd.Flags().Changed("prediction"))); err != nil {
		return usage.Errorf("%w", err)
	}
	e.Betting.SizedAt = sizedAt
	if cmd.Flags().Changed("start") {
		e.ColdStart = map[variant.Start]paper.ColdStart{variant.Uniform: paper.UniformPlay, variant.LeastNorm: paper.LeastNorm}[o.variant.Start]
	}
	e.Method = func(eta float64) efg.Method { return o.variant.Method(algo, eta) }
	for _, name := range o.endgames {
		endgame, err := openEndgame(strings.TrimSpace(name), o.data)
		if err != nil {
			return err
		}
		e.Endgames = append(e.Endgames, endgame)
	}
	if err := e.Validate(); err != nil {
		return usage.Errorf("--%w", err) // its errors begin with the name of the flag
	}
	return nil
}

func (o *options) run(cmd *cobra.Command, _ []string) error {
	if o.out == atomicfile.Stdout {
		return usage.Errorf("--out needs a folder, and - is standard output; ./- is a folder of that name")
	}
	if err := await.Done(cmd.Context(), func() error { return o.configure(cmd) }); err != nil {
		return err
	}
	status := newStatus(cmd.ErrOrStderr())
	o.experiment.Progress = status.show
	results, err := o.experiment.Run(cmd.Context(), o.out)
	status.bar.Stop()
	if results == nil {
		return err
	}
	printErr := printResults(cmd.OutOrStdout(), results)
	fmt.Fprintf(cmd.ErrOrStderr(), "%s; the tables and figures are in %s\n", status.summary(), textio.Printable(o.out))
	if errors.Is(err, context.Canceled) {
		return exit.Unfinishedf("interrupted; the same command carries on")
	}
	return cmp.Or(err, printErr)
}
