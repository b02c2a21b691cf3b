package ogd_test

import (
	"context"
	"fmt"
	"log"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/ogd"
)

// The players' regrets add up to the gap of their average strategies.
func ExampleOptimistic() {
	ctx := context.Background()
	kuhn, err := rules.Builtin("kuhn")
	if err != nil {
		log.Fatal(err)
	}
	game, err := kuhn.Build(ctx)
	if err != nil {
		log.Fatal(err)
	}
	method := ogd.Optimistic{Updates: ogd.Alternating, Averaging: ogd.Quadratic}
	result, err := method.Solve(ctx, game.Game, efg.Settings{Target: 1e-6})
	if err != nil {
		log.Fatal(err)
	}
	first, second := result.Upper-result.Play.Payoff, result.Play.Payoff-result.Lower
	fmt.Printf("value %.4f, mean regrets under 2e-6 in all: %v\n", result.Value, first+second <= 2e-6)
	// Output: value -0.0556, mean regrets under 2e-6 in all: true
}
