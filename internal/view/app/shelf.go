package app

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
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
	made    int
}

func newShelf(limit memory.Limit) *shelf { return &shelf{limit: limit} }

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
	return nil, errors.New("that solution has been closed")
}

func (s *shelf) checkRoom(bytes int64) error { return s.roomBeside(s.all(), bytes) }

func (s *shelf) roomBeside(studies []*entry, bytes int64) error {
	held, busy := int64(0), 0
	for _, st := range studies {
		held += st.bytes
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

// start puts a study on the shelf, if there is room, and does its work.
func (s *shelf) start(st *entry, work func(context.Context) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.studies = slices.DeleteFunc(s.studies, func(old *entry) bool { return old.status().State == failed })
	if err := s.roomBeside(s.studies, st.bytes); err != nil {
		return err
	}
	s.made++
	ctx, stop := context.WithCancel(context.Background())
	st.ID, st.State = strconv.Itoa(s.made), working
	st.stop, st.ended = stop, make(chan struct{})
	s.studies = append(s.studies, st)
	go func() {
		defer close(st.ended)
		err := work(ctx)
		st.change(func() {
			st.State, st.Message = done, ""
			if err != nil {
				st.State, st.Message = failed, err.Error()
			}
		})
	}()
	return nil
}

func (s *shelf) remove(st *entry) {
	st.close()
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
		if !st.isDone() || st.status().Path != "" || st.items[0].Seconds < worthSaving.Seconds() {
			continue
		}
		if saveErr := st.save(f, f.freeName("unsaved")); saveErr != nil {
			err = errors.Join(err, saveErr)
		} else {
			rescued = append(rescued, st.status().Path)
		}
	}
	return rescued, err
}
