package kron

import (
	"cmp"
	"slices"

	"github.com/metanash/metanash/internal/cards"
)

// A peeling splits a matrix over pairs of hands into a sparse residual and
// rank-one terms, R + U·Vᵀ. Every nonzero of R and U is a small integer, and every
// nonzero of V is 1.
type peeling struct {
	residual [][]signed // R, by the first player's hand
	left     [][]signed // U, by the first player's hand
	right    [][]int32  // V: the second player's hands in each term

	residualNonzeros, termNonzeros int64
}

type signed struct{ index, value int16 }

// A peeledDeal is Technique A's form of a deal's C and W.
type peeledDeal struct{ fold, showdown *peeling }

// peelDeal takes rectangles of equal entries out of C and W as rank-one terms: the
// whole of C, and as many out of W as save nonzeros.
func peelDeal(hands [2][]Hand) peeledDeal {
	var ranked [2][]int32 // the hands that are present, weakest first
	for player, list := range hands {
		for _, lane := range byStrength(list) {
			ranked[player] = append(ranked[player], int32(lane))
		}
	}
	fold := newPeeler(hands, func(Hand, Hand) int8 { return 1 })
	fold.try(ranked[0], ranked[1], 1)
	showdown := newPeeler(hands, func(a, b Hand) int8 { return int8(cmp.Compare(a.Strength, b.Strength)) })
	showdown.bisect(ranked[0], ranked[1])
	return peeledDeal{fold.finish(), showdown.finish()}
}

// A peeler subtracts rank-one terms from a dense matrix, greedily: it takes
// each candidate that removes more nonzeros than it adds.
type peeler struct {
	hands [2][]Hand
	rest  [][]int8
	peeling
}

// newPeeler starts from the matrix that holds entry for each compatible pair.
func newPeeler(hands [2][]Hand, entry func(a, b Hand) int8) *peeler {
	p := &peeler{hands: hands, rest: make([][]int8, len(hands[0]))}
	p.left = make([][]signed, len(hands[0]))
	for i, a := range hands[0] {
		p.rest[i] = make([]int8, len(hands[1]))
		for j, b := range hands[1] {
			if a.compatible(b) {
				p.rest[i][j] = entry(a, b)
			}
		}
	}
	return p
}

// try offers the term that equals sign on rows × cols, and reports whether it was taken.
func (p *peeler) try(rows, cols []int32, sign int8) bool {
	cost := len(rows) + len(cols)
	saved := -cost
	for _, i := range rows {
		for _, j := range cols {
			switch p.rest[i][j] {
			case sign:
				saved++
			case 0:
				saved--
			}
		}
	}
	if saved <= 0 || len(p.right) == maxTerms {
		return false
	}
	for _, i := range rows {
		for _, j := range cols {
			p.rest[i][j] -= sign
		}
		p.left[i] = append(p.left[i], signed{int16(len(p.right)), int16(sign)})
	}
	p.right = append(p.right, slices.Sorted(slices.Values(cols)))
	p.termNonzeros += int64(cost)
	return true
}

// maxTerms lets an int16 number the terms. A full deal has far fewer.
const maxTerms = 1 << 15

// bisect offers the candidates within rows × cols, both ascending in strength.
// Cut at any strength, the stronger half of either beats the weaker half of the
// other, and the two remaining quarters are smaller cases of the same problem.
func (p *peeler) bisect(rows, cols []int32) {
	if len(rows) < 2 || len(cols) < 2 {
		return
	}
	r, c := p.middle(rows, cols)
	if r+c == 0 {
		return
	}
	p.tryWithCards(rows[r:], cols[:c], 1)
	p.tryWithCards(rows[:r], cols[c:], -1)
	p.bisect(rows[:r], cols[:c])
	p.bisect(rows[r:], cols[c:])
}

// middle returns the most even cut that splits no tie, or zeros if all are tied.
func (p *peeler) middle(rows, cols []int32) (rowCut, colCut int) {
	total, best := len(rows)+len(cols), 0
	for r, c := 0, 0; r < len(rows) && c < len(cols); {
		weakest := min(p.hands[0][rows[r]].Strength, p.hands[1][cols[c]].Strength)
		for r < len(rows) && p.hands[0][rows[r]].Strength == weakest {
			r++
		}
		for c < len(cols) && p.hands[1][cols[c]].Strength == weakest {
			c++
		}
		if smaller := min(r+c, total-r-c); smaller > best {
			best, rowCut, colCut = smaller, r, c
		}
	}
	return rowCut, colCut
}

// tryWithCards offers a rectangle, and then the holes that it leaves behind: the
// pairs of hands that share a given card form a rectangle too.
func (p *peeler) tryWithCards(rows, cols []int32, sign int8) {
	if !p.try(rows, cols, sign) {
		return
	}
	var holders [2][cards.DeckSize][]int32
	for player, list := range [2][]int32{rows, cols} {
		for _, i := range list {
			for _, card := range p.hands[player][i].Cards {
				holders[player][card] = append(holders[player][card], i)
			}
		}
	}
	for card := range cards.DeckSize {
		p.try(holders[0][card], holders[1][card], -sign)
	}
}

func (p *peeler) finish() *peeling {
	done := p.peeling
	done.residual = make([][]signed, len(p.rest))
	var row []signed
	for i, rest := range p.rest {
		row = row[:0]
		for j, v := range rest {
			if v != 0 {
				row = append(row, signed{int16(j), int16(v)})
			}
		}
		done.residual[i] = slices.Clone(row)
		done.residualNonzeros += int64(len(row))
	}
	return &done
}

// addResidual adds scale times a hand's row of R to dst.
func (p *peeling) addResidual(dst []float64, hand int, scale float64) {
	if scale == 0 {
		return
	}
	for _, e := range p.residual[hand] {
		dst[e.index] += scale * float64(e.value)
	}
}

// cancels reports whether some hand blocks nearly all of the opposing weight.
// Its entry of a peeled product would be the difference of two nearly equal
// sums, which the payoffs of such a game magnify.
func (d *Deal) cancels(weights [2][]float64) bool {
	const leastUnblocked = 1.0 / 16
	for player, hands := range d.hands {
		total, byCard := sumByCard(d.hands[1-player], weights[1-player])
		var byPair [cards.DeckSize * cards.DeckSize]float64
		for i, h := range d.hands[1-player] {
			if !h.absent() {
				byPair[h.pair()] = weights[1-player][i]
			}
		}
		for _, h := range hands {
			if !h.absent() && total-byCard[h.Cards[0]]-byCard[h.Cards[1]]+byPair[h.pair()] < leastUnblocked*total {
				return true
			}
		}
	}
	return false
}
