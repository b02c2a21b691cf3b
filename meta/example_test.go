package meta_test

import (
	"context"
	"fmt"
	"log"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/ogd"
)

// This solves a river at twenty stacks, to 0.1% of the pot.
func ExampleSweep() {
	spot, err := poker.Builtin("river")
	if err != nil {
		log.Fatal(err)
	}
	betting, err := poker.NewBetting("50%,100%,a", "100%,a")
	if err != nil {
		log.Fatal(err)
	}
	family, err := poker.NewFamily(spot, betting)
	if err != nil {
		log.Fatal(err)
	}
	var tasks []meta.Task
	for stack := int64(100); stack <= 2000; stack += 100 {
		tasks = append(tasks, meta.Task{Position: float64(stack), Build: func() (*efg.Game, error) {
			tree, err := family.Tree(stack)
			if err != nil {
				return nil, err
			}
			return tree.Game(poker.Kron)
		}})
	}
	brackets := make([]efg.Bracket, len(tasks))
	sweep := meta.Sweep{
		Method:   ogd.Adaptive{},
		Settings: efg.Settings{Target: float64(spot.Pot) / 1000},
		Done: func(o meta.Outcome) error {
			brackets[o.Task] = o.Bracket
			return nil
		},
	}
	if err := sweep.Run(context.Background(), tasks); err != nil {
		log.Fatal(err)
	}
	fmt.Println("at a stack of 1,000, within 2 chips:", brackets[9].Exploitability() <= 2)
	// Output: at a stack of 1,000, within 2 chips: true
}
