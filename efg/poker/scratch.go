package poker

import (
	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/cards"
)

// scratch is a stack of reusable vectors. They are not cleared, so the entries of
// the hands that a board rules out hold stale numbers, which nothing reads.
type scratch struct {
	vectors [][]float64
	lent    int
}

func (s *scratch) take(n int) []float64 {
	if s.lent == len(s.vectors) {
		s.vectors = append(s.vectors, nil)
	}
	v := &s.vectors[s.lent]
	s.lent++
	if len(*v) < n {
		*v = make([]float64, max(n, cards.HandCount))
	}
	return (*v)[:n:n]
}

func (s *scratch) mark() int { return s.lent }

func (s *scratch) release(mark int) { s.lent = mark }

func (s *scratch) product(a, b []float64) []float64 {
	return floats.MulTo(s.take(len(a)), a, b[:len(a)])
}
