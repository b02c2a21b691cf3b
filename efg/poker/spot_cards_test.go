package poker_test

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// must is for calls that cannot fail unless the package is broken.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

// The counts are the combinatorial ones: 2,598,960 hands of 7,462 strengths.
func TestClassCountsOverAllFiveCardHands(t *testing.T) {
	counts := map[int32]int{}
	for a := range poker.Card(52) {
		for b := range a {
			for c := range b {
				for d := range c {
					for e := range d {
						counts[poker.Strength(a, b, c, d, e)]++
					}
				}
			}
		}
	}
	strengths := slices.Sorted(maps.Keys(counts))
	if len(strengths) != 7462 {
		t.Fatalf("%d strengths, want 7462", len(strengths))
	}
	for _, class := range []struct {
		weakest          string
		strengths, hands int
	}{
		{"7s5h4d3c2s", 1277, 1302540}, {"2s2h3d4c5s", 2860, 1098240}, {"2s2h3d3c4s", 858, 123552},
		{"2s2h2d3c4s", 858, 54912}, {"As2h3d4c5s", 10, 10200}, {"7s5s4s3s2s", 1277, 5108},
		{"2s2h2d3c3s", 156, 3744}, {"2s2h2d2c3s", 156, 624}, {"As2s3s4s5s", 10, 40},
	} {
		hands := 0
		for _, s := range strengths[:class.strengths] {
			hands += counts[s]
		}
		if hands != class.hands || strengths[0] != poker.Strength(must(poker.ParseBoard(class.weakest))...) {
			t.Errorf("the class from %s has %d hands, want %d, or starts elsewhere", class.weakest, hands, class.hands)
		}
		strengths = strengths[class.strengths:]
	}
}

func TestSevenCardsRankAsTheirBestFive(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	type pair struct{ fast, naive int }
	var pairs []pair
	for i := range 20000 {
		// Small decks make the rare classes common.
		deck := [][2]int{{13, 4}, {13, 2}, {13, 1}, {6, 2}, {4, 4}, {3, 4}}[i%6]
		var cards []poker.Card
		for _, c := range r.Perm(deck[0] * deck[1])[:7] {
			cards = append(cards, poker.Card((c/deck[1]+i/6)%13*4+(c%deck[1]+i/78)%4))
		}
		pairs = append(pairs, pair{int(poker.Strength(cards...)), pokertest.BestOfFive(cards)})
	}
	slices.SortFunc(pairs, func(a, b pair) int { return a.naive - b.naive })
	for i, b := range pairs[1:] {
		if a := pairs[i]; cmp.Compare(a.fast, b.fast) != cmp.Compare(a.naive, b.naive) {
			t.Fatalf("the evaluators order %v and %v differently", a, b)
		}
	}
}

func TestParseBoard(t *testing.T) {
	for _, text := range []string{"JsKh5cTd", "Js Kh 5c Td", "Js,Kh, 5c,Td", "jskh5C10D", " J♠ K♥️ 5♣\t10♦\n"} {
		if board, err := poker.ParseBoard(text); err != nil || board.String() != "JsKh5cTd" {
			t.Errorf("%q: got %v, %v", text, board, err)
		}
	}
	for text, want := range map[string]string{"JsKhJs": "Js is repeated", "JsK": `"K"`, "Js1s": `"1s"`, "JsKx": `"Kx"`} {
		_, err := poker.ParseBoard(text)
		wantError(t, err, want)
	}
}

func TestHandIndexIsTheLibratusOrder(t *testing.T) {
	want := 0
	for i := range poker.Card(52) {
		for j := i + 1; j < 52; j++ {
			if got := must(poker.ParseHand(i.String() + j.String())).Index(); got != want {
				t.Fatalf("%v%v is at %d, want %d", i, j, got, want)
			}
			want++
		}
	}
	if got := (poker.Board{0, 1, 2, 3, 4, 51}).String(); got != "2s2h2d2c3sAc" {
		t.Errorf("the cards are numbered %s", got)
	}
}

