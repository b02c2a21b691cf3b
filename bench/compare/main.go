// Command compare times metanash against another poker solver, on the same
// games in the same run, and prints a Markdown table.
//
//	go run ./bench/compare -metanash ./metanash -data DIR -peer 'COMMAND'
//
// DIR holds libratus/subgame1.txt to subgame4.txt, and the ranges in spots/. The
// peer is started as
//
//	COMMAND FILE STACKS BETS RAISES TARGET THREADS
//
// where FILE is a spot in the Libratus format, STACKS a list such as 100,200, BETS and
// RAISES are sizes as metanash takes them, and TARGET is the exploitability to
// reach in percent of the pot. On a flop BETS is three lists, one for each street,
// joined by "/". For each stack it prints a line of JSON with
// stack, iterations, value_lower and value_upper.
//
// Both are timed as whole processes: starting, reading FILE, building each tree,
// solving, checking the target and printing. They take turns, and each time is
// the median of its runs. Both have two cores. On one river the peer gets the
// better of one thread and two, and on a sweep over stacks it runs as two
// processes of one thread. The comparison fails if the brackets of the two on
// any game do not overlap, as they would if the trees differed.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"
)

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal("compare: ", err)
	}
}

func run() error {
	peer := flag.String("peer", "", "the `command` that runs the peer")
	metanash := flag.String("metanash", "metanash", "the `binary` to measure")
	data := flag.String("data", os.Getenv("METANASH_DATA"), "the `folder` that holds libratus/ and spots/")
	only := flag.String("run", "", "compare only the rows whose names match this `regexp`")
	runs := flag.Int("runs", 3, "the `number` of runs of each solver on a row")
	flag.Parse()
	if strings.TrimSpace(*peer) == "" || *data == "" || *runs < 1 {
		return errors.New("-peer, -data and a positive -runs are needed; go doc ./bench/compare describes them")
	}
	wanted, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "compare")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	c := contest{peer: strings.Fields(*peer), metanash: *metanash, runs: *runs}
	fmt.Println("| work | runs | peer, s | metanash, s | ratio | peer's iterations | ours | peer's peak, MB | ours |")
	fmt.Println("|---|--:|--:|--:|--:|--:|--:|--:|--:|")
	for _, w := range workloads() {
		if !wanted.MatchString(w.name) {
			continue
		}
		j, err := w.prepare(*data, scratch)
		if err != nil {
			return err
		}
		theirs, ours, err := c.play(j)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		fmt.Printf("| %s | %d | %.3g | %.3g | %.1f× | %.0f | %.0f | %d | %d |\n",
			w.name, *runs, theirs.seconds, ours.seconds, theirs.seconds/ours.seconds,
			theirs.meanIterations(), ours.meanIterations(), theirs.peak/1e6, ours.peak/1e6)
	}
	return nil
}
