package pokertest

import (
	"cmp"
	"slices"

	"github.com/metanash/metanash/efg/poker"
)

// A Sampling is what makes a draft's game of a real one, as docs/drafts.md defines it.
type Sampling struct {
	// Rivers gives the chances of the rivers that are kept under a turn card. They sum to 1.
	Rivers func(turn poker.Card) map[poker.Card]float64
	// Leverage gives κ, from the most that a player can still put in, in pots.
	Leverage func(behind float64) float64
}

// EvaluateDraft is Evaluate in the sampled game, for a draft's own play on every street.
func EvaluateDraft(c Case, draft *poker.Solution, sampling Sampling) (Bracket, error) {
	e := newDraftEvaluator(c, draft, sampling)
	bracket := e.bracket()
	return bracket, e.err
}

// AnalyzeDraft is Analyze in the sampled game.
func AnalyzeDraft(c Case, draft *poker.Solution, sampling Sampling) (map[string]map[poker.Hand]Finding, error) {
	return newDraftEvaluator(c, draft, sampling).analyze()
}

func newDraftEvaluator(c Case, draft *poker.Solution, sampling Sampling) *evaluator {
	e := newEvaluator(c, Strategy{})
	e.draft, e.sampling = draft, sampling
	return e
}

// decision returns the play at a line. That of a draft is read only where the sampled game goes.
func (e *evaluator) decision(line string) Decision {
	if _, ok := e.strategy[line]; !ok && e.draft != nil && e.err == nil {
		var part *poker.Solution
		if part, e.err = e.draft.Select(poker.Selection{Line: line, Drafted: true}); e.err == nil {
			var found Strategy
			found, e.err = Collect(part)
			e.strategy[line] = found[line]
		}
	}
	return e.strategy[line]
}

// sampledValues is values where a turn of a draft has closed with chips behind.
func (e *evaluator) sampledValues(player int, choose policy, s state, reach []float64) []float64 {
	chances := e.sampling.Rivers(s.board[3])
	scale := func(h poker.Hand) float64 {
		left := 0.0
		for river, chance := range chances {
			if !slices.Contains(h[:], river) {
				left += chance
			}
		}
		return 1 / cmp.Or(left, 1)
	}
	scaled, sums := slices.Clone(reach), make([]float64, len(e.hands[player]))
	for i, h := range e.hands[1-player] {
		scaled[i] *= scale(h)
	}
	boards := nextBoards(s.board)
	var river state
	for _, board := range boards {
		if chance := chances[board[4]]; chance > 0 {
			river = s.dealt(board)
			for i, v := range e.values(player, choose, river, scaled) {
				sums[i] += chance * scale(e.hands[player][i]) * v
			}
		}
	}
	if e.err != nil {
		return sums
	}
	before := s.earlier + s.totals[0]
	invested := float64(e.Spot.Pot)/2 + e.chips(before)
	kappa := e.sampling.Leverage(e.chips(e.mostCalled(river)) / (2 * invested))
	stake := invested - e.rake(2*invested)/2
	var strengths [][2][]int
	for _, board := range boards {
		strengths = append(strengths, e.strengthsOn(board))
	}
	add(sums, 1, e.sum(player, s.board, reach, func(own, other int) float64 {
		h, g := e.hands[player][own], e.hands[1-player][other]
		var mass, all, kept float64
		for i, board := range boards {
			if !holdsAny(h, board) && !holdsAny(g, board) {
				sign := float64(cmp.Compare(strengths[i][player][own], strengths[i][1-player][other]))
				chance := chances[board[4]] * scale(h) * scale(g)
				mass += chance
				all += sign * cardChance(s.board)
				kept += sign * chance
			}
		}
		return (1-mass)*(stake*(1+all)-invested) + kappa*stake*(mass*all-kept)
	}))
	return sums
}

// mostCalled returns the largest bet of a street that can be called, from a state on.
func (e *evaluator) mostCalled(s state) (most int64) {
	if s.closed {
		return s.totals[0]
	}
	for a, m := range e.moves(s) {
		m.to.line += ":" + e.decision(s.line).Actions[a].Name
		if !m.to.folded {
			most = max(most, e.mostCalled(m.to))
		}
	}
	return most
}
