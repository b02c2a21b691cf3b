package study_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

func TestASweepReportsEveryTaskInItsOrder(t *testing.T) {
	for _, tremble := range []string{"", "1e-9"} { // over whole vectors, and by board
		spec := clairvoyant()
		spec.Stack, spec.Tremble = "", tremble
		var stacks []float64
		var counts [][2]int
		options := study.Options{
			Target: "0.0009%", Threads: 3,
			Counted: func(done, total int) { counts = append(counts, [2]int{done, total}) },
			Each: func(r record.Result) error {
				stacks = append(stacks, r.Stack)
				return nil
			},
		}
		outcome := must(study.Sweep(t.Context(), spec, study.Family{Stacks: "300,100,400,200", Order: meta.Given}, options))(t)
		if !slices.Equal(stacks, []float64{300, 100, 400, 200}) || !slices.Equal(counts, [][2]int{{0, 4}, {1, 4}, {2, 4}, {3, 4}, {4, 4}}) {
			t.Errorf("reported %v, and counted %v", stacks, counts)
		}
		for i, task := range outcome.Tasks {
			if want := clairvoyantValue(float64(100 * (i + 1))); task.Number != i || math.Abs(task.Value-want) > 0.002 {
				t.Errorf("task %d is number %d, with a value of %v; want %v", i, task.Number, task.Value, want)
			}
		}
	}
}

func TestAnErrorFromEachEndsTheSweepAndLosesNothing(t *testing.T) {
	spec, family := clairvoyant(), study.Family{Stacks: "100:900:100", Init: meta.Last}
	spec.Stack = ""
	enough := errors.New("enough")
	options := study.Options{Target: fine, Out: t.TempDir(), Each: func(r record.Result) error {
		if r.Stack == 300 {
			return enough
		}
		return nil
	}}
	outcome, err := study.Sweep(t.Context(), spec, family, options)
	if !errors.Is(err, enough) || len(outcome.Tasks) != 3 || outcome.Wanted != 9 {
		t.Fatalf("got %+v, %v", outcome, err)
	}
	options.Each = nil
	plan := must(study.NewSweepPlan(t.Context(), spec, family, options))(t)
	if pending := must(plan.Pending(t.Context(), 3))(t); !slices.Equal(pending, []int{2, 3}) {
		t.Errorf("the shards %v are pending", pending)
	}
	for _, task := range must(plan.Run(t.Context()))(t).Tasks {
		checkBracket(t, task.Evaluation, clairvoyantValue(task.Stack))
		if task.WasSaved != (task.Stack <= 300) {
			t.Errorf("stack %v: saved is %v", task.Stack, task.WasSaved)
		}
	}
	task := must(study.OpenTask(options.Out, record.TaskKey{Stack: 700}, nil))(t)
	checkBracket(t, task.Evaluation, clairvoyantValue(700))
}

// Four aces are never beaten and always called, so they win half the pot and the bet.
func TestAFlopIsSweptAndAggregated(t *testing.T) {
	spec := study.Spec{
		Board: "AcAd2h", OOP: "AsAh", IP: "KK", Pot: "100", Stack: "500",
		Bets: []string{"none", "flop.oop={x}%"}, Raises: []string{"none"}, Lock: []string{"r:b{x}%=c"},
	}
	options := study.Options{Target: fine, Out: t.TempDir(), NoLockCost: true}
	outcome := must(study.Sweep(t.Context(), spec, study.Family{Vary: []string{"x=50,100,200"}}, options))(t)
	for _, task := range outcome.Tasks {
		checkBracket(t, task.Evaluation, 50+task.Vary["x"])
	}
	if best := outcome.Best; len(best) == 0 || best[0].Key.Vary["x"] != 200 || best[0].Rivals != nil {
		t.Errorf("the best is %+v", best)
	}
	folder := must(study.OpenFolder(options.Out, nil))(t)
	aggregate := must(folder.Aggregate(t.Context(), "", nil))(t)
	if want := 50 + (50+100+200)/3.0; math.Abs(float64(aggregate.Mean.EV)-want) > 0.01 {
		t.Errorf("the mean EV is %v, want %v", aggregate.Mean.EV, want)
	}
}
