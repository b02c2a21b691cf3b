package report

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/ogd"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// must returns a function that gives the value, or fails the test on the error.
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func pokerModel(t testing.TB, spot *poker.Spot, bets string) *model.Model {
	betting := must(poker.NewBetting(bets, poker.DefaultRaises))(t)
	return must(model.FromSpot(spot, "spot", model.Options{Betting: betting}))(t)
}

func riverModel(t testing.TB) *model.Model {
	return pokerModel(t, must(poker.Builtin("river"))(t), poker.DefaultBets)
}

func typedSpot(t testing.TB, board, oop, ip string) *poker.Spot {
	ranges := [2]poker.Range{must(poker.ParseRange(oop))(t), must(poker.ParseRange(ip))(t)}
	return &poker.Spot{Board: must(poker.ParseBoard(board))(t), Pot: 1000, Ranges: ranges}
}

// turnModel has two suits that are alike, so its lanes are merged.
func turnModel(t testing.TB) *model.Model {
	return pokerModel(t, typedSpot(t, "Ks9s5h2h", "AA 99 KQ QJs 76s A5s:0.5", "KK:0.3 AK TT JTs 87s 43s"), "50%,a")
}

// penniesModel is matching pennies in which a match on heads pays prize. Every
// name in it starts with label.
func penniesModel(t testing.TB, label string, prize int) *model.Model {
	quoted := strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(label)
	text := strings.ReplaceAll(fmt.Sprintf(`EFG 2 R "@title" { "@one" "@two" }
p "" 1 1 "@hide" { "@heads" "@tails" } 0
p "" 2 1 "@guess" { "@heads" "@tails" } 0
t "" 1 "" { %d, %d }
t "" 2 "" { -1, 1 }
p "" 2 1 "@guess" { "@heads" "@tails" } 0
t "" 2 "" { -1, 1 }
t "" 3 "" { 1, -1 }
`, prize, -prize), "@", quoted)
	return must(model.Read(strings.NewReader(text), label+strconv.Itoa(prize), model.Options{}))(t)
}

// solveStacks stores a sweep that stops at 0.5% of the pot.
func solveStacks(t testing.TB, m *model.Model, stacks ...float64) *store.Set {
	return solveStacksTo(t, m, 0.005, stacks)
}

func solveStacksTo(t testing.TB, m *model.Model, shareOfPot float64, stacks []float64) *store.Set {
	var games []*model.Game
	for _, stack := range stacks {
		games = append(games, must(m.Build(stack))(t))
	}
	return solve(t, store.Solver{Target: shareOfPot * m.PercentBase()}, games)
}

func solveGames(t testing.TB, models ...*model.Model) *store.Set {
	var games []*model.Game
	for _, m := range models {
		games = append(games, must(m.Build(0))(t))
	}
	return solve(t, store.Solver{Target: 1e-7}, games)
}

func solve(t testing.TB, solver store.Solver, games []*model.Game) *store.Set {
	var keys []record.TaskKey
	for i, game := range games {
		if game.Poker != nil {
			keys = append(keys, record.TaskKey{Stack: game.Stack()})
		} else {
			keys = append(keys, record.TaskKey{Game: i + 1})
		}
	}
	sweep := &store.Sweep{
		Manifest: &store.Manifest{Solver: solver},
		Open: func(_ context.Context, key record.TaskKey) (*model.Model, error) {
			return games[max(key.Game-1, 0)].Model, nil
		},
		Target: func(*model.Model) float64 { return solver.Target },
	}
	check(t, sweep.List(t.Context(), keys))
	folder := must(store.Create(t.Context(), t.TempDir(), sweep))(t)
	defer folder.Close()
	check(t, folder.Claim(0, len(games)))
	for task, game := range games {
		settings := efg.Settings{Target: solver.Target, Iterations: solver.MaxIterations, Threads: 1}
		r := must(ogd.Adaptive{}.Solve(t.Context(), game.Game, settings))(t)
		proven := record.Evaluation{Name: game.Model.Name, Stack: game.Stack(), Value: r.Value, Lower: &r.Lower, Upper: &r.Upper, Exploitability: record.Figure(r.Exploitability())}
		result := record.Result{Evaluation: proven, Target: solver.Target, Iterations: r.Iterations, Converged: r.Converged, Algo: "adaptive"}
		answer := store.Answer{Game: game, Strategy: model.Strategy{Vectors: r.Strategy}, Solver: solver, Result: result}
		must(folder.Slot(task).Put(t.Context(), answer))(t)
	}
	return must(store.Open(folder.Dir))(t)
}

// walk visits a saved poker solution. With each node comes its path of sizes
// and cards, as in the page's address.
func walk(t testing.TB, saved *store.Solution, visit func(n *poker.Node, path string)) {
	game, profile, err := saved.Load(t.Context())
	check(t, err)
	sizes := map[string]string{} // by the line that an action makes
	check(t, must(game.Poker.Solution(game.Game, profile))(t).Walk(func(n *poker.Node) error {
		for _, a := range n.Actions {
			sizes[n.Line+":"+a.Name] = a.Size
		}
		steps := strings.Split(n.Line, ":")
		var path []string
		for i := 1; i < len(steps); i++ {
			step, isAction := sizes[strings.Join(steps[:i+1], ":")]
			if !isAction {
				step = steps[i]
			}
			path = append(path, step)
		}
		visit(n, strings.Join(path, ":"))
		return nil
	}))
}

// A written page is taken apart without any code of the package.
type written struct {
	text  []byte
	notes string
	parts map[string][]byte // unpacked, by id
	index index
}

func write(t testing.TB, set *store.Set, options Options) written {
	var text bytes.Buffer
	notes := must(Write(t.Context(), &text, asFolder(t, set), options))(t)
	w := written{text: text.Bytes(), notes: fmt.Sprint(notes), parts: map[string][]byte{}}
	for _, m := range regexp.MustCompile(`<script type="application/gzip" id="([^"]*)">([^<]*)<`).FindAllSubmatch(w.text, -1) {
		unpacked := must(gzip.NewReader(base64.NewDecoder(base64.StdEncoding, bytes.NewReader(m[2]))))(t)
		w.parts[string(m[1])] = must(io.ReadAll(unpacked))(t)
	}
	check(t, json.Unmarshal(w.parts["index"], &w.index))
	return w
}

// hostile is text that would run, load or break something if it were read as markup.
const hostile = `</script></title><img src=x onerror="document.title='run'"><!--{{.}}&amp;__proto__ `

// asFolder opens the solutions of a set as the commands do.
func asFolder(t testing.TB, set *store.Set) *study.Folder {
	folder := &study.Folder{Missing: set.Missing}
	for _, saved := range set.Solutions {
		folder.Solutions = append(folder.Solutions, must(study.Open(saved.Path))(t))
	}
	return folder
}
