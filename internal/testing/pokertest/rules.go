package pokertest

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
)

// A state is a point of a hand, in the chips of the stack that sizes the bets.
type state struct {
	line    string
	board   poker.Board
	earlier int64    // each player's bets on earlier streets
	totals  [2]int64 // on this street
	wagers  int
	player  int  // to act, or who folded
	folded  bool // the hand is over
	closed  bool // the street is over
	mayDonk bool // oop called at the end of the street before
}

// dealt returns the start of the street after one that has closed.
func (s state) dealt(board poker.Board) state {
	return state{
		line: s.line + ":" + board[len(board)-1].String(), board: board,
		earlier: s.earlier + s.totals[0], mayDonk: s.wagers > 0 && s.player == poker.OOP,
	}
}

func (c Case) sizedAt() int64 {
	if c.Betting.SizedAt > 0 {
		return c.Betting.SizedAt
	}
	return c.Stack
}

func (c Case) chips(amount int64) float64 {
	chips, _ := new(big.Rat).Mul(big.NewRat(amount, c.sizedAt()), big.NewRat(c.Stack, 1)).Float64()
	return chips
}

// A move is an action and the state that it leads to.
type move struct {
	name  string  // x, f, c or b
	total float64 // for b
	to    state
}

func (c Case) moves(s state) []move {
	facing := s.totals[1-s.player]
	var moves []move
	if facing == 0 {
		check := s
		check.player, check.closed = 1-s.player, s.player == poker.IP
		moves = append(moves, move{name: "x", to: check})
	} else {
		fold, call := s, s
		fold.folded = true
		call.closed, call.totals[s.player] = true, facing
		moves = append(moves, move{name: "f", to: fold}, move{name: "c", to: call})
	}
	for _, total := range c.withAdded(s, c.wagerTotals(s)) {
		bet := s
		bet.totals[s.player], bet.player, bet.wagers = total, 1-s.player, s.wagers+1
		moves = append(moves, move{"b", c.chips(total), bet})
	}
	return slices.DeleteFunc(moves, func(m move) bool { return c.isRemoved(s, m) })
}

func (c Case) wagerTotals(s state) (totals []int64) {
	street := map[int]poker.Street{3: c.Betting.Flop, 4: c.Betting.Turn, 5: c.Betting.River}[len(s.board)]
	own, facing, allIn := s.totals[s.player], s.totals[1-s.player], c.sizedAt()-s.earlier
	sizes, least := street.Bets[s.player], int64(1)
	if s.mayDonk && s.player == poker.OOP && street.Donks != nil {
		sizes = *street.Donks
	}
	if facing > 0 {
		sizes, least = street.Raises[s.player], 2*facing-own
		if raises := s.wagers - 1; facing == allIn || street.MaxRaises != poker.Uncapped && raises >= street.MaxRaises {
			return nil
		}
	}
	pot := c.Spot.Pot + 2*s.earlier + 2*facing
	for size := range strings.SplitSeq(sizes.String(), ",") {
		number, total := size[:len(size)-1], allIn
		switch {
		case size == "none":
			continue
		case strings.Contains(size, "e"):
			total = facing + geometric(size, s, pot, allIn-facing)
		case strings.HasSuffix(size, "%"):
			total = facing + roundedProduct(number+"e-2", pot)
		case strings.HasSuffix(size, "x"):
			total = roundedProduct(number, facing)
		case strings.HasSuffix(size, "c"):
			total = facing + roundedProduct(number, 1)
		}
		totals = append(totals, min(max(total, least), allIn))
	}
	return c.applyThresholds(totals, s, pot, allIn)
}

// applyThresholds takes the pot after calling.
func (c Case) applyThresholds(totals []int64, s state, pot, allIn int64) (kept []int64) {
	rules, facing := c.Betting.Thresholds, s.totals[1-s.player]
	number := func(p poker.Percent) string { return strings.TrimSuffix(p.String(), "%") + "e-2" }
	share := func(p poker.Percent) *big.Rat {
		x, _ := new(big.Rat).SetString(number(p))
		return x
	}
	if allIn-facing <= roundedProduct(number(rules.AddAllIn), pot) {
		totals = append(totals, allIn)
	}
	for i, total := range totals {
		isPast := share(rules.AllInAt).Sign() > 0 && big.NewRat(s.earlier+total, c.sizedAt()).Cmp(share(rules.AllInAt)) > 0
		if isPast || allIn-total <= roundedProduct(number(rules.ForceAllIn), pot+2*(total-facing)) {
			totals[i] = allIn
		}
	}
	slices.Sort(totals)
	bound := new(big.Rat).Add(big.NewRat(1, 1), share(rules.Merge))
	for _, total := range slices.Backward(slices.Compact(totals)) {
		if len(kept) == 0 || big.NewRat(pot+kept[0]-facing, pot+total-facing).Cmp(bound) >= 0 {
			kept = slices.Insert(kept, 0, total)
		}
	}
	return kept
}

// geometric finds the bet that, repeated as a share of the pot, ends all-in.
func geometric(size string, s state, pot, behind int64) int64 {
	count, most, _ := strings.Cut(size, "e")
	steps, err := strconv.Atoi(count)
	if err != nil {
		steps = 6 - len(s.board)
	}
	steps = max(steps-max(s.wagers-1, 0), 1)
	nextPot := float64(pot) * math.Exp(math.Log1p(2*float64(behind)/float64(pot))/float64(steps))
	bet := int64(math.Round((nextPot - float64(pot)) / 2))
	if most != "" {
		bet = min(bet, roundedProduct(strings.TrimSuffix(most, "%")+"e-2", pot))
	}
	return bet
}

func roundedProduct(number string, chips int64) int64 {
	x, _ := new(big.Rat).SetString(number)
	x.Mul(x, big.NewRat(chips, 1)).Add(x, big.NewRat(1, 2))
	return new(big.Int).Div(x.Num(), x.Denom()).Int64()
}
