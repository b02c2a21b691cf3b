package progress

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// A screen keeps what a terminal would show.
type screen struct {
	mu     sync.Mutex
	above  []string
	line   []rune
	cursor int
}

func (s *screen) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, r := range string(p) {
		switch {
		case r == '\r':
			s.cursor = 0
		case r == '\n':
			s.above, s.line, s.cursor = append(s.above, strings.TrimSpace(string(s.line))), nil, 0
		case s.cursor == len(s.line):
			s.line, s.cursor = append(s.line, r), s.cursor+1
		default:
			s.line[s.cursor], s.cursor = r, s.cursor+1
		}
	}
	return len(p), nil
}

func (s *screen) want(t *testing.T, parts ...string) {
	t.Helper()
	synctest.Wait()
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, part := range parts {
		if !strings.Contains(string(s.line), part) {
			t.Errorf("the last line lacks %q: %q", part, string(s.line))
		}
	}
}

func TestBarStaysBelowTheRows(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s screen
		bar := start(&s, 80, 20, "solving")
		s.want(t, "solving", "0/20")
		time.Sleep(3*time.Second + period)
		s.want(t, "0/20", "3s")

		bar.Set(1)
		fmt.Fprintln(bar.Above(&s), "row")
		s.want(t, "1/20")

		io.WriteString(&s, "^C")
		bar.Stop()
		time.Sleep(time.Second)
		fmt.Fprintln(bar.Above(&s), "end")
		if got := strings.Join(s.above, "|"); got != "row|end" || len(s.line) > 0 {
			t.Errorf("the screen holds %q and %q", got, string(s.line))
		}
	})
}

func TestLongLabelDoesNotWrap(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s screen
		bar := start(&s, 40, Unknown, "")
		bar.Describe(strings.Repeat("x", 100))
		time.Sleep(61 * time.Second)
		s.want(t, "xxxx", "1m1s")
		if bar.Stop(); len(s.line) >= 40 {
			t.Errorf("the line took %d of 40 columns", len(s.line))
		}
	})
}

func TestNothingIsDrawnOffATerminal(t *testing.T) {
	var log strings.Builder
	bar := Start(&log, 3, "solving")
	bar.Set(1)
	fmt.Fprintln(bar.Above(&log), "row")
	if bar.Stop(); log.String() != "row\n" {
		t.Errorf("got %q", &log)
	}
}
