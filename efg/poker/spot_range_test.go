package poker_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

func TestRangeWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"QQ+,AA:0":    "AA:0 has no effect, because the first term that names a hand counts: write it first, as in AA:0,QQ+",
		"AK,AKs:0.25": "as in AKs:0.25,AK", "76s+,98o+": "other tools read it as 76s alone", "AA 75\nKK 25": "read as hands",
		"AA:0,QQ+": "", "QQ+,AA": "", "AKs+,86s+": "", "!AA,KK+": "", "AA 75": "",
	} {
		var warnings []string
		must(poker.RangeReader{Warn: func(message string) { warnings = append(warnings, message) }}.Parse(text))
		if len(warnings) != min(len(want), 1) || !strings.Contains(strings.Join(warnings, ""), want) {
			t.Errorf("%q: got %q, want %q", text, warnings, want)
		}
	}
}

// The hand (i, j), with j < i and the cards numbered 2c 2d 2h 2s 3c ..., is at i(i-1)/2 + j.
func TestPioNumbers(t *testing.T) {
	numbers := slices.Repeat([]string{"0"}, 1326)
	numbers[0], numbers[4*3/2+3], numbers[51*50/2+46] = "0.25", "0.5", "1"
	if got := must(poker.ParseRange(strings.Join(numbers, " "))); got != must(poker.ParseRange("2d2c:0.25,3c2s:0.5,AsKh")) {
		t.Errorf("got %v", got)
	}
}

func TestEquilabLeaves(t *testing.T) {
	const file = "[Userdefined]\nMy ranges\n.Opens\n..BU {100:QQ+,76s+,50:AKs,JJ}\n..CO {AA}\n.Calls\n...BU {10:22}\n.Torn {AA"
	for leaf, want := range map[string]string{"opens/bu": "QQ+,76s,AKs:0.5,JJ:0.5", "CO": "AA", "Calls/BU": "22:0.1"} {
		if got, err := (poker.RangeReader{Leaf: leaf}).Parse(file); err != nil || got != must(poker.ParseRange(want)) {
			t.Errorf("%s: got %v, %v", leaf, got, err)
		}
	}
	for leaf, want := range map[string]string{"": "these 4 ranges", "BU": "Opens/BU, Calls/BU", "U": "no range named", "Torn": "line 8"} {
		_, err := poker.RangeReader{Leaf: leaf}.Parse(file)
		wantError(t, err, want)
	}
}
