package bundle

import (
	"math/bits"

	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
)

const (
	// rowWork is about the nanoseconds that a pass spends on a row.
	rowWork = 8
	// leastShare is the work that is worth handing to another thread, whose cache must then
	// exchange its part of each vector with ours.
	leastShare = 100_000
	// prefetchEntries is how far the upward passes prefetch.
	prefetchEntries = -32 * vec.Lanes
)

// A Runner runs the kernels over the vectors of a Game in one precision. It is for one
// goroutine, and its passes allocate nothing.
type Runner[T vec.Float] struct {
	*Game
	team     *pool.Team
	kernels  *vec.Kernels[T]
	matrices [2]matrix[T]
	links    [2][][]placedLink // for each block
	// shares holds, for each player and stage, the block at which each worker starts, and the end.
	shares [2][][]int

	// The two players take turns with this scratch memory. A kernel that takes only some of the
	// lanes at once has a plane of each for each part of a row.
	pairs, lines, sums []T
	slots              int // in a plane
	laneShift          int
	workers            []workerScratch[T]
	ones               []T

	// The loop under way.
	player   int
	share    []int
	body     func(block, worker int)
	runShare func(part, worker int)

	prox    proxPass[T]
	regret  regretPass[T]
	measure measurePass[T]
}

type workerScratch[T vec.Float] struct{ block, pairs, roots []T }

// NewRunner builds the game's matrices. Free releases them.
func NewRunner[T vec.Float](g *Game, team *pool.Team) *Runner[T] {
	r := &Runner[T]{Game: g, team: team, kernels: vec.CurrentKernels[T]()}
	r.slots = max(g.Layouts[0].slots, g.Layouts[1].slots)
	r.laneShift = bits.TrailingZeros(uint(r.kernels.Lanes))
	team.Run(2, func(player, _ int) { r.matrices[player] = newMatrix[T](g, player) })
	mostRows := 0
	for player, l := range g.Layouts {
		r.links[player] = r.placeLinks(l)
		for stage, first := range l.stages[:len(l.stages)-1] {
			r.shares[player] = append(r.shares[player], r.divide(player, first, l.stages[stage+1]))
		}
		for _, b := range l.Blocks {
			mostRows = max(mostRows, b.rows)
		}
	}
	for range team.Count() {
		blockLen := mostRows * vec.Lanes
		r.workers = append(r.workers, workerScratch[T]{
			block: vec.Get[T](blockLen), pairs: vec.Get[T](2 * blockLen), roots: vec.Get[T](2 * vec.Lanes),
		})
	}
	r.sums = vec.Get[T](r.slots * vec.Lanes)
	r.ones = vec.Get[T](max(mostRows, vec.Lanes))
	vec.Fill(r.ones, 1)
	r.runShare = func(part, worker int) {
		for block := r.share[part]; block < r.share[part+1]; block++ {
			r.body(block, worker)
		}
	}
	r.prox.bind(r)
	r.regret.bind(r)
	r.measure.bind(r)
	return r
}

// divide shares out the blocks [first, end) by their work.
func (r *Runner[T]) divide(player, first, end int) []int {
	work := func(block int) int {
		return rowWork*r.Layouts[player].Blocks[block].rows + r.matrices[player].work(block)
	}
	total := 0
	for block := first; block < end; block++ {
		total += work(block)
	}
	parts, share, before := min(r.team.Count(), 1+total/leastShare), []int{first}, 0
	for block := first; block < end; block++ {
		if block > first && len(share) < parts && (before+work(block)/2)*parts >= total*len(share) {
			share = append(share, block)
		}
		before += work(block)
	}
	return append(share, end)
}

// Free gives the memory back.
func (r *Runner[T]) Free() {
	for i := range r.workers {
		vec.Put(&r.workers[i].block, &r.workers[i].pairs, &r.workers[i].roots)
	}
	vec.Put(&r.pairs, &r.lines, &r.sums, &r.ones, &r.prox.x)
	r.matrices = [2]matrix[T]{}
}

