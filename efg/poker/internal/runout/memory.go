package runout

import (
	"math"

	"github.com/metanash/metanash/internal/kernel/street"
)

// Where the narrower widths stop being of use.
const (
	// Ranges that are compatible less often lose too many digits to card removal.
	singleChance = 0.05
	// Stacks, in pots, beside which the regrets of small pots are lost.
	halfDepth, singleDepth = 500, 1e4
	// A target, in pots, for which half precision takes more iterations.
	halfTarget = 0.9e-4
)

// halfNoise returns about the exploitability from which the rounding of an average in half precision slows a
// solve down. The errors of some hundred iterations add up like a random walk, and cancel across hands. A best
// response gains them on all that can be put in.
func (p *Plan) halfNoise() float64 {
	const lastPlaces = 14 // fitted to spots with few hands
	return lastPlaces / street.Unit[uint16]() * p.deepest / math.Sqrt(p.deck.effectiveHands())
}

// firstWidth returns the width in which a solve starts.
func (p *Plan) firstWidth(s Settings) Width {
	pot := p.nodes[0].Pot
	// Half precision would lose the regrets of the lines that only trembles reach.
	wantsSingle := p.constraints.Tremble > 0 || s.Target > 0 && s.Target < max(halfTarget*pot, p.halfNoise())
	switch {
	case s.predecessor != nil:
		return s.predecessor.Width()
	case p.deck.CompatibleChance < singleChance || p.deepest > singleDepth*pot:
		return Double
	case p.deepest > halfDepth*pot, s.SkipsHalf, wantsSingle && s.fits(p.memory(Single, s)):
		return Single
	}
	return Half
}

// Memory estimates the bytes that a solve takes in the width that it starts in.
func (p *Plan) Memory(s Settings) int64 { return p.memory(p.firstWidth(s), s) }

func (p *Plan) memory(w Width, s Settings) int64 {
	regrets, _ := p.lengths()
	average := p.averageBytes(w)
	if average <= smallCopy {
		average *= 2
	}
	working := p.workingBytes(s.Threads) + p.lastCorrectionsBytes(s.Method)
	return int64(w)*(regrets[0]+regrets[1]) + average + p.deck.tableBytes() + working
}

func (p *Plan) averageBytes(w Width) int64 {
	_, average := p.lengths()
	return int64(w) * (average[0] + average[1])
}

// ProofMemory estimates the bytes that Prove takes, with the strategy itself.
func (s *Strategy) ProofMemory(threads int) int64 {
	return s.averageBytes(s.Width()) + s.deck.tableBytes() + s.workingBytes(threads)
}

// workingBytes returns the memory of the traversals. The one that proves the answer
// is made while the one that learns is still there.
func (p *Plan) workingBytes(threads int) int64 {
	const bytesPerNode = 250 // of the plan, and of the programs in both precisions
	scratch := scratchBytes[float32](p, threads) + scratchBytes[float64](p, threads)
	return scratch + bytesPerNode*int64(len(p.nodes)) + p.lockBytes()
}

// widenMemory returns the peak of a solve that goes on in a wider type. The last
// buffer to be widened is there in both.
func (p *Plan) widenMemory(w Width, s Settings) int64 {
	_, average := p.lengths()
	return p.memory(w, s) + int64(w/2)*average[1]
}
