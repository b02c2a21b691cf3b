package record

// A Mean is the results of one stack and one set of values, averaged over the boards of a sweep.
type Mean struct {
	// Key has the values, and the stack if the sweep has several.
	Key TaskKey
	// Values holds each player's EV. Without rake, the first one's true mean lies from Lower to Upper.
	Values       [2]float64
	Lower, Upper float64
	// IsDraft reports that some task is a draft. The mean is then an estimate, and Lower and Upper are NaN.
	IsDraft bool
}

// Bracket returns what is proved of a player's mean in a game without rake.
func (m Mean) Bracket(player int) (lower, upper float64) {
	if player == 0 {
		return m.Lower, m.Upper
	}
	return -m.Upper, -m.Lower
}

// Best is the set of values at which a player does best, among those of one stack.
type Best struct {
	Player int
	Mean
	// Rivals lists the others whose brackets reach that of the best. If there is none, and no rake
	// and no draft, the best is proved to be so.
	Rivals []TaskKey
	// HasDrafts reports that this mean or another of the stack is of drafts.
	HasDrafts bool
}
