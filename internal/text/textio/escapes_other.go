//go:build !windows

package textio

import "os"

// EnableEscapes has a terminal obey the escape sequences for colours, and reports whether it will.
func EnableEscapes(*os.File) bool { return true }
