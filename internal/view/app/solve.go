package app

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/view/report"
	"github.com/metanash/metanash/study"
)

type solveRequest struct {
	Form
	IsPreview bool `json:"isPreview"`
}

// solve starts a solve that outlives the request.
func (s *Server) solve(r *http.Request, in solveRequest) (Status, error) {
	if in.Fields.isSweep() {
		return s.sweep(r.Context(), in.Form)
	}
	st := &entry{Status: Status{Command: s.command(in.Form), Message: "starting"}, isPreview: in.IsPreview}
	if !in.IsPreview {
		var err error
		if st.desk, err = newDesk(s.folder); err != nil {
			st.note(fmt.Sprintf("This solve keeps no checkpoints: %v", err))
		}
	}
	plan, err := s.plan(r.Context(), in.Form, st)
	if err == nil {
		err = s.launch(st, in.Form, plan)
	}
	if err != nil {
		st.desk.clear()
		return Status{}, err
	}
	status := st.await(r.Context())
	earlier, err := s.shelf.find(in.From)
	if err == nil && in.IsPreview && status.State == done && earlier.isSparePreview() {
		s.shelf.remove(earlier)
	}
	return status, nil
}

// launch puts a planned solve on the shelf. Its form gets what the plan has settled, so that it
// states the same game without the solution that it started from.
func (s *Server) launch(st *entry, form Form, plan *study.Plan) (err error) {
	game := plan.Game
	form.Fields = maps.Clone(form.Fields)
	form.Fields["stack"] = textio.Amount(game.Stack)
	if chip := game.Setup.Betting.Chip; chip != (poker.Chip{}) {
		form.Fields["chip"] = chip.String() // which a slider must not change by reaching a whole stack
	}
	form.Fields["lock"] = s.locks.linesOf(game)
	st.Form = &form
	st.Name = game.Setup.Spot.Board.String() + ", stack " + textio.Amount(game.Stack)
	if game.Tree.LockedPlayers() != [2]bool{} {
		st.Name += ", locked"
	}
	if form.Draft > 0 {
		st.Name += ", draft"
	}
	if st.bytes, err = plan.Memory(); err != nil {
		return err
	}
	if err := st.desk.write(order{Name: st.Name, Command: st.Command, Fields: form.Fields, Draft: form.Draft}); err != nil {
		st.note(fmt.Sprintf("This solve will be lost if the server is killed: %v", err))
	}
	return s.shelf.start(st, func(ctx context.Context) error { return st.solve(ctx, plan) })
}

// carryOn starts a solve again that an earlier server left, in the place of its entry.
func (s *Server) carryOn(ctx context.Context, left *entry, _ nothing) (Status, error) {
	s.carrying.Lock()
	defer s.carrying.Unlock()
	status := left.status()
	if status.State != interrupted {
		return status, nil // another tab was first
	}
	st := &entry{
		Status: Status{ID: status.ID, Command: status.Command, Message: "starting"},
		desk:   left.desk, isCarriedOn: true,
	}
	plan, err := s.planAgain(ctx, *status.Form, st)
	if err == nil {
		err = s.launch(st, *status.Form, plan)
	}
	if err != nil {
		return Status{}, err
	}
	left.change(func() { left.State = working })
	return st.await(ctx), nil
}

// planAgain takes the game from the work on the desk if there is any, as that has the saved locks too.
func (s *Server) planAgain(ctx context.Context, form Form, st *entry) (*study.Plan, error) {
	work := st.desk.work()
	if work == nil {
		st.note("It had no checkpoint yet, so it began again.")
		return s.plan(ctx, form, st)
	}
	plan, err := study.NewPlan(ctx, study.Spec{Base: work}, s.options(form, st))
	if err != nil {
		return nil, err
	}
	if plan.Game.Setup == nil {
		return nil, errors.New("the app solves only poker spots")
	}
	if work.IsCheckpoint {
		return plan, nil // the solve finds it beside its Out
	}
	return plan, plan.StartFrom(work)
}

func (st *entry) solve(ctx context.Context, plan *study.Plan) error {
	solution, err := plan.Solve(ctx)
	isStopped := errors.Is(err, context.Canceled)
	switch {
	case solution == nil && isStopped:
		return errors.New("it was stopped before it had an answer")
	case solution == nil:
		return err
	case isStopped:
		st.note("It was stopped before its target. Edit the spot and solve again to go on from here.")
	case err != nil:
		st.note(fmt.Sprintf("No copy of this solution could be kept on disk: %v", err))
	}
	if !solution.Converged && solution.Shortfall != "" {
		st.note("It stopped before its target: " + solution.Shortfall)
	}
	st.items = []*study.Solution{solution}
	st.library, err = report.NewLibrary(context.WithoutCancel(ctx), st.items, nil)
	return err
}
