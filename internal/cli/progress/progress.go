// Package progress draws the commands' progress bar on a terminal.
package progress

import (
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// Unknown is the total of work that cannot be counted. Its bar is a spinner.
const Unknown = -1

const (
	period       = 100 * time.Millisecond
	spinnerWidth = len(`\  [59m59s] `) + 1 // the last column would wrap the line
)

// A Bar redraws itself until it is stopped, so its clock runs through a long
// task. It is safe for concurrent use, and a nil Bar draws nothing.
//
// A bar that cannot be drawn is no reason to stop working, so its errors are dropped.
type Bar struct {
	w       io.Writer
	columns int

	mu    sync.Mutex
	bar   *progressbar.ProgressBar // nil once stopped
	timer *time.Timer
	done  int
	label string
}

// Start draws a bar that counts up to total. It returns nil unless w is a terminal.
func Start(w io.Writer, total int, label string) *Bar {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" || total == 0 {
		return nil
	}
	columns, _, err := term.GetSize(int(file.Fd()))
	if err != nil || columns <= spinnerWidth {
		columns = 80
	}
	return start(w, columns, total, label)
}

func start(w io.Writer, columns, total int, label string) *Bar {
	options := []progressbar.Option{
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetWidth(min(30, columns/4)),
		progressbar.OptionSetPredictTime(false), // the first tasks of a sweep are by far the slowest
		progressbar.OptionSetElapsedTime(true),
		progressbar.OptionClearOnFinish(),
	}
	if total != Unknown {
		options = append(options, progressbar.OptionShowCount())
	}
	b := &Bar{w: w, columns: columns, label: label, bar: progressbar.NewOptions(total, options...)}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.timer = time.AfterFunc(period, b.tick)
	b.draw()
	return b
}

func (b *Bar) tick() {
	b.whileRunning(func() {
		b.draw()
		b.timer.Reset(period)
	})
}

func (b *Bar) whileRunning(do func()) {
	if b == nil {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.bar != nil {
		do()
	}
}

func (b *Bar) draw() {
	_ = b.bar.Set(b.done)
	b.bar.Describe(b.label[:min(len(b.label), b.columns-spinnerWidth)])
}

// wipe blanks the whole line, where the terminal may have echoed a ^C.
func (b *Bar) wipe() { _, _ = io.WriteString(b.w, "\r"+strings.Repeat(" ", b.columns-1)+"\r") }

// Set says how much of the total is done.
func (b *Bar) Set(done int) { b.whileRunning(func() { b.done = done }) }

// Describe replaces the label, which must be ASCII.
func (b *Bar) Describe(label string) { b.whileRunning(func() { b.label = label }) }

// Stop wipes the bar for good.
func (b *Bar) Stop() {
	b.whileRunning(func() {
		b.timer.Stop()
		b.wipe()
		b.bar = nil
	})
}

// Above returns a writer of whole lines to w that keeps the bar below them.
func (b *Bar) Above(w io.Writer) io.Writer {
	if b == nil {
		return w
	}
	return above{b, w}
}

type above struct {
	*Bar
	lines io.Writer
}

func (a above) Write(p []byte) (int, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.bar != nil {
		a.wipe()
		defer a.draw()
	}
	return a.lines.Write(p)
}
