//go:build !linux

package bench

import "os"

// peakBytes is measured only on Linux.
func peakBytes(*os.ProcessState) int64 { return 0 }
