package ratio

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/meta/internal/spectral"
	"github.com/metanash/metanash/meta/internal/tasklist"
)

const (
	maxActions   = 1024
	maxMagnitude = 1e100
	// rate is OGD's usual 1/(4L), for directions that are divided by L already.
	rate = 0.25
)

// Game is a ratio game. Its matrices have one size, up to 1,024 × 1,024, and
// entries of magnitude up to 1e100.
type Game struct {
	Reward mat.Matrix // R
	Stop   mat.Matrix // S: at least 1e-100 everywhere
}

// Validate reports a game that is malformed or past the limits.
func (g Game) Validate() error {
	_, err := g.shape()
	return err
}

func (g Game) shape() ([]int, error) {
	if g.Reward == nil || g.Stop == nil {
		return nil, errors.New("a ratio game needs a reward matrix and a stop matrix")
	}
	rows, columns := g.Reward.Dims()
	if min(rows, columns) < 1 || max(rows, columns) > maxActions {
		return nil, fmt.Errorf("the reward matrix is %d×%d; the limit is 1 to %d a side", rows, columns, maxActions)
	}
	if r, c := g.Stop.Dims(); r != rows || c != columns {
		return nil, fmt.Errorf("the reward matrix is %d×%d but the stop matrix is %d×%d", rows, columns, r, c)
	}
	for i := range rows {
		for j := range columns {
			if s := g.Stop.At(i, j); !(s >= 1/maxMagnitude && s <= maxMagnitude) {
				return nil, fmt.Errorf("row %d, column %d of the stop matrix is %v; it must be positive, from 1e-100 to 1e100",
					i+1, j+1, s)
			}
		}
	}
	rewards := mat.DenseCopyOf(g.Reward).RawMatrix().Data
	return []int{rows, columns}, tasklist.CheckNumbers("the reward matrix", rewards, maxMagnitude)
}

// A scaledGame is a game in standard units: S is at most 1, and R, less the
// multiple of S that makes uniform play worth 0, has a range of 1.
type scaledGame struct {
	reward, stop         *mat.Dense
	rewardNorm, stopNorm float64
	shift, unit          float64
	stops                []float64 // Sy, then Sᵀx
}

func newScaledGame(g Game) *scaledGame {
	s := &scaledGame{reward: mat.DenseCopyOf(g.Reward), stop: mat.DenseCopyOf(g.Stop)}
	rewards, stops := s.reward.RawMatrix().Data, s.stop.RawMatrix().Data
	s.shift = floats.Sum(rewards) / floats.Sum(stops)
	floats.AddScaled(rewards, -s.shift, stops)
	spread, largest := cmp.Or(floats.Max(rewards)-floats.Min(rewards), 1), floats.Max(stops)
	for i := range rewards {
		rewards[i], stops[i] = rewards[i]/spread, stops[i]/largest
	}
	rows, columns := s.reward.Dims()
	s.rewardNorm, s.stopNorm = max(tangentNorm(s.reward), 1e-3), tangentNorm(s.stop)
	s.unit = spread / largest
	s.stops = make([]float64, rows+columns)
	return s
}

func tangentNorm(m *mat.Dense) float64 {
	centred := mat.DenseCopyOf(m)
	spectral.Centre(centred)
	return spectral.Norm(centred)
}

// own converts a value to the game's own units.
func (s *scaledGame) own(value float64) float64 { return s.shift + s.unit*value }

// evaluate sets u to each player's direction of ascent at z = (x, y). It returns
// V(x, y) and the values of the best replies to x and to y, which are pure: a
// ratio of linear functions takes its extremes at vertices.
func (s *scaledGame) evaluate(u, z []float64) (value, lower, upper float64) {
	rows, _ := s.reward.Dims()
	products(u, s.reward, z)
	products(s.stops, s.stop, z)
	value = floats.Dot(z[:rows], u[:rows]) / floats.Dot(z[:rows], s.stops[:rows])
	norm := s.rewardNorm + math.Abs(value)*s.stopNorm
	lower, upper = math.Inf(1), math.Inf(-1)
	for i, stop := range s.stops {
		if i < rows {
			upper = max(upper, u[i]/stop)
			u[i] = (u[i] - value*stop) / norm
		} else {
			lower = min(lower, u[i]/stop)
			u[i] = (value*stop - u[i]) / norm
		}
	}
	return value, lower, upper
}

// products sets dst to (my, mᵀx) for z = (x, y).
func products(dst []float64, m *mat.Dense, z []float64) {
	rows, _ := m.Dims()
	clear(dst)
	for i := range rows {
		dst[i] = floats.Dot(m.RawRowView(i), z[rows:])
		floats.AddScaled(dst[rows:], z[i], m.RawRowView(i))
	}
}
