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
	for _, total := range c.wagerTotals(s) {
		bet := s
		bet.totals[s.player], bet.player, bet.wagers = total, 1-s.player, s.wagers+1
		moves = append(moves, move{"b", c.chips(total), bet})
	}
	return moves
}

func (c Case) wagerTotals(s state) (totals []int64) {
	street := map[int]poker.Street{3: c.Betting.Flop, 4: c.Betting.Turn, 5: c.Betting.River}[len(s.board)]
	own, facing, allIn := s.totals[s.player], s.totals[1-s.player], c.sizedAt()-s.earlier
	sizes, least := street.Bets[s.player], int64(1)
	if facing > 0 {
		sizes, least = street.Raises[s.player], 2*facing-own
		if raises := s.wagers - 1; facing == allIn || raises == street.MaxRaises {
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
	slices.Sort(totals)
	return slices.Compact(totals)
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
