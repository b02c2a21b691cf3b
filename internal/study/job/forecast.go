package job

import (
	"math"
	"time"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/study/record"
)

// A forecast turns the progress of a solve into what its hook is told, with the time that is left.
type forecast struct {
	pot      float64
	settings efg.Settings
	isDraft  bool

	// The speed is measured from earlier to now. Once the iterations have doubled
	// since later, that takes the place of earlier.
	earlier, later, last sample
}

type sample struct {
	efg.Progress
	at time.Time
}

func (f *forecast) next(p efg.Progress, now time.Time) record.Progress {
	current := sample{p, now}
	if f.last.at.IsZero() || p.Iterations <= f.last.Iterations {
		f.earlier, f.later = current, current
	} else if p.Iterations >= 2*f.later.Iterations {
		f.earlier, f.later = f.later, current
	}
	f.last = current
	return record.Progress{
		Iterations: p.Iterations, Exploitability: p.Gap / 2, Target: f.settings.Target, Pot: f.pot, Left: f.timeLeft(),
		IsDraft: f.isDraft,
	}
}

// timeLeft supposes that the gap goes on falling as the power of the iterations that
// it has lately, and no more slowly than their inverse. It is negative if it is not known.
func (f *forecast) timeLeft() time.Duration {
	from, to := f.earlier, f.last
	if to.Iterations == from.Iterations {
		return -1
	}
	done, end := float64(to.Iterations), math.Inf(1)
	if f.settings.Target > 0 {
		power := 1.0
		if from.Iterations > 0 && from.Gap > to.Gap {
			power = max(power, math.Log(from.Gap/to.Gap)/math.Log(done/float64(from.Iterations)))
		}
		end = done * math.Pow(to.Gap/(2*f.settings.Target), 1/power)
	}
	if f.settings.Iterations > 0 {
		end = min(end, float64(f.settings.Iterations))
	}
	seconds := max(end-done, 0) * to.at.Sub(from.at).Seconds() / float64(to.Iterations-from.Iterations)
	const year = 365 * 24 * 3600
	if !(seconds < year) {
		return -1
	}
	return time.Duration(math.Ceil(seconds)) * time.Second
}
