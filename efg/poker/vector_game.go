package poker

import (
	"errors"
	"fmt"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/text/enum"
	"github.com/metanash/metanash/kron"
)

// Game builds the game in sequence form. Payoffs are the chips that the player
// out of position wins. Its vectors have an entry for every action of every hand
// under all cards, so only a small flop has such a game, and no tree with rake, locks or
// trembles has one: see Tree.Solve.
func (t *Tree) Game(engine Engine) (*efg.Game, error) {
	if err := t.checkPlain(); err != nil {
		return nil, err
	}
	return t.game(engine)
}

func (t *Tree) checkPlain() error {
	if t.isGeneralSum() || t.family.betting.Tremble > 0 || len(t.locks) > 0 {
		return errors.New("a game with rake, prizes, locks or trembles has no sequence form, and is solved by board")
	}
	return nil
}

func (t *Tree) game(engine Engine) (game *efg.Game, err error) {
	game = new(efg.Game)
	if game.Players, err = t.players(); err != nil {
		return nil, err
	}
	factors, err := t.factors()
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
	game.Payoff = payoff
	game.Precise = payoff.Precise()
	game.Origin = &origin{t, [2]*efg.Treeplex{game.Players[0].Tree, game.Players[1].Tree}}
	return game, nil
}

func (t *Tree) players() (players [2]efg.Player, err error) {
	if err := t.checkVectors(); err != nil {
		return players, err
	}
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
	last  [2]int32 // each player's sequence
	dealt cards.Set
	key   uint64 // of the labels so far
	kin   uint64 // what key would be if the bet now faced were all-in; 0 if it is, or there is none
}

func (u *unfolder) unfold(at int32, from path) {
	n := &u.nodes[at]
	if n.event == Deal && u.next(at) == Deal {
		for _, c := range u.family.cardsBesides(from.dealt) {
			u.unfold(at+1, path{last: from.last, dealt: from.dealt.With(c), key: efg.Key(from.key, c.String())})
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
		to := path{last: from.last, dealt: from.dealt, key: u.keys[p][first+a], kin: u.kin[p][first+a]}
		to.last[p] = int32(first + a)
		u.unfold(e.child, to)
	}
}

// An Engine is a way to multiply by the payoff matrix. All give the same game.
type Engine int

// The engines.
const (
	Kron  Engine = iota // "kron": matrix-free, and linear in the hands
	KronA               // "kron-a": a sparse matrix plus a thin product
	CSR                 // "csr": the full matrix
)

var engineNames = enum.Names[Engine]{Kron: "kron", KronA: "kron-a", CSR: "csr"}

// ParseEngine returns the engine with the given name.
func ParseEngine(name string) (Engine, error) { return engineNames.Parse("engine", name) }

// String returns the name that ParseEngine reads.
func (e Engine) String() string { return engineNames.Of(e) }
