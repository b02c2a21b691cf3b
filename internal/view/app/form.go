package app

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// A Form is a solve as the page asks for it.
type Form struct {
	Fields Fields `json:"fields"`
	Draft  int    `json:"draft,omitzero"` // as in study.Options
	// From and FromSolution name a study, and a solution in it. The solve starts from that solution, and
	// so does a lock that keeps or moves some play. Nothing else is taken from it.
	From         string `json:"from,omitzero"`
	FromSolution int    `json:"fromSolution"`
	// IsCompared has the page draw that solution beside the new one.
	IsCompared bool `json:"isCompared,omitzero"`
}

// spec returns the game of a form. Nothing in it is taken for a file's name.
func (s *Server) spec(ctx context.Context, form Form, options study.Options) (spec study.Spec, err error) {
	if err := form.Fields.check(); err != nil {
		return spec, err
	}
	spec.NoFiles = true
	if spec.Setup, err = ruledSetup(form.Fields); err != nil {
		return spec, err
	}
	for _, setting := range form.Fields.settings() {
		if err := spec.Set(setting.Flag, setting.Text); err != nil {
			return spec, usage.Invalid(setting.Flag, setting.Text, err)
		}
	}
	locks := form.Fields.lines("lock")
	if i := slices.IndexFunc(locks, startsFromPlay); i >= 0 {
		if spec.LockFrom, err = s.lockSource(form); err != nil {
			return spec, fmt.Errorf("the lock %.80q starts from a solution's play, and %w", locks[i], err)
		}
	}
	return s.locks.addTo(ctx, spec, locks, options)
}

func (s *Server) lockSource(form Form) (*study.Solution, error) {
	if form.From == "" {
		return nil, errors.New("there is none yet: solve without it, and then edit the spot")
	}
	from, err := s.shelf.solution(form.From, form.FromSolution)
	if err != nil {
		return nil, err
	}
	game, err := from.Game()
	if err != nil {
		return nil, err
	}
	board, _ := poker.ParseBoard(form.Fields.text("board")) // its setting has been checked
	if game.Setup == nil || !isSameBoard(game.Setup.Spot.Board, board) {
		return nil, errors.New("that solution is of another board: solve this one without the lock first")
	}
	return from, nil
}

// options has the warnings and the progress of a solve go to its entry.
func (s *Server) options(form Form, st *entry) study.Options {
	return study.Options{
		Target: form.Fields.target(), MaxMemory: s.maxMemory, NoLockCost: st.isPreview, Out: st.desk.out(),
		Draft: form.Draft, Warn: st.note, Progress: func(p record.Progress) { st.tell(p.String()) },
	}
}

// plan readies the solve of a form.
func (s *Server) plan(ctx context.Context, form Form, st *entry) (*study.Plan, error) {
	options := s.options(form, st)
	spec, err := s.spec(ctx, form, options)
	if err != nil {
		return nil, err
	}
	plan, err := study.NewPlan(ctx, spec, options)
	if err != nil {
		return nil, err
	}
	if from, err := s.shelf.solution(form.From, form.FromSolution); err == nil {
		_ = plan.StartFrom(from) // a solve can do without a start
	}
	return plan, nil
}
