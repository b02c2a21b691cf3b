package runout

import (
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/metanash/metanash/internal/kernel/freelist"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/system/damage"
	"github.com/metanash/metanash/internal/system/rawzstd"
)

// An encoded strategy is a head, its chunks, and an index; docs/formats.md has the
// details. The index comes last, so that nothing is held back while writing. It
// lets a reader take any one board.
const indexEntrySize = 8 + 4

// A content is what a chunk holds: a board's totals or its regrets, or, with no board,
// the later values.
type content struct {
	board     *Board
	isRegrets bool
}

// boardsOf returns the boards of the first streets.
func (p *Plan) boardsOf(streets int) []*Board {
	return slices.DeleteFunc(slices.Clone(p.deck.boards), func(b *Board) bool { return b.street >= streets })
}

func (p *Plan) contents(h head) []content {
	contents := []content{{}}
	for _, b := range p.boardsOf(h.streets) {
		contents = append(contents, content{board: b})
	}
	for i := 0; i < len(p.deck.boards) && h.rounds > 0; i++ {
		contents = append(contents, content{p.deck.boards[i], true})
	}
	return contents
}

// plain returns the bytes of a chunk before they are compressed, in room.
func (s *Strategy) plain(c content, room *buffers) (_ []byte, err error) {
	switch {
	case c.isRegrets:
		return s.shortRegrets(c.board, room)
	case c.board == nil:
		room.plain = s.appendLater(room.plain[:0])
	default:
		if err = s.load(c.board); err == nil {
			room.plain = s.totals.appendBoard(room.plain[:0], s.Plan, c.board)
		}
	}
	return room.plain, err
}

// chunksPerThread is how many chunks each thread compresses between writes.
const chunksPerThread = 2

// Encode writes the first streets of the strategy, and its regrets if that is all of them.
func (s *Strategy) Encode(w io.Writer, stamp Stamp, streets, threads int) error {
	h := head{width: s.Width(), streets: min(streets, s.Streets), hasLater: s.later[0] != nil}
	h.isMerged = len(s.deck.Symmetries) > 1
	h.draft = s.Draft()
	if h.streets == len(s.streets) {
		h.history = s.history
	}
	head := h.bytes()
	if _, err := w.Write(head); err != nil {
		return err
	}
	team := pool.New(threads)
	defer team.Close()
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(128<<10),
		zstd.WithEncoderConcurrency(team.Count()), zstd.WithEncoderCRC(false), zstd.WithZeroFrames(true))
	if err != nil {
		return err
	}
	var index []byte
	rooms, errs := make([]buffers, team.Count()), make([]error, team.Count())
	packed := make([][]byte, chunksPerThread*team.Count())
	for round := range slices.Chunk(s.contents(h), len(packed)) {
		team.Run(len(round), func(i, worker int) {
			plain, err := s.plain(round[i], &rooms[worker])
			errs[worker] = cmp.Or(errs[worker], err)
			if s.isLive() { // compressing would keep the solve waiting
				packed[i] = rawzstd.Append(packed[i][:0], plain)
			} else {
				packed[i] = encoder.EncodeAll(plain, packed[i][:0])
			}
		})
		if err := cmp.Or(errs...); err != nil {
			return err
		}
		if index == nil {
			packed[0] = stamp.appendTo(packed[0])
		}
		for _, chunk := range packed[:len(round)] {
			index = binary.LittleEndian.AppendUint64(index, uint64(len(chunk)))
			index = binary.LittleEndian.AppendUint32(index, damage.Checksum(0, chunk))
			if _, err := w.Write(chunk); err != nil {
				return err
			}
		}
	}
	_, err = w.Write(binary.LittleEndian.AppendUint32(index, damage.Checksum(damage.Checksum(0, head), index)))
	return err
}

// A reader takes the chunks of an encoded strategy as they are needed.
type reader struct {
	data io.ReaderAt
	// boards and regrets are by index in the deck.
	boards, regrets []chunk
	buffers         freelist.List[buffers]
}

type chunk struct {
	offset, size int64
	checksum     uint32
	once         sync.Once
	err          error
}

// Decode returns the strategy that Encode wrote for the same plan. It reads a
// board from data only when that is first needed, and keeps it from then on.
func Decode(p *Plan, stamp Stamp, data io.ReaderAt, size int64) (*Strategy, error) {
	h, raw, err := readHead(data)
	if err != nil {
		return nil, err
	}
	s := &Strategy{Plan: p, Streets: h.streets, history: h.history}
	s.file = &reader{data: data, boards: make([]chunk, len(p.deck.boards)), regrets: make([]chunk, len(p.deck.boards))}
	switch h.width {
	case Half:
		s.totals = make(rowStore[uint16], len(p.deck.boards))
	case Single:
		s.totals = make(rowStore[float32], len(p.deck.boards))
	case Double:
		s.totals = make(rowStore[float64], len(p.deck.boards))
	}
	hasStrayRegrets := h.rounds > 0 && s.Streets < len(p.streets)
	if s.totals == nil || s.Streets < 1 || s.Streets > len(p.streets) || hasStrayRegrets {
		return nil, damage.Errorf("it claims %d streets of numbers of %d bytes", h.streets, h.width)
	}
	later, err := s.file.readIndex(p.contents(h), raw, size)
	if err == nil {
		err = s.file.checkStamp(later, stamp)
	}
	if err != nil || !h.hasLater || p.isRiver(0) {
		return s, err
	}
	plain, err := s.file.read(later, p.laterLen(), new(buffers))
	if err == nil {
		s.setLater(plain)
	}
	return s, err
}

