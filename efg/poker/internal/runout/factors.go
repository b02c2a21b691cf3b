package runout

import (
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// lineFactors holds a number for each line of the river, padded to whole groups. A sum of payments doubles
// a stake, so all stakes but the plain ones are halved.
type lineFactors[T vec.Float] struct {
	ones, plain []T
	// These are what a player has put in, and its opposite.
	refunded, charged []T
	// These are the leveraged stake of a draft, and its opposite.
	leveraged, negated []T
	// These are zero but for a line that is settled on the turn: half of its pot for each river, and -1.
	settled, erased []T
	// tied is likewise a tie's bonus for each river.
	tied []T
}

func newLineFactors[T vec.Float](p *Plan, player int) (f lineFactors[T]) {
	if p.isRiver(0) {
		return f
	}
	river := &p.streets[len(p.streets)-1]
	lines := river.lines
	lists := []*[]T{&f.ones, &f.plain, &f.refunded, &f.charged, &f.leveraged, &f.negated, &f.settled, &f.erased, &f.tied}
	for _, list := range lists {
		*list = make([]T, roundUp(len(lines), street.Columns[T]()))
	}
	vec.Fill(f.ones, 1)
	for i, l := range lines {
		plain, leveraged := p.stakes(l, player)
		payoffs := p.nodes[l.from].Payoffs[player]
		f.plain[i] = T(p.scale() * plain)
		f.refunded[i] = T(p.scale() * -payoffs.Loss / 2)
		f.charged[i] = -f.refunded[i]
		f.leveraged[i] = T(p.scale() * leveraged / 2)
		f.negated[i] = -f.leveraged[i]
		if i >= len(lines)-river.settled {
			f.settled[i] = T(p.scale() * plain / float64(possibleRivers))
			f.tied[i] = f.settled[i] * T(payoffs.skew())
			f.erased[i] = -1
		}
	}
	return f
}
