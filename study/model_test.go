package study_test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/testing/pokertest"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// This file runs random sequences of commands on one folder, and checks it after each. What a stored task
// is worth comes from package pokertest's loops, on a game that is put together here from the task's key.

var sequences = flag.Int("sequences", 36, "the `number` of random sequences in TestRandomCommandsKeepAFolderSound")

func TestRandomCommandsKeepAFolderSound(t *testing.T) {
	t.Cleanup(job.CheckpointAtOnce())
	count := *sequences
	if testing.Short() {
		count = len(smallFamilies)
	}
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			m := &folderModel{
				T: t, random: rand.New(rand.NewPCG(23, uint64(seed))), family: smallFamilies[seed%len(smallFamilies)],
				dir: t.TempDir(), target: 3, asked: math.Inf(1), stored: map[string]storedTask{},
			}
			steps := []func(){m.sweep, m.sweep, m.tighten, m.solve, m.solve, m.lock, m.shift, m.intrude}
			m.sweep()
			for range 8 {
				steps[m.random.IntN(len(steps))]()
				m.check()
			}
		})
	}
}

// A smallFamily is a sweep over stacks, and perhaps over river cards or a bet size too.
type smallFamily struct {
	board, rake, keep string
	cards             []string
	sizes             []float64
}

var (
	smallFamilies = []smallFamily{
		{board: "Qs9h5d3c2s"},
		{board: "Qs9h5d3c2s", rake: "5%"},
		{board: "Qs9h5d3c"},
		{board: "Qs9h5d3c", keep: "turn"},
		{board: "Qs9h5d3c", cards: []string{"2s", "Kd", "Jh"}},
		{board: "Qs9h5d3c2s", sizes: []float64{30, 50, 80}},
	}
	modelStacks = []float64{120, 130, 200, 210}
	// Each range has two spellings.
	modelOOP = []string{"AsAh,KhQh,JsTs:0.5", "JsTs:0.125,KhQh:0.25,AhAs:0.25"}
)

const (
	modelIP  = "AdQd,9s9d:0.25,KcJc"
	modelPot = 100
)

// A folderModel is what a folder should hold.
type folderModel struct {
	*testing.T
	random *rand.Rand
	family smallFamily
	dir    string
	// target is that of the next sweep, and asked that of the last one which ran to its end. Both are in chips.
	target, asked float64
	stored        map[string]storedTask // by path
}

type storedTask struct {
	key            record.TaskKey
	exploitability float64
	content        []byte
}

func pick[T any](m *folderModel, list []T) T { return list[m.random.IntN(len(list))] }

// some returns a part of a list that is not empty, as a flag would have it.
func some[T any](m *folderModel, list []T) string {
	var words []string
	for _, i := range m.random.Perm(len(list))[:1+m.random.IntN(len(list))] {
		words = append(words, fmt.Sprint(list[i]))
	}
	return strings.Join(words, ",")
}

// spec returns the family's game in any of its spellings.
func (m *folderModel) spec() study.Spec {
	board := m.family.board
	if m.random.IntN(2) == 0 {
		board = board[2:4] + board[:2] + board[4:]
	}
	return study.Spec{
		Board: board, OOP: pick(m, modelOOP), IP: modelIP, Pot: fmt.Sprint(modelPot), Rake: m.family.rake,
		Bets: []string{"50%"}, Raises: []string{pick(m, []string{"a", "9999c"})},
	}
}

func (m *folderModel) sweepCommand() command {
	c := command{Spec: m.spec(), Family: &study.Family{Stacks: some(m, modelStacks)}, Out: m.dir, Target: m.target, Keep: m.family.keep}
	if m.family.cards != nil {
		c.Family.Boards = some(m, m.family.cards)
	}
	if m.family.sizes != nil {
		c.Spec.Bets = []string{"{x}%"}
		c.Family.Vary = []string{"x=" + some(m, m.family.sizes)}
	}
	return c
}

// solveCommand solves the game of a stored task into its file.
func (m *folderModel) solveCommand(path string) command {
	c, key := command{Spec: m.spec(), Out: path, Target: pick(m, []float64{20, 1, 0.03})}, m.stored[path].key
	c.Spec.Stack = fmt.Sprint(key.Stack)
	c.Spec.Board = cmp.Or(key.Board, c.Spec.Board)
	c.Spec.Bets = []string{fmt.Sprint(cmp.Or(key.Vary["x"], 50), "%")}
	return c
}

