package terminal

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/study/record"
)

// PrintWorks prints a row for each saved solution or sweep.
func PrintWorks(w io.Writer, works []record.Work) error {
	if len(works) == 0 {
		_, err := fmt.Fprintln(w, "nothing is saved here; solve --out and sweep --out save their results")
		return err
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "saved\tboard\tspot\tfile")
	for _, work := range works {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", work.Saved.Format("2006-01-02 15:04"), work.Board,
			textio.Printable(work.Spot()), textio.Printable(work.Path))
	}
	return table.Flush()
}