// readIndex places the boards' chunks, and returns that of the later values.
func (r *reader) readIndex(contents []content, head []byte, size int64) (*chunk, error) {
	index := make([]byte, len(contents)*indexEntrySize+4)
	end := size - int64(len(index))
	if end < int64(len(head)) {
		return nil, damage.Errorf("it is too short for its index")
	}
	if n, err := r.data.ReadAt(index, end); n < len(index) {
		return nil, err
	}
	index, sum := index[:len(index)-4], binary.LittleEndian.Uint32(index[len(index)-4:])
	if sum != damage.Checksum(damage.Checksum(0, head), index) {
		return nil, damage.Errorf("its index fails its checksum, or is that of another game")
	}
	later, offset := new(chunk), int64(len(head))
	for i, content := range contents {
		c, entry := later, index[i*indexEntrySize:]
		if content.isRegrets {
			c = &r.regrets[content.board.index]
		} else if content.board != nil {
			c = &r.boards[content.board.index]
		}
		c.offset, c.size = offset, int64(binary.LittleEndian.Uint64(entry))
		c.checksum = binary.LittleEndian.Uint32(entry[8:])
		if c.size < 0 || c.size > end-offset {
			return nil, damage.Errorf("a chunk runs past its end")
		}
		offset += c.size
	}
	if offset != end {
		return nil, damage.Errorf("it has %d bytes that belong to no chunk", end-offset)
	}
	return later, nil
}

// decoder never writes past the capacity that it is given.
var decoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true))
})

// buffers is the memory in which one goroutine reads chunks.
type buffers struct{ packed, plain []byte }

// read returns a chunk's bytes, of which there must be n.
func (r *reader) read(c *chunk, n int, room *buffers) ([]byte, error) {
	// zstd adds little to what it cannot compress, and takes 4 bytes for 128 KiB at best.
	const frameRoom, bestRatio = 1 << 10, 32 << 10
	if c.size > int64(n+n/64+frameRoom) || c.size < int64(n/bestRatio) {
		return nil, damage.Errorf("a chunk's size does not suit its game")
	}
	if err := r.readPacked(c, room); err != nil {
		return nil, err
	}
	room.plain = slices.Grow(room.plain[:0], n)
	d, err := decoder()
	if err != nil {
		return nil, err
	}
	plain, err := d.DecodeAll(room.packed, room.plain[:0:n])
	if err != nil || len(plain) != n {
		return nil, damage.Errorf("a chunk does not decompress to the size that its game needs")
	}
	return plain, nil
}

// readPacked puts a chunk into room as it is stored.
func (r *reader) readPacked(c *chunk, room *buffers) error {
	room.packed = slices.Grow(room.packed[:0], int(c.size))[:c.size]
	if read, err := r.data.ReadAt(room.packed, c.offset); read < len(room.packed) {
		return err
	}
	if damage.Checksum(0, room.packed) != c.checksum {
		return damage.Errorf("a chunk fails its checksum")
	}
	return nil
}

// readBoard reads a board from the strategy's file into a store of the same width.
func (s *Strategy) readBoard(into totals, b *Board, room *buffers) error {
	plain, err := s.file.read(&s.file.boards[b.index], s.storedLen(b, averageRows)*int(s.Width()), room)
	if err != nil {
		return err
	}
	return into.setBoard(s.Plan, b, plain)
}

// load makes sure that a board's rows are in memory.
func (s *Strategy) load(b *Board) error {
	if b.street >= s.Streets {
		return ErrPartial
	}
	if s.file == nil {
		s.ready()
		return nil
	}
	c := &s.file.boards[b.index]
	c.once.Do(func() {
		room := s.file.buffers.Get()
		defer s.file.buffers.Put(room)
		c.err = s.readBoard(s.totals, b, room)
	})
	return c.err
}

// loadAll loads every board that the strategy holds.
func (s *Strategy) loadAll(ctx context.Context, team *pool.Team) error {
	if s.file == nil {
		s.ready()
		return nil
	}
	boards, errs := s.boardsOf(s.Streets), make([]error, team.Count())
	team.Run(len(boards), func(i, worker int) {
		if errs[worker] == nil && ctx.Err() == nil {
			errs[worker] = s.load(boards[i])
		}
	})
	return cmp.Or(cmp.Or(errs...), ctx.Err())
}
