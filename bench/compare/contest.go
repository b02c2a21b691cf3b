package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/metanash/metanash/internal/kernel/isa"
)

// A line is what either solver says of one stack.
type line struct {
	Board      string  `json:"board"`
	Stack      int64   `json:"stack"`
	Iterations int     `json:"iterations"`
	Lower      float64 `json:"value_lower"`
	Upper      float64 `json:"value_upper"`
}

// A score is one solver's work on a job.
type score struct {
	lines   []line
	seconds float64
	peak    int64 // resident bytes, summed over processes
}

func (s score) meanIterations() (mean float64) {
	for _, l := range s.lines {
		mean += float64(l.Iterations) / float64(len(s.lines))
	}
	return mean
}

type contest struct {
	peer     []string
	metanash string
	runs     int
}

// An entrant is one way to do a job.
type entrant func() (score, error)

// play returns the median run of each solver. The peer's is that of its best way.
func (c contest) play(j job) (theirs, ours score, err error) {
	entrants := []entrant{
		func() (score, error) { return measure(c.ourCommand(j)) },
		func() (score, error) { return c.runPeer(j, 2) },
	}
	if j.isRiver && len(j.stacks) == 1 {
		entrants = append(entrants, func() (score, error) { return c.runPeer(j, 1) })
	}
	scores, err := medians(c.runs, entrants)
	if err != nil {
		return theirs, ours, err
	}
	theirs = slices.MinFunc(scores[1:], byTime)
	return theirs, scores[0], agree(j, theirs, scores[0])
}

func byTime(a, b score) int { return cmp.Compare(a.seconds, b.seconds) }

// medians lets the entrants take turns, so that a slow spell of the machine falls on them all.
func medians(runs int, entrants []entrant) (middle []score, _ error) {
	scores := make([][]score, len(entrants))
	for range runs {
		for i, run := range entrants {
			s, err := run()
			if err != nil {
				return nil, err
			}
			scores[i] = append(scores[i], s)
		}
	}
	for _, own := range scores {
		slices.SortFunc(own, byTime)
		middle = append(middle, own[runs/2])
	}
	return middle, nil
}

func (c contest) ourCommand(j job) *exec.Cmd {
	arguments := []string{"sweep", "--stacks", list(j.stacks)}
	if j.flops > 0 {
		arguments = append(arguments, "--boards", strings.Join(j.boards, ","))
	} else if len(j.stacks) == 1 {
		arguments = []string{"solve", "--stack", list(j.stacks)}
	}
	bets := strings.Split(j.bets, "/")
	for i, street := range []string{"", "turn=", "river="}[:len(bets)] {
		arguments = append(arguments, "--bets", street+bets[i])
	}
	arguments = append(arguments, j.file, "--raises", j.raises, "--target", fmt.Sprint(j.target, "%"))
	cmd := exec.Command(c.metanash, append(arguments, "--threads", "2", "--json")...)
	cmd.Env = append(os.Environ(), isa.Variable+"="+j.kernel)
	return cmd
}

func (c contest) runPeer(j job, threads int) (all score, _ error) {
	for _, board := range j.boards {
		s, err := measure(c.peerCommands(j, j.file+board, threads)...)
		if err != nil {
			return all, err
		}
		for _, l := range s.lines {
			l.Board = board
			all.lines = append(all.lines, l)
		}
		all.seconds += s.seconds
		all.peak = max(all.peak, s.peak)
	}
	return all, nil
}

// peerCommands deals the stacks out to processes of one thread. A single stack gets all the threads.
func (c contest) peerCommands(j job, file string, threads int) (commands []*exec.Cmd) {
	shares := make([][]int64, min(threads, len(j.stacks)))
	for i, stack := range j.stacks {
		shares[i%len(shares)] = append(shares[i%len(shares)], stack)
	}
	for _, stacks := range shares {
		arguments := []string{file, list(stacks), j.bets, j.raises, fmt.Sprint(j.target), strconv.Itoa(threads / len(shares))}
		commands = append(commands, exec.Command(c.peer[0], slices.Concat(c.peer[1:], arguments)...))
	}
	return commands
}

func list(stacks []int64) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(stacks), "[]"), " ", ",")
}

// measure runs the commands at once, and times them from the first start to the last exit.
func measure(commands ...*exec.Cmd) (s score, _ error) {
	outputs := make([][]byte, len(commands))
	errs := make([]error, len(commands))
	var running sync.WaitGroup
	began := time.Now()
	for i, cmd := range commands {
		cmd.Stderr = new(bytes.Buffer)
		running.Go(func() { outputs[i], errs[i] = cmd.Output() })
	}
	running.Wait()
	s.seconds = time.Since(began).Seconds()
	for i, cmd := range commands {
		if errs[i] != nil {
			return s, fmt.Errorf("%s: %w\n%s", cmd.Path, errs[i], cmd.Stderr)
		}
		s.peak += peakMemory(cmd.ProcessState)
		for decoder := json.NewDecoder(bytes.NewReader(outputs[i])); decoder.More(); {
			var l line
			if err := decoder.Decode(&l); err != nil {
				return s, fmt.Errorf("the output of %s: %w", cmd.Path, err)
			}
			s.lines = append(s.lines, l)
		}
	}
	return s, nil
}

// agree checks that both solved every game to the target, and the same games.
func agree(j job, theirs, ours score) error {
	slack := 1e-5 * float64(j.pot) // for a peer that works in float32
	for task := range len(j.stacks) * len(j.boards) {
		stack := j.stacks[task%len(j.stacks)]
		board := j.boards[task/len(j.stacks)]
		var found [2]line
		for i, s := range []score{theirs, ours} {
			at := slices.IndexFunc(s.lines, func(l line) bool { return l.Stack == stack && l.Board == board })
			if at < 0 {
				return fmt.Errorf("stack %d is missing from an output", stack)
			}
			found[i] = s.lines[at]
			if found[i].Upper-found[i].Lower > 2*j.target/100*float64(j.pot)+slack {
				return fmt.Errorf("%+v misses the target", found[i])
			}
		}
		if max(found[0].Lower, found[1].Lower) > min(found[0].Upper, found[1].Upper)+slack {
			return fmt.Errorf("the brackets do not overlap: the peer's %+v, ours %+v", found[0], found[1])
		}
	}
	return nil
}
