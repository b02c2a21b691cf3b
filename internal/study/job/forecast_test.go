package job

import (
	"testing"
	"time"

	"github.com/metanash/metanash/efg"
)

// A gap of 200/t² is at the target after 100 iterations, which take a second each.
func TestTheForecastFollowsAPowerLaw(t *testing.T) {
	f, began := &forecast{settings: efg.Settings{Target: 0.01}}, time.Now()
	at := func(done int) string {
		return f.next(efg.Progress{Iterations: done, Gap: 199.99 / float64(done*done)}, began.Add(time.Duration(done)*time.Second)).String()
	}
	for _, c := range []struct {
		done int
		want string
	}{
		{10, "iteration 10: exploitability 1, target 0.01"},
		{20, "iteration 20: exploitability 0.25, target 0.01, 1m20s left"},
		{50, "iteration 50: exploitability 0.04, target 0.01, 50s left"},
		{10, "iteration 10: exploitability 1, target 0.01"}, // the next task of a sweep
	} {
		if got := at(c.done); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
