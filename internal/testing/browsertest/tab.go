//go:build browser

// Package browsertest drives the report and the app in a headless Chromium.
package browsertest

import (
	"context"
	"fmt"
	"math"
	"net/url"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// Start starts a headless Chromium, found on the PATH, for one test.
func Start(t testing.TB) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU, chromedp.WindowSize(1440, 1200))
	for _, flag := range []string{"disable-quic", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // without which root cannot start it
	}
	ctx, stop := context.WithTimeout(context.Background(), 10*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	check(t, chromedp.Do(ctx))
	return ctx
}

// A Tab shows one page. Its methods wait until the page has settled.
type Tab struct {
	T       testing.TB
	Context context.Context
	mayFail *atomic.Bool
}

// Open shows a page, and fails the test if it ever logs anything, or asks for anything but what
// its own server has.
func Open(t testing.TB, browser context.Context, address string) Tab {
	ctx, closeTab := chromedp.NewContext(browser)
	server, _, _ := strings.Cut(address, "?")
	var mu sync.Mutex
	var faults []string
	mayFail := new(atomic.Bool)
	check(t, chromedp.Listen(ctx, func(event any) {
		mu.Lock()
		defer mu.Unlock()
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			faults = append(faults, fmt.Sprintf("exception: %+v", e.ExceptionDetails.Exception))
		case *runtime.EventConsoleAPICalled:
			faults = append(faults, fmt.Sprint("console.", e.Type))
		case *log.EventEntryAdded:
			if !mayFail.Load() || e.Entry.Source != "network" {
				faults = append(faults, "log: "+e.Entry.Text)
			}
		case *network.EventRequestWillBeSent:
			if !strings.HasPrefix(e.Request.URL, server) && e.Request.URL != "data:," {
				faults = append(faults, "request: "+e.Request.URL)
			}
		}
	}))
	t.Cleanup(func() {
		closeTab()
		mu.Lock()
		defer mu.Unlock()
		for _, fault := range faults {
			t.Error(fault)
		}
	})
	b := Tab{T: t, Context: ctx, mayFail: mayFail}
	b.Do(chromedp.Navigate(address))
	return b
}

// AllowFailedRequests is for a test that takes the server, or a solution, away from the page.
func (b Tab) AllowFailedRequests() { b.mayFail.Store(true) }

func (b Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	b.T.Helper()
	check(b.T, chromedp.Do(b.Context, steps...))
	b.Settle()
}

func (b Tab) Settle() {
	b.T.Helper()
	b.Await(`document.querySelector("main").ariaBusy === "false"`)
	if failure := b.Text("#failure"); failure != "" {
		b.T.Fatal(failure)
	}
}

// Await waits until an expression is true.
func (b Tab) Await(expression string) {
	b.T.Helper()
	if _, err := chromedp.Run(b.Context, chromedp.Poll[bool](expression, chromedp.WithPollingInterval(2*time.Millisecond), chromedp.WithPollingTimeout(15*time.Second))); err != nil {
		b.T.Fatalf("%s: %v", expression, err)
	}
}

