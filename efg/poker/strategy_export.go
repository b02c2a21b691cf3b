package poker

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/metanash/metanash/internal/text/textio"
)

// Detail says how much an export holds for each hand.
type Detail int

// The levels of detail.
const (
	StrategyOnly Detail = iota // the probability of each action
	WithValues                 // also reach, equity and the EV of each action; see Node
	WithMarks                  // in CSV also the columns rare and locked, which JSON has wherever they apply
)

// WriteCSV streams a row for each node, hand and action, with the columns
// line, player, hand, action, probability and, WithValues, reach, equity and ev.
// An undefined number is an empty cell. Numbers keep every digit, so that
// Tree.ReadCSV returns the same strategy. A solution that was saved without its later
// streets has a last column, proved, which is false where Node.Resolved is true. In a draft it is false throughout.
func (s *Solution) WriteCSV(w io.Writer, detail Detail) error {
	header := "line,player,hand,action,probability"
	if detail >= WithValues {
		header += ",reach,equity,ev"
	}
	if detail == WithMarks {
		header += ",rare,locked"
	}
	isPartial := s.LastStreet() < riverCards
	if isPartial {
		header += ",proved"
	}
	if _, err := io.WriteString(w, header+"\n"); err != nil {
		return err
	}
	var text, start, shared []byte // the last two are what a hand's rows have in common
	return s.Walk(func(n *Node) error {
		equity, ev, err := n.details(detail)
		if err != nil {
			return err
		}
		isRare := detail == WithMarks && n.IsRare()
		for i, h := range n.Hands {
			start = appendAll(start[:0], n.Line, ",", PlayerName(n.Player), ",", h[0].String(), h[1].String(), ",")
			if detail >= WithValues {
				shared = appendNumber(append(shared[:0], ','), n.Reach[i], "")
				shared = append(appendNumber(append(shared, ','), equity[i], ""), ',')
			}
			for a, action := range n.Actions {
				text = appendAll(append(text, start...), action.Name, ",")
				text = appendNumber(text, n.Probabilities[a][i], "")
				if detail >= WithValues {
					text = appendNumber(append(text, shared...), ev[a][i], "")
				}
				if detail == WithMarks {
					text = strconv.AppendBool(append(text, ','), isRare)
					text = strconv.AppendBool(append(text, ','), n.Locked != nil && n.Locked[i])
				}
				if isPartial {
					text = strconv.AppendBool(append(text, ','), s.proves(n))
				}
				text = append(text, '\n')
			}
		}
		_, err = w.Write(text)
		text = text[:0]
		return err
	})
}

// WriteJSON streams one object with "board", "pot", "stack" and "nodes". A node
// has "line", "player", "pot", "actions" and "hands". A hand has "hand",
// "probabilities" and, WithValues, "reach", "equity" and "ev"; its lists follow
// the order of "actions". An undefined number is null. A node that is Resolved or of a draft has
// "proved": false, and WithValues one that IsRare has "rare": true. A locked hand has
// "locked": true. A draft has "draft", its number of rivers, beside "stack".
func (s *Solution) WriteJSON(w io.Writer, detail Detail) error {
	// Names hold only letters, digits, ':' and '.', so none needs escaping.
	t := s.tree
	pot, stack := textio.Amount(t.pot(&t.nodes[0])), textio.Amount(t.amount(t.built))
	head := fmt.Sprintf(`{"board":"%v","pot":%s,"stack":%s,`, t.family.spot.Board, pot, stack)
	if s.Draft() > 0 {
		head += fmt.Sprintf(`"draft":%d,`, s.Draft())
	}
	if _, err := io.WriteString(w, head+`"nodes":[`); err != nil {
		return err
	}
	var text []byte
	err := s.Walk(func(n *Node) error {
		text = appendAll(text, "\n", `{"line":"`, n.Line, `","player":"`, PlayerName(n.Player))
		text = appendAll(text, `","pot":`, textio.Amount(n.Pot()), `,"actions":[`)
		for _, action := range n.Actions {
			text = appendAll(text, `"`, action.Name, `",`)
		}
		text = append(text[:len(text)-1], ']')
		if !s.proves(n) {
			text = append(text, `,"proved":false`...)
		}
		if detail >= WithValues && n.IsRare() {
			text = append(text, `,"rare":true`...)
		}
		text = append(text, `,"hands":[`...)
		equity, ev, err := n.details(detail)
		if err != nil {
			return err
		}
		for i, h := range n.Hands {
			if i > 0 {
				text = append(text, ',')
			}
			text = appendAll(text, `{"hand":"`, h[0].String(), h[1].String(), `","probabilities":`)
			text = appendColumn(text, n.Probabilities, i)
			if detail >= WithValues {
				text = appendNumber(append(text, `,"reach":`...), n.Reach[i], "null")
				text = appendNumber(append(text, `,"equity":`...), equity[i], "null")
				text = appendColumn(append(text, `,"ev":`...), ev, i)
			}
			if n.Locked != nil && n.Locked[i] {
				text = append(text, `,"locked":true`...)
			}
			text = append(text, '}')
		}
		_, err = w.Write(append(text, "]}"...))
		text = append(text[:0], ',')
		return err
	})
	if err == nil {
		_, err = io.WriteString(w, "\n]}\n")
	}
	return err
}

func (s *Solution) proves(n *Node) bool { return !n.Resolved && s.Draft() == 0 }

func (n *Node) details(detail Detail) (equity []float64, ev [][]float64, err error) {
	if detail >= WithValues {
		equity, ev = n.Equity(), n.EV()
	}
	return equity, ev, n.walker.err
}

func appendAll(text []byte, parts ...string) []byte {
	for _, part := range parts {
		text = append(text, part...)
	}
	return text
}

func appendNumber(text []byte, x float64, undefined string) []byte {
	switch {
	case x == 0:
		return append(text, '0')
	case math.IsNaN(x):
		return append(text, undefined...)
	}
	return strconv.AppendFloat(text, x, 'g', -1, 64)
}

// appendColumn writes one hand's numbers, for all the actions, as a JSON list.
func appendColumn(text []byte, byAction [][]float64, hand int) []byte {
	separator := byte('[')
	for _, list := range byAction {
		text = appendNumber(append(text, separator), list[hand], "null")
		separator = ','
	}
	return append(text, ']')
}
