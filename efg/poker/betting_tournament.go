package poker

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker/internal/icm"
	"github.com/metanash/metanash/internal/system/digest"
)

// MaxPlayers is the most stacks, and the most prizes, that a Tournament may have.
const MaxPlayers = 20_000

// A Tournament has a hand played for prizes, by the Independent Chip Model. Every payoff is then a
// player's whole equity once the hand is over, and the game is not zero-sum.
type Tournament struct {
	// Prizes are those still to be paid, from first place down.
	Prizes []float64 `json:"prizes,omitempty"`
	// Stacks are the amounts behind as the endgame starts: oop's, ip's, and then those of the others.
	// The tree's stack must be the lesser of the first two.
	Stacks []float64 `json:"stacks"`
	// Bounties is empty, or has the prize for knocking out each player of Stacks. A player expects a share
	// of those that are left which is the same as that of the chips.
	Bounties []float64 `json:"bounties,omitempty"`
	// Progressive is the part of a bounty that is not paid at a knockout, and stays to be won.
	Progressive float64 `json:"progressive,omitzero"`
	// Curves, in place of Prizes and Bounties, gives each player's equity at some final stacks, ascending.
	// It follows straight lines between them, and beyond.
	Curves [2][]Point `json:"curves,omitzero"`
}

// A Point is the equity of one final stack.
type Point struct {
	Stack  float64 `json:"stack"`
	Equity float64 `json:"equity"`
}

// EffectiveStack returns the most that each player can bet.
func (t *Tournament) EffectiveStack() float64 { return min(t.Stacks[OOP], t.Stacks[IP]) }

func (t *Tournament) hasCurves() bool { return len(t.Curves[OOP])+len(t.Curves[IP]) > 0 }

// isAmount keeps sums of amounts finite.
func isAmount(x float64) bool { return 0 <= x && x <= 1e15 }

func areAmounts(list []float64) bool {
	return !slices.ContainsFunc(list, func(x float64) bool { return !isAmount(x) })
}

// Validate returns what is wrong with a tournament, if anything.
func (t *Tournament) Validate() error {
	const leastStack = 1e-6 // the smallest chip
	switch {
	case len(t.Stacks) < 2 || max(len(t.Stacks), len(t.Prizes)) > MaxPlayers:
		return fmt.Errorf("a tournament needs from 2 to %d stacks, and at most as many prizes", MaxPlayers)
	case !areAmounts(t.Stacks) || slices.Min(t.Stacks) < leastStack:
		return errors.New("every stack of a tournament must be positive, and at most 10^15")
	case t.hasCurves():
		return t.validateCurves()
	case len(t.Prizes) == 0 || !areAmounts(t.Prizes) || !areAmounts(t.Bounties):
		return errors.New("a tournament needs prizes, and each prize and bounty must be from 0 to 10^15")
	case len(t.Bounties) > 0 && len(t.Bounties) != len(t.Stacks):
		return fmt.Errorf("there are %d bounties for %d stacks", len(t.Bounties), len(t.Stacks))
	case !(0 <= t.Progressive && t.Progressive <= 1):
		return errors.New("the progressive part of a bounty must be from 0 to 100%")
	}
	for place := 1; place < len(t.Prizes); place++ {
		if t.Prizes[place] > t.Prizes[place-1] {
			return fmt.Errorf("place %d pays more than place %d: list the prizes from first place down", place+1, place)
		}
	}
	return nil
}

func (t *Tournament) validateCurves() error {
	if len(t.Prizes)+len(t.Bounties) > 0 {
		return errors.New("a tournament has either curves of equity, or prizes and bounties")
	}
	for player, curve := range t.Curves {
		isRising := len(curve) >= 2
		for i, p := range curve {
			isRising = isRising && isAmount(p.Stack) && isAmount(math.Abs(p.Equity))
			isRising = isRising && (i == 0 || p.Stack > curve[i-1].Stack && p.Equity >= curve[i-1].Equity)
		}
		if !isRising {
			return fmt.Errorf("%s's equity needs two points or more, and must not fall as the stack rises", PlayerName(player))
		}
	}
	return nil
}

// after returns the tournament once both players have put an amount into the pot.
func (t *Tournament) after(spent, behind float64) *Tournament {
	later := *t
	later.Stacks = slices.Clone(t.Stacks)
	for player, stack := range t.Stacks[:2] {
		later.Stacks[player] = max(stack-spent, behind)
		if stack == t.EffectiveStack() {
			later.Stacks[player] = behind // with no error of rounding
		}
	}
	return &later
}

