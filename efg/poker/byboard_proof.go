package poker

import (
	"math"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker/internal/runout"
)

// A Proof is what a solution proves, in float64 and exactly as it is stored. Its best
// responses keep to the locks and the trembles.
type Proof struct {
	// Value is OOP's EV. A game with rake or prizes is not zero-sum and has no value to
	// bracket, so Lower and Upper are then NaN.
	efg.Bracket
	// ValueIP is IP's EV.
	ValueIP float64
	// Gains bounds what a best response would add to each player's EV.
	Gains [2]float64
}

// Gap returns the sum of the Gains, which in a zero-sum game is the width of the bracket.
func (p Proof) Gap() float64 {
	if math.IsNaN(p.Lower) {
		return p.Gains[OOP] + p.Gains[IP]
	}
	return p.Bracket.Gap()
}

// Exploitability returns the mean of the Gains.
func (p Proof) Exploitability() float64 { return p.Gap() / 2 }

func (t *Tree) proof(found runout.Proof) Proof {
	gains := [2]float64{found.Upper - found.Value, found.Value - found.Lower}
	p := Proof{Bracket: found.Bracket, ValueIP: found.SecondValue, Gains: gains}
	if t.isGeneralSum() {
		p.Value += t.baseline(OOP)
		p.ValueIP += t.baseline(IP)
		p.Lower, p.Upper = math.NaN(), math.NaN()
	}
	return p
}
