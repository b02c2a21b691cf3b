package rules

import (
	"cmp"
	"math/bits"
	"strconv"
)

// goofspiel is the game of pure strategy. Each player holds the cards 1..n, and
// the prizes 1..n are turned up one by one. Both bid a card at once; the higher
// takes the prize, and a tie discards it. The payoff is the difference in points.
type goofspiel struct {
	cards    int
	shuffled bool // or else the prizes descend
	hidden   bool // players learn who took each prize, but not the other's bid
	forWin   bool // the payoff is only the sign of the difference
}

// A deck has bit c set if it holds the card c.
type deck uint32

func (d deck) without(card int) deck { return d &^ (1 << card) }
func (d deck) highest() int          { return bits.Len32(uint32(d)) - 1 }
func (d deck) size() int             { return bits.OnesCount32(uint32(d)) }

// card returns the card that has i lower ones.
func (d deck) card(i int) int {
	for range i {
		d &= d - 1
	}
	return bits.TrailingZeros32(uint32(d))
}

// An auction is the state of play between two prizes.
type auction struct {
	goofspiel
	names  [][]string // of the cards of every deck
	prizes deck
	hands  [2]deck
	seen   [2]string
	lead   int
}

func (g goofspiel) nodes() float64 {
	nodes := 1.0
	for left := 2.0; left <= float64(g.cards); left++ {
		nodes = 1 + left + left*left*nodes
		if g.shuffled {
			nodes = 1 + left*nodes
		}
	}
	return nodes
}

func (g goofspiel) root() Node {
	names := make([][]string, 2<<g.cards)
	for d := range deck(len(names)) {
		for i := range d.size() {
			names[d] = append(names[d], strconv.Itoa(d.card(i)))
		}
	}
	full := deck(len(names) - 1).without(0)
	start := &auction{goofspiel: g, names: names, prizes: full, hands: [2]deck{full, full}}
	return start.turnUp()
}

// lastRound ends the game when one prize is left, and nobody has a choice.
func (g goofspiel) lastRound(prizes deck, hands [2]deck, lead int) Node {
	lead += prizes.highest() * cmp.Compare(hands[0], hands[1])
	if g.forWin {
		lead = cmp.Compare(lead, 0)
	}
	return Leaf(float64(lead))
}

func (a *auction) turnUp() Node {
	if a.shuffled {
		return Chance(a.names[a.prizes], nil, func(i int) Node { return a.bid(a.prizes.card(i)) })
	}
	return a.bid(a.prizes.highest())
}

func (a *auction) bid(prize int) Node {
	offer := strconv.Itoa(prize)
	seen := [2]string{a.seen[0] + "p" + offer, a.seen[1] + "p" + offer}
	return Move(0, seen[0], a.names[a.hands[0]], func(i int) Node {
		return Move(1, seen[1], a.names[a.hands[1]], func(j int) Node {
			first, second := a.hands[0].card(i), a.hands[1].card(j)
			prizes, hands := a.prizes.without(prize), [2]deck{a.hands[0].without(first), a.hands[1].without(second)}
			lead := a.lead + prize*cmp.Compare(first, second)
			if prizes.size() == 1 {
				return a.lastRound(prizes, hands, lead)
			}
			next := &auction{goofspiel: a.goofspiel, names: a.names, prizes: prizes, hands: hands, lead: lead}
			next.seen = [2]string{a.report(seen[0], first, second), a.report(seen[1], second, first)}
			return next.turnUp()
		})
	})
}

// report adds to what a player has seen what they learn from a pair of bids.
func (g goofspiel) report(seen string, own, other int) string {
	relation, shown := [3]string{"<", "=", ">"}[1+cmp.Compare(own, other)], ""
	if !g.hidden {
		shown = strconv.Itoa(other)
	}
	return seen + ":" + strconv.Itoa(own) + relation + shown + " "
}
