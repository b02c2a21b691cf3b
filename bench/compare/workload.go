package main

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/boards"
)

// A workload is a row of the table. Zero fields take the defaults.
type workload struct {
	name, file   string
	stack        int64
	stacks       []int64    // of a sweep, in place of stack
	bets, raises string     // bets may be those of the flop, the turn and the river, joined by "/"
	typed        *typedSpot // in place of a file of libratus/
	target       float64    // percent of the pot
	hands        int        // if positive, how many of each range are kept: the likeliest
	kernel       string
	flops        int // if positive, the size of a subset that is solved in place of the spot's own board
}

// A typedSpot names its ranges by their files in spots/.
type typedSpot struct {
	board, oop, ip string
	pot            int64
}

func (t *typedSpot) read(data string) (_ *poker.Spot, err error) {
	spot := &poker.Spot{Pot: t.pot}
	for player, name := range []string{t.oop, t.ip} {
		path := filepath.Join(data, "spots", name+".txt")
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if spot.Ranges[player], err = poker.ReadRange(bytes.NewReader(text), path); err != nil {
			return nil, err
		}
	}
	spot.Board, err = poker.ParseBoard(t.board)
	return spot, err
}

// typedWorkloads returns flops and turns as analysts set them up.
func typedWorkloads() []workload {
	wide := func(board string, pot int64) *typedSpot {
		return &typedSpot{board: board, oop: "big-blind", ip: "button", pot: pot}
	}
	threeBet := func(board string, pot int64) *typedSpot {
		return &typedSpot{board: board, oop: "three-bet", ip: "call-three-bet", pot: pot}
	}
	preset := &typedSpot{board: "QsJh2h", oop: "preset-oop", ip: "preset-ip", pot: 180}
	narrow := threeBet("Qs7h4d", 2200)
	const narrowBets, wideBets = "33%/66%,a/66%,a", "33%/75%/75%"
	return []workload{
		{name: "turn-narrow", typed: threeBet("Qs7h4d9c", 3600), stack: 8000, bets: "33%,75%,a", raises: "2.5x,a"},
		{name: "turn-monotone", typed: wide("Jh7h2h5h", 910), stack: 9500, bets: "66%,125%", raises: "2.5x"},
		{name: "turn-rainbow", typed: wide("Ks8d3c6h", 910), stack: 9500, bets: "33%,75%,a", raises: "3x,a", target: 0.3},
		{name: "preset", typed: preset, stack: 910, bets: "52%/55%/70%", raises: "45%"},
		{name: "narrow", typed: narrow, stack: 8900, bets: narrowBets, raises: "2.5x"},
		{name: "wide-monotone", typed: wide("Jh7h2h", 550), stack: 9750, bets: wideBets, raises: "3x", target: 0.3},
		{name: "wide-rainbow", typed: wide("Ks8d3c", 550), stack: 9750, bets: wideBets, raises: "3x", target: 0.5},
		{name: "narrow: 20 stacks 100 apart", typed: narrow, stacks: every(100, 8000, 9900),
			bets: narrowBets, raises: "2.5x", target: 0.3},
		{name: "narrow: 25 flops", typed: narrow, flops: 25, stack: 8900, bets: narrowBets, raises: "2.5x", target: 0.5},
	}
}

func every(step, from, to int64) (stacks []int64) {
	for stack := from; stack <= to; stack += step {
		stacks = append(stacks, stack)
	}
	return stacks
}

func workloads() (all []workload) {
	dense := every(100, 100, 20000)
	rivers := []workload{
		{name: "sweep to 0.1%", stacks: dense},
		{name: "one solve to 0.01%", target: 0.01},
		{name: "one solve to 0.1%"},
		{name: "sweep to 0.01%", stacks: dense, target: 0.01},
		{name: "sweep, stacks 1,000 apart", stacks: every(1000, 1000, 20000)},
		{name: "sweep, 60 hands a side", stacks: dense, hands: 60},
		{name: "one solve to 0.01%, 60 hands a side", target: 0.01, hands: 60},
		{name: "sweep, five bet sizes", stacks: dense, bets: "25%,50%,75%,150%,a"},
		{name: "one solve to 0.01% in plain Go", target: 0.01, kernel: "generic"},
	}
	for _, river := range [][2]string{{"A: ", "subgame4.txt"}, {"B: ", "subgame3.txt"}} {
		for _, w := range rivers {
			w.name = river[0] + w.name
			w.file = river[1]
			all = append(all, w)
		}
	}
	return slices.Concat(all, []workload{
		{name: "subgame2: one solve to 0.1%", file: "subgame2.txt"},
		{name: "subgame1: one solve to 0.1%", file: "subgame1.txt"},
		{name: "subgame1: one solve to 0.5%", file: "subgame1.txt", target: 0.5},
		{name: "subgame2: 20 stacks 100 apart", file: "subgame2.txt", stacks: every(100, 15700, 17600)},
		{name: "subgame1: 20 stacks 100 apart", file: "subgame1.txt", stacks: every(100, 1100, 3000)},
	}, typedWorkloads())
}

// A job is a workload with its defaults filled in and its file in place.
type job struct {
	workload
	pot     int64
	isRiver bool
	boards  []string // each has a file, whose name is file + board; "" is the spot's own board
}

func (w workload) read(data string) (*poker.Spot, error) {
	if w.typed != nil {
		return w.typed.read(data)
	}
	path := filepath.Join(data, "libratus", w.file)
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return poker.ReadSpot(bytes.NewReader(text), path)
}

func (w workload) prepare(data, scratch string) (job, error) {
	spot, err := w.read(data)
	if err != nil {
		return job{}, err
	}
	w.bets = cmp.Or(w.bets, poker.DefaultBets)
	w.raises = cmp.Or(w.raises, poker.DefaultRaises)
	w.target = cmp.Or(w.target, 0.1)
	if w.stacks == nil {
		w.stacks = []int64{cmp.Or(w.stack, spot.DefaultStack())}
	}
	for player := 0; player < 2 && w.hands > 0; player++ {
		keepLikeliest(spot.Ranges[player][:], w.hands)
	}
	w.file = filepath.Join(scratch, "spot.txt")
	j := job{workload: w, pot: spot.Pot, isRiver: len(spot.Board) == 5}
	if err := writeSpot(spot, w.file); err != nil || w.flops == 0 {
		j.boards = []string{""}
		return j, err
	}
	for _, e := range boards.Subset(w.flops, &spot.Ranges) {
		spot.Board = e.Board
		j.boards = append(j.boards, e.Board.String())
		if err := writeSpot(spot, j.file+e.Board.String()); err != nil {
			return j, err
		}
	}
	return j, nil
}

func writeSpot(spot *poker.Spot, path string) error {
	var text bytes.Buffer
	if err := spot.Write(&text); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o600)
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
