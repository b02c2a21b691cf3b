package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/internal/testing/pokertest"
)

var smallFlop = smallSpot{
	board: "Qs9h5d", oop: "AsAh,KhQh,JsTs:0.5,8s7s", ip: "AhQh,9s9d:0.25,KdJd,AdQd",
	pot: 80, stack: 200, bets: "50%", raises: "none",
}

// Without river bets the correction is exact, so a draft has the value of the exact solve.
const noRiverBets = "--bets=river=none"

func TestADraftsValueIsThatOfTheExactSolveWithoutRiverBets(t *testing.T) {
	if testing.Short() {
		t.Skip("solves whole flops")
	}
	t.Parallel()
	for _, spot := range []smallSpot{smallFlop, smallFlop.withRake("5", 12).withLocks("r:b40/KdJd=c")} {
		flags := spot.flags(noRiverBets, "--remove-line=r:x:b50%", "--target=0.02%")
		exact, draft := resultOf(t, "solve", flags), resultOf(t, "solve", flags, "--draft=2")
		const tolerance = 4 * 0.0002 * 80
		expectNear(t, "the value", draft.Value, exact.Value, tolerance)
		expectNear(t, "ip's value", draft.ValueIP, exact.ValueIP, tolerance)
		expectNear(t, "the lock's cost", draft.LockCost, exact.LockCost, 2*tolerance)
		if draft.Draft != 2 || !draft.Converged || !(0 < draft.DraftExploitability && draft.DraftExploitability <= draft.Target) {
			t.Errorf("got %+v", draft)
		}
	}
	exact, whole := resultOf(t, "solve", smallFlop.flags()), resultOf(t, "solve", smallFlop.flags("--draft=48"))
	if whole.Draft != 0 || whole.Value != exact.Value || whole.Exploitability != exact.Exploitability {
		t.Errorf("with every river it is %+v, and the exact solve %+v", whole, exact)
	}
}

func expectNulls(t *testing.T, line string, keys ...string) {
	t.Helper()
	values := decode[map[string]json.RawMessage](t, line)
	for _, key := range keys {
		if string(values[key]) != "null" {
			t.Errorf("%s is %q in %s", key, values[key], line)
		}
	}
}

var proofKeys = []string{"value_lower", "value_upper", "gap", "exploitability", "exploitability_pct_pot"}

func TestADraftIsNeverCalledProven(t *testing.T) {
	t.Parallel()
	dir, spot := t.TempDir(), smallFlop
	spot.board = ""
	sweep := spot.flags("--boards=Qs9h5d,Ks8d3c", "--bets=flop.oop={x}%", "--vary=x=30,60", "--draft", "--target=1%", "--out", dir)
	path, _ := smallFlop.save(t, "--draft")
	const versionAt = 8 // a release that knows no drafts must refuse the file and the folder
	if contentOf(t, path)[versionAt] != 4 {
		t.Errorf("the file has version %d", contentOf(t, path)[versionAt])
	}
	defer func() { expectSaid(t, string(contentOf(t, filepath.Join(dir, "manifest.json"))), `"version": 4`) }()
	for _, command := range [][]string{
		slices.Concat([]string{"sweep"}, sweep), {"merge", dir}, {"aggregate", dir}, {"aggregate", dir, "--format=csv"},
		slices.Concat([]string{"solve", "--draft"}, smallFlop.flags()), {"info", path},
		{"show", path}, {"show", path, "--line=x x"}, {"show", path, "--line=x x 7d"},
	} {
		stdout, stderr := metanash(t, 0, command...)
		if text := stdout + stderr; !strings.Contains(stdout, "draft") || strings.Contains(text, "prove") {
			t.Errorf("%v printed\n%s", command, text)
		}
		if slices.Contains(command, "--format=csv") || command[0] == "info" {
			continue
		}
		stdout, _ = metanash(t, 0, append(command, "--json")...)
		if !strings.Contains(stdout, `"draft":4`) || strings.Contains(stdout, `"proved":true`) {
			t.Errorf("%v printed\n%s", command, stdout)
		}
		if first, _, _ := strings.Cut(stdout, "\n"); strings.Contains(first, `"iterations"`) {
			expectNulls(t, first, proofKeys...)
		}
	}
	expectNulls(t, stdoutOf(t, "solve", smallFlop.withRake("5", 12).flags("--draft", "--json")), "gain_oop", "gain_ip")
	for _, row := range csvRecords(t, stdoutOf(t, "export", []string{path})) {
		if row["proved"] != "false" {
			t.Fatalf("export has the row %v", row)
		}
	}
	if text := stdoutOf(t, "export", []string{path, "--json"}); !strings.Contains(text, `"draft":4,`) {
		t.Errorf("export begins %.200s", text)
	}
}

