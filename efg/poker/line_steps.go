package poker

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/metanash/metanash/internal/text/textio"
)

// anyCard is the step of a line that stands for every card.
const anyCard = "*"

// highestCard is the step by which PioSOLVER means the highest card that can come.
const highestCard = "?"

// splitLine returns the steps of a line such as "r:x:b250:c:Qs", or of one that is
// typed as it is said: "check, bet 75% call Qs". It reports whether the line is PioSOLVER's
// name for a node, which starts with "r:0".
func splitLine(line string) (steps []string, isPio bool) {
	if strings.Contains(line, ":") {
		steps = strings.Split(line, ":")
	} else {
		for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
			if last := len(steps) - 1; last >= 0 && continues(strings.ToLower(steps[last]), strings.ToLower(word)) {
				steps[last] += " " + word
			} else {
				steps = append(steps, word)
			}
		}
	}
	if len(steps) > 0 && strings.EqualFold(strings.TrimSpace(steps[0]), "r") {
		steps = steps[1:]
		if len(steps) > 0 && strings.TrimSpace(steps[0]) == "0" {
			return steps[1:], true
		}
	}
	return steps, false
}

// continues reports whether a word belongs to the step before it.
func continues(step, word string) bool {
	isVerb := step == "bet" || step == "raise" || step == "raise to"
	isNumber := strings.IndexByte(digits+".", word[0]) >= 0
	return isVerb && isNumber || step == "raise" && word == "to" || step == "all" && word == "in"
}

// An actionName is a step of a line that names an action. At most one of label, amount
// and size is set. With none it names every bet or raise.
type actionName struct {
	text   string
	label  string  // of a check, a fold, a call or an all-in
	amount float64 // the total of a bet on its street
	size   *size
	// isPio makes "c" a check too, and the amount a total over all streets.
	isPio bool
}

// parseAction reads x, f, c, a, b250 and b75%, and such words as "Check" and "raise to 50".
func parseAction(text string) (name actionName, ok bool) {
	name.text = strings.TrimSpace(text)
	word := strings.ToLower(name.text)
	if strings.Contains(word, " ") {
		word = strings.Join(strings.Fields(word), "")
	}
	switch word {
	case "x", "check":
		name.label = "x"
	case "f", "c", "fold", "call", allInLabel, "allin", "all-in":
		name.label = word[:1]
	}
	if name.label != "" || word == "" {
		return name, word != ""
	}
	hasVerb := false
	for _, verb := range [...]string{"bet", "b", "raiseto", "raise"} {
		if word, hasVerb = strings.CutPrefix(word, verb); hasVerb {
			break
		}
	}
	if amount, err := strconv.ParseFloat(word, 64); err == nil || word == "" {
		name.amount = amount
		return name, hasVerb && (word == "" || amount > 0 && !math.IsInf(amount, 0))
	}
	s, err := parseCappedSize(word)
	name.size = &s
	return name, err == nil
}

func (name actionName) isAnyBet() bool {
	return name.label == "" && name.amount == 0 && name.size == nil
}

// A decisionView is a decision as the names of its actions are matched against it.
type decisionView struct {
	*Betting
	round
	actions []wager
	scale   func(chips int64) float64 // gives the amount that a total is shown as
}

// named returns the actions from first to end-1 that a name stands for.
func (d *decisionView) named(name actionName) (first, end int) {
	if name.isAnyBet() {
		if first = slices.IndexFunc(d.actions, func(w wager) bool { return w.total > 0 }); first < 0 {
			return 0, 0
		}
		return first, len(d.actions)
	}
	if name.size != nil {
		name.label = name.size.label
	}
	if name.isPio && name.label == "c" && d.facing() == 0 {
		name.label = "x"
	}
	if name.isPio && name.amount > 0 {
		name.amount -= d.scale(d.earlier())
	}
	first = slices.IndexFunc(d.actions, func(w wager) bool {
		// Scaled bets are not whole, and may come back with fewer digits.
		amount := d.scale(w.total)
		return w.label == name.label || w.total > 0 && math.Abs(name.amount-amount) <= min(1e-6*amount, 0.4*d.scale(1))
	})
	total := int64(0)
	if first < 0 && name.size != nil { // it may have become all-in, or go by another label
		w, _ := d.offer(name.size, d.round)
		total = w.total
	} else if first < 0 && d.SkipMissing && name.amount > d.scale(d.behind) {
		total = d.behind
	}
	if total > 0 {
		first = slices.IndexFunc(d.actions, func(w wager) bool { return w.total == total })
	}
	if first < 0 {
		return 0, 0
	}
	return first, first + 1
}

// nameOf spells an action in the way of a name.
func (d *decisionView) nameOf(w wager, like actionName) string {
	switch {
	case like.isPio && w.label == "x":
		return "c"
	case w.total == 0:
		return w.label
	case like.isPio:
		return "b" + textio.Amount(d.scale(d.earlier()+w.total))
	}
	return "b" + textio.Amount(d.scale(w.total))
}

// lacks returns the error for a name that stands for no one action.
func (d *decisionView) lacks(name actionName) error {
	names := strings.Join(mapped(d.actions, func(w wager) string { return d.nameOf(w, name) }), " ")
	advice := "check the stack and the sizes"
	if w, ok := d.nearest(name); ok {
		advice += ", or take the nearest, " + d.nameOf(w, name)
	}
	return fmt.Errorf("there is no action %.20q, only %s; %s", name.text, names, advice)
}

// nearest returns the bet whose total is the nearest in ratio to the one that a name asks for.
func (d *decisionView) nearest(name actionName) (nearest wager, ok bool) {
	asked := name.amount
	switch {
	case name.label == allInLabel:
		asked = d.scale(d.behind)
	case name.size != nil:
		asked = d.scale(d.total(name.size, d.round))
	case name.isPio:
		asked -= d.scale(d.earlier())
	}
	least := math.Inf(1)
	for _, w := range d.actions {
		if distance := math.Abs(math.Log(d.scale(w.total) / asked)); distance < least {
			least = distance
			nearest = w
		}
	}
	return nearest, nearest.total > 0
}
