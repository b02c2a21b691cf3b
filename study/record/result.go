package record

import "github.com/metanash/metanash/internal/text/words"

// An Evaluation is what a pair of strategies proves about a game.
type Evaluation struct {
	Name  string  `json:"game"`
	Stack float64 `json:"stack,omitzero"`
	Variant
	// Draft is the number of rivers that a draft keeps under each turn card, or 0 for an exact solve. A draft's
	// Value is an estimate, and it has no proof until its flop has been evaluated in the full game.
	Draft int     `json:"draft,omitzero"`
	Value float64 `json:"value"`
	// The game's value lies from Lower to Upper. A game with rake or prizes has no such bracket, and Raked in its place.
	Lower *float64 `json:"value_lower"`
	Upper *float64 `json:"value_upper"`
	Gap   *float64 `json:"gap"`
	*Raked
	*Prized
	// Exploitability is the mean of what a best response gains for each player.
	Exploitability Figure `json:"exploitability"`
	// PercentOfPot is the exploitability again, for poker only.
	PercentOfPot *Figure `json:"exploitability_pct_pot,omitzero"`
}

// HasProof is false for a draft that has not been evaluated. Its bracket is then nil, and its exploitability
// and gains are undefined.
func (e *Evaluation) HasProof() bool { return e.Exploitability.IsDefined() }

// Key returns what tells a task from the others of its sweep, but for its place in a list of games.
func (e *Evaluation) Key() TaskKey { return TaskKey{Variant: e.Variant, Stack: e.Stack} }

// Values returns each player's EV.
func (e *Evaluation) Values() [2]float64 {
	if e.Raked != nil {
		return [2]float64{e.Value, e.ValueIP}
	}
	return [2]float64{e.Value, -e.Value}
}

// LossBounds bounds how much less a player gets in the game of another evaluation than in this one's. Both are
// nil unless each has a bracket.
func (e *Evaluation) LossBounds(after *Evaluation, player int) (lower, upper *float64) {
	if e.Lower == nil || e.Upper == nil || after.Lower == nil || after.Upper == nil {
		return nil, nil
	}
	if player == 1 {
		return after.LossBounds(e, 0)
	}
	return new(*e.Lower - *after.Upper), new(*e.Upper - *after.Lower)
}

// Raked holds ip's EV, and what a best response would add to each player's.
type Raked struct {
	ValueIP float64 `json:"value_ip"`
	GainOOP Figure  `json:"gain_oop"`
	GainIP  Figure  `json:"gain_ip"`
}

// Prized holds the figures of a tournament, in which every payoff is a player's whole equity in prizes.
type Prized struct {
	// PotWorth is what a percentage of the pot refers to: see poker.Family.PotWorth.
	PotWorth float64 `json:"pot_worth"`
	// These are each player's risk premium: see poker.Tree.RiskPremiums.
	PremiumOOP float64 `json:"risk_premium_oop"`
	PremiumIP  float64 `json:"risk_premium_ip"`
}

// Worth returns the game's pot, given in chips, in the unit of the payoffs.
func (e *Evaluation) Worth(pot float64) float64 {
	if e.Prized != nil {
		return e.PotWorth
	}
	return pot
}

// Describe writes an exploitability of this game with its unit, given the game's pot in chips.
func (e *Evaluation) Describe(exploitability, pot float64) string {
	return words.Scale{Pot: e.Worth(pot), InPrizes: e.Prized != nil}.Exploitability(exploitability)
}

// A Result is the outcome of one solve.
type Result struct {
	Evaluation
	// Target is the exploitability that this game was held to, or 0.
	Target float64 `json:"target"`
	// DraftExploitability is that of a draft in its own smaller game. It says nothing of the full one.
	DraftExploitability float64 `json:"draft_exploitability,omitzero"`
	Iterations          int     `json:"iterations"`
	Seconds             float64 `json:"seconds"`
	// Converged reports that the target was reached or, with no target, that every iteration ran.
	Converged bool   `json:"converged"`
	Algo      string `json:"algo"`
	Kernel    string `json:"kernel"`
	Threads   int    `json:"threads"`
	*LockCost
	// Actions says how the first decision is played. A file of format version 1 may lack it.
	Actions []Frequency `json:"actions,omitempty"`
}

// Reached returns the exploitability that Target is compared with: that in the game which was solved.
func (r *Result) Reached() float64 {
	if r.Draft > 0 {
		return r.DraftExploitability
	}
	return float64(r.Exploitability)
}

// A LockCost compares a solution with one of the same game without its locks.
type LockCost struct {
	// Locked is "oop", "ip" or "both". Cost is what that player's EV loses, or oop's if both are locked.
	Locked string  `json:"locked"`
	Cost   float64 `json:"lock_cost"`
	// The true cost is proven to lie from CostLower to CostUpper. They are nil for a draft, and with rake.
	CostLower *float64 `json:"lock_cost_lower,omitzero"`
	CostUpper *float64 `json:"lock_cost_upper,omitzero"`
	// Unlocked is oop's EV without the locks.
	Unlocked float64 `json:"value_unlocked"`
}

// A Frequency says how often a range takes an action.
type Frequency struct {
	Action string `json:"action"`
	// Size is what a bet was asked for as, such as "50%", and otherwise the action. Poker only.
	Size      string  `json:"size,omitzero"`
	Frequency float64 `json:"frequency"`
}
