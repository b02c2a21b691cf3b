//go:build browser

package report

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func BenchmarkBrowser(b *testing.B) {
	browser := startBrowser(b)
	page := write(b, riverSweep(b), Options{})
	// From asking for the file, in a new tab, to the frame that shows the grid.
	b.Run("Open", func(b *testing.B) {
		address := saveAsURL(b, page)
		for b.Loop() {
			ctx, closeTab := chromedp.NewContext(browser)
			opened := tab{b, ctx}
			opened.do(chromedp.Navigate(address))
			opened.awaitFrame()
			closeTab()
		}
		b.ReportMetric(float64(len(page.text))/1e6, "MB/page")
	})
	b.Run("NextStack", func(b *testing.B) {
		opened, presses := open(b, browser, page), 0
		opened.press(kb.Tab)
		for b.Loop() {
			opened.press([]string{kb.ArrowLeft, kb.ArrowRight}[presses/199%2])
			opened.awaitFrame()
			presses++
		}
	})
}

func (b tab) awaitFrame() {
	evaluate[bool](b, `new Promise((done) => requestAnimationFrame(() => setTimeout(done, 0, true)))`)
}
