package study

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/spec"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/study/template"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/study/record"
)

// A taskList is the tasks of a sweep: one spot at many stacks, many games, or a grid of
// boards, values and stacks. Tasks are numbered in that order, or as the games were listed.
type taskList struct {
	tasks []task
	given []int // the tasks as the user listed them
	open  func(context.Context, record.TaskKey) (*model.Model, error)

	// largest is the task that takes the most memory, or the first of a list, and first is its model.
	largest int
	first   *model.Model

	isGrid                    bool
	isPath                    bool              // the tasks differ only in their boards, so none lies between two others
	along                     string            // the variable that is a task's position, if the stack is not
	owners                    map[string]string // for each variable, the player that it belongs to, if any
	needsBoards, isGeneralSum bool              // some task does, or is
}

// A task starts from the others of its chain that are nearest in position.
type task struct {
	record.TaskKey
	chain    int
	position float64
}

// A lister holds a Spec and a Family whose texts have been read.
type lister struct {
	Family
	request   spec.Request // whose Warn drops repeats
	warn      func(message string)
	games     []string
	stacks    []float64       // as they were listed
	variables []spec.Variable // by name
	isDraft   bool
}

func listTasks(ctx context.Context, s Spec, f Family, o Options) (*taskList, error) {
	l := &lister{Family: f, request: s.request(ctx, o), games: f.Games, isDraft: o.Draft > 0 && o.Draft < store.AllRivers}
	if s.Game != "" || len(f.Games) == 0 {
		l.games = slices.Concat([]string{s.Game}, f.Games)
	}
	l.request.Game = l.games[0]
	l.request.Warn = warnOnce(o.warn)
	l.warn = o.warn
	if err := l.parse(); err != nil {
		return nil, err
	}
	if s.Base != nil {
		base, err := s.Base.nearest(store.Choice{}, o.warn)
		if err != nil {
			return nil, err
		}
		if l.request.Base, err = base.gameFrom(ctx, s.From); err != nil {
			return nil, err
		}
	}
	if l.variables != nil || f.Boards != "" {
		return l.gridTasks(ctx)
	}
	if len(l.games) > 1 && l.stacks != nil {
		return nil, usage.Errorf("--stacks takes one spot, not a list of games")
	}
	parsed, first, err := l.open(ctx, l.request)
	switch {
	case err != nil:
		return nil, err
	case first.Kind() == model.General:
		return l.gameTasks(ctx, first)
	case len(l.games) > 1:
		return nil, listedSpotError(first)
	}
	return l.stackTasks(ctx, parsed, first)
}

func (l *lister) parse() (err error) {
	if l.Stacks != "" {
		if l.stacks, err = spec.ParseStacks(l.Stacks); err != nil {
			return usage.Invalid("stacks", l.Stacks, err)
		}
	}
	if l.Sizing != "" {
		sizing, err := words.OneOf("pot", "stack")(l.Sizing)
		if err != nil {
			return usage.Invalid("sizing", l.Sizing, err)
		}
		l.Sizing = sizing
	}
	for _, text := range l.Vary {
		v, err := spec.ParseVariable(text)
		if l.hasVariable(v.Name) {
			err = fmt.Errorf("%s already has values", v.Name)
		}
		if err != nil {
			return usage.Invalid("vary", text, err)
		}
		l.variables = append(l.variables, v)
	}
	slices.SortFunc(l.variables, func(a, b spec.Variable) int { return strings.Compare(a.Name, b.Name) })
	for _, setting := range l.request.Settings {
		for _, name := range template.Names(setting.Text) {
			if !l.hasVariable(name) {
				return usage.Errorf("--%s %s has {%s}, which needs --vary %[3]s=VALUES",
					setting.Flag, setting.Text, name)
			}
		}
	}
	l.request.HasOwnStacks = l.stacks != nil
	l.request.HasDecimals = strings.Contains(l.Stacks, ".") || slices.ContainsFunc(l.variables, l.request.PutsDecimalsInAmounts)
	return nil
}

func (l *lister) hasVariable(name string) bool {
	return slices.ContainsFunc(l.variables, func(v spec.Variable) bool { return v.Name == name })
}

