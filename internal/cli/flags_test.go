package cli

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/metanash/metanash/internal/cli/learn"
)

// Each command line would run, but for the one flag that is added to it.
func TestNonsenseNumbersNameTheirFlag(t *testing.T) {
	const tree, family = "pot stack bets raises max-raises max-memory ", "iterations tasks drift seed size players "
	lines := map[string]string{
		"info river":                             tree,
		"solve river":                            tree + "target iterations eta threads",
		"sweep river --stacks 5":                 tree + "target iterations eta threads stacks seed shard slurm",
		"eval river":                             tree,
		"export saved":                           "stack",
		"report saved":                           "max-size threads",
		"reproduce --quick --out " + t.TempDir(): "eta seeds tasks step iterations bets raises stack threads",
	}
	for _, kind := range learn.Command().Commands() {
		_, families, _ := strings.Cut(kind.Flag("family").Usage, ": ")
		first, _, _ := strings.Cut(families, ",")
		names := strings.Fields(family)
		kind.Flags().VisitAll(func(flag *pflag.Flag) {
			if strings.HasPrefix(flag.Value.Type(), "float64") {
				names = append(names, flag.Name)
			}
		})
		lines["learn "+kind.Name()+" --family "+first] = strings.Join(names, " ")
	}
	zeroIsFine := []string{"target", "seed", "max-raises", "drift", "tolerance"}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for line, names := range lines {
		for name := range strings.FieldsSeq(names) {
			for _, value := range []string{"NaN", "Inf", "-Inf", "-1", "0", "1e999", "NaN%", "-1%"} {
				if value == "0" && slices.Contains(zeroIsFine, name) {
					continue
				}
				root := newRoot("")
				root.SetOut(io.Discard)
				root.SetErr(io.Discard)
				root.SetArgs(append(strings.Fields(line), "--"+name+"="+value))
				if err := root.ExecuteContext(stopped); err == nil || !strings.Contains(err.Error(), "--"+name) || strings.Contains(err.Error(), "strconv") {
					t.Errorf("%s --%s=%s: got %v", line, name, value, err)
				}
			}
		}
	}
}

func FuzzShard(f *testing.F) {
	f.Add("3/8")
	f.Fuzz(func(t *testing.T, text string) {
		var flags sweepFlags
		if f := &flags.family; flags.setShard(text) == nil && (f.Shard < 1 || f.Shard > f.Shards) {
			t.Errorf("shard %d/%d", f.Shard, f.Shards)
		}
	})
}
