package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/choice"
	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/cli/slurm"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/plots"
	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

type sweepFlags struct {
	request
	family       study.Family
	seed         int64
	slurm        int
	dryRun, json bool
	plot         string
	regrets      tableFile
}

func sweepCommand() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep GAME --stacks STACKS|--vary x=VALUES|--boards BOARDS | sweep GAME GAME...",
		Short: "Solve a family of games, each warm-started from the others",
		Long: `Solve a poker spot at many stacks, values of any number in it, or boards; or a list of
general games whose information sets are matched by label. Each solve starts from
its neighbours.

Ctrl-C keeps the finished results. With --out each task is stored as it ends, and
the same command carries on after any interruption. The folder can later be given
more tasks, or a finer target.

` + gameHelp,
		Example: `  metanash sweep river --stacks 100:20000:100
  metanash sweep river --stacks 500,1000,2500 --target 0.01% --out results
  metanash sweep river --bets 'oop={x}%' --vary x=20:200:5
  metanash sweep turn --board Qh9d5h3c --boards all --stack 6000 --out rivers
  metanash sweep kuhn:cards=3 kuhn:cards=4 kuhn:cards=5 --json
  metanash sweep turn --stacks 1000:20000:1000 --out turns --slurm 4 --dry-run`,
		Args: cobra.MaximumNArgs(store.MaxTasks),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(textFlag(&f.family.Stacks), "stacks", "the `STACKS` in chips: FROM:TO:STEP, or A,B,C")
	f.addGameFlags(cmd)
	flags.Var(textFlag(new(string)), "vary",
		"a task for each value in `x=FROM:TO:STEP` or x=A,B,C, put in place of {x} in GAME, a range or a tree flag")
	flags.Var(textFlag(&f.family.Boards), "boards",
		"a task for each of these `BOARDS`: AsKd7h,Qh9h2c:0.5, a file, all, or subset:25;\nwith --board, each is a card to add to it")
	f.addSolverFlags(cmd)
	flags.Var(newFlag(&f.family.Order, meta.ParseOrder), "order",
		"the `ORDER` of the tasks: sorted (default), given, random, alternating")
	flags.Var(newFlag(&f.seed, words.Between[int64](0, math.MaxInt64)), "seed",
		"the seed `N` of --order random (default 0)")
	flags.Var(textFlag(&f.family.Sizing), "sizing",
		"the `SIZING` of bets: pot, a real tree for each stack (default); stack, the tree of --stack, scaled")
	flags.Var(newFlag(&f.family.Init, meta.ParseInit), "init",
		"the `RULE` for warm starts: auto (default), cold, last, hindsight, prev-hindsight, nash")
	flags.Var(textFlag(&f.options.Out), "out", "store each task in `DIR`, and skip those that it holds")
	f.addOutcomeFlags(cmd)
	addPlotFlag(cmd, &f.plot, "the value and the iterations against the stack")
	flags.Var(newFlag(&f.regrets, parseTableFile), "regrets",
		"write each task's regrets and the paper's bound to `FILE`.csv or .json,\nand print their means and the task similarities")
	flags.Var(&parsedFlag{set: f.setShard}, "shard", "solve only the run of tasks `I/N`, counted from 1")
	flags.Var(newFlag(&f.slurm, words.Between(1, slurm.MaxShards)), "slurm",
		"submit `N` shards to Slurm as a job array, then a job that merges them; needs --out")
	flags.BoolVar(&f.dryRun, "dry-run", false, "with --slurm, print the scripts and submit nothing")
	flags.BoolVar(&f.json, "json", false, "print a line of JSON for each task")
	choice.Complete(cmd, "order", "sorted", "given", "random", "alternating")
	choice.Complete(cmd, "sizing", "pot", "stack")
	choice.Complete(cmd, "init", "auto", "cold", "last", "hindsight", "prev-hindsight", "nash")
	return cmd
}

func (f *sweepFlags) check(cmd *cobra.Command) error {
	switch {
	case f.dryRun && f.slurm == 0:
		return usage.Errorf("--dry-run prints the scripts of --slurm, so it needs --slurm")
	case f.slurm == 0:
		return nil
	case f.options.Out == "":
		return usage.Errorf("--slurm needs --out, a folder that every node can reach")
	case cmd.Flags().Changed("shard"):
		return usage.Errorf("--slurm makes the shards itself, so it cannot go with --shard")
	case f.plot != "":
		const advice = "when the jobs are done, the same command without --slurm draws it from the folder"
		return usage.Errorf("--plot cannot go with --slurm; " + advice)
	case f.regrets.path != "":
		return usage.Errorf("--regrets needs all tasks in one process, so it cannot go with --slurm")
	}
	return nil
}

func (f *sweepFlags) setShard(text string) error {
	shardText, shardsText, _ := strings.Cut(text, "/")
	shards, shardsErr := words.Between(1, store.MaxTasks)(shardsText)
	shard, shardErr := words.Between(1, shards)(shardText)
	if shardsErr != nil || shardErr != nil {
		return fmt.Errorf("want I/N with I from 1 to N, such as 3/8, and N at most %d", store.MaxTasks)
	}
	f.family.Shard, f.family.Shards = shard, shards
	return nil
}

