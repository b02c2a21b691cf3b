package gambit

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/metanash/metanash/efg/internal/gambittext"
)

// A Table is a game in strategic form, with any number of players: the content
// of a .nfg file. It may be changed, or made from nothing.
type Table struct {
	Title, Comment string
	Players        []string
	Strategies     [][]string // the names of each player's strategies

	// Payoffs[profile*len(Players)+player] is the player's payoff. Profiles are
	// counted with the first player's strategy varying fastest.
	Payoffs []float64

	name        string
	playersLine int32
	text        string
	written     []span  // each payoff as the file spelled it
	lines       []int32 // where each profile's payoffs stood
}

// Write writes the table as a .nfg file with a flat list of payoffs. Those that
// were read from a file and not changed since keep their exact value.
func (t *Table) Write(w io.Writer) error {
	if err := t.validate(); err != nil {
		return err
	}
	out := gambittext.NewWriter(w)
	out.Word("NFG 1 R")
	out.Quoted(t.Title)
	out.List(t.Players)
	out.EndLine()
	out.Word("{")
	for _, names := range t.Strategies {
		out.List(names)
	}
	out.Word("}")
	out.EndLine()
	out.Quoted(t.Comment)
	for i := range t.Payoffs {
		if i%len(t.Players) == 0 {
			out.EndLine()
		}
		out.Word(t.spelling(i))
	}
	out.EndLine()
	return out.Flush()
}

// spelling returns the text of Payoffs[i].
func (t *Table) spelling(i int) string {
	if i < len(t.written) {
		if text := t.written[i].of(t.text); text != "" && literal(text).Value == t.Payoffs[i] {
			return text
		}
	}
	return gambittext.Format(t.Payoffs[i])
}

func (t *Table) validate() error {
	if len(t.Players) == 0 || len(t.Strategies) != len(t.Players) {
		return errors.New("gambit: a table needs players, and a list of strategies for each")
	}
	want := float64(len(t.Players)) // a float64 cannot wrap round
	for _, names := range t.Strategies {
		want *= float64(len(names))
	}
	if want == 0 {
		return errors.New("gambit: a player has no strategy")
	}
	if float64(len(t.Payoffs)) != want {
		return fmt.Errorf("gambit: the table has %d payoffs, but its strategies call for %.0f", len(t.Payoffs), want)
	}
	for i, payoff := range t.Payoffs {
		if math.IsNaN(payoff) || math.IsInf(payoff, 0) {
			return fmt.Errorf("gambit: payoff %d of the table is %v", i, payoff)
		}
	}
	return nil
}
