package poker_test

import (
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

func TestRangesAsOtherToolsAndSpreadsheetsWriteThem(t *testing.T) {
	for text, want := range map[string]string{
		"AA;1\nKK;0,75":                     "AA,KK:0.75",
		"AcT":                               "AcTc,AcTd,AcTh,AcTs",
		"ThA:0.5":                           "[50]AcTh,AdTh,AhTh,AsTh[/50]",
		"KdK":                               "KdKc,KdKh,KdKs",
		"AK-87s":                            "AKs,KQs,QJs,JTs,T9s,98s,87s",
		"A9-A7o":                            "A9o,A8o,A7o",
		`"AA,KK","QQ"`:                      "AA,KK,QQ",
		`"22,33"`:                           "22,33",
		"\"AA\",\"1\"\n\"KK\",\"0,75\"":     "AA,KK:0.75",
		"\"Hand\",\"Weight\"\nAA,75\nKK,65": "AA:0.75,KK:0.65",
		"AA # NAME? no error":               "AA",
	} {
		if got, err := poker.ParseRange(text); err != nil || got != must(poker.ParseRange(want)) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"AA\nKK\t75\nQQ\t65":     `line 1: "AA" has no weight`,
		"AA,0.5\nKK,\nQQ,0.25":   `line 2: "KK" has no weight`,
		"AA\t0.5\nKK\t#DIV/0!\n": "line 2: a cell holds the spreadsheet's error #DIV/0!",
		"AKs-87":                 "the same suits",
		"QQ-87s":                 "the same suits",
	} {
		_, err := poker.ParseRange(text)
		wantError(t, err, want)
	}
}
