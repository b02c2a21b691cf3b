package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/study/spec"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// A taskFlags says which solution of a sweep's folder is meant.
type taskFlags struct{ key record.TaskKey }

func (f *taskFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(newFlag(&f.key.Stack, spec.ParseAmount), "stack", "take the sweep's solution for this `STACK`")
	flags.Var(textFlag(&f.key.Board), "board",
		"take the sweep's solution for this `BOARD`, or for the one that ends with this card")
	f.key.Vary = map[string]float64{}
	flags.Var(&parsedFlag{set: func(text string) error {
		v, err := spec.ParseVariable(text)
		if err != nil || len(v.Values) != 1 {
			return errors.New("want one value, as in x=25")
		}
		f.key.Vary[v.Name] = v.Values[0]
		return nil
	}}, "vary", "take the sweep's solution for this value: `x=25`")
}

// handFlag returns the flag --hand.
func handFlag(cmd *cobra.Command, hands **poker.HandFilter) *parsedFlag {
	return newFlag(hands, func(text string) (*poker.HandFilter, error) {
		return spec.Request{Warn: warner(cmd)}.Hands("hand", text)
	})
}

// openFolder opens a saved file, or a sweep's folder that holds something.
func openFolder(cmd *cobra.Command, path string) (*study.Folder, error) {
	folder, err := study.OpenFolder(path, warner(cmd))
	if err == nil && len(folder.Solutions) == 0 {
		return nil, fmt.Errorf("%s holds no finished task yet", path)
	}
	return folder, err
}

// checkOutputBeside refuses an --out that would replace a file of the folder.
func checkOutputBeside(folder *study.Folder, out string) error {
	inputs := []string{filepath.Join(folder.Path, "manifest.json")}
	for _, s := range folder.Solutions {
		inputs = append(inputs, s.Path)
	}
	return atomicfile.CheckOutput("--out", out, inputs...)
}

// missingError names the tasks that a sweep's folder lacks, if any.
func missingError(f *study.Folder) error {
	if len(f.Missing) == 0 {
		return nil
	}
	return exit.Unfinishedf("%s lacks %d of %s; run the sweep again to solve them. Missing: %s",
		f.Path, len(f.Missing), words.Count(len(f.Missing)+len(f.Solutions), "task"), strings.Join(f.Missing, ", "))
}
