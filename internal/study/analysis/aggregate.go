package analysis

import (
	"cmp"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/boards"
	"github.com/metanash/metanash/study/record"
)

// NewAggregate puts the decisions of a sweep's tasks side by side, and works out their means.
// Each row needs only its key and its Decision.
func NewAggregate(line string, rows []record.Row) *record.Aggregate {
	a := &record.Aggregate{Line: line, Player: rows[len(rows)-1].Decision.Player, Tasks: rows}
	fillFrequencies(a)
	total := 0.0
	for _, row := range rows {
		total += row.Mass() * row.Decision.Frequency
	}
	for i := range rows {
		row, d := &rows[i], &rows[i].Decision
		row.Line, row.IsRare, row.Draft = d.Line, d.IsRare, d.Draft
		a.Draft = cmp.Or(min(a.Draft, d.Draft), a.Draft, d.Draft)
		row.EV, row.Equity, row.Realization = d.EV, d.Equity, d.Realization
		row.Share = 1 / float64(len(rows))
		if total > 0 {
			row.Share = row.Mass() * d.Frequency / total
		}
	}
	a.Mean = meanOf(rows)
	a.Groups = groupsOf(rows)
	return a
}

// fillFrequencies gives every row a frequency for each action that any row has.
func fillFrequencies(a *record.Aggregate) {
	var columns Columns
	for _, row := range a.Tasks {
		columns.Note(row.Variant, row.Decision.Sizes())
	}
	names := make([][]string, len(a.Tasks))
	for i, row := range a.Tasks {
		names[i] = columns.Names(row.Variant, row.Decision.Sizes())
		a.Actions = Merge(a.Actions, names[i])
	}
	for i := range a.Tasks {
		row := &a.Tasks[i]
		row.Frequencies = make([]float64, len(a.Actions))
		for k, action := range row.Decision.Actions {
			row.Frequencies[slices.Index(a.Actions, names[i][k])] += action.Frequency
		}
	}
}

func meanOf(rows []record.Row) (m record.Figures) {
	column := func(figure func(*record.Row) record.Figure) record.Figure {
		numbers, shares := make([]float64, len(rows)), make([]float64, len(rows))
		for i := range rows {
			numbers[i] = float64(figure(&rows[i]))
			shares[i] = max(rows[i].Share, 1e-300) // a group that play never reaches still has a mean
		}
		return mean(numbers, shares)
	}
	for k := range rows[0].Frequencies {
		frequency := column(func(r *record.Row) record.Figure { return record.Figure(r.Frequencies[k]) })
		m.Frequencies = append(m.Frequencies, float64(frequency))
	}
	for _, row := range rows {
		m.Share += row.Share
	}
	m.EV = column(func(r *record.Row) record.Figure { return r.EV })
	m.Equity = column(func(r *record.Row) record.Figure { return r.Equity })
	taken := column(func(r *record.Row) record.Figure { return r.EV - record.Figure(r.Decision.FoldEV) })
	due := column(func(r *record.Row) record.Figure { return r.Equity * record.Figure(r.Decision.PotWorth) })
	m.Realization = taken / due
	return m
}

func groupsOf(rows []record.Row) (groups []record.Group) {
	members := map[boards.Trait][]record.Row{}
	var traits []string
	for _, row := range rows {
		board, _ := poker.ParseBoard(row.Board) // one that is not there has no groups
		if len(board) < 3 {
			continue
		}
		for _, trait := range boards.Texture(board) {
			members[trait] = append(members[trait], row)
			traits = Merge(traits, []string{trait.Name})
		}
	}
	for trait, rows := range members {
		groups = append(groups, record.Group{
			Trait: trait.Name, Group: trait.Group, Order: trait.Order, Tasks: len(rows), Figures: meanOf(rows),
		})
	}
	slices.SortFunc(groups, func(x, y record.Group) int {
		return cmp.Or(slices.Index(traits, x.Trait)-slices.Index(traits, y.Trait), x.Order-y.Order)
	})
	return groups
}
