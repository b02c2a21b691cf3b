package store

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/study/record"
)

// A Choice says which solution of a sweep's folder is meant. A zero field says nothing.
type Choice struct {
	Stack  float64
	Board  poker.Board // or only its last card
	Values map[string]float64
}

// boardDistance is 0 for the board that is asked for. It grows with the cards, and then the ranks, that differ.
func (c Choice) boardDistance(name string) (distance int) {
	board, _ := poker.ParseBoard(name) // one that is not there has no cards
	if len(c.Board) == 1 && len(board) > 0 {
		board = board[len(board)-1:]
	}
	for _, card := range c.Board {
		if !slices.Contains(board, card) {
			distance++
		}
		if !slices.ContainsFunc(board, func(other poker.Card) bool { return other.Rank() == card.Rank() }) {
			distance += 2
		}
	}
	return distance
}

// distance returns how far a task is from the choice in its board, its values and its stack.
func (c Choice) distance(key record.TaskKey) []float64 {
	var values, stack float64
	for name, x := range c.Values {
		values += math.Abs(key.Vary[name] - x)
	}
	if c.Stack > 0 {
		stack = math.Abs(key.Stack - c.Stack)
	}
	return []float64{float64(c.boardDistance(key.Board)), values, stack}
}

func (c Choice) compare(a, b record.TaskKey) int { return slices.Compare(c.distance(a), c.distance(b)) }

// Nearest returns the one solution at path or, of a sweep's, the nearest to a stack and a board.
func (c Choice) Nearest(path string, warn func(string)) (*Solution, error) {
	return c.find(path, warn, "board", "stack")
}

// find reads as few of a folder's tasks as it can. If the choice leaves several, the error advises one of the flags.
func (c Choice) find(path string, warn func(string), flags ...string) (*Solution, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return OpenFile(path)
	}
	folder, err := OpenFolder(path)
	if err != nil {
		return nil, err
	}
	if folder.IsRebuilt {
		warn(LostManifest(path))
	}
	tasks := make([]int, folder.Tasks())
	for task := range tasks {
		tasks[task] = task
	}
	slices.SortStableFunc(tasks, func(a, b int) int { return c.compare(folder.Key(a), folder.Key(b)) })
	var found *Solution
	var key record.TaskKey
	for _, task := range tasks {
		lacking := c.lacks(key, folder.Key(task))
		if found != nil && (lacking == "" || c.compare(key, folder.Key(task)) != 0) {
			continue
		}
		switch s, err := folder.Task(task); {
		case IsAbsent(err):
		case err != nil:
			return nil, err
		case found == nil:
			found, key = s, folder.Key(task)
		case slices.Contains(flags, lacking):
			return nil, usage.Errorf("%s holds %d solutions: choose one with --%s", path, folder.Tasks(), lacking)
		default:
			return nil, usage.Errorf("%s holds %d solutions: name one, such as %s", path, folder.Tasks(), found.Path)
		}
	}
	if found == nil {
		return nil, fmt.Errorf("%s holds no finished task yet", path)
	}
	return found, nil
}

// lacks returns the flag that was not given, and would tell two tasks apart, or "".
func (c Choice) lacks(a, b record.TaskKey) string {
	differsUnasked := func(name string) bool {
		_, isGiven := c.Values[name]
		return a.Vary[name] != b.Vary[name] && !isGiven
	}
	switch {
	case a.Game != b.Game:
		return "game"
	case a.Board != b.Board && c.Board == nil:
		return "board"
	case slices.ContainsFunc(a.Names(), differsUnasked):
		return "vary"
	case a.Stack != b.Stack && c.Stack == 0:
		return "stack"
	}
	return ""
}

// Exactly is Nearest, but refuses a solution that is only near.
func (c Choice) Exactly(path string, warn func(string)) (*Solution, error) {
	saved, err := c.find(path, warn, "board", "stack", "vary")
	if err != nil {
		return nil, err
	}
	var wanted string
	if c.Stack != 0 && saved.Stack != c.Stack {
		wanted = "--stack " + textio.Amount(c.Stack)
	}
	if c.boardDistance(saved.Board) > 0 {
		wanted = cmp.Or(wanted, "--board "+c.Board.String())
	}
	for name, x := range c.Values {
		if own, ok := saved.Vary[name]; !ok || own != x {
			wanted = cmp.Or(wanted, "--vary "+name+"="+textio.Amount(x))
		}
	}
	if wanted != "" {
		return nil, fmt.Errorf("%s has no solution for %s; the nearest is %s", path, wanted, saved.Path)
	}
	return saved, nil
}

// IsSaved reports whether a path holds a saved solution, or is the folder of a sweep.
func IsSaved(path string) bool {
	if _, err := OpenFolder(path); err == nil {
		return true
	}
	if !atomicfile.IsRegular(path) { // opening a named pipe again would wait for ever
		return false
	}
	_, err := OpenFile(path)
	return err == nil
}