// disturb runs a command, which may be interrupted or killed. It reports whether the command was left alone.
func (m *folderModel) disturb(c command) (results []record.Result, isWhole bool) {
	switch fate := m.random.IntN(5); {
	case fate == 0:
		c.InterruptAt = 1 + m.random.IntN(8)
	case fate == 1 && !testing.Short(): // an emulator starts no process
		c.KillAt = 1 + m.random.IntN(8)
		c.KillAfter = time.Duration(m.random.IntN(2000)) * time.Microsecond
	}
	m.Logf("%v", c)
	if c.KillAt > 0 {
		c.runToBeKilled(m.T)
		return nil, false
	}
	results, err := c.run(m.Context())
	if err != nil && !errors.Is(err, context.Canceled) {
		m.Fatal(err)
	}
	return results, err == nil
}

func (m *folderModel) anyTask() (path string, ok bool) {
	if len(m.stored) == 0 {
		return "", false
	}
	return pick(m, slices.Sorted(maps.Keys(m.stored))), true
}

// sweep lists any of the tasks, so it repeats and extends earlier sweeps.
func (m *folderModel) sweep() {
	c := m.sweepCommand()
	results, isWhole := m.disturb(c)
	if !isWhole {
		m.check()
		return
	}
	m.asked = m.target
	m.check()
	for _, r := range results {
		if !r.Converged || float64(r.Exploitability) > m.target {
			m.Fatalf("%v is at %v, and the target is %v", r.Key(), r.Exploitability, m.target)
		}
	}
	before := maps.Clone(m.stored)
	again := must(c.run(m.Context()))(m.T)
	m.check()
	if !reflect.DeepEqual(before, m.stored) || len(again) != len(results) {
		m.Fatal("the same sweep again changed the folder")
	}
	for i, r := range again {
		if r.Value != results[i].Value {
			m.Fatalf("%v is worth %v, and then %v", r.Key(), results[i].Value, r.Value)
		}
	}
}

func (m *folderModel) tighten() {
	m.target /= 2
	m.sweep()
}

func (m *folderModel) solve() {
	path, ok := m.anyTask()
	if !ok {
		return
	}
	c := m.solveCommand(path)
	c.Iterations = pick(m, []int{0, 0, 3})
	c.Warm = pick(m, []string{"", path})
	m.disturb(c)
}

// lock sweeps with ip's play locked to the folder's. It must find each task's own, or refuse.
func (m *folderModel) lock() {
	c := m.sweepCommand()
	c.Out, c.Keep, c.LockFrom = m.TempDir(), "", m.dir
	c.Spec.Lock = []string{"r:bet=keep"}
	m.Logf("%v", c)
	if _, err := c.run(m.Context()); err != nil {
		if !strings.Contains(err.Error(), "has no solution for") && len(m.stored) > 0 {
			m.Fatal(err)
		}
		return
	}
	for _, locked := range must(study.OpenFolder(c.Out, nil))(m.T).Solutions {
		base := must(study.OpenTask(m.dir, locked.Key(), nil))(m.T)
		m.expectSamePlay(locked, base)
	}
}

// shift saves over its own start, and must do the same however often it is run.
func (m *folderModel) shift() {
	task, ok := m.anyTask()
	if !ok {
		return
	}
	c := command{Spec: study.Spec{Lock: []string{"r:bet=f:+10%"}}, Target: 1, Warm: task, Out: filepath.Join(m.TempDir(), "once.mns")}
	if _, err := c.run(m.Context()); err != nil && strings.Contains(err.Error(), "no hand gets there") {
		return
	}
	once := must(study.Open(c.Out))(m.T)
	c.Out = filepath.Join(m.dir, "shifted.mns")
	c.Warm = c.Out
	if err := os.WriteFile(c.Out, m.stored[task].content, 0o666); err != nil {
		m.Fatal(err)
	}
	m.disturb(c)
	must(c.run(m.Context()))(m.T)
	m.expectSamePlay(must(study.Open(c.Out))(m.T), once)
	if left, _ := filepath.Glob(filepath.Join(m.dir, "*shifted.mns.*")); left != nil {
		m.Fatalf("%q is left", left)
	}
}

