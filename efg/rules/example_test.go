package rules_test

import (
	"context"
	"fmt"
	"log"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/ogd"
)

// bluffing is a family of games. Player 0 is dealt a winning or a losing card,
// and may bet into a pot of 2; player 1, who has not seen it, may call.
func bluffing(bet float64) rules.Game {
	cards := []string{"winner", "loser"}
	return rules.Game{Title: "Bluffing", Root: rules.Chance(cards, nil, func(card int) rules.Node {
		showdown := []float64{1, -1}[card]
		return rules.Move(0, cards[card], []string{"check", "bet"}, func(action int) rules.Node {
			if action == 0 {
				return rules.Leaf(showdown)
			}
			return rules.Move(1, "facing a bet", []string{"fold", "call"}, func(action int) rules.Node {
				return rules.Leaf([]float64{1, showdown * (1 + bet)}[action])
			})
		})
	})}
}

// A family of one's own games is solved in a sweep, each starting from what was
// learned on the others. This one's value is bet / (bet + 2).
func Example() {
	ctx := context.Background()
	bets := []float64{1, 1.5, 2, 2.5, 3}
	var tasks []meta.Task
	for _, bet := range bets {
		tasks = append(tasks, meta.Task{Position: bet, Build: func() (*efg.Game, error) {
			game, err := bluffing(bet).Build(ctx)
			if err != nil {
				return nil, err
			}
			return game.Game, nil
		}})
	}
	values := make([]float64, len(tasks))
	sweep := meta.Sweep{
		Method:   ogd.Adaptive{},
		Init:     meta.Auto,
		Settings: efg.Settings{Target: 1e-7},
		Done: func(o meta.Outcome) error {
			values[o.Task] = o.Value
			return nil
		},
	}
	if err := sweep.Run(ctx, tasks); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", values)
	// Output: [0.3333 0.4286 0.5000 0.5556 0.6000]
}

func ExampleBuiltin() {
	kuhn, err := rules.Builtin("kuhn:cards=4")
	if err != nil {
		log.Fatal(err)
	}
	game, err := kuhn.Build(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(game.Leaves), game.InfoSets[0][:2])
	// Output: 60 [{1: [check bet]} {1:xb [fold call]}]
}
