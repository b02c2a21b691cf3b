package store

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/study/record"
)

func sampleSweep(t *testing.T, change func(*Sweep)) *Sweep {
	m := builtin(t, "river", 100).Model
	sweep := &Sweep{
		Manifest: &Manifest{Solver: Solver{Target: 2, Options: map[string]string{}}, Init: "auto"},
		Open:     func(context.Context, record.TaskKey) (*model.Model, error) { return m, nil },
		Target:   func(*model.Model) float64 { return 2 },
	}
	if change != nil {
		change(sweep)
	}
	if err := sweep.List(t.Context(), []record.TaskKey{{Stack: 100}, {Stack: 200}, {Stack: 300}, {Stack: 400}}); err != nil {
		t.Fatal(err)
	}
	return sweep
}

func uniformAnswer(game *model.Game) Answer {
	return Answer{Game: game, Strategy: model.Strategy{Vectors: game.Uniform()}, Result: resultFor(game)}
}

func createSample(t *testing.T, dir string) *Folder {
	folder := must(Create(t.Context(), dir, sampleSweep(t, nil)))
	t.Cleanup(func() { folder.Close() })
	return folder
}

func TestTornAndAbsentTasksAreNamed(t *testing.T) {
	dir := t.TempDir()
	folder := createSample(t, dir)
	for task := range 3 {
		game := builtin(t, "river", folder.Stacks[task])
		if _, err := folder.Slot(task).Put(t.Context(), uniformAnswer(game)); err != nil {
			t.Fatal(err)
		}
	}
	// What a power cut can leave: the right length, with zeros in some or all blocks.
	for task, kept := range map[int]int{1: 0, 2: 2048} {
		data := must(os.ReadFile(folder.path(task)))
		clear(data[kept:])
		if err := os.WriteFile(folder.path(task), data, 0o644); err != nil {
			t.Fatal(err)
		}
		if _, err := folder.Task(task); !errors.Is(err, ErrDamaged) {
			t.Errorf("task %d: got %v, want ErrDamaged", task, err)
		}
	}
	if _, err := folder.Task(3); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v, want ErrNotExist", err)
	}
	set := must(Open(dir))
	want := []string{"stack 200 (damaged)", "stack 300 (damaged)", "stack 400"}
	if len(set.Solutions) != 1 || !reflect.DeepEqual(set.Solutions[0].Result, resultFor(builtin(t, "river", 100))) || !slices.Equal(set.Missing, want) {
		t.Errorf("got %v, missing %q", set.Solutions, set.Missing)
	}
	if err := os.Rename(folder.path(0), folder.path(3)); err != nil {
		t.Fatal(err)
	}
	if _, err := folder.Task(3); err == nil || errors.Is(err, ErrDamaged) {
		t.Errorf("another stack's solution must be refused and kept, got %v", err)
	}
}

func TestOtherSettingsAreRefused(t *testing.T) {
	dir := t.TempDir()
	createSample(t, dir).Close()
	createSample(t, dir).Close()
	opening := func(m *model.Model) func(*Sweep) {
		return func(s *Sweep) { s.Open = func(context.Context, record.TaskKey) (*model.Model, error) { return m, nil } }
	}
	river := builtin(t, "river", 100).Model
	spot := *river.Spot
	spot.Pot++
	for key, change := range map[string]func(*Sweep){
		"games":   opening(must(model.FromSpot(&spot, "river", river.Options()))),
		"betting": opening(must(river.With(model.Options{Betting: must(poker.NewBetting("5%", "a"))}))),
		"target":  func(s *Sweep) { s.Solver.Target *= 1 + 1e-15 },
		"options": func(s *Sweep) { s.Solver.Options["eta"] = "0.1" },
		"init":    func(s *Sweep) { s.Init = "cold" },
	} {
		if _, err := Create(t.Context(), dir, sampleSweep(t, change)); err == nil || !strings.Contains(err.Error(), "different settings ("+key+";") {
			t.Errorf("%s: got %v", key, err)
		}
	}
}

// TestClaimHolder is the other process of TestClaimsDieWithTheirProcess.
func TestClaimHolder(t *testing.T) {
	dir := os.Getenv("METANASH_TEST_CLAIM")
	if dir == "" {
		t.Skip("run only as a child process")
	}
	fmt.Println(createSample(t, dir).Claim(1, 3))
	io.Copy(io.Discard, os.Stdin)
}

func TestClaimsDieWithTheirProcess(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a process")
	}
	dir := t.TempDir()
	holder := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestClaimHolder$")
	holder.Env = append(os.Environ(), "METANASH_TEST_CLAIM="+dir)
	defer must(holder.StdinPipe()).Close()
	stdout := must(holder.StdoutPipe())
	if err := holder.Start(); err != nil {
		t.Fatal(err)
	}
	if line := must(bufio.NewReader(stdout).ReadString('\n')); line != "<nil>\n" {
		t.Fatalf("the holder says %q", line)
	}
	folder := createSample(t, dir)
	if err := errors.Join(folder.Claim(0, 1), folder.Claim(3, 4)); err != nil {
		t.Errorf("the tasks on either side are free, but: %v", err)
	}
	if err := folder.Claim(2, 3); err == nil {
		t.Error("two processes claimed one task")
	}
	holder.Process.Kill()
	holder.Wait()
	if err := folder.Claim(1, 3); err != nil {
		t.Errorf("after the holder was killed: %v", err)
	}
}

func TestNewerManifest(t *testing.T) {
	_, err := decodeManifest(strings.NewReader(`{"format": "metanash sweep", "version": 99, "games": {"new": "shape"}}`))
	if err == nil || !strings.Contains(err.Error(), "newer release") {
		t.Errorf("got %v", err)
	}
}

func FuzzManifest(f *testing.F) {
	f.Add(fixture(filepath.Join("sweep", manifestName)))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := decodeManifest(bytes.NewReader(data))
		if err != nil {
			return
		}
		if name := m.fileName(m.Tasks() - 1); !filepath.IsLocal(name) || len(m.differences(m)) > 0 {
			t.Errorf("task file %q, differences from itself %q", name, m.differences(m))
		}
	})
}
