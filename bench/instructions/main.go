// Command instructions counts what an iteration executes on arm64, in NEON and in plain Go. It
// needs no such machine: it runs the program under qemu-aarch64, whose clock means nothing.
// It needs a C compiler, for the plugin that counts.
//
//	GOARCH=arm64 go build -o metanash-arm64 ./cmd/metanash
//	go run ./bench/instructions ./metanash-arm64
//
// Each count is the difference between a longer solve and a shorter, so it has the checks of
// the gap but not the building or the proof. If llvm-mca is installed, a second table gives its
// cycles for the loops that run the most instructions.
package main

import (
	"cmp"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
	"strings"
)

type workload struct {
	name, flags string
	short, long int // iterations
}

const ranges = " --pot 100 --stack 300 --oop 88+,AJs+,KQs,AQo+ --ip 55-JJ,ATs-AQs,KJs+,QJs,JTs"

var workloads = []workload{
	{
		name:  "A flop with about 50 hands a side",
		flags: "--board Jh7h2h --bets 60% --raises none" + ranges, short: 1, long: 3,
	},
	{name: "The built-in turn", flags: "turn", short: 1, long: 4},
	{name: "The built-in river", flags: "river", short: 20, long: 120},
	{name: "`leduc:ranks=12`", flags: "leduc:ranks=12", short: 20, long: 220},
	{name: "`goofspiel`", flags: "goofspiel", short: 20, long: 220},
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: instructions PROGRAM")
	}
	scratch, err := os.MkdirTemp("", "instructions")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(scratch)
	e, err := newEmulator(os.Args[1], scratch)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("| game | plain Go | NEON | share |\n|---|--:|--:|--:|")
	var hottest []block
	for _, w := range workloads {
		plain, neon := w.iteration(e, "generic"), w.iteration(e, "neon")
		fmt.Printf("| %s | %.0f | %.0f | %.3f |\n", w.name, total(plain), total(neon), total(neon)/total(plain))
		loops := slices.Collect(maps.Values(neon))
		loops = slices.DeleteFunc(loops, func(b block) bool { return !strings.Contains(b.function, "NEON") })
		slices.SortFunc(loops, func(a, b block) int { return cmp.Compare(b.executed(), a.executed()) })
		for _, b := range loops[:3] {
			if !slices.ContainsFunc(hottest, func(other block) bool { return other.function == b.function }) {
				hottest = append(hottest, b)
			}
		}
	}
	printCycles(hottest)
}

// iteration returns the blocks, by address, with how often one iteration runs each.
func (w workload) iteration(e emulator, kernel string) map[uint64]block {
	solve := func(iterations int) map[uint64]block {
		command := fmt.Sprintf("solve %s --threads 1 --target 0 --iterations %d", w.flags, iterations)
		blocks, err := e.trace(kernel, strings.Fields(command))
		if err != nil {
			log.Fatalf("%s: %v", w.name, err)
		}
		return blocks
	}
	before, after := solve(w.short), solve(w.long)
	for address, b := range after {
		b.runs = (b.runs - before[address].runs) / float64(w.long-w.short)
		after[address] = b
	}
	return after
}

func total(blocks map[uint64]block) (instructions float64) {
	for _, b := range blocks {
		instructions += b.executed()
	}
	return instructions
}
