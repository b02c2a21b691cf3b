package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/metanash/metanash/internal/system/damage"
	"github.com/metanash/metanash/internal/system/rawzstd"
)

func sectionsIn(version uint32) int {
	if isByBoard(version) {
		return sourceSection + 1
	}
	return sectionCount
}

const magic = "\x89MNS\r\n\x1a\n"

// The sections of a solution, in the order in which they are stored. All but
// the summary are zstd streams.
const (
	summarySection = iota
	sourceSection
	lanesSection
	sequencesSection
	strategySection
	sectionCount
)

const (
	entrySize   = 8 + 8 + 4
	tableStart  = len(magic) + 4
	trailerSize = 8 + 4
)

func headerSize(version uint32) int { return tableStart + sectionsIn(version)*entrySize + 4 }

var sectionKinds = [sectionCount]struct {
	name  string
	limit uint64 // on the decoded size
}{
	summarySection:   {"summary", 1 << 20},
	sourceSection:    {"game", 1 << 30},
	lanesSection:     {"lanes", 1 << 20},
	sequencesSection: {"sequences", 1 << 30},
	strategySection:  {"strategy", 1 << 37},
}

// ErrDamaged marks a file that was cut short or changed after it was written.
var ErrDamaged = damage.Err

func newerError(version uint32) error {
	return fmt.Errorf("it has format version %d, and this metanash reads up to version %d: use a newer release",
		version, Version)
}

// An entry describes a section in the header.
type entry struct {
	stored, decoded uint64
	checksum        uint32 // of the stored bytes
}

type header [sectionCount]entry

func describe(stored []byte, decoded int) entry {
	return entry{uint64(len(stored)), uint64(decoded), damage.Checksum(0, stored)}
}

// put writes the header over the first headerSize bytes of dst.
func (h *header) put(dst []byte, version uint32) {
	out := binary.LittleEndian.AppendUint32(append(dst[:0], magic...), version)
	for _, e := range h[:sectionsIn(version)] {
		out = binary.LittleEndian.AppendUint64(out, e.stored)
		out = binary.LittleEndian.AppendUint64(out, e.decoded)
		out = binary.LittleEndian.AppendUint32(out, e.checksum)
	}
	binary.LittleEndian.PutUint32(dst[len(out):], damage.Checksum(0, out))
}

// A container is a solution whose header has been checked against its size.
type container struct {
	header
	version uint32
	data    io.ReaderAt
	boards  entry // of the strategy that follows the sections, if it is by board
}

func openContainer(data io.ReaderAt, size int64) (*container, error) {
	raw := make([]byte, headerSize(vectorVersion))
	n, err := data.ReadAt(raw, 0)
	if err != nil && err != io.EOF {
		return nil, err
	}
	if seen := min(n, len(magic)); string(raw[:seen]) != magic[:seen] {
		if isBareStrategy(raw) {
			return nil, fmt.Errorf("%w: it may be what poker.Solution.Save wrote, which has no game; %s", errNotSolution,
				"poker.Tree.OpenSolution reads that, and study.Solution.Save writes a whole file")
		}
		return nil, errNotSolution
	}
	if n < tableStart {
		return nil, damage.Errorf("it ends after %d bytes", n)
	}
	version := binary.LittleEndian.Uint32(raw[len(magic):])
	if version > Version {
		return nil, newerError(version)
	}
	end := headerSize(version)
	if n < end {
		return nil, damage.Errorf("it ends after %d bytes", n)
	}
	if version == 0 || damage.Checksum(0, raw[:end-4]) != binary.LittleEndian.Uint32(raw[end-4:]) {
		return nil, damage.Errorf("the header fails its checksum")
	}
	c := &container{version: version, data: data}
	total := uint64(end)
	for i, kind := range sectionKinds[:sectionsIn(version)] {
		field := raw[tableStart+i*entrySize:]
		e := entry{binary.LittleEndian.Uint64(field), binary.LittleEndian.Uint64(field[8:]), binary.LittleEndian.Uint32(field[16:])}
		if e.decoded > kind.limit || e.stored > 2*kind.limit {
			return nil, fmt.Errorf("its %s section is past the limit of %d bytes", kind.name, kind.limit)
		}
		c.header[i] = e
		total += e.stored
	}
	if isByBoard(version) {
		return c, c.readTrailer(size-int64(total), size)
	}
	if total != uint64(size) {
		return nil, damage.Errorf("it has %d bytes, and should have %d", size, total)
	}
	return c, nil
}