// lockedFlop returns the flags that lock one player's flop to that of a saved solution.
func lockedFlop(t *testing.T, path, player string) []string {
	rows := []string{"line,player,hand,action,probability"}
	for _, row := range csvRecords(t, stdoutOf(t, "export", []string{path, "--street=flop"})) {
		if row["player"] == player {
			rows = append(rows, strings.Join([]string{row["line"], player, row["hand"], row["action"], row["probability"]}, ","))
		}
	}
	locks := filepath.Join(t.TempDir(), "locks.csv")
	failOn(t, os.WriteFile(locks, []byte(strings.Join(rows, "\n")), 0o666))
	return []string{"--lock", locks, "--no-lock-cost"}
}

// The bracket's ends are the values of the two locked games, which separate solves give.
func TestEvalProvesWhatADraftsFlopLosesAndKeepsIt(t *testing.T) {
	if testing.Short() {
		t.Skip("solves a whole flop several times")
	}
	t.Parallel()
	const target, slack = "--target=0.02%", 4 * 0.0002 * 80
	path, _ := smallFlop.save(t, "--draft=1", "--target=5%")
	play := stdoutOf(t, "export", []string{path})
	proof := resultOf(t, "eval", []string{path, target})
	oop := resultOf(t, "solve", smallFlop.flags(target), lockedFlop(t, path, "oop")...)
	ip := resultOf(t, "solve", smallFlop.flags(target), lockedFlop(t, path, "ip")...)
	expectNear(t, "the lower end", proof.Lower, oop.Value, slack)
	expectNear(t, "the upper end", proof.Upper, ip.Value, slack)
	expectSame(t, "the exploitability", proof.Exploitability, (proof.Upper-proof.Lower)/2)
	if proof.Lower > oop.Upper || proof.Upper < ip.Lower || proof.Gap < 4*slack || proof.Draft != 1 {
		t.Errorf("the proof is %+v, beside %+v and %+v", proof, oop, ip)
	}

	kept := func() printedResult {
		return decode[struct{ Saved printedResult }](t, stdoutOf(t, "info", []string{path, "--json"})).Saved
	}
	expectSame(t, "the kept lower end", kept().Lower, proof.Lower)
	if stdoutOf(t, "export", []string{path}) != play {
		t.Error("keeping the proof changed the play")
	}
	if rough := resultOf(t, "eval", []string{path, "--iterations=3"}); rough.Gap <= proof.Gap {
		t.Errorf("three iterations prove %+v", rough)
	}
	expectSame(t, "the gap after a rougher proof", kept().Gap, proof.Gap)
	stdoutOf(t, "solve", smallFlop.flags("--draft=1", "--target=5%", "--out", path))
	expectSame(t, "the gap after the same draft again", kept().Gap, proof.Gap)
	stdoutOf(t, "solve", smallFlop.flags("--draft=1", "--target=0.1%", "--out", path))
	if got := kept(); got.Gap != 0 || got.DraftExploitability > 0.08 {
		t.Errorf("a better draft has the proof of the one before: %+v", got)
	}
	expectSaid(t, refusalOf(t, 1, "eval", []string{path, "--max-memory=100K"}), "solves its full game")
}

