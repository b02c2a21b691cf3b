package kron_test

import (
	"fmt"
	"log"

	"github.com/metanash/metanash/kron"
)

// One hand meets three that are equally likely: it beats the first two, and
// shares a card with the third.
func ExampleNewFull() {
	deal, err := kron.NewDeal(
		[]kron.Hand{{Cards: [2]uint8{0, 1}, Strength: 5}},
		[]kron.Hand{{Cards: [2]uint8{2, 3}, Strength: 1}, {Cards: [2]uint8{4, 5}, Strength: 2}, {Cards: [2]uint8{1, 6}, Strength: 9}},
	)
	if err != nil {
		log.Fatal(err)
	}
	op, err := kron.NewFull(kron.Factors{
		Sequences: [2]int{1, 1},
		Weights:   [2][]float64{{1}, {1.0 / 3, 1.0 / 3, 1.0 / 3}},
		Parts:     [][]kron.Block{{{Deal: deal, Terminals: []kron.Terminal{{Showdown: 30}}}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	utilities := make([]float64, 16) // the second player's hands fill one block of lanes
	op.Mul64(1, utilities, []float64{1}, nil)
	fmt.Println(op.Nonzeros(), utilities[:3])
	// Output: 2 [-30 -30 0]
}
