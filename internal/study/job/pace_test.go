package job

import (
	"math"
	"testing"
	"time"

	"github.com/metanash/metanash/efg"
)

func TestOnlyAHopelessPaceIsWarnedOf(t *testing.T) {
	for name, c := range map[string]struct {
		power        float64 // at which the gap falls from 1
		perIteration time.Duration
		settings     efg.Settings
		want         int
	}{
		"creeping":             {0.1, time.Millisecond, efg.Settings{Target: 1e-3}, 1},
		"stuck":                {0, time.Millisecond, efg.Settings{Target: 1e-3}, 1},
		"creeping, but capped": {0.1, time.Millisecond, efg.Settings{Target: 1e-3, Iterations: 100_000}, 0},
		"steady":               {1, time.Millisecond, efg.Settings{Target: 1e-6}, 0},
		"a flop of ten hours":  {1.5, 10 * time.Second, efg.Settings{Target: 1e-6}, 0},
		"no target":            {0, time.Millisecond, efg.Settings{Iterations: math.MaxInt32}, 0},
	} {
		began, warnings := time.Now(), 0
		p := newPace(c.settings, began)
		for done := 10; done < 20_000; done += 10 {
			if p.isHopeless(efg.Progress{Iterations: done, Gap: math.Pow(float64(done), -c.power)}, began.Add(time.Duration(done)*c.perIteration)) {
				warnings++
			}
		}
		if warnings != c.want {
			t.Errorf("%s: %d warnings, want %d", name, warnings, c.want)
		}
	}
}
