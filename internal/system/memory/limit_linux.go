package memory

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// Limit returns the least of the machine's memory, the limits of the control
// groups round this process, and the room under its resource limits.
func Limit() int64 {
	limit := uint64(cgroupLimit(os.DirFS("/")))
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) == nil {
		limit = min(limit, uint64(info.Totalram)*uint64(info.Unit))
	}
	const sizeField, dataField = 0, 5
	return int64(min(limit, roomUnder(unix.RLIMIT_AS, sizeField), roomUnder(unix.RLIMIT_DATA, dataField)))
}

// roomUnder returns what is left of a limit on mappings, of which a field of
// /proc/self/statm counts the pages in use. The Go runtime has mapped over a
// gibibyte before main starts.
func roomUnder(resource, field int) uint64 {
	var rlimit unix.Rlimit
	if unix.Getrlimit(resource, &rlimit) != nil || rlimit.Cur >= Unknown {
		return Unknown
	}
	const (
		reserve = 192 << 20 // for the stacks of further threads, and a heap that grows in large steps
		least   = 32 << 20  // the heap has this much mapped already
	)
	used := uint64(reserve)
	statm, _ := os.ReadFile("/proc/self/statm") // without it only the reserve is known
	if fields := strings.Fields(string(statm)); field < len(fields) {
		pages, _ := strconv.ParseUint(fields[field], 10, 64)
		used += pages * uint64(os.Getpagesize())
	}
	return max(rlimit.Cur, used+least) - used
}

func cgroupLimit(root fs.FS) int64 {
	limit := int64(Unknown)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without it there is no limit to find
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) != 3 {
			continue
		}
		mount, file := "sys/fs/cgroup", "memory.max"
		if slices.Contains(strings.Split(fields[1], ","), "memory") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if fields[1] != "" {
			continue
		}
		// Every ancestor's limit binds too.
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join(mount, group, file))
			if n, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && n > 0 {
				limit = min(limit, n)
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}
