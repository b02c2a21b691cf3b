// Package pokertest checks poker solutions the slow and obvious way. It has its
// own hand ranking and betting rules, loops over all pairs of hands, and uses
// nothing of efg or kron. It also makes random games to check.
package pokertest

import (
	"fmt"
	"math"
	"slices"

	"github.com/metanash/metanash/efg/poker"
)

// A Strategy holds both players' decisions, by line.
type Strategy map[string]Decision

// A Decision gives each hand's probabilities, in the order of Actions.
type Decision struct {
	Actions []poker.Action
	Hands   map[poker.Hand][]float64
}

// Collect copies a solution's probabilities.
func Collect(solution *poker.Solution) (Strategy, error) {
	strategy := Strategy{}
	return strategy, solution.Walk(func(n *poker.Node) error {
		d := Decision{slices.Clone(n.Actions), make(map[poker.Hand][]float64, len(n.Hands))}
		for i, h := range n.Hands {
			for _, list := range n.Probabilities {
				d.Hands[h] = append(d.Hands[h], list[i])
			}
		}
		strategy[n.Line] = d
		return nil
	})
}

// A Bracket holds the first player's payoff when both follow a strategy, when the
// second plays a best response to it, and when the first does.
//
// With rake, Lower is the opposite of what the second player then gets, and ValueIP is not that of Value.
type Bracket struct{ Value, Lower, Upper, ValueIP float64 }

// Evaluate takes time proportional to the nodes times the pairs of hands. It fails
// if the strategy's lines, actions or hands are not those that the rules give.
func Evaluate(c Case, strategy Strategy) (Bracket, error) {
	e := newEvaluator(c, strategy)
	bracket := e.bracket()
	return bracket, e.err
}

func (e *evaluator) bracket() Bracket {
	return Bracket{
		Value: e.total(poker.OOP, expected), ValueIP: e.total(poker.IP, expected),
		Lower: -e.total(poker.IP, e.best), Upper: e.total(poker.OOP, e.best),
	}
}

// A Finding is what a hand can expect at a decision. Its Equity and EV are NaN if
// it blocks every hand that the opponent can hold there.
type Finding struct {
	Equity float64
	EV     []float64
}

// Analyze returns a finding for every line and hand.
func Analyze(c Case, strategy Strategy) (map[string]map[poker.Hand]Finding, error) {
	return newEvaluator(c, strategy).analyze()
}

func (e *evaluator) analyze() (map[string]map[poker.Hand]Finding, error) {
	e.findings = map[string]map[poker.Hand]Finding{}
	e.total(poker.OOP, expected)
	e.total(poker.IP, expected)
	return e.findings, e.err
}

type evaluator struct {
	Case
	strategy  Strategy
	hands     [2][]poker.Hand
	weights   [2][]float64
	strengths map[uint64][2][]int // by the set of the board's cards
	findings  map[string]map[poker.Hand]Finding
	err       error

	draft    *poker.Solution // nil in the real game
	sampling Sampling
	turns    map[poker.Card]*sampledTurn
}

func newEvaluator(c Case, strategy Strategy) *evaluator {
	e := &evaluator{Case: c, strategy: strategy, strengths: map[uint64][2][]int{}}
	for p, weights := range c.Spot.Ranges {
		for _, h := range handsOff(c.Spot.Board) {
			if w := weights[h.Index()]; w > 0 {
				e.hands[p], e.weights[p] = append(e.hands[p], h), append(e.weights[p], w)
			}
		}
		largest := slices.Max(e.weights[p])
		for i := range e.weights[p] {
			e.weights[p][i] /= largest
		}
	}
	return e
}

// A policy turns a hand's action values and probabilities into its value.
type policy func(values, probabilities []float64) float64

func (e *evaluator) best(values, _ []float64) float64 {
	tremble := e.Betting.Tremble
	return expected(values, slices.Repeat([]float64{tremble}, len(values))) + (1-float64(len(values))*tremble)*slices.Max(values)
}

func expected(values, probabilities []float64) (sum float64) {
	for a, v := range values {
		sum += v * probabilities[a]
	}
	return sum
}

