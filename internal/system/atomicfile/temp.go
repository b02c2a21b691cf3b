package atomicfile

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/metanash/metanash/internal/system/filelock"
)

// unfinished holds the names of the temporary files that are being written.
var unfinished sync.Map

// tempPrefix begins the name of every temporary file for a path. It is short, however long the path's own name is.
func tempPrefix(path string) string {
	return fmt.Sprintf(".%08x-", crc32.ChecksumIEEE([]byte(filepath.Base(path))))
}

const tempSuffix = ".tmp"

func tempFor(path string) string {
	name := fmt.Sprintf("%s%016x%s", tempPrefix(path), rand.Uint64(), tempSuffix)
	return filepath.Join(filepath.Dir(path), name)
}

// clearLeftovers removes the temporary files for a path whose writers have died.
func clearLeftovers(path string) {
	folder, err := os.Open(filepath.Dir(path))
	if err != nil {
		return // the write will fail, and say why
	}
	defer folder.Close()
	names, _ := folder.Readdirnames(0)
	prefix := tempPrefix(path)
	for _, name := range names {
		if !strings.HasPrefix(name, prefix) || !strings.HasSuffix(name, tempSuffix) {
			continue
		}
		if temp := filepath.Join(folder.Name(), name); isLeftover(temp) {
			_ = os.Remove(temp) // it may be another user's
		}
	}
}

// isLeftover reports that no writer holds the lock of a temporary file.
func isLeftover(temp string) bool {
	if _, isOwn := unfinished.Load(temp); isOwn || !IsRegular(temp) {
		return false
	}
	f, err := os.OpenFile(temp, os.O_WRONLY, 0)
	if err != nil {
		return false
	}
	defer filelock.Close(f)
	isFree, _ := filelock.Try(f, 0, 1)
	return isFree
}

// Abandon removes the temporary files of all writes under way, for a process that is
// about to end without waiting for them.
func Abandon() {
	for name := range unfinished.Range {
		_ = os.Remove(name.(string)) // nothing more can be done for one that stays
	}
}
