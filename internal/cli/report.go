package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/report"
	"github.com/metanash/metanash/study"
)

// minPageSize leaves room for the page's own script and for some data.
const minPageSize = 256 << 10

type reportFlags struct {
	out     string
	maxSize int64
	threads int
}

func reportCommand() *cobra.Command {
	f := reportFlags{maxSize: report.DefaultMaxSize}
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
		RunE: promptly(func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) }),
	}
	flags := cmd.Flags()
	flags.Var(textFlag(&f.out), "out",
		"write the page to `FILE`, or to standard output if it is - (default beside the input, ending in .html)")
	flags.Var(newFlag(&f.maxSize, parsePageSize), "max-size",
		"leave out the least likely play to keep the page within `SIZE` (default "+memory.Format(report.DefaultMaxSize)+")")
	flags.Var(newFlag(&f.threads, words.Between(1, job.MaxThreads)), "threads",
		"load `N` solutions at once (default one for each CPU)")
	return cmd
}

func parsePageSize(text string) (int64, error) {
	size, err := memory.Parse(text)
	if err == nil && size < minPageSize {
		err = fmt.Errorf("want at least %s", memory.Format(minPageSize))
	}
	return size, err
}

func (f *reportFlags) run(cmd *cobra.Command, input string) error {
	absolute, err := filepath.Abs(input)
	if err != nil {
		return err
	}
	folder, err := study.OpenFolder(input, warner(cmd))
	if err != nil {
		return err
	}
	if len(folder.Solutions) == 0 {
		return fmt.Errorf("%s holds no finished task: run its sweep first", input)
	}
	if folder.Solutions[0].IsCheckpoint {
		return fmt.Errorf("%s is the checkpoint of a solve, and has no proof: run that solve again to finish it", input)
	}
	out, err := f.output(input, folder)
	if err != nil {
		return err
	}

	bar := progress.Start(cmd.ErrOrStderr(), len(folder.Solutions), "reading")
	options := report.Options{Title: filepath.Base(absolute), MaxSize: f.maxSize, Threads: f.threads, Progress: bar.Set}
	defer bar.Stop() // if the file cannot be made, fill is never called
	var notes []report.Note
	fill := func(w io.Writer) (err error) {
		defer bar.Stop()
		notes, err = report.Write(cmd.Context(), w, folder, options)
		return err
	}
	if err = atomicfile.Write(out, fill); err == nil && !atomicfile.IsStdout(out) {
		_, err = fmt.Fprintln(cmd.OutOrStdout(), out)
	}
	if err != nil {
		return err
	}
	for _, note := range notes {
		warnf(cmd, "%v", note)
	}
	return nil
}

// output returns where the page goes, which is never over a file that it is made from.
func (f *reportFlags) output(input string, folder *study.Folder) (out string, err error) {
	if out = f.out; out == "" {
		out = filepath.Clean(input)
		if base := filepath.Base(out); base == "." || base == ".." {
			if out, err = filepath.Abs(out); err != nil {
				return "", err
			}
		}
		out = strings.TrimSuffix(out, ".mns") + ".html"
	}
	return out, checkOutputBeside(folder, out)
}
