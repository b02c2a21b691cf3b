package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/study"
)

// The caps on the work that the server holds.
const (
	maxStudies = 64
	maxWorking = 4
)

// A shelf holds the studies. They belong to the server, so closing the page loses none.
type shelf struct {
	limit memory.Limit

	mu      sync.Mutex
	studies []*entry
}

var errClosed = errors.New("that solution has been closed")

func (s *shelf) all() []*entry {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.studies)
}

func (s *shelf) statuses() []Status {
	statuses := []Status{}
	for _, st := range s.all() {
		statuses = append(statuses, st.status())
	}
	return statuses
}

func (s *shelf) find(id string) (*entry, error) {
	for _, st := range s.all() {
		if st.ID == id {
			return st, nil
		}
	}
	return nil, errClosed
}

func (s *shelf) checkRoom(bytes int64) error { return s.roomBeside(s.all(), bytes) }

func (s *shelf) roomBeside(studies []*entry, bytes int64) error {
	held, busy := int64(0), 0
	for _, st := range studies {
		st.change(func() { held += st.bytes })
		if st.status().State == working {
			busy++
		}
	}
	switch {
	case len(studies) >= maxStudies:
		return fmt.Errorf("%d solutions are open, which is the most: close some", maxStudies)
	case busy >= maxWorking:
		return fmt.Errorf("%d solves are under way, which is the most: wait for one, or stop it", maxWorking)
	case held+bytes > s.limit.Bytes:
		const problem = "it needs about %s of memory beside the %s of the solves that are open, and %v: save and close some"
		return fmt.Errorf(problem, memory.Format(bytes), memory.Format(held), s.limit)
	}
	return nil
}

// start puts a study on the shelf, if there is room, and does its work. It takes the place of any with its ID.
func (s *shelf) start(st *entry, work func(context.Context) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.studies = slices.DeleteFunc(s.studies, func(old *entry) bool { return old.status().State == failed })
	if err := s.roomBeside(s.studies, st.bytes); err != nil {
		return err
	}
	s.studies = slices.DeleteFunc(s.studies, func(old *entry) bool { return old.ID == st.ID })
	ctx, stop := context.WithCancel(context.Background())
	st.ID = cmp.Or(st.ID, newID())
	st.Name = s.unusedName(st.Name)
	st.State = working
	st.stop, st.ended = stop, make(chan struct{})
	s.studies = append(s.studies, st)
	go func() {
		defer close(st.ended)
		err := work(ctx)
		if err != nil && st.desk.work() != nil {
			st.desk.leave()
		} else if err != nil {
			st.desk.clear()
		}
		st.change(func() {
			st.State, st.Message = done, ""
			if err != nil {
				st.State, st.Message = failed, err.Error()
			}
		})
	}()
	return nil
}

// unusedName numbers a name that another study has. The caller must have the shelf to itself.
func (s *shelf) unusedName(stem string) string {
	name := stem
	for n := 2; slices.ContainsFunc(s.studies, func(st *entry) bool { return st.status().Name == name }); n++ {
		name = fmt.Sprintf("%s (%d)", stem, n)
	}
	return name
}

func (s *shelf) remove(st *entry) {
	st.close()
	st.desk.clear()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.studies = slices.DeleteFunc(s.studies, func(other *entry) bool { return other == st })
}

// solution returns one solution of a study.
func (s *shelf) solution(id string, number int) (*study.Solution, error) {
	st, err := s.find(id)
	if err != nil {
		return nil, err
	} else if !st.isDone() || number < 0 || number >= len(st.items) {
		return nil, errUnfinished
	}
	return st.items[number], nil
}

// pathOf returns the file of a solution, or a name that stands for it.
func (s *shelf) pathOf(id string, solution int) string {
	st, err := s.find(id)
	if err != nil || !st.isDone() || solution < 0 || solution >= len(st.items) || st.status().Path == "" {
		return "EARLIER.mns"
	}
	if path := st.status().Path; !strings.HasSuffix(path, "/") {
		return path
	}
	return st.status().Path + filepath.Base(st.items[solution].Path)
}

// worthSaving is the time from which a solve that was never saved is kept as the server ends.
const worthSaving = 2 * time.Second

func (s *shelf) closeAll(f folder) (rescued []string, err error) {
	for _, st := range s.all() {
		st.stop()
	}
	for _, st := range s.all() {
		st.close()
		switch {
		case !st.isDone() || st.status().Path != "":
		case st.items[0].Seconds < worthSaving.Seconds() && !st.isCarriedOn:
			st.desk.clear()
		default:
			saveErr := st.save(f, f.freeName("unsaved", suffix))
			if saveErr == nil {
				rescued = append(rescued, st.status().Path)
			}
			err = errors.Join(err, saveErr)
		}
		st.desk.leave()
	}
	return rescued, err
}
