package runout

import (
	"slices"
	"sync"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// Constraints narrow the strategies that the players may choose from, in a best response too.
type Constraints struct {
	// IsGeneralSum reports that the two players' payoffs need not sum to 0.
	IsGeneralSum bool
	// Tremble is the least probability of every action that is not locked. A stored
	// strategy says only how the rest is shared out.
	Tremble float64
	// Lock reports whether any hand is locked at a node that IsLocked, after the cards that
	// have been dealt. Unless dst is nil, it sets dst[action×hands+hand] for those hands.
	Lock func(dst []float64, node int32, dealt []cards.Card) bool
}

// lockedRows is the locked play of one decision on one board, as running totals in both
// widths that the kernels compute in. So a lock is exact, however the rest is stored.
type lockedRows struct {
	bothWidths
	lanes   []int16 // the locked lanes
	isWhole bool    // every lane is locked
}

// lockedEntryBytes is the memory of a total in lockedRows.
const lockedEntryBytes = 4 + 8

func (p *Plan) placeLocks() {
	hasLocks := false
	for i := range p.streets {
		s := &p.streets[i]
		s.locked = slices.DeleteFunc(slices.Clone(s.decisions), func(at int32) bool { return !p.nodes[at].IsLocked })
		slices.Sort(s.locked)
		hasLocks = hasLocks || len(s.locked) > 0
	}
	for i := 0; i < len(p.deck.boards) && hasLocks; i++ {
		p.locks = append(p.locks, sync.OnceValue(func() []lockedRows { return p.lockBoard(p.deck.boards[i]) }))
	}
}

func (p *Plan) dealt(b *Board) []cards.Card { return b.cards[len(p.deck.Board):] }

// lockBoard returns the rows of each of the street's locked decisions.
func (p *Plan) lockBoard(b *Board) []lockedRows {
	const free = -1
	all := make([]lockedRows, len(p.streets[b.street].locked))
	var probabilities []float64
	for i, node := range p.streets[b.street].locked {
		if !p.constraints.Lock(nil, node, p.dealt(b)) {
			continue
		}
		n, rows := &p.nodes[node], &all[i]
		hands, stride := len(p.deck.Hands[n.Actor]), street.Padded(b.lanes[n.Actor])
		probabilities = slices.Grow(probabilities[:0], n.actions()*hands)[:n.actions()*hands]
		vec.Fill(probabilities, free)
		p.constraints.Lock(probabilities, node, p.dealt(b))
		rows.bothWidths = newBothWidths((n.actions() - 1) * stride)
		for lane, hand := range b.ranking().leaders[n.Actor] {
			if probabilities[hand] == free {
				continue
			}
			rows.lanes = append(rows.lanes, int16(lane))
			// From the last action down, so that one which is never taken gets exactly nothing.
			for a, later := n.actions()-2, 0.0; a >= 0; a-- {
				later += probabilities[(a+1)*hands+int(hand)]
				rows.double[a*stride+lane] = max(1-later, 0)
			}
		}
		vec.Convert(rows.single, rows.double)
		rows.isWhole = len(rows.lanes) == b.lanes[n.Actor]
	}
	return all
}

// lockBytes returns the memory of all the locked rows.
func (p *Plan) lockBytes() (bytes int64) {
	for i := range p.locks {
		b := p.deck.boards[i]
		for _, node := range p.streets[b.street].locked {
			if p.constraints.Lock(nil, node, p.dealt(b)) {
				n := &p.nodes[node]
				bytes += lockedEntryBytes * int64(n.actions()-1) * int64(street.Padded(b.lanes[n.Actor]))
			}
		}
	}
	return bytes
}

// recordLocks writes the locked play into an average, where only a warm start reads it.
func (store rowStore[S]) recordLocks(p *Plan) {
	for i, locks := range p.locks {
		b := p.deck.boards[i]
		for l, rows := range locks() {
			node := p.streets[b.street].locked[l]
			n := &p.nodes[node]
			for a := range n.actions() - 1 {
				to := store.row(b, n.Actor, p.rows[node].average+a)
				for _, lane := range rows.lanes {
					to[lane] = S(street.Unit[S]() * rows.double[a*street.Padded(len(to))+int(lane)])
				}
			}
		}
	}
}