// The turn is solved again by hand, as a spot with the ranges that export prints.
func TestShowSolvesADraftsTurnInFull(t *testing.T) {
	t.Parallel()
	type decision struct {
		EV, Invested float64
		Draft        int
	}
	for _, keep := range []string{"river", "flop"} {
		path, _ := smallFlop.save(t, "--draft=1", "--tremble=0.01", "--keep", keep)
		turn := smallFlop
		turn.board, turn.pot, turn.stack = "Qs9h5d7d", 160, 160
		for player, text := range map[string]*string{"oop": &turn.oop, "ip": &turn.ip} {
			*text = strings.TrimSpace(stdoutOf(t, "export", []string{path, "--line=b40 c", "--format=range", "--player", player}))
		}
		want := resultOf(t, "solve", turn.flags("--tremble=0.01", "--target=0.01%"))
		got := decode[decision](t, stdoutOf(t, "show", []string{path, "--line=b40 c 7d", "--json"}))
		expectNear(t, "the turn's EV", got.EV, want.Value, 0.004*160)
	}
}

func TestTheGateBetweenDraftsAndExactSolves(t *testing.T) {
	t.Parallel()
	const unfinished = "--iterations=2"
	for _, c := range []struct {
		first, second string
		stays         bool
	}{
		{first: "--target=5%", second: "--draft", stays: true},
		{first: unfinished, second: "--draft", stays: true},
		{first: "--target=5%", second: "--draft --force"},
		{first: "--draft", second: "--target=5%"},
		{first: "--draft", second: unfinished, stays: true},
		{first: "--draft=8 --target=2%", second: "--draft=2", stays: true},
		{first: "--draft=2", second: "--draft=8 --target=2%"},
		{first: "--draft=8 " + unfinished, second: "--draft=2"},
		{first: "--draft", second: "--draft --target=5%", stays: true},
		{first: "--draft --target=5%", second: "--draft"},
	} {
		path := filepath.Join(t.TempDir(), "flop.mns")
		solve := func(flags string) {
			status := 0
			if strings.Contains(flags, unfinished) {
				status = 3
			}
			metanash(t, status, slices.Concat([]string{"solve", "--out", path}, smallFlop.flags(strings.Fields(flags)...))...)
		}
		solve(c.first)
		before := contentOf(t, path)
		solve(c.second)
		if stays := bytes.Equal(contentOf(t, path), before); stays != c.stays {
			t.Errorf("%+v: the first stayed: %v", c, stays)
		}
	}
}

func TestCheckpointsOfDraftsAndExactSolves(t *testing.T) {
	t.Parallel()
	beside := func(checkpoint string, flags ...string) (result printedResult, isLeft bool) {
		out := filepath.Join(t.TempDir(), "out.mns")
		failOn(t, os.WriteFile(out+".checkpoint", contentOf(t, checkpoint), 0o666))
		result = resultOf(t, "solve", smallFlop.flags("--out", out), flags...)
		_, err := os.Stat(out + ".checkpoint")
		return result, err == nil
	}
	exactPath, exact := smallFlop.save(t, "--target=0.1%")
	draftPath, draft := smallFlop.save(t, "--draft", "--target=0.01%")
	if _, isLeft := beside(exactPath, "--draft"); !isLeft {
		t.Error("a draft removed the checkpoint of an exact solve")
	}
	if got, _ := beside(draftPath, "--draft", "--target=1%"); got.Iterations != draft.Iterations {
		t.Errorf("the draft did not carry on: %+v", got)
	}
	got, isLeft := beside(draftPath, "--iterations", fmt.Sprint(draft.Iterations-1))
	if isLeft || got.Draft != 0 || got.Lower > exact.Upper || got.Upper < exact.Lower {
		t.Errorf("from a draft's checkpoint the exact solve gives %+v, and cold %+v", got, exact)
	}
}

func TestAnExactSolveStartsFromADraft(t *testing.T) {
	if testing.Short() {
		t.Skip("solves a whole flop twice")
	}
	t.Parallel()
	path, _ := smallFlop.save(t, "--draft", "--target=0.001%")
	got := resultOf(t, "solve", []string{"--warm", path, "--out", path, "--target=1%"})
	naive, err := pokertest.Evaluate(smallFlop.naive(t), exportedStrategy(t, path))
	failOn(t, err)
	expectNear(t, "the exploitability", got.Exploitability, (naive.Upper-naive.Lower)/2, 1e-6)
}

