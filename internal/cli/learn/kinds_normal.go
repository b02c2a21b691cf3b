package learn

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/learnfile"
	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/meta/cce"
	"github.com/metanash/metanash/meta/ce"
	"github.com/metanash/metanash/meta/normal"
	"github.com/metanash/metanash/meta/potential"
	"github.com/metanash/metanash/meta/welfare"
)

const (
	readsNFG  = "\n\nFiles are Gambit .nfg games with any number of players, all of one size."
	capHelp   = "the most for one game (default 1000000)"
	regretPct = "regret (% of range)"
)

func randomGames() builtin[normal.Game] {
	return builtin[normal.Game]{name: "random", generate: learngames.Random, size: 4, players: 2}
}

func potentialCommand() *cobra.Command {
	type result = potential.Result
	var eta float64
	cmd := kind[normal.Game, result]{
		name:  "potential",
		short: "Nash equilibria of potential games, by gradient ascent",
		long: `Find each game's exact potential, or say why it has none, and climb it from
the last game's last iterate to a Nash equilibrium. The gap is the most that
one player gains by deviating. The deviation is the most that the last game's
potential exceeds this one's. Both are in payoff units.` + readsNFG,
		example: `  metanash learn potential morning.nfg noon.nfg evening.nfg
  metanash learn potential --family congestion --players 5 --compare`,
		read:     learnfile.Normal,
		families: []builtin[normal.Game]{{name: "congestion", generate: learngames.Congestion, size: 4, players: 4}},
		learn: func(ctx context.Context, games []normal.Game, o options) iter.Seq2[result, error] {
			return potential.Learn(ctx, games, potential.Settings{Iterations: o.iterations, Tolerance: o.tolerance, Init: o.init, Rate: eta})
		},
		iterations: capHelp,
		tolerance:  "the payoff range",
		stopped:    func(r result) (int, bool) { return r.Iterations, r.Converged },
		columns: []column[result]{
			{"Nash gap", func(r result) float64 { return r.Gap }},
			{"deviation", func(r result) float64 { return r.Deviation }},
		},
		similarity: func(r result) float64 { return r.Similarity },
		solution:   func(r result, _ normal.Game, l labels) string { return l.strategies(r.Strategies...) },
	}.command()
	return withEta(cmd, &eta, "a fixed rate, for payoffs scaled to [-1, 1] (default: a safe one that grows)")
}

// welfareResult adds the bound for the user's λ and μ, if they gave them.
type welfareResult struct {
	welfare.Result
	Bound *float64 `json:"bound,omitempty"`
}

// smoothness holds the flags of the kind welfare.
type smoothness struct {
	cmd        *cobra.Command
	weights    []float64
	lambda, mu float64
	refuted    bool
}

func (s *smoothness) check(cmd *cobra.Command, _ []string) error {
	if cmd.Flags().Changed("lambda") != cmd.Flags().Changed("mu") {
		return usage.Errorf("--lambda and --mu go together")
	}
	err := cmp.Or(within(cmd, "lambda", s.lambda, 1e-6, 1e6), within(cmd, "mu", s.mu, 0, 1e6))
	for _, weight := range s.weights {
		err = cmp.Or(err, within(cmd, "weights", weight, 1e-6, 1e6))
	}
	return err
}

func (s *smoothness) learn(ctx context.Context, games []normal.Game, o options) iter.Seq2[welfareResult, error] {
	return func(yield func(welfareResult, error) bool) {
		if players := len(games[0].Actions); s.weights != nil && len(s.weights) != players {
			yield(welfareResult{}, usage.Errorf("--weights has %d numbers, but the game has %d players", len(s.weights), players))
			return
		}
		for r, err := range welfare.Learn(ctx, games, welfare.Settings{Iterations: o.iterations, Init: o.init, Weights: s.weights}) {
			if !yield(s.bounded(r), err) {
				return
			}
		}
	}
}

func (s *smoothness) bounded(r welfare.Result) welfareResult {
	if s.lambda == 0 {
		return welfareResult{Result: r}
	}
	bound := r.Bound(s.lambda, s.mu)
	if !s.refuted && r.Welfare < bound-1e-9*math.Abs(bound) {
		s.refuted = true
		fmt.Fprintf(s.cmd.ErrOrStderr(), "warning: a welfare of %s is below the bound %s, so the games are not all (%v, %v)-smooth\n",
			figure(r.Welfare), figure(bound), s.lambda, s.mu)
	}
	return welfareResult{r, &bound}
}

