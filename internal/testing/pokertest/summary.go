package pokertest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
)

// A Summary holds the figures of the range that acts at a line. Its means are over the
// pairs of hands that get there.
type Summary struct {
	Player        int
	Pot, Invested float64
	// Chance is the share of the deals with this board that get to the line.
	Chance      float64
	Combos      float64
	Equity, EV  float64
	Realization float64
	Actions     []ActionSummary
	// Reach is each hand's weight in its range, times the probability of its own actions so far.
	Reach [2]map[poker.Hand]float64
	Hands map[poker.Hand]Finding
}

// An ActionSummary holds the means of the hands that take an action. They are NaN if none does.
type ActionSummary struct {
	Name                  string
	Frequency, EV, Equity float64
}

// Summarize returns the summary of each of the lines, which give bets by their chips.
func Summarize(c Case, strategy Strategy, lines ...string) ([]Summary, error) {
	findings, err := Analyze(c, strategy)
	if err != nil {
		return nil, err
	}
	var summaries []Summary
	for _, line := range lines {
		if findings[line] == nil {
			return nil, fmt.Errorf("no player acts at %s", line)
		}
		summaries = append(summaries, c.summarize(strategy, line, findings[line]))
	}
	return summaries, nil
}

func (c Case) summarize(strategy Strategy, line string, findings map[poker.Hand]Finding) Summary {
	at, reach := c.follow(strategy, line)
	s := Summary{
		Player:   at.player,
		Pot:      float64(c.Spot.Pot) + c.chips(2*at.earlier+at.totals[0]+at.totals[1]),
		Invested: float64(c.Spot.Pot)/2 + c.chips(at.earlier+at.totals[at.player]),
		Reach:    reach,
		Hands:    findings,
	}
	for _, action := range strategy[line].Actions {
		s.Actions = append(s.Actions, ActionSummary{Name: action.Name})
	}
	arriving := pairWeight(reach)
	for hand, own := range reach[at.player] {
		s.Combos += own
		share := own * weightBeside(hand, reach[1-at.player]) / arriving
		if share == 0 {
			continue
		}
		for a, p := range strategy[line].Hands[hand] {
			s.Actions[a].Frequency += share * p
			s.Actions[a].EV += share * p * findings[hand].EV[a]
			s.Actions[a].Equity += share * p * findings[hand].Equity
		}
	}
	for a := range s.Actions {
		action := &s.Actions[a]
		s.EV += action.EV
		s.Equity += action.Equity
		action.EV /= action.Frequency
		action.Equity /= action.Frequency
	}
	s.Chance = arriving / pairWeight(c.rangesOff(at.board))
	s.Realization = (s.EV + s.Invested) / (s.Equity * s.Pot)
	return s
}

// follow plays out a line that the strategy has.
func (c Case) follow(strategy Strategy, line string) (s state, reach [2]map[poker.Hand]float64) {
	s = state{line: "r", board: c.Spot.Board}
	reach = c.rangesOff(s.board)
	for _, step := range strings.Split(line, ":")[1:] {
		next := s.line + ":" + step
		if s.closed {
			boards := nextBoards(s.board)
			dealt := slices.IndexFunc(boards, func(b poker.Board) bool { return b[len(b)-1].String() == step })
			oopCalled := s.wagers > 0 && s.player == poker.OOP
			s = state{board: boards[dealt], earlier: s.earlier + s.totals[0], mayDonk: oopCalled}
		} else {
			decision := strategy[s.line]
			a := slices.IndexFunc(decision.Actions, func(a poker.Action) bool { return a.Name == step })
			for hand, probabilities := range decision.Hands {
				reach[s.player][hand] *= probabilities[a]
			}
			s = c.moves(s)[a].to
		}
		s.line = next
	}
	for _, hands := range reach {
		for hand := range hands {
			if holdsAny(hand, s.board) {
				delete(hands, hand)
			}
		}
	}
	return s, reach
}

// rangesOff returns the weights of the hands that hold no card of a board.
func (c Case) rangesOff(board poker.Board) (ranges [2]map[poker.Hand]float64) {
	for player := range ranges {
		ranges[player] = map[poker.Hand]float64{}
		for _, hand := range handsOff(board) {
			if weight := c.Spot.Ranges[player][hand.Index()]; weight > 0 {
				ranges[player][hand] = weight
			}
		}
	}
	return ranges
}

// pairWeight adds up the pairs of hands that can be dealt together.
func pairWeight(ranges [2]map[poker.Hand]float64) (sum float64) {
	for hand, weight := range ranges[poker.OOP] {
		sum += weight * weightBeside(hand, ranges[poker.IP])
	}
	return sum
}

func weightBeside(hand poker.Hand, others map[poker.Hand]float64) (sum float64) {
	for other, weight := range others {
		if !holdsAny(hand, other[:]) {
			sum += weight
		}
	}
	return sum
}
