package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// Version is the version of the formats that this package writes, and the
// newest that it reads.
const Version = 1

// maxZstdBlock is the most that one block of a zstd frame can yield.
const maxZstdBlock = 128 << 10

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
	entrySize  = 8 + 8 + 4
	tableStart = len(magic) + 4
	headerSize = tableStart + sectionCount*entrySize + 4
)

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
var ErrDamaged = errors.New("the saved solution is damaged")

func damagedf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...))
}

func newerError(version uint32) error {
	return fmt.Errorf("it has format version %d, and this metanash reads up to version %d: use a newer release", version, Version)
}

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

func checksum(b []byte) uint32 { return crc32.Checksum(b, castagnoli()) }

// An entry describes a section in the header.
type entry struct {
	stored, decoded uint64
	checksum        uint32 // of the stored bytes
}

type header [sectionCount]entry

func describe(stored []byte, decoded int) entry {
	return entry{uint64(len(stored)), uint64(decoded), checksum(stored)}
}

// put writes the header over the first headerSize bytes of dst.
func (h *header) put(dst []byte) {
	out := binary.LittleEndian.AppendUint32(append(dst[:0], magic...), Version)
	for _, e := range h {
		out = binary.LittleEndian.AppendUint64(out, e.stored)
		out = binary.LittleEndian.AppendUint64(out, e.decoded)
		out = binary.LittleEndian.AppendUint32(out, e.checksum)
	}
	binary.LittleEndian.PutUint32(dst[len(out):], checksum(out))
}

// A container is a solution whose header has been checked against its size.
type container struct {
	header
	data io.ReaderAt
}

func openContainer(data io.ReaderAt, size int64) (*container, error) {
	raw := make([]byte, headerSize)
	n, err := data.ReadAt(raw, 0)
	if err != nil && err != io.EOF {
		return nil, err
	}
	if seen := min(n, len(magic)); string(raw[:seen]) != magic[:seen] {
		return nil, errNotSolution
	}
	if n < tableStart {
		return nil, damagedf("it ends after %d bytes", n)
	}
	version := binary.LittleEndian.Uint32(raw[len(magic):])
	if version > Version {
		return nil, newerError(version)
	}
	if n < headerSize {
		return nil, damagedf("it ends after %d bytes", n)
	}
	if version == 0 || checksum(raw[:headerSize-4]) != binary.LittleEndian.Uint32(raw[headerSize-4:]) {
		return nil, damagedf("the header fails its checksum")
	}
	c := &container{data: data}
	total := uint64(headerSize)
	for i, kind := range sectionKinds {
		field := raw[tableStart+i*entrySize:]
		e := entry{binary.LittleEndian.Uint64(field), binary.LittleEndian.Uint64(field[8:]), binary.LittleEndian.Uint32(field[16:])}
		if e.decoded > kind.limit || e.stored > 2*kind.limit {
			return nil, fmt.Errorf("its %s section is past the limit of %d bytes", kind.name, kind.limit)
		}
		c.header[i] = e
		total += e.stored
	}
	if total != uint64(size) {
		return nil, damagedf("it has %d bytes, and should have %d", size, total)
	}
	return c, nil
}

var errNotSolution = errors.New("not a solution saved by metanash")

func (c *container) reader(section int) *io.SectionReader {
	offset := int64(headerSize)
	for _, e := range c.header[:section] {
		offset += int64(e.stored)
	}
	return io.NewSectionReader(c.data, offset, int64(c.header[section].stored))
}

func (c *container) compare(section int, sum uint32) error {
	if sum != c.header[section].checksum {
		return damagedf("the %s section fails its checksum", sectionKinds[section].name)
	}
	return nil
}

// verify checks every section without decoding any.
func (c *container) verify() error {
	buffer := make([]byte, 32<<10)
	for section := range sectionCount {
		hash := crc32.New(castagnoli())
		if _, err := io.CopyBuffer(hash, c.reader(section), buffer); err != nil {
			return err
		}
		if err := c.compare(section, hash.Sum32()); err != nil {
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
	if err := c.compare(section, checksum(stored)); err != nil {
		return nil, err
	}
	if section == summarySection {
		return stored, nil
	}
	// A zstd block that yields anything takes at least 4 bytes.
	if e.decoded > e.stored*(maxZstdBlock/4) {
		return nil, damagedf("the %s section is too short for its stated size", sectionKinds[section].name)
	}
	decoded, err := decoder().DecodeAll(stored, make([]byte, 0, e.decoded))
	if err != nil || uint64(len(decoded)) != e.decoded {
		return nil, damagedf("the %s section does not decompress to its stated size", sectionKinds[section].name)
	}
	return decoded, nil
}

// appendRawFrame appends data, if there is any, as a zstd frame of uncompressed
// blocks (RFC 8878, section 3.1.1).
func appendRawFrame(dst, data []byte) []byte {
	if len(data) > 0 {
		dst = append(dst, "\x28\xb5\x2f\xfd\x00\x38"...) // the magic number, no options, a window of maxZstdBlock
	}
	for len(data) > 0 {
		size := min(len(data), maxZstdBlock)
		head := size << 3
		if size == len(data) {
			head |= 1 // the last block
		}
		dst = append(append(dst, byte(head), byte(head>>8), byte(head>>16)), data[:size]...)
		data = data[size:]
	}
	return dst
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
		zstd.WithEncoderCRC(false), zstd.WithZeroFrames(true), zstd.WithWindowSize(maxZstdBlock))...)
	if err != nil {
		panic(err) // the options are constants
	}
	return e
}