func welfareCommand() *cobra.Command {
	type result = welfareResult
	s := new(smoothness)
	s.cmd = kind[normal.Game, result]{
		name:  "welfare",
		short: "Social welfare of Meta-OGD with any number of players",
		long: `Let every player run optimistic gradient descent from the mean of its past
optima in hindsight. Reports the mean welfare of their play, the optimum, the
sum of their regrets and, given --lambda and --mu, the least welfare that the
run allows in a (λ, μ)-smooth game. All are in payoff units for one round.
In the family auction the seller is a last player with one action.` + readsNFG,
		example: `  metanash learn welfare day1.nfg day2.nfg --weights 2,1 --lambda 1 --mu 1
  metanash learn welfare --family auction --lambda 0.5 --mu 0 --compare`,
		read:       learnfile.Normal,
		families:   []builtin[normal.Game]{{name: "auction", generate: learngames.Auction, size: 8, players: 2}, randomGames()},
		learn:      s.learn,
		iterations: "for each game (default 1000)",
		columns: []column[result]{
			{"regret", func(r result) float64 { return r.Regret }},
			{"welfare", func(r result) float64 { return r.Welfare }},
			{"optimum", func(r result) float64 { return r.Optimum }},
			{"bound", func(r result) float64 { return orNaN(r.Bound) }},
		},
		similarity: func(r result) float64 { return r.Similarity },
		solution:   func(r result, _ normal.Game, l labels) string { return l.strategies(r.Strategies...) },
	}.command()
	s.cmd.PreRunE = s.check
	s.cmd.Flags().Float64SliceVar(&s.weights, "weights", nil, "a weight for each player, as `A,B,...` (default: all 1)")
	s.cmd.Flags().Float64Var(&s.lambda, "lambda", 0, "the games' smoothness λ")
	s.cmd.Flags().Float64Var(&s.mu, "mu", 0, "the games' smoothness μ")
	return s.cmd
}

func orNaN(v *float64) float64 {
	if v == nil {
		return math.NaN()
	}
	return *v
}

func cceCommand() *cobra.Command {
	type result = cce.Result
	return kind[normal.Game, result]{
		name:  "cce",
		short: "Coarse correlated equilibria, by optimistic Hedge",
		long: `Let every player run optimistic Hedge from the mean of its past optima in
hindsight, at a rate learned by EWOO. Reports the joint distribution of play
and its external regret: the most that one player gains by a fixed action.` + readsNFG,
		example: `  metanash learn cce chicken.nfg --json
  metanash learn cce --family random --iterations 1000 --compare`,
		read:     learnfile.Normal,
		families: []builtin[normal.Game]{randomGames()},
		learn: func(ctx context.Context, games []normal.Game, o options) iter.Seq2[result, error] {
			return cce.Learn(ctx, games, cce.Settings{Iterations: o.iterations, Init: o.init})
		},
		iterations: "for each game (default 20000)",
		columns: []column[result]{
			{regretPct, func(r result) float64 { return r.RegretPctRange }},
			{"regret (payoff)", func(r result) float64 { return r.Regret }},
		},
		similarity: func(r result) float64 { return r.Similarity },
		solution:   func(r result, g normal.Game, l labels) string { return l.joint(r.Distribution, g) },
	}.command()
}

func ceCommand() *cobra.Command {
	type result = ce.Result
	var eta float64
	cmd := kind[normal.Game, result]{
		name:  "ce",
		short: "Correlated equilibria, by Blum and Mansour's algorithm",
		long: `Give every action of every player a learner, optimistic mirror descent with
the logarithmic barrier, started from the mean of its past optima in hindsight.
Reports the joint distribution of play and its swap regret: the most that one
player gains by replacing each action drawn for it with another.` + readsNFG,
		example: `  metanash learn ce chicken.nfg --json
  metanash learn ce --family random --iterations 1000 --plot regret.png`,
		read:     learnfile.Normal,
		families: []builtin[normal.Game]{randomGames()},
		learn: func(ctx context.Context, games []normal.Game, o options) iter.Seq2[result, error] {
			return ce.Learn(ctx, games, ce.Settings{Iterations: o.iterations, Init: o.init, Rate: eta})
		},
		iterations: "for each game (default 20000)",
		columns: []column[result]{
			{regretPct, func(r result) float64 { return r.RegretPctRange }},
			{"regret (payoff)", func(r result) float64 { return r.Regret }},
		},
		similarity: func(r result) float64 { return r.Similarity },
		solution:   func(r result, g normal.Game, l labels) string { return l.joint(r.Distribution, g) },
	}.command()
	return withEta(cmd, &eta, "the rate, for payoffs scaled to [-1, 1] (default 16)")
}

func withEta(cmd *cobra.Command, eta *float64, help string) *cobra.Command {
	cmd.Flags().Float64Var(eta, "eta", 0, help)
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error { return within(cmd, "eta", *eta, 1e-9, 1e6) }
	return cmd
}
