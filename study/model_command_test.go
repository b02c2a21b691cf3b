package study_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"sync/atomic"
	"testing"
	"time"

	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// A command is a solve or a sweep that can be handed to another process.
type command struct {
	Spec                      study.Spec
	Family                    *study.Family // nil for a solve
	Out, Warm, LockFrom, Keep string
	Target                    float64
	Iterations                int

	// It is interrupted, or killed, at that call of its hook for progress. The kill comes a little later,
	// so that it can fall within a write.
	InterruptAt, KillAt int
	KillAfter           time.Duration
}

func (c command) String() string {
	text, _ := json.Marshal(c)
	return string(text)
}

func (c command) run(ctx context.Context) (results []record.Result, _ error) {
	ctx, interrupt := context.WithCancel(ctx)
	defer interrupt()
	var calls atomic.Int64
	o := study.Options{Target: fmt.Sprint(c.Target), Iterations: c.Iterations, Out: c.Out, Keep: c.Keep, NoLockCost: true}
	o.Progress = func(record.Progress) {
		switch int(calls.Add(1)) {
		case c.InterruptAt:
			interrupt()
		case c.KillAt:
			self, _ := os.FindProcess(os.Getpid())
			time.AfterFunc(c.KillAfter, func() { self.Kill() })
		}
	}
	if c.Warm != "" {
		o.Warm = study.Path(c.Warm)
	}
	if c.LockFrom != "" {
		c.Spec.LockFrom = study.Path(c.LockFrom)
	}
	if c.Family == nil {
		_, err := study.Solve(ctx, c.Spec, o)
		return nil, err
	}
	o.Each = func(r record.Result) error {
		results = append(results, r)
		return nil
	}
	_, err := study.Sweep(ctx, c.Spec, *c.Family, o)
	return results, err
}

const commandVariable = "METANASH_TEST_COMMAND"

func (c command) runToBeKilled(t *testing.T) {
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestCommandOfAChild$")
	child.Env = append(os.Environ(), commandVariable+"="+c.String())
	output, _ := child.CombinedOutput() // it may well have been killed
	if bytes.Contains(output, []byte("FAIL")) || bytes.Contains(output, []byte("panic")) {
		t.Fatalf("%s", output)
	}
}

// TestCommandOfAChild is the other process of runToBeKilled.
func TestCommandOfAChild(t *testing.T) {
	text := os.Getenv(commandVariable)
	if text == "" {
		t.Skip("run only as a child process")
	}
	var c command
	if err := json.Unmarshal([]byte(text), &c); err != nil {
		t.Fatal(err)
	}
	defer job.CheckpointAtOnce()()
	must(c.run(t.Context()))(t)
}
