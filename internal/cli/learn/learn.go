// Package learn is the command "metanash learn".
package learn

import (
	"context"
	"io"
	"iter"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/learnfile"
	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/text/usage"
)

// Command returns the command, which has a subcommand for each kind of game.
func Command() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "learn KIND FILE...",
		Short: "Meta-learn over general-sum games, security games or variational inequalities",
		Long: `Solve a list of games, starting each from the solutions of the earlier ones.
The games are files, in order, or a built-in family that drifts. Each game
gets a line with its solution, that solution's measured quality, and how
far the games so far differ (the similarity, 0 if they all agree).`,
		Example: `  metanash learn ce monday.nfg tuesday.nfg wednesday.nfg
  metanash learn potential --family congestion --compare
  metanash learn stackelberg --family security --plot regret.svg`,
		Args: cobra.ArbitraryArgs,
		// So that an unknown kind is reported, and not the first of its flags.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE: func(cmd *cobra.Command, args []string) error {
			var kinds []string
			for _, kind := range cmd.Commands() {
				kinds = append(kinds, kind.Name())
			}
			if len(args) == 0 {
				return usage.Errorf("learn needs a kind: %s", strings.Join(kinds, ", "))
			}
			return usage.Errorf("unknown kind %q: want %s", args[0], strings.Join(kinds, ", "))
		},
	}
	cmd.AddCommand(potentialCommand(), welfareCommand(), cceCommand(), ceCommand(), stackelbergCommand(), viCommand(), ratioCommand())
	return cmd
}

// A kind describes one subcommand.
type kind[Game, Result any] struct {
	name, short, long, example string

	read     func(r io.Reader, name string) (learnfile.File[Game], error)
	families []builtin[Game]
	learn    func(context.Context, []Game, options) iter.Seq2[Result, error]

	iterations string // the help of --iterations
	// A kind that stops at a tolerance has these two: what the tolerance is a
	// share of, and how a task ended.
	tolerance string
	stopped   func(Result) (iterations int, converged bool)

	columns    []column[Result] // the first is the quality by which starts are compared
	similarity func(Result) float64
	solution   func(Result, Game, labels) string
}

// A builtin is a family of games with its defaults.
type builtin[Game any] struct {
	name          string
	generate      func(learngames.Spec) ([]Game, error)
	size, players int // players is 0 if the family has no use for it
	iterations    int // if not 0, how many to run when no tolerance is given
}

// A column is one figure of a result. NaN means that it has none.
type column[Result any] struct {
	name  string
	value func(Result) float64
}

func (k kind[Game, Result]) command() *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use: k.name + " FILE...", Short: k.short, Long: k.long, Example: k.example,
		RunE: func(cmd *cobra.Command, files []string) error { return k.run(cmd, files, o) },
	}
	o.register(cmd, k.iterations, k.tolerance, k.familyNames())
	return cmd
}

func (k kind[Game, Result]) familyNames() []string {
	var names []string
	for _, f := range k.families {
		names = append(names, f.name)
	}
	return names
}
