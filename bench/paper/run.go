package paper

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/kron"
	"github.com/metanash/metanash/meta"
)

// An endgame is an Endgame with the state of its runs.
type endgame struct {
	*Experiment
	Endgame
	checkpoints
	family *poker.Family
	tree   *poker.Tree // at the stack that it is sized at
	work   int64       // of one task
	meter  *meter
	series []*series // one for each of Etas
}

func (g *endgame) task(stack int64) meta.Task {
	return meta.Task{Position: float64(stack), Build: func() (*efg.Game, error) {
		tree, err := g.family.Tree(stack)
		if err != nil {
			return nil, err
		}
		return tree.Game(g.Engine)
	}}
}

// Run solves what the folder dir lacks, and writes there the tables sizes.csv,
// tasks.csv and summary.csv and, for each learning rate, a figure as SVG and PNG.
// If ctx ends first it does so for the finished runs, and returns their results
// along with ctx's error.
func (e Experiment) Run(ctx context.Context, dir string) (*Results, error) {
	if err := e.Validate(); err != nil {
		return nil, err
	}
	if e.ColdStart == AsBegun {
		e.ColdStart = startOf(dir)
	}
	meter := &meter{report: e.Progress}
	var endgames []*endgame
	for _, spot := range e.Endgames {
		g, err := e.open(filepath.Join(dir, "runs", spot.Name), spot, meter)
		if err != nil {
			return nil, fmt.Errorf("endgame %s: %w", spot.Name, err)
		}
		endgames = append(endgames, g)
	}
	solveErr := runParallel(ctx, pool.Threads(e.Threads), e.jobs(endgames, meter))
	if solveErr != nil && !errors.Is(solveErr, ctx.Err()) {
		return nil, solveErr
	}
	results := e.collect(endgames)
	if err := results.write(dir); err != nil {
		return nil, err
	}
	return results, solveErr
}

func (e *Experiment) open(dir string, spot Endgame, meter *meter) (g *endgame, err error) {
	betting := e.Betting
	if len(spot.Spot.Board) > 3 {
		betting.Flop = poker.Street{} // it has no effect, and a folder must not be refused for it
	}
	if betting.SizedAt = cmp.Or(betting.SizedAt, spot.Spot.DefaultStack()); betting.SizedAt <= 0 {
		return nil, fmt.Errorf("a pot of %d leaves no default stack to size the bets at", spot.Spot.Pot)
	}
	g = &endgame{Experiment: e, Endgame: spot, meter: meter}
	if g.family, err = poker.NewFamily(spot.Spot, betting); err != nil {
		return nil, err
	}
	if g.tree, err = g.family.Tree(betting.SizedAt); err != nil {
		return nil, err
	}
	entries := g.tree.Size().Entries
	g.work = entries[0] + entries[1]
	if err := g.checkMemory(); err != nil {
		return nil, err
	}
	if g.checkpoints, err = newCheckpoints(entries); err != nil {
		return nil, err
	}
	if err := e.claim(dir, spot.Spot, betting); err != nil {
		return nil, err
	}
	for _, eta := range e.Etas {
		s, err := g.openSeries(filepath.Join(dir, "eta-"+number(eta)), eta)
		if err != nil {
			return nil, err
		}
		g.series = append(g.series, s)
	}
	return g, nil
}

// checkMemory refuses an endgame of which the threads could not each hold a task.
func (g *endgame) checkMemory() error {
	// The profiles of a start, of the previous task's solution and of a checkpoint
	// come on top of the solve.
	const ownProfiles = 5
	entries := g.tree.Size().Entries
	each := drive.LargestFootprint.Memory(entries, 8) + ownProfiles*8*g.work
	threads, limit := int64(pool.Threads(g.Threads)), memory.OfProcess()
	if each <= limit.Bytes/threads {
		game, err := g.tree.Game(g.Engine)
		if err != nil {
			return err
		}
		if stored, ok := game.Payoff.(*kron.Stored); ok {
			each += stored.Memory()
		}
	}
	if each > limit.Bytes/threads {
		return fmt.Errorf("each of %d tasks at once needs about %s of memory, and %v; lower --threads, or offer fewer sizes", threads, memory.Format(each), limit)
	}
	return nil
}

