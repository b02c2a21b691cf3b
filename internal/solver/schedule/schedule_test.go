package schedule

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
)

// A ledger stands for the solver. A task's solution is its number.
type ledger struct {
	t       *testing.T
	mu      sync.Mutex
	visited []int
	held    map[int]bool
	from    map[int][]int
	failAt  int
}

var errBroken = errors.New("broken")

func (l *ledger) run(s Schedule[int]) error {
	l.held, l.from = map[int]bool{}, map[int][]int{}
	s.Visit = func(_ context.Context, step Step[int]) (int, error) {
		l.mu.Lock()
		defer l.mu.Unlock()
		position := 0.0
		for _, n := range step.From {
			if !l.held[n.Solution] {
				l.t.Errorf("task %d starts from %d, which is not held", step.Task, n.Solution)
			}
			position += n.Share * n.Position
			l.from[step.Task] = append(l.from[step.Task], n.Solution)
		}
		if len(step.From) == 2 && math.Abs(position-s.Tasks[step.Task].Position) > 1e-9 {
			l.t.Errorf("the shares of task %d put it at %v", step.Task, position)
		}
		if step.Task == l.failAt {
			return 0, errBroken
		}
		l.visited = append(l.visited, step.Task)
		l.held[step.Task] = true
		return step.Task, nil
	}
	s.Free = func(task int) {
		l.mu.Lock()
		defer l.mu.Unlock()
		if !l.held[task] {
			l.t.Errorf("task %d is freed twice", task)
		}
		delete(l.held, task)
	}
	err := s.Run(l.t.Context())
	if len(l.held) > 0 {
		l.t.Errorf("%v are never freed", l.held)
	}
	return err
}

// The orders were worked out by hand.
func TestEachRouteHasItsOrder(t *testing.T) {
	tasks := []Task{{Position: 0}, {Position: 1}, {Position: 2}, {Position: 3}, {Position: 4}, {Position: 5}}
	for route, want := range map[Route][]int{
		MiddleFirst: {3, 0, 2, 1, 5, 4}, EndsFirst: {0, 5, 2, 1, 3, 4}, OneByOne: {0, 1, 2, 3, 4, 5},
	} {
		l := &ledger{t: t, failAt: -1}
		if err := l.run(Schedule[int]{Tasks: tasks, Route: route, Threads: 1}); err != nil || !slices.Equal(l.visited, want) {
			t.Errorf("route %d: got %v, %v; want %v", route, l.visited, err, want)
		}
	}
}

func TestRandomFamilies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		s := Schedule[int]{Route: Route(random.IntN(4)), IsCold: random.IntN(5) == 0, Threads: 1, SideBySide: true}
		for range 1 + random.IntN(50) {
			s.Tasks = append(s.Tasks, Task{Position: float64(random.IntN(80)), IsSolved: random.IntN(3) == 0})
		}
		alone, together := &ledger{t: t, failAt: -1}, &ledger{t: t, failAt: -1}
		err := alone.run(s)
		s.Threads = 4
		if err := errors.Join(err, together.run(s)); err != nil {
			t.Fatal(err)
		}
		for task, own := range s.Tasks {
			visits := len(slices.DeleteFunc(slices.Clone(together.visited), func(other int) bool { return other != task }))
			if visits > 1 || visits == 0 && !own.IsSolved || visits == 1 && own.IsSolved && s.IsCold {
				t.Fatalf("task %d of %+v is visited %d times", task, s, visits)
			}
			if !slices.Equal(alone.from[task], together.from[task]) || s.IsCold && alone.from[task] != nil {
				t.Fatalf("task %d starts from %v on one thread, and from %v on four", task, alone.from[task], together.from[task])
			}
		}
		if len(alone.visited) > 0 {
			failing := &ledger{t: t, failAt: alone.visited[random.IntN(len(alone.visited))]}
			if err := failing.run(s); !errors.Is(err, errBroken) {
				t.Fatalf("got %v", err)
			}
		}
	}
}
