package main

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"slices"

	"github.com/metanash/metanash/efg/poker"
)

// A workload is a row of the table. Zero fields take the defaults.
type workload struct {
	name, file string
	stacks     []int64
	bets       string
	target     float64 // percent of the pot
	hands      int     // keeps only so many of each range, the likeliest
	kernel     string
}

func every(step, from, to int64) (stacks []int64) {
	for stack := from; stack <= to; stack += step {
		stacks = append(stacks, stack)
	}
	return stacks
}

func workloads() (all []workload) {
	const fiveSizes = "25%,50%,75%,150%,a"
	dense := every(100, 100, 20000)
	for _, w := range []workload{
		{name: "sweep to 0.1%", stacks: dense},
		{name: "one solve to 0.01%", target: 0.01},
		{name: "one solve to 0.1%"},
		{name: "sweep to 0.01%", stacks: dense, target: 0.01},
		{name: "sweep, stacks 1,000 apart", stacks: every(1000, 1000, 20000)},
		{name: "sweep, 60 hands a side", stacks: dense, hands: 60},
		{name: "one solve to 0.01%, 60 hands a side", target: 0.01, hands: 60},
		{name: "sweep, five bet sizes", stacks: dense, bets: fiveSizes},
		{name: "sweep on AVX2", stacks: dense, kernel: "avx2"},
		{name: "one solve to 0.01% on AVX2", target: 0.01, kernel: "avx2"},
		{name: "sweep in plain Go", stacks: dense, kernel: "generic"},
		{name: "one solve to 0.01% in plain Go", target: 0.01, kernel: "generic"},
	} {
		a, b := w, w
		a.name, a.file = "A: "+w.name, "subgame4.txt"
		b.name, b.file = "B: "+w.name, "subgame3.txt"
		all = append(all, a, b)
	}
	return append(all,
		workload{name: "turn 2: one solve to 0.1%", file: "subgame2.txt"},
		workload{name: "turn 1: one solve to 0.1%", file: "subgame1.txt"},
		workload{name: "turn 2: 20 stacks 100 apart", file: "subgame2.txt", stacks: every(100, 15700, 17600)},
		workload{name: "turn 1: 20 stacks 100 apart", file: "subgame1.txt", stacks: every(100, 1100, 3000)},
	)
}

// A job is a workload with its defaults filled in and its file in place.
type job struct {
	workload
	pot int64
}

func (w workload) prepare(data, scratch string) (job, error) {
	w.file = filepath.Join(data, "libratus", w.file)
	text, err := os.ReadFile(w.file)
	if err != nil {
		return job{}, err
	}
	spot, err := poker.ReadSpot(bytes.NewReader(text), w.file)
	if err != nil {
		return job{}, err
	}
	w.bets, w.target = cmp.Or(w.bets, poker.DefaultBets), cmp.Or(w.target, 0.1)
	if w.stacks == nil {
		w.stacks = []int64{spot.DefaultStack()}
	}
	if w.hands == 0 {
		return job{w, spot.Pot}, nil
	}
	for player := range spot.Ranges {
		keepLikeliest(spot.Ranges[player][:], w.hands)
	}
	var narrowed bytes.Buffer
	if err := spot.Write(&narrowed); err != nil {
		return job{}, err
	}
	w.file = filepath.Join(scratch, "narrow.txt")
	return job{w, spot.Pot}, os.WriteFile(w.file, narrowed.Bytes(), 0o600)
}

func keepLikeliest(weights []float64, n int) {
	hands := make([]int, len(weights))
	for i := range hands {
		hands[i] = i
	}
	slices.SortStableFunc(hands, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
	for _, hand := range hands[n:] {
		weights[hand] = 0
	}
}
