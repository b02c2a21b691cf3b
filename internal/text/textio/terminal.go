package textio

import (
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
	"golang.org/x/text/transform"
)

// Printable quotes a name that holds control characters, so that it stays on its line
// and cannot send escape codes to a terminal.
func Printable(name string) string {
	if strings.ContainsFunc(name, unicode.IsControl) || !utf8.ValidString(name) {
		return strconv.Quote(name)
	}
	return name
}

// Escaped spells out the control characters of a text as Go does, all but line breaks and tabs.
func Escaped(text string) string {
	escaped, _, _ := transform.String(escaper{}, text) // an escaper cannot fail
	return escaped
}

// ForTerminal returns a writer to f that is Escaped if f is a terminal. Files and pipes
// get the text as it is, so that a program can read it back.
func ForTerminal(f *os.File) io.Writer {
	if term.IsTerminal(int(f.Fd())) {
		return transform.NewWriter(f, escaper{})
	}
	return f
}

type escaper struct{ transform.NopResetter }

func (escaper) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(src[read:])
		shown := src[read : read+size]
		if unicode.IsControl(r) && r != '\n' && r != '\t' || r == utf8.RuneError && size == 1 {
			quoted := strconv.AppendQuote(nil, string(shown))
			shown = quoted[1 : len(quoted)-1]
		}
		if len(shown) > len(dst)-written {
			return written, read, transform.ErrShortDst
		}
		written = written + copy(dst[written:], shown)
		read += size
	}
	return written, read, nil
}
