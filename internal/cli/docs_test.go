//go:build unix

package cli

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/metanash/metanash/internal/testing/testenv"
)

const repository = "../.."

// A fenced block may follow one comment:
//
//	<!-- file: NAME -->    the block is saved as that file
//	<!-- program: NAME --> it is Go, which is built in a module of its own and run
//	<!-- test: data -->    its commands run only with METANASH_DATA
//	<!-- test: long -->    (or cluster, or files) only their flags are checked
//	<!-- output: 0.01 -->  the last command printed these lines, with numbers so near
//
// A command that should not end with status 0 says so: "# exit 3".
var (
	blockPattern   = regexp.MustCompile("(?ms)^(?:<!-- (file|program|test|output): (\\S+) -->\\s*)?```[^\\n]*\\n(.*?)^```")
	commandPattern = regexp.MustCompile(`(?m)^\s*(?:\$ )?((?:\w+=\S+ )*)(?:\./|bin/|go run \./cmd/)?(metanash (?:.*\\\n)*.*)$`)
	statusPattern  = regexp.MustCompile(`# exit (\d)`)
	tailPattern    = regexp.MustCompile(`\s(#|\||2?>).*`)
)

func TestDocs(t *testing.T) {
	needBinary(t)
	if testing.Short() {
		t.Skip("runs whole solves")
	}
	pages, _ := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	readme, _ := filepath.Glob(filepath.Join(repository, "README.md"))
	for _, page := range append(pages, readme...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			link(t, filepath.Join(repository, "testdata"), filepath.Join(dir, "testdata"))
			printed := ""
			for _, block := range blockPattern.FindAllStringSubmatch(readFile(t, page), -1) {
				if block[1] != "output" {
					printed = runBlock(t, dir, block[1], block[2], block[3])
				} else if !hasLines(printed, block[3], number(t, block[2])) {
					t.Errorf("the page shows\n%s\nbut the command printed\n%s", block[3], printed)
				}
			}
		})
	}
}

var numberPattern = regexp.MustCompile(`-?\d+(\.\d+)?(e-?\d+)?`)

// hasLines reports whether consecutive lines of printed begin as those of shown do.
// Kernels round differently, so a number may be off by the tolerance.
func hasLines(printed, shown string, tolerance float64) bool {
	words := func(line string) string {
		return strings.Join(strings.Fields(numberPattern.ReplaceAllString(line, "#")), " ")
	}
	begins := func(got, want string) bool {
		wanted := numberPattern.FindAllString(want, -1)
		return strings.HasPrefix(words(got), words(want)) && slices.EqualFunc(numberPattern.FindAllString(got, len(wanted)), wanted, func(a, b string) bool {
			x, _ := strconv.ParseFloat(a, 64)
			y, _ := strconv.ParseFloat(b, 64)
			return math.Abs(x-y) <= tolerance
		})
	}
	got, want := slices.Collect(strings.Lines(printed)), slices.Collect(strings.Lines(shown))
	for ; len(got) >= len(want); got = got[1:] {
		if slices.EqualFunc(got[:len(want)], want, begins) {
			return true
		}
	}
	return false
}

func TestHasLines(t *testing.T) {
	for shown, want := range map[string]bool{"b 2.001\n": true, "a 1\nb\n": true, "b 2.1\n": false, "c 2\n": false, "b 2\na 1\n": false} {
		if hasLines("a 1\nb   2 3\n", shown, 0.01) != want {
			t.Errorf("%q: want %v", shown, want)
		}
	}
}

// runBlock returns what its last command printed.
func runBlock(t *testing.T, dir, marker, word, text string) (printed string) {
	switch {
	case marker == "program":
		return runProgram(t, dir, word, text)
	case marker == "file":
		failOn(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, word)), 0o755))
		if err := os.WriteFile(filepath.Join(dir, word), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	case marker == "":
		printed = runCommands(t, dir, text)
	case word == "data":
		checkCommands(t, dir, text)
		t.Run("data", func(t *testing.T) {
			link(t, testenv.Data(t, "libratus"), filepath.Join(dir, "LibratusEndgames"))
			runCommands(t, dir, text)
		})
	case slices.Contains([]string{"long", "cluster", "files"}, word):
		checkCommands(t, dir, text)
	default:
		t.Errorf("unknown marker %q", word)
	}
	return printed
}

