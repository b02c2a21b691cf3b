package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/study/record"
)

// refusalOf runs a command that must fail with a status, and returns what it says.
func refusalOf(t *testing.T, status int, command string, args []string, more ...string) string {
	t.Helper()
	_, stderr := metanash(t, status, slices.Concat([]string{command}, args, more)...)
	return stderr
}

func expectSaid(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from:\n%s", phrase, text)
		}
	}
}

// frequencyAt returns how often show says that an action is taken at a line.
func frequencyAt(t *testing.T, path, line, action string) float64 {
	t.Helper()
	shown := decode[record.Decision](t, stdoutOf(t, "show", []string{path, "--line", line, "--json"}))
	for _, a := range shown.Actions {
		if a.Action == action {
			return a.Frequency
		}
	}
	t.Fatalf("%s has no action %s", line, action)
	return 0
}

// A player who is locked to an equilibrium loses nothing, so each stack keeps its closed form.
func TestEachStackIsLockedToItsOwnPlay(t *testing.T) {
	t.Parallel()
	base, locked := t.TempDir(), t.TempDir()
	flags := polarFlags("--bets=oop=a", "--stacks=50,200,1000")
	stdoutOf(t, "sweep", flags, "--out", base)
	lock := []string{"--lock-from", base, "--lock=ip=keep"}
	for _, more := range [][]string{nil, {"--out", locked}, {"--out", locked}, {"--vary=x=1", "--pot={x}00"}} {
		for _, r := range resultsOf(t, 3, "sweep", slices.Concat(flags, lock), more...) {
			expectNear(t, fmt.Sprint("the value at ", r.Stack), r.Value, polarValue(100, r.Stack), 2*polarError)
		}
	}
	failOn(t, os.Remove(filepath.Join(locked, "manifest.json")))
	resultsOf(t, 3, "merge", []string{locked})

	expectSaid(t, refusalOf(t, 1, "sweep", slices.Concat(flags, lock), "--stacks=50,300,1000"), "no solution for --stack 300")
	single := slices.Concat(polarFlags("--bets=oop=a", "--stack=200"), lock)
	expectSaid(t, refusalOf(t, 1, "solve", single, "--board=2c2d2h3c4d"), "no solution for --board")
	expectNear(t, "the value", resultOf(t, "solve", single, "--board=3d3c2h2d2c").Value, polarValue(100, 200), 2*polarError)
}

func TestTheBuiltInRiverIsLockedAtEachStackAsSolveLocksIt(t *testing.T) {
	t.Parallel()
	base, flags := t.TempDir(), []string{"river", "--stacks=500,2000,10000"}
	stdoutOf(t, "sweep", flags, "--out", base)
	got := resultsOf(t, 3, "sweep", flags, "--lock-from", base, "--lock=ip=keep", "--no-lock-cost")[1]
	want := resultOf(t, "solve", []string{"river", "--stack=2000", "--lock=ip=keep", "--lock-from", filepath.Join(base, "stack-2000.mns")})
	expectNear(t, "the value", got.Value, want.Value, 2*got.Target)
	expectNear(t, "the value of the report", got.Value, 11.69, 2*got.Target)
}

// After a bet b, ip folds b/(pot+b) of the time. A tenth more makes oop bluff always.
func TestAShiftIsMadeAtEachStackAndBoard(t *testing.T) {
	t.Parallel()
	base := t.TempDir()
	flags := []string{
		"--oop=AA,QQ", "--ip=KK", "--pot=100", "--bets=ip=none", "--bets=oop=a", "--raises=none", "--target=0.001%",
		"--stacks=100,300", "--boards=2c2d2h3c3d,4c4d4h5c5d",
	}
	stdoutOf(t, "sweep", flags, "--out", base)
	for _, r := range resultsOf(t, 4, "sweep", flags, "--lock-from", base, "--lock=r:allin=f:+10%") {
		folds := r.Stack/(100+r.Stack) + 0.1
		expectNear(t, fmt.Sprint("the value at ", r.Stack), r.Value, 50*folds, 0.01)
	}
	expectSaid(t, refusalOf(t, 1, "sweep", flags, "--lock-from", base, "--lock=ip=keep", "--boards=2c2d2h3c3s"), "no solution for --board")
}

func TestEachGameOfAListIsHeldToItsOwnTarget(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	first := resultsOf(t, 2, "sweep", []string{"kuhn", "leduc", "--target=0.1%", "--out", dir})
	if first[1].Exploitability <= 0.0035 {
		t.Fatalf("leduc is at %v already, which tests nothing", first[1].Exploitability)
	}
	stdoutOf(t, "sweep", []string{"kuhn", "leduc", "--target=0.0035", "--out", dir})
	for _, r := range resultsOf(t, 2, "merge", []string{dir}) {
		if !r.Converged || r.Exploitability > 0.0035 || r.Target != 0.0035 {
			t.Errorf("got %+v", r)
		}
	}
}

