package runout

import (
	"bytes"
	"crypto/sha256"
	"errors"
)

// A Stamp names the game of an encoded strategy. It ends the first chunk, as a frame that zstd skips,
// so a strategy is the same to a decoder with it and without it.
type Stamp [sha256.Size]byte

// stampHeader begins a skippable frame of a stamp's size.
var stampHeader = []byte{0x50, 0x2A, 0x4D, 0x18, sha256.Size, 0, 0, 0}

func (s Stamp) appendTo(chunk []byte) []byte {
	return append(append(chunk, stampHeader...), s[:]...)
}

// checkStamp refuses a first chunk that is stamped with another game. The earliest strategies have no stamp.
func (r *reader) checkStamp(first *chunk, wanted Stamp) error {
	var room buffers
	if err := r.readPacked(first, &room); err != nil {
		return err
	}
	frame := room.packed[max(len(room.packed)-len(stampHeader)-len(wanted), 0):]
	if found, isStamped := bytes.CutPrefix(frame, stampHeader); isStamped && !bytes.Equal(found, wanted[:]) {
		return errors.New("the strategy is of another game: its board, ranges, pot, stack or betting differ")
	}
	return nil
}
