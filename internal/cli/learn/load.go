package learn

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/learnfile"
	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/text/usage"
)

// tasks is a list of games, with what the output calls them.
type tasks[Game any] struct {
	games  []Game
	names  []string
	labels []labels
}

func (k kind[Game, Result]) readFiles(cmd *cobra.Command, paths []string) (tasks[Game], error) {
	all, numbers := tasks[Game]{names: paths}, 0
	for _, path := range paths {
		file, err := k.readFile(cmd, path)
		if err != nil {
			return all, err
		}
		numbers += file.Numbers
		if err := learngames.CheckNumbers(float64(numbers)); err != nil {
			return all, fmt.Errorf("%s: %w", path, err)
		}
		all.games, all.labels = append(all.games, file.Game), append(all.labels, file.Labels)
	}
	return all, nil
}

func (k kind[Game, Result]) readFile(cmd *cobra.Command, path string) (learnfile.File[Game], error) {
	if path == "-" {
		return k.read(cmd.InOrStdin(), "standard input")
	}
	f, err := os.Open(path)
	if err != nil {
		if slices.Contains(k.familyNames(), path) {
			err = fmt.Errorf("%w; for the built-in games, use --family %s", err, path)
		}
		return learnfile.File[Game]{}, err
	}
	defer f.Close()
	return k.read(f, path)
}

// generate builds the chosen family, and applies its defaults to o.
func (k kind[Game, Result]) generate(cmd *cobra.Command, o *options) (tasks[Game], error) {
	i := slices.Index(k.familyNames(), strings.ToLower(o.family))
	if i < 0 {
		return tasks[Game]{}, usage.Errorf("--family is %q; %s has %s",
			o.family, k.name, strings.Join(k.familyNames(), ", "))
	}
	f := k.families[i]
	if f.players == 0 && o.spec.Players != 0 {
		return tasks[Game]{}, usage.Errorf("--players does not apply to the family %s", f.name)
	}
	o.spec.Size, o.spec.Players = cmp.Or(o.spec.Size, f.size), cmp.Or(o.spec.Players, f.players)
	if f.iterations != 0 && !cmd.Flags().Changed("tolerance") {
		o.iterations, o.tolerance = cmp.Or(o.iterations, f.iterations), 0
	}
	games, err := f.generate(o.spec)
	if err != nil {
		return tasks[Game]{}, fmt.Errorf("--family %s: %w; lower --size, --players or --tasks", f.name, err)
	}
	return tasks[Game]{games, slices.Repeat([]string{f.name}, len(games)), make([]labels, len(games))}, nil
}
