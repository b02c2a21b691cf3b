package labeled_test

import (
	"context"
	"fmt"
	"log"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/ogd"
)

// InfoSets runs parallel to a treeplex's decisions, which locate the actions in a strategy.
func Example() {
	ctx := context.Background()
	kuhn, err := rules.Builtin("kuhn")
	if err != nil {
		log.Fatal(err)
	}
	game, err := kuhn.Build(ctx)
	if err != nil {
		log.Fatal(err)
	}
	result, err := ogd.Adaptive{}.Solve(ctx, game.Game, efg.Settings{Target: 1e-7})
	if err != nil {
		log.Fatal(err)
	}
	behavior, err := game.Behavior(result.Strategy)
	if err != nil {
		log.Fatal(err)
	}
	for i, decision := range game.Players[1].Tree.Decisions() {
		set := game.InfoSets[1][i]
		fmt.Printf("%s %s %.3f\n", set.Label, set.Actions[1], behavior[1][decision.First+1])
	}
	// Unordered output:
	// 1:x bet 0.333
	// 1:b call 0.000
	// 2:x bet 0.000
	// 2:b call 0.333
	// 3:x bet 1.000
	// 3:b call 1.000
}
