package report

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/study"
)

func ratioOf(code uint16) float64 {
	if code == 0 {
		return 0
	}
	return math.Exp2((float64(code) - codeOfOne) / stepsPerHalving)
}

func TestQuantizeKeepsRelativePrecision(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		ratio := math.Exp2(-60 * random.Float64())
		if got := ratioOf(quantize(ratio)); math.Abs(got/ratio-1) > 0.00034 {
			t.Fatalf("%g comes back as %g", ratio, got)
		}
	}
	if quantize(0) != 0 || ratioOf(quantize(1)) != 1 || quantize(1e-300) == 0 {
		t.Error("0 and 1 must be exact, and nothing else may become 0")
	}
}

// The reference is poker.Solution.Walk, through which exports are written too.
func TestPartsHoldEveryStrategy(t *testing.T) {
	for name, m := range map[string]*model.Model{"river": riverModel(t), "turn": turnModel(t)} {
		t.Run(name, func(t *testing.T) {
			set := solveStacks(t, m, 3000)
			page := write(t, set, Options{})
			if page.notes != "[]" {
				t.Errorf("notes: %s", page.notes)
			}
			spot := page.index.Spot
			read := map[string]int{} // codes so far, by part
			walk(t, set.Solutions[0], func(n *poker.Node, _ string) {
				id := "part-0-"
				if len(n.Board) > len(spot.Board) {
					deal, _, _ := strings.Cut(n.Line, ":"+n.Board[4].String())
					id += deal
				}
				_, codes, _ := bytes.Cut(page.parts[id], []byte("\n"))
				hands := spot.Hands[n.Player]
				for i, hand := range n.Hands {
					ratios, total := make([]float64, len(n.Actions)), 0.0
					for a := range ratios {
						at := read[id] + a*len(hands) + slices.Index(hands, [2]int{int(hand[0]), int(hand[1])})
						ratios[a] = ratioOf(uint16(codes[at])<<8 | uint16(codes[len(codes)/2+at]))
						total += ratios[a]
					}
					for a, ratio := range ratios {
						if want := n.Probabilities[a][i]; !(math.Abs(ratio/total-want) <= 0.0007*want) {
							t.Fatalf("%s %v %s: got %g, want %g", n.Line, hand, n.Actions[a].Name, ratio/total, want)
						}
					}
				}
				read[id] += len(n.Actions) * len(hands)
			})
			if len(read) != len(page.parts)-1 {
				t.Errorf("the page has %d parts besides the index, want %d", len(page.parts)-1, len(read))
			}
		})
	}
}

// With the nuts or nothing against a bluff-catcher and a bet of the pot, the
// caller calls half of the time and the bettor bluffs once for two value bets.
func TestIndexHoldsTheClairvoyanceGame(t *testing.T) {
	m := pokerModel(t, typedSpot(t, "2s2h7d8cKd", "AA 33", "QQ"), "a")
	page := write(t, solveStacks(t, m, 1000), Options{})
	e := page.index.Solutions[0]
	for key, want := range map[string][]float64{"r": {0.25, 0.75}, "r:a": {0.5, 0.5}} {
		for a, frequency := range want {
			if got := e.Mixes[key].Frequencies[a]; math.Abs(float64(got)-frequency) > 0.02 {
				t.Errorf("%s %s: got %g, want %g", key, e.Mixes[key].Actions[a], got, frequency)
			}
		}
	}
	if *e.Lower > 250 || *e.Upper < 250 || e.Stack != 1000 {
		t.Errorf("want a bracket round 250 chips at stack 1000: %+v", e)
	}
}

// The counts are the well-known ones for five-card hands, from a pair up.
func TestFloorsDivideTheClasses(t *testing.T) {
	floors, counts := classFloors(), make([]int, 9)
	var deal func(cards []poker.Card, next poker.Card)
	deal = func(cards []poker.Card, next poker.Card) {
		if len(cards) == fullBoard {
			class, _ := slices.BinarySearch(floors, poker.Strength(cards...)+1)
			counts[class]++
			return
		}
		for ; next < 52; next++ {
			deal(append(cards, next), next+1)
		}
	}
	deal(make([]poker.Card, 0, fullBoard), 0)
	if want := []int{1302540, 1098240, 123552, 54912, 10200, 5108, 3744, 624, 40}; !slices.Equal(counts, want) {
		t.Errorf("got %v, want %v", counts, want)
	}
}