func runCommands(t *testing.T, dir, text string) (printed string) {
	for _, match := range commandPattern.FindAllStringSubmatch(text, -1) {
		want := 0
		if status := statusPattern.FindStringSubmatch(match[2]); status != nil {
			want, _ = strconv.Atoi(status[1])
		}
		printed = runShell(t, dir, match[1]+match[2], want)
	}
	return printed
}

// checkCommands relies on --help, which still refuses an unknown command, flag or value.
func checkCommands(t *testing.T, dir, text string) {
	for _, match := range commandPattern.FindAllStringSubmatch(text, -1) {
		runShell(t, dir, tailPattern.ReplaceAllString(strings.ReplaceAll(match[2], "\\\n", ""), "")+" --help", 0)
	}
}

func runShell(t *testing.T, dir, line string, want int) string {
	var stdout, stderr strings.Builder
	shell := exec.CommandContext(t.Context(), "sh", "-c", line)
	shell.Dir, shell.Stdout, shell.Stderr = dir, &stdout, &stderr
	// A pipeline's status is its last command's, but a failure before it still speaks.
	if err := shell.Run(); statusOf(err) != want || want == 0 && strings.Contains(line, "|") && strings.Contains(stderr.String(), "metanash: ") {
		t.Errorf("%s: %v, want status %d\n%s", line, err, want, &stderr)
	}
	return stdout.String()
}

func link(t *testing.T, target, path string) {
	target, err := filepath.Abs(target)
	if err == nil {
		err = os.Symlink(target, path)
	}
	if err != nil && !os.IsExist(err) {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func eachCommand(cmd *cobra.Command, visit func(*cobra.Command)) {
	visit(cmd)
	for _, child := range cmd.Commands() {
		eachCommand(child, visit)
	}
}

// The examples of the commands that solve and read back run in order, since
// later ones use the files of earlier ones. The others have their flags checked.
func TestHelpExamples(t *testing.T) {
	needBinary(t)
	if testing.Short() {
		t.Skip("runs whole solves")
	}
	t.Parallel()
	dir := t.TempDir()
	eachCommand(newRoot(""), func(cmd *cobra.Command) {
		if cmd.Example == "" && !cmd.Parent().HasParent() {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		if slices.Contains([]string{"info", "solve", "sweep", "merge", "export", "eval"}, cmd.Name()) {
			runCommands(t, dir, cmd.Example)
		} else {
			checkCommands(t, dir, cmd.Example)
		}
	})
}

func TestEveryFlagIsInTheManual(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	var manual string
	for _, page := range pages {
		manual += readFile(t, page)
	}
	eachCommand(newRoot(""), func(cmd *cobra.Command) {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !regexp.MustCompile("--" + flag.Name + `[^\w-]`).MatchString(manual) {
				t.Errorf("%s --%s is in no page of docs/", cmd.CommandPath(), flag.Name)
			}
		})
	})
}

// runProgram builds a program as a user would, in a module outside the repository, and returns what it prints in dir.
func runProgram(t *testing.T, dir, name, source string) string {
	const module = "github.com/metanash/metanash"
	if lines := strings.Count(source, "\n"); lines >= 25 {
		t.Errorf("the program %s has %d lines", name, lines)
	}
	root, err := filepath.Abs(repository)
	if err != nil {
		t.Fatal(err)
	}
	// With the repository's own requirements, the build needs no network.
	requirements := strings.Replace(readFile(t, filepath.Join(root, "go.mod")), module, "example.com/"+name, 1)
	requirements += fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, root)
	outside := t.TempDir()
	for file, text := range map[string]string{"main.go": source, "go.mod": requirements, "go.sum": readFile(t, filepath.Join(root, "go.sum"))} {
		if err := os.WriteFile(filepath.Join(outside, file), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if printed, err := exec.Command("go", "build", "-C", outside, "-o", name).CombinedOutput(); err != nil {
		t.Fatalf("building %s: %v\n%s", name, err, printed)
	}
	program := exec.Command(filepath.Join(outside, name))
	program.Dir = dir
	printed, err := program.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, printed)
	}
	return string(printed)
}
