package runout

import (
	"maps"
	"math"
	"slices"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// batchLines is the most lines in a batch on the river, and the number of closings
// that a showdown takes at once in float32.
const batchLines = vec.Lanes

// pack orders the river's lines into batches that are small, so that they stay in
// cache, and whose closings fill whole showdowns. It starts a batch with the
// largest line left, and tops it up with the largest that fit.
func pack(lines []line) (packed []line, batches []batch) {
	left := newLinePool(lines)
	for len(packed) < len(lines) {
		b := batch{first: len(packed)}
		for room := math.MaxInt; room > 0 && len(packed)-b.first < batchLines; room = -b.closings & (batchLines - 1) {
			l, ok := left.takeLargest(room)
			// If none fits, a further showdown gives them another chance.
			isWorthMore := b.closings <= 3*batchLines || room >= batchLines/4
			if !ok && isWorthMore {
				l, ok = left.takeLargest(math.MaxInt)
			}
			if !ok {
				break
			}
			packed = append(packed, l)
			b.closings += l.closings
		}
		b.end = len(packed)
		batches = append(batches, b)
	}
	return packed, batches
}

// A linePool holds lines by their number of closings.
type linePool struct {
	lines map[int][]line
	sizes []int // the numbers that have a line, ascending
}

func newLinePool(lines []line) *linePool {
	p := &linePool{lines: map[int][]line{}}
	for _, l := range lines {
		p.lines[l.closings] = append(p.lines[l.closings], l)
	}
	p.sizes = slices.Sorted(maps.Keys(p.lines))
	return p
}

// takeLargest removes a line with the most closings that fit in room.
func (p *linePool) takeLargest(room int) (l line, ok bool) {
	i, isExact := slices.BinarySearch(p.sizes, room)
	if !isExact {
		i--
	}
	if i < 0 {
		return l, false
	}
	like := p.lines[p.sizes[i]]
	p.lines[p.sizes[i]] = like[1:]
	if len(like) == 1 {
		p.sizes = slices.Delete(p.sizes, i, i+1)
	}
	return like[0], true
}
