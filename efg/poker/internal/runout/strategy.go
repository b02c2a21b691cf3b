package runout

import (
	"context"
	"math"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/street"
)

// A Strategy is both players' action probabilities on every board of a plan, or on
// those of its first streets. It is safe for concurrent use.
type Strategy struct {
	*Plan
	totals totals
	// Streets is the number of streets that it holds, from the spot's own on.
	Streets int
	later   laterValues // empty unless the strategy has been proved
	// regrets is nil if the regrets are in the file, or if history is zero.
	regrets regretStore
	history history
	// makeReady is nil unless a solve is waiting to go on with the strategy. It must be called before any row is read.
	makeReady func()
	// file is where the boards come from as they are needed, or nil if all are there.
	file *reader
}

// laterValues holds, for each player and each line of the second street, what each
// lane of the first board wins from there on.
type laterValues [2][][]float64

// strategy returns the strategy that plays an average on all streets.
func (p *Plan) strategy(average totals) Strategy {
	return Strategy{Plan: p, totals: average, Streets: len(p.streets)}
}

// totals is a rowStore of average strategies, whatever its width.
type totals interface {
	width() Width
	// readRow sets dst to a row of running totals, with 1 for certainty.
	readRow(dst []float64, b *Board, player, row int)
	prove(ctx context.Context, p *Plan, team *pool.Team) (Proof, laterValues, error)
	recordLocks(p *Plan)
	appendBoard(dst []byte, p *Plan, b *Board) []byte
	setBoard(p *Plan, b *Board, data []byte) error
	// blank returns a store of the same width that has no board yet.
	blank() totals
	// handOver gives one board's memory to another, which setBoard may then reuse.
	handOver(from, to *Board)
	// copyOf returns a store that has only one player's rows.
	copyOf(p *Plan, player int) totals
	// payoffsWith overwrites the first player's rows with those of a store that is no wider, and returns
	// both players' payoffs.
	payoffsWith(first totals, p *Plan, team *pool.Team) [2]float64
}

func (store rowStore[S]) width() Width { return widthOf[S]() }

func (store rowStore[S]) blank() totals { return make(rowStore[S], len(store)) }

func (store rowStore[S]) handOver(from, to *Board) {
	store[from.index], store[to.index] = store[to.index], store[from.index]
}

func (store rowStore[S]) readRow(dst []float64, b *Board, player, row int) {
	perUnit := 1 / street.Unit[S]()
	for lane, total := range store.row(b, player, row) {
		dst[lane] = float64(total) * perUnit
	}
}

func (s *Strategy) isLive() bool { return s.makeReady != nil }

// ready is called before the rows in memory are read.
func (s *Strategy) ready() {
	if s.isLive() {
		s.makeReady()
	}
}

// Width returns the width in which the probabilities are stored.
func (s *Strategy) Width() Width { return s.totals.width() }

// Probabilities sets dst[action×hands+hand], at a decision on a board that the
// strategy holds, for those of the actor's hands that the board leaves. It takes no
// notice of locks.
func (s *Strategy) Probabilities(dst []float64, v View, node int32) error {
	if err := s.load(v.board); err != nil {
		return err
	}
	n, ranking := &s.nodes[node], v.board.ranking()
	hands := len(s.deck.Hands[n.Actor])
	var lanes [street.MaxLanes]int16
	for hand := range hands {
		lanes[hand] = int16(s.deck.lane(v, ranking, n.Actor, hand))
	}
	var totals, previous [street.MaxLanes]float64
	free := 1 - float64(n.actions())*s.constraints.Tremble
	for a := range n.actions() {
		isLast := a == n.actions()-1
		if !isLast {
			s.totals.readRow(totals[:], v.board, n.Actor, s.rows[node].average+a)
		}
		for hand, lane := range lanes[:hands] {
			if lane == street.Absent {
				continue
			}
			total := 1.0
			if !isLast { // as the kernels read it
				total = min(max(totals[lane], previous[hand]), 1)
			}
			dst[a*hands+hand] = s.constraints.Tremble + free*(total-previous[hand])
			previous[hand] = total
		}
	}
	return nil
}

// LaterValues sets dst to what each of a player's hands wins after the first street
// closes at a node, summed over the opponent's reach, with the chips that it has
// put in until then counted as gone. It reports whether the strategy knows that.
func (s *Strategy) LaterValues(dst []float64, player int, node int32) bool {
	for i, l := range s.streets[1].lines {
		if l.from == node && s.later[player] != nil {
			for hand, lane := range s.deck.root().ranking().laneOf[player] {
				dst[hand] = s.later[player][i][lane]
			}
			return true
		}
	}
	return false
}

// NewStrategy returns the strategy that has the given probabilities, stored in
// float64. probabilities sets them as Strategy.Probabilities does, on a board with
// the given cards. Of hands that share a lane, the first speaks for all.
func NewStrategy(p *Plan, probabilities func(dst []float64, board []cards.Card, node int32) error) (*Strategy, error) {
	store := newRowStore[float64](p, averageRows)
	var room []float64
	for _, b := range p.deck.boards {
		for _, node := range p.streets[b.street].decisions {
			n := &p.nodes[node]
			hands := len(p.deck.Hands[n.Actor])
			room = append(room[:0], make([]float64, n.actions()*hands)...)
			if err := probabilities(room, b.cards, node); err != nil {
				return nil, err
			}
			for lane, hand := range b.ranking().leaders[n.Actor] {
				total, free := 0.0, 1.0
				if p.constraints.Tremble > 0 {
					free = p.withoutTrembles(room[hand:], hands)
				}
				for a := range n.actions() - 1 {
					total += room[a*hands+int(hand)] / free
					store.row(b, n.Actor, p.rows[node].average+a)[lane] = min(total, 1)
				}
			}
		}
	}
	return new(p.strategy(store)), nil
}

// withoutTrembles takes the trembles off a hand's probabilities, which lie a step apart,
// and returns the sum of what is left.
func (p *Plan) withoutTrembles(probabilities []float64, step int) (sum float64) {
	for i := 0; i < len(probabilities); i += step {
		probabilities[i] = max(probabilities[i]-p.constraints.Tremble, 0)
		sum += probabilities[i]
	}
	return max(sum, math.SmallestNonzeroFloat64)
}
