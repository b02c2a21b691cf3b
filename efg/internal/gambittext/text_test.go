package gambittext

import (
	"math"
	"math/big"
	"strings"
	"testing"
	"testing/iotest"
)

// FuzzParse checks each number's value and error bound against math/big.
func FuzzParse(f *testing.F) {
	for _, text := range []string{"0", "-7", "+.8", "1.", "1e-3", "010/3", "0.1", "123456789012345678901", "1/30000000000000001", "2.5E+30", "0x10", "1_0", "."} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		l, err := Parse(text)
		if err != nil || len(text) > maxWord {
			return
		}
		exact := Rat(text)
		nearest, _ := exact.Float64()
		miss, _ := exact.Sub(exact, new(big.Rat).SetFloat64(l.Value)).Float64()
		if l.Value != nearest || math.Abs(miss) > l.Err*(1+1e-9)+math.SmallestNonzeroFloat64 {
			t.Errorf("%s: got %+v, want %v within %v", text, l, nearest, miss)
		}
		if again, err := Parse(Format(l.Value)); err != nil || again.Value != l.Value {
			t.Errorf("%v is written %s", l.Value, Format(l.Value))
		}
	})
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "-", ".", "e3", "1e", "1e1000", "--1", "1/", "/2", "1/0", "1/-2", "1.5/2", "0x10", "1_0", "inf", "1.2.3"} {
		if l, err := Parse(text); err == nil {
			t.Errorf("%q: got %v", text, l)
		}
	}
}

func FuzzQuoted(f *testing.F) {
	for _, text := range []string{"", `"`, `\`, `a\\"b\c`, "two\nlines", "{,}"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var file strings.Builder
		w := NewWriter(&file)
		w.Quoted(text)
		w.Count(120)
		if err := w.Flush(); err != nil {
			t.Fatal(err)
		}
		s := NewScanner(iotest.OneByteReader(strings.NewReader(file.String())), "f")
		if got, n := s.Quoted(""), s.Count(""); got != text || n != 120 || s.Line != 1+strings.Count(text, "\n") {
			t.Errorf("%s: got %q and %d on line %d, %v", &file, got, n, s.Line, s.Err)
		}
	})
}
