package memory

import "golang.org/x/sys/unix"

// Limit returns the machine's memory.
func Limit() int64 {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return Unknown
	}
	return int64(size)
}
