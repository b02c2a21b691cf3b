package meta

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/metanash/metanash/internal/pool"
)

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
	left, right *post
}

// A post is a lesson that runs share.
type post struct {
	lesson
	place int
	users atomic.Int32
}

func (p *post) hold() *post {
	if p != nil {
		p.users.Add(1)
	}
	return p
}

func (p *post) release() {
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
	all := run{from: 0, to: len(tasks)}
	if b.open(all) == 0 {
		return nil
	}
	entries, err := b.split(ctx, all)
	if err != nil {
		return err
	}
	workers := 1
	if entries <= pool.SideBySideEntries {
		workers = max(1, min(b.Settings.Threads, b.open(all)-1))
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
// few lessons alive, and finishes the tasks roughly in order.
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
		_, err := b.split(ctx, r)
		b.mutex.Lock()
		b.busy--
		b.err = cmp.Or(b.err, err)
		b.changed.Broadcast()
	}
}

// split solves one task of a run and queues the runs on either side of it. It
// returns the size of that task's game.
func (b *bisection) split(ctx context.Context, r run) (entries int, err error) {
	defer r.left.release()
	defer r.right.release()
	place := (r.from + r.to) / 2
	if r.left == nil && r.right != nil {
		place = r.from
	} else if r.left != nil && r.right == nil {
		place = r.to - 1
	}
	var outcome Outcome
	if i := b.order[place]; b.tasks[i].Solved == nil {
		outcome, err = b.solve(ctx, b.tasks, i, b.sources(r, place))
	} else if err = ctx.Err(); err == nil {
		outcome, err = b.tasks[i].recall()
	}
	if err != nil {
		return 0, err
	}
	entries = len(outcome.Strategy[0]) + len(outcome.Strategy[1])
	middle := (&post{place: place}).hold()
	defer middle.release()
	if middle.lesson, err = lessonOf(b.Init, outcome); err != nil {
		return 0, err
	}
	b.queue(run{r.from, place, r.left, middle})
	b.queue(run{place + 1, r.to, middle, r.right})
	return entries, nil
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
func (b *bisection) sources(r run, place int) []source {
	switch {
	case b.Init == Cold || r.left == nil && r.right == nil:
		return nil
	case r.left == nil || r.right == nil:
		return []source{{&cmp.Or(r.left, r.right).lesson, 1}}
	}
	position := func(place int) float64 { return b.tasks[b.order[place]].Position }
	share := float64(place-r.left.place) / float64(r.right.place-r.left.place)
	if low, high := position(r.left.place), position(r.right.place); low < high {
		share = (position(place) - low) / (high - low)
	}
	return []source{{&r.left.lesson, 1 - share}, {&r.right.lesson, share}}
}
