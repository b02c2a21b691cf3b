package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/system/memory"
)

// DefaultBetting returns the sizes of a game unless the user gives others.
func DefaultBetting(name string) (poker.Betting, error) {
	betting, err := poker.NewBetting(poker.DefaultBets, poker.DefaultRaises)
	if name != "flop" || err != nil {
		return betting, err
	}
	// Three streets of the usual sizes would take the built-in flop hours.
	if betting, err = poker.NewBetting("75%", "a"); err != nil {
		return betting, err
	}
	small, err := poker.NewBetting("33%", "3x")
	betting.Flop = small.Flop
	betting.Flop.MaxRaises = 1
	return betting, err
}

// A sizeList is the bets or the raises of one street, for both players.
type sizeList struct {
	flag  string
	cards int
}

func (l sizeList) in(b *poker.Betting) *[2]poker.Sizes {
	street := [...]*poker.Street{FlopCards: &b.Flop, TurnCards: &b.Turn, RiverCards: &b.River}[l.cards]
	if l.flag == "bets" {
		return &street.Bets
	}
	return &street.Raises
}

func sizeNames(sizes poker.Sizes) []string {
	return slices.DeleteFunc(strings.Split(sizes.String(), ","), func(name string) bool { return name == "none" })
}

func isAllIn(name string) bool { return strings.HasPrefix(name, "a") }

func isShortOfAllIn(name string) bool { return !isAllIn(name) }

// A smaller tree is one with a size dropped.
type smallerTree struct {
	betting   poker.Betting
	dropped   string
	sequences int64
}

func sequencesOf(t *poker.Tree) int64 { return t.Size().Sequences[0] + t.Size().Sequences[1] }

// SizesToDrop says which sizes a poker game could do without, so that work whose need
// is given in bytes would fit the model's memory. It takes that work to grow with
// the sequences, and drops first what saves most.
func (g *Game) SizesToDrop(need int64) string {
	const mostDropped, fallback = 6, "offer fewer sizes, cap the raises, or narrow the ranges"
	whole := sequencesOf(g.Poker)
	tree, dropped := smallerTree{betting: g.Model.Betting(), sequences: whole}, []string(nil)
	for len(dropped) < mostDropped {
		next := g.dropOne(tree)
		if next.dropped == "" {
			break
		}
		tree, dropped = next, append(dropped, next.dropped)
		if left := float64(need) * float64(tree.sequences) / float64(whole); left <= float64(g.Model.MaxMemory()) {
			return fmt.Sprintf("without %s it would need about %s", strings.Join(dropped, " and "), memory.Format(int64(left)))
		}
	}
	if dropped == nil {
		return fallback
	}
	return fmt.Sprintf("it would not fit even without %s; %s", strings.Join(dropped, " and "), fallback)
}

// dropOne returns the smallest tree that lacks one size. Every player keeps a bet
// short of all-in on each street that has one, and a raise until the lists are down to one size each.
func (g *Game) dropOne(from smallerTree) (best smallerTree) {
	const mostTried = 4 // of a list, from its start; more would keep the refusal waiting
	best.sequences = from.sequences
	for keep := 1; keep >= 0 && best.dropped == ""; keep-- {
		for cards := g.Model.Cards(); cards <= RiverCards; cards++ {
			for _, list := range []sizeList{{"raises", cards}, {"bets", cards}}[:1+keep] {
				both := list.in(&from.betting)
				names := sizeNames(both[poker.OOP])
				names = append(names, slices.DeleteFunc(sizeNames(both[poker.IP]), func(name string) bool { return slices.Contains(names, name) })...)
				for _, name := range names[:min(len(names), mostTried)] {
					if tree, ok := g.without(from.betting, list, name, keep); ok && tree.sequences < best.sequences {
						best = tree
					}
				}
			}
		}
	}
	return best
}

// without drops a size from a list, where that leaves at least keep sizes.
func (g *Game) without(betting poker.Betting, list sizeList, name string, keep int) (_ smallerTree, ok bool) {
	both := list.in(&betting)
	for player, sizes := range both {
		names := sizeNames(sizes)
		left := slices.DeleteFunc(slices.Clone(names), func(other string) bool { return other == name })
		// All-in alone is no game that anyone wants: it may be a bet of many pots.
		leavesOnlyAllIn := !isAllIn(name) && len(left) > 0 && !slices.ContainsFunc(left, isShortOfAllIn)
		if len(left) >= keep && len(left) < len(names) && !(leavesOnlyAllIn && list.flag == "bets") {
			both[player], _ = poker.ParseSizes(strings.Join(left, ",")) // they were parsed before
			ok = true
		}
	}
	if !ok {
		return smallerTree{}, false
	}
	betting.SkipMissing = true
	family, err := poker.NewFamily(g.Model.Spot, betting)
	if err != nil {
		return smallerTree{}, false
	}
	tree, err := family.Tree(g.Poker.Stack())
	if err != nil {
		return smallerTree{}, false
	}
	return smallerTree{betting, fmt.Sprintf("the %s %s %s", StreetNames[list.cards], strings.TrimSuffix(list.flag, "s"), name), sequencesOf(tree)}, true
}
