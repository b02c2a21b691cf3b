package study

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/metanash/metanash/internal/study/history"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/study/record"
)

// Reviewing says how played hands are judged.
type Reviewing struct {
	// Spec may have ranges, sizes, thresholds, rake and a tremble. The rest comes from each hand. The defaults are
	// ranges that go by the betting before the flop, the sizes "small", and a tremble of 0.001.
	Spec Spec
	// Hero names the player whose decisions count. The default is the one whose history it is, or else
	// each whose cards were dealt face up.
	Hero string
	// Solved, if not nil, is given the solution of each street of each hand, the flop first.
	Solved func(hand string, street *Solution)
}

// Review reads hands in PokerStars' text or in PHH. It solves each that is heads-up from the flop, street by
// street, with the bets that were really made added to the tree. name is for errors.
//
// Of the options it heeds Target (by default 0.3%), Draft, Iterations, Threads, MaxMemory and the hooks Warn, Progress
// and Counted. Out is a folder that keeps the result of each hand, so that the same call carries on after an
// interruption. If ctx ends, Review returns the hands that are done, along with ctx's error.
func Review(ctx context.Context, text io.Reader, name string, how Reviewing, o Options) (*record.Review, error) {
	if err := how.check(ctx, o); err != nil {
		return nil, err
	}
	hands, err := history.Read(text, name)
	if err != nil {
		return nil, err
	}
	review := &record.Review{}
	skip := func(hand *history.Hand, why error) {
		review.Skipped = append(review.Skipped, record.SkippedHand{Hand: hand.ID, Reason: why.Error()})
	}
	var cases []*handCase
	for i := range hands {
		if c, err := newHandCase(&hands[i], how, o); err != nil {
			skip(&hands[i], err)
		} else {
			cases = append(cases, c)
		}
	}
	for done, c := range cases {
		o.count(done, len(cases))
		reviewed, err := c.recallOrReview(ctx)
		if _, isOfHand := errors.AsType[unsolvedHand](err); isOfHand && ctx.Err() == nil {
			skip(c.hand, err)
			continue
		} else if err != nil {
			return review, fmt.Errorf("hand %s: %w", c.hand.ID, err)
		}
		review.Hands = append(review.Hands, reviewed)
	}
	o.count(len(cases), len(cases))
	return review, nil
}

// An unsolvedHand is the error of one hand, which need not hold back the others.
type unsolvedHand struct{ error }

func (u unsolvedHand) Unwrap() error { return u.error }

// ownFlags are the fields of a Spec that each hand sets itself.
var ownFlags = []string{"board", "pot", "stack", "from", "add-line", "remove-line", "chip", "lock", "engine", "icm", "table"}

// check finds, before any hand is solved, what would fail in all of them.
func (how Reviewing) check(ctx context.Context, o Options) error {
	request := how.Spec.request(ctx, o)
	if how.Spec.Game != "" || how.Spec.Setup != nil || how.Spec.Base != nil || o.Warm != nil {
		return usage.Errorf("a review takes its games from the hands, and from nowhere else")
	}
	for _, setting := range request.Settings {
		if slices.Contains(ownFlags, setting.Flag) {
			return usage.Errorf("--%s has no place in a review, where each hand has its own", setting.Flag)
		}
		if setting.Flag != "oop" && setting.Flag != "ip" {
			continue
		}
		if _, err := request.Hands(setting.Flag, setting.Text); err != nil {
			return fmt.Errorf("--%s: %w", setting.Flag, err)
		}
	}
	_, err := request.Parse()
	return err
}
