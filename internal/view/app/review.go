package app

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/metanash/metanash/internal/study/history"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

type reviewRequest struct {
	Text string `json:"text"`
	Hero string `json:"hero"`
	OOP  string `json:"oop"`
	IP   string `json:"ip"`
}

// A Review is a played hand. Each of its streets is a study, and all of them have it.
type Review struct {
	record.ReviewedHand
	// Studies has the ID of each street's, the flop first.
	Studies []string `json:"studies"`
}

// review starts the review of one pasted hand. Its entry becomes the flop's study.
func (s *Server) review(r *http.Request, in reviewRequest) (Status, error) {
	hands, err := history.Read(strings.NewReader(in.Text), "the text")
	if err != nil {
		return Status{}, err
	}
	if len(hands) > 1 {
		return Status{}, fmt.Errorf("the text has %d hands: paste one, or give the file to metanash review", len(hands))
	}
	if _, err := hands[0].Duel(); err != nil {
		return Status{}, fmt.Errorf("this hand cannot be reviewed: %w", err)
	}
	st := &entry{Status: Status{Name: streetTitle(hands[0].ID, 0), Message: "starting"}}
	if err := s.shelf.start(st, func(ctx context.Context) error { return s.runReview(ctx, st, in) }); err != nil {
		return Status{}, err
	}
	return st.await(r.Context()), nil
}

func streetTitle(hand string, street int) string {
	return fmt.Sprintf("Hand %.20s, %s", hand, streetNames[street])
}

func (s *Server) runReview(ctx context.Context, flop *entry, in reviewRequest) error {
	var streets []*study.Solution
	how := study.Reviewing{
		Spec: study.Spec{OOP: strings.TrimSpace(in.OOP), IP: strings.TrimSpace(in.IP), NoFiles: true},
		Hero: strings.TrimSpace(in.Hero), Solved: func(_ string, street *study.Solution) { streets = append(streets, street) },
	}
	options := study.Options{MaxMemory: s.maxMemory, Warn: flop.note, Progress: func(p record.Progress) {
		flop.tell(streetNames[min(len(streets), len(streetNames)-1)] + ": " + p.String())
	}}
	found, err := study.Review(ctx, strings.NewReader(in.Text), "the text", how, options)
	switch {
	case errors.Is(err, context.Canceled):
		return errors.New("the review was stopped")
	case err != nil:
		return err
	case len(found.Hands) == 0:
		return fmt.Errorf("this hand cannot be reviewed: %s", found.Skipped[0].Reason)
	}
	review := &Review{ReviewedHand: found.Hands[0], Studies: []string{flop.ID}}
	for range streets[1:] {
		review.Studies = append(review.Studies, newID())
	}
	for street := 1; street < len(streets); street++ {
		st := &entry{Status: Status{ID: review.Studies[street], Name: streetTitle(review.Hand, street)}}
		err := s.shelf.start(st, func(ctx context.Context) error { return s.adoptStreet(ctx, st, review, streets, street) })
		if err != nil {
			return err
		}
		<-st.ended
	}
	return s.adoptStreet(ctx, flop, review, streets, 0)
}

func (s *Server) adoptStreet(ctx context.Context, st *entry, review *Review, streets []*study.Solution, street int) error {
	solution := streets[street]
	plan, err := study.NewPlan(ctx, study.Spec{Base: solution}, study.Options{Draft: solution.Draft})
	if err != nil {
		return err
	}
	bytes, _ := plan.Memory() // it has been solved, so it fits
	st.change(func() {
		st.bytes = bytes
		st.Review = review
	})
	form := Form{Draft: solution.Draft}
	if err := s.adopt(ctx, st, solution, form); err != nil {
		return err
	}
	command := s.command(*st.status().Form)
	st.change(func() { st.Command = command })
	return nil
}
