package poker

import (
	"fmt"
	"math"
)

// Warnings says where the tree may not be what was meant. It names the size that rounding
// to whole chips changed most, if by over a twentieth, and what Betting.SkipMissing passed over.
func (t *Tree) Warnings() (warnings []string) {
	for _, err := range t.skipped {
		warnings = append(warnings, "passing over "+err.Error())
	}
	const fewChips = 10 // more cannot be rounded by a twentieth
	worst, warning := 0.05, ""
	for i := range t.nodes {
		r := t.round(&t.nodes[i])
		facing := r.facing()
		for _, e := range t.edgesOf(&t.nodes[i]) {
			if e.total == 0 || e.total-facing > fewChips || facing > 0 && e.total == r.least() {
				continue
			}
			s, _ := parseCappedSize(e.label) // a label is a size
			got, unit := t.family.betting.Chip.Amount(e.total-facing), "c"
			if s.unit == '%' {
				got, unit = 100*float64(e.total-facing)/float64(r.pot+2*facing), "%"
				s.number.numerator *= 100
			}
			if change := math.Abs(got/s.number.float() - 1); string(s.unit) == unit && change > worst {
				worst = change
				warning = fmt.Sprintf("rounding to whole chips made the size %s one of %.3g%s", e.label, got, unit)
			}
		}
	}
	if warning != "" {
		warnings = append(warnings, warning)
	}
	return warnings
}