// open reads one game of the family.
func (l *lister) open(ctx context.Context, request spec.Request) (*spec.Spec, *model.Model, error) {
	parsed, err := request.Parse()
	if err != nil {
		return nil, nil, err
	}
	m, err := parsed.Open(ctx)
	switch {
	case err != nil:
		return nil, nil, err
	case m.Kind() == model.General && l.stacks != nil:
		return nil, nil, usage.Errorf("--stacks is for a poker spot, and %s is a general game", m.Name)
	case m.Kind() == model.General && l.Sizing != "":
		return nil, nil, usage.Errorf("--sizing is for a poker spot, and %s is a general game", m.Name)
	}
	return parsed, m, nil
}

// gameTasks reads each game when its turn comes, so that memory stays flat.
func (l *lister) gameTasks(ctx context.Context, first *model.Model) (*taskList, error) {
	list, kept := &taskList{first: first}, map[int]*model.Model{1: first}
	list.open = func(ctx context.Context, key record.TaskKey) (*model.Model, error) {
		if m := kept[key.Game]; m != nil {
			return m, nil
		}
		request := l.request
		request.Game = l.games[key.Game-1]
		_, m, err := l.open(ctx, request)
		if err == nil && m.Kind() == model.Poker {
			return nil, listedSpotError(m)
		}
		return m, err
	}
	for i, name := range l.games {
		key := record.TaskKey{Game: i + 1}
		// A game that is missing fails now, and one from a pipe can be read only once.
		if !model.IsBuiltin(name) && !atomicfile.IsRegular(name) {
			m, err := list.open(ctx, key)
			if err != nil {
				return nil, err
			}
			kept[key.Game] = m
		}
		list.tasks = append(list.tasks, task{TaskKey: key, position: float64(i)})
		list.given = append(list.given, i)
	}
	return list, nil
}

func listedSpotError(m *model.Model) error {
	return usage.Errorf("%s is a poker spot: sweep it alone, with --stacks; a list is for general games", m.Name)
}

func (l *lister) stackTasks(ctx context.Context, parsed *spec.Spec, m *model.Model) (*taskList, error) {
	if l.stacks == nil {
		const example = "such as --stacks 100:20000:100; or else --vary or --boards"
		return nil, usage.Errorf("--stacks is needed to sweep a poker spot, " + example)
	}
	at, err := parsed.FitStacks(ctx, m, l.stacks, l.Sizing)
	if err == nil {
		m, err = at(ctx, slices.Max(l.stacks))
	}
	if err != nil {
		return nil, err
	}
	list := &taskList{
		first: m, given: make([]int, len(l.stacks)), largest: len(l.stacks) - 1,
		needsBoards: m.NeedsBoards(), isGeneralSum: m.IsGeneralSum(),
		open: func(ctx context.Context, key record.TaskKey) (*model.Model, error) { return at(ctx, key.Stack) },
	}
	for number, i := range meta.Arrange(l.stacks, meta.Sorted, 0) {
		list.tasks = append(list.tasks, task{TaskKey: record.TaskKey{Stack: l.stacks[i]}, position: l.stacks[i]})
		list.given[i] = number
	}
	return list, nil
}

// isOverStacks reports that the tasks are one spot at many stacks.
func (list *taskList) isOverStacks() bool { return !list.isGrid && list.first.Kind() == model.Poker }

func (list *taskList) outline(ctx context.Context, task int) (*model.Game, error) {
	key := list.tasks[task].TaskKey
	m, err := list.open(ctx, key)
	if err != nil {
		return nil, err
	}
	return m.Outline(key.Stack)
}

// arrange returns tasks first to end-1 in the order in which they are reported.
func (list *taskList) arrange(first, end int, order meta.Order, seed uint64) []int {
	var listed []int
	var positions []float64
	for _, task := range list.given {
		position := list.tasks[task].position
		if list.isGrid {
			position = float64(task)
		}
		if first <= task && task < end {
			listed = append(listed, task)
			positions = append(positions, position)
		}
	}
	tasks := meta.Arrange(positions, order, seed)
	for place, i := range tasks {
		tasks[place] = listed[i]
	}
	return tasks
}
