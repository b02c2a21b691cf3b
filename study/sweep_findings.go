package study

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study/record"
)

// addFindings works out the means of a grid whose tasks are all finished. They take in the other
// boards of its folder, so that they are those of the folder's aggregate.
func (r *sweepRun) addFindings(o *Outcome) error {
	tasks := slices.Clip(o.Tasks)
	if r.folder != nil {
		others, err := r.folder.OtherBoards()
		if err != nil {
			return err
		}
		for _, s := range others {
			tasks = append(tasks, Task{Result: s.Result})
		}
		if others != nil {
			r.options.warn(fmt.Sprintf("the mean takes in %s on the other boards of %s",
				words.Count(len(others), "task"), r.folder.Dir))
		}
	}
	o.Means = meansOf(tasks)
	o.Best = bestOf(o.Means, r.list.owners)
	return nil
}

// meansOf averages the tasks of a whole grid over its boards.
func meansOf(tasks []Task) (means []record.Mean) {
	hasStacks := len(tasks) > 1 && tasks[1].Board == tasks[0].Board && maps.Equal(tasks[1].Vary, tasks[0].Vary)
	places := map[string]int{}
	var weights []float64
	for _, t := range tasks {
		key := record.TaskKey{Variant: record.Variant{Vary: t.Vary}}
		if hasStacks {
			key.Stack = t.Stack
		}
		i, isKnown := places[key.String()]
		if !isKnown {
			i = len(means)
			places[key.String()] = i
			means = append(means, record.Mean{Key: key})
			weights = append(weights, 0)
		}
		weight := t.Mass()
		weights[i] += weight
		blend := func(mean *float64, x float64) { *mean += (x - *mean) * weight / weights[i] }
		for player, value := range t.Values() {
			blend(&means[i].Values[player], value)
		}
		blend(&means[i].Lower, *cmp.Or(t.Lower, &t.Value))
		blend(&means[i].Upper, *cmp.Or(t.Upper, &t.Value))
		if t.Draft > 0 {
			means[i].IsDraft = true
			means[i].Lower, means[i].Upper = math.NaN(), math.NaN()
		}
	}
	return means
}

// bestOf finds the values that each player does best at, for each stack. owners has every variable.
func bestOf(means []record.Mean, owners map[string]string) (all []record.Best) {
	var stacks []float64
	byStack := map[float64][]record.Mean{}
	for _, m := range means {
		if byStack[m.Key.Stack] == nil {
			stacks = append(stacks, m.Key.Stack)
		}
		byStack[m.Key.Stack] = append(byStack[m.Key.Stack], m)
	}
	for _, stack := range stacks {
		for player := range 2 {
			isOthersChoice := slices.Contains(slices.Collect(maps.Values(owners)), poker.PlayerName(1-player))
			if len(byStack[stack]) > 1 && !isOthersChoice {
				all = append(all, bestFor(player, byStack[stack]))
			}
		}
	}
	return all
}

func bestFor(player int, means []record.Mean) record.Best {
	best := record.Best{Player: player}
	best.HasDrafts = slices.ContainsFunc(means, func(m record.Mean) bool { return m.IsDraft })
	best.Mean = slices.MaxFunc(means, func(a, b record.Mean) int { return cmp.Compare(a.Values[player], b.Values[player]) })
	least, _ := best.Bracket(player)
	for _, m := range means {
		if _, most := m.Bracket(player); most >= least && !maps.Equal(m.Key.Vary, best.Key.Vary) {
			best.Rivals = append(best.Rivals, m.Key)
		}
	}
	return best
}
