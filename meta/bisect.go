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
// middle of each interval of unsolved tasks. Each starts from a linear
// interpolation of the solutions on either side of its interval.
//
// The gap is convex in the strategy, so where payoffs vary smoothly that start is
// about as good as its neighbours, and in short intervals often needs no iteration
// at all. Which task starts from which is fixed beforehand, so the order in which
// goroutines take the intervals changes nothing.
type bisection struct {
	Sweep
	tasks          []Task
	order          []int // the tasks by position
	unsolvedBefore []int // for each place in order, the unsolved tasks before it

	mutex   sync.Mutex
	changed sync.Cond
	waiting []interval // by descending place
	busy    int
	err     error
}

// An interval is the tasks order[from:to], and the solutions on either side of
// them. left or right is nil at an end of the order.
type interval struct {
	from, to    int
	left, right *sharedSource
}

// A sharedSource is the solution of the task order[place], kept as a warm start
// for the intervals on either side. It is freed when the last of them releases it.
type sharedSource struct {
	warmSource
	place int
	users atomic.Int32
}

func (s *sharedSource) retain() *sharedSource {
	if s != nil {
		s.users.Add(1)
	}
	return s
}

func (s *sharedSource) release() {
	if s != nil && s.users.Add(-1) == 0 {
		s.free()
	}
}

func (s Sweep) bisect(ctx context.Context, tasks []Task) error {
	b := &bisection{Sweep: s, tasks: tasks, unsolvedBefore: make([]int, 1, len(tasks)+1)}
	b.changed.L = &b.mutex
	positions := make([]float64, len(tasks))
	for i, task := range tasks {
		positions[i] = task.Position
	}
	b.order = Arrange(positions, Sorted, 0)
	for place, i := range b.order {
		b.unsolvedBefore = append(b.unsolvedBefore, b.unsolvedBefore[place])
		if tasks[i].Solved == nil {
			b.unsolvedBefore[place+1]++
		}
	}
	unsolved := b.unsolved(interval{to: len(tasks)})
	if unsolved == 0 {
		return nil
	}
	roots, workers := []int{len(tasks) / 2}, 1
	if unsolved > 1 {
		b.tasks = slices.Clone(tasks)
		game, err := b.tasks[b.order[len(tasks)-1]].buildEarly()
		if err != nil {
			return err
		}
		if game.Players[0].Tree.Len()+game.Players[1].Tree.Len() <= pool.SideBySideEntries {
			workers = min(b.Settings.Threads, unsolved)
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

func (b *bisection) unsolved(r interval) int {
	return b.unsolvedBefore[r.to] - b.unsolvedBefore[r.from]
}

// work takes intervals until none is left or one fails. Taking the leftmost keeps
// few solutions in memory, and finishes the tasks roughly in order.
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

// solveRoots solves the first tasks, which have no neighbour to start from, side
// by side. It then queues the intervals around them.
func (b *bisection) solveRoots(ctx context.Context, roots []int) error {
	team := pool.New(min(b.Settings.Threads, len(roots)))
	defer team.Close()
	sweep := b.Sweep
	sweep.Settings.Threads /= team.Count()
	solved, errs := make([]*sharedSource, len(roots)), make([]error, len(roots))
	team.Run(len(roots), func(i, _ int) { solved[i], errs[i] = b.solveAt(ctx, sweep, roots[i], nil) })
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	b.divide(interval{to: len(b.tasks)}, solved...)
	return nil
}

// split solves one task of an interval, and queues the rest. It takes the far end
// if one side has no solution yet, and otherwise the middle.
func (b *bisection) split(ctx context.Context, r interval) error {
	defer r.left.release()
	defer r.right.release()
	place := (r.from + r.to) / 2
	if r.left == nil {
		place = r.from
	} else if r.right == nil {
		place = r.to - 1
	}
	source, err := b.solveAt(ctx, b.Sweep, place, b.sources(r, place))
	if err == nil {
		b.divide(r, source)
	}
	return err
}

// solveAt solves the task order[place], or loads its earlier solution. The caller
// must release the result.
func (b *bisection) solveAt(ctx context.Context, sweep Sweep, place int, sources []weightedSource) (source *sharedSource, err error) {
	var outcome Outcome
	if i := b.order[place]; b.tasks[i].Solved == nil {
		outcome, err = sweep.solve(ctx, b.tasks, i, sources)
	} else if err = ctx.Err(); err == nil {
		outcome, err = b.tasks[i].loadSolved()
	}
	if err != nil {
		return nil, err
	}
	source = (&sharedSource{place: place}).retain()
	source.warmSource, err = warmSourceOf(b.Init, outcome)
	return source, err
}

// divide cuts an interval at the solved tasks, queues the pieces, and releases the
// solutions.
func (b *bisection) divide(r interval, solved ...*sharedSource) {
	for _, source := range solved {
		defer source.release()
		b.queue(interval{r.from, source.place, r.left, source})
		r.from, r.left = source.place+1, source
	}
	b.queue(r)
}

func (b *bisection) queue(r interval) {
	if b.unsolved(r) == 0 {
		return
	}
	r.left.retain()
	r.right.retain()
	b.mutex.Lock()
	defer b.mutex.Unlock()
	at, _ := slices.BinarySearchFunc(b.waiting, r, func(x, y interval) int { return cmp.Compare(y.from, x.from) })
	b.waiting = slices.Insert(b.waiting, at, r)
}

// sources weights the solutions on either side of an interval by how near each is
// to the task order[place].
func (b *bisection) sources(r interval, place int) []weightedSource {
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
