package study_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// playedHand is a hand in PHH with a pot of 10 big blinds and 10 more behind. oop holds its cards face up.
func playedHand(number int, cards, play string) string {
	return fmt.Sprintf(`[%d]
variant = "NT"
antes = [0, 0]
blinds_or_straddles = [5, 10]
starting_stacks = [150, 400]
actions = ["d dh p1 %s", "d dh p2 ????", "p2 cbr 50", "p1 cc", "d db AsKsQs", "%s"]
`, number, cards, strings.ReplaceAll(play, ",", `", "`))
}

// oop holds a royal flush or a pair of twos, and ip a set of aces.
func reviewing() study.Reviewing {
	return study.Reviewing{Spec: study.Spec{OOP: "JsTs,2h2d", IP: "AhAd", Bets: []string{"a"}, Raises: []string{"none"}, AddAllIn: "0"}}
}

func review(t *testing.T, text string, o study.Options) *record.Review {
	t.Helper()
	return must(study.Review(t.Context(), strings.NewReader(text), "hands", reviewing(), o))(t)
}

// Folding the nuts to a bet of 7 loses the pot and the bet, 17 big blinds. Calling it with no chance loses the 7.
func TestAReviewFindsWhatAClosedFormSays(t *testing.T) {
	const toRiver = "p1 cc,p2 cc,d db 7d,p1 cc,p2 cc,d db 3c,p1 cc,p2 cbr 70,"
	found := review(t, playedHand(1, "2h2d", toRiver+"p1 cc")+playedHand(2, "JsTs", toRiver+"p1 f")+
		playedHand(3, "4h4d", toRiver+"p1 f")+playedHand(4, "????", "p1 cc"), study.Options{Target: "0.05%"})
	plays := found.Costliest()
	if len(plays) != 12 || len(found.Skipped) != 1 || found.Skipped[0].Hand != "4" {
		t.Fatalf("got %d decisions, and passed over %+v", len(plays), found.Skipped)
	}
	for i, want := range []record.Play{{Hand: "2", Action: "f", Best: "c", Loss: 17}, {Hand: "1", Action: "c", Best: "f", Loss: 7}} {
		got := plays[i]
		if got.Hand != want.Hand || got.Action != want.Action || got.Best != want.Best || math.Abs(float64(got.Loss-want.Loss)) > 1e-6 {
			t.Errorf("got %+v, want %+v", got, want)
		}
		if got.Street != "river" || got.Line != "r:x:b70" || got.Choices[0].EV != 0 {
			t.Errorf("got %+v", got)
		}
	}
	for _, play := range plays {
		if play.IsOutsideRange != (play.Hand == "3") {
			t.Errorf("hand %s is outside the range: %v", play.Hand, play.IsOutsideRange)
		}
	}
	if h := found.Hands[0]; h.Pot != 100 || h.Stack != 100 || h.BigBlind != 10 || len(h.Commands) != 3 {
		t.Errorf("got %+v", h)
	}
}

func TestAReviewCarriesOn(t *testing.T) {
	text := playedHand(1, "2h2d", "p1 cbr 100,p2 f") + playedHand(2, "JsTs", "p1 cbr 30,p2 cbr 300,p1 cc")
	want, solves := review(t, text, study.Options{}), 0
	ctx, cancel := context.WithCancel(t.Context())
	o := study.Options{Out: filepath.Join(t.TempDir(), "kept"), Counted: func(done, _ int) {
		if done == 1 {
			cancel()
		}
	}}
	part, err := study.Review(ctx, strings.NewReader(text), "hands", reviewing(), o)
	if !errors.Is(err, context.Canceled) || len(part.Hands) != 1 || len(part.Skipped) > 0 {
		t.Fatalf("an interrupted review gives %+v and %v", part, err)
	}
	o.Counted = nil
	o.Progress = func(p record.Progress) { solves++ }
	if got := review(t, text, o); !reflect.DeepEqual(got, want) || solves == 0 {
		t.Errorf("it carries on to %+v, want %+v", got, want)
	}
	solves = 0
	if got := review(t, text, o); !reflect.DeepEqual(got, want) || solves > 0 {
		t.Errorf("a finished review is solved again, or differs: %+v", got)
	}
	kept := must(filepath.Glob(filepath.Join(o.Out, "*")))(t)
	if err := os.WriteFile(kept[0], []byte(`{"hand":`), 0o666); err != nil {
		t.Fatal(err)
	}
	if got := review(t, text, o); !reflect.DeepEqual(got, want) {
		t.Errorf("after damage it gives %+v", got)
	}
	solves, o.Target = 0, "0.2%"
	if review(t, text, o); solves == 0 {
		t.Error("the results of another target were taken up")
	}
}
