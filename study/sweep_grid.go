package study

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/boards"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/spec"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/study/template"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/study/record"
)

// leastChance stands for the chance of a board that can come, but so rarely that rounding has lost it.
const leastChance = 1e-16

// gridTasks returns a task for each board, each value and each stack, in that order.
func (l *lister) gridTasks(ctx context.Context) (*taskList, error) {
	if len(l.games) > 1 {
		return nil, usage.Errorf("--vary and --boards take one game, not a list")
	}
	inputs := append(l.request.Files(), strings.TrimPrefix(l.Boards, "@"))
	if err := atomicfile.CheckRereadable("--vary or --boards", inputs); err != nil {
		return nil, err
	}
	variants, twins, err := l.variants(ctx)
	if err != nil {
		return nil, err
	}
	opener := &variantOpener{lister: l}
	list := &taskList{isGrid: true, owners: map[string]string{}}
	list.open = func(ctx context.Context, key record.TaskKey) (*model.Model, error) {
		at, _, err := opener.open(ctx, key.Variant)
		if err != nil {
			return nil, err
		}
		return at(ctx, key.Stack)
	}
	var impossible []string
	var most int64
	for _, v := range variants {
		at, stacks, err := opener.open(ctx, v)
		if errors.Is(err, poker.ErrNoHands) && v.Board != "" {
			impossible = append(impossible, v.Board)
			continue
		} else if err != nil {
			return nil, err
		}
		m, err := at(ctx, slices.Max(stacks))
		if err != nil {
			return nil, err
		}
		if v.Board != "" {
			v.Chance = max(boards.Chance(m.Spot.Board, &m.Spot.Ranges), leastChance)
		}
		for _, stack := range stacks {
			list.given = append(list.given, len(list.tasks))
			list.tasks = append(list.tasks, task{TaskKey: record.TaskKey{Variant: v, Stack: stack}})
		}
		game, err := m.Outline(slices.Max(stacks))
		if err != nil {
			return nil, fmt.Errorf("%v: %w", record.TaskKey{Variant: v}, err)
		}
		if entries := game.Entries(); entries[0]+entries[1] > most {
			most = entries[0] + entries[1]
			list.largest, list.first = len(list.tasks)-1, m
		}
		list.needsBoards = list.needsBoards || m.NeedsBoards()
		list.isGeneralSum = list.isGeneralSum || m.IsGeneralSum()
	}
	if impossible != nil {
		l.warn(fmt.Sprint("leaving out the boards that cannot come with these ranges: ", slices.Compact(impossible)))
	}
	for _, v := range l.variables {
		list.owners[v.Name] = l.request.Owner(v.Name)
	}
	l.chainTasks(list, twins)
	return list, l.checkVariablesAreUsed(ctx, list)
}

// warnOnce drops a warning that it has passed on before, as each task would repeat it.
func warnOnce(warn func(string)) func(string) {
	const most = 20
	var mu sync.Mutex
	seen := map[string]bool{}
	return func(message string) {
		mu.Lock()
		defer mu.Unlock()
		if !seen[message] && len(seen) < most {
			seen[message] = true
			warn(message)
		}
	}
}

// variants also returns, for each board, a name that it shares with those that a swap of suits makes equal.
func (l *lister) variants(ctx context.Context) (variants []record.Variant, twins map[string]string, _ error) {
	tasks := max(len(l.stacks), 1)
	checkCount := func(factor int) error {
		if tasks *= factor; tasks > store.MaxTasks {
			return usage.Errorf("that is at least %d tasks, and the limit is %d", tasks, store.MaxTasks)
		}
		return nil
	}
	variants = []record.Variant{{}}
	for _, v := range l.variables {
		if err := checkCount(len(v.Values)); err != nil {
			return nil, nil, err
		}
		var longer []record.Variant
		for _, earlier := range variants {
			for _, x := range v.Values {
				values := map[string]float64{v.Name: x}
				maps.Copy(values, earlier.Vary)
				longer = append(longer, record.Variant{Vary: values})
			}
		}
		variants = longer
	}
	if l.Boards == "" {
		return variants, nil, nil
	}
	entries, spot, err := l.listBoards(ctx, variants[0].Vary)
	if err == nil {
		err = checkCount(len(entries))
	}
	if err != nil {
		return nil, nil, err
	}
	var all []record.Variant
	twins = map[string]string{}
	cards := make([]poker.Board, len(entries))
	for i, e := range entries {
		cards[i] = e.Board
	}
	for i, name := range spot.Canonical(cards) {
		twins[cards[i].String()] = name
		for _, v := range variants {
			all = append(all, record.Variant{Vary: v.Vary, Board: cards[i].String(), Weight: entries[i].Weight})
		}
	}
	return all, twins, nil
}