func (g *endgame) openSeries(dir string, eta float64) (*series, error) {
	s := &series{endgame: g, eta: eta, dir: dir, solving: map[int64]*sync.Mutex{}}
	s.firstStacks = map[int64]bool{g.Step: true}
	if err := readJSON(filepath.Join(dir, "cold.json"), &s.cold); err != nil {
		return nil, err
	}
	if s.cold == nil {
		s.cold = map[int64]record{}
	}
	for _, stack := range g.stacks(meta.Sorted, 0) {
		s.solving[stack] = new(sync.Mutex)
	}
	// A later call may ask for more seeds than this one.
	for seed := range max(g.Seeds, publishedSeeds) {
		s.firstStacks[g.stacks(meta.Random, seed+1)[0]] = true
	}
	for _, order := range g.Orders {
		for _, seed := range g.seeds(order) {
			for _, init := range g.Inits {
				r := &run{series: s, order: order, seed: seed, init: init, stacks: g.stacks(order, seed)}
				if err := readJSON(r.path()+".json", &r.records); err != nil {
					return nil, err
				}
				if len(r.records) > len(r.stacks) || !slices.EqualFunc(r.records, r.stacks[:len(r.records)], hasStack) {
					return nil, fmt.Errorf("%s.json has other stacks than this run; delete it to have it made again",
						r.path())
				}
				s.runs = append(s.runs, r)
			}
		}
	}
	return s, nil
}

func hasStack(task record, stack int64) bool { return task.Stack == stack }

// A job is a cold task or a warm run.
type job func(context.Context) error

// jobs lists what is left to do, by order, rate and seed, so that an experiment
// that is cut short has whole panels to show.
func (e *Experiment) jobs(endgames []*endgame, meter *meter) (jobs []job) {
	var runs []*run
	for _, g := range endgames {
		for _, s := range g.series {
			runs = append(runs, s.runs...)
		}
	}
	slices.SortStableFunc(runs, func(a, b *run) int {
		return cmp.Or(
			slices.Index(e.Orders, a.order)-slices.Index(e.Orders, b.order),
			slices.Index(e.Etas, a.eta)-slices.Index(e.Etas, b.eta),
			a.seed-b.seed)
	})
	type coldTask struct {
		*series
		stack int64
	}
	queued := make(map[coldTask]bool)
	for _, r := range runs {
		if r.finished() != nil {
			continue
		}
		cold := r.stacks
		if r.init != meta.Cold {
			cold = cold[:1]
			meter.expect(len(r.stacks)-max(1, len(r.records)), r.work)
			jobs = append(jobs, r.solve)
		}
		for _, stack := range cold {
			if _, solved := r.cold[stack]; !solved && !queued[coldTask{r.series, stack}] {
				queued[coldTask{r.series, stack}] = true
				meter.expect(1, r.work)
				jobs = append(jobs, func(ctx context.Context) error { return r.solveCold(ctx, stack, func() bool { return true }) })
			}
		}
	}
	return jobs
}

// runParallel runs the jobs in order on several goroutines, until one fails.
func runParallel(ctx context.Context, threads int, jobs []job) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var next, done atomic.Int64
	var running sync.WaitGroup
	for range min(threads, len(jobs)) {
		running.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(jobs)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				if err := jobs[i](ctx); err != nil {
					cancel(err)
					return
				}
				done.Add(1)
			}
		})
	}
	running.Wait()
	if done.Load() == int64(len(jobs)) {
		return nil
	}
	if cause := context.Cause(ctx); !errors.Is(cause, context.Canceled) {
		return cause
	}
	return ctx.Err()
}

// A meter adds up the progress.
type meter struct {
	report        func(Progress)
	mutex         sync.Mutex
	solved, total int
	done, work    int64
}

func (m *meter) expect(tasks int, work int64) {
	m.total += tasks
	m.work += int64(tasks) * work
}

func (m *meter) add(work int64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.solved++
	m.done += work
	if m.report != nil {
		// A damaged checkpoint adds tasks that total did not count.
		share := float64(m.done) / float64(max(m.done, m.work))
		m.report(Progress{Solved: m.solved, Total: max(m.solved, m.total), Share: share})
	}
}
