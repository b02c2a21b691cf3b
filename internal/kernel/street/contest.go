package street

import "github.com/metanash/metanash/internal/kernel/vec"

// A Contest is a payoff between two players' hands that depends only on their buckets.
type Contest struct {
	*Matchup
	// Order lists the own lanes so that those of one bucket are together.
	Order LaneMap
	// These have the bucket of each lane.
	OwnBuckets, OpposingBuckets []int16
	// Payoffs has a row of Columns for each own bucket: what it wins from one hand of each opposing bucket.
	Payoffs []uint8
	Columns int
}

// A blocker is the hands of an opposing lane that hold some card.
type blocker struct{ lane, count uint16 }

// ContestRoom is the scratch memory of Contest.
type ContestRoom[T vec.Float] struct {
	Panel    []T // of PanelLen
	blockers [deckSize][]blocker
	room     [deckSize][deckSize]blocker
	// These are by opposing lane: its hands, the payoff of them all, and that of those which an own lane can meet.
	combos, whole, compatible [MaxLanes]uint16
}

// Contest adds to row i of each of a run of tables the sum, over the opposing hands that share no card with
// the i-th lane of the Order, of the payoff times the hand's row in the matching table of src.
//
// It is a product with a matrix that would take much memory, so it writes the matrix out a panel at a time.
func (t *Tables[T]) Contest(dst, src []T, tables int, c *Contest, room *ContestRoom[T]) {
	n, columns := Columns[T](), Padded(c.opposingLanes)
	dstLen, srcLen := TableLen[T](c.ownLanes()), TableLen[T](columns)
	room.listBlockers(c.Matchup)
	bucket, payoffs := Absent, []uint8(nil)
	for first := 0; first < c.ownLanes(); first += panelRows {
		for row := range min(panelRows, c.ownLanes()-first) {
			lane := c.Order.Parent(first + row)
			if int(c.OwnBuckets[lane]) != bucket {
				bucket = int(c.OwnBuckets[lane])
				payoffs = c.Payoffs[bucket*c.Columns:][:c.Columns]
				room.setWhole(payoffs, c.OpposingBuckets)
			}
			entries := room.rowOf(c.own[handWords*lane:], payoffs, c.OpposingBuckets)
			t.kernels.Expand(room.Panel[row*MaxLanes:][:columns], entries[:columns])
		}
		for row := c.ownLanes() - first; row < panelRows; row++ {
			clear(room.Panel[row*MaxLanes:][:columns])
		}
		for i := range tables {
			to, from := dst[i*dstLen:][n:dstLen], src[i*srcLen:][n:srcLen]
			t.kernels.Multiply(to[first*n:], from, room.Panel[:PanelLen], panelRows, c.opposingLanes)
		}
	}
}

func (r *ContestRoom[T]) listBlockers(m *Matchup) {
	for card := range r.blockers {
		r.blockers[card] = r.room[card][:0]
	}
	clear(r.combos[:])
	words := len(m.opposing) / m.opposingCount
	for h := m.opposing; len(h) > 0; h = h[words:] {
		low, high, lane := h[0]/rowScale, h[1]/rowScale, h[2]/rowScale-1
		all, withLow, withHigh := 1, 1, 1
		if words == bucketWords {
			all, withLow, withHigh = combosOf(int(h[handWords]) / rowScale)
		}
		r.combos[lane] += uint16(all)
		r.blockers[low] = append(r.blockers[low], blocker{lane: lane, count: uint16(withLow)})
		if high != low {
			r.blockers[high] = append(r.blockers[high], blocker{lane: lane, count: uint16(withHigh)})
		}
	}
}

func (r *ContestRoom[T]) setWhole(payoffs []uint8, buckets []int16) {
	whole, combos := r.whole[:len(buckets)], r.combos[:len(buckets)]
	for lane, bucket := range buckets {
		whole[lane] = matrixBias + uint16(payoffs[bucket])*combos[lane]
	}
}

// rowOf returns an own hand's row of the matrix.
func (r *ContestRoom[T]) rowOf(hand []uint16, payoffs []uint8, buckets []int16) []uint16 {
	row := r.compatible[:]
	copy(row, r.whole[:len(buckets)])
	for _, card := range hand[:2] {
		for _, b := range r.blockers[card/rowScale] {
			row[b.lane] -= b.count * uint16(payoffs[buckets[b.lane]])
		}
	}
	if twin := int(hand[2])/rowScale - 1; twin != Absent { // it was taken out for both cards
		row[twin] += uint16(payoffs[buckets[twin]])
	}
	return row
}
