//go:build browser && unix

package cli

import (
	"net/url"
	"path/filepath"
	"testing"

	"github.com/metanash/metanash/internal/testing/browsertest"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// The page works out its EVs itself, from probabilities that it holds with fewer digits.
func expectOnPage(b browsertest.Tab, want pokertest.Summary) {
	figures := b.Texts("#summary dd b")
	b.ExpectNumber("the equity", figures[1], want.Equity, 0.001)
	b.ExpectNumber("the EV", figures[2], want.EV, 0.02)
	b.ExpectNumber("the realization", figures[3], want.Realization, 0.002)
	shares := b.Texts(".step[aria-current] .share")
	for a, action := range want.Actions {
		b.ExpectNumber("the frequency of "+action.Name, shares[a], action.Frequency, 0.001)
	}
}

func TestValueOfARakedReportInBrowser(t *testing.T) {
	spot := smallRiver.withRake("5", 12)
	path, _ := spot.save(t, "--tremble=0.05") // so that folds, calls and all-ins all count
	strategy := exportedStrategy(t, path)
	page := filepath.Join(t.TempDir(), "report.html")
	stdoutOf(t, "report", []string{path, "--out", page})
	b := browsertest.Open(t, browsertest.Start(t), (&url.URL{Scheme: "file", Path: page}).String())

	bracket, figures := spot.bracket(t, strategy), b.Texts("#figures b")
	b.ExpectNumber("the value to oop", figures[0], bracket.Value, 0)
	b.ExpectNumber("the value to ip", figures[1], bracket.ValueIP, 0)

	want := spot.summaries(t, strategy, "r", "r:b40", "r:b40:b200")
	expectOnPage(b, want[0])
	b.Click(`.step[aria-current] [data-action="b40"]`)
	expectOnPage(b, want[1])
	b.Click(`.step[aria-current] [data-action="b200"]`)
	expectOnPage(b, want[2])
}
