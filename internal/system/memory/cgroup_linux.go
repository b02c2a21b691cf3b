package memory

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A hierarchy is a kind of control groups that can limit memory.
type hierarchy struct {
	fileSystem string
	usualMount string
	files      []string
}

var (
	version1 = hierarchy{
		fileSystem: "cgroup", usualMount: "/sys/fs/cgroup/memory", files: []string{"memory.limit_in_bytes"},
	}
	// Past memory.high a process is not killed, but slowed almost to a stop.
	version2 = hierarchy{fileSystem: "cgroup2", usualMount: "/sys/fs/cgroup", files: []string{"memory.max", "memory.high"}}
)

func hasMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}

// cgroupLimit reads the files that cgroups(7) describes. Any that is missing sets no limit.
func cgroupLimit(root fs.FS) Limit {
	limit := noLimit
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3)
		if len(fields) != 3 || fields[1] != "" && !hasMemory(fields[1]) {
			continue
		}
		h := version2
		if fields[1] != "" {
			h = version1
		}
		for _, m := range h.mounts(root) {
			limit = limit.Least(h.limitUnder(root, m, path.Clean("/"+fields[2])))
		}
	}
	return limit
}

// A mount shows a group, and those below it, in a folder.
type mount struct{ group, folder string }

// mounts reads mountinfo, as proc_pid_mountinfo(5) describes it.
func (h hierarchy) mounts(root fs.FS) (mounts []mount) {
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace
	table, _ := fs.ReadFile(root, "proc/self/mountinfo")
	for line := range strings.Lines(string(table)) {
		before, after, _ := strings.Cut(line, " - ")
		place, kind := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(kind) < 3 || kind[0] != h.fileSystem {
			continue
		}
		if h.fileSystem == version2.fileSystem || hasMemory(kind[2]) {
			mounts = append(mounts, mount{path.Clean("/" + unescape(place[3])), unescape(place[4])})
		}
	}
	if mounts == nil {
		return []mount{{"/", h.usualMount}}
	}
	return mounts
}

// limitUnder returns the least limit of a group and of the ancestors that a mount shows.
func (h hierarchy) limitUnder(root fs.FS, m mount, group string) Limit {
	limit := noLimit
	below, isShown := strings.CutPrefix(group+"/", strings.TrimSuffix(m.group, "/")+"/")
	if !isShown {
		return limit
	}
	for below = path.Clean("/" + below); ; below = path.Dir(below) {
		for _, file := range h.files {
			text, _ := fs.ReadFile(root, strings.TrimPrefix(path.Join(m.folder, below, file), "/"))
			if n, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && n > 0 {
				limit = limit.Least(Limit{n, "the control group's " + file})
			}
		}
		if below == "/" {
			return limit
		}
	}
}
