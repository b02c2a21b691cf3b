package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// jsonCommands print or write every kind of JSON. What follows " > " is a file to
// read in place of the output. Later commands use the files of earlier ones.
var jsonCommands = []string{
	"info river --engine kron-a --json",
	"info turn --json",
	"info kuhn --json",
	"solve river --stack 50 --json --out river.mns",
	"solve turn --stack 50 --bets a --json",
	"solve kuhn --json --out kuhn.mns",
	"solve river --stack 50 --strategy river.json > river.json",
	"solve kuhn --strategy kuhn.json > kuhn.json",
	"export river.mns --json",
	"export kuhn.mns --json",
	"eval river.mns --json",
	"sweep river --stacks 50,60 --json --out stacks",
	"merge stacks > stacks/manifest.json",
	"merge stacks > stacks/results.jsonl",
	"merge stacks --json",
	"sweep river --stacks 50,60 --algo ogd --target 0 --iterations 5 --regrets regrets.json > regrets.json",
	"show river.mns --json",
	"show kuhn.mns --json",
	"solve turn --stack 50 --bets a --rake 5% --lock r:b50=c --json --out raked.mns",
	"eval raked.mns --json",
	"show raked.mns --line r:x:x --json",
	"export raked.mns --line r:b50 --marks --json",
	"sweep turn --board Qh9d5h3c --boards 2c,Kd:2 --stack 50 --bets {x}c --vary x=10,20 --json --out grid",
	"merge grid > grid/manifest.json",
	"aggregate grid --format json",
	"learn potential --family congestion --tasks 2 --compare --json",
	"learn welfare --family auction --tasks 2 --compare --json",
	"learn cce --family random --tasks 2 --compare --json",
	"learn ce --family random --tasks 2 --compare --json",
	"learn stackelberg --family security --tasks 2 --compare --json",
	"learn vi --family polymatrix --tasks 2 --compare --json",
	"learn ratio --family stopping --tasks 2 --compare --json",
}

// interfaceFacts returns a line for each flag of each command, and for each JSON key.
func interfaceFacts(t *testing.T) map[string]bool {
	facts := map[string]bool{}
	var addFlags func(cmd *cobra.Command)
	addFlags = func(cmd *cobra.Command) {
		cmd.InitDefaultHelpFlag()
		cmd.InitDefaultVersionFlag()
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			fact := cmd.CommandPath() + " --" + flag.Name
			if flag.NoOptDefVal == "" {
				fact += " VALUE"
			}
			facts[fact] = true
			if flag.Shorthand != "" {
				facts[cmd.CommandPath()+" -"+flag.Shorthand] = true
			}
		})
		for _, child := range cmd.Commands() {
			addFlags(child)
		}
	}
	root := newRoot("")
	new(profiler).register(root)
	addFlags(root)

	t.Chdir(t.TempDir())
	for _, line := range jsonCommands {
		command, file, isFile := strings.Cut(line, " > ")
		text, _ := metanash(t, 0, strings.Fields(command)...)
		if isFile {
			written, err := os.ReadFile(file)
			if text = string(written); err != nil {
				t.Fatal(err)
			}
		}
		for decoder := json.NewDecoder(strings.NewReader(text)); decoder.More(); {
			var value any
			if err := decoder.Decode(&value); err != nil {
				t.Fatalf("%s: %v", line, err)
			}
			addKeys(facts, line+": ", value)
		}
	}
	return facts
}

// addKeys adds the path and the type of everything in a decoded JSON value.
func addKeys(facts map[string]bool, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			addKeys(facts, path+"."+key, inner)
		}
	case []any:
		for _, inner := range value {
			addKeys(facts, path+"[]", inner)
		}
	case nil: // where a number is undefined
	default:
		facts[fmt.Sprintf("%s %T", path, value)] = true
	}
}

// The fixture is what interfaceFacts returned at the released commit. Lines may be
// added to it at a release, and never taken out.
func TestReleasedFlagsAndKeysRemain(t *testing.T) {
	released, err := os.ReadFile(filepath.Join("testdata", "released.txt"))
	if err != nil || len(released) == 0 {
		t.Fatal("no fixture:", err)
	}
	facts := interfaceFacts(t)
	for line := range strings.Lines(string(released)) {
		if line = strings.TrimSpace(line); !facts[line] {
			t.Errorf("this was released, and is gone: %s", line)
		}
	}
}
