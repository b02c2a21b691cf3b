package store

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/ogd"
	"github.com/metanash/metanash/study/record"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func builtin(tb testing.TB, name string, stack float64) *model.Game {
	betting := must(poker.NewBetting(poker.DefaultBets, poker.DefaultRaises))
	return must(must(model.Open(tb.Context(), name, model.Options{Betting: betting})).Build(stack))
}

func solve(tb testing.TB, game *model.Game, settings efg.Settings) efg.Profile {
	return must(ogd.Adaptive{}.Solve(tb.Context(), game.Game, settings)).Strategy
}

func resultFor(game *model.Game) record.Result {
	return record.Result{Evaluation: record.Evaluation{Name: game.Model.Name, Stack: game.Stack(), Value: 1.0 / 3}, Target: 0.5, Converged: true}
}

// load is Solution.Load for a file in memory.
func load(data []byte) (*model.Game, efg.Profile, error) {
	c, err := openContainer(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, efg.Profile{}, err
	}
	var summary Summary
	if err := c.readJSON(summarySection, &summary); err != nil {
		return nil, efg.Profile{}, err
	}
	game, strategy, err := c.load(summary, new(modelCache))
	if err != nil {
		return nil, efg.Profile{}, err
	}
	return game.InVectors(strategy)
}

// sections returns the decoded sections of a file.
func sections(data []byte) (parts [sectionCount][]byte) {
	c := must(openContainer(bytes.NewReader(data), int64(len(data))))
	for i := range parts {
		parts[i] = must(c.read(i))
	}
	return parts
}

// assemble makes a file with right checksums, whatever its sections hold.
func assemble(parts [sectionCount][]byte) []byte {
	var h header
	file, encoder := make([]byte, headerSize(vectorVersion)), newEncoder()
	for i, decoded := range parts {
		stored := decoded
		if i != summarySection {
			stored = encoder.EncodeAll(decoded, nil)
		}
		file, h[i] = append(file, stored...), describe(stored, len(decoded))
	}
	h.put(file, vectorVersion)
	return file
}

func fixture(name string) []byte { return must(os.ReadFile(filepath.Join("testdata", "v1", name))) }

func TestStrategiesComeBackBitForBit(t *testing.T) {
	var writer Writer // shared, so that what it keeps from one game must not reach the next
	for _, name := range []string{"river", "leduc", "turn", "goofspiel:cards=3"} {
		game := builtin(t, name, 300)
		for _, profile := range []efg.Profile{solve(t, game, efg.Settings{Iterations: 5}), game.Uniform()} {
			var file bytes.Buffer
			if err := writer.Write(t.Context(), &file, Answer{Game: game, Strategy: model.Strategy{Vectors: profile}, Result: resultFor(game)}); err != nil {
				t.Fatal(err)
			}
			loaded, got, err := load(file.Bytes())
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if !sameBits(got[0], profile[0]) || !sameBits(got[1], profile[1]) {
				t.Errorf("%s: the strategy changed", name)
			}
			// A built-in game comes back from a .efg file, with another allowance for rounding in its bracket.
			if got, want := must(loaded.Evaluate(got)), must(game.Evaluate(profile)); math.Abs(got.Value-want.Value) > 1e-12 || math.Abs(got.Gap()-want.Gap()) > 1e-9 {
				t.Errorf("%s: the rebuilt game gives %v, the first gave %v", name, got, want)
			}
		}
	}
}

