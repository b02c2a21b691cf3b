package app

import (
	"context"
	"fmt"

	"github.com/metanash/metanash/internal/view/report"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// A work is a saved solution or sweep, with the words that describe it.
type work struct {
	record.Work
	Spot string `json:"spot"`
}

func (s *Server) works(ctx context.Context) ([]work, error) {
	found, err := study.List(ctx, s.folder.root)
	works := make([]work, len(found))
	for i, w := range found {
		works[i] = work{Work: w, Spot: w.Spot()}
	}
	return works, err
}

func (s *Server) openSaved(name string) (Status, error) {
	path, shown, err := s.folder.resolve(name)
	if err != nil {
		return Status{}, err
	}
	st := &entry{Status: Status{Name: shown, Path: s.folder.forCommand(shown), Message: "reading"}}
	if err := s.shelf.start(st, func(ctx context.Context) error { return st.read(ctx, path) }); err != nil {
		return Status{}, err
	}
	return st.await(context.Background()), nil
}

// read gives an entry the solutions of a file or a sweep's folder.
func (st *entry) read(ctx context.Context, path string) error {
	set, err := study.OpenFolder(path, nil)
	switch name := st.status().Name; {
	case err != nil:
		return err
	case len(set.Solutions) == 0:
		return fmt.Errorf("%s holds no finished task yet", name)
	case set.Solutions[0].IsCheckpoint:
		return fmt.Errorf("%s is the checkpoint of a solve, and has no proof", name)
	case len(set.Missing) > 0:
		st.note(fmt.Sprintf("The folder lacks %d of its games, such as %s.", len(set.Missing), set.Missing[0]))
	}
	st.items = set.Solutions
	progress := func(done int) { st.tell(fmt.Sprintf("reading: %d of %d", done, len(st.items))) }
	st.library, err = report.NewLibrary(ctx, st.items, progress)
	return err
}
