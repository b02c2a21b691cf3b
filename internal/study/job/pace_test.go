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

// The gap falls as 1/t² throughout, but from iteration 100 on it is that of a game in which it is 100 times larger.
func TestAGapThatIsMeasuredAnewIsNoStall(t *testing.T) {
	began := time.Now()
	p := newPace(efg.Settings{Target: 1e-6}, began)
	report := func(iterations int, scale float64) {
		progress := efg.Progress{Iterations: iterations, Gap: scale / float64(iterations*iterations)}
		if p.isHopeless(progress, began.Add(time.Duration(iterations)*time.Second)) {
			t.Fatalf("it is hopeless after %d iterations", iterations)
		}
	}
	for iterations := 10; iterations <= 100; iterations += 10 {
		report(iterations, 1)
	}
	for iterations := 100; iterations < 5000; iterations += 10 {
		report(iterations, 100)
	}
}
