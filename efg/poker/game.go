package poker

import (
	"fmt"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/kron"
)

// Game builds the game in sequence form. Payoffs are the chips that the player
// out of position wins.
func (t *Tree) Game(engine Engine) (game *efg.Game, err error) {
	game = new(efg.Game)
	if game.Players, err = t.players(); err != nil {
		return nil, err
	}
	factors, err := t.Factors()
	if err != nil {
		return nil, err
	}
	var payoff interface {
		efg.Operator
		Precise() bool
	}
	switch engine {
	case Kron:
		payoff, err = kron.NewSweep(factors)
	case KronA:
		payoff, err = kron.NewSparsified(factors)
	case CSR:
		payoff, err = kron.NewFull(factors)
	default:
		err = fmt.Errorf("there is no %v", engine)
	}
	if err != nil {
		return nil, err
	}
	game.Payoff, game.Precise = payoff, payoff.Precise()
	return game, nil
}

// Factors returns the payoff matrix in the form from which kron builds every engine.
func (t *Tree) Factors() (kron.Factors, error) {
	f := t.family
	deals, err := f.deals()
	if err != nil {
		return kron.Factors{}, err
	}
	factors := kron.Factors{Sequences: [2]int{int(t.sequences[0]), int(t.sequences[1])}, Weights: f.lanes.weights}
	terminals := make([]kron.Terminal, 0, t.terminals())
	scale := 1 / (f.compatibleChance * float64(len(f.lanes.group)))
	for _, orbit := range f.lanes.orbits {
		part := make([]kron.Block, 0, len(orbit)*len(f.lanes.group))
		for _, card := range orbit {
			for g, deal := range deals.runouts[card] {
				from := len(terminals)
				for _, e := range t.ends {
					if e.dealt {
						terminals = append(terminals, t.terminal(e, [2]int32{card, f.lanes.sources[g][card]}, scale*f.cardChance()))
					}
				}
				part = append(part, kron.Block{Deal: deal, Terminals: slices.Clip(terminals[from:])})
			}
		}
		factors.Parts = append(factors.Parts, part)
	}
	from := len(terminals)
	for _, e := range t.ends {
		if !e.dealt {
			terminals = append(terminals, t.terminal(e, [2]int32{}, scale))
		}
	}
	if from < len(terminals) {
		part := make([]kron.Block, len(deals.start))
		for g, deal := range deals.start {
			part[g] = kron.Block{Deal: deal, Terminals: terminals[from:]}
		}
		factors.Parts = append(factors.Parts, part)
	}
	return factors, nil
}

// terminal converts an end of the betting to a terminal of the payoff matrix.
// cards is the river card that each player's lanes see: the two differ where suits
// are merged.
func (t *Tree) terminal(e end, cards [2]int32, scale float64) (terminal kron.Terminal) {
	for p, card := range cards {
		terminal.Sequences[p] = e.sequences[p] + card*e.stride[p]
	}
	if n := &t.nodes[e.node]; n.event == Fold {
		terminal.Fold = scale * t.payoff(n, OOP)
	} else {
		terminal.Showdown = scale * t.payoff(n, OOP)
	}
	return terminal
}

func (t *Tree) players() (players [2]efg.Player, err error) {
	root := efg.Key(0, "r")
	u := unfolder{Tree: t}
	for p := range players {
		u.decisions[p] = make([]efg.Decision, 0, t.decisions[p])
		u.keys[p] = append(make([]uint64, 0, t.sequences[p]), root)
		u.kin[p] = make([]uint64, 1, t.sequences[p])
	}
	u.unfold(0, path{key: root})
	l := t.family.lanes
	for p := range players {
		players[p] = efg.Player{Weights: l.weights[p], Overlap: l.overlap[p], Keys: u.keys[p], Kin: u.kin[p]}
		if players[p].Tree, err = efg.NewTreeplex(u.decisions[p], len(l.hands[p])); err != nil {
			break
		}
	}
	return players, err
}

// An unfolder expands the stored betting, which has one river for all cards, into
// the decisions and sequence keys of the game, which has one for each.
type unfolder struct {
	*Tree
	decisions [2][]efg.Decision
	keys, kin [2][]uint64
}

// A path describes the actions that lead to a node.
type path struct {
	last [2]int32 // each player's sequence
	key  uint64   // of the labels so far
	kin  uint64   // what key would be if the bet now faced were all-in; 0 if it is, or there is none
}

func (u *unfolder) unfold(at int32, from path) {
	n := &u.nodes[at]
	if n.event == Deal && u.next(at) == Deal {
		for _, c := range u.family.deck {
			u.unfold(at+1, path{last: from.last, key: efg.Key(from.key, c.String())})
		}
	}
	if n.event != Decide {
		return
	}
	p, edges := n.player, u.edgesOf(n)
	first := len(u.keys[p])
	u.decisions[p] = append(u.decisions[p], efg.Decision{Parent: from.last[p], First: int32(first), Actions: n.actions})
	for _, e := range edges {
		var kin uint64
		if e.total > 0 && e.label != allInLabel {
			kin = efg.Key(from.key, allInLabel)
		} else if e.total == 0 && from.kin != 0 {
			kin = efg.Key(from.kin, e.label)
		}
		u.keys[p] = append(u.keys[p], efg.Key(from.key, e.label))
		u.kin[p] = append(u.kin[p], kin)
	}
	for a, e := range edges {
		to := path{last: from.last, key: u.keys[p][first+a], kin: u.kin[p][first+a]}
		to.last[p] = int32(first + a)
		u.unfold(e.child, to)
	}
}
