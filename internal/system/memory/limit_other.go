//go:build !linux && !darwin && !windows

package memory

// Limit returns Unknown: this system is not asked.
func Limit() int64 { return Unknown }
