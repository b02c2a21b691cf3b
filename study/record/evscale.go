package record

import "slices"

// An EVScale says how EVs are counted. Its zero value is the solver's own: in chips, and net of all that the
// player has put in.
type EVScale struct {
	// FromDecision leaves out what the player has put in before, so that a fold is worth 0.
	FromDecision bool `json:"from_decision"`
	// BigBlind, if positive, is the amount that EVs are multiples of.
	BigBlind float64 `json:"big_blind,omitzero"`
}

// Scaled returns the decision with every EV counted on another scale. Its pot and its bets stay in chips.
func (d Decision) Scaled(scale EVScale) Decision {
	if d.InPrizes {
		scale.BigBlind = 0 // which counts chips
	}
	convert := func(ev Figure) Figure {
		if scale.FromDecision {
			ev -= Figure(d.FoldEV)
		}
		if scale.BigBlind > 0 {
			ev /= Figure(scale.BigBlind)
		}
		return ev
	}
	d.EVScale = scale
	d.EV = convert(d.EV)
	d.Actions = slices.Clone(d.Actions)
	for a := range d.Actions {
		d.Actions[a].EV = convert(d.Actions[a].EV)
	}
	d.Hands = slices.Clone(d.Hands)
	for h := range d.Hands {
		evs := slices.Clone(d.Hands[h].EV)
		for a, ev := range evs {
			evs[a] = convert(ev)
		}
		d.Hands[h].EV = evs
	}
	return d
}