func (e *evaluator) total(player int, choose policy) float64 {
	root, reach := state{line: "r", board: e.Spot.Board}, e.weights[1-player]
	return expected(e.values(player, choose, root, reach), e.weights[player]) /
		expected(e.sum(player, root.board, reach, countOne), e.weights[player])
}

// values returns what each of the player's hands wins, summed over the opponent's reach.
func (e *evaluator) values(player int, choose policy, s state, reach []float64) []float64 {
	invested := func(p int) float64 { return float64(e.Spot.Pot)/2 + e.chips(s.earlier+s.totals[p]) }
	sums, rake := make([]float64, len(e.hands[player])), e.rake(2*min(invested(0), invested(1)))
	payoffs := [3]float64{-invested(player), -rake / 2, invested(1-player) - rake} // of a loss, a tie and a win
	if e.Betting.Tournament != nil && (s.folded || s.closed) {
		payoffs = e.prizes(player, e.chips(s.earlier+min(s.totals[0], s.totals[1])))
	}
	switch {
	case s.folded && s.player == player:
		add(sums, payoffs[0], e.sum(player, s.board, reach, countOne))
	case s.folded:
		add(sums, payoffs[2], e.sum(player, s.board, reach, countOne))
	case s.closed && (len(s.board) == 5 || s.earlier+s.totals[0] == e.sizedAt()):
		add(sums, 1, e.runOut(player, s.board, reach, payoffs))
	case s.closed && e.draft != nil && len(s.board) == 4:
		return e.sampledValues(player, choose, s, reach)
	case s.closed:
		for _, board := range nextBoards(s.board) {
			add(sums, cardChance(s.board), e.values(player, choose, s.dealt(board), reach))
		}
	default:
		e.decide(sums, player, choose, s, reach)
	}
	return sums
}

func (e *evaluator) decide(sums []float64, player int, choose policy, s state, reach []float64) {
	moves, d := e.moves(s), e.decision(s.line)
	if e.err == nil {
		e.err = e.check(s, moves, d)
	}
	if e.err != nil {
		return
	}
	values := make([][]float64, len(sums)) // by hand and action
	for a, m := range moves {
		m.to.line += ":" + d.Actions[a].Name
		if s.player == player {
			for i, v := range e.values(player, choose, m.to, reach) {
				values[i] = append(values[i], v)
			}
			continue
		}
		further := make([]float64, len(reach))
		for i, h := range e.hands[s.player] {
			if !holdsAny(h, s.board) {
				further[i] = reach[i] * d.Hands[h][a]
			}
		}
		add(sums, 1, e.values(player, choose, m.to, further))
	}
	if s.player != player {
		return
	}
	for i, h := range e.hands[player] {
		if lock := e.lock(s.line, h, d.Actions); lock != nil {
			sums[i] = expected(values[i], lock)
		} else if !holdsAny(h, s.board) {
			sums[i] = choose(values[i], d.Hands[h])
		}
	}
	if e.findings != nil {
		e.record(s, reach, values)
	}
}

func (e *evaluator) check(s state, moves []move, d Decision) error {
	if !slices.EqualFunc(moves, d.Actions, func(m move, a poker.Action) bool {
		return m.name == a.Name[:1] && math.Abs(m.total-a.Total) <= 1e-14*m.total
	}) {
		return fmt.Errorf("%s: the strategy has the actions %v, but the rules give %v", s.line, d.Actions, moves)
	}
	held := 0
	for _, h := range e.hands[s.player] {
		if holdsAny(h, s.board) {
			continue
		}
		held++
		p := d.Hands[h]
		if len(p) != len(moves) || slices.Min(p) < 0 || !(math.Abs(expected(slices.Repeat([]float64{1}, len(p)), p)-1) < 1e-9) {
			return fmt.Errorf("%s: %v has the probabilities %v", s.line, h, p)
		}
		lock := e.lock(s.line, h, d.Actions)
		if lock == nil && slices.Min(p) < e.Betting.Tremble || lock != nil && !slices.EqualFunc(p, lock, func(a, b float64) bool { return math.Abs(a-b) < 1e-15 }) {
			return fmt.Errorf("%s: %v has the probabilities %v, with the lock %v and a tremble of %v",
				s.line, h, p, lock, e.Betting.Tremble)
		}
	}
	if held != len(d.Hands) {
		return fmt.Errorf("%s: the strategy has %d hands, want %d", s.line, len(d.Hands), held)
	}
	return nil
}

