//go:build unix

package cli

import (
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
//	<!-- test: data -->    its commands run only with METANASH_DATA
//	<!-- test: long -->    (or cluster, or files) only their flags are checked
//
// A command that should not end with status 0 says so: "# exit 3".
var (
	blockPattern   = regexp.MustCompile("(?ms)^(?:<!-- (file|test): (\\S+) -->\\s*)?```[^\\n]*\\n(.*?)^```")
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
			for _, block := range blockPattern.FindAllStringSubmatch(readFile(t, page), -1) {
				runBlock(t, dir, block[1], block[2], block[3])
			}
		})
	}
}

func runBlock(t *testing.T, dir, marker, word, text string) {
	switch {
	case marker == "file":
		if err := os.WriteFile(filepath.Join(dir, word), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	case marker == "":
		runCommands(t, dir, text)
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
}

func runCommands(t *testing.T, dir, text string) {
	for _, match := range commandPattern.FindAllStringSubmatch(text, -1) {
		want := 0
		if status := statusPattern.FindStringSubmatch(match[2]); status != nil {
			want, _ = strconv.Atoi(status[1])
		}
		runShell(t, dir, match[1]+match[2], want)
	}
}

// checkCommands relies on --help, which still refuses an unknown command, flag or value.
func checkCommands(t *testing.T, dir, text string) {
	for _, match := range commandPattern.FindAllStringSubmatch(text, -1) {
		runShell(t, dir, tailPattern.ReplaceAllString(strings.ReplaceAll(match[2], "\\\n", ""), "")+" --help", 0)
	}
}

func runShell(t *testing.T, dir, line string, want int) {
	var stderr strings.Builder
	shell := exec.CommandContext(t.Context(), "sh", "-c", line)
	shell.Dir, shell.Stderr = dir, &stderr
	// A pipeline's status is its last command's, but a failure before it still speaks.
	if err := shell.Run(); statusOf(err) != want || want == 0 && strings.Contains(line, "|") && strings.Contains(stderr.String(), "metanash: ") {
		t.Errorf("%s: %v, want status %d\n%s", line, err, want, &stderr)
	}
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
