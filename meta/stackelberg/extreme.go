package stackelberg

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/stat/combin"
)

// The limits on the exponential part.
const (
	maxCandidates = 10_000_000
	maxPoints     = 50_000
)

// extremePoints returns the vertices of the regions of coverage in which no
// type changes its target. Against any attacks the defender's total utility is
// linear in each region, so one of these points is the best commitment.
//
// A vertex is fixed by the sum of the coverage and targets-1 more equations:
// that a target is uncovered, or that two of one type's best targets tie. All such
// systems are tried.
func extremePoints(ctx context.Context, types []Payoffs) ([][]float64, error) {
	targets := len(types[0].Covered)
	if count := candidates(targets, len(types)); count > maxCandidates {
		return nil, fmt.Errorf("%d targets and %d distinct attacker types give %.3g candidate extreme points; the limit is %d",
			targets, len(types), count, maxCandidates)
	}
	s := search{
		types: types, targets: targets, seen: map[string]bool{}, ties: make([][]int, len(types)),
		matrix: make([]float64, targets*targets), x: make([]float64, targets), pivots: make([]int, targets),
	}
	err := s.chooseTies(ctx, 0, targets-1)
	return s.points, err
}

// candidates counts the systems that search tries.
func candidates(targets, types int) float64 {
	choose := func(k int) float64 { return math.Round(combin.GeneralizedBinomial(float64(targets), float64(k))) }
	ways := make([]float64, targets) // by the number of equations
	for uncovered := range ways {
		ways[uncovered] = choose(uncovered)
	}
	for range types {
		for total := targets - 1; total > 0; total-- {
			for own := 1; own <= total; own++ {
				ways[total] += ways[total-own] * choose(own+1)
			}
		}
	}
	return ways[targets-1]
}

type search struct {
	types   []Payoffs
	targets int
	ties    [][]int // for each type, the targets that tie as its best; nil for no equation
	points  [][]float64
	seen    map[string]bool

	matrix, x []float64
	pivots    []int
}

// chooseTies picks the ties of the types from first on, then the uncovered
// targets, in every way that makes the given number of equations.
func (s *search) chooseTies(ctx context.Context, first, equations int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	uncovered := make([]int, equations)
	for sets := combin.NewCombinationGenerator(s.targets, equations); sets.Next(); {
		if s.solve(sets.Combination(uncovered)) && s.isVertex() {
			s.keep()
		}
	}
	if len(s.points) > maxPoints {
		return fmt.Errorf("the attacker types have more than %d extreme points, which is the limit", maxPoints)
	}
	for j := first; j < len(s.types); j++ {
		for own := 1; own <= equations; own++ {
			s.ties[j] = make([]int, own+1)
			for sets := combin.NewCombinationGenerator(s.targets, own+1); sets.Next(); {
				sets.Combination(s.ties[j])
				if err := s.chooseTies(ctx, j+1, equations-own); err != nil {
					return err
				}
			}
		}
		s.ties[j] = nil
	}
	return nil
}

// solve sets x to the solution of the chosen equations, if there is just one.
func (s *search) solve(uncovered []int) bool {
	n := s.targets
	clear(s.matrix)
	clear(s.x)
	floats.AddConst(1, s.matrix[:n])
	s.x[0] = 1
	row := 1
	for _, target := range uncovered {
		s.matrix[row*n+target] = 1
		row++
	}
	for j, tied := range s.ties {
		for i := 1; i < len(tied); i++ {
			p, a, b := s.types[j], tied[0], tied[i]
			s.matrix[row*n+a], s.matrix[row*n+b] = p.slope(a), -p.slope(b)
			s.x[row] = p.Uncovered[b] - p.Uncovered[a]
			row++
		}
	}
	lu := blas64.General{Rows: n, Cols: n, Stride: n, Data: s.matrix}
	if !lapack64.Getrf(lu, s.pivots) {
		return false
	}
	lapack64.Getrs(blas.NoTrans, lu, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: s.x}, s.pivots)
	return true
}

// isVertex reports whether x is a coverage at which the tied targets are best.
// It rounds x into the simplex.
func (s *search) isVertex() bool {
	for target, v := range s.x {
		if !(v >= -tie && v <= 1+tie) {
			return false
		}
		if v < 1e-15 {
			s.x[target] = 0
		}
	}
	floats.Scale(1/floats.Sum(s.x), s.x)
	for j, tied := range s.ties {
		if tied != nil && s.types[j].utility(tied[0], s.x) < s.types[j].best(s.x)-tie {
			return false
		}
	}
	return true
}

// keep adds x unless other equations have led to it already.
func (s *search) keep() {
	var key []byte
	for _, v := range s.x {
		key = binary.AppendUvarint(key, uint64(math.Round(v*1e11)))
	}
	if !s.seen[string(key)] {
		s.seen[string(key)] = true
		s.points = append(s.points, slices.Clone(s.x))
	}
}