// MaxLen returns the length of the longer of the two players' vectors.
func (r *Runner[T]) MaxLen() int { return max(r.Layouts[0].Len(), r.Layouts[1].Len()) }

// Downward calls body, in parallel, on each of a player's blocks, after those above it.
func (r *Runner[T]) Downward(player int, body func(block, worker int)) {
	r.player, r.body = player, body
	for _, r.share = range r.shares[player] {
		r.team.Run(len(r.share)-1, r.runShare)
	}
}

func (r *Runner[T]) upward(player int, body func(block, worker int)) {
	r.player, r.body = player, body
	for stage := len(r.shares[player]) - 1; stage >= 0; stage-- {
		r.share = r.shares[player][stage]
		r.team.Run(len(r.share)-1, r.runShare)
	}
}

func (r *Runner[T]) block(i int) *Block { return &r.Layouts[r.player].Blocks[i] }

// MulMagnitudes sets a block of a player's vector to the product of the absolute values of the
// payoffs with an opposing vector.
func (r *Runner[T]) MulMagnitudes(player, block int, dst, src []T) {
	r.matrices[player].mulMagnitudes(r.kernels, block, dst, src)
}

// slotsOf returns a block's slots, of size numbers each, for the lanes from the given one.
func (r *Runner[T]) slotsOf(all []T, size int, b *Block, lane int) []T {
	return all[(lane*r.slots+b.slot<<r.laneShift)*size:]
}

// fillInlets sums the first one or two numbers of the slots of the pieces below a block.
func (r *Runner[T]) fillInlets(all []T, size, numbers, block int) {
	b, lanes := r.block(block), r.kernels.Lanes
	for lane := 0; lane < vec.Lanes; lane += lanes {
		slots := r.slotsOf(all, size, b, lane)
		clear(slots[:size*lanes])
		clear(slots[(1+b.Points())*size*lanes:][:b.inlets*size*lanes])
	}
	for _, l := range r.links[r.player][block] {
		from, to := int(l.fromSlot)*size+int(l.fromLane), int(l.toSlot)*size+int(l.toLane)
		all[to] += all[from]
		if numbers == 2 {
			all[to+lanes] += all[from+lanes]
		}
	}
}

// A placedLink is a link in the planes of a runner's slots, were those of one number each.
type placedLink struct {
	fromSlot, toSlot int32
	fromLane, toLane uint8
}

func (r *Runner[T]) placeLinks(l *Layout) [][]placedLink {
	place := func(at slotLane) (slot int32, lane uint8) {
		within := int(at.lane) & (r.kernels.Lanes - 1)
		return int32((int(at.lane)-within)*r.slots + (l.Blocks[at.block].slot+int(at.slot))<<r.laneShift), uint8(within)
	}
	placed := make([][]placedLink, len(l.Blocks))
	for i, b := range l.Blocks {
		placed[i] = make([]placedLink, len(b.links))
		for j, link := range b.links {
			p := &placed[i][j]
			p.fromSlot, p.fromLane = place(link.from)
			p.toSlot, p.toLane = place(link.to)
		}
	}
	return placed
}

// fillEntries gives x, a block, its reaches from the vector above.
func fillEntries[T vec.Float](b *Block, x, above []T) {
	for _, e := range b.entries {
		row := (*[vec.Lanes]T)(x[e.row*vec.Lanes:])
		*row = [vec.Lanes]T{}
		for lane, parent := range e.parents {
			row[lane] = above[parent]
		}
	}
}

// realize is vec.Tree.Realize on a block whose entry rows are filled.
func (r *Runner[T]) realize(b *Block, x, weights []T) {
	for lane := 0; lane < vec.Lanes; lane += r.kernels.Lanes {
		r.kernels.Realize(x[lane:], weights[lane:], b.points, 1, vec.Lanes)
	}
}
