package kron_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/metanash/metanash/kron"
)

// A recipe describes a kind of random game.
type recipe struct {
	name     string
	seeds    uint64
	hands    [2]int
	cards    int     // the size of the deck, if under 52
	ranks    int32   // the number of strengths
	parts    int     // from the second on, each has a card that makes hands absent
	unsorted bool    // lanes are in no order of strength
	light    float64 // if not 0, the weight of about half the hands
	blocked  bool    // and the others all hold the same card
	leaves   int     // the most terminals in a block, if not 8
}

var recipes = []recipe{
	{name: "sorted", seeds: 3, hands: [2]int{130, 75}, ranks: 1000, parts: 1},
	{name: "unsorted", seeds: 3, hands: [2]int{64, 97}, ranks: 1000, parts: 1, unsorted: true},
	{name: "ties", seeds: 3, hands: [2]int{90, 90}, cards: 15, ranks: 4, parts: 1},
	{name: "the board plays", seeds: 2, hands: [2]int{50, 40}, cards: 12, ranks: 1, parts: 1},
	{name: "one hand each", seeds: 8, hands: [2]int{1, 1}, cards: 8, ranks: 2, parts: 1},
	{name: "one hand first", seeds: 3, hands: [2]int{1, 70}, cards: 14, ranks: 9, parts: 2},
	{name: "one hand second", seeds: 3, hands: [2]int{33, 1}, cards: 14, ranks: 9, parts: 1},
	{name: "few hands", seeds: 12, hands: [2]int{2, 3}, cards: 6, ranks: 3, parts: 2},
	{name: "light hands", seeds: 3, hands: [2]int{80, 60}, ranks: 20, parts: 1, light: 1e-30},
	{name: "blocked to 1e-2", seeds: 3, hands: [2]int{60, 70}, cards: 16, ranks: 20, parts: 1, light: 1e-2, blocked: true},
	{name: "blocked to 1e-6", seeds: 3, hands: [2]int{60, 70}, cards: 16, ranks: 20, parts: 1, light: 1e-6, blocked: true},
	{name: "blocked to 1e-30", seeds: 3, hands: [2]int{60, 70}, cards: 16, ranks: 20, parts: 2, light: 1e-30, blocked: true},
	{name: "parts", seeds: 3, hands: [2]int{70, 81}, cards: 20, ranks: 12, parts: 5, unsorted: true},
	{name: "many terminals", seeds: 3, hands: [2]int{40, 35}, ranks: 12, parts: 2, leaves: 70},
	{name: "wide", seeds: 1, hands: [2]int{700, 1326}, ranks: 150, parts: 1, leaves: 2},
}

// A game is random factors, with what the tests need to know about them.
type game struct {
	kron.Factors
	hands     map[*kron.Deal][2][]kron.Hand
	unblocked float64              // the chance that two hands share no card
	largest   map[[2]int32]float64 // the largest |K| at each pair of sequences
	payoffSum map[[2]int32]float64 // the sum of the magnitudes of the payoffs there
	nonzeros  int64
}

func (r recipe) game(rng *rand.Rand) game {
	g := game{hands: map[*kron.Deal][2][]kron.Hand{}}
	deck := rng.Perm(52)[:cmp.Or(r.cards, 52)]
	var pairs [][2]uint8
	for i, a := range deck {
		for _, b := range deck[:i] {
			pairs = append(pairs, [2]uint8{uint8(a), uint8(b)})
		}
	}
	var held [2][]int // indices of pairs
	strengths := randomStrengths(rng, len(pairs), r.ranks)
	for player, n := range r.hands {
		held[player] = rng.Perm(len(pairs))[:n]
		if !r.unsorted {
			slices.SortFunc(held[player], func(i, j int) int { return cmp.Compare(strengths[i], strengths[j]) })
		}
		g.Sequences[player] = 1 + rng.IntN(cmp.Or(r.leaves, 8))
		g.Weights[player] = r.weights(rng, pairs, held[player], uint8(deck[0]))
	}
	for part := range r.parts {
		var hands [2][]kron.Hand
		for player := range hands {
			for _, i := range held[player] {
				h := kron.Hand{Cards: pairs[i], Strength: strengths[i]}
				if part > 0 && slices.Contains(h.Cards[:], uint8(deck[part])) {
					h.Strength = kron.Absent
				}
				if rng.IntN(2) == 0 {
					slices.Reverse(h.Cards[:])
				}
				hands[player] = append(hands[player], h)
			}
		}
		deal, err := kron.NewDeal(hands[0], hands[1])
		if err != nil {
			panic(err)
		}
		if g.hands[deal] = hands; part == 0 {
			g.eachPair(deal, func(i, j int, _ float64) { g.unblocked += g.Weights[0][i] * g.Weights[1][j] })
		}
		blocks := []kron.Block{{Deal: deal, Terminals: r.terminals(rng, g)}}
		if part%2 == 1 {
			blocks = append(blocks, kron.Block{Deal: g.Parts[0][0].Deal, Terminals: r.terminals(rng, g)}, kron.Block{Deal: deal})
		}
		g.Parts = append(g.Parts, blocks)
		strengths = randomStrengths(rng, len(pairs), r.ranks)
	}
	g.measure()
	return g
}

