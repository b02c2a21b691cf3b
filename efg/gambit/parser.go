package gambit

import (
	"fmt"
	"io"
	"strings"

	"github.com/metanash/metanash/efg/internal/gambittext"
	"github.com/metanash/metanash/internal/text/textio"
)

const (
	maxBytes   = 1 << 30 // of a file, once decompressed
	maxPlayers = 1 << 10
)

// A span is a piece of the one string that holds a file's labels and numbers.
// Millions of spans give the garbage collector nothing to follow.
type span struct{ start, end uint32 }

func (s span) of(text string) string { return text[s.start:s.end] }

// A parser reads the parts that both formats have.
type parser struct {
	*gambittext.Scanner
	name string
	kept strings.Builder
}

// newParser reads the keyword of one format. want describes it, for a file that lacks it.
func newParser(r io.Reader, name, keyword, want string) (*parser, error) {
	text, err := textio.NewReader(r, maxBytes)
	if err != nil {
		return nil, textio.Named(name, err)
	}
	p := &parser{Scanner: gambittext.NewScanner(text, name), name: name}
	if !p.Keyword(keyword) {
		p.Unexpected(want)
	}
	return p, nil
}

// prologue reads from the format's version to the list of players.
func (p *parser) prologue(version string) (title string, players []string, playersLine int32) {
	if !p.Keyword(version) {
		p.Unexpected("format version " + version)
	}
	if !p.Keyword("R") && !p.Keyword("D") {
		p.Unexpected("R or D after the format version")
	}
	title = p.Quoted("the game's title in quotes")
	playersLine = int32(p.Line)
	return title, p.names("player", maxPlayers), playersLine
}

// names reads at least one string, in braces.
func (p *parser) names(what string, limit int) []string {
	p.Expect(gambittext.Open, "{ and a list of "+what+" names")
	want := "a " + what + " name in quotes"
	names := []string{p.Quoted(want)}
	for p.Kind == gambittext.String {
		if len(names) == limit {
			p.Failf(p.Line, "more %s names than the limit of %d", what, limit)
		}
		names = append(names, p.Quoted(want))
	}
	p.Expect(gambittext.Close, want+", or }")
	return names
}

func (p *parser) comment() string {
	if p.Kind != gambittext.String {
		return ""
	}
	return p.Quoted("a comment")
}

// keep stores the current token's text.
func (p *parser) keep() span {
	start := p.kept.Len()
	if int64(start) > 2*maxBytes { // decoding can lengthen text
		p.Failf(p.Line, "%w: the labels take over %d bytes", textio.ErrTooLarge, start)
	}
	p.kept.Grow(len(p.Text)) // doubles, where Write alone would grow by a quarter
	p.kept.Write(p.Text)
	return span{uint32(start), uint32(p.kept.Len())}
}

// label reads and stores a string.
func (p *parser) label(want string) span {
	s := p.keep()
	p.Expect(gambittext.String, want)
	return s
}

// number reads and stores a number.
func (p *parser) number(want string) (span, float64) {
	if p.Kind != gambittext.Word {
		p.Unexpected(want)
		return span{}, 0
	}
	s := p.keep()
	literal, err := gambittext.Parse(s.of(p.kept.String()))
	if err != nil {
		p.Failf(p.Line, "expected %s, but %w", want, err)
	}
	p.Next()
	return s, literal.Value
}

// closePayoffs reads the end of an outcome that has had a payoff for each player.
func (p *parser) closePayoffs(players int) {
	if !p.Accept(gambittext.Close) {
		p.Unexpected(fmt.Sprintf("} after one payoff for each of the %d players", players))
	}
}

// literal returns the value of a number that a parser has accepted.
func literal(text string) gambittext.Literal {
	l, _ := gambittext.Parse(text)
	return l
}
