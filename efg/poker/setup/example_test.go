package setup_test

import (
	"log"
	"os"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
)

func ExampleRead() {
	const script = `set_pot 100
set_effective_stack 50
set_board 2s,2h,2d,3c,3d
set_range_oop AA,QQ
set_range_ip KK
set_bet_sizes oop,river,allin
set_bet_sizes ip,river,allin`
	s, err := setup.Read(strings.NewReader(script), "spot.txt")
	if err != nil {
		log.Fatal(err)
	}
	s.Betting.Removed = []string{"check all-in"}
	family, err := poker.NewFamily(&s.Spot, s.Betting)
	if err != nil {
		log.Fatal(err)
	}
	tree, err := family.Tree(s.Stack)
	if err != nil {
		log.Fatal(err)
	}
	if err := tree.Print(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// r  board 2s2h2d3c3d, pot 100, stack 50 (chips)
	//   x  oop checks
	//     x  ip checks; showdown, pot 100
	//     (b50  ip bets 50 (all-in): removed)
	//   b50  oop bets 50 (all-in)
	//     f  ip folds
	//     c  ip calls; showdown, pot 200
}
