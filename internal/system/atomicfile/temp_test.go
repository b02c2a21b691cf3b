package atomicfile

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/metanash/metanash/internal/system/filelock"
)

func TestOnlyADeadWritersFileIsCleared(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	dead, live, others := tempFor(path), tempFor(path), tempFor(path+"2")
	for _, temp := range []string{dead, live, others} {
		if err := os.WriteFile(temp, []byte("half"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	writer, err := os.OpenFile(live, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	if isLocked, err := filelock.Try(writer, 0, 1); !isLocked {
		t.Fatal(err)
	}
	if runtime.GOOS != "linux" && runtime.GOOS != "windows" { // a process does not conflict with itself
		unfinished.Store(live, true)
		defer unfinished.Delete(live)
	}
	if err := Write(path, func(io.Writer) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if IsRegular(dead) || !IsRegular(live) || !IsRegular(others) {
		t.Errorf("left: the dead writer's %v, the live one's %v, another file's %v", IsRegular(dead), IsRegular(live), IsRegular(others))
	}
}
