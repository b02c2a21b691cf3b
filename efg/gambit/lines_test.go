package gambit_test

import (
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/gambit"
)

// The scanner is a token ahead, so it is on the next line once it has read the last word of one.
func TestAnErrorNamesTheLineOfANumberThatEndsIt(t *testing.T) {
	const header = `EFG 2 R "" { "a" "b" }` + "\n"
	for body, want := range map[string]string{
		"p \"\" 1 1 \"\" { \"l\" \"r\" } 0\nt \"\" 5\nt \"\" 0\n": "game:3: outcome 5",
		"p \"\" 1 1\n0\n": "game:2: information set 1",
	} {
		_, err := gambit.ReadEFG(strings.NewReader(header+body), "game")
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want an error that starts %q", err, want)
		}
	}
}
