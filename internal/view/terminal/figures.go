package terminal

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study/record"
)

// bracketText rounds outward, so that the bracket still holds.
func bracketText(lower, upper float64, digits int) string {
	scale := math.Pow10(digits)
	return fmt.Sprintf("%.*f to %.*f", digits, math.Floor(lower*scale)/scale, digits, math.Ceil(upper*scale)/scale)
}

// fixed writes x to a number of decimal places, with no sign on what rounds to zero.
func fixed(x float64, places int) string {
	text := strconv.FormatFloat(x, 'f', places, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// decimals returns enough places to show three digits of gap.
func decimals(gap float64) int {
	if !(gap > 0) {
		return 6
	}
	return int(min(max(2-math.Floor(math.Log10(gap)), 2), 300))
}

func percent(share record.Figure) string {
	if !share.IsDefined() {
		return "-"
	}
	return fixed(100*float64(share), 1) + "%"
}

func pokerUnit(inPrizes bool) string { return words.Scale{Pot: 1, InPrizes: inPrizes}.Unit() }

// chipsText writes an amount to about a ten-thousandth of the pot.
func chipsText(amount record.Figure, pot float64) string {
	if !amount.IsDefined() {
		return "-"
	}
	return fixed(float64(amount), int(max(3-math.Floor(math.Log10(pot/5)), 0)))
}

// sizeName names an action by its size, among those of its decision.
func sizeName(size string, sizes []string) string {
	if name, ok := map[string]string{"x": "check", "f": "fold", "c": "call", "a": "all-in"}[size]; ok {
		return name
	}
	if slices.Contains(sizes, "f") || slices.Contains(sizes, "c") {
		return "raise " + size
	}
	return "bet " + size
}

// actionName returns such as "check" or "bet 1000 (50%)".
func actionName(action, size string, sizes []string) string {
	amount, isBet := strings.CutPrefix(action, "b")
	if !isBet {
		return sizeName(size, sizes)
	} else if size == "a" {
		return "all-in " + amount
	}
	return strings.Replace(sizeName(amount, sizes), "raise", "raise to", 1) + " (" + size + ")"
}

func rareMark(isRare bool) string {
	if isRare {
		return "rare"
	}
	return ""
}

func draftMark(rivers int) string {
	if rivers > 0 {
		return "draft"
	}
	return ""
}
