package runout

import (
	"math"

	"github.com/x448/float16"

	"github.com/metanash/metanash/internal/kernel/street"
)

// A strategy keeps the regrets of the solve that found it, so that a later solve can
// go on where that one stopped. Regrets rebuilt from the average take two to three
// times the iterations that were left.
//
// They are stored in short: a negative regret as zero, and a positive one as the half
// of its bits that follows the sign. That loses no iterations.

// A history is what a strategy knows of its solve. It is zero if it has no regrets.
type history struct {
	rounds float64 // as solve.rounds counts them
	gap    float64 // infinite if it was not measured
}

// A regretStore is a rowStore of regrets, whatever its width.
type regretStore interface {
	appendRegrets(dst []byte, p *Plan, b *Board) []byte
}

// appendRegrets appends a board's regrets in short, in the order and the planes of its totals.
func (store rowStore[S]) appendRegrets(dst []byte, p *Plan, b *Board) []byte {
	width, start, n := widthOf[S](), len(dst), p.storedLen(b, regretRows)
	sign, shift := uint64(1)<<(8*width-1), width.droppedBits()
	largest := width.largestShort()
	dst = append(dst, make([]byte, n*int(width/2))...)
	store.eachRow(p, b, regretRows, func(row []S, before int) {
		for plane := range int(width / 2) {
			to := dst[start+plane*n+before:][:len(row)]
			for lane, regret := range row {
				bits := bitsOf(regret)
				if bits >= sign {
					bits = 0
				}
				// What is positive stays so, or a rare line would forget its play.
				short := min(max((bits+1<<(shift-1))>>shift, min(bits, 1)), largest)
				to[lane] = byte(short >> (8 * uint(plane) & 63))
			}
		}
	})
	return dst
}

func (w Width) droppedBits() uint { return 4*uint(w) - 1 }

// largestShort returns the short form of the largest finite regret.
func (w Width) largestShort() uint64 {
	switch w {
	case Half:
		return (0x7c00 - 1) >> w.droppedBits()
	case Single:
		return uint64(math.Float32bits(math.MaxFloat32)) >> w.droppedBits()
	}
	return math.Float64bits(math.MaxFloat64) >> w.droppedBits()
}

// halfRegrets holds the regret that each short half-precision number stands for.
var halfRegrets = func() (table [256]float64) {
	for short := range table {
		bits := min(uint64(short), Half.largestShort()) << Half.droppedBits()
		table[short] = float64(float16.Frombits(uint16(bits)).Float32())
	}
	return table
}()

// addRegrets adds to sum a row of a board's short regrets, times a factor.
func (w Width) addRegrets(sum []float64, factor float64, board []byte, before int) {
	if w == Half {
		for lane, short := range board[before:][:len(sum)] {
			sum[lane] += factor * halfRegrets[short]
		}
		return
	}
	planes, largest := int(w/2), w.largestShort()
	for lane := range sum {
		var short uint64
		for plane := range planes {
			short |= uint64(board[plane*(len(board)/planes)+before+lane]) << (8 * plane)
		}
		bits := min(short, largest) << w.droppedBits()
		if w == Single {
			sum[lane] += factor * float64(fromBits[float32](bits))
		} else {
			sum[lane] += factor * fromBits[float64](bits)
		}
	}
}

// shortRegrets returns a board's regrets in short, in room.
func (s *Strategy) shortRegrets(b *Board, room *buffers) ([]byte, error) {
	if s.file != nil {
		return s.file.read(&s.file.regrets[b.index], s.storedLen(b, regretRows)*int(s.Width()/2), room)
	}
	s.ready()
	room.plain = s.regrets.appendRegrets(room.plain[:0], s.Plan, b)
	return room.plain, nil
}

// A regretReader takes a source's regrets board by board.
type regretReader struct {
	Source
	crossing
	buffers buffers
	shorts  []byte
	before  []int // for each of the source's decisions on the board, the regrets before its own
}

func (r *regretReader) open(p *Plan, b *Board) (err error) {
	r.crossing.open(p, b, r.Source)
	s, b, before := r.Strategy, r.board, 0
	if r.before == nil {
		r.before = make([]int, len(s.nodes))
	}
	for _, node := range s.streets[b.street].decisions {
		r.before[node] = before
		before += s.nodes[node].actions() * b.lanes[s.nodes[node].Actor]
	}
	r.shorts, err = s.shortRegrets(b, &r.buffers)
	return err
}

// add adds to sum the regrets of the source's actions that one action of a new decision
// takes the place of. pot is that of the new decision, in the units of its kernels.
func (r *regretReader) add(sum []float64, node int32, action int, pot float64) {
	s, match := r.Strategy, &r.Matches[node]
	old, from := &s.nodes[match.Node], 0
	to := old.actions()
	if action > 0 {
		from = match.Inherited[action-1]
	}
	if action < len(match.Inherited) {
		to = match.Inherited[action]
	}
	r.crossing.add(sum, r.Source, old.Actor, func(row []float64) {
		for a := from; a < to; a++ {
			s.Width().addRegrets(row, r.Share*pot/(s.scale()*old.Pot), r.shorts, r.before[match.Node]+a*len(row))
		}
	})
}

// inheritBoard sets a board's regrets to the mean of the sources'.
func (store rowStore[S]) inheritBoard(p *Plan, b *Board, sources []Source, readers []regretReader) error {
	for i := range readers {
		readers[i].Source = sources[i]
		if err := readers[i].open(p, b); err != nil {
			return err
		}
	}
	var room [street.MaxLanes]float64
	for _, node := range p.streets[b.street].decisions {
		n, shares := &p.nodes[node], sharesAt(sources, b, node)
		for a := 0; a < n.rowCounts().regret && shares > 0; a++ {
			sum := room[:b.lanes[n.Actor]]
			clear(sum)
			for i := range readers {
				if readers[i].has(b, node) {
					readers[i].add(sum, node, a, p.scale()*n.Pot/shares)
				}
			}
			row := store.row(b, n.Actor, p.rows[node].regret+a)
			for lane, regret := range sum {
				if regret > 0 {
					row[lane] = street.StoreRegret[S](min(regret, mostInherited))
				}
			}
		}
	}
	return nil
}

// mostInherited leaves half precision room for a regret to grow.
const mostInherited = 1 << 15
