package app

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/metanash/metanash/internal/view/report"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// The states of a study.
const (
	working = "working"
	done    = "done"
	failed  = "failed"
	// An earlier server left the solve unsaved.
	interrupted = "interrupted"
)

// A Status is what the page is told of a study.
type Status struct {
	ID      string   `json:"id"`
	Name    string   `json:"name"`
	State   string   `json:"state"`
	Message string   `json:"message"` // the progress, or the error
	Notes   []string `json:"notes"`
	Form    *Form    `json:"form"`
	Command string   `json:"command"`
	Path    string   `json:"path"` // for a command; that of a folder ends with "/"
	// Sweep is the form of a sweep that was started here, and Rows its results while it is under way.
	Sweep *Form `json:"sweep"`
	Rows  []Row `json:"rows"`
	// Simplified and Review are nil unless that is how the study was made.
	Simplified *record.Simplified `json:"simplified"`
	Review     *Review            `json:"review"`
}

// An entry of the shelf, which the page calls a study, is a solve, or a saved solution or sweep that is open.
type entry struct {
	mu sync.Mutex
	Status

	bytes     int64 // that it holds in memory
	isPreview bool  // a slider made it, and will replace it
	// isCarriedOn marks a solve whose seconds leave out the work of an earlier server.
	isCarriedOn bool
	desk        *desk // nil for a preview, and for what was opened from a file
	stop        context.CancelFunc
	ended       chan struct{}

	// The work sets these before it ends.
	items   []*study.Solution
	library *report.Library
}

var errUnfinished = errors.New("that solve has no answer yet")

func (st *entry) change(do func()) {
	st.mu.Lock()
	defer st.mu.Unlock()
	do()
}

func (st *entry) tell(progress string) { st.change(func() { st.Message = progress }) }

func (st *entry) note(text string) {
	st.change(func() {
		if !slices.Contains(st.Notes, text) {
			st.Notes = append(slices.Clip(st.Notes), text)
		}
	})
}

func (st *entry) status() (status Status) {
	st.change(func() { status = st.Status })
	return status
}

func (st *entry) isDone() bool { return st.status().State == done }

func (st *entry) isSparePreview() bool { return st.isPreview && st.status().Path == "" }

// patience is how long a request waits for a study, so that a quick one needs no second request.
const patience = 400 * time.Millisecond

func (st *entry) await(ctx context.Context) Status {
	select {
	case <-st.ended:
	case <-ctx.Done():
	case <-time.After(patience):
	}
	return st.status()
}

// save writes a solve to a file that does not exist yet.
func (st *entry) save(f folder, name string) error {
	if !st.isDone() || st.items[0].Path != "" {
		return errUnfinished
	}
	if name = strings.TrimSpace(name); !strings.HasSuffix(name, suffix) {
		name += suffix
	}
	path, err := f.newFile(name)
	if err != nil {
		return err
	}
	err = st.items[0].Save(context.Background(), path)
	if err == nil {
		st.change(func() { st.Name, st.Path = name, f.forCommand(name) })
		st.desk.clear()
	}
	return err
}

func (st *entry) close() {
	st.stop()
	<-st.ended
	if st.library != nil {
		st.library.Close()
	}
}
