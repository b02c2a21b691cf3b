package store

import (
	"cmp"
	"slices"

	"github.com/metanash/metanash/internal/study/boards"
	"github.com/metanash/metanash/study/record"
)

// This file keeps a folder's boards such that they have one mean.

// spellings returns how the manifest first spells each of its boards, by boards.Name.
func (m *Manifest) spellings() map[string]string {
	first := map[string]string{}
	for _, key := range slices.Backward(m.Grid) {
		first[boards.Name(key.Board)] = key.Board
	}
	return first
}

// spellBoardsAs gives each board the order of cards that it has in a folder, so that it is the same task.
func (m *Manifest) spellBoardsAs(found *Manifest) {
	known := found.spellings()
	for task, key := range m.Grid {
		m.Grid[task].Board = cmp.Or(known[boards.Name(key.Board)], key.Board)
	}
}

// countBoardsOnce takes the weight from a task that repeats an earlier one with its cards in another order.
// The earliest folders can hold such tasks.
func (m *Manifest) countBoardsOnce() {
	isSeen := map[string]bool{}
	for task, key := range m.Grid {
		key.Board = boards.Name(key.Board)
		if isSeen[key.String()] {
			m.Grid[task].Weight = 0
		}
		isSeen[key.String()] = true
	}
}

// takeWeightsOf gives each board the weight that a sweep lists for it. If the sweep's boards stand
// for all, the others get none.
func (m *Manifest) takeWeightsOf(sweep *Sweep) {
	weights, places := map[string]float64{}, sweep.places()
	for _, key := range sweep.Grid {
		weights[key.Board] = key.Weight
	}
	for task, key := range m.Grid {
		if place, isListed := places[key.String()]; isListed {
			m.Grid[task] = sweep.Grid[place]
		} else if weight, hasBoard := weights[key.Board]; hasBoard || sweep.HasAllBoards {
			m.Grid[task].Weight = weight
		}
	}
	m.countBoardsOnce()
}

// Unweighted counts the folder's boards that have no part in a mean.
func (f *Folder) Unweighted() int {
	isUnweighted := map[string]bool{}
	for _, key := range f.whole.Grid {
		if key.Board != "" && key.Weight == 0 {
			isUnweighted[key.Board] = true
		}
	}
	return len(isUnweighted)
}

// OtherBoards returns the solutions on the boards that the folder holds and its sweep does not list, at the
// sweep's values and stacks. It leaves out a board that has no weight, or lacks any of those solutions.
func (f *Folder) OtherBoards() (solutions []*Solution, _ error) {
	withoutBoard := func(key record.TaskKey) string {
		key.Board = ""
		return key.String()
	}
	isListed, isWanted := map[string]bool{}, map[string]bool{}
	for _, key := range f.Grid {
		isListed[key.Board] = true
		isWanted[withoutBoard(key)] = true
	}
	whole, byBoard := &Folder{Dir: f.Dir, Manifest: f.whole}, map[string][]*Solution{}
	for task, key := range whole.Grid {
		if isListed[key.Board] || key.Weight == 0 || !isWanted[withoutBoard(key)] {
			continue
		}
		s, err := whole.Task(task)
		if IsAbsent(err) {
			continue
		} else if err != nil {
			return nil, err
		}
		byBoard[key.Board] = append(byBoard[key.Board], s)
		if len(byBoard[key.Board]) == len(isWanted) {
			solutions = append(solutions, byBoard[key.Board]...)
		}
	}
	return solutions, nil
}

// weigh gives a task its key's variant. It works out the board's chance if the manifest lacks that.
func (s *Solution) weigh(variant record.Variant) error {
	s.Variant = variant
	if s.Board == "" || s.Chance > 0 {
		return nil
	}
	game, err := s.Outline()
	if err == nil && game.Poker != nil {
		s.Chance = boards.Chance(game.Model.Spot.Board, &game.Model.Spot.Ranges)
	}
	return err
}
