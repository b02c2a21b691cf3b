package job

import (
	"math"
	"runtime"
	"time"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/study/model"
)

// These were fitted to the flops of docs/performance.md.
const (
	// An iteration takes this many nanoseconds of one core for each byte of the solve, with AVX-512.
	nanosecondsPerByte = 0.47
	// The iterations to an exploitability of 0.1% of the pot, and their power of the target.
	usualIterations, targetPower = 155, -0.43
	// exactShare is the time of an exact solve, whose first iterations are coarse, over that of a draft of as many bytes.
	exactShare = 0.6
)

// kernelSlowness is the time of each instruction set over that of AVX-512.
var kernelSlowness = map[string]float64{"avx512": 1, "avx2": 1.4, "neon": 2, "generic": 10}

// Duration guesses how long a cold solve of a poker spot takes, or returns 0 for a general game.
func (s *Solver) Duration(game *model.Game) time.Duration {
	if game.Poker == nil {
		return 0
	}
	iterations := math.Inf(1)
	if percent := 100 * s.Target(game.Model) / game.Model.PercentBase(); percent > 0 {
		iterations = usualIterations * math.Pow(percent/0.1, targetPower)
	}
	if s.Settings.Iterations > 0 {
		iterations = min(iterations, float64(s.Settings.Iterations))
	}
	cores := float64(min(s.Settings.Threads, runtime.GOMAXPROCS(0)))
	each := nanosecondsPerByte * kernelSlowness[efg.Kernel()] * float64(s.Memory(game)) / cores
	if s.Saved.Draft == 0 {
		each *= exactShare
	}
	return time.Duration(min(iterations*each, math.MaxInt64/2))
}