// inputs returns the arguments that may name a file or a stream.
func (f *sweepFlags) inputs() []string {
	games := slices.DeleteFunc(slices.Clone(f.family.Games), model.IsBuiltin)
	return slices.Concat(f.spec.Files(), games, []string{strings.TrimPrefix(f.family.Boards, "@")})
}

func (f *sweepFlags) run(cmd *cobra.Command, args []string) error {
	f.complete(cmd, args)
	f.family.Games = args[min(len(args), 1):]
	f.family.Vary = typed(cmd, "vary")
	f.family.Seed = uint64(f.seed)
	f.family.Regrets = f.regrets.path != ""
	if err := f.check(cmd); err != nil {
		return err
	}
	if f.slurm > 0 {
		return f.submit(cmd, args)
	}
	facts, err := factsWriter(cmd, output{"--plot", f.plot}, output{"--regrets", f.regrets.path})
	if err != nil {
		return err
	}
	table := &terminal.Table{IsJSON: f.json}
	f.options.Each = func(result record.Result) error { return f.printRow(cmd.Context(), facts, table, result) }
	f.options.Progress = f.describe
	f.options.Counted = func(done, total int) {
		if done == 0 {
			f.bar.Store(progress.Start(cmd.ErrOrStderr(), total, "solving"))
		}
		f.bar.Load().Set(done)
	}
	plan, err := study.NewSweepPlan(cmd.Context(), f.spec, f.family, f.options)
	if err == nil {
		err = f.checkOutputs()
	}
	if err != nil {
		return err
	}
	table.IsGeneralSum, table.HasLockCost = plan.IsGeneralSum, plan.HasLockCost
	began := time.Now()
	outcome, err := plan.Run(cmd.Context())
	f.bar.Load().Stop()
	if outcome == nil {
		return err
	}
	if f.json {
		facts = cmd.ErrOrStderr()
	}
	if reportErr := f.saveReports(facts, plan, outcome); reportErr != nil {
		return errors.Join(err, reportErr)
	}
	if err != nil {
		return f.explain(err, outcome)
	}
	terminal.PrintFindings(facts, outcome, plan.IsGeneralSum)
	if !f.json {
		terminal.PrintSweepSummary(cmd.ErrOrStderr(), outcome, time.Since(began), f.options.Out)
	}
	unconverged := slices.DeleteFunc(outcome.Tasks, func(t study.Task) bool { return t.Converged })
	return unconvergedError(len(unconverged), outcome.Wanted)
}

// printRow lets a sweep whose rows nobody reads any more go on only if it has a folder to fill.
func (f *sweepFlags) printRow(ctx context.Context, w io.Writer, table *terminal.Table, result record.Result) error {
	err := table.Print(f.bar.Load().Above(w), result)
	if f.options.Out != "" && isClosedPipe(err) {
		return nil
	}
	if err != nil && ctx.Err() != nil { // a hang-up takes the terminal with it
		return ctx.Err()
	}
	return err
}

// checkOutputs makes the folder first, as --plot and --regrets may lie in it.
func (f *sweepFlags) checkOutputs() error {
	if f.options.Out != "" && f.plot+f.regrets.path != "" {
		_ = os.MkdirAll(f.options.Out, 0o777) // the sweep reports a failure
	}
	return cmp.Or(
		atomicfile.CheckOutput("--plot", f.plot, f.inputs()...),
		atomicfile.CheckOutput("--regrets", f.regrets.path, f.inputs()...),
	)
}

// saveReports writes --plot and --regrets, for the tasks that are finished.
func (f *sweepFlags) saveReports(facts io.Writer, plan *study.SweepPlan, outcome *study.Outcome) error {
	var err error
	if regrets := outcome.Regrets; regrets != nil {
		err = atomicfile.Write(f.regrets.path, func(w io.Writer) error {
			if f.regrets.format == jsonFormat {
				return terminal.WriteJSON(w, regrets)
			}
			return terminal.WriteRegretsCSV(w, regrets)
		})
		if err == nil {
			err = terminal.PrintRegrets(facts, regrets, plan.Game)
		}
	}
	if isClosedPipe(err) {
		err = nil
	}
	return errors.Join(plots.SaveSweep(f.plot, plan, f.family, outcome.Tasks), err)
}

// explain says what is left of a sweep that was interrupted.
func (f *sweepFlags) explain(err error, outcome *study.Outcome) error {
	if !errors.Is(err, context.Canceled) {
		return err
	}
	advice := "with --out, a sweep can carry on where it stopped"
	if f.options.Out != "" {
		advice = "the same command carries on"
	}
	return exit.Unfinishedf("interrupted with %d of %s finished; %s", len(outcome.Tasks), words.Count(outcome.Wanted, "task"), advice)
}
