package learn

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/await"
	"github.com/metanash/metanash/meta"
)

// An outcome is one task's result, and the cold start's if there is one.
type outcome[Result any] struct {
	task   int
	result Result
	cold   *Result
}

func (k kind[Game, Result]) run(cmd *cobra.Command, files []string, o options) error {
	if err := o.check(cmd, files); err != nil {
		return err
	}
	var all tasks[Game]
	if err := await.Done(cmd.Context(), func() (err error) {
		if o.family != "" {
			all, err = k.generate(cmd, &o)
		} else {
			all, err = k.readFiles(cmd, files)
		}
		return err
	}); err != nil {
		return err
	}
	facts := cmd.OutOrStdout()
	if o.plot != "" && atomicfile.IsStdout(o.plot) {
		facts = cmd.ErrOrStderr()
	}

	bar := progress.Start(cmd.ErrOrStderr(), len(all.games), "learning")
	defer bar.Stop()
	out := newPrinter(bar.Above(facts), k, all, o)
	var stop error
	missed := 0
	for done, err := range k.outcomes(cmd.Context(), all.games, o) {
		if err != nil {
			stop = err
			break
		}
		bar.Set(done.task + 1)
		if err := out.task(done); err != nil {
			return err
		}
		if o.tolerance > 0 {
			if _, converged := k.stopped(done.result); !converged {
				missed++
			}
		}
	}
	if err := out.finish(); err != nil {
		return err
	}
	if fault, ok := errors.AsType[taskError](stop); ok {
		stop = fmt.Errorf("%s: %w", all.names[fault.TaskIndex()], fault.Unwrap())
	}
	switch {
	case errors.Is(stop, context.Canceled):
		return exit.Unfinishedf("interrupted after %d of %d games", len(out.history.own), len(all.games))
	case stop == nil && missed > 0:
		return exit.Unfinishedf("%d of %d games stopped short of --tolerance %v", missed, len(all.games), o.tolerance)
	}
	return stop
}

// outcomes runs the learner, in step with a cold one if they are to be compared.
func (k kind[Game, Result]) outcomes(ctx context.Context, games []Game, o options) iter.Seq2[outcome[Result], error] {
	return func(yield func(outcome[Result], error) bool) {
		cold := o
		cold.init = meta.Cold
		nextCold, stop := iter.Pull2(k.learn(ctx, games, cold))
		defer stop()
		task := 0
		for result, err := range k.learn(ctx, games, o) {
			done := outcome[Result]{task: task, result: result}
			if o.compare && err == nil {
				baseline, errCold, _ := nextCold()
				done.cold, err = &baseline, errCold
			}
			task++
			if !yield(done, err) {
				return
			}
		}
	}
}

// A taskError is how the learners under meta report a fault in one game of a list.
type taskError interface {
	error
	TaskIndex() int
	Unwrap() error
}
