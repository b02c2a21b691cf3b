//go:build unix

package store

import (
	"os"
	"syscall"
	"testing"

	"github.com/metanash/metanash/internal/system/filelock"
)

// Lustre's noflock answers ENOSYS, and NFS without its lock daemon ENOLCK.
func TestAFolderWorksWithoutLocks(t *testing.T) {
	defer func() { lockBytes = filelock.Try }()
	for answer, works := range map[syscall.Errno]bool{syscall.ENOSYS: true, syscall.ENOLCK: true, syscall.EIO: false} {
		lockBytes = func(*os.File, int, int) (bool, error) { return false, answer }
		folder, err := Create(t.Context(), t.TempDir(), sampleSweep(t, nil))
		if (err == nil) != works {
			t.Fatalf("%v: %v", answer, err)
		}
		if !works {
			continue
		}
		if err := folder.Claim(0, 1); err != nil || folder.LockErr != answer {
			t.Errorf("%v: the claim gives %v, and the folder knows of %v", answer, err, folder.LockErr)
		}
		folder.Close()
	}
}