func TestThreadsDoNotChangeThePage(t *testing.T) {
	set := solveStacks(t, riverModel(t), 200, 400, 600, 800)
	var done []int
	one, two := write(t, set, Options{Threads: 1}), write(t, set, Options{Threads: 2, Progress: func(n int) { done = append(done, n) }})
	if !bytes.Equal(one.text, two.text) {
		t.Error("the pages differ")
	}
	if !slices.Equal(done, []int{1, 2, 3, 4}) {
		t.Errorf("progress: %v", done)
	}
}

func TestTooMuchIsLeftOutAndSaid(t *testing.T) {
	if testing.Short() {
		t.Skip("solves large games")
	}
	leduc := must(model.Open(t.Context(), "leduc", model.Options{}))(t)
	for _, c := range []struct {
		name, note string
		set        *store.Set
	}{
		{"sweep", "of the 8 stacks (the charts show them all)", solveStacks(t, riverModel(t), 1000, 1100, 1200, 1300, 1400, 1500, 1600, 1700)},
		{"turn", "the river play after", solveStacks(t, turnModel(t), 8000)},
	} {
		t.Run(c.name, func(t *testing.T) {
			whole := write(t, c.set, Options{})
			limit := len(whole.text) - (len(whole.text)-bytes.Index(whole.text, []byte(`id="part-`)))/3
			page := write(t, c.set, Options{MaxSize: int64(limit)})
			if len(page.text) > limit || len(page.parts) < 3 || len(page.parts) >= len(whole.parts) {
				t.Errorf("%d bytes for a limit of %d; %d of %d parts", len(page.text), limit, len(page.parts), len(whole.parts))
			}
			if !strings.Contains(page.notes, c.note) || !bytes.Contains(page.text, []byte(c.note)) {
				t.Errorf("the page and its notes should say %q: %s", c.note, page.notes)
			}
			if !bytes.Equal(page.parts["index"], whole.parts["index"]) {
				t.Error("the index should be whole")
			}
		})
	}
	t.Run("information sets", func(t *testing.T) {
		set := solveGames(t, leduc)
		var whole, cut tablePart
		check(t, json.Unmarshal(write(t, set, Options{}).parts["part-0-"], &whole))
		page := write(t, set, Options{MaxSize: 4000})
		check(t, json.Unmarshal(page.parts["part-0-"], &cut))
		if len(whole.Sets) != 288 || len(cut.Sets) < 10 || !strings.Contains(page.notes, "of 288 information sets") {
			t.Fatalf("%d of %d sets; notes: %s", len(cut.Sets), len(whole.Sets), page.notes)
		}
		rarest := slices.MinFunc(cut.Sets, func(a, b tableRow) int { return int(math.Copysign(1, float64(a.Reach-b.Reach))) })
		if likelier := slices.DeleteFunc(whole.Sets, func(s tableRow) bool { return s.Reach <= rarest.Reach }); len(likelier) >= len(cut.Sets) {
			t.Errorf("a set of reach %g is kept before a likelier one", rarest.Reach)
		}
	})
}

func TestChooseSpreadsOpeningsAndPrefersLikelyRivers(t *testing.T) {
	unit := part{size: 3000}
	solutions := make([]encoded, 17)
	for i := range solutions {
		solutions[i] = encoded{opening: unit, laterParts: []part{{size: 3000, chance: 0.1}, {size: 3000, chance: 0.6}}}
	}
	var openings []int
	for i, c := range choose(solutions, 10*unit.pageSize()) {
		if c.opening {
			openings = append(openings, i)
		}
		if want := []bool{false, c.opening}; !slices.Equal(c.laterParts, want) {
			t.Errorf("solution %d has laterParts %v, want %v", i, c.laterParts, want)
		}
	}
	if want := []int{0, 4, 8, 12, 16}; !slices.Equal(openings, want) {
		t.Errorf("openings %v, want %v", openings, want)
	}
	for i, c := range choose(solutions, 51*unit.pageSize()) {
		if !c.opening || slices.Contains(c.laterParts, false) {
			t.Errorf("all fits, but solution %d has %+v", i, c)
		}
	}
}