func (e *evaluator) record(s state, reach []float64, values [][]float64) {
	compatible, net := e.sum(s.player, s.board, reach, countOne), e.showdown(s.player, s.board, reach)
	e.findings[s.line] = map[poker.Hand]Finding{}
	for i, h := range e.hands[s.player] {
		f := Finding{Equity: (1 + net[i]/compatible[i]) / 2}
		for _, v := range values[i] {
			f.EV = append(f.EV, v/compatible[i])
		}
		e.findings[s.line][h] = f
	}
}

// showdown counts a win as 1 and a loss as -1, over the cards still to come.
func (e *evaluator) showdown(player int, board poker.Board, reach []float64) []float64 {
	return e.runOut(player, board, reach, [3]float64{-1, 0, 1})
}

// runOut takes the payoffs of a loss, a tie and a win.
func (e *evaluator) runOut(player int, board poker.Board, reach []float64, payoffs [3]float64) []float64 {
	if len(board) < 5 {
		sums := make([]float64, len(e.hands[player]))
		for _, next := range nextBoards(board) {
			add(sums, cardChance(board), e.runOut(player, next, reach, payoffs))
		}
		return sums
	}
	strengths := e.strengthsOn(board)
	return e.sum(player, board, reach, func(own, other int) float64 {
		return payoffs[1+min(max(strengths[player][own]-strengths[1-player][other], -1), 1)]
	})
}

func (e *evaluator) strengthsOn(board poker.Board) [2][]int {
	var set uint64
	for _, c := range board {
		set |= 1 << c
	}
	strengths, known := e.strengths[set]
	for p := 0; p < 2 && !known; p++ {
		strengths[p] = make([]int, len(e.hands[p]))
		for i, h := range e.hands[p] {
			if !holdsAny(h, board) {
				strengths[p][i] = BestOfFive(slices.Concat(board, h[:]))
			}
		}
	}
	e.strengths[set] = strengths
	return strengths
}

func countOne(_, _ int) float64 { return 1 }

// sum adds payoff × reach over the opposing hands that can be dealt with each hand.
func (e *evaluator) sum(player int, board poker.Board, reach []float64, payoff func(own, other int) float64) []float64 {
	sums := make([]float64, len(e.hands[player]))
	for other, theirs := range e.hands[1-player] {
		if reach[other] == 0 || holdsAny(theirs, board) {
			continue
		}
		for own, mine := range e.hands[player] {
			if !holdsAny(mine, theirs[:]) && !holdsAny(mine, board) {
				sums[own] += reach[other] * payoff(own, other)
			}
		}
	}
	return sums
}

func add(dst []float64, scale float64, src []float64) {
	for i := range dst {
		dst[i] += scale * src[i]
	}
}

func holdsAny(h poker.Hand, cards []poker.Card) bool {
	return slices.Contains(cards, h[0]) || slices.Contains(cards, h[1])
}

// cardChance is that of each card which is on neither the board nor the two hands.
func cardChance(board poker.Board) float64 { return 1 / float64(52-len(board)-4) }

func nextBoards(board poker.Board) (boards []poker.Board) {
	for c := range poker.Card(52) {
		if !slices.Contains(board, c) {
			boards = append(boards, append(slices.Clone(board), c))
		}
	}
	return boards
}

// handsOff lists the hands with no card of the board, spelled as poker does.
func handsOff(board poker.Board) (hands []poker.Hand) {
	for a := range poker.Card(52) {
		for b := range poker.Card(52) {
			if h := (poker.Hand{a, b}); (a.Rank() > b.Rank() || a.Rank() == b.Rank() && a < b) && !holdsAny(h, board) {
				hands = append(hands, h)
			}
		}
	}
	return hands
}
