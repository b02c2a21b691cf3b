package learngames

import (
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/metanash/metanash/internal/testing/learntest"
)

func TestDriftSetsTheLikenessOfNeighbours(t *testing.T) {
	for _, drift := range []float64{0, 0.3, 1} {
		games := learntest.Must(Random(Spec{Tasks: 20, Drift: drift, Seed: 1, Size: 40, Players: 2}))
		last := games[19].Payoffs
		// Pearson's formula for the rank correlation of two normal variables.
		want := 6 / math.Pi * math.Asin(math.Sqrt(1-drift*drift)/2)
		learntest.Near(t, "the correlation", stat.Correlation(games[18].Payoffs, last, nil), want, 0.04)
		learntest.Near(t, "the variance", stat.Variance(last, nil), 1.0/12, 0.005)
	}
}

func TestTheSeedFixesTheSequence(t *testing.T) {
	spec := Spec{Tasks: 3, Drift: 0.1, Seed: 1, Size: 3, Players: 2}
	first, again := learntest.Must(Security(spec)), learntest.Must(Security(spec))
	spec.Seed++
	if !reflect.DeepEqual(first, again) || reflect.DeepEqual(first, learntest.Must(Security(spec))) {
		t.Error("the games must depend on the seed, and on nothing else")
	}
}
