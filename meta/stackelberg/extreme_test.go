package stackelberg

import "testing"

func TestCandidatesCountedByHand(t *testing.T) {
	for _, c := range []struct{ targets, types, want int }{
		{1, 5, 1},
		{2, 7, 2 + 7},               // a bare target, or one type's tie
		{3, 2, 3 + 2*3*3 + 2 + 3*3}, // two bare; one bare and a tie; a triple tie; two ties
		{9, 0, 9},
	} {
		if got := candidates(c.targets, c.types); got != float64(c.want) {
			t.Errorf("%d targets, %d types: got %v, want %d", c.targets, c.types, got, c.want)
		}
	}
}
