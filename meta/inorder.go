package meta

import "context"

// solveInOrder solves the tasks one by one as listed. Each starts where s.Init
// says, given the solutions before it.
func (s Sweep) solveInOrder(ctx context.Context, tasks []Task) error {
	lastUnsolved := -1
	for i, task := range tasks {
		if task.Solved == nil {
			lastUnsolved = i
		}
	}
	averages := s.Init == Hindsight || s.Init == Nash
	var past []weightedSource
	for i, task := range tasks[:lastUnsolved+1] {
		var outcome Outcome
		var err error
		switch {
		case task.Solved == nil:
			outcome, err = s.solve(ctx, tasks, i, past)
		case ctx.Err() != nil:
			return ctx.Err()
		case averages || tasks[i+1].Solved == nil:
			outcome, err = task.loadSolved()
		default:
			continue
		}
		if err != nil {
			return err
		}
		latest, err := warmSourceOf(s.Init, outcome)
		if err != nil {
			return err
		}
		if averages && past != nil {
			share := 1 / float64(i+1)
			mean, err := blend(latest.game, []weightedSource{{&latest, share}, {past[0].warmSource, 1 - share}})
			if err != nil {
				return err
			}
			latest.free()
			latest.profile = mean.Strategy
		}
		if past != nil {
			past[0].free()
		}
		past = []weightedSource{{&latest, 1}}
	}
	return nil
}
