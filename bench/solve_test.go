package bench

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/testing/gametest"
	"github.com/metanash/metanash/internal/testing/testenv"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/ogd"
	"github.com/metanash/metanash/project"
)

type namedMethod struct {
	name string
	efg.Method
}

var (
	rivers  = []string{"subgame4", "subgame3"}
	turns   = []string{"subgame2", "subgame1"}
	methods = []namedMethod{{"adaptive", ogd.Adaptive{}}, {"dcfr", cfr.Discounted{}}, {"cfr+", cfr.Plus{}}, {"pcfr+", cfr.Predictive{}}}
)

func eachSpot(b *testing.B, names []string, run func(b *testing.B, spot *poker.Spot)) {
	for _, name := range names {
		b.Run("game="+name, func(b *testing.B) { run(b, gametest.Spot(b, name)) })
	}
}

func eachLevel(b *testing.B, run func(b *testing.B)) {
	for _, level := range isa.Levels() {
		b.Run(fmt.Sprint("kernel=", level), func(b *testing.B) {
			defer isa.Force(level)()
			run(b)
		})
	}
}

func eachThreads(b *testing.B, run func(b *testing.B, threads int)) {
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprint("threads=", threads), func(b *testing.B) { run(b, threads) })
	}
}

func percentOfPot(spot *poker.Spot, percent float64) float64 {
	return percent / 100 * float64(spot.Pot)
}

// BenchmarkLoad goes from the text of an endgame to a game.
func BenchmarkLoad(b *testing.B) {
	for _, name := range append(rivers, turns...) {
		b.Run("game="+name, func(b *testing.B) {
			text, err := os.ReadFile(testenv.Data(b, "libratus/"+name+".txt"))
			stopOn(b, err)
			for b.Loop() {
				spot, err := poker.ReadSpot(bytes.NewReader(text), name)
				stopOn(b, err)
				gametest.Poker(b, spot, spot.DefaultStack())
			}
		})
	}
}

// BenchmarkProjection projects the first player's nearly solved strategy after
// a small random step, alternating between two such points.
func BenchmarkProjection(b *testing.B) {
	eachSpot(b, rivers, func(b *testing.B, spot *poker.Spot) {
		game := gametest.Poker(b, spot, spot.DefaultStack())
		tree, random := game.Players[0].Tree, rand.New(rand.NewPCG(1, 1))
		near := solve(b, ogd.Adaptive{}, game, efg.Settings{Iterations: 300}).Strategy
		utilities, err := game.Utilities(0, near)
		stopOn(b, err)
		var points [2]project.Objective[float32]
		for i := range points {
			for j, x := range near[0] {
				points[i].Center = append(points[i].Center, float32(x*(1+1e-3*random.NormFloat64())))
				points[i].Utility = append(points[i].Utility, float32(utilities[j]/float64(spot.Pot)))
			}
		}
		dst := make([]float32, tree.Len())
		time := func(b *testing.B, project func(project.Objective[float32]) error) {
			for i := 0; b.Loop(); i++ {
				stopOn(b, project(points[i%2]))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*tree.Len()), "ns/entry")
		}
		b.Run("kernel=exact", func(b *testing.B) {
			time(b, func(f project.Objective[float32]) error { return project.Exact(tree, dst, f) })
		})
		eachLevel(b, func(b *testing.B) {
			projector := project.New[float32](tree, nil)
			time(b, func(f project.Objective[float32]) error { return projector.Project(dst, f) })
		})
	})
}

func solve(b *testing.B, method efg.Method, game *efg.Game, settings efg.Settings) efg.Result {
	result, err := method.Solve(b.Context(), game, settings)
	stopOn(b, err)
	if !result.Converged {
		b.Fatalf("stopped at a gap of %g", result.Gap())
	}
	return result
}

// BenchmarkIteration counts an iteration as an operation, with its share of the
// checks of the gap.
func BenchmarkIteration(b *testing.B) {
	eachSpot(b, rivers, func(b *testing.B, spot *poker.Spot) {
		for _, method := range methods[:2] {
			b.Run("algo="+method.name, func(b *testing.B) {
				eachLevel(b, func(b *testing.B) {
					game := gametest.Poker(b, spot, spot.DefaultStack())
					b.ReportAllocs()
					b.ResetTimer()
					solve(b, method, game, efg.Settings{Iterations: b.N, Threads: 1})
				})
			})
		}
	})
}

