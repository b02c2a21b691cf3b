package efg_test

import (
	"context"
	"fmt"
	"log"

	"github.com/metanash/metanash/efg/rules"
)

// Any profile brackets the value of a game; that of Kuhn poker is -1/18.
func ExampleGame_Evaluate() {
	kuhn, err := rules.Builtin("kuhn")
	if err != nil {
		log.Fatal(err)
	}
	game, err := kuhn.Build(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	bracket, err := game.Evaluate(game.Uniform())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("uniform play earns %.3f, and the value lies in [%.3f, %.3f]\n", bracket.Value, bracket.Lower, bracket.Upper)
	// Output: uniform play earns 0.125, and the value lies in [-0.417, 0.500]
}
