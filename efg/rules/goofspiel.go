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
	return auction{goofspiel: g, names: names, prizes: full, hands: [2]deck{full, full}}.turnUp()
}

func (a auction) turnUp() Node {
	switch {
	case a.prizes.size() == 1: // nobody has a choice
		lead := a.lead + a.prizes.highest()*cmp.Compare(a.hands[0], a.hands[1])
		if a.forWin {
			lead = cmp.Compare(lead, 0)
		}
		return Leaf(float64(lead))
	case a.shuffled:
		return Chance(a.names[a.prizes], nil, func(i int) Node { return a.bid(a.prizes.card(i)) })
	}
	return a.bid(a.prizes.highest())
}

func (a auction) bid(prize int) Node {
	offer := "p" + strconv.Itoa(prize)
	seen := [2]string{a.seen[0] + offer, a.seen[1] + offer}
	return Move(0, seen[0], a.names[a.hands[0]], func(i int) Node {
		return Move(1, seen[1], a.names[a.hands[1]], func(j int) Node {
			bids := [2]int{a.hands[0].card(i), a.hands[1].card(j)}
			next := a
			next.prizes = a.prizes.without(prize)
			next.lead += prize * cmp.Compare(bids[0], bids[1])
			for player, own := range bids {
				next.hands[player] = a.hands[player].without(own)
				if next.prizes.size() > 1 {
					next.seen[player] = seen[player] + ":" + a.report(own, bids[1-player]) + " "
				}
			}
			return next.turnUp()
		})
	})
}

// report is what a player learns from a pair of bids.
func (g goofspiel) report(own, other int) string {
	relation := [3]string{"<", "=", ">"}[1+cmp.Compare(own, other)]
	if g.hidden {
		return strconv.Itoa(own) + relation
	}
	return strconv.Itoa(own) + relation + strconv.Itoa(other)
}
