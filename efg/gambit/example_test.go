package gambit_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/ogd"
)

func Example() {
	const penalty = `NFG 1 R "Penalty kick" { "Kicker" "Keeper" }
		{ { "left" "right" } { "left" "right" } }
		0.6 0.4   0.9 0.1   1 0   0.7 0.3`
	file, err := gambit.Read(strings.NewReader(penalty), "penalty.nfg")
	if err != nil {
		log.Fatal(err)
	}
	game, err := file.Game()
	if err != nil {
		log.Fatal(err)
	}
	result, err := ogd.Adaptive{}.Solve(context.Background(), game.Game, efg.Settings{Target: 1e-7})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s scores %.4f of the time\n", game.Names[0], result.Value)
	for a, action := range game.InfoSets[0][0].Actions {
		fmt.Printf("%s %.4f\n", action, result.Strategy[0][1+a])
	}
	// Output:
	// Kicker scores 0.8000 of the time
	// left 0.3333
	// right 0.6667
}