// chainTasks lets the tasks start from each other along whichever of the stacks and the
// variables has the most values.
func (l *lister) chainTasks(list *taskList, twins map[string]string) {
	most := len(l.stacks)
	for _, v := range l.variables {
		if len(v.Values) >= most {
			list.along, most = v.Name, len(v.Values)
		}
	}
	// Another board keeps other rivers, and is a worse start for a draft than none.
	list.isPath = most <= 1 && twins != nil && !l.isDraft
	if list.isPath {
		placeOnPath(list.tasks, twins)
		return
	}
	chains := map[string]int{}
	for i := range list.tasks {
		t := &list.tasks[i]
		t.position = t.Stack
		others := record.TaskKey{Variant: record.Variant{Vary: maps.Clone(t.Vary), Board: twins[t.Board]}}
		if list.along != "" {
			t.position = t.Vary[list.along]
			delete(others.Vary, list.along)
			if l.stacks != nil {
				others.Stack = t.Stack
			}
		}
		if _, isKnown := chains[others.String()]; !isKnown {
			chains[others.String()] = len(chains)
		}
		t.chain = chains[others.String()]
	}
}

// placeOnPath gives boards positions at which neighbours are alike, and twins are at the same one.
func placeOnPath(tasks []task, twins map[string]string) {
	var path []poker.Board
	for _, name := range slices.Compact(slices.Sorted(maps.Values(twins))) {
		board, _ := poker.ParseBoard(name) // it was written by Board.String
		path = append(path, board)
	}
	slices.SortFunc(path, boards.Compare)
	places := map[string]int{}
	for place, board := range path {
		places[board.String()] = place
	}
	for i := range tasks {
		tasks[i].position = float64(places[twins[tasks[i].Board]])
	}
}

// checkVariablesAreUsed looks at the games themselves, as a range file can hold a variable too.
func (l *lister) checkVariablesAreUsed(ctx context.Context, list *taskList) error {
	for _, v := range l.variables {
		if len(l.request.Uses(v.Name)) > 0 || slices.Contains(template.Names(l.request.Game), v.Name) || len(v.Values) == 1 {
			continue
		}
		var sources [2]string
		for i := range sources {
			key := list.tasks[0].TaskKey
			key.Vary = maps.Clone(key.Vary)
			key.Vary[v.Name] = v.Values[i]
			m, err := list.open(ctx, key)
			if err != nil {
				return err
			}
			source, err := m.Source(ctx)
			if err != nil {
				return err
			}
			sources[i] = string(source) + fmt.Sprint(m.Betting())
		}
		if sources[0] == sources[1] {
			const advice = "write {%[1]s} in GAME, a range or a tree flag, as in --bets 'oop={%[1]s}%%'"
			return usage.Errorf("--vary %s changes nothing: "+advice, v.Name)
		}
	}
	return nil
}

// requestFor returns the request for the game of one variant.
func (l *lister) requestFor(v record.Variant) spec.Request {
	request := l.request
	request.Values = v.Vary
	if v.Board != "" { // the last setting of a flag counts
		request.Settings = append(slices.Clip(request.Settings), spec.Setting{Flag: "board", Text: v.Board})
	}
	return request
}

// A variantOpener keeps only the last game that it opened: a flop's rankings take many megabytes.
type variantOpener struct {
	lister *lister

	mu     sync.Mutex
	name   string
	at     spec.Stacks
	stacks []float64
}

// open returns the game of a variant, and its stacks in ascending order.
func (o *variantOpener) open(ctx context.Context, v record.Variant) (spec.Stacks, []float64, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if name := (record.TaskKey{Variant: v}).String(); name != o.name {
		at, stacks, err := o.lister.openVariant(ctx, v)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", name, err)
		}
		o.name = name
		o.at, o.stacks = at, stacks
	}
	return o.at, o.stacks, nil
}

func (l *lister) openVariant(ctx context.Context, v record.Variant) (_ spec.Stacks, stacks []float64, _ error) {
	parsed, m, err := l.open(ctx, l.requestFor(v))
	if err != nil {
		return nil, nil, err
	}
	if l.stacks != nil {
		at, err := parsed.FitStacks(ctx, m, l.stacks, l.Sizing)
		return at, slices.Sorted(slices.Values(l.stacks)), err
	}
	game, err := parsed.Outline(ctx, m)
	if err != nil {
		return nil, nil, err
	}
	return spec.Always(game.Model), []float64{game.Stack()}, nil
}
