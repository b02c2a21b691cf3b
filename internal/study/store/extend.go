package store

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
)

// This file lets a sweep into a folder that holds other tasks of it, or a looser target.

// differences returns the keys under which a folder's manifest m rules out a sweep.
func (m *Manifest) differences(sweep *Manifest) (keys []string, err error) {
	hasGames, err := m.hasGamesOf(sweep)
	solver := sweep.Solver
	if solver.isFinerThan(m.Solver) {
		solver = m.Solver
	}
	for _, d := range []struct {
		key    string
		isSame bool
	}{
		{"games", hasGames}, {"betting", sameBetting(m.Betting, sweep.Betting)},
		{"algo", solver.Algo == m.Solver.Algo}, {"engine", solver.Engine == m.Solver.Engine},
		{"target", solver.Target == m.Solver.Target && solver.TargetPercent == m.Solver.TargetPercent},
		{"max_iterations", solver.MaxIterations == m.Solver.MaxIterations}, {"options", maps.Equal(solver.Options, m.Solver.Options)},
		{"keep", solver.Keep == m.Solver.Keep}, {"init", m.Init == sweep.Init}, {"order", m.Order == sweep.Order}, {"seed", m.Seed == sweep.Seed},
	} {
		if !d.isSame {
			keys = append(keys, d.key)
		}
	}
	return keys, err
}

func (m *Manifest) hasGamesOf(sweep *Manifest) (bool, error) {
	if (m.Grid == nil) != (sweep.Grid == nil) || (len(m.Stacks) == 0) != (len(sweep.Stacks) == 0) {
		return false, nil
	}
	if m.Grid == nil {
		both := min(len(m.Games), len(sweep.Games))
		return slices.Equal(m.Games[:both], sweep.Games[:both]), nil
	}
	if own, other := m.Grid[0], sweep.Grid[0]; !slices.Equal(own.Names(), other.Names()) || len(own.Board) != len(other.Board) {
		return false, nil
	}
	places, shared := m.places(), 0
	for task, key := range sweep.Grid {
		if place, ok := places[key.String()]; ok {
			shared++
			if m.Games[place] != sweep.Games[task] {
				return false, nil
			}
		}
	}
	if shared > 0 {
		return true, nil
	}
	digest, err := sweep.DigestOf(m.Grid[0])
	return digest == m.Games[0], err
}

// places returns the number of each task, by its name.
func (m *Manifest) places() map[string]int {
	places := make(map[string]int, m.Tasks())
	for task := range m.Tasks() {
		places[m.TaskName(task)] = task
	}
	return places
}

// extendedBy returns the manifest of a folder once a sweep that has no differences is added to it.
func (m *Manifest) extendedBy(sweep *Manifest) *Manifest {
	whole := *m
	whole.Solver, whole.Betting.SkipMissing = sweep.Solver, m.Betting.SkipMissing || sweep.Betting.SkipMissing
	if m.Grid == nil {
		whole.Stacks = slices.Compact(slices.Sorted(slices.Values(slices.Concat(m.Stacks, sweep.Stacks))))
		if len(sweep.Games) > len(m.Games) {
			whole.Games = sweep.Games
		}
		return &whole
	}
	whole.Grid, whole.Games = slices.Clone(m.Grid), slices.Clone(m.Games)
	places := m.places()
	for task, key := range sweep.Grid {
		if place, ok := places[key.String()]; ok {
			whole.Grid[place] = key // its weight may have changed
		} else {
			whole.Grid, whole.Games = append(whole.Grid, key), append(whole.Games, sweep.Games[task])
		}
	}
	return &whole
}

// GridDigest returns the entry of Manifest.Games for a task of a Grid.
func GridDigest(ctx context.Context, m *model.Model) (string, error) {
	source, err := Digest(ctx, m)
	return gridDigest(source, m.Betting()), err
}

func gridDigest(source string, betting poker.Betting) string {
	betting.SkipMissing = false
	text, _ := json.Marshal(betting) // a valid one has no number that JSON lacks
	return digest(append(text, source...))
}

// sortedTasks returns the tasks in order: the boards as they came, and then the values and the stacks ascending.
func (m *Manifest) sortedTasks() []int {
	tasks, firsts := make([]int, m.Tasks()), map[string]int{}
	for task := range slices.Backward(tasks) {
		tasks[task], firsts[m.Key(task).Board] = task, task
	}
	slices.SortStableFunc(tasks, func(x, y int) int {
		a, b := m.Key(x), m.Key(y)
		order := cmp.Compare(firsts[a.Board], firsts[b.Board])
		for _, name := range a.Names() {
			order = cmp.Or(order, cmp.Compare(a.Vary[name], b.Vary[name]))
		}
		return cmp.Or(order, cmp.Compare(a.Stack, b.Stack))
	})
	return tasks
}