// isBareStrategy knows the head of a strategy by board: the bytes of a number, the streets, and two sets of flags.
func isBareStrategy(head []byte) bool {
	return slices.Contains([]byte{2, 4, 8}, head[0]) && 1 <= head[1] && head[1] <= 3 && head[2] <= 3 && head[3] <= 1
}

// readTrailer takes the bytes that follow the sections, and those of the file.
func (c *container) readTrailer(rest, size int64) error {
	var raw [trailerSize]byte
	if rest < trailerSize {
		return damage.Errorf("it ends after %d bytes", size)
	}
	if n, err := c.data.ReadAt(raw[:], size-trailerSize); n < trailerSize {
		return err
	}
	c.boards = entry{stored: binary.LittleEndian.Uint64(raw[:]), checksum: binary.LittleEndian.Uint32(raw[8:])}
	if c.boards.stored != uint64(rest-trailerSize) {
		return damage.Errorf("its %d bytes do not end with the size of its strategy", size)
	}
	return nil
}

var errNotSolution = errors.New("not a solution saved by metanash")

// entry describes a section, or the boards in the place of the strategy's.
func (c *container) entry(section int) entry {
	if section == strategySection && isByBoard(c.version) {
		return c.boards
	}
	return c.header[section]
}

func (c *container) reader(section int) *io.SectionReader {
	offset := int64(headerSize(c.version))
	for _, e := range c.header[:section] {
		offset += int64(e.stored)
	}
	return io.NewSectionReader(c.data, offset, int64(c.entry(section).stored))
}

func (c *container) compare(section int, sum uint32) error {
	if sum != c.entry(section).checksum {
		return damage.Errorf("the %s section fails its checksum", sectionKinds[section].name)
	}
	return nil
}

// verify checks every section without decoding any.
func (c *container) verify() error {
	buffer := make([]byte, 32<<10)
	for section := range sectionCount {
		var counted countingChecksum
		if _, err := io.CopyBuffer(&counted, c.reader(section), buffer); err != nil {
			return err
		}
		if err := c.compare(section, counted.checksum); err != nil {
			return err
		}
	}
	return nil
}

// read returns the decoded bytes of a section.
func (c *container) read(section int) ([]byte, error) {
	e := c.header[section]
	stored := make([]byte, e.stored)
	if _, err := io.ReadFull(c.reader(section), stored); err != nil {
		return nil, err
	}
	if err := c.compare(section, damage.Checksum(0, stored)); err != nil {
		return nil, err
	}
	if section == summarySection {
		return stored, nil
	}
	// A zstd block that yields anything takes at least 4 bytes.
	if e.decoded > e.stored*(rawzstd.MaxBlock/4) {
		return nil, damage.Errorf("the %s section is too short for its stated size", sectionKinds[section].name)
	}
	decoded, err := decoder().DecodeAll(stored, make([]byte, 0, e.decoded))
	if err != nil || uint64(len(decoded)) != e.decoded {
		return nil, damage.Errorf("the %s section does not decompress to its stated size", sectionKinds[section].name)
	}
	return decoded, nil
}

// decoder never writes past the capacity that it is given.
var decoder = sync.OnceValue(func() *zstd.Decoder {
	d, err := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(sectionKinds[strategySection].limit))
	if err != nil {
		panic(err) // the options are constants
	}
	return d
})

// newEncoder returns an encoder for one goroutine. The header's checksums
// make zstd's own redundant.
func newEncoder(options ...zstd.EOption) *zstd.Encoder {
	e, err := zstd.NewWriter(nil, append(options, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
		zstd.WithEncoderCRC(false), zstd.WithZeroFrames(true), zstd.WithWindowSize(rawzstd.MaxBlock))...)
	if err != nil {
		panic(err) // the options are constants
	}
	return e
}
