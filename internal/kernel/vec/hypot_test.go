package vec

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/metanash/metanash/internal/kernel/isa"
)

func TestHypotAtEachLevel(t *testing.T) {
	for _, level := range isa.Levels() {
		restore := isa.Force(level)
		checkHypot[float32](t, level)
		checkHypot[float64](t, level)
		restore()
	}
}

// The expected values are math.Hypot's. The entries round the slice are guards.
func checkHypot[T Float](t *testing.T, level isa.Level) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := range 3*Lanes + 2 {
		from := 1 + n%5
		norm, x, y, want := make([]T, from+n+Lanes), make([]T, n), make([]T, n), make([]float64, from+n+Lanes)
		for i := range norm {
			norm[i] = T(random.ExpFloat64())
			want[i] = float64(norm[i])
		}
		for i := range n {
			x[i], y[i] = T(random.NormFloat64()), T(random.NormFloat64())
			want[from+i] = math.Hypot(want[from+i], float64(x[i]-y[i]))
		}
		Hypot(norm[from:from+n], x, y)
		for i, got := range norm {
			if !(math.Abs(float64(got)-want[i]) <= 4*Epsilon[T]()*want[i]) {
				t.Fatalf("%v, %d entries of %T: entry %d is %v, want %v", level, n, got, i-from, got, want[i])
			}
		}
	}
}
