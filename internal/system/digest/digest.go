// Package digest sums numbers and texts into a SHA-256 that is the same on every machine.
package digest

import (
	"crypto/sha256"
	"encoding/binary"
	"hash"
	"math"
)

// A Sum is a digest.
type Sum = [sha256.Size]byte

// A Writer takes the parts of a digest.
type Writer struct {
	hash    hash.Hash
	pending []byte
}

// New returns a Writer that has been given nothing.
func New() *Writer { return &Writer{hash: sha256.New()} }

// Word adds an integer.
func (w *Writer) Word(x uint64) {
	const block = 4 << 10
	w.pending = binary.LittleEndian.AppendUint64(w.pending, x)
	if len(w.pending) >= block {
		w.flush()
	}
}

// Exact adds a number with all its bits.
func (w *Writer) Exact(x float64) { w.Word(math.Float64bits(x + 0)) } // adding 0 turns -0 into 0

// Rounded adds a number to about ten digits, for one whose last digits depend on how it was scaled.
func (w *Writer) Rounded(x float64) {
	const droppedBits = 20
	w.Word((math.Float64bits(x+0) + 1<<(droppedBits-1)) >> droppedBits)
}

// Text adds a text, and where it ends.
func (w *Writer) Text(text string) {
	w.Word(uint64(len(text)))
	w.pending = append(w.pending, text...)
}

func (w *Writer) flush() {
	w.hash.Write(w.pending)
	w.pending = w.pending[:0]
}

// Sum returns the digest of all that has been added so far.
func (w *Writer) Sum() Sum {
	w.flush()
	return Sum(w.hash.Sum(nil))
}
