package terminal

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// PrintFindings gives the mean over the boards of a sweep, and the values that each player does best at.
func PrintFindings(w io.Writer, o *study.Outcome, isGeneralSum bool) {
	const mostMeans = 20
	if o.Means == nil {
		return
	}
	f := findings{unit: pokerUnit(o.Tasks[0].Prized != nil), isGeneralSum: isGeneralSum, digits: decimals(o.Tasks[0].Target)}
	if o.Tasks[0].Board != "" && len(o.Means) <= mostMeans {
		for _, m := range o.Means {
			fmt.Fprintf(w, "%sthe weighted mean over the boards is %s to oop\n", prefix(m.Key), f.describe(m, poker.OOP))
		}
	}
	for _, best := range o.Best {
		fmt.Fprintf(w, "%sbest for %s is %s, with %s; %s\n", prefix(record.TaskKey{Stack: best.Key.Stack}),
			poker.PlayerName(best.Player), valuesOf(best.Key), f.describe(best.Mean, best.Player), f.verdict(best))
	}
}

func prefix(key record.TaskKey) string {
	if name := key.String(); name != "" {
		return name + ": "
	}
	return ""
}

func valuesOf(key record.TaskKey) string { return record.TaskKey{Variant: key.Variant}.String() }

type findings struct {
	isGeneralSum bool
	digits       int
	unit         string
}

func (f findings) describe(m record.Mean, player int) string {
	text := fixed(m.Values[player], f.digits) + " " + f.unit
	if m.IsDraft {
		return text + " (an estimate from drafts)"
	}
	if f.isGeneralSum {
		return text
	}
	lower, upper := m.Bracket(player)
	return text + " (proven " + bracketText(lower, upper, f.digits) + ")"
}

func (f findings) verdict(best record.Best) string {
	var rivals []string
	for _, key := range best.Rivals {
		rivals = append(rivals, valuesOf(key))
	}
	switch n := len(rivals); {
	case best.HasDrafts:
		return "drafts have no brackets to confirm that"
	case f.isGeneralSum:
		return "with rake or prizes no bracket can prove that"
	case n == 0:
		return "the brackets prove it"
	case n > 4:
		rivals = []string{fmt.Sprintf("%d others, from %s to %s", n, rivals[0], rivals[n-1])}
	}
	return "the brackets cannot tell it apart from " + strings.Join(rivals, " or ") + ", which a finer --target may"
}

// PrintSweepSummary says how many tasks were solved and how fast, and how many were read from the folder.
func PrintSweepSummary(w io.Writer, o *study.Outcome, elapsed time.Duration, folder string) {
	solved, iterations := 0, 0
	for _, t := range o.Tasks {
		if !t.WasSaved {
			solved++
			iterations += t.Iterations
		}
	}
	text := "solved " + words.Count(solved, "task")
	if solved > 0 {
		text += fmt.Sprintf(" in %.3g s, %.1f iterations each (%s, %s, %s)", elapsed.Seconds(),
			float64(iterations)/float64(solved), o.Algo, efg.Kernel(), words.Count(o.Threads, "thread"))
	}
	if read := len(o.Tasks) - solved; read > 0 {
		text += fmt.Sprintf("; read %d from %s", read, textio.Printable(folder))
	}
	fmt.Fprintln(w, text)
}
