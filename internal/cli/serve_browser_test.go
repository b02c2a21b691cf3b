//go:build browser && unix

package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/metanash/metanash/internal/testing/browsertest"
)

// shown is a part of what show prints with --json.
type shown struct {
	EV, Equity, Realization float64
	Locked                  bool
	Actions                 []struct{ Frequency float64 }
}

// expectAsShown holds the figures on the screen against those of show.
func expectAsShown(b browsertest.Tab, t *testing.T, args ...string) shown {
	t.Helper()
	stdout, _ := metanash(t, 0, append([]string{"show", "--json"}, args...)...)
	want, figures, shares := decode[shown](t, stdout), b.Texts("#summary dd b"), b.Texts(".step[aria-current] .share")
	b.ExpectNumber("equity", figures[1], want.Equity, 0.001)
	b.ExpectNumber("EV", figures[2], want.EV, 0.1)
	b.ExpectNumber("realization", figures[3], want.Realization, 0.002)
	if len(shares) != len(want.Actions) {
		t.Fatalf("the page has the frequencies %v, and show %v", shares, want.Actions)
	}
	for a, share := range shares {
		b.ExpectNumber("frequency", share, want.Actions[a].Frequency, 0.001)
	}
	return want
}

const planned = `document.querySelector("#plan").ariaBusy === "false"`

func save(b browsertest.Tab, dir, name string) string {
	b.Type("#file-name", name)
	b.Click("#save button")
	return filepath.Join(dir, name)
}

func openSaved(b browsertest.Tab, name string) {
	b.T.Helper()
	b.Set("#files", name)
	b.Click("#open button")
}

func TestFromAnEmptyPageToALockInBrowser(t *testing.T) {
	s := serve(t, t.TempDir())
	b := browsertest.Open(t, browsertest.Start(t), s.address.String())
	b.Await(planned)
	b.ExpectIn("#plan-summary", "needs OOP's range")
	for _, cell := range []string{"AA", "KK", "76s", "QJs"} {
		b.Click(fmt.Sprintf(`#paint-0 [data-hands=%q]`, cell))
	}
	b.Expect("painted", b.Text("#combos-0"), "20 combos")
	b.Type(`[name=ip]`, "KQs,JJ,A5s,T8s")
	for _, card := range []string{"Ks", "9s", "5h", "2d"} {
		b.Click(fmt.Sprintf(`#board-picker [data-focus=%q]`, card))
	}
	b.Type(`[name=pot]`, "100")
	b.Type(`[name=stack]`, "300")
	b.Type(`[name="bets turn.oop"]`, "nonsense")
	b.Await(planned)
	b.ExpectIn("#plan-summary", "nonsense")
	b.Type(`[name="bets turn.oop"]`, "75%")
	b.Await(planned)
	b.ExpectIn("#plan-summary", "of memory")
	b.Click("#solve")

	first := save(b, s.dir, "first.mns")
	expectAsShown(b, t, first)
	b.Click(`.step[aria-current] [data-action="b75"]`)
	free := expectAsShown(b, t, first, "--line", "bet75%")
	b.Click(`.step[aria-current] [data-action="c"]`)
	b.Click(`#interlude [data-focus="7d"]`)
	expectAsShown(b, t, first, "--line", "bet75% call 7d")
	b.Do(chromedp.Reload())
	expectAsShown(b, t, first, "--line", "bet75% call 7d")
	browsertest.Evaluate[bool](b, `(history.go(-2), true)`)
	b.Await(`document.querySelector('.step[aria-current] [data-action="f"]') !== null`)
	b.Settle()
	b.Expect("two steps back", b.Line(), "r:b75")

	b.Click("#lock")
	b.Click(`[data-brush="0"]`)
	b.Click("#paint-all")
	b.Click(`[data-brush="1"]`)
	b.Click(`#grid [data-hands="KQs"]`)
	b.Click("#solve-locked")
	second := save(b, s.dir, "second.mns")
	locked := expectAsShown(b, t, second, "--line", "bet75%")
	if !locked.Locked || locked.Actions[2].Frequency != 0 {
		t.Errorf("where ip can only fold or call, show gives %+v", locked)
	}
	b.ExpectNumber("the EV before", b.Texts("#before b")[1], free.EV, 0.1)
	b.ExpectNumber("the EV after", b.Texts("#after b")[1], locked.EV, 0.1)

	// The command on the screen solves the same game.
	b.Click("#command-box summary")
	command, _, _ := strings.Cut(b.Text("#command"), " --out ")
	words := strings.Fields(strings.ReplaceAll(command, "'", ""))
	stdout, _ := metanash(t, 0, append(words[1:], "--json")...)
	again := results(t, stdout)[0]
	b.ExpectNumber("the value", b.Texts("#figures b")[0], again.Value, float64(again.Exploitability)+0.1)
}

