// Package testenv finds the public data sets that some tests read.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// Data returns the path of a file or folder, such as "libratus/subgame3.txt",
// under $METANASH_DATA. It skips the test if the variable is unset, and fails it
// if the variable is set and the file is missing.
func Data(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("METANASH_DATA")
	if dir == "" {
		t.Skipf("needs %s: set METANASH_DATA to a folder with libratus/ (from github.com/Sandholm-Lab/LibratusEndgames) "+
			"and the rest that CONTRIBUTING.md lists", name)
	}
	path := filepath.Join(dir, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("METANASH_DATA is set, but: %v", err)
	}
	return path
}
