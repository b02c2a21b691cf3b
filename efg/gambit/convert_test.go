package gambit_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// choice is a game in which the first player picks one of some pairs of payoffs.
func choice(payoffs ...string) string {
	text := header + `p "" 1 1 "" {` + strings.Repeat(` ""`, len(payoffs)) + " } 0"
	for i, pair := range payoffs {
		text += fmt.Sprintf("\nt \"\" %d \"\" { %s }", i+1, pair)
	}
	return text
}

func TestConstantSum(t *testing.T) {
	general := math.NaN()
	for _, c := range []struct {
		payoffs []string
		sum     float64
	}{
		{[]string{"0.1 0.2", "0.3 0", "-0.7 1"}, 0.3},
		{[]string{"1/3 2/3", "1/7 6/7", "1 0"}, 1},
		{[]string{"0.333333 2/3", "0.666667 1/3", "1 0"}, 1},
		{[]string{"0.3333333333333333 -0.33333333333333337", "0 0"}, 0},
		{[]string{"10000000000000000001 -10000000000000000000", "0 1"}, 1},
		{[]string{"1e30 -1000000000000000000000000000000", "0 0"}, 0},
		{[]string{"10000000000000000001 -10000000000000000000", "0 0"}, general},
		{[]string{"1e19 -1e19", "1 0", "2 0"}, general},
		{[]string{"1e19 1", "1e19 2"}, general},
		{[]string{"0.33 2/3", "1 0"}, general},
		{[]string{"1.000001 -1.000000", "0 0"}, general},
		{[]string{"0.000001 -0.000002", "0 0"}, general},
		{[]string{"1e-30 0", "0 0"}, general},
		{[]string{"1/999983 -1/999979", "0 0"}, general},
	} {
		g, err := convert(choice(c.payoffs...))
		if math.IsNaN(c.sum) {
			if err == nil || !strings.Contains(err.Error(), "general-sum") {
				t.Errorf("%q: got %v, want a refusal", c.payoffs, err)
			}
		} else if err != nil || math.Abs(g.Sum-c.sum) > 1e-15 {
			t.Errorf("%q: got %+v, %v, want the sum %v", c.payoffs, g, err, c.sum)
		}
	}
}

func TestRoundedAndZeroProbabilities(t *testing.T) {
	for _, third := range []string{"0.333333", "0.3333333333333333", "1/3"} {
		g := mustConvert(t, header+fmt.Sprintf(`c "" 1 { "" %s "" %[1]s "" %[1]s "" 0 } 0`, third)+strings.Repeat(` t "" 0`, 4))
		if math.Abs(g.Leaves[0].Chance-1.0/3) > 1e-16 || g.Leaves[3].Chance != 0 {
			t.Errorf("%s: got %v", third, g.Leaves)
		}
	}
}

func TestEmptyAndRepeatedLabels(t *testing.T) {
	const text = `EFG 2 R "" { "" "" } c "" 1 { "" 1/4 "" 1/4 "" 1/4 "" 1/4 } 0
		p "" 1 %d "" { "x" "x" "x#2" } 0 t "" 0 t "" 0 t "" 0
		p "" 1 %d "s" { "" } 0 t "" 0
		p "" 1 %d "s" { "y" } 0 t "" 0
		p "" 1 9 "s#2" { "y" } 0 t "" 0`
	g := mustConvert(t, fmt.Sprintf(text, 1, 2, 3))
	if got := fmt.Sprint(g.Names, g.InfoSets[0]); got != "[#1 #2] [{#1 [x#1 x#2#2 x#2]} {s#2#2 [#1]} {s#3 [y]} {s#2 [y]}]" {
		t.Error(got)
	}
	keys := g.Players[0].Keys
	if distinct := slices.Compact(slices.Sorted(slices.Values(keys))); len(distinct) != len(keys) {
		t.Errorf("keys repeat: %v", keys)
	}
	if other := mustConvert(t, fmt.Sprintf(text, 30, 20, 10)); !slices.Equal(other.Players[0].Keys, keys) {
		t.Error("keys depend on how the file numbers its sets")
	}
}

func TestKeysFollowLabelsAndOrderIsDepthFirst(t *testing.T) {
	// The set "late" is below "early", but the file first comes to it after "other".
	g := mustConvert(t, header+`c "" 1 { "" 1/3 "" 1/3 "" 1/3 } 0
		p "" 1 1 "early" { "a" "b" } 0 t "" 0 t "" 0
		p "" 1 2 "other" { "a" } 0 t "" 0
		p "" 1 1 0 t "" 0 p "" 1 3 "late" { "c" "d" } 0 t "" 0 t "" 0`)
	if got := fmt.Sprint(g.InfoSets[0], g.Players[0].Tree.Decisions()); got != "[{early [a b]} {late [c d]} {other [a]}] [{0 1 2} {2 3 2} {0 5 1}]" {
		t.Error(got)
	}
	swapped := mustConvert(t, header+`p "" 1 7 "late" { "d" "c" } 0 t "" 0 t "" 0`).Players[0].Keys
	if keys := g.Players[0].Keys; swapped[1] != keys[4] || swapped[2] != keys[3] {
		t.Errorf("keys %v and %v", keys, swapped)
	}
}