// Evaluate returns the value of an expression, or of its promise.
func Evaluate[T any](b Tab, format string, args ...any) T {
	b.T.Helper()
	value, err := chromedp.Run(b.Context, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	check(b.T, err)
	return value
}

func (b Tab) Click(selector string) {
	b.T.Helper()
	if len(b.Texts(selector)) == 0 {
		b.T.Fatalf("nothing to click at %s", selector)
	}
	b.Do(chromedp.Click(chromedp.CSS(selector)))
}

func (b Tab) Press(keys ...string) {
	b.T.Helper()
	for _, key := range keys {
		b.Do(chromedp.KeyEvent(key))
	}
}

// Drag moves the pointer, with its button down, from the middle of one element to that of another in one leap.
func (b Tab) Drag(from, to string) {
	b.T.Helper()
	const middle = `(({x, y, width, height}) => [x + width / 2, y + height / 2])(
		document.querySelector(%q).getBoundingClientRect())`
	start, end := Evaluate[[2]float64](b, middle, from), Evaluate[[2]float64](b, middle, to)
	for _, event := range []input.DispatchMouseEventParams{
		{Type: chromedp.MousePressed, X: start[0], Y: start[1]},
		{Type: chromedp.MouseMoved, X: end[0], Y: end[1]},
		{Type: chromedp.MouseReleased, X: end[0], Y: end[1]},
	} {
		b.Do(chromedp.MouseEvent(event.Type, event.X, event.Y, chromedp.ButtonLeft))
	}
}

// Value returns what a field holds.
func (b Tab) Value(selector string) string {
	b.T.Helper()
	return Evaluate[string](b, `document.querySelector(%q).value`, selector)
}

// Back presses the browser's Back button, within the page.
func (b Tab) Back() {
	b.T.Helper()
	Evaluate[bool](b, `new Promise((done) => {
		addEventListener("hashchange", () => done(true), {once: true});
		history.back();
	})`)
	b.Settle()
}

// Visit follows a link to a place in the page.
func (b Tab) Visit(stack float64, path string) {
	b.T.Helper()
	address := url.Values{"stack": {fmt.Sprint(stack)}, "at": {path}}.Encode()
	Evaluate[bool](b, `(history.replaceState(null, "", %q), dispatchEvent(new Event("hashchange")))`, "#"+address)
	b.Settle()
}

// Texts returns the text of each visible element that matches.
func (b Tab) Texts(selector string) []string {
	b.T.Helper()
	return Evaluate[[]string](b, `[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility()).map((e) => e.textContent)`, selector)
}

func (b Tab) Text(selector string) string {
	b.T.Helper()
	return strings.Join(b.Texts(selector), "|")
}

// Line returns the actions taken so far, as in an export.
func (b Tab) Line() string {
	b.T.Helper()
	return Evaluate[string](b, `["r", ...[...document.querySelectorAll('.step [aria-pressed="true"]')].map((e) => e.dataset.action)].join(":")`)
}

func (b Tab) Expect(what, got, want string) {
	b.T.Helper()
	if got != want {
		b.T.Errorf("%s: got %q, want %q", what, got, want)
	}
}

func (b Tab) ExpectIn(selector, want string) {
	b.T.Helper()
	if got := b.Text(selector); !strings.Contains(got, want) {
		b.T.Errorf("%s: got %q, want it to hold %q", selector, got, want)
	}
}

// ExpectNumber checks that text shows want, to within its last digit and a
// further error. A percentage stands for a share of 1, a dash for NaN, and "<" for any less.
func (b Tab) ExpectNumber(what, text string, want, further float64) {
	b.T.Helper()
	digits, scale := strings.NewReplacer(",", "", "−", "-", "%", "", "<", "").Replace(strings.Fields(text)[0]), 1.0
	if strings.Contains(text, "%") {
		scale = 0.01
	}
	got, err := strconv.ParseFloat(digits, 64)
	mantissa, exponent, _ := strings.Cut(digits, "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent)
	rounding := 0.5001 * scale * math.Pow10(power-len(decimals))
	if strings.HasPrefix(text, "<") && err == nil && want < got*scale+further {
		return
	}
	if text == "–" && math.IsNaN(want) || err == nil && math.Abs(got*scale-want) <= rounding+further {
		return
	}
	b.T.Fatalf("%s: the page shows %q, want %g", what, text, want)
}

// Type replaces the text of a field, key by key.
func (b Tab) Type(selector, text string) {
	b.T.Helper()
	Evaluate[bool](b, `(document.querySelector(%q).select(), true)`, selector)
	b.Do(chromedp.SendKeys(chromedp.CSS(selector), text))
}

// Set gives a slider or a menu a value.
func (b Tab) Set(selector, value string) {
	b.T.Helper()
	Evaluate[bool](b, `["input", "change"].every((type) => Object.assign(document.querySelector(%q), {value: %q}).dispatchEvent(new Event(type, {bubbles: true})))`, selector, value)
	b.Settle()
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
