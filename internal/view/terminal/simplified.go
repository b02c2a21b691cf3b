package terminal

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// PrintSimplified prints what a simpler strategy costs, and then its solve. path is as in PrintResult.
func PrintSimplified(w io.Writer, game *study.Game, s record.Simplified, path string) error {
	var sheet Sheet
	digits := decimals(2 * s.Reached())
	if s.Size != "" {
		var costs []string
		for _, tried := range s.Sizes {
			costs = append(costs, sizeName(tried.Size, nil)+" costs "+fixed(tried.Cost, digits))
		}
		sheet.Add("one size", "%s keeps %s; alone, %s", s.Player, sizeName(s.Size, nil), strings.Join(costs, ", "))
	}
	if s.Step > 0 {
		sheet.Add("rounded", "%s's first street, to steps of %.3g%%", s.Player, 100*s.Step)
	}
	share := func(chips float64) string { return fmt.Sprintf("%s%% of the pot", fixed(100*chips/game.PotWorth(), 2)) }
	sheet.Add("cost", "%s %s to %s (%s)", fixed(s.Cost, digits), game.Unit(), s.Player, share(s.Cost))
	switch {
	case s.CostUpper != nil:
		sheet.Add("proven", "at most %s chips (%s)", upward(*s.CostUpper, digits), share(*s.CostUpper))
	case s.Draft > 0:
		sheet.Add("not proven", "the cost is a draft's estimate; without --draft it gets a bound")
	default:
		sheet.Add("not proven", "a game with rake or prizes has no value to bound the cost by")
	}
	if err := sheet.Print(w); err != nil {
		return err
	}
	return PrintResult(w, game, s.Result, path)
}

// upward rounds a bound up, so that it still holds.
func upward(bound float64, digits int) string {
	scale := math.Pow10(digits)
	return fixed(math.Ceil(bound*scale)/scale, digits)
}
