package poker

import (
	"fmt"
	"slices"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/kron"
)

// maxVectorNodes is the most decisions, under all cards, that a flop may have to
// be built as a game of whole vectors.
const maxVectorNodes = 4 * MaxNodes

func (t *Tree) checkVectors() error {
	if nodes := t.Size().Nodes; nodes > maxVectorNodes {
		return fmt.Errorf("%w for whole vectors: it has %d decisions under all cards, and the limit is %d",
			ErrTooLarge, nodes, maxVectorNodes)
	}
	return nil
}

// Factors returns the payoff matrix in the form from which kron builds every engine.
func (t *Tree) Factors() (kron.Factors, error) {
	if err := t.checkPlain(); err != nil {
		return kron.Factors{}, err
	}
	return t.factors()
}

func (t *Tree) factors() (kron.Factors, error) {
	if err := t.checkVectors(); err != nil {
		return kron.Factors{}, err
	}
	f := t.family
	deals, err := f.deals()
	if err != nil {
		return kron.Factors{}, err
	}
	factors := kron.Factors{Sequences: [2]int{int(t.sequences[0]), int(t.sequences[1])}, Weights: f.lanes.weights}
	list := terminalList{t, make([]kron.Terminal, 0, t.terminals())}
	scale := 1 / (f.compatibleChance * float64(len(f.lanes.group)))
	for _, orbit := range f.lanes.orbits {
		part := make([]kron.Block, 0, len(orbit)*len(f.lanes.group))
		for _, card := range orbit {
			for g, deal := range deals.runouts[card] {
				terminals := list.below(scale*f.cardChance(0), [2]int32{card, f.lanes.sources[g][card]})
				part = append(part, kron.Block{Deal: deal, Terminals: terminals})
			}
			if f.toCome() > 1 {
				part = list.appendRivers(part, deals, card, scale*f.cardChance(0)*f.cardChance(1))
			}
		}
		factors.Parts = append(factors.Parts, part)
	}
	if undealt := list.below(scale); len(undealt) > 0 {
		block := func(deal *kron.Deal) kron.Block { return kron.Block{Deal: deal, Terminals: undealt} }
		factors.Parts = append(factors.Parts, mapped(deals.start, block))
	}
	return factors, nil
}

// A terminalList keeps the terminals of all boards in one slice.
type terminalList struct {
	*Tree
	all []kron.Terminal
}

// below returns the terminals of the ends that follow just the given deals. For
// each deal it takes the number of the card as each player's lanes see it.
func (l *terminalList) below(scale float64, dealt ...[2]int32) []kron.Terminal {
	from := len(l.all)
	for _, e := range l.ends {
		if int(e.deals) != len(dealt) {
			continue
		}
		terminal := kron.Terminal{Sequences: e.sequences}
		for deal, seen := range dealt {
			for p, card := range seen {
				terminal.Sequences[p] += card * e.strides[deal][p]
			}
		}
		if n := &l.nodes[e.node]; n.event == Fold {
			terminal.Fold = scale * l.payoff(n, OOP)
		} else {
			terminal.Showdown = scale * l.payoff(n, OOP)
		}
		l.all = append(l.all, terminal)
	}
	return slices.Clip(l.all[from:])
}

// appendRivers appends the terminals of each river that can follow a flop's turn card.
func (l *terminalList) appendRivers(part []kron.Block, deals *deals, turn int32, scale float64) []kron.Block {
	dealt := cards.SetOf(l.family.deck[turn])
	for i, river := range l.family.cardsBesides(dealt) {
		terminals := l.below(scale, [2]int32{turn, turn}, [2]int32{int32(i), int32(i)})
		part = append(part, kron.Block{Deal: deals.pairs[dealt.With(river)], Terminals: terminals})
	}
	return part
}
