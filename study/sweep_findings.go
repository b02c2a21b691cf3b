package study

import (
	"cmp"
	"maps"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/study/record"
)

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
		weight := cmp.Or(t.Weight, 1)
		weights[i] += weight
		blend := func(mean *float64, x float64) { *mean += (x - *mean) * weight / weights[i] }
		for player, value := range t.Values() {
			blend(&means[i].Values[player], value)
		}
		blend(&means[i].Lower, *cmp.Or(t.Lower, &t.Value))
		blend(&means[i].Upper, *cmp.Or(t.Upper, &t.Value))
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
	best.Mean = slices.MaxFunc(means, func(a, b record.Mean) int { return cmp.Compare(a.Values[player], b.Values[player]) })
	least, _ := best.Bracket(player)
	for _, m := range means {
		if _, most := m.Bracket(player); most >= least && !maps.Equal(m.Key.Vary, best.Key.Vary) {
			best.Rivals = append(best.Rivals, m.Key)
		}
	}
	return best
}
