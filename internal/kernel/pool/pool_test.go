package pool

import (
	"sync/atomic"
	"testing"
	"time"
)

func TestEveryItemRunsOnceOnAFreeWorker(t *testing.T) {
	for threads := 1; threads <= 3; threads++ {
		team := New(threads)
		busy := make([]atomic.Bool, team.Count())
		for round := range 2000 {
			if round%500 == 0 {
				time.Sleep(5 * time.Millisecond) // lets the members fall asleep
			}
			runs := make([]int, round%17)
			team.Run(len(runs), func(item, worker int) {
				if busy[worker].Swap(true) {
					t.Errorf("worker %d runs two items at once", worker)
				}
				runs[item]++
				busy[worker].Store(false)
			})
			for item, n := range runs {
				if n != 1 {
					t.Fatalf("%d threads: item %d of %d ran %d times", threads, item, len(runs), n)
				}
			}
		}
		team.Close()
	}
}

func TestItemsOverlap(t *testing.T) {
	team := New(2)
	defer team.Close()
	meeting := make(chan struct{})
	team.Run(2, func(item, _ int) { // deadlocks unless both run at once
		if item == 0 {
			meeting <- struct{}{}
		} else {
			<-meeting
		}
	})
}