func TestNotesNameMissingAndUnfinishedTasks(t *testing.T) {
	m, stacks := riverModel(t), []float64{100, 200, 300}
	var games []*model.Game
	for _, stack := range stacks {
		games = append(games, must(m.Build(stack))(t))
	}
	set := solve(t, store.Solver{Target: 1e-9, MaxIterations: 2}, games)
	check(t, os.Remove(set.Solutions[0].Path))
	check(t, os.Truncate(set.Solutions[2].Path, 100))
	page := write(t, must(store.Open(filepath.Dir(set.Solutions[0].Path)))(t), Options{})
	for _, want := range []string{"lacks 2 of its 3 games", "stack 100, stack 300 (damaged)", "before the target exploitability: stack 200"} {
		if !strings.Contains(page.notes, want) || !bytes.Contains(page.text, []byte(want)) {
			t.Errorf("the page and its notes should say %q: %s", want, page.notes)
		}
	}
}

func TestUsersTextIsNeverMarkup(t *testing.T) {
	set := solveGames(t, penniesModel(t, hostile, 1))
	set.Missing = []string{hostile}
	page := write(t, set, Options{})
	if got := (Note{"Stopped:", []string{"a\x1b[2J\nb"}}).String(); got != "Stopped: a [2J b" {
		t.Errorf("a note for a terminal: %q", got)
	}
	if bytes.Contains(page.text, []byte("<img")) || bytes.Count(page.text, []byte("&lt;img")) != 3 {
		t.Error("the title, the heading and the note should each hold the text, escaped")
	}
}

type fullDisk struct{ room int }

var errFull = errors.New("no room")

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestFailuresAreReturned(t *testing.T) {
	set := solveStacks(t, riverModel(t), 100, 200)
	folder := asFolder(t, set)
	size := len(write(t, set, Options{}).text)
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	for _, room := range []int{0, size - 500, size - 1} {
		if _, err := Write(t.Context(), &fullDisk{room}, folder, Options{}); !errors.Is(err, errFull) {
			t.Errorf("with room for %d of %d bytes: %v", room, size, err)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Write(cancelled, io.Discard, folder, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: %v", err)
	}
	if _, err := Write(t.Context(), io.Discard, &study.Folder{Missing: []string{"stack 5"}}, Options{}); err == nil || !strings.Contains(err.Error(), "stack 5") {
		t.Errorf("with no solution: %v", err)
	}
	check(t, os.Remove(set.Solutions[1].Path))
	if _, err := Write(t.Context(), io.Discard, folder, Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("when a file has gone: %v", err)
	}
	if left := must(os.ReadDir(temporary))(t); len(left) > 0 {
		t.Errorf("temporary files are left: %v", left)
	}
}

// The modules become one script, so each must be listed after those that it
// imports, and no two may declare the same name.
func TestScriptsCanBeJoined(t *testing.T) {
	if files := append(must(fs.Glob(assets, "page/*.js"))(t), must(fs.Glob(assets, "page/app/*.js"))(t)...); len(files) != len(scripts)+1+len(appScripts) {
		t.Errorf("the files are %v, but the lists are %v and %v", files, scripts, appScripts)
	}
	checkJoined(t, append(slices.Clip(scripts), "main.js"))
	checkJoined(t, slices.Concat(scripts, appScripts))
}

func checkJoined(t *testing.T, scripts []string) {
	declared := map[string]string{}
	for i, name := range scripts {
		text := must(concatenate([]string{name}))(t)
		for _, m := range regexp.MustCompile(`(?m)^import .* from "(.*)";$`).FindAllStringSubmatch(text, -1) {
			if !slices.Contains(scripts[:i], path.Join(path.Dir(name), m[1])) {
				t.Errorf("%s comes before %s, which it imports", name, m[1])
			}
		}
		for _, m := range regexp.MustCompile(`(?m)^(?:export )?(?:async )?(?:const|let|function|class) (\w+)`).FindAllStringSubmatch(text, -1) {
			if other, ok := declared[m[1]]; ok {
				t.Errorf("%s and %s both declare %s", other, name, m[1])
			}
			declared[m[1]] = name
		}
		if found := regexp.MustCompile(`(?i)innerHTML|outerHTML|insertAdjacentHTML|document\.write|</script|<!--`).FindString(text); found != "" {
			t.Errorf("%s has %s", name, found)
		}
	}
}
