package rangetext

import (
	"errors"
	"strings"

	"github.com/metanash/metanash/internal/cards"
)

//go:generate go run ../rankclasses -out top_order.go

// parseTop reads "15%" or "5%-15%": a part of all hands, in the order of classesByEquity. It
// takes whole classes, each of which belongs to the part that its middle lies in.
func parseTop(text string) (hands []cards.Hand, err error) {
	from, to, isSpan := strings.Cut(text, "-")
	if !isSpan {
		from, to = "0", from
	}
	first, firstErr := ParseWeight(strings.TrimSuffix(from, "%"))
	last, lastErr := ParseWeight(strings.TrimSuffix(to, "%"))
	first, last = min(first, last), max(first, last)
	if firstErr != nil || lastErr != nil || last > 100 {
		return nil, errors.New("write the top hands as 15% or 5%-15%, up to 100%")
	}
	before := 0
	for name := range strings.FieldsSeq(classesByEquity) {
		members, _ := ClassHands(name) // the list is generated
		middle := 100 * (float64(before) + float64(len(members))/2) / cards.HandCount
		if first < middle && middle <= last {
			hands = append(hands, members...)
		}
		before += len(members)
	}
	if hands == nil {
		return nil, errors.New("that is too narrow to hold a whole class of hands")
	}
	return hands, nil
}
