package schedule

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

// A bisection solves its roots, then the ends that are left, and from then on the
// middle of each interval of unsolved tasks. Each starts from a linear
// interpolation of the solutions on either side of its interval.
//
// The gap is convex in the strategy, so where payoffs vary smoothly that start is
// about as good as its neighbours, and in short intervals often needs no iteration
// at all.
type bisection[S any] struct {
	Schedule[S]
	order          []int // the tasks by position; an index into it is a place
	unsolvedBefore []int // for each place, the unsolved tasks before it

	mutex   sync.Mutex
	changed sync.Cond
	waiting []interval[S] // by descending place
	busy    int
	err     error
}

// An interval is the tasks order[from:to], and the solutions on either side of
// them. left or right is nil at an end of the order.
type interval[S any] struct {
	from, to    int
	left, right *shared[S]
}

// A shared solution is a warm start for the intervals on either side of its place.
// It is freed when the last of them releases it.
type shared[S any] struct {
	solution *S // nil if it is not needed
	place    int
	users    atomic.Int32
}

func (b *bisection[S]) release(solutions ...*shared[S]) {
	for _, s := range solutions {
		if s != nil && s.users.Add(-1) == 0 && s.solution != nil {
			b.Free(*s.solution)
		}
	}
}

func (s Schedule[S]) bisect(ctx context.Context) error {
	b := &bisection[S]{Schedule: s, unsolvedBefore: []int{0}}
	b.changed.L = &b.mutex
	for task := range s.Tasks {
		b.order = append(b.order, task)
	}
	slices.SortStableFunc(b.order, func(x, y int) int { return cmp.Compare(s.Tasks[x].Position, s.Tasks[y].Position) })
	unsolved := 0
	for _, task := range b.order {
		if !s.Tasks[task].IsSolved {
			unsolved++
		}
		b.unsolvedBefore = append(b.unsolvedBefore, unsolved)
	}
	if unsolved == 0 {
		return nil
	}
	if err := b.solveRoots(ctx); err != nil {
		return err
	}
	workers := 1
	if s.SideBySide {
		workers = min(s.Threads, unsolved)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var running sync.WaitGroup
	for range workers {
		running.Go(func() {
			b.work(ctx, s.Threads/workers)
			cancel()
		})
	}
	running.Wait()
	for _, r := range b.waiting { // an error has left them
		b.release(r.left, r.right)
	}
	return b.err
}

func (b *bisection[S]) hasUnsolved(from, to int) bool {
	return b.unsolvedBefore[to] > b.unsolvedBefore[from]
}

// solveRoots solves the first tasks, which have no neighbour to start from, side
// by side. It then queues the intervals around them.
func (b *bisection[S]) solveRoots(ctx context.Context) error {
	whole := interval[S]{to: len(b.order)}
	roots := []int{whole.to / 2}
	if b.Route == EndsFirst {
		roots[0] = 0
	} else if b.SideBySide && whole.to >= twoRootTasks {
		roots = append(roots, whole.to-1)
	}
	team := pool.New(min(b.Threads, len(roots)))
	defer team.Close()
	solved, errs := make([]*shared[S], len(roots)), make([]error, len(roots))
	team.Run(len(roots), func(i, _ int) { solved[i], errs[i] = b.solveAt(ctx, whole, roots[i], b.Threads/team.Count()) })
	defer b.release(solved...)
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	b.divide(whole, solved...)
	return nil
}

// work takes intervals until none is left or one fails. Taking the leftmost keeps
// few solutions in memory, and finishes the tasks roughly in order.
func (b *bisection[S]) work(ctx context.Context, threads int) {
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
		err := b.split(ctx, r, threads)
		b.mutex.Lock()
		b.busy--
		b.err = cmp.Or(b.err, err)
		b.changed.Broadcast()
	}
}

// split solves one task of an interval, and queues the rest. It takes the far end
// if one side has no solution yet, and otherwise the middle.
func (b *bisection[S]) split(ctx context.Context, r interval[S], threads int) error {
	place := (r.from + r.to) / 2
	switch {
	case r.left == nil:
		place = r.from
	case r.right == nil:
		place = r.to - 1
	case b.Route == EndsFirst:
		place = (r.from + r.to - 1) / 2 // of two middles, the one on the side that this route began with
	}
	solved, err := b.solveAt(ctx, r, place, threads)
	if err == nil {
		b.divide(r, solved)
	}
	b.release(r.left, r.right, solved)
	return err
}

// solveAt visits the task at a place in an interval. The caller must release the result.
func (b *bisection[S]) solveAt(ctx context.Context, r interval[S], place, threads int) (_ *shared[S], err error) {
	solved := &shared[S]{place: place}
	solved.users.Add(1)
	solved.solution, err = b.visit(ctx, Step[S]{
		Task: b.order[place], From: b.neighbours(r, place), Threads: threads,
		IsNeeded: b.hasUnsolved(r.from, place) || b.hasUnsolved(place+1, r.to),
	})
	return solved, err
}

// divide cuts an interval at the solved tasks, and queues the pieces.
func (b *bisection[S]) divide(r interval[S], solved ...*shared[S]) {
	for _, s := range solved {
		b.queue(interval[S]{from: r.from, to: s.place, left: r.left, right: s})
		r.from = s.place + 1
		r.left = s
	}
	b.queue(r)
}

func (b *bisection[S]) queue(r interval[S]) {
	if !b.hasUnsolved(r.from, r.to) {
		return
	}
	for _, s := range []*shared[S]{r.left, r.right} {
		if s != nil {
			s.users.Add(1)
		}
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	at, _ := slices.BinarySearchFunc(b.waiting, r, func(x, y interval[S]) int { return cmp.Compare(y.from, x.from) })
	b.waiting = slices.Insert(b.waiting, at, r)
}

// neighbours weights the solutions on either side of an interval by how near each is to a place in it.
func (b *bisection[S]) neighbours(r interval[S], place int) []Neighbour[S] {
	position := func(place int) float64 { return b.Tasks[b.order[place]].Position }
	neighbour := func(s *shared[S], share float64) Neighbour[S] {
		return Neighbour[S]{Solution: *s.solution, Position: position(s.place), Share: share}
	}
	switch {
	case b.IsCold || r.left == nil && r.right == nil:
		return nil
	case r.left == nil || r.right == nil:
		return []Neighbour[S]{neighbour(cmp.Or(r.left, r.right), 1)}
	}
	share := float64(place-r.left.place) / float64(r.right.place-r.left.place)
	if low, high := position(r.left.place), position(r.right.place); low < high {
		share = (position(place) - low) / (high - low)
	}
	return []Neighbour[S]{neighbour(r.left, 1-share), neighbour(r.right, share)}
}
