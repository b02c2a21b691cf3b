package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/chart"
	"github.com/metanash/metanash/study"
)

// An output is a flag that names a file to write, with its value.
type output struct{ flag, path string }

// factsWriter returns where a command prints, which is standard error if one of its
// outputs takes standard output. It refuses two outputs that would be one file.
func factsWriter(cmd *cobra.Command, outputs ...output) (io.Writer, error) {
	w, taken := cmd.OutOrStdout(), map[string]string{}
	for _, o := range outputs {
		if o.path == "" || o.path == os.DevNull {
			continue
		}
		name := filepath.Clean(o.path)
		if atomicfile.IsStdout(o.path) {
			w, name = cmd.ErrOrStderr(), ""
		}
		if other, ok := taken[name]; ok {
			return nil, usage.Errorf("%s and %s name the same file", other, o.flag)
		}
		taken[name] = o.flag
	}
	return w, nil
}

// A format is a way to write a table or a strategy.
type format string

const (
	csvFormat  format = "csv"
	jsonFormat format = "json"
)

// A tableFile is a file to write, in a format.
type tableFile struct {
	path   string
	format format
}

// parseTableFile tells the format by the name. A stream that has no such name gets CSV.
func parseTableFile(path string) (tableFile, error) {
	format, err := words.OneOf(csvFormat, jsonFormat)(strings.TrimPrefix(filepath.Ext(path), "."))
	if err != nil && atomicfile.IsStream(path) {
		return tableFile{path, csvFormat}, nil
	} else if err != nil {
		return tableFile{}, errors.New("the name must end in .csv or .json")
	}
	return tableFile{path, format}, nil
}

func writePlay(ctx context.Context, file tableFile, play *study.Play, detail poker.Detail) error {
	return atomicfile.Write(file.path, func(w io.Writer) error {
		if file.format == jsonFormat {
			return play.WriteJSON(ctx, w, detail)
		}
		return play.WriteCSV(ctx, w, detail)
	})
}

func addPlotFlag(cmd *cobra.Command, path *string, what string) {
	cmd.Flags().Var(newFlag(path, func(text string) (string, error) { return text, chart.CheckPath(text) }),
		"plot", "draw "+what+" in `FILE`.svg or .png, or as SVG to -")
}
