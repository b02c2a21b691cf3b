package ogd_test

import (
	"context"
	"fmt"
	"log"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/ogd"
)

func ExampleAdaptive() {
	leduc, err := rules.Builtin("leduc")
	if err != nil {
		log.Fatal(err)
	}
	game, err := leduc.Build(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	result, err := ogd.Adaptive{}.Solve(context.Background(), game.Game, efg.Settings{Target: 1e-8})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the value lies in [%.6f, %.6f]\n", result.Lower, result.Upper)
	// Output: the value lies in [-0.085606, -0.085606]
}
