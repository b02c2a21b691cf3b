package learnfile

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"io"
	"iter"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/metanash/metanash/internal/testing/learntest"
	"github.com/metanash/metanash/meta/cce"
	"github.com/metanash/metanash/meta/normal"
	"github.com/metanash/metanash/meta/ratio"
	"github.com/metanash/metanash/meta/stackelberg"
	"github.com/metanash/metanash/meta/vi"
)

func fixture(name string) string {
	return string(learntest.Must(os.ReadFile("../../../testdata/learn/" + name)))
}

func TestFixtures(t *testing.T) {
	chicken := learntest.Must(Normal(strings.NewReader(fixture("chicken.nfg")), "f"))
	if !reflect.DeepEqual(chicken.Game, learntest.Chicken()) || chicken.Labels[1][1] != "swerve" {
		t.Errorf("got %+v", chicken)
	}
	security := learntest.Must(Security(strings.NewReader(fixture("security.json")), "f")).Game
	if !slices.Equal(security.Attacks, []int{0, 0, 1}) || security.Attackers[1].Uncovered[1] != 3 || security.Defender.Covered[2] != 0.5 {
		t.Errorf("got %+v", security)
	}
	affine, f := learntest.Must(Affine(strings.NewReader(fixture("affine.json")), "f")).Game, make([]float64, 2)
	if affine.Operator(f, []float64{1, 10}); !slices.Equal(f, []float64{21, 9.25}) {
		t.Errorf("F(1, 10) is %v", f)
	}
	if game := learntest.Must(Ratio(strings.NewReader(fixture("ratio.json")), "f")).Game; game.Reward.At(1, 1) != 2 || game.Stop.At(1, 1) != 0.25 {
		t.Errorf("got %+v", game)
	}
}

