package rules

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"sync"
)

// liarsDice is one round of liar's dice. Each player rolls in secret. They take
// turns to bid that at least a number of dice show some face, the highest face being
// wild; a bid must raise the count, or keep it and raise the face. Calling the
// last bid a lie ends the game, and whoever was right wins 1.
type liarsDice struct{ dice, faces int }

// A roll is one player's dice, in ascending order.
type roll struct {
	name    string
	counts  []int // of each face
	highest int
	ways    float64
}

func (l liarsDice) nodes() float64 {
	rolls := 1.0
	for i := 1; i <= l.dice; i++ {
		rolls = rolls * float64(l.faces-1+i) / float64(i)
	}
	// Each set of bids is a decision, and each but the empty one can be called.
	return 1 + rolls + rolls*rolls*(math.Ldexp(2, 2*l.dice*l.faces)-1)
}

func (l liarsDice) root() Node {
	var actions []string
	for bid := range 2 * l.dice * l.faces {
		actions = append(actions, fmt.Sprintf("%dx%d", bid/l.faces+1, bid%l.faces+1))
	}
	actions = append(actions, "liar")

	rolls := l.rolls()
	names, ways := make([]string, len(rolls)), make([]float64, len(rolls))
	for i, r := range rolls {
		names[i] = r.name
		ways[i] = r.ways
	}
	labels := sync.OnceValue(func() [][]string { return diceLabels(names, actions[:len(actions)-1]) })
	return Chance(names, ways, func(first int) Node {
		return Chance(names, ways, func(second int) Node {
			b := bidding{
				faces: l.faces, actions: actions, rolls: [2]roll{rolls[first], rolls[second]},
				labels: [2][]string{labels()[first], labels()[second]},
			}
			return b.turn(0)
		})
	})
}

// diceLabels returns the label of each roll after each set of bids, a bit for each.
func diceLabels(rolls, bids []string) (labels [][]string) {
	for _, roll := range rolls {
		own := append(make([]string, 0, 1<<len(bids)), roll+":")
		for _, bid := range bids {
			earlier := own[1:]
			own = append(own, own[0]+bid)
			for _, label := range earlier {
				own = append(own, label+" "+bid)
			}
		}
		labels = append(labels, own)
	}
	return labels
}

// rolls lists the distinct rolls, adding a die at a time.
func (l liarsDice) rolls() []roll {
	rolls := []roll{{counts: make([]int, l.faces), ways: 1}}
	for die := 1; die <= l.dice; die++ {
		var longer []roll
		for _, r := range rolls {
			for face := r.highest; face < l.faces; face++ {
				counts := slices.Clone(r.counts)
				counts[face]++
				ways := r.ways * float64(die) / float64(counts[face])
				longer = append(longer, roll{name: r.name + strconv.Itoa(face+1), counts: counts, highest: face, ways: ways})
			}
		}
		rolls = longer
	}
	return rolls
}

// bidding is the play that follows the rolls.
type bidding struct {
	faces   int
	actions []string // every bid in order, then the call
	rolls   [2]roll
	labels  [2][]string
}

// turn lets a player answer the last of a set of bids, or open.
func (b *bidding) turn(made uint) Node {
	call, player, last := len(b.actions)-1, bits.OnesCount(made)%2, bits.Len(made)-1
	actions := b.actions[last+1:]
	if last < 0 {
		actions = b.actions[:call]
	}
	return Move(player, b.labels[player][made], actions, func(action int) Node {
		switch bid := last + 1 + action; {
		case bid != call:
			return b.turn(made | 1<<bid)
		case b.holds(last):
			return wins(1-player, 1)
		}
		return wins(player, 1)
	})
}

func (b *bidding) holds(bid int) bool {
	count, face, wild := bid/b.faces+1, bid%b.faces, b.faces-1
	for _, r := range b.rolls {
		count -= r.counts[face]
		if face != wild {
			count -= r.counts[wild]
		}
	}
	return count <= 0
}
