package reproduce

import (
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/metanash/metanash/bench/paper"
	"github.com/metanash/metanash/internal/cli/progress"
)

func printResults(out io.Writer, results *paper.Results) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "endgame\tboard\tpot\thands\tsequences\tdecision points\tnonzeros")
	for _, s := range results.Sizes {
		fmt.Fprintf(w, "%s\t%v\t%d\t%d / %d\t%d / %d\t%d / %d\t%d\n", s.Name, s.Spot.Board, s.Spot.Pot,
			s.Hands[0], s.Hands[1], s.Sequences[0], s.Sequences[1], s.Decisions[0], s.Decisions[1], s.Nonzeros)
	}
	fmt.Fprintln(w, "\neta\tendgame\torder\tinit\tmean gap (chips)")
	for _, c := range results.Curves {
		fmt.Fprintf(w, "%g\t%s\t%v\t%v\t%s\n", c.Eta, c.Endgame, c.Order, c.Init, outcome(c))
	}
	return w.Flush()
}

func outcome(c paper.Curve) string {
	end := len(c.Mean) - 1
	if end < 0 {
		return "unfinished"
	}
	text := fmt.Sprintf("%.4g", c.Mean[end])
	if len(c.Seeds) > 1 {
		text += fmt.Sprintf(" (%.4g to %.4g in %d seeds)", c.Min[end], c.Max[end], len(c.Seeds))
	}
	if c.Diverged > 0 {
		text += fmt.Sprintf("  diverged in %d of %d tasks", c.Diverged, len(c.Seeds)*len(c.Mean))
	}
	return text
}

// A status shows progress and the time left: in place on a terminal, and as an
// occasional line in a log.
type status struct {
	w            io.Writer
	bar          *progress.Bar // nil for a log
	began, shown time.Time
	solved       int
}

const logPeriod = 10 * time.Second

func newStatus(w io.Writer) *status {
	return &status{w: w, bar: progress.Start(w, progress.Unknown, "starting"), began: time.Now()}
}

func (s *status) show(p paper.Progress) {
	s.solved = p.Solved
	left := time.Duration(float64(time.Since(s.began)) * (1 - p.Share) / p.Share)
	line := fmt.Sprintf("%d of %d tasks, %.0f%% of the work, about %v left", p.Solved, p.Total, 100*p.Share, left.Round(time.Second))
	s.bar.Describe(line)
	if s.bar == nil && time.Since(s.shown) >= logPeriod {
		s.shown = time.Now()
		fmt.Fprintln(s.w, line)
	}
}

func (s *status) summary() string {
	return fmt.Sprintf("solved %d tasks in %v", s.solved, time.Since(s.began).Round(100*time.Millisecond))
}
