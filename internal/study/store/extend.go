package store

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/metanash/metanash/internal/study/model"
)

// This file lets a sweep into a folder that holds other tasks of it, or a looser target.

// differences returns the keys of the settings under which a folder's manifest m rules out a sweep.
func (m *Manifest) differences(sweep *Manifest) (keys []string) {
	solver := sweep.Solver
	if solver.Rivers() > m.Solver.Rivers() { // drafts can be taken further
		solver.Draft = m.Solver.Draft
	}
	if solver.isFinerThan(m.Solver) {
		solver = m.Solver
	}
	for _, d := range []struct {
		key    string
		isSame bool
	}{
		{"algo", solver.Algo == m.Solver.Algo},
		{"engine", solver.Engine == m.Solver.Engine},
		{"target", solver.Target == m.Solver.Target && solver.TargetPercent == m.Solver.TargetPercent},
		{"max_iterations", solver.MaxIterations == m.Solver.MaxIterations},
		{"options", maps.Equal(solver.Options, m.Solver.Options)},
		{"keep", solver.Keep == m.Solver.Keep},
		{"draft", solver.Draft == m.Solver.Draft},
		{"init", m.Init == sweep.Init},
		{"order", m.Order == sweep.Order},
		{"seed", m.Seed == sweep.Seed},
	} {
		if !d.isSame {
			keys = append(keys, d.key)
		}
	}
	return keys
}

// isShapedLike reports that two sweeps vary the same things.
func (m *Manifest) isShapedLike(other *Manifest) bool {
	if (m.Grid == nil) != (other.Grid == nil) || (len(m.Stacks) == 0) != (len(other.Stacks) == 0) {
		return false
	}
	a, b := m.Key(0), other.Key(0)
	return slices.Equal(a.Names(), b.Names()) && len(a.Board) == len(b.Board)
}

// goalsFor returns what the sweep asks of each task that a folder holds. It returns nil if the folder is
// of another family: if the sweep would make another game of any of those tasks, listed by it or not.
func (s *Sweep) goalsFor(ctx context.Context, found *Folder) ([]Goal, error) {
	if !found.isShapedLike(s.Manifest) {
		return nil, nil
	}
	goals, listed := make([]Goal, found.Tasks()), s.places()
	for task := range goals {
		key := found.Key(task)
		place, isListed := listed[key.String()]
		var err error
		switch {
		case isListed:
			goals[task] = s.Goals[place]
		case key.Game > 0: // a shorter list says nothing of the later games
			goals[task] = found.goal(task)
			continue
		default:
			_, goals[task], err = s.goalOf(ctx, key)
		}
		if err != nil || !s.isOfGame(ctx, found, task, goals[task].Identity) {
			return nil, ctx.Err()
		}
	}
	return goals, nil
}

// isOfGame reports that a task of a folder has the game which the sweep would give it, of that identity.
func (s *Sweep) isOfGame(ctx context.Context, found *Folder, task int, identity model.Identity) bool {
	if known := found.goal(task).Identity; known != "" {
		return known == identity
	}
	m, err := s.Open(ctx, found.Key(task))
	if err != nil {
		return false
	}
	spelling, err := spellingOf(ctx, m, s.Grid != nil)
	if err == nil && found.isSpelled(task, spelling, m.Betting()) {
		return true
	}
	saved, err := found.Task(task)
	if err != nil {
		return false
	}
	stored, err := saved.identity()
	return err == nil && stored == identity
}

// places returns the number of each task, by its name.
func (m *Manifest) places() map[string]int {
	places := make(map[string]int, m.Tasks())
	for task := range m.Tasks() {
		places[m.TaskName(task)] = task
	}
	return places
}

// extendedBy returns the manifest of a folder once a sweep is added to it. goals are from goalsFor.
func (m *Manifest) extendedBy(sweep *Sweep, goals []Goal) *Manifest {
	whole := *m
	whole.Solver = sweep.Solver
	whole.Betting.SkipMissing = m.Betting.SkipMissing || sweep.Betting.SkipMissing
	whole.Grid, whole.Games = slices.Clone(m.Grid), slices.Clone(m.Games)
	byName := map[string]Goal{}
	for task, goal := range goals {
		byName[m.TaskName(task)] = goal
	}
	for task, goal := range sweep.Goals {
		key := sweep.Key(task)
		if _, isHeld := byName[key.String()]; isHeld {
			continue
		}
		byName[key.String()] = goal
		if len(m.Stacks) > 0 {
			whole.Stacks = append(slices.Clip(whole.Stacks), key.Stack)
			continue
		}
		whole.Games = append(whole.Games, sweep.Games[task])
		if m.Grid != nil {
			whole.Grid = append(whole.Grid, key)
		}
	}
	slices.Sort(whole.Stacks)
	whole.Goals = make([]Goal, whole.Tasks())
	for task := range whole.Goals {
		whole.Goals[task] = byName[whole.TaskName(task)]
	}
	whole.takeWeightsOf(sweep)
	return &whole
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
