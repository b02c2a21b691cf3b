package spec

import (
	"slices"
	"testing"
)

func FuzzAmounts(f *testing.F) {
	for _, seed := range []string{"50,30,20", "2100 900.5\n7x1500", "none", "1,000", "0x5", "1e21", "3x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		amounts, err := parseAmounts(text)
		if err != nil || amounts == nil {
			return
		}
		if again, err := parseAmounts(AmountsText(amounts)); err != nil || !slices.Equal(again, amounts) {
			t.Fatalf("%q is %v, and is written as %q: %v", text, amounts, AmountsText(amounts), err)
		}
	})
}
