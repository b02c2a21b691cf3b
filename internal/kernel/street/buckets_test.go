package street

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// A bucketCase is two lists of buckets over a few cards, each of which has from one to four copies.
type bucketCase struct {
	copies        Copies
	own, opposing []Hand
	matchup       Matchup
}

func randomBuckets(tr *trial) (c bucketCase) {
	const faces = 7
	for face := range faces {
		c.copies[face] = uint8(1 + tr.IntN(4))
	}
	for low := range uint8(faces) {
		for high := low; high < faces; high++ {
			h := Hand{Cards: [2]uint8{low, high}, Strength: tr.Int32N(6)}
			for _, list := range []*[]Hand{&c.own, &c.opposing} {
				if len(c.handsOf(h)) > 0 && (len(*list) == 0 || tr.IntN(4) > 0) {
					*list = append(*list, h)
				}
			}
		}
	}
	for _, list := range [][]Hand{c.own, c.opposing} {
		slices.SortStableFunc(list, func(a, b Hand) int { return int(a.Strength - b.Strength) })
		for i := range list {
			list[i].Lane = i
		}
	}
	c.matchup = NewBucketMatchup(c.own, c.opposing, &c.copies)
	return c
}

// handsOf lists a bucket's hands, each as a set of copies.
func (c *bucketCase) handsOf(bucket Hand) (hands []uint32) {
	for i := range c.copies[bucket.Cards[0]] {
		for j := range c.copies[bucket.Cards[1]] {
			if first, second := 4*bucket.Cards[0]+i, 4*bucket.Cards[1]+j; first < second {
				hands = append(hands, 1<<first|1<<second)
			}
		}
	}
	return hands
}

// compatible counts the opposing bucket's hands that one hand of the own bucket can meet.
func (c *bucketCase) compatible(own, opposing Hand) (count float64) {
	hand := c.handsOf(own)[0]
	for _, other := range c.handsOf(opposing) {
		if hand&other == 0 {
			count++
		}
	}
	return count
}

func bucketShowdownTrial[T vec.Float](showdown func(*Tables[T], Slots[T], int, []T, *Matchup, *Ahead)) func(*trial) {
	return func(tr *trial) {
		c, tables := randomBuckets(tr), NewTables[T]()
		defer tables.Free()
		s := randomSlots[T](tr, Columns[T](), max(len(c.own), len(c.opposing)))
		showdown(tables, s, 0, guarded(tr, 2*Columns[T](), func() T { return T(tr.Float64()) }), &c.matchup, new(Ahead))
		for slot := range Columns[T]() {
			keep(tr, 2000*vec.Epsilon[T](), s.Lanes(slot, Value, Padded(len(c.own)))...) // of sums of up to 400
		}
	}
}

func TestAShowdownOfBucketsIsTheSumOverTheirHands(t *testing.T) {
	for seed := range uint64(20) {
		tr := &trial{Rand: rand.New(rand.NewPCG(seed, 2))}
		c, tables := randomBuckets(tr), NewTables[float64]()
		s := randomSlots[float64](tr, Columns[float64](), max(len(c.own), len(c.opposing)))
		before, halfPots := slices.Clone(s), guarded(tr, Columns[float64](), tr.Float64)
		tables.Showdown(s, 0, halfPots, &c.matchup, new(Ahead))
		for slot, halfPot := range halfPots {
			reach, paid := before.Lanes(slot, Reach, MaxLanes), before.Lanes(slot, Value, MaxLanes)
			for _, own := range c.own {
				want := 0.0
				for _, other := range c.opposing {
					halves := float64(1 + min(max(own.Strength-other.Strength, -1), 1))
					want += c.compatible(own, other) * (2*paid[other.Lane] + halves*halfPot*reach[other.Lane])
				}
				if got := s.Lanes(slot, Value, MaxLanes)[own.Lane]; !(math.Abs(got-want) < 1e-10) {
					t.Fatalf("seed %d: the bucket %v gets %v, want %v", seed, own.Cards, got, want)
				}
			}
		}
	}
}

func TestAContestIsTheSumOverCompatibleHands(t *testing.T) {
	const count = 2
	n, room := Columns[float64](), &ContestRoom[float64]{Panel: make([]float64, PanelLen)}
	for seed := range uint64(20) {
		tr := &trial{Rand: rand.New(rand.NewPCG(seed, 3))}
		c, tables := randomBuckets(tr), NewTables[float64]()
		order := tr.Perm(len(c.own))
		contest := Contest{Matchup: &c.matchup, Order: NewLaneMap(order), Columns: 5}
		for range order {
			contest.OwnBuckets = append(contest.OwnBuckets, int16(tr.IntN(3)))
		}
		for range c.opposing {
			contest.OpposingBuckets = append(contest.OpposingBuckets, int16(tr.IntN(5)))
		}
		for range 3 * 5 {
			contest.Payoffs = append(contest.Payoffs, uint8(tr.IntN(256)))
		}
		dstLen, srcLen := TableLen[float64](len(c.own)), TableLen[float64](len(c.opposing))
		dst, src := make([]float64, count*dstLen), guarded(tr, count*srcLen, tr.Float64)
		tables.Contest(dst, src, count, &contest, room)
		for column := range count * n {
			for place, lane := range order {
				want := 0.0
				for _, other := range c.opposing {
					payoff := float64(contest.Payoffs[5*contest.OwnBuckets[lane]+contest.OpposingBuckets[other.Lane]])
					want += c.compatible(c.own[lane], other) * payoff * src[column/n*srcLen+(1+other.Lane)*n+column%n]
				}
				if got := dst[column/n*dstLen+(1+place)*n+column%n]; !(math.Abs(got-want) < 1e-8) {
					t.Fatalf("seed %d: lane %d gets %v, want %v", seed, lane, got, want)
				}
			}
		}
	}
}
