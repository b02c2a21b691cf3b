package apitest

import (
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/internal/testing/learntest"
	"github.com/metanash/metanash/kron"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/ce"
	"github.com/metanash/metanash/meta/normal"
	"github.com/metanash/metanash/meta/potential"
	"github.com/metanash/metanash/meta/ratio"
	"github.com/metanash/metanash/meta/stackelberg"
	"github.com/metanash/metanash/meta/vi"
	"github.com/metanash/metanash/ogd"
	"github.com/metanash/metanash/project"
	"github.com/metanash/metanash/sparse"
)

func failure[T any](_ T, err error) error { return err }

func river() *poker.Tree {
	spot := &poker.Spot{Board: learntest.Must(poker.ParseBoard("2s3h4d9cJs")), Pot: 100}
	spot.Ranges = [2]poker.Range{learntest.Must(poker.ParseRange("AA,T9s")), learntest.Must(poker.ParseRange("KK"))}
	family := learntest.Must(poker.NewFamily(spot, learntest.Must(poker.NewBetting("50%", "a"))))
	return learntest.Must(family.Tree(500))
}

// Whatever can return an error does so on bad input, rather than panic.
func TestMisuseIsAnError(t *testing.T) {
	ctx, tree, once := t.Context(), river(), efg.Settings{Iterations: 1}
	game := learntest.Must(tree.Game(poker.Kron))
	weighing := func(weight float64) *efg.Game {
		g := *game
		g.Players[0].Weights = slices.Repeat([]float64{weight}, g.Players[0].Tree.Lanes())
		return &g
	}
	halfStart := efg.Settings{Iterations: 1, Start: efg.Start{Strategy: efg.Profile{game.Uniform()[0]}}}
	for name, call := range map[string]func() error{
		"too many lanes": func() error { return failure(efg.NewTreeplex(nil, math.MaxInt)) },
		"a zero game":    func() error { return failure(new(efg.Game).Evaluate(efg.Profile{})) },
		"a zero treeplex": func() error {
			return (&efg.Game{Payoff: game.Payoff, Players: [2]efg.Player{{Tree: new(efg.Treeplex)}}}).Validate()
		},
		"no profile":        func() error { return failure(game.Behavior(efg.Profile{})) },
		"a third player":    func() error { return failure(game.Utilities(2, game.Uniform())) },
		"NaN weights":       func() error { return failure(weighing(math.NaN()).Evaluate(game.Uniform())) },
		"weights of 1 each": func() error { return failure(weighing(1).Evaluate(game.Uniform())) },

		"no spot":           func() error { return failure(poker.NewFamily(nil, poker.Betting{})) },
		"a zero spot":       func() error { return failure(poker.NewFamily(new(poker.Spot), poker.Betting{})) },
		"no such engine":    func() error { return failure(tree.Game(-1)) },
		"no game to read":   func() error { return failure(tree.Solution(nil, game.Uniform())) },
		"no strategy":       func() error { return failure(tree.Solution(game, efg.Profile{})) },
		"an empty file":     func() error { return failure(gambit.Read(strings.NewReader(""), "")) },
		"a zero tree":       func() error { return failure(new(gambit.Tree).Game()) },
		"writing it":        func() error { return new(gambit.Tree).Write(io.Discard) },
		"a zero table":      func() error { return failure(new(gambit.Table).Game()) },
		"no rules":          func() error { return failure(rules.Game{}.Build(ctx)) },
		"writing no rules":  func() error { return rules.Game{}.Write(ctx, io.Discard) },
		"a negative size":   func() error { return failure(sparse.New[float64](-1, 1, nil)) },
		"an entry outside":  func() error { return failure(sparse.New[float64](1, 1, []sparse.Entry{{Row: 1}})) },
		"no rows":           func() error { return failure(sparse.FromRows[float64](1, 1, nil)) },
		"no such card":      func() error { return failure(kron.NewDeal([]kron.Hand{{Cards: [2]uint8{0, 52}}}, nil)) },
		"no factors":        func() error { return failure(kron.NewSweep(kron.Factors{})) },
		"none to store":     func() error { return failure(kron.NewSparsified(kron.Factors{})) },
		"no objective":      func() error { return project.Exact(game.Players[0].Tree, nil, project.Objective[float64]{}) },
		"no game to solve":  func() error { return failure(ogd.Adaptive{}.Solve(ctx, nil, once)) },
		"no end to a solve": func() error { return failure(cfr.Plus{}.Solve(ctx, game, efg.Settings{})) },
		"half a start":      func() error { return failure(ogd.Adaptive{}.Solve(ctx, game, halfStart)) },
		"no such averaging": func() error { return failure(ogd.Optimistic{Averaging: -1}.Solve(ctx, game, once)) },
		"no game's norm":    func() error { return failure(ogd.Norm(ctx, nil)) },
		"no method":         func() error { return meta.Sweep{}.Run(ctx, nil) },
		"nothing to move":   func() error { return failure(meta.Transfer(game, nil, efg.Profile{})) },
		"a zero outcome":    func() error { return failure(meta.NewLedger(ogd.Optimistic{}, meta.Cold).Add(ctx, meta.Outcome{})) },

		"no payoffs":       func() error { return failure(normal.NewGame([]int{2}, nil)) },
		"no potential":     func() error { return failure(potential.Find(normal.Game{})) },
		"no players":       func() error { return learntest.Refusal(ce.Learn(ctx, []normal.Game{{}}, ce.Settings{})) },
		"no targets":       func() error { return stackelberg.Game{}.Validate() },
		"no matrix":        func() error { return failure(vi.Affine(nil, nil, vi.Space(1))) },
		"empty matrices":   func() error { return ratio.Game{Reward: new(mat.Dense), Stop: new(mat.Dense)}.Validate() },
		"a negative space": func() error { return failure(vi.Affine(new(mat.Dense), nil, vi.Space(-1))) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if p := recover(); p != nil {
					t.Errorf("panic: %v", p)
				}
			}()
			if call() == nil {
				t.Error("no error")
			}
		})
	}
}

// No public package makes Workers, so users call an operator with nil.
func TestOperatorsTakeNilWorkers(t *testing.T) {
	games := []*efg.Game{learntest.Must(learntest.Must(rules.Builtin("kuhn")).Build(t.Context())).Game}
	for _, engine := range []poker.Engine{poker.Kron, poker.KronA, poker.CSR} {
		games = append(games, learntest.Must(river().Game(engine)))
	}
	for _, game := range games {
		want := learntest.Must(game.Utilities(0, game.Uniform()))
		got := make([]float64, len(want))
		if game.Payoff.Mul64(0, got, game.Uniform()[1], nil); !slices.Equal(got, want) {
			t.Errorf("%T: got %v, want %v", game.Payoff, got, want)
		}
	}
}