func (t *Tournament) writeDigest(w *digest.Writer) {
	bounties := t.Bounties
	if floats.Sum(bounties) > 0 {
		bounties = []float64{bounties[OOP], bounties[IP], floats.Sum(bounties), t.Progressive}
	} else {
		bounties = nil
	}
	paid := slices.DeleteFunc(slices.Clone(t.Prizes[:min(len(t.Prizes), len(t.Stacks))]), func(x float64) bool { return x == 0 })
	for _, list := range [][]float64{paid, t.Stacks[:2], slices.Sorted(slices.Values(t.Stacks[2:])), bounties} {
		w.Word(uint64(len(list)))
		for _, x := range list {
			w.Rounded(x)
		}
	}
	for _, curve := range t.Curves {
		w.Word(uint64(len(curve)))
		for _, p := range curve {
			w.Exact(p.Stack)
			w.Exact(p.Equity)
		}
	}
}

// A prizeTable values the ends of a hand in a tournament. It is safe for concurrent use.
type prizeTable struct {
	*Tournament
	pot             float64
	chips, bounties float64 // in all
	field           *icm.Field

	mu    sync.Mutex
	known map[float64][2]Payoffs // by what each player has bet
}

func newPrizeTable(t *Tournament, pot float64) *prizeTable {
	table := &prizeTable{Tournament: t, pot: pot, known: map[float64][2]Payoffs{}}
	table.chips = floats.Sum(t.Stacks) + pot
	table.bounties = floats.Sum(t.Bounties)
	if !t.hasCurves() {
		table.field = icm.NewField(t.Prizes, t.Stacks[2:], table.chips)
	}
	return table
}

// at returns each player's payoffs if the hand ends after both have bet an amount.
func (t *prizeTable) at(bet float64) [2]Payoffs {
	t.mu.Lock()
	defer t.mu.Unlock()
	payoffs, isKnown := t.known[bet]
	if isKnown {
		return payoffs
	}
	for player := range payoffs {
		own, opposing := t.Stacks[player], t.Stacks[1-player]
		payoffs[player] = Payoffs{
			Win:  t.equity(player, own+t.pot+bet, opposing-bet),
			Tie:  t.equity(player, own+t.pot/2, opposing+t.pot/2),
			Loss: t.equity(player, own-bet, opposing+t.pot+bet),
		}
	}
	t.known[bet] = payoffs
	return payoffs
}

func (t *prizeTable) equity(player int, stack, opposing float64) float64 {
	if t.hasCurves() {
		return interpolate(t.Curves[player], stack)
	}
	paid := 0.0
	if opposing == 0 && t.bounties > 0 {
		paid = (1 - t.Progressive) * t.Bounties[1-player]
	}
	return t.field.Equity(stack, opposing) + paid + (t.bounties-paid)*stack/t.chips
}

func interpolate(curve []Point, stack float64) float64 {
	next := slices.IndexFunc(curve, func(p Point) bool { return p.Stack >= stack })
	if next < 0 {
		next = len(curve) - 1
	}
	next = max(next, 1)
	a, b := curve[next-1], curve[next]
	return a.Equity + (b.Equity-a.Equity)*(stack-a.Stack)/(b.Stack-a.Stack)
}

// potWorth is what taking the pot with no bets is worth over giving it up, as a mean over the players.
func (t *prizeTable) potWorth() float64 {
	start := t.at(0)
	return (start[OOP].Win - start[OOP].Loss + start[IP].Win - start[IP].Loss) / 2
}

// checkTournament says why the family has no tree at a stack.
func (f *Family) checkTournament(stack int64) error {
	table := f.prizes()
	if table == nil {
		return nil
	}
	if counted, err := f.betting.Chip.Count(table.EffectiveStack()); err != nil || counted != stack {
		return fmt.Errorf("the stack is %v, but the shorter of oop's and ip's in the tournament is %v",
			f.betting.Chip.Amount(stack), table.EffectiveStack())
	}
	const lost = 1e-9 // in the rounding of an equity
	if start := table.at(0); !(table.potWorth() > lost*max(math.Abs(start[OOP].Win), math.Abs(start[IP].Win))) {
		return errors.New("the pot is worth nothing in prizes, so any play is as good as any other")
	}
	return nil
}

// PotWorth returns the spot's pot in the unit of the payoffs. In a tournament that is the equity of
// taking the pot with no bets, less that of giving it up, as a mean over the two players.
func (f *Family) PotWorth() float64 {
	if table := f.prizes(); table != nil {
		return table.potWorth()
	}
	return f.betting.Chip.Amount(f.spot.Pot)
}

// RiskPremiums returns how much more equity each player needs to call an all-in as the endgame starts, than
// in a game for chips. It is 0 without a Tournament, and can be negative for one who could win a bounty.
func (t *Tree) RiskPremiums() (premiums [2]float64) {
	if t.prizes == nil {
		return premiums
	}
	stack := t.prizes.EffectiveStack()
	start, allIn := t.prizes.at(0), t.prizes.at(stack)
	for player, called := range allIn {
		if called.Win > called.Loss {
			needed := (start[player].Loss - called.Loss) / (called.Win - called.Loss)
			premiums[player] = needed - stack/(2*stack+t.prizes.pot)
		}
	}
	return premiums
}
