package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/analysis"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/study/record"
)

// A Query asks about one line of a poker solution.
type Query struct {
	// Line is such as "r:x:b250:c:7d" or "check bet75% call 7d", where "*" stands for every card.
	// The default is the first decision.
	Line string
	// Hands, if not nil, keeps only the hands that have a weight in it.
	Hands *poker.Range
	// Filter, if not nil, does the same on the board of each decision, so it can name kinds of hand.
	Filter *poker.HandFilter
	// AllEVs asks for the EVs under every turn card of a large flop too, which reads all of its file.
	AllEVs bool
}

// slowEntries is the size of a flop from which the EVs under all its turn cards take seconds.
const slowEntries = 20_000_000

// At returns the decision at a line of a poker solution. Where the line ends before a card,
// it returns the next decision under each card.
func (s *Solution) At(ctx context.Context, q Query) (record.Line, error) {
	play, err := s.Play(ctx)
	if err != nil {
		return record.Line{}, err
	}
	defer play.Close()
	return play.At(ctx, q)
}

// At is [Solution.At] for a solution that is open already.
func (p *Play) At(ctx context.Context, q Query) (record.Line, error) {
	if p.Poker == nil {
		return record.Line{}, usage.Errorf("%s is a general game, which has information sets and no lines", p.Name)
	}
	line, part, err := p.selectLine(q)
	if err != nil {
		return record.Line{}, usage.Errorf("--line: %w", err)
	}
	isOpen := strings.Contains(line, "*")
	size := p.Tree.Size().Sequences
	isSlow := size[0]+size[1] > slowEntries || part.LastStreet() < model.RiverCards
	found := record.Line{Line: line, Draft: part.Draft()}
	err = part.WithContext(ctx).Walk(func(n *poker.Node) error {
		detail := analysis.Values
		if isOpen && isSlow && !q.AllEVs && len(n.Board) < model.RiverCards {
			detail = analysis.Equities
			found.LacksEVs = true
		}
		found.Decisions = append(found.Decisions, decisionOf(part, n, detail))
		return ctx.Err()
	})
	if err != nil {
		return record.Line{}, p.blame(err)
	}
	slices.Reverse(found.Decisions)
	first := found.Decisions[0]
	if !isOpen && (q.Hands != nil || q.Filter != nil) && len(first.Hands) == 0 {
		return record.Line{}, fmt.Errorf("--hand: %s holds none of those hands at %s", first.Player, first.Line)
	}
	found.Player, found.Pot = first.Player, first.Pot
	return found, nil
}

// decisionOf returns the figures of a node of a solution.
func decisionOf(solution *poker.Solution, n *poker.Node, detail analysis.Detail) record.Decision {
	d := analysis.Of(n, detail)
	d.Draft = solution.Draft()
	d.IsProved = d.IsProved && d.Draft == 0
	return d
}

// selectLine returns the query's line, with "*" added if a card comes there, and what it selects.
func (p *Play) selectLine(q Query) (string, *poker.Solution, error) {
	selected := func(line string) (*poker.Solution, error) {
		return p.Poker.Select(poker.Selection{Line: line, Hands: q.Hands, Filter: q.Filter, Drafted: leavesFirstCardOpen(line)})
	}
	line := cmp.Or(q.Line, "r")
	part, err := selected(line)
	if err == nil {
		return line, part, nil
	}
	if strings.Contains(line, ":") {
		line += ":*"
	} else {
		line += " *"
	}
	if part, longerErr := selected(line); longerErr == nil {
		return line, part, nil
	}
	return "", nil, err
}

// leavesFirstCardOpen reports that a line has a "*" before any card. Solving each of those turns of a
// draft in full would take as long as the exact solve of that line.
func leavesFirstCardOpen(line string) bool {
	before, _, isOpen := strings.Cut(line, "*")
	isCard := func(step string) bool {
		board, err := poker.ParseBoard(step)
		return err == nil && len(board) > 0
	}
	return isOpen && !slices.ContainsFunc(strings.Fields(strings.ReplaceAll(before, ":", " ")), isCard)
}
