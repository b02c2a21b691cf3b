package store

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/study/record"
)

// MaxTasks is the most tasks in one sweep.
const MaxTasks = 100_000

// MergedName is the file of a folder to which the results of all its tasks are written.
const MergedName = "results.jsonl"

const (
	manifestName   = "manifest.json"
	manifestFormat = "metanash sweep"
	maxManifest    = 64 << 20
)

// A Manifest says which sweep a folder belongs to. It holds whatever decides
// the results, and nothing that may differ between two runs or two shards.
type Manifest struct {
	// Games holds the spelling of each game: one for a sweep over stacks, and otherwise one for each task.
	Games  []string  `json:"games"`
	Stacks []float64 `json:"stacks,omitempty"` // ascending
	// Grid lists the tasks of a sweep over values or boards, which has no Stacks or Betting.
	Grid    []record.TaskKey `json:"tasks,omitempty"`
	Betting poker.Betting    `json:"betting,omitzero"`
	Solver  Solver           `json:"solver"`
	Init    string           `json:"init"`
	Order   string           `json:"order"`
	Seed    uint64           `json:"seed"`
	// Goals has an entry for each task. The earliest manifests have none.
	Goals []Goal `json:"goals,omitempty"`

	// isGuessed reports that the manifest stands in for one that is lost, and knows no game.
	isGuessed bool
}

// A Goal is what a task is asked for: its game, and the exploitability to reach in that game's units.
// The zero value is for a task of which that is not known.
type Goal struct {
	Identity model.Identity `json:"identity"`
	Target   float64        `json:"target"`
}

func (m *Manifest) goal(task int) Goal {
	if m.Goals == nil {
		return Goal{}
	}
	return m.Goals[task]
}

type manifestFile struct {
	Format  string `json:"format"`
	Version uint32 `json:"version"`
	Manifest
}

// Tasks returns the number of tasks.
func (m *Manifest) Tasks() int {
	if len(m.Stacks) > 0 {
		return len(m.Stacks)
	}
	return len(m.Games)
}

// Key returns that of a task.
func (m *Manifest) Key(task int) record.TaskKey {
	switch {
	case m.Grid != nil:
		return m.Grid[task]
	case len(m.Stacks) > 0:
		return record.TaskKey{Stack: m.Stacks[task]}
	}
	return record.TaskKey{Game: task + 1}
}

// TaskName returns such as "stack 300".
func (m *Manifest) TaskName(task int) string { return m.Key(task).String() }

func (m *Manifest) fileName(task int) string { return fileNameOf(m.Key(task)) }

// fileNameOf returns such as "x=25_stack-300.mns".
func fileNameOf(key record.TaskKey) string {
	return strings.NewReplacer(", ", "_", " ", "-").Replace(key.String()) + ".mns"
}

func readManifest(dir string) (*Manifest, error) {
	path := filepath.Join(dir, manifestName)
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	m, err := decodeManifest(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func decodeManifest(r io.Reader) (*Manifest, error) {
	text, err := io.ReadAll(io.LimitReader(r, maxManifest))
	if err != nil {
		return nil, err
	}
	var file manifestFile
	err = json.Unmarshal(text, &file)
	switch {
	case file.Format == manifestFormat && file.Version > Version:
		return nil, newerError(file.Version)
	case err != nil:
		return nil, fmt.Errorf("the manifest is damaged (%w); if you remove it, it is rebuilt from the tasks", err)
	case file.Format != manifestFormat || file.Version == 0:
		return nil, fmt.Errorf("not the manifest of a metanash sweep")
	case !file.isSound():
		return nil, fmt.Errorf("the manifest is damaged: it must list 1 to %d tasks, in order", MaxTasks)
	}
	file.countBoardsOnce()
	return &file.Manifest, nil
}

func (m *Manifest) isSound() bool {
	leavesFolder := func(k record.TaskKey) bool { return strings.ContainsAny(k.String(), `/\`) }
	hasAllKeys := m.Grid == nil || len(m.Grid) == m.Tasks() && !slices.ContainsFunc(m.Grid, leavesFolder)
	hasAllGoals := m.Goals == nil || len(m.Goals) == m.Tasks()
	return len(m.Games) > 0 && m.Tasks() <= MaxTasks && slices.IsSorted(m.Stacks) && hasAllKeys && hasAllGoals
}

func writeManifest(dir string, m *Manifest) error {
	return atomicfile.Write(filepath.Join(dir, manifestName), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(manifestFile{manifestFormat, m.version(), *m})
	})
}
