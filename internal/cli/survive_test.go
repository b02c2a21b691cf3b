//go:build unix

package cli

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// Each command would run for days, and is stopped three times: by kill -9, by a hang-up,
// and by Ctrl-C. Each run must go on from the one before.
func TestALongSolveCarriesOnHoweverItIsStopped(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for checkpoints")
	}
	// Under nohup the commands would inherit the ignoring of hang-ups, unless this process handles them.
	if signal.Ignored(syscall.SIGHUP) {
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	const turn = "--board=Qh7h2s9s --pot=100 --oop=AA,JTs --ip=KQs,77 "
	for command, checkpoint := range map[string]string{
		"solve " + turn + "--stack=300":             "out.checkpoint",
		"solve " + turn + "--stack=300 --keep=turn": "out.checkpoint",
		"solve leduc":                                 "out.checkpoint",
		"sweep " + turn + "--stacks=300":              "out/stack-300.mns.checkpoint",
		"sweep kuhn:cards=30 --algo=cfr+ --init=last": "out/game-1.mns.checkpoint",
	} {
		t.Run(command, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			args := append(strings.Fields(command), "--target=0", "--iterations=2000000000", "--threads=1", "--out", filepath.Join(dir, "out"))
			first := start(t, args...)
			waitUntilWritten(t, filepath.Join(dir, checkpoint))
			first.Process.Kill()
			first.finish(t, -1)

			done := 0
			for _, stop := range []syscall.Signal{syscall.SIGHUP, syscall.SIGINT} {
				if err := os.Chtimes(filepath.Join(dir, checkpoint), time.Time{}, time.Unix(0, 0)); err != nil && stop == syscall.SIGHUP {
					t.Fatal(err)
				}
				next := start(t, args...)
				waitUntilWritten(t, filepath.Join(dir, checkpoint))
				next.Process.Signal(stop)
				next.finish(t, 3)
				var from int
				if match := regexp.MustCompile(`carrying on from .*, after (\d+) iterations`).FindStringSubmatch(next.stderr.String()); match != nil {
					from, _ = strconv.Atoi(match[1])
				}
				if from <= done {
					t.Fatalf("the run before began after %d iterations, and this one says:\n%s", done, &next.stderr)
				}
				done = from
			}
		})
	}
}

// waitUntilWritten waits for a file that is absent, or dated 1970.
func waitUntilWritten(t *testing.T, path string) {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if info, err := os.Stat(path); err == nil && info.ModTime().Unix() > 0 {
			return
		}
	}
	t.Fatalf("%s has not been written", path)
}

// The input is a pipe that never ends, so only the interrupt can end the command.
func TestCtrlCEndsAReadThatIsStuck(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"solve %s", "info %s", "sweep kuhn %s", "eval kuhn --strategy %s", "learn cce %s"} {
		input := filepath.Join(t.TempDir(), "input")
		if err := syscall.Mkfifo(input, 0o600); err != nil {
			t.Fatal(err)
		}
		process := start(t, strings.Fields(fmt.Sprintf(command, input))...)
		pipe, err := os.OpenFile(input, os.O_WRONLY, 0) // returns once the process has opened it too
		if err != nil {
			t.Fatal(err)
		}
		process.Process.Signal(os.Interrupt)
		process.finish(t, 3)
		pipe.Close()
	}
}

func TestOurOwnStreamsAreWrittenInPlace(t *testing.T) {
	t.Parallel()
	needBinary(t)
	const script = `set -e
		metanash solve kuhn --out - >k.mns 2>facts
		ln -s /dev/stdout link
		ln -s later.csv dangling.csv
		echo first >log
		metanash export k.mns --out /dev/stdout >>log
		metanash export k.mns --out link >>log
		metanash export k.mns --out - >>log
		metanash export k.mns --out /dev/stderr 2>>log
		metanash export k.mns --out /dev/fd/3 3>>log
		metanash solve kuhn --strategy - >>log 2>/dev/null
		metanash export k.mns --out dangling.csv
		test -L dangling.csv
		cat log later.csv facts`
	shell := exec.Command("sh", "-c", script)
	shell.Dir = t.TempDir()
	out, err := shell.CombinedOutput()
	if text := string(out); err != nil || !strings.HasPrefix(text, "first\n") || strings.Count(text, "player,infoset") != 7 || strings.Count(text, "proven bracket") != 1 {
		t.Errorf("%v:\n%s", err, out)
	}
}
