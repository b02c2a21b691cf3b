package memory

import (
	"math"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]int64{
		"1000": 1000, "1 B": 1, "2k": 2048, "512MB": 512 << 20, "1.5 GiB": 3 << 29,
		"": 0, "0": 0, "-1G": 0, "NaN": 0, "inf": 0, "9E": 0, "G": 0,
	} {
		if got, err := Parse(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("Parse(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("1.5G")
	f.Fuzz(func(t *testing.T, text string) {
		bytes, err := Parse(text)
		if err != nil || bytes > 1<<62 {
			return
		}
		again, err := Parse(Format(bytes))
		if err != nil || math.Abs(float64(again)/float64(bytes)-1) > 0.051 {
			t.Errorf("%d is written %q and read back as %d, %v", bytes, Format(bytes), again, err)
		}
	})
}