func TestRangeDialects(t *testing.T) {
	for text, plain := range map[string]string{
		"AA":                          "AsAh,AsAd,AsAc,AhAd,AhAc,AdAc",
		"AKs":                         "AsKs,AhKh,AdKd,AcKc",
		"AKo":                         "AsKh,AsKd,AsKc,AhKs,AhKd,AhKc,AdKs,AdKh,AdKc,AcKs,AcKh,AcKd",
		"ka":                          "AKs,AKo",
		"K♥A♠, a10S":                  "AsKh,ATs",
		"JJ+":                         "JJ,QQ,KK,AA",
		"ATs+":                        "ATs,AJs,AQs,AKs",
		"T9s+":                        "T9s,JTs,QJs,KQs,AKs",
		"Q9o+":                        "Q9o,QTo,QJo",
		"QQ-99":                       "QQ,JJ,TT,99",
		"99 – QQ":                     "QQ,JJ,TT,99",
		"A9s-A7s,K2-K3":               "A9s,A8s,A7s,K3,K2",
		"98o-76o":                     "98o,87o,76o",
		"Ah4h-Ah2h":                   "Ah4h,Ah3h,Ah2h",
		"AA : 0.5 ,\n\nKK:50%,":       "AA:0.5,KK:0.5",
		"AhKs: 1e-3;QQ":               "AhKs:0.001,QQ",
		"AA,[50]JTs,\nKJo[/50],22":    "AA,JTs:0.5,KJo:0.5,22",
		"[12.5]AA[/12.5][25]KK[/25]":  "AA:0.125,KK:0.25",
		"random":                      "22+,Ax,Kx,Qx,Jx,Tx,9x,8x,7x,6x,5x,4x,3x",
		"XX":                          "100%",
		"AXs,5xo":                     "A2s+,52o-54o",
		"55-,A4s-":                    "22,33,44,55,A4s,A3s,A2s",
		"AA@50,KK @ 25%":              "AA:0.5,KK:0.25",
		"AKs:50,QQ:100,JJ:0,TT":       "AKs:0.5,QQ,TT",
		"40%(AA,KK),0.25(AsKs) QQ":    "AA:0.4,KK:0.4,AsKs:0.25,QQ",
		"!KK,TT+,!AA # not JJ\n#\n22": "TT,JJ,QQ,22",
		"AA\t75\nKK\t25":              "AA:0.75,KK:0.25",
		"AA 0.5\nKK 1":                "AA:0.5,KK",
		"AA 75\nKK 25":                "AA,75,KK,52",
		"AA\n1.0;169.0\nA2s\n0.0;19\nA4o\n0.43;-11.5": "AA,A4o:0.43",
		// The order of the pairs, and that AKs comes next, are in every published table of equities.
		"3.4%":             "88+,AKs",
		"1%-2.3%":          "QQ,JJ,TT",
		"99%-100%":         "32o",
		"AA:0.25,KK:0,QQ+": "AA:0.25,QQ",
	} {
		if got, err := poker.ParseRange(text); err != nil || got != must(poker.ParseRange(plain)) {
			t.Errorf("%q: got %v, %v; want %s", text, got, err, plain)
		}
	}
	if got := must(poker.ParseRange("2c2d, KhAs:0.5")).String(); got != "AsKh:0.5,2d2c" {
		t.Errorf("got %s", got)
	}
}

func TestRangeErrors(t *testing.T) {
	for text, want := range map[string]string{
		"": "empty", "AA:0": "empty", "AAs": "write hands as", "AK,Ay": `"Ay"`, "AsAs": "repeated",
		"AA:-1": "negative", "AA:NaN": "not finite", "AA:1e-400": "too small", "AA:": "not a number",
		"AA:50,KK:0.5": "at most 1", "AA:150": "at most 1", "AA@101": "at most 1", "76s-": "other end", "101%": "up to 100%", "0.1%": "too narrow",
		"40%(AA": "never closed", "AA)": "no such group", "40(AA)": "before parentheses", "!AA:1": "no weight", "AKo-87s": "same suits",
		"AA\n1.0;5\nKK": "line 3", strings.Repeat("1 ", 1325): "1325 numbers", strings.Repeat("2 ", 1326): "over 1",
		"AA:0,75": "decimal point", "AKs-QJo": "same suits", "AK-Q9": "same gap", "AA-AK": "same gap",
		"[50]AA": "never closed", "[50]AA[/40]": "no such group", "[50][40]AA": "still open",
		"[50]AA:0.5[/50]": "of its own", "[150]AA[/150]": "percentage", "\nAA\nKK,Q": "line 3",
	} {
		_, err := poker.ParseRange(text)
		wantError(t, err, want)
	}
}

func FuzzParseRange(f *testing.F) {
	f.Add("AA:0.5, ATs+,[50]98o-65o,J♠10♥[/50]\nAhKs: 5%")
	f.Add("40%(Ax,99-) !AA 5%-9% KQ@5 # no")
	f.Add("AA\n1.0;5\nKK\n0.5;3")
	f.Add("AA\t5\nKK\t7")
	f.Add("[U]\n.a\n..b {50:22+,AK}")
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := poker.ReadRange(strings.NewReader(text), "f"); err == nil && must(poker.ParseRange(r.String())) != r {
			t.Errorf("%v does not read back", r)
		}
	})
}

func FuzzParseBoard(f *testing.F) {
	f.Add("Js,10h K♠")
	f.Fuzz(func(t *testing.T, text string) {
		if b, err := poker.ParseBoard(text); err == nil && !slices.Equal(must(poker.ParseBoard(b.String())), b) {
			t.Errorf("%v does not read back", b)
		}
	})
}

func BenchmarkStrength(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	hands := make([][7]poker.Card, 4096)
	for i := range hands {
		for j, c := range r.Perm(52)[:7] {
			hands[i][j] = poker.Card(c)
		}
	}
	for i := 0; b.Loop(); i++ {
		poker.Strength(hands[i%len(hands)][:]...)
	}
}
