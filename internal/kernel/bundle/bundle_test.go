package bundle_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/testing/gametest"
	"github.com/metanash/metanash/project"
)

// A list is an operator that multiplies in the plainest way.
type list []bundle.Entry

func (l list) Entries() []bundle.Entry                    { return l }
func (list) Mul32(int, []float32, []float32, efg.Workers) { panic("unused") }
func (list) MulBound(_ int, dst, _ []float64)             { clear(dst) }

func (l list) Mul64(player int, dst, src []float64, _ efg.Workers) {
	clear(dst)
	for _, e := range l {
		at := [2]int32{e.Row, e.Col}
		dst[at[player]] += float64(1-2*player) * e.Value * src[at[1-player]]
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// bushy has no two subtrees alike but by chance, and payoffs that never repeat.
func bushy(random *rand.Rand, decisions, payoffs int) *efg.Game {
	game := new(efg.Game)
	for player := range 2 {
		var tree []efg.Decision
		for next := int32(1); len(tree) < decisions; next += tree[len(tree)-1].Actions {
			tree = append(tree, efg.Decision{Parent: random.Int32N(next), First: next, Actions: 1 + random.Int32N(4)})
		}
		game.Players[player] = efg.Player{Tree: must(efg.NewTreeplex(tree, 1)), Weights: []float64{1}}
	}
	var entries list
	rows, columns := game.Players[0].Tree.Len(), game.Players[1].Tree.Len()
	for i := range payoffs {
		place := i*(rows*columns/payoffs) + random.IntN(rows*columns/payoffs)
		entries = append(entries, bundle.Entry{Row: int32(place / columns), Col: int32(place % columns), Value: random.NormFloat64()})
	}
	game.Payoff = entries
	return game
}

type fixture struct {
	*bundle.Runner[float64]
	game    *efg.Game
	random  *rand.Rand
	profile efg.Profile
}

func (f fixture) noise(player int) []float64 {
	v := make([]float64, f.game.Players[player].Tree.Len())
	for i := range v {
		v[i] = 0.1 + f.random.Float64()
	}
	return v
}

func (f fixture) pack(player int, v []float64, padding float64) []float64 {
	packed := slices.Repeat([]float64{padding}, f.Layouts[player].Len())
	bundle.Pack(f.Layouts[player], packed, v)
	return packed
}

func (f fixture) expect(t *testing.T, what string, player int, packed, want []float64) {
	t.Helper()
	got := make([]float64, len(want))
	if bundle.Unpack(f.Layouts[player], got, packed); !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("player %d's %s is off by %g", player, what, floats.Distance(got, want, math.Inf(1)))
	}
}

func eachFixture(t *testing.T, test func(*testing.T, fixture)) {
	random := rand.New(rand.NewPCG(1, 2))
	games := []*efg.Game{
		bushy(random, 700, 3000), bushy(random, 3000, 25_000),
		gametest.Builtin(t, "leduc:ranks=4"), gametest.Builtin(t, "liars-dice:faces=4"), gametest.Builtin(t, "goofspiel:prizes=descending"),
		gametest.Builtin(t, "pursuit-evasion:steps=4"), // whose first player is narrow, and has dots
	}
	for i, game := range games {
		for _, level := range isa.Levels() {
			t.Run(fmt.Sprint(i, "/", level), func(t *testing.T) {
				defer isa.Force(level)()
				bundled := bundle.NewGame(game)
				if bundled == nil {
					t.Fatal("the game has no bundles")
				}
				f := fixture{Runner: bundle.NewRunner[float64](bundled, pool.Serial), game: game, random: random}
				defer f.Free()
				for player, p := range game.Players {
					f.profile[player] = must(p.Tree.Realize(f.noise(player)))
				}
				test(t, f)
			})
		}
	}
}

// The expected values in this file come from the treeplex's own order, which has no stages.
func TestRealizeAndEstimate(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		var packed [2][]float64
		for player := range 2 {
			packed[player] = f.pack(player, f.profile[player], 0.5)
			floats.Scale(3, packed[player])
			f.Realize(player, packed[player], packed[player])
			f.expect(t, "strategy", player, packed[player], f.profile[player])
		}
		want := must(f.game.Evaluate(f.profile))
		if lower, upper := f.Estimate(packed); math.Abs(lower-want.Lower)+math.Abs(upper-want.Upper) > 1e-9 {
			t.Errorf("got %g to %g, want %+v", lower, upper, want)
		}
	})
}

