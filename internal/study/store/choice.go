package store

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/boards"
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

// Nearest returns the one solution at path or, of a sweep's, the nearest to a stack and a board.
// It is for a start, on which no result depends.
func (c Choice) Nearest(path string, warn func(string)) (*Solution, error) {
	folder, err := openIfFolder(path, warn)
	switch {
	case err != nil:
		return nil, err
	case folder == nil:
		return OpenFile(path)
	}
	return c.find(folder, "board", "stack")
}

// openIfFolder returns nil for a path that is no folder.
func openIfFolder(path string, warn func(string)) (*Folder, error) {
	if !atomicfile.IsFolder(path) {
		return nil, nil
	}
	folder, err := OpenFolder(path)
	if err == nil && folder.IsRebuilt {
		warn(LostManifest(path))
	}
	return folder, err
}

// nearestFirst returns a folder's tasks in order of their distances, and those distances by task.
func (c Choice) nearestFirst(folder *Folder) (tasks []int, distances [][]float64) {
	for task := range folder.Tasks() {
		tasks = append(tasks, task)
		distances = append(distances, c.distance(folder.Key(task)))
	}
	slices.SortStableFunc(tasks, func(a, b int) int { return slices.Compare(distances[a], distances[b]) })
	return tasks, distances
}

// find reads as few of a folder's tasks as it can. If the choice leaves several, the error advises one of the flags.
func (c Choice) find(folder *Folder, flags ...string) (*Solution, error) {
	tasks, distances := c.nearestFirst(folder)
	var found *Solution
	var nearest int
	for _, task := range tasks {
		if found != nil && !slices.Equal(distances[task], distances[nearest]) {
			break
		}
		lacking := c.lacks(folder.Key(nearest), folder.Key(task))
		if found != nil && lacking == "" {
			continue
		}
		switch s, err := folder.Task(task); {
		case IsAbsent(err):
		case err != nil:
			return nil, err
		case found == nil:
			found, nearest = s, task
		case lacking == "board" && c.Board != nil:
			return nil, c.severalBoards(folder)
		case slices.Contains(flags, lacking):
			return nil, usage.Errorf("%s holds %d solutions: choose one with --%s", folder.Dir, folder.Tasks(), lacking)
		default:
			return nil, usage.Errorf("%s holds %d solutions: name one, such as %s", folder.Dir, folder.Tasks(), found.Path)
		}
	}
	if found == nil {
		return nil, fmt.Errorf("%s holds no finished task yet", folder.Dir)
	}
	return found, nil
}

// severalBoards lists the boards that have all the cards of the choice.
func (c Choice) severalBoards(folder *Folder) error {
	const most = 52
	var names []string
	for _, key := range folder.Grid {
		if c.boardDistance(key.Board) == 0 && !slices.Contains(names, key.Board) {
			names = append(names, key.Board)
		}
	}
	list := strings.Join(names[:min(len(names), most)], ", ")
	if len(names) > most {
		list += ", ..."
	}
	return usage.Errorf("%s holds %d boards with %v; choose one with --board: %s", folder.Dir, len(names), c.Board, list)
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
	case boards.Name(a.Board) != boards.Name(b.Board) && c.boardDistance(a.Board) == 0:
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
	folder, err := openIfFolder(path, warn)
	if err != nil {
		return nil, err
	}
	var saved *Solution
	if folder == nil {
		saved, err = OpenFile(path)
	} else {
		saved, err = c.find(folder, "board", "stack", "vary")
	}
	if err != nil {
		return nil, err
	}
	return c.check(path, saved)
}

// Counterpart returns the solution at path or, of a sweep's, the task that is for the choice's own
// stack, board and values. The folder need not vary them all. The choice must have a whole board.
func (c Choice) Counterpart(path string, warn func(string)) (*Solution, error) {
	folder, err := openIfFolder(path, warn)
	switch {
	case err != nil:
		return nil, err
	case folder == nil:
		return OpenFile(path)
	}
	board, first := c.Board, folder.Key(0)
	if first.Board == "" {
		c.Board = nil
	}
	c.Values = maps.Clone(c.Values)
	maps.DeleteFunc(c.Values, func(name string, _ float64) bool { return !slices.Contains(first.Names(), name) })
	saved, err := c.find(folder)
	if err == nil {
		saved, err = c.check(path, saved)
	}
	if err != nil {
		return nil, err
	}
	game, err := saved.Outline()
	if err == nil && game.Poker != nil && !boards.AreSame(game.Model.Spot.Board, board) {
		return nil, fmt.Errorf("%s has no solution for --board %v; the nearest is %s", path, board, saved.Path)
	}
	return saved, err
}

// check refuses a solution that is not the one chosen.
func (c Choice) check(path string, saved *Solution) (*Solution, error) {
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
