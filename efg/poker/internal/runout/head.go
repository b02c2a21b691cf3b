package runout

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/metanash/metanash/internal/system/damage"
)

// A head is what an encoded strategy says of itself first.
type head struct {
	width              Width
	streets            int
	draft              int // the rivers under each turn, or 0 for all
	hasLater, isMerged bool
	history
}

const (
	headSize    = 4 // without the rivers of a draft, and without a history
	historySize = 8 + 8

	// The bits of the head's third byte.
	laterBit   = 1
	regretsBit = 2

	// draftBit is in the byte of the streets, where a reader that knows no drafts must refuse it.
	draftBit = 128
)

func (h head) bytes() []byte {
	raw := []byte{byte(h.width), byte(h.streets), 0, 0}
	if h.hasLater {
		raw[2] |= laterBit
	}
	if h.isMerged {
		raw[3] = 1
	}
	if h.draft > 0 {
		raw[1] |= draftBit
		raw = append(raw, byte(h.draft))
	}
	if h.rounds > 0 {
		raw[2] |= regretsBit
		raw = binary.LittleEndian.AppendUint64(raw, math.Float64bits(h.rounds))
		raw = binary.LittleEndian.AppendUint64(raw, math.Float64bits(h.gap))
	}
	return raw
}

// readHead also returns the bytes as they are stored, for their checksum.
func readHead(data io.ReaderAt) (head, []byte, error) {
	raw := make([]byte, headSize+1+historySize)
	n, err := data.ReadAt(raw, 0)
	if err != nil && err != io.EOF {
		return head{}, nil, err
	}
	if bytes.HasPrefix(raw, []byte("\x89MNS")) {
		return head{}, nil, errors.New("this is a whole saved solution, with its game: open it with study.Open")
	}
	contents, isDraft, historyAt := raw[2], raw[1]&draftBit != 0, headSize
	if isDraft {
		historyAt++
	}
	raw = raw[:historyAt+historySize]
	if contents&regretsBit == 0 {
		raw = raw[:historyAt]
	}
	if n < len(raw) {
		return head{}, nil, damage.Errorf("it ends after %d bytes", n)
	}
	h := head{width: Width(raw[0]), hasLater: contents&laterBit != 0, isMerged: raw[3] != 0}
	h.streets = int(raw[1] &^ draftBit)
	if isDraft {
		h.draft = int(raw[headSize])
		if h.draft == 0 || h.draft >= AllRivers {
			return head{}, nil, damage.Errorf("it claims to be a draft of %d rivers", h.draft)
		}
	}
	if contents&regretsBit != 0 {
		h.rounds = math.Float64frombits(binary.LittleEndian.Uint64(raw[historyAt:]))
		h.gap = math.Float64frombits(binary.LittleEndian.Uint64(raw[historyAt+8:]))
		if !(h.rounds > 0 && h.rounds < math.MaxInt64 && h.gap > 0) {
			return head{}, nil, damage.Errorf("it claims a gap of %v after %v iterations", h.gap, h.rounds)
		}
	}
	return h, raw, nil
}

// IsMerged reports whether an encoded strategy is for a deck that has symmetries.
func IsMerged(data io.ReaderAt) (bool, error) {
	h, _, err := readHead(data)
	return h.isMerged, err
}

// DraftOf returns the Spot.Draft of the deck that an encoded strategy is for.
func DraftOf(data io.ReaderAt) (int, error) {
	h, _, err := readHead(data)
	return h.draft, err
}
