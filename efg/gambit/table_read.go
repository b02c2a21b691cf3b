package gambit

import (
	"fmt"
	"io"

	"github.com/metanash/metanash/efg/internal/gambittext"
	"github.com/metanash/metanash/efg/internal/seqform"
)

const (
	maxPayoffs    = 1 << 25 // in a table: players × profiles
	maxStrategies = 1 << 20 // of one player
)

// ReadNFG reads a game in strategic form. Errors start with name and the line.
func ReadNFG(r io.Reader, name string) (*Table, error) {
	p, err := newParser(r, name, "NFG", "NFG, which starts a game in strategic form")
	if err != nil {
		return nil, err
	}
	return p.table()
}

// table reads what follows the word NFG.
func (p *parser) table() (*Table, error) {
	t := &Table{name: p.name}
	t.Title, t.Players, t.playersLine = p.prologue("1")
	profiles := p.strategies(t)
	t.Comment = p.comment()
	if p.Accept(gambittext.Open) {
		p.outcomeBody(t, profiles)
	} else {
		p.payoffBody(t, profiles)
	}
	if p.Kind != gambittext.End {
		p.Unexpected(fmt.Sprintf("the end of the file after all %d strategy profiles", profiles))
	}
	if p.Err != nil {
		return nil, p.Err
	}
	t.text = p.kept.String()
	return t, nil
}

// strategies reads each player's strategies, as names or as a count, and
// returns the number of profiles.
func (p *parser) strategies(t *Table) int {
	p.Expect(gambittext.Open, "{ and each player's strategies")
	profiles := 1
	for range t.Players {
		var names []string
		line, count := p.Line, 0
		if p.Kind == gambittext.Open {
			names = p.names("strategy", maxStrategies)
			count = len(names)
		} else {
			count = p.Count("a player's number of strategies, or their names in braces")
		}
		if count < 1 || count > maxStrategies {
			p.Failf(line, "a player has %d strategies; the number must be from 1 to the limit of %d", count, maxStrategies)
		} else if count > maxPayoffs/len(t.Players)/profiles {
			p.Failf(line, "the table has more payoffs than the limit of %d", maxPayoffs)
		}
		if p.Err != nil {
			return 0
		}
		if names == nil {
			names = seqform.Numerals(count) // as Gambit names them
		}
		profiles *= count
		t.Strategies = append(t.Strategies, names)
	}
	p.Expect(gambittext.Close, fmt.Sprintf("} after the strategies of %d players", len(t.Players)))
	return profiles
}

// payoffBody reads a flat list of payoffs. The table grows as they arrive, so
// that a short file cannot claim much memory by its header alone.
func (p *parser) payoffBody(t *Table, profiles int) {
	for want := profiles * len(t.Players); len(t.Payoffs) < want && p.Err == nil; {
		if p.Kind == gambittext.End {
			p.Failf(p.Line, "the file ends after %d of its %d payoffs", len(t.Payoffs), want)
		}
		if len(t.Payoffs)%len(t.Players) == 0 {
			t.lines = append(t.lines, int32(p.Line))
		}
		p.payoff(t)
	}
}

func (p *parser) payoff(t *Table) {
	text, value := p.number("a payoff")
	t.written = append(t.written, text)
	t.Payoffs = append(t.Payoffs, value)
}

// outcomeBody reads a list of outcomes, then the number of one for each profile.
func (p *parser) outcomeBody(t *Table, profiles int) {
	n := len(t.Players)
	// The outcomes are kept as the rows of a table, the null outcome first.
	outcomes := Table{Payoffs: make([]float64, n), written: make([]span, n), lines: []int32{0}}
	for p.Kind == gambittext.Open {
		if len(outcomes.Payoffs) > maxPayoffs {
			p.Failf(p.Line, "the outcomes have more payoffs than the limit of %d", maxPayoffs)
		}
		outcomes.lines = append(outcomes.lines, int32(p.Line))
		p.Next()
		p.Expect(gambittext.String, "an outcome's name in quotes")
		for range n {
			p.payoff(&outcomes)
		}
		p.closePayoffs(n)
	}
	p.Expect(gambittext.Close, "an outcome in braces, or }")
	for len(t.lines) < profiles && p.Err == nil {
		if p.Kind == gambittext.End {
			p.Failf(p.Line, "the file ends after %d of its %d outcome numbers", len(t.lines), profiles)
		}
		outcomes.lines[0] = int32(p.Line)
		i := p.Count("an outcome's number")
		if i >= len(outcomes.lines) {
			p.Failf(int(outcomes.lines[0]), "outcome %d is used, but only %d are listed", i, len(outcomes.lines)-1)
			return
		}
		t.Payoffs = append(t.Payoffs, outcomes.Payoffs[i*n:(i+1)*n]...)
		t.written = append(t.written, outcomes.written[i*n:(i+1)*n]...)
		t.lines = append(t.lines, outcomes.lines[i])
	}
}
