package tasklist

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/metanash/metanash/meta"
)

func TestEachInitializersStart(t *testing.T) {
	for init, want := range map[meta.Init]float64{
		meta.Cold: 0, meta.Last: 3, meta.PrevHindsight: 30, meta.Hindsight: 20, meta.Nash: 200, meta.Auto: 200,
	} {
		memory, err := NewMemory(init, meta.Nash)
		if err != nil {
			t.Fatal(err)
		}
		if got := memory.Start([]float64{7}); got[0] != 7 {
			t.Errorf("%v: the first task starts at %v, not cold", init, got)
		}
		memory.Record(Trace{[]float64{1}, []float64{10}, []float64{100}})
		memory.Record(Trace{[]float64{3}, []float64{30}, []float64{300}})
		if got := memory.Start([]float64{0}); got[0] != want {
			t.Errorf("%v: got %v, want %v", init, got, want)
		}
	}
	if _, err := NewMemory(99, meta.Last); err == nil {
		t.Error("an unknown initializer was accepted")
	}
}

func TestOnlyAutoChoosesAStartByItsCost(t *testing.T) {
	for _, c := range []struct {
		init         meta.Init
		answer, want float64
	}{{meta.Auto, 290, 300}, {meta.Auto, 210, 200}, {meta.Nash, 290, 200}, {meta.Cold, 290, 0}} {
		memory, err := NewMemory(c.init, meta.Nash)
		if err != nil {
			t.Fatal(err)
		}
		memory.Record(Trace{Solution: []float64{100}})
		memory.Record(Trace{Solution: []float64{300}})
		got := memory.BestStart([]float64{0}, func(start []float64) float64 { return max(start[0]-c.answer, c.answer-start[0]) })
		if got[0] != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestHedgeLearnsItsStartAndRate(t *testing.T) {
	const iterations, tasks = 100, 100
	after := func(init meta.Init, optima ...int) *Hedge {
		h, err := NewHedge(init, 4, iterations, tasks, iterations)
		if err != nil {
			t.Fatal(err)
		}
		for _, action := range optima {
			vertex := make([]float64, 4)
			vertex[action] = 1
			h.Record(Trace{vertex, vertex, vertex})
		}
		return h
	}
	const floor = 0.01 / 4
	for name, c := range map[string]struct {
		hedge *Hedge
		last  float64
	}{
		"the paper's offset":        {after(meta.Hindsight, 0, 1, 2), floor},
		"auto, when optima agree":   {after(meta.Auto, 0, 0, 0), floor},
		"auto, when they all clash": {after(meta.Auto, 0, 1, 2), 0.25},
	} {
		if got := c.hedge.Start()[3]; math.Abs(got-c.last) > 1e-12 {
			t.Errorf("%s: an action that was never best starts at %v, want %v", name, got, c.last)
		}
	}
	same := make([]int, tasks)
	first, cold, learned := after(meta.Cold).Rate(), after(meta.Cold, same...).Rate(), after(meta.Auto, same...).Rate()
	if cold != first || learned >= first {
		t.Errorf("from %v, the rate went to %v if cold and %v if learned", first, cold, learned)
	}
	if got := after(meta.Auto, 0, 1).Similarity(); math.Abs(got-math.Ln2) > 1e-12 {
		t.Errorf("two different optima have similarity %v, want log 2", got)
	}
}

func TestRunStopsAtAFaultAndNamesItsTask(t *testing.T) {
	fault := errors.New("fault")
	var solved []int
	var last error
	solve := func(failing int, _ context.Context, task int) (int, error) {
		solved = append(solved, task)
		if task == failing {
			return 0, fault
		}
		return task, nil
	}
	for _, err := range Run(t.Context(), []int{5, 6, 7}, solve, func() (int, error) { return 6, nil }) {
		last = err
	}
	if !slices.Equal(solved, []int{5, 6}) || !errors.Is(last, fault) || last.Error() != "task 2: fault" {
		t.Errorf("solved %v, and ended with %v", solved, last)
	}
}