func timeSolve(b *testing.B, spot *poker.Spot, stack int64, methods []namedMethod, percent float64, threads int) {
	game := gametest.Poker(b, spot, stack)
	for _, method := range methods {
		b.Run("algo="+method.name, func(b *testing.B) {
			for b.Loop() {
				result := solve(b, method, game, efg.Settings{Target: percentOfPot(spot, percent), Threads: threads})
				b.ReportMetric(float64(result.Iterations), "iterations")
			}
		})
	}
}

// BenchmarkSolve solves a river cold to 0.01% of the pot.
func BenchmarkSolve(b *testing.B) {
	eachSpot(b, rivers, func(b *testing.B, spot *poker.Spot) {
		eachThreads(b, func(b *testing.B, threads int) { timeSolve(b, spot, spot.DefaultStack(), methods, 0.01, threads) })
	})
}

// BenchmarkTurn solves a turn cold to 0.1% of the pot.
func BenchmarkTurn(b *testing.B) {
	eachSpot(b, turns, func(b *testing.B, spot *poker.Spot) {
		for _, stack := range []int64{3000, spot.DefaultStack()} {
			b.Run(fmt.Sprint("stack=", stack), func(b *testing.B) { timeSolve(b, spot, stack, methods[:2], 0.1, 2) })
		}
	})
}

func timeSweep(b *testing.B, spot *poker.Spot, init meta.Init, threads int) {
	family := gametest.Family(b, spot)
	var tasks []meta.Task
	for stack := int64(100); stack <= 20000; stack += 100 {
		tasks = append(tasks, meta.Task{Position: float64(stack), Build: gametest.Build(family, stack)})
	}
	var iterations atomic.Int64
	sweep := meta.Sweep{
		Method: ogd.Adaptive{}, Init: init, Settings: efg.Settings{Target: percentOfPot(spot, 0.1), Threads: threads},
		Done: func(o meta.Outcome) error {
			if iterations.Add(int64(o.Iterations)); !o.Converged {
				return fmt.Errorf("task %d stopped at a gap of %g", o.Task, o.Gap())
			}
			return nil
		},
	}
	for b.Loop() {
		stopOn(b, sweep.Run(b.Context(), tasks))
	}
	b.ReportMetric(float64(iterations.Load())/float64(b.N*len(tasks)), "iterations/stack")
}

// BenchmarkSweep is the main job: 200 stacks to 0.1% of the pot.
func BenchmarkSweep(b *testing.B) {
	eachSpot(b, rivers, func(b *testing.B, spot *poker.Spot) {
		eachLevel(b, func(b *testing.B) {
			eachThreads(b, func(b *testing.B, threads int) { timeSweep(b, spot, meta.Auto, threads) })
		})
	})
}

// BenchmarkInit is the main job under other initializers.
func BenchmarkInit(b *testing.B) {
	eachSpot(b, rivers, func(b *testing.B, spot *poker.Spot) {
		for _, init := range []meta.Init{meta.Cold, meta.Hindsight, meta.Last, meta.Auto} {
			b.Run(fmt.Sprint("init=", init), func(b *testing.B) { timeSweep(b, spot, init, 2) })
		}
	})
}

// BenchmarkGrowth runs 200 iterations on ever larger betting trees. Time and
// memory are linear if their figures for each entry stay level.
func BenchmarkGrowth(b *testing.B) {
	spot := gametest.Spot(b, "subgame3")
	for _, sizes := range [][2]string{
		{poker.DefaultBets, poker.DefaultRaises},
		{"25%,50%,75%,100%,150%,a", "75%,150%,a"},
		{"20%,33%,50%,75%,100%,150%,200%,a", "40%,75%,100%,150%,a"},
	} {
		betting, err := poker.NewBetting(sizes[0], sizes[1])
		stopOn(b, err)
		family, err := poker.NewFamily(spot, betting)
		stopOn(b, err)
		game, err := gametest.Build(family, spot.DefaultStack())()
		stopOn(b, err)
		b.Run(fmt.Sprint("sequences=", game.Players[0].Tree.Sequences()), func(b *testing.B) {
			const iterations = 200
			entries := float64(game.Players[0].Tree.Len() + game.Players[1].Tree.Len())
			var held uint64
			idle := liveBytes()
			solve(b, ogd.Adaptive{}, game, efg.Settings{Iterations: 1, Threads: 1, Progress: func(efg.Progress) { held = liveBytes() - idle }})
			for b.Loop() {
				solve(b, ogd.Adaptive{}, game, efg.Settings{Iterations: iterations, Threads: 1})
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*iterations)/entries, "ns/entry/iteration")
			b.ReportMetric(float64(held)/entries, "B/entry")
		})
	}
}

func liveBytes() uint64 {
	runtime.GC()
	runtime.GC() // the second empties the pools
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}
