package poker

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A namedTree gives both players the same sizes. Its lists are for the flop, the turn and the river.
type namedTree struct {
	name         string
	bets, raises [3]string
	maxRaises    [3]int
	donks        string
}

// namedTrees go from the smallest to the largest.
var namedTrees = []namedTree{
	{
		name: "small", bets: [3]string{"33%", "75%", "75%"}, raises: [3]string{"3x", "3x", "a"},
		maxRaises: [3]int{1, 0, 1}, donks: "none",
	},
	{
		name: "standard", bets: [3]string{"33%,75%", "75%", "75%"}, raises: [3]string{"3x", "3x", "3x"},
		maxRaises: [3]int{1, 1, 1}, donks: "none",
	},
	{
		name: "large", bets: [3]string{"33%,75%", "50%,125%", "33%,75%,150%"}, raises: [3]string{"3x", "3x", "3x"},
		maxRaises: [3]int{2, 1, 2}, donks: "33%",
	},
}

// BettingNames lists the names that NamedBetting takes, from the smallest tree to the largest.
func BettingNames() []string { return mapped(namedTrees, func(t namedTree) string { return t.name }) }

// NamedBetting returns a tree whose sizes suit each street. It offers all-in only once the stacks are short.
func NamedBetting(name string) (Betting, error) {
	i := slices.Index(BettingNames(), strings.ToLower(strings.TrimSpace(name)))
	if i < 0 {
		return Betting{}, fmt.Errorf("want one of %s", strings.Join(BettingNames(), ", "))
	}
	var b Betting
	var err error
	sizes := func(text string) Sizes {
		list, parseErr := ParseSizes(text)
		err = cmp.Or(err, parseErr)
		return list
	}
	tree := &namedTrees[i]
	for place, street := range []*Street{&b.Flop, &b.Turn, &b.River} {
		bets, raises := sizes(tree.bets[place]), sizes(tree.raises[place])
		*street = Street{Bets: [2]Sizes{bets, bets}, Raises: [2]Sizes{raises, raises}, MaxRaises: tree.maxRaises[place]}
		if street != &b.Flop {
			street.Donks = new(sizes(tree.donks))
		}
	}
	added, addErr := ParsePercent("150%")
	forced, forceErr := ParsePercent("20%")
	b.Thresholds = Thresholds{AddAllIn: added, ForceAllIn: forced}
	return b, cmp.Or(err, addErr, forceErr)
}
