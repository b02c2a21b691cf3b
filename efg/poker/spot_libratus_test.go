package poker_test

import (
	"bytes"
	"compress/gzip"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
	"github.com/metanash/metanash/internal/testing/testenv"
)

func spotText(spot *poker.Spot) string {
	var text strings.Builder
	must(0, spot.Write(&text))
	return text.String()
}

func libratus(t testing.TB, name string) *poker.Spot {
	return must(poker.ReadSpot(bytes.NewReader(must(os.ReadFile(testenv.Data(t, "libratus/"+name)))), name))
}

func typedSpot(board string, pot int64, oop, ip string) *poker.Spot {
	return &poker.Spot{Board: must(poker.ParseBoard(board)), Pot: pot,
		Ranges: [2]poker.Range{must(poker.ParseRange(oop)), must(poker.ParseRange(ip))}}
}

func defaultBetting() poker.Betting {
	return must(poker.NewBetting(poker.DefaultBets, poker.DefaultRaises))
}

func defaultTree(spot *poker.Spot) *poker.Tree {
	return must(must(poker.NewFamily(spot, defaultBetting())).Tree(spot.DefaultStack()))
}

func TestSpotRoundTripIsExact(t *testing.T) {
	for seed := range uint64(50) {
		spot := pokertest.RandomCase(seed, pokertest.Limits{Cards: 4 + int(seed%2), Hands: 100, Nodes: 1e6}).Spot
		if got := must(poker.ReadSpot(strings.NewReader(spotText(spot)), "f")); !reflect.DeepEqual(got, spot) {
			t.Errorf("seed %d: the spot changed", seed)
		}
	}
}

func TestSpotForms(t *testing.T) {
	spot := must(poker.Builtin("turn"))
	text := spotText(spot)
	head, reach, _ := strings.Cut(text, "-reach")
	var gzipped bytes.Buffer
	z := gzip.NewWriter(&gzipped)
	must(z.Write([]byte(text)))
	z.Close()
	for name, form := range map[string]string{
		"CRLF and a mark": "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n\r\n"),
		"reordered":       "-reach" + reach + strings.TrimSpace(head),
		"wrapped":         strings.ReplaceAll(text, " ", "\t\n"),
		"upper case":      strings.ToUpper(strings.ReplaceAll(text, " 0.5", " 5.0e-1")),
		"spaced board":    strings.Replace(text, "Qh9d5h3c", "Q♥ 9d, 5h 3c", 1),
		"gzip":            gzipped.String(),
		"zstd":            string(must(zstd.NewWriter(nil)).EncodeAll([]byte(text), nil)),
	} {
		if got, err := poker.ReadSpot(strings.NewReader(form), "f"); err != nil || !reflect.DeepEqual(got, spot) {
			t.Errorf("%s: another spot, or %v", name, err)
		}
	}
}

func TestSpotErrors(t *testing.T) {
	text := spotText(typedSpot("2s3h4d5c9s", 100, "AA", "KK"))
	edit := func(old, new string) string { return strings.Replace(text, old, new, 1) }
	for want, form := range map[string]string{
		"f:4: -reach: found 2651 weights":      edit("-reach 0", "-reach"),
		"found 2653":                           text + "0",
		`f:5: -reach: weight 2: "-1" is neg`:   edit("-reach 0 0", "-reach 0\n-1"),
		`"Inf" is not finite`:                  edit("-reach 0", "-reach Inf"),
		`"0,5" is not a number`:                edit("-reach 0", "-reach 0,5"),
		"f:2: -board: the card 2s is repeated": edit("9s", "2s"),
		"the board has 2 cards":                edit("4d5c9s", ""),
		"f:1: -round":                          edit("-round 4", "-round 3"),
		"f:3: -pot":                            edit("100", "99.5"),
		"thousands":                            edit("100", "2.000"),
		"the pot must be":                      edit("100", "0"),
		"no -pot":                              edit("-pot 100", ""),
		"already given on line 3":              text + "-pot 5",
		`f:5: found "-stack"`:                  text + "-stack 5",
		"file is empty":                        "",
		"too large":                            text + strings.Repeat(" ", 1<<20),
		"the ip range is empty":                spotText(typedSpot("2s3h4d5c9s", 100, "AA", "9s8s")),
		"no compatible pair":                   spotText(typedSpot("2s3h4d5c9s", 100, "AsKs", "AsAh")),
	} {
		_, err := poker.ReadSpot(strings.NewReader(form), "f")
		wantError(t, err, want)
	}
}

// The figures come from a separate C++ implementation. The counts for each hand
// agree with the table in Harris et al., Meta-Learning in Games.
func TestLibratusRivers(t *testing.T) {
	for _, want := range []struct {
		file                 string
		hands                [2]int
		sequences, decisions [2]int64
		nonzeros             int64
		lower, upper         float64
	}{
		{"subgame4.txt", [2]int{705, 982}, [2]int64{19741, 27497}, [2]int64{7050, 9820}, 23183929, -2109.168735, 6129.767891},
		{"subgame3.txt", [2]int{1033, 1059}, [2]int64{47519, 48715}, [2]int64{16528, 16944}, 60831748, -2269.413866, 3457.521841},
	} {
		tree := defaultTree(libratus(t, want.file))
		if s := tree.Size(); s.Hands != want.hands || s.Sequences != want.sequences || s.Decisions != want.decisions || tree.Nonzeros() != want.nonzeros {
			t.Errorf("got %+v and %d nonzeros, want %+v", s, tree.Nonzeros(), want)
		}
		game := must(tree.Game(poker.Kron))
		if b := must(game.Evaluate(game.Uniform())); math.Abs(b.Lower-want.lower) > 1e-6 || math.Abs(b.Upper-want.upper) > 1e-6 {
			t.Errorf("%s: uniform play gives %+v", want.file, b)
		}
	}
}

func TestExamples(t *testing.T) {
	// Every hand that a river leaves: 47 × 46 / 2.
	if got := defaultTree(must(poker.Builtin("river"))).Size().Hands; got != [2]int{1081, 1081} {
		t.Errorf("the river has %v hands", got)
	}
	_, err := poker.Builtin("preflop")
	wantError(t, err, "flop, river, turn")
}

func FuzzReadSpot(f *testing.F) {
	f.Add(spotText(typedSpot("2s3h4d5c", 100, "AA:1e-30", "KK")))
	f.Fuzz(func(t *testing.T, text string) {
		spot, err := poker.ReadSpot(strings.NewReader(text), "f")
		if err == nil && !reflect.DeepEqual(must(poker.ReadSpot(strings.NewReader(spotText(spot)), "f")), spot) {
			t.Error("the spot does not read back")
		}
	})
}
