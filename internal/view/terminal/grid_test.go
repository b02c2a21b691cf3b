package terminal

import (
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/study/record"
)

func TestACellIsDividedAmongItsActions(t *testing.T) {
	hand := func(name string, weight, folds float64) record.Hand {
		cards, _ := poker.ParseHand(name)
		return record.Hand{Cards: cards, Weight: weight, Probabilities: []float64{folds, 1 - folds}}
	}
	d := record.Decision{
		Actions: []record.Action{{Action: "f", Size: "f"}, {Action: "b9", Size: "a"}},
		Hands:   []record.Hand{hand("AsKs", 2, 1), hand("AhKh", 3, 0)},
	}
	var text strings.Builder
	if err := PaintGrid(&text, d); err != nil {
		t.Fatal(err)
	}
	const fold, allIn = "\x1b[38;5;16;48;5;69m", "\x1b[38;5;16;48;5;168m"
	if want := fold + " " + fold + "A" + allIn + "K" + allIn + "s" + allIn + " "; !strings.Contains(text.String(), want) || !strings.Contains(text.String(), "\x1b[2m AKo ") {
		t.Errorf("got %q", &text)
	}
}
