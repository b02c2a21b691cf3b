package pokertest

import (
	"cmp"
	"math"
	"slices"

	"github.com/metanash/metanash/efg/poker"
)

// A Sampling gives the chances of the rivers that a draft keeps under a turn card. They sum to 1.
// The rest of the sampled game is as docs/drafts.md defines it.
type Sampling func(turn poker.Card) map[poker.Card]float64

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
	e.turns = map[poker.Card]*sampledTurn{}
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
	chances := e.sampling(s.board[3])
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
	behind := e.chips(e.mostCalled(river)) / (2 * invested)
	leverage := 1.5 * behind / (behind + 0.3)
	stake := invested - e.rake(2*invested)/2
	turn := e.sampledTurn(s.board)
	add(sums, 1, e.sum(player, s.board, reach, func(own, other int) float64 {
		h, g := e.hands[player][own], e.hands[1-player][other]
		scales := scale(h) * scale(g)
		var mass, all, kept float64
		for i, board := range boards {
			if !holdsAny(h, board) && !holdsAny(g, board) {
				sign := float64(cmp.Compare(turn.strengths[i][player][own], turn.strengths[i][1-player][other]))
				chance := chances[board[4]] * scales
				mass += chance
				all += sign * cardChance(s.board)
				kept += sign * chance
			}
		}
		premium := turn.premiums[player][own] - turn.premiums[1-player][other]
		return (1-mass)*(stake*(1+all)-invested) + stake*(mass*all-kept+leverage*premium)
	}))
	return sums
}

// A sampledTurn is what all the lines of one turn card share.
type sampledTurn struct {
	strengths [][2][]int // on each river
	premiums  [2][]float64
}

func (e *evaluator) sampledTurn(board poker.Board) *sampledTurn {
	if turn := e.turns[board[3]]; turn != nil {
		return turn
	}
	turn, rivers, chances := new(sampledTurn), nextBoards(board), e.sampling(board[3])
	e.turns[board[3]] = turn
	for _, river := range rivers {
		turn.strengths = append(turn.strengths, e.strengthsOn(river))
	}
	for p, hands := range e.hands {
		turn.premiums[p] = make([]float64, len(hands))
		for i, h := range hands {
			var all, kept, left float64
			for _, river := range rivers {
				if !holdsAny(h, river) {
					nuttiness := math.Pow(e.beaten(p, i, river), 4)
					all += nuttiness / 46
					kept += nuttiness * chances[river[4]]
					left += chances[river[4]]
				}
			}
			if left > 0 {
				turn.premiums[p][i] = all - kept/left
			}
			if p == poker.OOP {
				turn.premiums[p][i] += 0.0004 * (48/float64(e.draft.Draft()) - 1)
			}
		}
	}
	return turn
}

// beaten returns the share of the opposing range on a river that a hand beats, a tie counting half.
// It takes no notice of the hand's own blockers.
func (e *evaluator) beaten(player, hand int, river poker.Board) float64 {
	strengths := e.strengthsOn(river)
	var beaten, total float64
	for i, other := range e.hands[1-player] {
		if !holdsAny(other, river) {
			weight := e.weights[1-player][i]
			beaten += weight * float64(1+cmp.Compare(strengths[player][hand], strengths[1-player][i])) / 2
			total += weight
		}
	}
	return beaten / cmp.Or(total, 1)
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
