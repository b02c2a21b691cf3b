package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/metanash/metanash/study/record"
)

// TestMain puts this test binary on the PATH as metanash.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"metanash": func() { os.Exit(Main("v0.0.0-test")) }})
}

var startError = sync.OnceValue(func() error { return exec.Command("metanash", "--version").Run() })

// needBinary skips a test under an emulator that cannot start a second process.
func needBinary(t testing.TB) {
	if errors.Is(startError(), syscall.ENOEXEC) {
		t.Skip("this system cannot start the test binary by itself")
	}
}

func statusOf(err error) int {
	if exitErr, ok := errors.AsType[*exec.ExitError](err); ok {
		return exitErr.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// metanash runs the binary, and returns its output if it ends with the wanted status.
func metanash(t *testing.T, want int, args ...string) (stdout, stderr string) {
	t.Helper()
	needBinary(t)
	var out, errOut bytes.Buffer
	command := exec.CommandContext(t.Context(), "metanash", args...)
	command.Stdout, command.Stderr = &out, &errOut
	if err := command.Run(); statusOf(err) != want {
		t.Fatalf("metanash %q: %v, want status %d\n%s", args, err, want, &errOut)
	}
	return out.String(), errOut.String()
}

func decode[T any](t testing.TB, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return value
}

func results(t *testing.T, stdout string) (all []record.Result) {
	t.Helper()
	for line := range strings.Lines(stdout) {
		all = append(all, decode[record.Result](t, line))
	}
	return all
}

func TestScripts(t *testing.T) {
	needBinary(t)
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			testdata, err := filepath.Abs("testdata")
			env.Setenv("TESTDATA", testdata)
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": scriptStatus,
			"check":  scriptCheck,
		},
	})
}

// scriptStatus is "status N ARG...": metanash ARG... must end with status N.
func scriptStatus(ts *testscript.TestScript, _ bool, args []string) {
	if got := statusOf(ts.Exec("metanash", args[1:]...)); strconv.Itoa(got) != args[0] {
		ts.Fatalf("status %d, want %s", got, args[0])
	}
}

// scriptCheck is "check A OP B", where OP is <, <= or ~ (equal within 1e-9).
// A and B are numbers, or FILE:KEY for a key of the last JSON line in a file.
func scriptCheck(ts *testscript.TestScript, _ bool, args []string) {
	number := func(text string) float64 {
		if file, key, ok := strings.Cut(text, ":"); ok {
			lines := strings.Split(strings.TrimSpace(ts.ReadFile(file)), "\n")
			var object map[string]json.RawMessage
			ts.Check(json.Unmarshal([]byte(lines[len(lines)-1]), &object))
			text = string(object[key])
		}
		x, err := strconv.ParseFloat(text, 64)
		ts.Check(err)
		return x
	}
	a, b := number(args[0]), number(args[2])
	if holds := map[string]bool{"<": a < b, "<=": a <= b, "~": math.Abs(a-b) <= 1e-9}; !holds[args[1]] {
		ts.Fatalf("%v %s %v is false", a, args[1], b)
	}
}