func TestDefaults(t *testing.T) {
	for text, want := range map[string]vi.Problem{
		`{"matrix": [[2]]}`:                     {Domain: vi.Space(1), Rule: vi.Lipschitz{L: 2}},
		`{"matrix": [[2]], "simplices": [1.0]}`: {Domain: vi.Simplices{1}, Rule: vi.Lipschitz{L: 2}},
		`{"matrix": [[2]], "rho": 0.01}`:        {Domain: vi.Space(1), Rule: vi.WeakMVI{L: 2, Rho: 0.01}},
	} {
		got := learntest.Must(Affine(strings.NewReader(text), "f")).Game
		if got.Operator = nil; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", text, got)
		}
	}
	text := strings.Replace(fixture("security.json"), `,
  "attacks": ["thief", "thief", "vandal"]`, "", 1)
	if got := learntest.Must(Security(strings.NewReader(text), "f")).Game.Attacks; !slices.Equal(got, slices.Repeat([]int{0, 1}, 500)) {
		t.Errorf("the default attacks are %v", got)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	text := fixture("security.json")
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	learntest.Must(io.WriteString(w, text))
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	want := learntest.Must(Security(strings.NewReader(text), "f"))
	for name, saved := range map[string]string{
		"Windows":  "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
		"UTF-16":   learntest.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)),
		"gzip":     zipped.String(),
		"capitals": strings.ReplaceAll(text, `"covered"`, `"Covered"`),
	} {
		if got, err := Security(strings.NewReader(saved), "f"); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func failure[Game any](read func(io.Reader, string) (File[Game], error), text string) error {
	_, err := read(strings.NewReader(text), "f")
	return err
}

func TestErrorsNameTheFileLineAndCause(t *testing.T) {
	edited := func(old, replacement string) error {
		return failure(Security, strings.Replace(fixture("security.json"), old, replacement, 1))
	}
	for want, err := range map[string]error{
		"f:1: this kind reads a JSON object":    failure(Ratio, fixture("chicken.nfg")),
		"f:2: the file ends":                    failure(Ratio, "{\n\"stop\": [[1"),
		"f:2: invalid character":                failure(Ratio, "{\n\"stop\": [[NaN]]}"),
		"f:2: null is not allowed":              failure(Ratio, "{\n\"stop\": [[1, null]]}"),
		`f:2: the key "Stop" is given twice`:    failure(Ratio, "{\"stop\": [],\n\"Stop\": []}"),
		`f:2: "stop" needs a number`:            failure(Ratio, "{\n\"stop\": [[1e999]]}"),
		`f:3: "reward" has 1 numbers in row 2`:  failure(Ratio, "{\n\n\"reward\": [[1, 2], [3]]}"),
		`f:1: "stop" is missing`:                failure(Ratio, `{"reward": [[1]]}`),
		"f: row 1, column 1 of the stop matrix": failure(Ratio, `{"reward": [[1]], "stop": [[0]]}`),
		"a file holds one game":                 failure(Ratio, fixture("ratio.json")+fixture("ratio.json")),
		"f:1: brackets nest":                    failure(Ratio, `{"stop": `+strings.Repeat("[", 1e6)),
		`f:4: "reward" is not a key`:            failure(Affine, fixture("ratio.json")),
		`f:1: "simplices" cannot be given`:      failure(Affine, `{"matrix": [[1]], "simplices": [1], "lower": [0]}`),
		"f: the box has 1 lower bounds and 0":   failure(Affine, `{"matrix": [[1]], "lower": [0]}`),
		"f: the matrix is 1×2":                  failure(Affine, `{"matrix": [[1, 2]]}`),
		`f:1: "simplices" has 1.5`:              failure(Affine, `{"matrix": [[1]], "simplices": [1.5]}`),
		"f: the file is empty":                  failure(Affine, "\n"),
		"f: rho is 1":                           failure(Affine, `{"matrix": [[1]], "rho": 1}`),
		`f:2: "version" is 2`:                   edited(`1,`, `2, "new": 0,`),
		`f:4: "targets" has 2 names`:            edited(`"port", `, ""),
		`f:6: "attackers" must each have`:       edited(`"vandal"`, `"thief"`),
		`f:10: "attacks" has "thief"`:           edited(`"thief"`, `"burglar"`),
		"f: attacker 1: 2 covered":              edited(`-1, -1, -2`, `-1, -1`),
		"f: number 1 of the payoffs":            failure(Normal, `NFG 1 R "" { "" } { 1 } 1e301`),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// fuzz checks that a file is either refused by name, or solved with results that
// are finite, which JSON demands. A solve may fail only because its numbers overflow,
// and never on the first seed, which is an ordinary file.
func fuzz[Game, Result any](f *testing.F, read func(io.Reader, string) (File[Game], error), learn func([]Game) iter.Seq2[Result, error], seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := read(strings.NewReader(text), "name")
		if err != nil {
			if !strings.HasPrefix(err.Error(), "name:") {
				t.Fatalf("the error does not name the file: %v", err)
			}
			return
		}
		solved := 0
		for result, err := range learn([]Game{file.Game, file.Game}) {
			if err != nil && text != seeds[0] && strings.Contains(err.Error(), "not finite") {
				return
			}
			if err != nil {
				t.Fatalf("the file was accepted, and then its solve failed: %v", err)
			}
			if _, err := json.Marshal(result); err != nil {
				t.Fatalf("%+v: %v", result, err)
			}
			solved++
		}
		if solved != 2 {
			t.Fatalf("%d of 2 games were solved", solved)
		}
	})
}

func FuzzNormal(f *testing.F) {
	fuzz(f, Normal, func(games []normal.Game) iter.Seq2[cce.Result, error] {
		return cce.Learn(context.Background(), games, cce.Settings{Iterations: 5})
	}, fixture("chicken.nfg"), `NFG 1 R "" { "" } { 3 } 1e300 -1e300 5e-324`)
}

func FuzzSecurity(f *testing.F) {
	fuzz(f, Security, func(games []stackelberg.Game) iter.Seq2[stackelberg.Result, error] {
		return stackelberg.Learn(context.Background(), games, stackelberg.Settings{Iterations: 5})
	}, fixture("security.json"), `{"defender":{"covered":[0],"uncovered":[0]},"attackers":[{"name":"a","covered":[1e300],"uncovered":[-1e300]}]}`)
}

func FuzzAffine(f *testing.F) {
	fuzz(f, Affine, func(problems []vi.Problem) iter.Seq2[vi.Result, error] {
		return vi.Learn(context.Background(), problems, vi.Settings{Iterations: 5})
	}, fixture("affine.json"), `{"matrix":[[1e-290]],"offset":[1e100]}`, `{"matrix":[[1e-290,0],[0,0]],"offset":[-1e100,1e99],"simplices":[2]}`)
}

func FuzzRatio(f *testing.F) {
	fuzz(f, Ratio, func(games []ratio.Game) iter.Seq2[ratio.Result, error] {
		return ratio.Learn(context.Background(), games, ratio.Settings{Iterations: 5})
	}, fixture("ratio.json"), `{"reward":[[1e100,-1e100],[0,1e-300]],"stop":[[1e-100,1e100],[1e-100,1]]}`)
}
