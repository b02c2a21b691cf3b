package atomicfile

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"

	"github.com/metanash/metanash/internal/text/usage"
)

// IsRegular reports whether a path leads to a plain file, which can be read more than once.
func IsRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// IsSame reports whether two paths lead to one file that exists.
func IsSame(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// IsFolder reports whether a path leads to a folder.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// IsFull reports that a write failed for want of space or of quota.
func IsFull(err error) bool {
	const handleDiskFull, diskFull = syscall.Errno(39), syscall.Errno(112) // of Windows
	if runtime.GOOS == "windows" {
		return errors.Is(err, handleDiskFull) || errors.Is(err, diskFull)
	}
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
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
