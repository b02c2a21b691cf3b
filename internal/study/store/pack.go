package store

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"slices"
)

// The encodings of a vector, told apart by its first byte.
const (
	encodingFloat = 0
	encodingGrid  = 1
)

const (
	gridSteps = 1 << 23 // a float32 solve hands out multiples of 1/gridSteps
	oneBits   = 0x3FF0000000000000
	groupSize = 64 // entries for each pair of bitmaps
	groupSpan = 16 // bytes of a pair of bitmaps
)

var errVector = errors.New("the strategy is malformed")

// maxPacked bounds the bytes that appendVector adds for n entries.
func maxPacked(n int) int { return 1 + groupSpan + 8*n }

func groupsOf(n int) int { return (n + groupSize - 1) / groupSize }

// cutFractions splits an encoded vector of n entries where its 24-bit integers
// begin. They are the entries strictly between 0 and 1.
func cutFractions(packed []byte, n int) (head, fractions []byte) {
	if packed[0] != encodingGrid {
		return packed, nil
	}
	at := 1 + groupsOf(n)*groupSpan
	return packed[:at], packed[at:]
}

// appendVector appends a lossless encoding of v to dst.
func appendVector(dst []byte, v []float64) []byte {
	if packed, ok := appendGrid(dst, v); ok {
		return packed
	}
	dst = append(slices.Grow(dst, 1+8*len(v)), encodingFloat)
	for _, x := range v {
		dst = binary.LittleEndian.AppendUint64(dst, math.Float64bits(x))
	}
	return dst
}

// appendGrid appends two bitmaps for each group of entries (not zero; neither
// zero nor one), then the entries marked in the second as 24-bit integers.
// It reports false if some entry is not on the grid.
func appendGrid(dst []byte, v []float64) ([]byte, bool) {
	start := len(dst)
	bitmapBytes := groupsOf(len(v)) * groupSpan
	size := 1 + bitmapBytes + 3*len(v) + 1 // each value is written as four bytes
	out := slices.Grow(dst, size)[:start+size]
	out[start] = encodingGrid
	bitmaps, end := out[start+1:], start+1+bitmapBytes

	var padded [groupSize]float64
	for ; len(v) > 0; bitmaps = bitmaps[groupSpan:] {
		group := &padded
		if len(v) >= groupSize {
			group, v = (*[groupSize]float64)(v), v[groupSize:]
		} else {
			copy(padded[:], v)
			v = nil
		}
		nonzero, mixed := classify(group)
		binary.LittleEndian.PutUint64(bitmaps, nonzero)
		binary.LittleEndian.PutUint64(bitmaps[8:], mixed)
		for ; mixed != 0; mixed &= mixed - 1 {
			scaled := group[bits.TrailingZeros64(mixed)%groupSize] * gridSteps
			steps := int64(scaled)
			if float64(steps) != scaled || uint64(steps-1) >= gridSteps-1 {
				return nil, false
			}
			binary.LittleEndian.PutUint32(out[end:], uint32(steps))
			end += 3
		}
	}
	return out[:end], true
}

// classify marks the entries that are not +0, and those that are not 1 either.
// It does not branch on them, because they are too irregular to predict.
func classify(group *[groupSize]float64) (nonzero, mixed uint64) {
	var notOne uint64
	for i := groupSize - 4; i >= 0; i -= 4 {
		a, b := math.Float64bits(group[i+3]), math.Float64bits(group[i+2])
		c, d := math.Float64bits(group[i+1]), math.Float64bits(group[i])
		nonzero = shiftIn(shiftIn(shiftIn(shiftIn(nonzero, a), b), c), d)
		notOne = shiftIn(shiftIn(shiftIn(shiftIn(notOne, a^oneBits), b^oneBits), c^oneBits), d^oneBits)
	}
	return nonzero, nonzero & notOne
}

// shiftIn returns mask shifted left, with a low bit of 1 unless x is 0.
func shiftIn(mask, x uint64) uint64 {
	_, carry := bits.Add64(x, math.MaxUint64, 0)
	mask, _ = bits.Add64(mask, mask, carry)
	return mask
}

// readVector decodes n entries from the start of src and returns the rest.
func readVector(src []byte, n int) (v []float64, rest []byte, err error) {
	if len(src) == 0 {
		return nil, nil, errVector
	}
	encoding, src := src[0], src[1:]
	switch {
	case encoding == encodingGrid:
		return readGrid(src, n)
	case encoding != encodingFloat || len(src)/8 < n:
		return nil, nil, errVector
	}
	v = make([]float64, n)
	for i := range v {
		v[i] = math.Float64frombits(binary.LittleEndian.Uint64(src[8*i:]))
	}
	return v, src[8*n:], nil
}

func readGrid(src []byte, n int) (v []float64, rest []byte, err error) {
	groups := groupsOf(n)
	if len(src)/groupSpan < groups {
		return nil, nil, errVector
	}
	v, rest = make([]float64, n), src[groups*groupSpan:]
	for g := range groups {
		nonzero := binary.LittleEndian.Uint64(src[g*groupSpan:])
		mixed := binary.LittleEndian.Uint64(src[g*groupSpan+8:])
		group := v[g*groupSize:]
		if mixed&^nonzero != 0 || bits.Len64(nonzero) > len(group) || len(rest) < 3*bits.OnesCount64(mixed) {
			return nil, nil, errVector
		}
		for ones := nonzero &^ mixed; ones != 0; ones &= ones - 1 {
			group[bits.TrailingZeros64(ones)] = 1
		}
		for ; mixed != 0; mixed &= mixed - 1 {
			steps := int(rest[0]) | int(rest[1])<<8 | int(rest[2])<<16
			group[bits.TrailingZeros64(mixed)] = float64(steps) / gridSteps
			rest = rest[3:]
		}
	}
	return v, rest, nil
}
