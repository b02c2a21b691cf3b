// Package gambittext holds the words, strings and numbers of which Gambit's
// .efg and .nfg files are made.
package gambittext

import (
	"fmt"
	"io"
	"math"
	"strings"
)

// maxString is the length of the longest string, in bytes.
const maxString = 1 << 20

// maxWord is the length of the longest number. It bounds the cost of exact arithmetic.
const maxWord = 500

// A Kind is a class of token.
type Kind uint8

// The kinds of token. Commas count as white space.
const (
	End    Kind = iota // the end of the input, or any token after an error
	Word               // a number or a keyword
	String             // text in quotes
	Open               // {
	Close              // }
)

// A Scanner streams tokens. Its first error sticks and ends the stream, so a
// parser need only stop at End and then look at Err.
type Scanner struct {
	Kind Kind   // of the current token
	Text []byte // of a Word or a String; valid until Next
	Line int    // where the token starts; for End, where the last one did
	Err  error

	name   string
	r      io.Reader
	buffer []byte
	unread []byte
	line   int
}

// NewScanner returns a Scanner at the first token of r. Errors start with name.
func NewScanner(r io.Reader, name string) *Scanner {
	s := &Scanner{name: name, r: r, buffer: make([]byte, 32<<10), Line: 1, line: 1}
	s.Next()
	return s
}

// Failf ends the stream with an error at the given line, unless one came before.
func (s *Scanner) Failf(line int, format string, args ...any) {
	if s.Err == nil {
		s.Err = fmt.Errorf("%s:%d: %w", s.name, line, fmt.Errorf(format, args...))
	}
	s.Kind, s.Text = End, s.Text[:0]
	s.unread, s.r = nil, nil
}

// Unexpected fails, naming what should have stood at the current token.
func (s *Scanner) Unexpected(want string) {
	found := [...]string{
		End:    "the end of the file",
		Word:   fmt.Sprintf("%.40q", s.Text),
		String: fmt.Sprintf("the string %.40q", s.Text),
		Open:   "{",
		Close:  "}",
	}
	s.Failf(s.Line, "expected %s, found %s", want, found[s.Kind])
}

// Accept moves past the current token if it is of the given kind.
func (s *Scanner) Accept(kind Kind) bool {
	if s.Kind != kind {
		return false
	}
	s.Next()
	return true
}

// Expect moves past the current token, which must be of the given kind.
func (s *Scanner) Expect(kind Kind, want string) {
	if !s.Accept(kind) {
		s.Unexpected(want)
	}
}

// Keyword moves past the current token if it is word, in either letter case.
func (s *Scanner) Keyword(word string) bool {
	return strings.EqualFold(string(s.Text), word) && s.Accept(Word)
}

// Quoted reads a string.
func (s *Scanner) Quoted(want string) string {
	text := string(s.Text)
	s.Expect(String, want)
	return text
}

// Count reads a whole number that is not negative.
func (s *Scanner) Count(want string) int {
	var n int64
	for _, c := range s.Text {
		if n = 10*n + int64(c-'0'); c-'0' > 9 || n > math.MaxInt32 {
			s.Unexpected(want)
			return 0
		}
	}
	s.Expect(Word, want)
	return int(n)
}

var endsWord = [256]bool{
	' ': true, '\t': true, '\n': true, '\r': true, '\v': true, '\f': true,
	',': true, '{': true, '}': true, '"': true,
}

// Next moves to the next token.
func (s *Scanner) Next() {
	s.Kind, s.Text = End, s.Text[:0]
	for s.more() {
		c := s.unread[0]
		if !endsWord[c] {
			s.Kind, s.Line = Word, s.line
			s.word()
			return
		}
		s.unread = s.unread[1:]
		switch c {
		case '\n':
			s.line++
		case '{':
			s.Kind, s.Line = Open, s.line
			return
		case '}':
			s.Kind, s.Line = Close, s.line
			return
		case '"':
			s.Kind, s.Line = String, s.line
			s.quoted()
			return
		}
	}
}

// more reports whether there is an unread byte.
func (s *Scanner) more() bool { return len(s.unread) > 0 || s.refill() }

func (s *Scanner) refill() bool {
	if s.r == nil {
		return false
	}
	n, err := io.ReadAtLeast(s.r, s.buffer, 1)
	s.unread = s.buffer[:n]
	if err == io.EOF {
		s.r = nil
	} else if err != nil {
		s.Failf(s.line, "%w", err)
	}
	return n > 0
}

func (s *Scanner) word() {
	for s.more() {
		n := 0
		for n < len(s.unread) && !endsWord[s.unread[n]] {
			n++
		}
		s.Text = append(s.Text, s.unread[:n]...)
		s.unread = s.unread[n:]
		if len(s.Text) > maxWord {
			s.Failf(s.Line, "%.20q... is longer than the limit of %d bytes for a number", s.Text, maxWord)
		}
		if len(s.unread) > 0 {
			return
		}
	}
}

// quoted reads the rest of a string. A backslash escapes a quote or another backslash, and
// is otherwise itself.
func (s *Scanner) quoted() {
	for isEscaped := false; s.more(); {
		c := s.unread[0]
		s.unread = s.unread[1:]
		switch {
		case isEscaped && (c == '"' || c == '\\'):
			s.Text[len(s.Text)-1] = c
			isEscaped = false
			continue
		case c == '"':
			return
		case c == '\n':
			s.line++
		}
		isEscaped = c == '\\'
		if s.Text = append(s.Text, c); len(s.Text) > maxString {
			s.Failf(s.Line, "a string is longer than the limit of %d bytes; is a quote missing?", maxString)
		}
	}
	s.Failf(s.Line, "a string has no closing quote")
}