// Each fixture was written by the first build that had its version, and must never be written again.
func TestFixturesOfWholeVectors(t *testing.T) {
	for _, name := range []string{"v1/river.mns", "v1/turn.mns", "v1/kuhn.mns", "v1/sweep", "v2/sizes", "v3/river.mns", "v5/river.mns"} {
		set, err := Open(filepath.Join("testdata", name))
		if err != nil || len(set.Solutions) == 0 || len(set.Missing) > 0 {
			t.Fatalf("%s: %v, %v", name, set, err)
		}
		for _, s := range set.Solutions {
			game, profile, err := s.Load(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			got := must(game.Evaluate(profile))
			if math.Abs(got.Value-s.Value)+math.Abs(got.Exploitability()-float64(s.Exploitability)) > 1e-9 || !s.Converged {
				t.Errorf("%s: its strategy gives %v, but its summary says %+v", s.Path, got, s.Evaluation)
			}
			if name == "v1/kuhn.mns" && (got.Lower > -1.0/18 || got.Upper < -1.0/18) {
				t.Errorf("Kuhn poker is worth -1/18, which is outside %v", got)
			}
		}
	}
}

// A release that orders its lanes and sequences otherwise writes such a file.
func TestAnotherLayoutIsReadByName(t *testing.T) {
	game, want, err := load(fixture("river.mns"))
	if err != nil {
		t.Fatal(err)
	}
	parts := sections(fixture("river.mns"))
	hands, lines := game.LaneNames(), game.SequenceNames()
	var reversed [2]lanes
	parts[strategySection] = nil
	for p, player := range game.Players {
		var v []float64
		for lane := range slices.Backward(hands[p]) {
			for sequence := range slices.Backward(lines[p]) {
				v = append(v, want[p][player.Tree.Index(sequence, lane)])
			}
		}
		slices.Reverse(hands[p])
		slices.Reverse(lines[p])
		reversed[p], parts[strategySection] = lanes{Block: 1, Names: hands[p]}, appendVector(parts[strategySection], v)
	}
	parts[lanesSection], parts[sequencesSection] = must(json.Marshal(reversed)), must(json.Marshal(lines))
	_, got, err := load(assemble(parts))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := must(game.Evaluate(got)), must(game.Evaluate(want)); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryCutAndEveryChangedByteIsNoticed(t *testing.T) {
	whole := fixture("kuhn.mns")
	for i := range whole {
		if _, _, err := load(whole[:i]); !errors.Is(err, ErrDamaged) {
			t.Fatalf("cut at %d: %v", i, err)
		}
		changed := slices.Clone(whole)
		changed[i] ^= 0x10
		if _, _, err := load(changed); err == nil || i >= tableStart && !errors.Is(err, ErrDamaged) {
			t.Fatalf("byte %d changed: %v", i, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	whole := fixture("river.mns")
	claiming := func(section int, decoded uint64) []byte {
		file := slices.Clone(whole)
		h := must(openContainer(bytes.NewReader(file), int64(len(file)))).header
		h[section].decoded = decoded
		h.put(file, vectorVersion)
		return file
	}
	with := func(section int, decoded string) []byte {
		parts := sections(whole)
		parts[section] = []byte(decoded)
		return assemble(parts)
	}
	newer := slices.Clone(whole)
	binary.LittleEndian.PutUint32(newer[len(magic):], Version+1)
	for want, file := range map[string][]byte{
		"use a newer release":      newer,
		"not a solution":           []byte("line,player,hand\n"),
		"should have":              append(slices.Clone(whole), 0),
		"past the limit":           claiming(sourceSection, 1<<40),
		"too short for its stated": claiming(sourceSection, 1<<30),
		"does not decompress":      claiming(sourceSection, 10),
		"too long for its game":    claiming(strategySection, 1<<30),
		"but its game has":         with(sequencesSection, `[["r"],["r"]]`),
		"malformed":                with(strategySection, "\x07"),
	} {
		if _, _, err := load(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// FuzzFile changes one section behind right checksums, or else the raw file.
func FuzzFile(f *testing.F) {
	bases := [][sectionCount][]byte{sections(fixture("kuhn.mns")), sections(fixture("river.mns"))}
	for base, parts := range bases {
		f.Add(uint8(base), uint8(sectionCount), assemble(parts))
		for i, part := range parts {
			f.Add(uint8(base), uint8(i), part)
		}
	}
	f.Fuzz(func(t *testing.T, base, section uint8, data []byte) {
		if section < sectionCount {
			parts := bases[int(base)%len(bases)]
			parts[section] = data
			data = assemble(parts)
		}
		game, profile, err := load(data)
		if err == nil && (len(profile[0]) != game.Players[0].Tree.Len() || len(profile[1]) != game.Players[1].Tree.Len()) {
			t.Error("the strategy does not fit its game")
		}
	})
}

func BenchmarkStore(b *testing.B) {
	game := builtin(b, "river", 19000)
	profile := solve(b, game, efg.Settings{Target: 0.001 * game.Model.PercentBase()})
	b.Run("pack", func(b *testing.B) {
		var packed []byte
		for b.Loop() {
			packed = appendVector(appendVector(packed[:0], profile[0]), profile[1])
		}
		b.ReportMetric(float64(len(packed)), "bytes")
	})
	b.Run("encode", func(b *testing.B) {
		var writer Writer
		for b.Loop() {
			if err := writer.Write(b.Context(), io.Discard, Answer{Game: game, Strategy: model.Strategy{Vectors: profile}, Result: resultFor(game)}); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("put", func(b *testing.B) {
		folder := &Folder{Dir: b.TempDir(), Manifest: &Manifest{Stacks: []float64{game.Stack()}}}
		for b.Loop() {
			os.Remove(folder.path(0)) // a sweep never replaces a file, which some file systems would flush
			if _, err := folder.Slot(0).Put(b.Context(), Answer{Game: game, Strategy: model.Strategy{Vectors: profile}}); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(must(os.Stat(folder.path(0))).Size()), "bytes")
	})
}

// Each fixture was written by the first build that had its version, and must never be
// written again. Their summaries hold what was proved of them then.
func TestFixturesByBoard(t *testing.T) {
	for _, name := range []string{"v2/flop.mns", "v2/turn-only.mns", "v2/locked.mns", "v2/sweep", "v4/sweep"} {
		set, err := Open(filepath.Join("testdata", name))
		if err != nil || len(set.Solutions) == 0 || len(set.Missing) > 0 {
			t.Fatalf("%s: %v, %v", name, set, err)
		}
		for _, s := range set.Solutions {
			contents := must(s.Open(t.Context()))
			defer contents.Close()
			solution := contents.Strategy.Boards
			if solution.LastStreet() != s.Solver.LastStreet() {
				t.Errorf("%s: it holds the streets up to %d cards", s.Path, solution.LastStreet())
			}
			if value := rootValue(t, solution); math.Abs(value-s.Value) > 1e-9 {
				t.Errorf("%s: its EVs give %v, but its summary says %v", s.Path, value, s.Value)
			}
			if s.Solver.Keep != "" {
				continue
			}
			if got := must(solution.Evaluate(t.Context(), 0)); math.Abs(got.Value-s.Value)+math.Abs(got.Exploitability()-float64(s.Exploitability)) > 1e-6 {
				t.Errorf("%s: its strategy gives %v, but its summary says %+v", s.Path, got, s.Evaluation)
			}
		}
	}
}

// The fixture's play reaches the figures of its summary only if a draft still keeps the same rivers, and pays the same for them.
func TestTheFixtureOfADraft(t *testing.T) {
	saved := must(Open(filepath.Join("testdata", "v4", "draft.mns"))).Solutions[0]
	contents := must(saved.Open(t.Context()))
	defer contents.Close()
	draft := contents.Strategy.Boards
	got := must(contents.Game.Poker.Solve(t.Context(), poker.Settings{Draft: draft.Draft(), Target: 1, Start: []*poker.Solution{draft}}))
	if got.Iterations > 0 || math.Abs(got.Value-saved.Value)+math.Abs(got.Exploitability()-saved.DraftExploitability) > 1e-3 {
		t.Errorf("with %d rivers its strategy gives %v, but its summary says %+v", draft.Draft(), got.Bracket, saved.Result)
	}
}

func rootValue(t *testing.T, s *poker.Solution) (value float64) {
	err := s.Walk(func(n *poker.Node) error {
		for a, ev := range n.EV() {
			for h, frequency := range n.Frequency() {
				value += frequency * n.Probabilities[a][h] * ev[h]
			}
		}
		return poker.SkipBelow
	})
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func TestDamageToAVersion2FileIsNoticed(t *testing.T) {
	whole := must(os.ReadFile(filepath.Join("testdata", "v2", "turn-only.mns")))
	verify := func(data []byte) error {
		c, err := openContainer(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return err
		}
		return c.verify()
	}
	for i := tableStart; i < len(whole); i++ {
		changed := slices.Clone(whole)
		changed[i] ^= 0x10
		if cut, change := verify(whole[:i]), verify(changed); !errors.Is(cut, ErrDamaged) || !errors.Is(change, ErrDamaged) {
			t.Fatalf("at byte %d: cut, %v; changed, %v", i, cut, change)
		}
	}
}