func TestSweepsAndSlidersInBrowser(t *testing.T) {
	dir := t.TempDir()
	sweep := filepath.Join(dir, "sizes")
	metanash(t, 0, "sweep", "river", "--stack=5000", "--bets={x}%", "--vary=x=25,50,100", "--out", sweep)
	metanash(t, 0, "solve", "kuhn", "--out", filepath.Join(dir, "kuhn.mns"))
	b := browsertest.Open(t, browsertest.Start(t), serve(t, dir).address.String())
	openSaved(b, "kuhn.mns")
	b.ExpectIn("#shown", "12")

	openSaved(b, "sizes/")
	b.Click(`#tasks [data-focus="column 1"]`)
	checks := b.Texts("#tasks tbody td:nth-of-type(2)")
	if len(checks) != 3 || !slices.IsSortedFunc(checks, func(a, b string) int { return strings.Compare(fmt.Sprintf("%6s", b), fmt.Sprintf("%6s", a)) }) {
		t.Errorf("sorted by checks, they are %v", checks)
	}
	b.Click(`#tasks [data-solution="1"] button`)
	want := expectAsShown(b, t, sweep, "--vary", "x=50")
	b.ExpectNumber("the table's EV", b.Text(`#tasks [data-solution="1"] td:nth-last-of-type(3)`), want.EV, 0)

	b.Click(`.step [data-action="b1000"]`) // 100% is also the size of a raise
	b.Expect("tasks that have the bet", fmt.Sprint(len(b.Texts("#tasks tbody tr"))), "3")
	b.Press(kb.Backspace)

	b.Set("#live-stack", "100") // the middle of 0.1 to 100 pots
	b.Await(`document.querySelector("#spot").textContent.includes("stack 6,320")`)
	b.Set("#live-size", "80")
	b.Await(`document.querySelector('.step [data-action="b1600"]') !== null`)
	b.Settle()
	dragged := save(b, dir, "dragged.mns")
	expectAsShown(b, t, dragged)
	stdout, _ := metanash(t, 0, "eval", dragged, "--json")
	if proved := results(t, stdout)[0]; proved.Exploitability > 2 {
		t.Errorf("the dragged answer has an exploitability of %g, past 0.1%% of the pot", proved.Exploitability)
	}

	b.Click("#new-spot")
	b.Click("#builder details:has(#config) summary")
	config, _ := metanash(t, 0, "export", dragged, "--format", "pio")
	b.Set("#config", config)
	b.Await(`document.querySelector("[name=stack]").value === "6320" && ` + planned)
	b.ExpectIn("#plan-summary", "of memory")
}

// BenchmarkSlider times a stop of a slider on the built-in river, from the input to the frame that
// shows the proved answer.
func BenchmarkSlider(bench *testing.B) {
	for _, slider := range []string{"stack", "size"} {
		bench.Run(slider, func(bench *testing.B) {
			b := browsertest.Open(bench, browsertest.Start(bench), serve(bench, bench.TempDir()).address.String())
			b.Click("#builder details:has(#config) summary")
			b.Click(`[data-example="river"]`)
			b.Await(`document.querySelector("#solve").ariaDisabled === "false"`)
			b.Click("#solve")
			var times []float64
			for bench.Loop() {
				times = append(times, browsertest.Evaluate[float64](b, `new Promise((done) => {
					const [slider, began] = [document.querySelector("#live-%s"), performance.now()];
					new MutationObserver((_, observer) => {
						observer.disconnect();
						requestAnimationFrame(() => setTimeout(() => done(performance.now() - began)));
					}).observe(document.querySelector("#summary"), {childList: true});
					slider.valueAsNumber = 60 + Math.abs(%d %% 200 - 100);
					slider.dispatchEvent(new Event("input"));
				})`, slider, 2*len(times)+20))
				time.Sleep(30 * time.Millisecond)
			}
			slices.Sort(times)
			bench.ReportMetric(0, "ns/op")
			bench.ReportMetric(times[len(times)/2], "median-ms")
			bench.ReportMetric(times[len(times)*19/20], "p95-ms")
		})
	}
}
