package study_test

import (
	"errors"
	"math"
	"path/filepath"
	"testing"

	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// In the clairvoyance game with a bet of 50, oop bluffs a third of its queens for a value of 50/3. If it bluffs half
// of them, ip always calls and it gets 12.5. If it never does, ip always folds and it gets 0.
func TestSimplifyCostsWhatTheClosedFormSays(t *testing.T) {
	spec := clairvoyant()
	spec.Bets = []string{"oop=50%", "ip=none"}
	spec.Raises = []string{"none"}
	half := must(study.Solve(t.Context(), spec, study.Options{Target: fine}))(t)
	spec.Bets = []string{"oop=25%,50%,a", "ip=none"}
	three := must(study.Solve(t.Context(), spec, study.Options{Target: fine}))(t)
	for _, c := range []struct {
		from *study.Solution
		how  study.Simplification
		want float64
	}{
		{half, study.Simplification{Player: "oop", Step: "50%"}, 50.0/3 - 12.5},
		{half, study.Simplification{Player: "oop", Step: "100%"}, 50.0 / 3},
		{half, study.Simplification{Player: "oop", Step: "33%"}, 0},
		// ip calls two thirds of the time. If it always does, oop never bluffs and gets 25.
		{half, study.Simplification{Player: "ip", Step: "100%"}, 25 - 50.0/3},
		{three, study.Simplification{Player: "oop", OneSize: true}, 0},
		{three, study.Simplification{Player: "oop", OneSize: true, Step: "100%"}, 25},
	} {
		out := filepath.Join(t.TempDir(), "simple.mns")
		_, found, err := c.from.Simplify(t.Context(), c.how, study.Options{Out: out})
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(found.Cost-c.want) > 0.004 || *found.CostUpper < c.want-1e-9 || *found.CostUpper > c.want+0.004 {
			t.Errorf("%+v costs %g, and at most %g, want %g", c.how, found.Cost, *found.CostUpper, c.want)
		}
		if proved := must(must(study.Open(out))(t).Evaluate(t.Context()))(t); math.Abs(proved.Value-found.Value) > 1e-6 {
			t.Errorf("%+v is saved with a value of %g, want %g", c.how, proved.Value, found.Value)
		}
		if c.how.OneSize {
			checkSizes(t, found)
		}
	}
	for _, how := range []study.Simplification{{}, {Player: "oop", Step: "30%"}, {Player: "oop", Step: "0"}, {Player: "ip", OneSize: true}} {
		if _, _, err := half.Simplify(t.Context(), how, study.Options{}); !errors.Is(err, study.ErrInvalid) {
			t.Errorf("%+v gives %v", how, err)
		}
	}
}

func checkSizes(t *testing.T, found record.Simplified) {
	t.Helper()
	for i, bet := range []float64{25, 50, 100} {
		if want := 25 - clairvoyantValue(bet); found.Size != "a" || math.Abs(found.Sizes[i].Cost-want) > 0.004 {
			t.Errorf("it keeps %s, and a bet of %g alone costs %g, want %g", found.Size, bet, found.Sizes[i].Cost, want)
		}
	}
}

// If ip must always call, oop gets 50 where it would get 25. If oop must always bet, it gets 0.
func TestALocksCostIsBracketed(t *testing.T) {
	for _, lock := range []string{"r:b100=c", "r=a"} {
		spec := clairvoyant()
		spec.Lock = []string{lock}
		cost := must(study.Solve(t.Context(), spec, study.Options{Target: "0.1%"}))(t).LockCost
		if !(*cost.CostLower <= 25 && 25 <= *cost.CostUpper && *cost.CostUpper-*cost.CostLower <= 0.4) {
			t.Errorf("%s costs from %g to %g, want 25", lock, *cost.CostLower, *cost.CostUpper)
		}
	}
}
