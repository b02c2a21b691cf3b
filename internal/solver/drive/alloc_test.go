//go:build !race

// The race detector makes sync.Pool drop what it holds.

package drive_test

import (
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/testing/gametest"
)

func TestIterationsAllocateNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("solves large games")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // one P, so one pool
	games := []*efg.Game{gametest.Poker(t, gametest.Spot(t, "river"), 200_000), gametest.Builtin(t, "leduc")}
	eachMethod(t, func(t *testing.T, method efg.Method) {
		for _, game := range games {
			const settled, last = 150, 400
			var stats runtime.MemStats
			var before, after uint64
			solve(t, method, game, efg.Settings{Iterations: last, Threads: 2, Progress: func(p efg.Progress) {
				runtime.ReadMemStats(&stats)
				if after = stats.Mallocs; p.Iterations <= settled {
					before = after
				}
			}})
			if before == 0 || after != before {
				t.Errorf("%d allocations between iterations %d and %d", after-before, settled, last)
			}
		}
	})
}
