package main

import "testing"

func TestAgreeRejectsUnfairContests(t *testing.T) {
	j := job{workload: workload{stacks: []int64{100}, target: 0.1}, pot: 1000, boards: []string{""}}
	ours := score{lines: []line{{Stack: 100, Lower: 10, Upper: 12}}}
	for name, c := range map[string]struct {
		theirs line
		fair   bool
	}{
		"overlapping":     {line{Stack: 100, Lower: 11, Upper: 13}, true},
		"another game":    {line{Stack: 100, Lower: 13, Upper: 14}, false},
		"stopped early":   {line{Stack: 100, Lower: 9, Upper: 13}, false},
		"a missing stack": {line{Stack: 200, Lower: 11, Upper: 13}, false},
	} {
		if err := agree(j, score{lines: []line{c.theirs}}, ours); (err == nil) != c.fair {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestMediansOfInterleavedRuns(t *testing.T) {
	times := []float64{9, 20, 1, 30, 2, 70} // in turns: 9, 1, 2 and 20, 30, 70
	next := func() (score, error) {
		s := score{seconds: times[0]}
		times = times[1:]
		return s, nil
	}
	got, err := medians(3, []entrant{next, next})
	if err != nil || got[0].seconds != 2 || got[1].seconds != 30 {
		t.Errorf("got %v, %v; want 2 and 30 seconds", got, err)
	}
}
