package learn

import (
	"context"
	"iter"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/learnfile"
	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/meta/ratio"
	"github.com/metanash/metanash/meta/stackelberg"
	"github.com/metanash/metanash/meta/vi"
)

func stackelbergCommand() *cobra.Command {
	type result = stackelberg.Result
	return kind[stackelberg.Game, result]{
		name:  "stackelberg",
		short: "Coverage in repeated security games with attacker types",
		long: `Defend by multiplicative weights over the extreme points of the attackers'
best-response regions, with a meta-learned start and rate. Reports the mean
coverage played, its value for one round, and the Stackelberg regret against
the best single commitment in hindsight. A file is one game:

  {"targets": ["port", "mill"],
   "defender": {"covered": [1, 2], "uncovered": [-5, -1]},
   "attackers": [{"name": "thief", "covered": [-1, -1], "uncovered": [4, 2]}],
   "attacks": ["thief", "thief"]}

"targets" is optional. Without "attacks", the types take turns for 1,000 rounds.`,
		example: `  metanash learn stackelberg week1.json week2.json --iterations 5000
  metanash learn stackelberg --family security --size 5 --compare`,
		read:     learnfile.Security,
		families: []builtin[stackelberg.Game]{{name: "security", generate: learngames.Security, size: 4, players: 3}},
		learn: func(ctx context.Context, games []stackelberg.Game, o options) iter.Seq2[result, error] {
			return stackelberg.Learn(ctx, games, stackelberg.Settings{Iterations: o.iterations, Init: o.init})
		},
		iterations: "rounds in each game, its attacks cut or repeated to fit (default: each attack once)",
		columns: []column[result]{
			{regretPct, func(r result) float64 { return r.RegretPctRange }},
			{"value", func(r result) float64 { return r.Value }},
			{"optimum", func(r result) float64 { return r.Optimum }},
		},
		similarity: func(r result) float64 { return r.Similarity },
		solution: func(r result, _ stackelberg.Game, l labels) string {
			return l.strategies(r.Coverage) + "; best " + l.strategies(r.Commitment)
		},
	}.command()
}

func viCommand() *cobra.Command {
	type result = vi.Result
	var algo string
	var method vi.Method
	cmd := kind[vi.Problem, result]{
		name:  "vi",
		short: "Variational inequalities, by OGD or extra-gradient",
		long: `Find a z with ⟨F(z), z′ - z⟩ ≥ 0 for every z′ in the domain, starting from the
past solutions. Reports the residual and, on a bounded domain, the gap.
A file is one affine operator, F(z) = matrix × z + offset:

  {"matrix": [[0.1, 1], [-1, 0.1]], "offset": [0.5, 0],
   "lower": [-1, -1], "upper": [1, 1]}

The domain is that box, or "simplices": [SIZE, ...], or with neither all of Rᵈ.
There "rho" gives the weak-MVI constant of an operator that is not monotone.
The family holder runs 1,000 iterations unless --tolerance is given.`,
		example: `  metanash learn vi market1.json market2.json --algo eg
  metanash learn vi --family weak-mvi --init last --compare`,
		read: learnfile.Affine,
		families: []builtin[vi.Problem]{
			{name: "polymatrix", generate: learngames.Polymatrix, size: 4, players: 3},
			{name: "convex-concave", generate: learngames.ConvexConcave, size: 4},
			{name: "weak-mvi", generate: learngames.WeakMVI, size: 4},
			{name: "holder", generate: learngames.Holder, size: 4, iterations: 1000},
		},
		learn: func(ctx context.Context, problems []vi.Problem, o options) iter.Seq2[result, error] {
			return vi.Learn(ctx, problems, vi.Settings{Iterations: o.iterations, Tolerance: o.tolerance, Init: o.init, Method: method})
		},
		iterations: capHelp,
		tolerance:  "the residual at the domain's centre",
		stopped:    func(r result) (int, bool) { return r.Iterations, r.Converged },
		columns: []column[result]{
			{"residual", func(r result) float64 { return r.Residual }},
			{"gap", func(r result) float64 { return orNaN(r.Gap) }},
		},
		similarity: func(r result) float64 { return r.Similarity },
		solution:   func(r result, _ vi.Problem, _ labels) string { return point(r.Solution) },
	}.command()
	cmd.Flags().StringVar(&algo, "algo", "ogd", "ogd, or eg for extra-gradient")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		var known bool
		if method, known = map[string]vi.Method{"ogd": vi.Optimistic, "eg": vi.ExtraGradient}[strings.ToLower(algo)]; !known {
			return usage.Errorf("--algo is %q; it must be ogd or eg", algo)
		}
		return nil
	}
	return cmd
}

func ratioCommand() *cobra.Command {
	type result = ratio.Result
	return kind[ratio.Game, result]{
		name:  "ratio",
		short: "Von Neumann's ratio game, a stochastic game with one state",
		long: `The row player maximizes xᵀRy / xᵀSy and the column player minimizes it, both by
optimistic gradient descent from the past equilibria. The paper's
schedule of rates needs each player's optimum in hindsight, so it cannot be
computed from the game alone. A practical one is used, and the exact gap is
reported. A file is one game, with R and a positive S:

  {"reward": [[1, -1], [-1, 2]], "stop": [[0.5, 1], [1, 0.25]]}`,
		example: `  metanash learn ratio game1.json game2.json --json
  metanash learn ratio --family stopping --compare`,
		read:     learnfile.Ratio,
		families: []builtin[ratio.Game]{{name: "stopping", generate: learngames.Stopping, size: 4}},
		learn: func(ctx context.Context, games []ratio.Game, o options) iter.Seq2[result, error] {
			return ratio.Learn(ctx, games, ratio.Settings{Iterations: o.iterations, Tolerance: o.tolerance, Init: o.init})
		},
		iterations: capHelp,
		tolerance:  "the game's scale, about the range of R over the largest entry of S",
		stopped:    func(r result) (int, bool) { return r.Iterations, r.Converged },
		columns: []column[result]{
			{"gap", func(r result) float64 { return r.Gap }},
			{"value", func(r result) float64 { return r.Value }},
		},
		similarity: func(r result) float64 { return r.Similarity },
		solution:   func(r result, _ ratio.Game, l labels) string { return l.strategies(r.Strategies...) },
	}.command()
}
