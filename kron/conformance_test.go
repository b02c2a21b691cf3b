package kron_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/kron"
)

type engine interface {
	efg.Operator
	Precise() bool
}

var engines = map[string]func(kron.Factors) (engine, error){
	"kron":   func(f kron.Factors) (engine, error) { return kron.NewSweep(f) },
	"kron-a": func(f kron.Factors) (engine, error) { return kron.NewSparsified(f) },
	"csr":    func(f kron.Factors) (engine, error) { return kron.NewFull(f) },
}

// TestConformance holds every engine to a double loop over hands.
func TestConformance(t *testing.T) {
	team := pool.New(2)
	defer team.Close()
	for i, r := range recipes {
		t.Run(r.name, func(t *testing.T) {
			for seed := range r.seeds {
				rng := rand.New(rand.NewPCG(uint64(i), seed))
				g := r.game(rng)
				products := [2]naiveProduct{g.naiveProduct(rng, 0), g.naiveProduct(rng, 1)}
				for _, level := range isa.Levels() {
					restore := isa.Force(level)
					for name, build := range engines {
						if err := conforms(g, build, products, team); err != nil {
							t.Errorf("seed %d, %s on %v: %v", seed, name, level, err)
						}
					}
					restore()
				}
			}
		})
	}
}

func conforms(g game, build func(kron.Factors) (engine, error), products [2]naiveProduct, team efg.Workers) error {
	op, err := build(g.Factors)
	if err != nil {
		return err
	}
	for _, p := range products {
		if err := matches(p, op.Mul64, 0x1p-52, team); err != nil {
			return fmt.Errorf("Mul64, player %d: %w", p.player, err)
		}
		if !op.Precise() {
			if err := matches(p, op.Mul32, 0x1p-23, team); err != nil {
				return fmt.Errorf("Mul32, player %d: %w", p.player, err)
			}
		}
		if err := bounds(g, op, p.player); err != nil {
			return fmt.Errorf("MulBound, player %d: %w", p.player, err)
		}
	}
	return nil
}

// roundings is the error allowed, in roundings of naiveProduct.scale.
const roundings = 64

func matches[T float32 | float64](p naiveProduct, mul func(int, []T, []T, efg.Workers), epsilon float64, team efg.Workers) error {
	src := convert[T](p.src)
	var results [2][]T
	for i, workers := range []efg.Workers{pool.Serial, team} {
		results[i] = slices.Repeat([]T{T(math.NaN())}, len(p.want))
		mul(p.player, results[i], src, workers)
	}
	for i, got := range results[0] {
		if !(math.Abs(float64(got)-p.want[i]) <= roundings*epsilon*p.scale[i]) {
			return fmt.Errorf("entry %d is %g, want %g on a scale of %g", i, got, p.want[i], p.scale[i])
		}
		if other := results[1][i]; math.Float64bits(float64(got)) != math.Float64bits(float64(other)) {
			return fmt.Errorf("entry %d is %g on one worker and %g on two", i, got, other)
		}
	}
	if !slices.Equal(src, convert[T](p.src)) {
		return fmt.Errorf("src was changed")
	}
	return nil
}

func convert[T float32 | float64](v []float64) []T {
	converted := make([]T, len(v))
	for i, x := range v {
		converted[i] = T(x)
	}
	return converted
}

// bounds reads B column by column. It must cover K, and exceed no sum of payoffs.
func bounds(g game, op engine, player int) error {
	for other := range g.Sequences[1-player] {
		unit := make([]float64, g.Sequences[1-player])
		unit[other] = 1
		column := slices.Repeat([]float64{math.NaN()}, g.Sequences[player])
		op.MulBound(player, column, unit)
		for own, b := range column {
			var at [2]int32
			at[player], at[1-player] = int32(own), int32(other)
			if least, most := g.largest[at], g.payoffSum[at]; !(b >= least*(1-1e-12) && b <= most*(1+1e-12)) {
				return fmt.Errorf("B%v = %g, want %g to %g", at, b, least, most)
			}
		}
	}
	return nil
}

func TestEnginesCanBeShared(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	g := recipe{hands: [2]int{150, 170}, ranks: 30, parts: 2}.game(rng)
	for name, build := range engines {
		op, err := build(g.Factors)
		if err != nil {
			t.Fatal(err)
		}
		for player := range 2 {
			p := g.naiveProduct(rng, player)
			var wg sync.WaitGroup
			for range 3 {
				wg.Go(func() {
					if err := matches(p, op.Mul64, 0x1p-52, pool.Serial); err != nil {
						t.Errorf("%s, in concurrent use: %v", name, err)
					}
				})
			}
			wg.Wait()
		}
	}
}

func TestEnginesRefuseBadFactors(t *testing.T) {
	for fault, spoil := range map[string]func(*kron.Factors){
		"a missing weight":    func(f *kron.Factors) { f.Weights[1] = f.Weights[1][1:] },
		"a negative weight":   func(f *kron.Factors) { f.Weights[0][0] = -1 },
		"no deal":             func(f *kron.Factors) { f.Parts[0][0].Deal = nil },
		"an unknown sequence": func(f *kron.Factors) { f.Parts[0][0].Terminals[0].Sequences[1] = int32(f.Sequences[1]) },
		"a NaN payoff":        func(f *kron.Factors) { f.Parts[0][0].Terminals[0].Fold = math.NaN() },
	} {
		f := recipe{hands: [2]int{5, 5}, ranks: 3, parts: 1}.game(rand.New(rand.NewPCG(8, 8))).Factors
		spoil(&f)
		for name, build := range engines {
			if _, err := build(f); err == nil {
				t.Errorf("%s accepted %s", name, fault)
			}
		}
	}
}
