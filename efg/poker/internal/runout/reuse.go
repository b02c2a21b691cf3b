package runout

import (
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// With wide ranges, a turn's correction costs about half as much as its rivers, and yet it is small and
// changes slowly. So most iterations reuse the last one, scaled at each line by how much the opponent's whole
// reach there has changed. Checks of the gap always work it out anew.
const (
	// A correction serves for this many iterations. With 8, some flops took over a quarter more of them.
	reusePeriod = 6
	// Ranges move too fast before the first of these iterations. From the second on, the steps are
	// exactly those of CFR, so that reuse cannot keep a solve from a fine target.
	reuseFrom, reuseUntil = 4, 300
	// With fewer pairs of lanes, the correction is too cheap for reuse to pay.
	reusePairs = 128 * 128
)

func (p *Plan) reusesCorrections(m Method) bool {
	lanes := p.deck.root().lanes
	return p.Draft() > 0 && m == Weighted && lanes[0]*lanes[1] >= reusePairs
}

// A lastCorrection is what the correction of a turn paid one player, and the opponent's whole reach at each
// line when it did.
type lastCorrection[T vec.Float] struct {
	values lineTables[T]
	reach  []T
}

// lastCorrections holds one for each player and turn.
type lastCorrections[T vec.Float] map[*Board]*[2]lastCorrection[T]

func newLastCorrections[T vec.Float](p *Plan) lastCorrections[T] {
	all, lines := lastCorrections[T]{}, len(p.streets[turnStreet+1].lines)
	for _, turn := range p.deck.root().children {
		all[turn] = new([2]lastCorrection[T])
		for player, lanes := range turn.lanes {
			all[turn][player] = lastCorrection[T]{
				values: vec.Get[T](lineTablesLen[T](lines, lanes)),
				reach:  make([]T, roundUp(lines, street.Columns[T]())),
			}
		}
	}
	return all
}

// lastCorrectionsBytes returns the memory of a solve's last corrections, if it computes in float32.
func (p *Plan) lastCorrectionsBytes(m Method) (bytes int64) {
	if !p.reusesCorrections(m) {
		return 0
	}
	for _, turn := range p.deck.root().children {
		for _, lanes := range turn.lanes {
			bytes += int64(Single) * int64(lineTablesLen[float32](len(p.streets[turnStreet+1].lines), lanes))
		}
	}
	return bytes
}

func (c lastCorrections[T]) free() {
	for _, both := range c {
		vec.Put((*[]T)(&both[0].values), (*[]T)(&both[1].values))
	}
}

// addLastCorrection is addCorrection for a pass that may reuse it. The turns take turns to be renewed.
func (w *worker[T, S]) addLastCorrection(turn *Board) {
	last, c, columns := &w.lastCorrections[turn][w.player], turn.correction(), street.Columns[T]()
	isDue := w.iterations < reuseFrom || (w.iterations+turn.index)%reusePeriod == 0
	if isDue {
		clear(last.values)
		w.addCorrection(last.values, turn)
	}
	own := &c.whole[w.player]
	for first := 0; first < len(last.reach); first += columns {
		growth := w.wholeReach(turn, first)
		if isDue {
			copy(last.reach[first:], growth)
		}
		for i, then := range last.reach[first:][:columns] {
			growth[i] /= max(then, T(vec.Tiny[T]()))
		}
		to, from := w.scratch[turnStreet].values.group(first, own.len), last.values.group(first, own.len)
		w.tables.AddRows(to, own.LaneMap, from, own.LaneMap, inWidth[T](&own.bothWidths), growth)
	}
}

// wholeReach sums the opponent's reach at each of a group of lines that leave a turn, into scratch memory.
func (w *worker[T, S]) wholeReach(turn *Board, first int) []T {
	c, sums := turn.correction(), w.termScratch.reach.group(0, 1)
	opposing := &c.whole[w.opponent]
	reach := w.scratch[turnStreet].leaving.reach.group(first, opposing.len)
	clear(sums)
	w.tables.AddRows(sums, c.pooled[w.opponent], reach, opposing.LaneMap, inWidth[T](&opposing.bothWidths), w.factors.ones)
	return sums[street.Columns[T]():][:street.Columns[T]()] // a table's first row belongs to no lane
}
