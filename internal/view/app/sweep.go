package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// A Row is one finished game of a sweep that is under way.
type Row struct {
	Name    string             `json:"name"`
	Value   float64            `json:"value"`
	Actions []record.Frequency `json:"actions"`
}

// mostRows bounds what each look at a sweep's progress sends.
const mostRows = 2000

func (f Fields) isSweep() bool {
	return slices.ContainsFunc(sweepFields, func(name string) bool { return f.text(name) != "" })
}

// sweepTexts returns the uses of a sweep's flag. Only a variable takes a line for each.
func (f Fields) sweepTexts(flag string) []string {
	lines := f.lines(flag)
	if flag == "vary" || lines == nil {
		return lines
	}
	return []string{strings.Join(lines, ",")}
}

// planSweep readies the sweep of a form. Its results go to the folder out, if that is not "".
func (s *Server) planSweep(ctx context.Context, form Form, st *entry, out string) (*study.SweepPlan, error) {
	options := s.options(form, st)
	options.Out = out
	options.Progress = nil
	options.Counted = func(done, total int) { st.tell(fmt.Sprintf("%d of %s solved", done, words.Count(total, "game"))) }
	options.Each = func(r record.Result) error {
		st.addRow(r)
		return nil
	}
	spec, err := s.spec(ctx, form, options)
	if err != nil {
		return nil, err
	}
	family := study.Family{
		Boards: strings.Join(form.Fields.lines("boards"), ","), Stacks: strings.Join(form.Fields.lines("stacks"), ","),
		Vary: form.Fields.lines("vary"),
	}
	return study.NewSweepPlan(ctx, spec, family, options)
}

func (st *entry) addRow(r record.Result) {
	st.change(func() {
		if len(st.Rows) < mostRows {
			st.Rows = append(st.Rows, Row{Name: r.Key().String(), Value: r.Value, Actions: r.Actions})
		}
	})
}

// planLargest returns the plan of a sweep's largest game, which tells what each game takes.
func (s *Server) planLargest(ctx context.Context, form Form, sweep *study.SweepPlan) (*study.Plan, error) {
	base, err := sweep.Game.WithLocks(sweep.Game.Locks())
	if err != nil {
		return nil, err
	}
	options := study.Options{Target: form.Fields.target(), MaxMemory: s.maxMemory, Draft: form.Draft}
	return study.NewPlan(ctx, study.Spec{Base: base}, options)
}

// sweep starts a sweep that outlives the request. It fills a new folder, as the command does, so that the
// command can carry it on.
func (s *Server) sweep(ctx context.Context, form Form) (Status, error) {
	s.naming.Lock()
	defer s.naming.Unlock()
	name := s.folder.freeName("sweep", "")
	out, err := s.folder.newFile(name)
	if err != nil {
		return Status{}, err
	}
	st := &entry{Status: Status{Name: name + "/", Command: s.command(form), Message: "starting", Sweep: &form}}
	st.Path = s.folder.forCommand(st.Name)
	sweep, err := s.planSweep(ctx, form, st, out)
	if err != nil {
		return Status{}, err
	}
	largest, err := s.planLargest(ctx, form, sweep)
	if err != nil {
		return Status{}, err
	}
	if st.bytes, err = largest.Memory(); err != nil {
		return Status{}, err
	}
	if err := os.Mkdir(out, 0o777); err != nil {
		return Status{}, err
	}
	if err := s.shelf.start(st, func(ctx context.Context) error { return st.runSweep(ctx, sweep, out) }); err != nil {
		return Status{}, errors.Join(err, os.Remove(out))
	}
	return st.await(ctx), nil
}

func (st *entry) runSweep(ctx context.Context, sweep *study.SweepPlan, out string) error {
	_, err := sweep.Run(ctx)
	st.change(func() { st.bytes = 0 }) // its solutions are on disk
	if errors.Is(err, context.Canceled) {
		st.note("It was stopped. Its command, under As a command, carries it on.")
	} else if err != nil {
		return err
	}
	err = st.read(context.WithoutCancel(ctx), out)
	st.change(func() { st.Rows = nil })
	return err
}
