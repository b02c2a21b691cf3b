package terminal

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study/record"
)

// PrintReview prints a row for each decision, the costliest first, and then what was assumed.
func PrintReview(w io.Writer, review *record.Review) error {
	plays, total := review.Costliest(), 0.0
	if len(plays) == 0 {
		return nil
	}
	rows := [][]string{{"hand", "cards", "street", "board", "after", "action", "best", "loss (bb)"}}
	for _, p := range plays {
		loss := "-"
		if p.Loss.IsDefined() {
			loss = fixed(float64(p.Loss), 2)
			total += float64(p.Loss)
		}
		rows = append(rows, []string{
			textio.Printable(p.Hand), p.Cards, p.Street, p.Board, p.Line,
			choiceName(p, p.Action), choiceName(p, p.Best), loss, strings.Join(remarks(p), "; "),
		})
	}
	if err := printColumns(w, rows); err != nil {
		return err
	}
	fmt.Fprintf(w, "\n%s big blinds lost in %s of %s\n", fixed(total, 2),
		words.Count(len(plays), "decision"), words.Count(len(review.Hands), "hand"))
	return printAssumptions(w, review.Hands)
}

func choiceName(p record.Play, action string) string {
	var sizes []string
	size := action
	for _, choice := range p.Choices {
		sizes = append(sizes, choice.Size)
		if choice.Action == action {
			size = choice.Size
		}
	}
	if sizes[0] == "x" { // a fold that was made with no bet to call does not make a bet a raise
		sizes = nil
	}
	name, _, _ := strings.Cut(actionName(action, size, sizes), " (")
	return name
}

func remarks(p record.Play) (remarks []string) {
	if p.IsOutsideRange {
		remarks = append(remarks, "cards outside the range")
	}
	if p.IsOffPath {
		remarks = append(remarks, "these cards seldom get here")
	}
	if p.IsRare {
		remarks = append(remarks, "rare line")
	}
	return remarks
}

// printAssumptions names each hand's ranges, and then spells out those that stand for a role.
func printAssumptions(w io.Writer, hands []record.ReviewedHand) error {
	rows, ranges := [][]string{nil, {"hand", "oop's range", "ip's range"}}, map[string]string{}
	for _, h := range hands {
		rows = append(rows, []string{textio.Printable(h.Hand), h.Roles[0], h.Roles[1]})
		for side, role := range h.Roles {
			if role != record.GivenRange {
				ranges[role] = h.Ranges[side]
			}
		}
	}
	if err := printColumns(w, rows); err != nil || len(ranges) == 0 {
		return err
	}
	fmt.Fprintln(w, "\nThese ranges are rough guides; --oop and --ip replace them.")
	for _, role := range slices.Sorted(maps.Keys(ranges)) {
		if _, err := fmt.Fprintf(w, "%s: %s\n", role, ranges[role]); err != nil {
			return err
		}
	}
	return nil
}
