package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/atomicfile"
)

// checkWritable fails if the flag's file could not be written.
func checkWritable(flag, path string) error {
	if err := atomicfile.Check(path); err != nil {
		return fmt.Errorf("%s: %w", flag, err)
	}
	return nil
}

// checkOutput is checkWritable for an optional output that must not replace any of the others.
func checkOutput(flag, path string, others ...string) error {
	if path == "" {
		return nil
	}
	info, err := os.Stat(path)
	for _, other := range others {
		otherInfo, otherErr := os.Stat(other)
		if err == nil && otherErr == nil && info.Mode().IsRegular() && os.SameFile(info, otherInfo) {
			return exit.Usagef("%s would overwrite %s, which this command also uses", flag, other)
		}
	}
	return checkWritable(flag, path)
}

// formatOf tells a strategy file's format by its name.
func formatOf(path string) (model.Format, error) {
	format, err := oneOf(model.CSV, model.JSON)(strings.TrimPrefix(filepath.Ext(path), "."))
	if err != nil {
		return "", errors.New("the name must end in .csv or .json")
	}
	return format, nil
}