// expectSamePlay compares how ip answers the first bet.
func (m *folderModel) expectSamePlay(a, b *study.Solution) {
	query := study.Query{Line: "r:bet"}
	want := must(b.At(m.Context(), query))(m.T).Decisions[0].Hands
	for i, hand := range must(a.At(m.Context(), query))(m.T).Decisions[0].Hands {
		if !floats.EqualApprox(hand.Probabilities, want[i].Probabilities, 1e-9) {
			m.Fatalf("%v: %+v, want %+v", a.Key(), hand, want[i])
		}
	}
}

// intrude brings another game to the folder, as a sweep and as a task's file. Both must be refused.
func (m *folderModel) intrude() {
	path, ok := m.anyTask()
	if !ok {
		return
	}
	sweep, solve := m.sweepCommand(), m.solveCommand(path)
	sweep.Spec.IP, solve.Spec.IP = "AdQd,9s9d:0.3,KcJc", "AdQd,9s9d:0.3,KcJc"
	if _, err := sweep.run(m.Context()); err == nil {
		m.Fatal("another family was added")
	}
	must(solve.run(m.Context()))(m.T)
	if _, err := study.OpenFolder(m.dir, nil); err == nil {
		m.Fatal("another game was taken for a task")
	}
	if err := os.WriteFile(path, m.stored[path].content, 0o666); err != nil {
		m.Fatal(err)
	}
}

// check holds every stored task to its own game, to the target last asked for, and to what it was.
func (m *folderModel) check() {
	folder, err := study.OpenFolder(m.dir, nil)
	if err != nil {
		if len(m.stored) > 0 {
			m.Fatal(err)
		}
		return
	}
	games := map[string]bool{}
	for _, s := range folder.Solutions {
		before, wasStored := m.stored[s.Path]
		now := storedTask{s.Key(), float64(s.Exploitability), must(os.ReadFile(s.Path))(m.T)}
		switch {
		case wasStored && float64(s.Exploitability) > before.exploitability:
			m.Fatalf("%v went from %v to %v", s.Key(), before.exploitability, s.Exploitability)
		case s.Converged && float64(s.Exploitability) > m.asked:
			m.Fatalf("%v counts as solved at %v, though %v was asked for", s.Key(), s.Exploitability, m.asked)
		case !bytes.Equal(now.content, before.content):
			m.checkGame(s)
		}
		m.stored[s.Path] = now
		games[fmt.Sprint(s.Stack, s.Vary, s.Board[max(len(s.Board)-2, 0):])] = true
	}
	if len(games) != len(m.stored) {
		m.Fatalf("the folder has %d different tasks, and has had %d files", len(games), len(m.stored))
	}
}

func (m *folderModel) checkGame(s *study.Solution) {
	t := m.T
	c := pokertest.Case{Stack: int64(s.Stack), Spot: &poker.Spot{Pot: modelPot}}
	c.Spot.Board = must(poker.ParseBoard(cmp.Or(s.Board, m.family.board)))(t)
	c.Spot.Ranges = [2]poker.Range{must(poker.ParseRange(modelOOP[0]))(t), must(poker.ParseRange(modelIP))(t)}
	c.Betting = must(poker.NewBetting(fmt.Sprint(cmp.Or(s.Vary["x"], 50), "%"), "a"))(t)
	if m.family.rake != "" {
		c.Betting.Rake.Share = must(poker.ParsePercent(m.family.rake))(t)
	}
	play := must(s.Play(m.Context()))(t)
	defer play.Close()
	if play.Poker.LastStreet() < 5 { // no loop can prove a file that lacks its rivers
		if play.Tree.Digest() != must(c.Tree())(t).Digest() {
			m.Fatalf("%v is of another game", s.Key())
		}
		return
	}
	naive := must(pokertest.Evaluate(c, must(pokertest.Collect(play.Poker))(t)))(t)
	exploitability := (naive.Upper - naive.Value - naive.Lower - naive.ValueIP) / 2
	if math.Abs(naive.Value-s.Value) > 1e-7 || math.Abs(exploitability-float64(s.Exploitability)) > 1e-7 {
		m.Fatalf("%v claims %v within %v, and in its own game has %+v", s.Key(), s.Value, s.Exploitability, naive)
	}
}