func TestProxSettlesOnTheExactProjection(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		for player, p := range f.game.Players {
			center, weight, want := f.noise(player), f.noise(player), make([]float64, p.Tree.Len())
			if err := project.Exact(p.Tree, want, project.Objective[float64]{Center: center, Weight: weight, Utility: must(f.game.Utilities(player, f.profile))}); err != nil {
				t.Fatal(err)
			}
			got, strategy := make([]float64, f.Layouts[player].Len()), make([]float64, len(want))
			step := bundle.Step[float64]{
				Center: f.pack(player, center, 0), Weight: f.pack(player, weight, 1), Utility: slices.Clone(got), Opposing: f.pack(1-player, f.profile[1-player], 0),
				Visit: func(offset int, x []float64) { copy(got[offset:], x) },
			}
			for range 30 {
				f.Prox(player, step)
				if bundle.Unpack(f.Layouts[player], strategy, got); gametest.FlowError(p.Tree, strategy) > 1e-12 {
					t.Fatalf("a step is %g from a strategy", gametest.FlowError(p.Tree, strategy))
				}
			}
			f.expect(t, "projection", player, got, want)
			if allocations := testing.AllocsPerRun(2, func() { f.Prox(player, step) }); allocations > 0 {
				t.Errorf("a step allocates %g times", allocations)
			}
		}
	})
}

func TestRegret(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		rule := vec.RegretRule[float64]{Positive: 0.9, Negative: 0.5, Optimism: 1}
		for player, p := range f.game.Players {
			regrets, policy := f.noise(player), f.noise(player)
			u := bundle.Update[float64]{
				Rule: rule, Regrets: f.pack(player, regrets, 0), Policy: f.pack(player, policy, 0), Strategy: f.pack(player, policy, 0),
				Opposing: f.pack(1-player, f.profile[1-player], 0), Average: f.pack(player, f.profile[player], 0), Share: 0.25,
			}
			f.Regret(player, u)
			vec.NewTree[float64](vec.ShapeOf(p.Tree)).ReserveUpdates().Regret(regrets, policy, must(f.game.Utilities(player, f.profile)), rule)
			f.expect(t, "regret", player, u.Regrets, regrets)
			average := must(p.Tree.Realize(policy))
			vec.Combine(average, 0.25, average, 0.75, f.profile[player])
			f.expect(t, "average", player, u.Average, average)
		}
	})
}

func TestMulMagnitudes(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		got, want := make([]float64, f.Layouts[1].Len()), make([]float64, len(f.profile[1]))
		for _, e := range f.game.Payoff.(bundle.Listed).Entries() {
			want[e.Col] += math.Abs(e.Value) * f.profile[0][e.Row]
		}
		for i := range f.Layouts[1].Blocks {
			f.MulMagnitudes(1, i, bundle.Part(&f.Layouts[1].Blocks[i], got), f.pack(0, f.profile[0], 0))
		}
		f.expect(t, "bound", 1, got, want)
	})
}

func TestANarrowTreeIsLeftAlone(t *testing.T) {
	var chain []efg.Decision
	for first := int32(1); first < 2000; first += 2 {
		chain = append(chain, efg.Decision{Parent: first - 1, First: first, Actions: 2})
	}
	narrow := efg.Player{Tree: must(efg.NewTreeplex(chain, 1)), Weights: []float64{1}}
	if bundled := bundle.NewGame(&efg.Game{Players: [2]efg.Player{narrow, narrow}, Payoff: list{}}); bundled != nil {
		t.Errorf("a chain takes %d entries", bundled.Layouts[0].Len())
	}
}

// The opposing vector is mostly zero, and which entries are not changes from step to step. A step leaves its utilities behind.
func TestProductsStayExactWhileEntriesSleepAndWake(t *testing.T) {
	game := gametest.Builtin(t, "goofspiel:cards=5,prizes=descending,bids=hidden")
	f := fixture{Runner: bundle.NewRunner[float64](bundle.NewGame(game), pool.Serial), game: game, random: rand.New(rand.NewPCG(3, 4))}
	defer f.Free()
	if f.Sleepers(0) < 0 {
		t.Fatal("nothing can sleep in this game")
	}
	f.profile = efg.Profile{f.noise(0), make([]float64, game.Players[1].Tree.Len())}
	step := bundle.Step[float64]{
		Center: f.pack(0, f.noise(0), 0), Weight: f.pack(0, f.noise(0), 1), Utility: f.pack(0, f.noise(0), 0), Visit: func(int, []float64) {},
	}
	for range 150 {
		for range 20 {
			f.profile[1][f.random.IntN(len(f.profile[1]))] = float64(f.random.IntN(3) - 1)
		}
		step.Opposing = f.pack(1, f.profile[1], 0)
		f.Prox(0, step)
		f.expect(t, "utility", 0, step.Utility, must(game.Utilities(0, f.profile)))
	}
	if f.Sleepers(0) == 0 {
		t.Error("nothing fell asleep")
	}
	uniform := game.Uniform()
	_, upper := f.Estimate([2][]float64{f.pack(0, uniform[0], 0), f.pack(1, uniform[1], 0)})
	if want := must(game.Evaluate(uniform)).Upper; math.Abs(upper-want) > 1e-8 {
		t.Errorf("against a strategy that plays the sleepers, a best response wins %g, want %g", upper, want)
	}
}