func TestAFileOfAnotherGameIsNoTask(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	flags, task := polarFlags("--bets=oop=a"), filepath.Join(dir, "stack-200.mns")
	stdoutOf(t, "sweep", flags, "--stacks=100,200", "--out", dir)
	for _, change := range []string{"--oop=AA", "--pot=102", "--bets=river.oop=50%", "--rake=1%", "--lock=r:b200=c", "--board=2c2d2h3c3s"} {
		expectSaid(t, refusalOf(t, 0, "solve", flags, "--stack=200", change, "--out", task), "another game")
		expectSaid(t, refusalOf(t, 1, "sweep", flags, "--stacks=100,200", "--out", dir), "another game")
		expectSaid(t, refusalOf(t, 1, "merge", []string{dir}), "another game")
	}
	// The same game in another spelling is the task.
	stdoutOf(t, "solve", flags, "--stack=200", "--board=3d3c2h2d2c", "--oop=QQ:0.3,AA:0.3", "--bets=river.oop=200%", "--chip=0.5", "--out", task)
	expectNear(t, "the value", resultsOf(t, 2, "merge", []string{dir})[1].Value, polarValue(100, 200), polarError)
	expectSaid(t, refusalOf(t, 0, "sweep", flags, "--stacks=100,200", "--oop=AA:0.1,QQ:0.1", "--out", dir), "read 2 from")
}

func TestTwoFamiliesThatShareATaskAreNotMerged(t *testing.T) {
	t.Parallel()
	flags := []string{"river", "--stack=3000", "--bets=50%", "--target=1%", "--out", t.TempDir()}
	stdoutOf(t, "sweep", flags, "--bets=oop={x}%", "--vary=x=25,50")
	expectSaid(t, refusalOf(t, 1, "sweep", flags, "--bets=ip={x}%", "--vary=x=50,100"), "different settings (games")
	expectSaid(t, refusalOf(t, 0, "sweep", flags, "--bets=oop={x}%", "--vary=x=50,100"), "read 1 from")
}

func TestATaskThatIsTakenFurtherStaysInItsFolder(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	task := filepath.Join(dir, "x=50_stack-300.mns")
	stdoutOf(t, "sweep", polarFlags("--stack=300", "--bets=oop={x}%", "--vary=x=50,100", "--target=5%", "--out", dir))
	stdoutOf(t, "solve", []string{"--warm", task, "--target=0.0001%", "--out", task})
	for range 2 { // with the manifest, and without
		a := decode[record.Aggregate](t, stdoutOf(t, "aggregate", []string{dir, "--format=json"}))
		i := slices.IndexFunc(a.Tasks, func(r record.Row) bool { return r.Vary["x"] == 50 })
		expectNear(t, "the EV", float64(a.Tasks[i].EV), polarValue(100, 50), polarError)
		os.Remove(filepath.Join(dir, "manifest.json"))
	}
}

func TestABoardIsOneTaskInAnyOrder(t *testing.T) {
	t.Parallel()
	spot, dir := smallRiver, t.TempDir()
	spot.board = ""
	first := resultsOf(t, 2, "sweep", spot.flags("--boards=Qs9h5d3c2s,Qs9h5d3cKd", "--out", dir))
	again := resultOf(t, "sweep", spot.flags("--boards=9hQs5d3c2s", "--out", dir))
	expectSame(t, "the value", again.Value, first[0].Value)
	resultsOf(t, 2, "merge", []string{dir})
	expectSaid(t, refusalOf(t, 2, "show", []string{dir, "--board=Qs9h5d3c"}), "Qs9h5d3c2s, Qs9h5d3cKd")
	shown := decode[record.Decision](t, stdoutOf(t, "show", []string{dir, "--board=Kd3c5d9hQs", "--json"}))
	expectSame(t, "the EV", float64(shown.EV), first[1].Value)
}

func TestALockOfEachHandIsNotTakenToAnotherBoard(t *testing.T) {
	t.Parallel()
	base, _ := smallRiver.save(t)
	locked := filepath.Join(t.TempDir(), "locked.mns")
	stdoutOf(t, "solve", []string{"--warm", base, "--lock=r:b40=f:+15%", "--lock=r:x=x", "--out", locked})
	stdout, stderr := metanash(t, 0, "solve", "--warm", locked, "--board=Ks8d3c7h7d", "--target=0.001%", "--json")
	expectSaid(t, stderr, "dropping 1 saved lock")
	want := resultOf(t, "solve", smallRiver.flags("--board=Ks8d3c7h7d", "--lock=r:x=x", "--target=0.001%"))
	expectNear(t, "the value", decode[printedResult](t, stdout).Value, want.Value, 2*polarError)
	expectSaid(t, refusalOf(t, 0, "solve", []string{"--warm", base, "--board=Ks8d3c7h7d", "--lock=ip=keep"}), "another hand")
}
