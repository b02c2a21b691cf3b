package isa

import "testing"

func TestChoose(t *testing.T) {
	for _, c := range []struct {
		request    string
		best, want Level
		refused    bool
	}{
		{"", AVX512, AVX512, false},
		{"AVX2", AVX512, AVX2, false},
		{"generic", AVX2, Generic, false},
		{"avx512", AVX2, AVX2, true},
		{"neon", AVX2, AVX2, true},
	} {
		got, err := choose(c.request, c.best)
		if got != c.want || (err != nil) != c.refused {
			t.Errorf("choose(%q, %v) = %v, %v", c.request, c.best, got, err)
		}
	}
}
