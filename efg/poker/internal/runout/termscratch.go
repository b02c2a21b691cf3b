package runout

import (
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A termScratch is the memory in which a worker multiplies by a draft's term, or by an equity.
type termScratch[T vec.Float] struct {
	reach, values lineTables[T]
	panel         []T
	contest       *street.ContestRoom[T]
}

func termScratchLen[T vec.Float](p *Plan) (reach, values, panel int) {
	river := &p.streets[len(p.streets)-1]
	switch {
	case p.Draft() > 0:
		reach = lineTablesLen[T](len(river.lines), p.deck.mostLanes)
		return reach, reach, street.PanelLen
	case river.settled > 0: // they may begin anywhere in a group
		return 0, lineTablesLen[T](river.settled+street.Columns[T]()-1, p.deck.mostLanes), street.PanelLen
	}
	return 0, 0, 0
}

func newTermScratch[T vec.Float](p *Plan) (s termScratch[T]) {
	reach, values, panel := termScratchLen[T](p)
	if panel == 0 {
		return s
	}
	s.values, s.panel = vec.Get[T](values), vec.Get[T](panel)
	if reach > 0 {
		s.reach = vec.Get[T](reach)
	} else {
		s.contest = &street.ContestRoom[T]{Panel: s.panel}
	}
	return s
}

func (s *termScratch[T]) free() { vec.Put((*[]T)(&s.reach), (*[]T)(&s.values), &s.panel) }
