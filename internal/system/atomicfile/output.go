package atomicfile

import (
	"fmt"
	"os"
	"strings"

	"github.com/metanash/metanash/internal/text/usage"
)

// IsRegular reports whether a path leads to a plain file, which can be read more than once.
func IsRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// CheckOutput is Check for the path of a flag, which may be empty and must not replace any of the inputs.
func CheckOutput(flag, path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	info, err := os.Stat(path)
	if path == Stdout {
		info, err = os.Stdout.Stat()
	}
	for _, input := range inputs {
		inputInfo, inputErr := os.Stat(input)
		if err == nil && inputErr == nil && info.Mode().IsRegular() && os.SameFile(info, inputInfo) {
			return usage.Errorf("%s would overwrite %s, which this command also uses", flag, input)
		}
	}
	if err := Check(path); err != nil {
		return fmt.Errorf("%s: %w", flag, err)
	}
	return nil
}

// CheckRereadable refuses, in the name of a flag, any input that can be read only once.
func CheckRereadable(flag string, inputs []string) error {
	for _, name := range inputs {
		_, err := os.Stat(name)
		isStream := err == nil && (!IsRegular(name) || strings.HasPrefix(name, "/dev/"))
		if name == "-" || isStream {
			return usage.Errorf("%s needs its input in files that can be read again, and %s is a stream", flag, name)
		}
	}
	return nil
}
