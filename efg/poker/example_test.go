package poker_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/metanash/metanash/efg/poker"
)

func ExampleTree_Print() {
	spot, _ := poker.Builtin("river")
	betting, _ := poker.NewBetting("75%", "a")
	betting.River.Bets[poker.OOP] = poker.Sizes{} // no leading out
	family, err := poker.NewFamily(spot, betting)
	if err != nil {
		log.Fatal(err)
	}
	tree, err := family.Tree(5000)
	if err != nil {
		log.Fatal(err)
	}
	if err := tree.Print(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// r  board KdTs6s4h2c, pot 2000, stack 5000 (chips)
	//   x  oop checks
	//     x  ip checks; showdown, pot 2000
	//     b1500  ip bets 1500 (75%)
	//       f  oop folds
	//       c  oop calls; showdown, pot 5000
	//       b5000  oop raises to 5000 (all-in)
	//         f  ip folds
	//         c  ip calls; showdown, pot 12000
}

// Aces or air against a bluff-catcher, with a pot-sized bet behind. A solver such
// as ogd.Adaptive would supply the strategy; here both players act at random.
func Example() {
	board, _ := poker.ParseBoard("Qs 9h 5d 3c 2s")
	oop, _ := poker.ParseRange("AsAh, 8s7s")
	ip, _ := poker.ParseRange("KK")
	betting, _ := poker.NewBetting("a", "none")
	family, err := poker.NewFamily(&poker.Spot{Board: board, Pot: 100, Ranges: [2]poker.Range{oop, ip}}, betting)
	if err != nil {
		log.Fatal(err)
	}
	tree, err := family.Tree(100)
	if err != nil {
		log.Fatal(err)
	}
	game, err := tree.Game(poker.Kron)
	if err != nil {
		log.Fatal(err)
	}
	solution, err := tree.Solution(game, game.Uniform())
	if err != nil {
		log.Fatal(err)
	}
	err = solution.Walk(func(n *poker.Node) error {
		ev := n.EV()
		for i, hand := range n.Hands {
			for a, action := range n.Actions {
				fmt.Printf("%v %s: %.0f chips\n", hand, action.Name, ev[a][i])
			}
		}
		return poker.SkipBelow
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// AsAh x: 50 chips
	// AsAh b100: 100 chips
	// 8s7s x: -75 chips
	// 8s7s b100: -50 chips
}

// Solve takes a flop one board at a time.
func ExampleTree_Solve() {
	board, _ := poker.ParseBoard("Ks9d2c")
	oop, _ := poker.ParseRange("KK,76s")
	ip, _ := poker.ParseRange("AA")
	betting, _ := poker.NewBetting("a", "none")
	family, _ := poker.NewFamily(&poker.Spot{Board: board, Pot: 100, Ranges: [2]poker.Range{oop, ip}}, betting)
	tree, _ := family.Tree(100)
	result, err := tree.Solve(context.Background(), poker.Settings{Target: 2})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("proved within two chips:", result.Exploitability() <= 2)

	turn, _ := result.Solution.Select(poker.Selection{Line: "r:x:x:7d"})
	_ = turn.Walk(func(n *poker.Node) error {
		fmt.Println(n.Line, "has", len(n.Hands), "hands on", n.Board)
		return nil
	})
	// Output:
	// proved within two chips: true
	// r:x:x:7d has 6 hands on Ks9d2c7d
}
