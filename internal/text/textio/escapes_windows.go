package textio

import (
	"os"

	"golang.org/x/sys/windows"
)

// EnableEscapes has a terminal obey the escape sequences for colours, and reports whether it will.
// A Windows console prints them as text until it is told otherwise.
func EnableEscapes(terminal *os.File) bool {
	console := windows.Handle(terminal.Fd())
	var mode uint32
	if windows.GetConsoleMode(console, &mode) != nil {
		return false
	}
	return windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
