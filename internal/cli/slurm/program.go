package slurm

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/metanash/metanash/internal/system/atomicfile"
)

// isTemporary reports whether go run made the program. It builds in go-build*/b001/exe,
// which it deletes at once, or runs from a folder HASH-d of its cache, which it trims
// and which the nodes may not see.
func isTemporary(program string) bool {
	folder := filepath.Dir(program)
	hash, isCached := strings.CutSuffix(filepath.Base(folder), "-d")
	return isCached && len(hash) == 64 ||
		filepath.Base(folder) == "exe" && strings.HasPrefix(filepath.Base(filepath.Dir(filepath.Dir(folder))), "go-build")
}

// copyProgram puts the running program at path, unless it is there.
func copyProgram(path string) error {
	running, err := os.Executable()
	if err != nil || running == path {
		return err
	}
	program, err := os.Open(running)
	if err != nil {
		return err
	}
	defer program.Close()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if err := atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.Copy(w, program)
		return err
	}); err != nil {
		return err
	}
	return os.Chmod(path, 0o755)
}
