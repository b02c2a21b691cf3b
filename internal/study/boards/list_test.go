package boards

import (
	"fmt"
	"strings"
	"testing"
)

func TestListsThatASpreadsheetSaved(t *testing.T) {
	for text, want := range map[string]string{
		"\"board\",\"weight\"\n\"AsKd7h\",\"2\"\n\"Qh,9h,2c\",\"0,5\"": "[{AsKd7h 2} {Qh9h2c 0.5}]",

		"AsKd7h,2\nQh9h2c,#DIV/0!": "line 2: a cell holds the spreadsheet's error #DIV/0!",
		"AsKd7h;#N/A\nQh9h2c;1":    "line 1: a cell holds the spreadsheet's error #N/A",
		"AsKd7h,\nQh9h2c,0.02":     `line 1: "AsKd7h" has nothing in the column of weights`,
		"AsKd7h\nQh9h2c:0.5 #dry":  "[{AsKd7h 1} {Qh9h2c 0.5}]",
	} {
		entries, err := Parse(text, nil)
		if got := fmt.Sprint(entries, err); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
