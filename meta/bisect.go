package meta

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/metanash/metanash/internal/kernel/pool"
)

// From this many tasks on, the last is so far from the middle that it may as well
// start cold too, and keep a second core busy from the start.
const twoRootTasks = 32

// A bisection solves the middle task, then the two ends, and from then on the
// middle of each run of open tasks, starting from the line between the
// solutions on either side of the run.
//
// The gap is convex in the strategy, so where payoffs vary smoothly that start
// is about as good as its neighbours, and in short runs often needs no iteration
// at all. Which task starts from which is fixed beforehand, so the order in
// which goroutines take the runs changes nothing.
type bisection struct {
	Sweep
	tasks      []Task
	order      []int // the tasks by position
	openBefore []int // for each place in order, the unsolved tasks before it

	mutex   sync.Mutex
	changed sync.Cond
	waiting []run // by descending place
	busy    int
	err     error
}

// A run is the places [from, to) of the order, and the solved tasks beside
// them. A side has none at an end of the order.
type run struct {
	from, to    int
	left, right *sharedSource
}

// A sharedSource is a warmSource that runs share.
type sharedSource struct {
	warmSource
	place int
	users atomic.Int32
}

func (p *sharedSource) hold() *sharedSource {
	if p != nil {
		p.users.Add(1)
	}
	return p
}

func (p *sharedSource) release() {
	if p != nil && p.users.Add(-1) == 0 {
		p.forget()
	}
}

func (s Sweep) bisect(ctx context.Context, tasks []Task) error {
	b := &bisection{Sweep: s, tasks: tasks, openBefore: make([]int, 1, len(tasks)+1)}
	b.changed.L = &b.mutex
	positions := make([]float64, len(tasks))
	for i, task := range tasks {
		positions[i] = task.Position
	}
	b.order = Arrange(positions, Sorted, 0)
	for place, i := range b.order {
		b.openBefore = append(b.openBefore, b.openBefore[place])
		if tasks[i].Solved == nil {
			b.openBefore[place+1]++
		}
	}
	open := b.open(run{to: len(tasks)})
	if open == 0 {
		return nil
	}
	roots, workers := []int{len(tasks) / 2}, 1
	if open > 1 {
		b.tasks = slices.Clone(tasks)
		game, err := b.tasks[b.order[len(tasks)-1]].buildEarly()
		if err != nil {
			return err
		}
		if game.Players[0].Tree.Len()+game.Players[1].Tree.Len() <= pool.SideBySideEntries {
			workers = min(b.Settings.Threads, open)
			if len(tasks) >= twoRootTasks {
				roots = append(roots, len(tasks)-1)
			}
		}
	}
	if err := b.solveRoots(ctx, roots); err != nil {
		return err
	}
	b.Settings.Threads /= workers
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var running sync.WaitGroup
	for range workers {
		running.Go(func() {
			b.work(ctx)
			cancel()
		})
	}
	running.Wait()
	return b.err
}

func (b *bisection) open(r run) int { return b.openBefore[r.to] - b.openBefore[r.from] }

// work takes runs until none is left or one fails. Taking the leftmost keeps
// few warmSources alive, and finishes the tasks roughly in order.
func (b *bisection) work(ctx context.Context) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for b.err == nil && (len(b.waiting) > 0 || b.busy > 0) {
		if len(b.waiting) == 0 {
			b.changed.Wait()
			continue
		}
		r := b.waiting[len(b.waiting)-1]
		b.waiting = b.waiting[:len(b.waiting)-1]
		b.busy++
		b.mutex.Unlock()
		err := b.split(ctx, r)
		b.mutex.Lock()
		b.busy--
		b.err = cmp.Or(b.err, err)
		b.changed.Broadcast()
	}
}

// solveRoots solves the roots cold, side by side, and queues the runs around them.
func (b *bisection) solveRoots(ctx context.Context, roots []int) error {
	team := pool.New(min(b.Settings.Threads, len(roots)))
	defer team.Close()
	sweep := b.Sweep
	sweep.Settings.Threads /= team.Count()
	solved, errs := make([]*sharedSource, len(roots)), make([]error, len(roots))
	team.Run(len(roots), func(i, _ int) { solved[i], errs[i] = b.visit(ctx, sweep, roots[i], nil) })
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	b.divide(run{to: len(b.tasks)}, solved...)
	return nil
}

// split solves one task of a run: the far end if it is open on one side, and
// otherwise the middle.
func (b *bisection) split(ctx context.Context, r run) error {
	defer r.left.release()
	defer r.right.release()
	place := (r.from + r.to) / 2
	if r.left == nil {
		place = r.from
	} else if r.right == nil {
		place = r.to - 1
	}
	p, err := b.visit(ctx, b.Sweep, place, b.sources(r, place))
	if err == nil {
		b.divide(r, p)
	}
	return err
}

// visit solves or recalls the task at a place. The caller holds the sharedSource.
func (b *bisection) visit(ctx context.Context, sweep Sweep, place int, sources []weightedSource) (p *sharedSource, err error) {
	var outcome Outcome
	if i := b.order[place]; b.tasks[i].Solved == nil {
		outcome, err = sweep.solve(ctx, b.tasks, i, sources)
	} else if err = ctx.Err(); err == nil {
		outcome, err = b.tasks[i].recall()
	}
	if err != nil {
		return nil, err
	}
	p = (&sharedSource{place: place}).hold()
	p.warmSource, err = warmSourceOf(b.Init, outcome)
	return p, err
}

// divide queues what the solved leave of a run, and releases them.
func (b *bisection) divide(r run, solved ...*sharedSource) {
	for _, p := range solved {
		defer p.release()
		b.queue(run{r.from, p.place, r.left, p})
		r.from, r.left = p.place+1, p
	}
	b.queue(r)
}

func (b *bisection) queue(r run) {
	if b.open(r) == 0 {
		return
	}
	r.left.hold()
	r.right.hold()
	b.mutex.Lock()
	defer b.mutex.Unlock()
	at, _ := slices.BinarySearchFunc(b.waiting, r, func(x, y run) int { return cmp.Compare(y.from, x.from) })
	b.waiting = slices.Insert(b.waiting, at, r)
}

// sources interpolates between the sides of a run.
func (b *bisection) sources(r run, place int) []weightedSource {
	switch {
	case b.Init == Cold:
		return nil
	case r.left == nil || r.right == nil:
		return []weightedSource{{&cmp.Or(r.left, r.right).warmSource, 1}}
	}
	position := func(place int) float64 { return b.tasks[b.order[place]].Position }
	share := float64(place-r.left.place) / float64(r.right.place-r.left.place)
	if low, high := position(r.left.place), position(r.right.place); low < high {
		share = (position(place) - low) / (high - low)
	}
	return []weightedSource{{&r.left.warmSource, 1 - share}, {&r.right.warmSource, share}}
}
