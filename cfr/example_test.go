package cfr_test

import (
	"context"
	"fmt"
	"log"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/rules"
)

func ExampleDiscounted() {
	leduc, err := rules.Builtin("leduc")
	if err != nil {
		log.Fatal(err)
	}
	game, err := leduc.Build(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	result, err := cfr.Discounted{}.Solve(context.Background(), game.Game, efg.Settings{Target: 1e-4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", result.Value)
	// Output: -0.086
}
