package gambit_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/gambit"
)

func TestTablesOfPayoffs(t *testing.T) {
	const numerals, words = "[[1 2] [1 2 3]]", "[[up down] [l m r]]"
	want := []float64{4, -4, 1, -1, -0.5, 0.5, 2, -2, 0, 0, 3, -3}
	for text, labels := range map[string]string{
		"4,-0.5,0\n1,2,3":                            numerals,
		"4;-0,5;0;\r\n;;;\r\n1;2;3;\r\n":             numerals,
		"# payoffs\n 4  -1/2  0\n 1   2e0 +3\n":      numerals,
		"My game\n\n,,\"4\",\"−0.5\",0\n,,1,2,3":     numerals,
		",l,m,r\nup,4,-0.5,0\ndown,1,2,3":            words,
		"row\tl\tm\tr\nup\t4\t-.5\t0\ndown\t1\t2\t3": words,
		"l,m,r\nup,4,-0.5,0\ndown,1,2,3":             words,
		"l,m,r\n4,-0.5,0\n1,2,3":                     "[[1 2] [l m r]]",
		"up,4,-0.5,0\ndown,1,2,3":                    "[[up down] [1 2 3]]",
		",0,1,2\n0,4,-0.5,0\n1,1,2,3":                "[[0 1] [0 1 2]]",
	} {
		table, err := gambit.ReadCSV(strings.NewReader(text), "f")
		if err != nil || !gambit.RecognizeCSV([]byte(text)) {
			t.Errorf("%q: %v", text, err)
		} else if !slices.Equal(table.Payoffs, want) || fmt.Sprint(table.Strategies) != labels {
			t.Errorf("%q: got %v and %v", text, table.Payoffs, table.Strategies)
		}
	}
	for text, want := range map[string]string{
		"4;1.200\n1;2":            "f:1: column 2 of the payoffs: the point",
		"a,4,1\nb,1,2\nTotal,5,3": `"Total" looks like a sum`,
		"4,1,2\n1,2":              "f:2: the row has 2 payoffs",
		"4,,2\n1,2,3":             "f:1: column 2 of the payoffs: the payoff is missing",
		"4,x\n1,2\n3,4":           "f:1: column 2",
		"#N/A,1,2\n#N/A,2,3":      "f:1: column 1",
		"4;1,500\n1;2":            "f:1: column 2 of the payoffs: the comma",
		"\"4,-4\",1\n1,2":         "f:1: column 1 of the payoffs: \"4,-4\" is not one number",
		"AA,0.5\nKK,0.25":         "2 by 1 payoffs",
	} {
		if _, err := gambit.ReadCSV(strings.NewReader(text), "f"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	if gambit.RecognizeCSV([]byte("-round 4\n-reach 0.5 0.5\n0.5 0.5")) {
		t.Error("an endgame was taken for a table")
	}
}

func FuzzReadCSV(f *testing.F) {
	f.Add("title\n,l,r\nup,4,1/3\ndown,-1,2")
	f.Add("4;0,5\n1;2")
	f.Fuzz(func(t *testing.T, text string) {
		gambit.RecognizeCSV([]byte(text))
		table, err := gambit.ReadCSV(strings.NewReader(text), "f")
		if err != nil {
			return
		}
		var written bytes.Buffer
		if err := table.Write(&written); err != nil {
			t.Fatal(err)
		}
		if back, err := gambit.ReadNFG(&written, "f"); err != nil || !slices.Equal(back.Payoffs, table.Payoffs) {
			t.Errorf("another table comes back: %v", err)
		}
	})
}
