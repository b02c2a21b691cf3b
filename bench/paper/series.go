package paper

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"sync"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/ogd"
)

// A record is what is kept of a task. Gaps are in chips.
type record struct {
	Stack   int64       `json:"stack"`
	Gap     float64     `json:"gap"`
	Halfway float64     `json:"halfway_gap"`
	Last    float64     `json:"last_iterate_gap"`
	Uniform float64     `json:"uniform_play_gap"`
	Regrets *[2]float64 `json:"regrets,omitempty"` // for each iteration
}

// A series is all runs on one endgame at one learning rate.
type series struct {
	*endgame
	eta  float64
	dir  string
	runs []*run
	// firstStacks holds the stacks that a run may begin with. Only their cold
	// strategies are saved.
	firstStacks map[int64]bool
	solving     map[int64]*sync.Mutex // held while that cold task is solved

	mutex sync.Mutex // guards cold and its file
	cold  map[int64]record
}

// A run is one pass over the tasks.
type run struct {
	*series
	order   meta.Order
	seed    int
	init    meta.Init
	stacks  []int64
	records []record // of the tasks so far, unless init is Cold
}

func (r *run) path() string {
	name := r.order.String()
	if r.order == meta.Random {
		name += "-" + strconv.Itoa(r.seed)
	}
	return filepath.Join(r.dir, name+"-"+r.init.String())
}

func (s *series) coldRecord(stack int64) (record, bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	r, ok := s.cold[stack]
	return r, ok
}

// finished returns the records of all the run's tasks, or nil if one is lacking.
func (r *run) finished() []record {
	records := r.records
	if r.init == meta.Cold {
		for _, stack := range r.stacks {
			if task, ok := r.coldRecord(stack); ok {
				records = append(records, task)
			}
		}
	}
	if len(records) < len(r.stacks) {
		return nil
	}
	return records
}

// sweep solves the tasks that are not marked as solved, and hands each to done.
func (s *series) sweep(ctx context.Context, init meta.Init, tasks []meta.Task,
	done func(record, meta.Outcome) error) error {
	var halfway float64
	settings := efg.Settings{Iterations: s.Iterations, Threads: 1, Progress: func(p efg.Progress) {
		if 2*p.Iterations <= s.Iterations {
			halfway = p.Gap
		}
	}}
	method := s.Method(s.eta)
	if s.ColdStart == LeastNorm {
		method = ogd.FromLeastNorm{Method: method}
	}
	return meta.Sweep{Method: method, Init: init, Settings: settings, Done: func(o meta.Outcome) error {
		last, lastErr := o.Game.Evaluate(lastIterate(o))
		uniform, uniformErr := o.Game.Evaluate(o.Game.Uniform())
		task := record{
			Stack: int64(tasks[o.Task].Position),
			Gap:   o.Gap(), Halfway: halfway, Last: last.Gap(), Uniform: uniform.Gap(),
		}
		if o.Play != nil {
			task.Regrets = &[2]float64{o.Upper - o.Play.Payoff, o.Play.Payoff - o.Lower}
		}
		if err := errors.Join(lastErr, uniformErr); err != nil {
			return err
		}
		if err := done(task, o); err != nil {
			return err
		}
		s.meter.add(s.work)
		return nil
	}}.Run(ctx, tasks)
}

func lastIterate(o meta.Outcome) efg.Profile {
	if o.Last[0] == nil {
		return o.Strategy
	}
	return o.Last
}

// keptStrategy returns the strategy of a solved task that the initializer needs
// for later ones.
func keptStrategy(init meta.Init, o meta.Outcome) efg.Profile {
	if init == meta.Last {
		return lastIterate(o)
	}
	return o.Strategy
}

// coldCheckpoint names the file that holds the keptStrategy of a cold task.
func (s *series) coldCheckpoint(stack int64, init meta.Init) string {
	kind := "average"
	if init == meta.Last {
		kind = "last"
	}
	return filepath.Join(s.dir, "cold", fmt.Sprintf("%d-%s.zst", stack, kind))
}

// solveCold solves a cold task unless it is recorded and passes the check.
func (s *series) solveCold(ctx context.Context, stack int64, check func() bool) error {
	s.solving[stack].Lock()
	defer s.solving[stack].Unlock()
	if _, ok := s.coldRecord(stack); ok && check() {
		return nil
	}
	return s.sweep(ctx, meta.Cold, []meta.Task{s.task(stack)}, func(task record, o meta.Outcome) error {
		if s.firstStacks[stack] {
			lastErr := s.save(s.coldCheckpoint(stack, meta.Last), lastIterate(o))
			averageErr := s.save(s.coldCheckpoint(stack, meta.Hindsight), o.Strategy)
			if err := errors.Join(lastErr, averageErr); err != nil {
				return err
			}
		}
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.cold[stack] = task
		return writeJSON(filepath.Join(s.dir, "cold.json"), s.cold)
	})
}

// solve takes a warm run to its end.
func (r *run) solve(ctx context.Context) error {
	err := r.solveCold(ctx, r.stacks[0], func() bool {
		_, err := r.load(r.checkpoint(0))
		return err == nil
	})
	if err != nil {
		return err
	}
	if len(r.records) == 0 {
		first, _ := r.coldRecord(r.stacks[0])
		r.records = []record{first}
	}
	if err = r.resume(ctx); errors.Is(err, errCheckpoint) {
		r.records = r.records[:1]
		err = r.resume(ctx)
	}
	if err != nil {
		return err
	}
	return os.RemoveAll(r.path())
}

func (r *run) checkpoint(task int) string {
	if task == 0 {
		return r.coldCheckpoint(r.stacks[0], r.init)
	}
	return filepath.Join(r.path(), strconv.Itoa(task+1)+".zst")
}

func (r *run) resume(ctx context.Context) error {
	tasks := make([]meta.Task, len(r.stacks))
	for i, stack := range r.stacks {
		tasks[i] = r.task(stack)
		if i < len(r.records) {
			tasks[i].Solved = func() (efg.Profile, error) { return r.load(r.checkpoint(i)) }
		}
	}
	return r.sweep(ctx, r.init, tasks, func(task record, o meta.Outcome) error {
		if err := r.save(r.checkpoint(o.Task), keptStrategy(r.init, o)); err != nil {
			return err
		}
		r.records = append(r.records, task)
		return writeJSON(r.path()+".json", r.records)
	})
}
