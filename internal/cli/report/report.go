// Package report is the command "metanash report".
package report

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/metanash/metanash/internal/atomicfile"
	"github.com/metanash/metanash/internal/exit"
	"github.com/metanash/metanash/internal/memory"
	"github.com/metanash/metanash/internal/report"
	"github.com/metanash/metanash/internal/store"
)

// minSize leaves room for the page's own script and for some data.
const minSize = 256 << 10

type flags struct {
	out, maxSize string
	threads      int
}

// Command returns the command.
func Command() *cobra.Command {
	var f flags
	cmd := &cobra.Command{
		Use:   "report DIR|FILE",
		Short: "Write a web page for browsing a saved solution or sweep",
		Long: `Write one HTML file that works offline, and print its name. It charts value,
exploitability and action frequencies across a sweep. For poker it has the
betting tree and the 13×13 grid of hands; for other games, a table of
information sets. If there is too much for one page, it says what it left out.`,
		Example: `  metanash sweep river --stacks 100:20000:100 --out river-sweep
  metanash report river-sweep
  metanash report river-sweep/stack-5000.mns --out deep.html`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&f.out, "out", "", "write the page to `FILE`, or to standard output if it is - (default: beside the input, ending in .html)")
	cmd.Flags().StringVar(&f.maxSize, "max-size", memory.Format(report.DefaultMaxSize), "leave out the least likely play to keep the page within `SIZE`")
	cmd.Flags().IntVar(&f.threads, "threads", 0, "load `N` solutions at once (default one for each core)")
	return cmd
}

func (f *flags) run(cmd *cobra.Command, input string) error {
	options, err := f.options(input)
	if err != nil {
		return err
	}
	set, err := store.Open(input)
	if err != nil {
		return err
	}
	if len(set.Solutions) == 0 {
		return fmt.Errorf("%s holds no finished task: run its sweep first", input)
	}
	out, err := f.output(input, set)
	if err != nil {
		return err
	}

	bar := newBar(cmd.ErrOrStderr(), len(set.Solutions))
	options.Progress = func(done int) { _ = bar.Set(done) } // the page matters more than its bar
	var notes []report.Note
	fill := func(w io.Writer) (err error) {
		defer bar.Clear()
		notes, err = report.Write(cmd.Context(), w, set, options)
		return err
	}
	if out == "-" {
		err = fill(cmd.OutOrStdout())
	} else if err = atomicfile.Write(out, fill); err == nil {
		_, err = fmt.Fprintln(cmd.OutOrStdout(), out)
	}
	if err != nil {
		return err
	}
	for _, note := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "metanash:", note)
	}
	return nil
}

// newBar returns a bar that shows only on a terminal.
func newBar(w io.Writer, total int) *progressbar.ProgressBar {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		w = io.Discard
	}
	return progressbar.NewOptions(total, progressbar.OptionSetWriter(w), progressbar.OptionSetDescription("reading"), progressbar.OptionShowCount())
}

func (f *flags) options(input string) (report.Options, error) {
	size, err := memory.Parse(f.maxSize)
	switch {
	case err != nil:
		return report.Options{}, exit.Usagef("--max-size %q: %w", f.maxSize, err)
	case size < minSize:
		return report.Options{}, exit.Usagef("--max-size %q: want at least %s", f.maxSize, memory.Format(minSize))
	case f.threads < 0:
		return report.Options{}, exit.Usagef("--threads %d: want a positive number, or 0 for all cores", f.threads)
	}
	path, err := filepath.Abs(input)
	return report.Options{Title: filepath.Base(path), MaxSize: size, Threads: f.threads}, err
}

// output returns where the page goes, which is never over a file that it is made from.
func (f *flags) output(input string, set *store.Set) (out string, err error) {
	if out = f.out; out == "" {
		out = filepath.Clean(input)
		if base := filepath.Base(out); base == "." || base == ".." {
			if out, err = filepath.Abs(out); err != nil {
				return "", err
			}
		}
		out = strings.TrimSuffix(out, ".mns") + ".html"
	}
	existing, err := os.Stat(out)
	if out == "-" || err != nil {
		return out, nil // if it cannot be written, the attempt says why
	}
	if existing.IsDir() {
		return "", exit.Usagef("--out: %s is a folder; name a file, such as %s", out, filepath.Join(out, "report.html"))
	}
	inputs := []string{filepath.Join(input, "manifest.json")}
	for _, s := range set.Solutions {
		inputs = append(inputs, s.Path)
	}
	for _, path := range inputs {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, existing) {
			return "", exit.Usagef("--out would overwrite %s, which the page is made from", path)
		}
	}
	return out, nil
}