func TestAFolderOfDraftsIsSweptInShardsAndTakenFurther(t *testing.T) {
	t.Parallel()
	dir, spot := t.TempDir(), smallFlop
	spot.board = ""
	boards := []string{"Qs9h5d", "Ks8d3c", "7c7d2c"}
	flags := spot.flags(noRiverBets, "--boards", strings.Join(boards, ","), "--target=0.05%", "--out", dir)
	for shard := range 2 {
		stdoutOf(t, "sweep", flags, "--draft", fmt.Sprintf("--shard=%d/2", shard+1))
	}
	drafts := resultsOf(t, 3, "merge", []string{dir})
	var mean, mass float64
	for i, board := range boards {
		exact := resultOf(t, "solve", spot.flags(noRiverBets, "--board", board, "--target=0.05%"))
		expectNear(t, board, drafts[i].Value, exact.Value, 4*exact.Target)
		mean += drafts[i].Chance * drafts[i].Value
		mass += drafts[i].Chance
	}
	expectPrinted(t, stdoutOf(t, "sweep", flags, "--draft"), "the weighted mean over the boards is", mean/mass)
	aggregate := decode[struct{ Mean struct{ EV float64 } }](t, stdoutOf(t, "aggregate", []string{dir, "--json"}))
	expectNear(t, "the aggregate's EV", aggregate.Mean.EV, mean/mass, 1e-3)
	expectSaid(t, stdoutOf(t, "sweep", flags, "--draft=6", "--slurm=2", "--dry-run"), "--draft=6", "--array=1-2")
	expectSaid(t, refusalOf(t, 1, "sweep", flags, "--draft=2"), "different settings (draft")

	proofs := resultsOf(t, 3, "eval", []string{dir, "--target=1%"})
	for i, kept := range resultsOf(t, 3, "merge", []string{dir}) {
		expectSame(t, "the kept gap on "+kept.Board, kept.Gap, proofs[i].Gap)
	}
	for _, exact := range resultsOf(t, 3, "sweep", flags) {
		if exact.Draft != 0 || exact.Exploitability == 0 || exact.Exploitability > exact.Target {
			t.Errorf("the exact sweep has %+v", exact)
		}
	}
}

func TestADraftInASweepStartsFromNoBoardButItsTwin(t *testing.T) {
	t.Parallel()
	flags := []string{"--oop=AA,98s", "--ip=KQs,77", "--pot=100", "--stack=200", "--bets=50%", "--raises=none", "--target=1%", "--draft"}
	rows := resultsOf(t, 5, "sweep", append(flags, "--boards=Ks8d3c,Ks8d4c,Kh8c4d,Qs9s2d,Qc9c2s"))
	alone := resultsOf(t, 1, "solve", append(flags, "--board=Ks8d4c"))[0]
	if rows[1].Value != alone.Value || rows[1].Iterations != alone.Iterations {
		t.Errorf("the sweep has %+v, and a solve by itself %+v", rows[1], alone)
	}
	for _, i := range []int{2, 4} {
		if rows[i].Iterations != 0 {
			t.Errorf("the twin %s takes %d iterations", rows[i].Board, rows[i].Iterations)
		}
		expectNear(t, "the twin's value", rows[i].Value, rows[i-1].Value, 1e-3)
	}
}

func TestWhereADraftIsRefusedAndAdvised(t *testing.T) {
	t.Parallel()
	for _, flags := range []string{"turn --draft", "kuhn --draft", "flop --draft=0", "flop --draft --algo=adaptive"} {
		expectSaid(t, refusalOf(t, 2, "solve", strings.Fields(flags)), "draft")
	}
	info := func(flags ...string) float64 {
		type size struct {
			Bytes float64 `json:"memory_bytes"`
		}
		return (decode[size](t, stdoutOf(t, "info", []string{"flop", "--json"}, flags...)).Bytes - processBytes) / (1 << 20)
	}
	refusal := refusalOf(t, 1, "solve", []string{"flop", fmt.Sprintf("--max-memory=%.0fM", info()/2)})
	advice, _, _ := strings.Cut(refusal, "without")
	expectSaid(t, advice, fmt.Sprintf("with --draft it would need about %.1f MiB", info("--draft")))
}
