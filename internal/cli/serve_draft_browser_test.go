//go:build browser && unix

package cli

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/internal/testing/browsertest"
)

func checkAround(b browsertest.Tab) {
	b.Click(`.step[aria-current] [data-action="x"]`)
	b.Click(`.step[aria-current] [data-action="x"]`)
}

func TestAFlopIsDraftedAndThenSolvedExactlyInBrowser(t *testing.T) {
	dir := t.TempDir()
	s := serve(t, dir)
	b := openApp(t, s)
	flags := smallFlop.flags("--tremble=0.02")
	var fields []string
	for _, flag := range flags {
		fields = append(fields, strings.TrimPrefix(flag, "--"))
	}
	typeSpot(b, s, fields...)
	draftMemory, exactMemory := memoryText(t, flags, "--draft"), memoryText(t, flags)
	// The guesses of the time depend on the machine.
	b.ExpectIn("#plan-summary", fmt.Sprintf(" s and %s of memory, and the exact solve about ", draftMemory))
	b.ExpectIn("#plan-summary", fmt.Sprintf(" s and %s of memory.", exactMemory))
	b.Expect("the first button", b.Text("#solve"), "Draft")
	b.Click("#solve")
	b.ExpectNumber("the value", b.Texts("#figures b")[0], resultOf(t, "solve", commandOnScreen(b)).Value, 0)
	if figures := b.Text("#figures"); !strings.Contains(figures, "4 of 48 rivers") || strings.Contains(figures, "prove") {
		t.Errorf("the figures are %q", figures)
	}
	path := save(b, dir, "draft.mns")
	expectAsShown(b, t, path)
	checkAround(b)
	b.ExpectIn("#interlude", "rough turns")
	b.Click(`#interlude [data-focus="7d"]`)
	expectAsShown(b, t, path, "--line", "x x 7d")
	checkAround(b)
	b.Click(`#interlude [data-focus="2c"]`)
	expectAsShown(b, t, path, "--line", "x x 7d x x 2c")

	b.ExpectIn("#exact-cost", exactMemory)
	b.Click("#go-exact")
	b.ExpectIn("#figures", "proven")
	expectSolvedAs(b, t, flags...)
}

// memoryText is the memory that info gives for a solve, without that of the process.
func memoryText(t *testing.T, flags []string, more ...string) string {
	type size struct {
		Bytes int64 `json:"memory_bytes"`
	}
	return memory.Format(decode[size](t, stdoutOf(t, "info", flags, append(more, "--json")...)).Bytes - processBytes)
}

func TestTheSolveOfADraftsTurnStopsInBrowser(t *testing.T) {
	// The turn takes long with these river sizes, and the draft is given one iteration.
	path := filepath.Join(t.TempDir(), "draft.mns")
	stdoutOf(t, "solve", strings.Fields("--board=Ks8d3c --oop=30% --ip=30% --pot=100 --stack=3000 --bets=flop=none "+
		"--bets=turn=50% --bets=river=15%,33%,75%,150% --raises=3x --draft=1 --target=0 --iterations=1 --out="+path))
	b := openApp(t, serve(t, path))
	b.AllowFailedRequests()
	checkAround(b)
	browsertest.Evaluate[bool](b, `document.querySelector('#interlude [data-focus="7d"]').click(), true`)
	b.Await(`!document.querySelector("#turn-solve").hidden`)
	b.Click("#stop-turn")
	b.Await(`document.querySelector("#turn-solve").hidden && document.querySelector("#problem").hidden`)
	b.ExpectIn("#interlude", "Choose a turn card")
}
