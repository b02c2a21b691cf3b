package job

import "testing"

func FuzzTarget(f *testing.F) {
	f.Add("0.1%")
	f.Fuzz(func(t *testing.T, text string) {
		if goal, err := parseTarget(text); err == nil && !(goal.amount >= 0 && goal.percent >= 0 && goal.amount*goal.percent == 0) {
			t.Errorf("target %v", goal)
		}
	})
}
