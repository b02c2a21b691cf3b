package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The folder is what the released commit left of this sweep with --shard 1/2.
func TestAHalfDoneTurnSweepOfVersion1CarriesOn(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "v1-turn-sweep"))); err != nil {
		t.Fatal(err)
	}
	sweep := strings.Fields("sweep --board Qs9s5h2h --oop AA,JTs --ip KQs,77 --pot 100 --stacks 60,61 --bets a --raises none --target 1% --json --out")
	stdout, _ := metanash(t, 0, append(sweep, dir)...)
	if rows := results(t, stdout); len(rows) != 2 || rows[0].Iterations == 0 || rows[1].Iterations != 0 || !rows[1].Converged {
		t.Errorf("want the stored stack, and the next proved as it starts from that; got\n%s", stdout)
	}
	metanash(t, 0, "eval", dir)
	metanash(t, 0, "report", dir, "--out", filepath.Join(t.TempDir(), "page.html"))
}