func randomStrengths(rng *rand.Rand, n int, ranks int32) []int32 {
	strengths := make([]int32, n)
	for i := range strengths {
		strengths[i] = rng.Int32N(ranks) * 1009
	}
	return strengths
}

func (r recipe) weights(rng *rand.Rand, pairs [][2]uint8, held []int, blocker uint8) []float64 {
	weights, total := make([]float64, len(held)), 0.0
	for lane, i := range held {
		weights[lane] = 0.01 + rng.Float64()
		if r.blocked && !slices.Contains(pairs[i][:], blocker) || !r.blocked && r.light > 0 && rng.IntN(2) == 0 {
			weights[lane] *= r.light
		}
		total += weights[lane]
	}
	for lane := range weights {
		weights[lane] /= total
	}
	return weights
}

// terminals returns folds, showdowns and both at once, conditioned on the hands
// not blocking each other as the payoffs of a real game are.
func (r recipe) terminals(rng *rand.Rand, g game) []kron.Terminal {
	terminals := make([]kron.Terminal, 1+rng.IntN(cmp.Or(r.leaves, 8)))
	payoff := func() float64 { return 100 * rng.NormFloat64() / cmp.Or(g.unblocked, 1) }
	for i := range terminals {
		t := &terminals[i]
		t.Sequences = [2]int32{rng.Int32N(int32(g.Sequences[0])), rng.Int32N(int32(g.Sequences[1]))}
		kind := rng.IntN(5)
		if kind <= 2 {
			t.Showdown = payoff()
		}
		if kind >= 2 {
			t.Fold = payoff()
		}
	}
	return terminals
}

// eachPair visits the pairs of hands that can meet, with their entry of W.
func (g *game) eachPair(deal *kron.Deal, visit func(i, j int, w float64)) {
	hands := g.hands[deal]
	for i, a := range hands[0] {
		for j, b := range hands[1] {
			shared := a.Cards[0] == b.Cards[0] || a.Cards[0] == b.Cards[1] || a.Cards[1] == b.Cards[0] || a.Cards[1] == b.Cards[1]
			if !shared && a.Strength != kron.Absent && b.Strength != kron.Absent {
				visit(i, j, float64(cmp.Compare(a.Strength, b.Strength)))
			}
		}
	}
}

func (g *game) eachTerminal(visit func(*kron.Deal, kron.Terminal)) {
	for _, block := range slices.Concat(g.Parts...) {
		for _, t := range block.Terminals {
			visit(block.Deal, t)
		}
	}
}

// measure writes K out in full.
func (g *game) measure() {
	g.largest, g.payoffSum = map[[2]int32]float64{}, map[[2]int32]float64{}
	full, cols := map[[2]int32][]float64{}, len(g.Weights[1])
	g.eachTerminal(func(deal *kron.Deal, t kron.Terminal) {
		if full[t.Sequences] == nil {
			full[t.Sequences] = make([]float64, len(g.Weights[0])*cols)
		}
		k := full[t.Sequences]
		g.eachPair(deal, func(i, j int, w float64) { k[i*cols+j] += t.Fold + t.Showdown*w })
		g.payoffSum[t.Sequences] += math.Abs(t.Fold) + math.Abs(t.Showdown)
	})
	for at, k := range full {
		g.largest[at] = max(slices.Max(k), -slices.Min(k))
		for _, v := range k {
			if v != 0 {
				g.nonzeros++
			}
		}
	}
}

// index and length spell out the layout of efg.Treeplex.
func (g *game) index(player int, sequence int32, lane int) int {
	if len(g.Weights[player]) == 1 {
		return int(sequence)
	}
	return (lane/16*g.Sequences[player]+int(sequence))*16 + lane%16
}

func (g *game) length(player int) int {
	if lanes := len(g.Weights[player]); lanes > 1 {
		return (lanes + 15) / 16 * 16 * g.Sequences[player]
	}
	return g.Sequences[player]
}

// A naiveProduct is an input to an operator and the result that it must give.
// An entry's scale is the sum of the magnitudes of its terms at full strategy,
// or that of an average hand if this is more.
type naiveProduct struct {
	player           int
	src, want, scale []float64
}

func (g *game) naiveProduct(rng *rand.Rand, player int) naiveProduct {
	other, n := 1-player, g.length(player)
	p := naiveProduct{player, make([]float64, g.length(other)), make([]float64, n), make([]float64, n)}
	for i := range p.src { // padding lanes too: their weight is 0
		p.src[i] = float64(max(0, 1.3*rng.Float32()-0.3))
	}
	sign := float64(1 - 2*player)
	g.eachTerminal(func(deal *kron.Deal, t kron.Terminal) {
		overlap := make([]float64, n/g.Sequences[player])
		g.eachPair(deal, func(i, j int, w float64) {
			lanes := [2]int{i, j}
			weight := g.Weights[other][lanes[other]]
			reach := weight * p.src[g.index(other, t.Sequences[other], lanes[other])]
			p.want[g.index(player, t.Sequences[player], lanes[player])] += sign * (t.Fold + t.Showdown*w) * reach
			overlap[lanes[player]] += weight
		})
		for lane, weight := range overlap {
			p.scale[g.index(player, t.Sequences[player], lane)] += (math.Abs(t.Fold) + math.Abs(t.Showdown)) * max(weight, g.unblocked)
		}
	})
	return p
}
