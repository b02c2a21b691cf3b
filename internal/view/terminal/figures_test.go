package terminal

import (
	"strings"
	"testing"

	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

func TestZeroHasNoSign(t *testing.T) {
	for x, want := range map[float64]string{-0.004: "0.00", -0.006: "-0.01", -100: "-100.00"} {
		if got := fixed(x, 2); got != want {
			t.Errorf("%v: got %s, want %s", x, got, want)
		}
	}
}

func TestThePrintedBracketIsRoundedOutward(t *testing.T) {
	game, err := study.NewGame(t.Context(), study.Spec{Game: "kuhn"}, study.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	err = PrintEvaluation(&text, game, record.Evaluation{Value: 1, Lower: new(0.129), Upper: new(2.121), Exploitability: 0.996})
	if err != nil || !strings.Contains(text.String(), "0.12 to 2.13") {
		t.Errorf("got %v\n%s", err, &text)
	}
}
