package meta

import (
	"context"
	"slices"

	"github.com/metanash/metanash/efg"
)

// Results is Run for a family whose strategies all fit in memory. It returns a result for each
// task. That of a task which had Solved, or which an error kept from being solved, is zero.
func (s Sweep) Results(ctx context.Context, tasks []Task) ([]efg.Result, error) {
	results, done := make([]efg.Result, len(tasks)), s.Done
	s.Done = func(o Outcome) error {
		kept := o.Result
		for _, profile := range []*efg.Profile{&kept.Strategy, &kept.Last, &kept.Scales} {
			*profile = efg.Profile{slices.Clone(profile[0]), slices.Clone(profile[1])}
		}
		results[o.Task] = kept
		if done != nil {
			return done(o)
		}
		return nil
	}
	err := s.Run(ctx, tasks)
	return results, err
}
