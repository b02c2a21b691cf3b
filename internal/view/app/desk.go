package app

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/study"
)

// The desks lie in one hidden folder, and each has these files.
const (
	desksName = ".metanash-unsaved"
	claimName = "claim"
	orderName = "form.json"
	outName   = "solve.mns"
)

// A desk is the folder in which a solve keeps its form, its checkpoints and its answer until it is saved or
// closed. If the server is killed, the next one finds it. A nil desk keeps nothing.
type desk struct {
	dir   string
	claim *os.File // held open, which tells another server in the same folder that the desk is in use
	left  sync.Once
}

// An order is what a desk holds of the solve that was asked for.
type order struct {
	Name    string `json:"name"`
	Command string `json:"command"`
	Fields  Fields `json:"fields"`
	Draft   int    `json:"draft,omitzero"`
}

func newID() string { return rand.Text()[:10] }

func newDesk(f folder) (*desk, error) {
	parent := filepath.Join(f.root, desksName)
	if info, err := os.Lstat(parent); err == nil && !info.IsDir() {
		return nil, errOutside
	}
	dir := filepath.Join(parent, newID())
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	return claimDesk(dir)
}

func claimDesk(dir string) (*desk, error) {
	claim, err := openAlone(filepath.Join(dir, claimName))
	if err != nil {
		return nil, err
	}
	return &desk{dir: dir, claim: claim}, nil
}

// leftSolves claims the desks that no running server has, and returns their solves.
func leftSolves(f folder) (solves []*entry) {
	parent, _, err := f.resolve(desksName)
	if err != nil {
		return nil
	}
	desks, _ := os.ReadDir(parent) // what cannot be read stays for a later server
	for _, found := range desks {
		if len(solves) == maxStudies/2 {
			break
		}
		if !found.IsDir() {
			continue
		}
		if st, err := leftSolve(filepath.Join(parent, found.Name())); err == nil {
			solves = append(solves, st)
		}
	}
	return solves
}

func leftSolve(dir string) (*entry, error) {
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(files, func(file fs.DirEntry) bool { return !file.Type().IsRegular() }) {
		return nil, errOutside
	}
	asked, err := readOrder(filepath.Join(dir, orderName))
	if err != nil {
		return nil, err
	}
	d, err := claimDesk(dir)
	if err != nil {
		return nil, err
	}
	status := Status{
		ID: filepath.Base(dir), Name: asked.Name, State: interrupted, Command: asked.Command,
		Form: &Form{Fields: asked.Fields, Draft: asked.Draft}, Message: "The server ended before this solve had a checkpoint.",
	}
	if work := d.work(); work != nil {
		status.Message = "The server ended before this solve was saved. Its work so far is kept."
	}
	ended := make(chan struct{})
	close(ended)
	return &entry{Status: status, desk: d, stop: func() {}, ended: ended}, nil
}

func readOrder(path string) (asked order, err error) {
	file, err := os.Open(path)
	if err != nil {
		return asked, err
	}
	defer file.Close()
	err = json.NewDecoder(io.LimitReader(file, 4*maxBodyBytes)).Decode(&asked)
	if err == nil && asked.Fields == nil {
		err = errors.New("it has no fields")
	}
	return asked, err
}

// out is the Options.Out of the desk's solve.
func (d *desk) out() string {
	if d == nil {
		return ""
	}
	return filepath.Join(d.dir, outName)
}

func (d *desk) write(asked order) error {
	if d == nil {
		return nil
	}
	return atomicfile.Write(filepath.Join(d.dir, orderName), func(w io.Writer) error {
		return json.NewEncoder(w).Encode(asked)
	})
}

// work returns the checkpoint, or else the answer, or nil.
func (d *desk) work() *study.Solution {
	if d == nil {
		return nil
	}
	for _, path := range []string{d.out() + ".checkpoint", d.out()} {
		if solution, err := study.Open(path); err == nil {
			return solution
		}
	}
	return nil
}

// leave gives the desk up, for a later server to find.
func (d *desk) leave() {
	if d != nil {
		d.left.Do(func() { _ = d.claim.Close() }) // nothing was written to it
	}
}

// clear removes the desk, unless it has been given up. What cannot be removed does no harm.
func (d *desk) clear() {
	if d == nil {
		return
	}
	d.left.Do(func() {
		_ = os.Remove(filepath.Join(d.dir, orderName)) // first, so that no other server takes it
		_ = d.claim.Close()
		_ = os.RemoveAll(d.dir)
		_ = os.Remove(filepath.Dir(d.dir)) // which succeeds only if it was the last desk
	})
}
