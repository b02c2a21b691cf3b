//go:build !race

// The race detector makes sync.Pool drop what it holds.

package kron_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/metanash/metanash/internal/kernel/pool"
)

func TestEnginesAllocateNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	g := recipe{hands: [2]int{150, 170}, ranks: 30, parts: 2}.game(rng)
	team := pool.New(2)
	defer team.Close()
	for name, build := range engines {
		op, err := build(g.Factors)
		if err != nil {
			t.Fatal(err)
		}
		for player := range 2 {
			p := g.naiveProduct(rng, player)
			dst32, src32, dst64 := convert[float32](p.want), convert[float32](p.src), slices.Clone(p.want)
			if n := testing.AllocsPerRun(5, func() {
				op.Mul32(player, dst32, src32, team)
				op.Mul64(player, dst64, p.src, team)
			}); n != 0 {
				t.Errorf("%s allocates %v times for player %d", name, n, player)
			}
		}
	}
}
