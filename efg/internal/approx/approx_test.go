package approx

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestBoundsHoldTheExactResult(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	draw := func() (Number, *big.Rat) {
		r := big.NewRat((1+random.Int64N(1e18))*int64(1-2*random.IntN(2)), 1+random.Int64N(1e18))
		x, _ := r.Float64()
		return Rounded(x), r
	}
	for range 300 {
		a, exact := draw()
		for range 8 {
			switch b, r := draw(); random.IntN(3) {
			case 0:
				a, exact = a.Add(b), exact.Add(exact, r)
			case 1:
				a, exact = a.Mul(b), exact.Mul(exact, r)
			default:
				a, exact = a.Div(b), exact.Quo(exact, r)
			}
			if miss, _ := new(big.Rat).Sub(exact, new(big.Rat).SetFloat64(a.Value)).Float64(); math.Abs(miss) > a.Err*(1+1e-9) {
				t.Fatalf("%+v is off by %v", a, miss)
			}
		}
	}
}

func TestExactOperationsAddNoDoubt(t *testing.T) {
	if got := Exact(3).Div(Exact(4)).Mul(Exact(1e12)).Add(Exact(0.5)); got != Exact(750000000000.5) {
		t.Errorf("got %+v", got)
	}
}
