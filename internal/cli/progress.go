package cli

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A progress is a bar on a terminal, and nothing anywhere else.
type progress struct{ bar *progressbar.ProgressBar }

// newProgress counts up to total, or shows a spinner if total is -1.
func newProgress(w io.Writer, total int, description string) progress {
	if f, ok := w.(*os.File); !ok || !term.IsTerminal(int(f.Fd())) || os.Getenv("TERM") == "dumb" || total == 0 {
		return progress{}
	}
	return progress{progressbar.NewOptions(total,
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetDescription(description),
		progressbar.OptionShowCount(),
		progressbar.OptionSetWidth(30),
		progressbar.OptionThrottle(80*time.Millisecond),
		progressbar.OptionSetSpinnerChangeInterval(0),
		progressbar.OptionClearOnFinish(),
	)}
}

func (p progress) isShown() bool { return p.bar != nil }

// A bar that cannot be drawn is no reason to stop solving, so its errors are dropped.

func (p progress) set(done int) {
	if p.isShown() {
		_ = p.bar.Set(done)
	}
}

// clear wipes the bar from its line, until it is next drawn.
func (p progress) clear() {
	if p.isShown() {
		_ = p.bar.Clear()
	}
}
