package cli

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func contentOf(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	failOn(t, err)
	return content
}

func TestABetterFileStaysUnlessItIsForced(t *testing.T) {
	t.Parallel()
	for _, spot := range []smallSpot{smallRiver, smallTurn} {
		path, fine := spot.save(t, "--target=0.01%")
		before := contentOf(t, path)
		expectSaid(t, refusalOf(t, 0, "solve", spot.flags("--target=5%", "--out", path)), "left as it is", "--force")
		if !bytes.Equal(contentOf(t, path), before) {
			t.Errorf("%s: a worse solution replaced the file", spot.board)
		}
		coarse := resultOf(t, "solve", spot.flags("--target=5%", "--force", "--out", path))
		if coarse.Exploitability <= fine.Exploitability {
			t.Fatalf("the coarse solve got to %v, which tests nothing", coarse.Exploitability)
		}
		expectSame(t, "the forced file's exploitability", resultOf(t, "eval", []string{path}).Exploitability, coarse.Exploitability)
	}
}

func TestABetterTaskStaysWhenAFinerTargetIsMissed(t *testing.T) {
	t.Parallel()
	flags := []string{"turn", "--keep=turn", "--iterations=50", "--out", t.TempDir(), "--json"}
	results := func(status int, more ...string) map[float64]printedResult {
		stdout, _ := metanash(t, status, slices.Concat([]string{"sweep"}, flags, more)...)
		byStack := map[float64]printedResult{}
		for line := range strings.Lines(stdout) {
			r := decode[printedResult](t, line)
			byStack[r.Stack] = r
		}
		return byStack
	}
	before := results(3, "--stacks=5000:5400:100", "--target=0.05%")[5100]
	for range 2 {
		after := results(3, "--stacks=5100", "--target=0.01%")[5100]
		if after.Exploitability > before.Exploitability || after.Converged {
			t.Errorf("%+v became %+v", before, after)
		}
	}
}

func TestAStartIsNotRoundedIntoAWorseAnswer(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	t.Parallel()
	// The lock has the river solved by board, which for the default target begins in half precision.
	spot := smallSpot{board: "2c2d2h3c3d", oop: "AsAh,QsQh", ip: "KsKh", pot: 100, stack: 70, bets: "a", raises: "none"}.withLocks("r:x=x")
	path, fine := spot.save(t, "--target=0.00002%", "--no-lock-cost")
	other := filepath.Join(t.TempDir(), "other.mns")
	for _, out := range []string{path, other} {
		expectSame(t, "the printed share", resultOf(t, "solve", []string{"--warm", path, "--out", out}).Exploitability/fine.Exploitability, 1)
		naive := spot.bracket(t, exportedStrategy(t, out))
		expectNear(t, "the saved exploitability", (naive.Upper-naive.Lower)/2, fine.Exploitability, fine.Exploitability/100)
	}
}

func TestACommandThatSavesOverItsStartDoesTheSameTwice(t *testing.T) {
	t.Parallel()
	path, _ := smallRiver.save(t, "--target=0.1%")
	folds := frequencyAt(t, path, "r:b40", "f")
	again := []string{"--warm", path, "--lock=r:b40=f:+10%", "--tremble=0.0001", "--add-line=r:x:b70", "--out", path}
	refusalOf(t, 3, "solve", again, "--iterations=1")
	first := exportedStrategy(t, path, "--line=r:b40")
	for range 2 {
		stdoutOf(t, "solve", again)
		for hand, probabilities := range exportedStrategy(t, path, "--line=r:b40")["r:b40"].Hands {
			expectSame(t, fmt.Sprint("the folds of ", hand), probabilities[0], first["r:b40"].Hands[hand][0])
		}
	}
	// Into another file the user asks for a further step.
	further := filepath.Join(t.TempDir(), "further.mns")
	stdoutOf(t, "solve", again, "--out", further)
	if got := frequencyAt(t, further, "r:b40", "f"); got < folds+0.15 {
		t.Errorf("two steps take the folds from %v to %v", folds, got)
	}
}

func TestAnyCheckpointOfTheSameGameIsUsed(t *testing.T) {
	t.Parallel()
	for _, spot := range []smallSpot{smallRiver, smallTurn} {
		saved, fine := spot.save(t, "--target=0.02%")
		for _, flag := range []string{"--target=5%", "--iterations=2", "--algo=dcfr", "--oop=" + strings.Join(slices.Sorted(strings.SplitSeq(spot.oop, ",")), ",")} {
			out := filepath.Join(t.TempDir(), "out.mns")
			failOn(t, os.WriteFile(out+".checkpoint", contentOf(t, saved), 0o666))
			got := resultOf(t, "solve", spot.flags("--target=1%", "--out", out, flag))
			if got.Exploitability > 1.1*fine.Exploitability || got.Iterations < fine.Iterations {
				t.Errorf("%s %s: got %+v from a checkpoint at %v", spot.board, flag, got, fine.Exploitability)
			}
		}
	}
}
