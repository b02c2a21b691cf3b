package record

// Simplified is the solve around a player's simpler strategy, and what that strategy costs.
type Simplified struct {
	Result
	Player string `json:"player"`
	// Step is what the player's probabilities on the first street are multiples of, or 0 if they were not rounded.
	Step float64 `json:"step,omitzero"`
	// Size is the one bet that was kept, and Sizes has every one that was tried. Both are empty if all were kept.
	Size  string     `json:"size,omitzero"`
	Sizes []SizeCost `json:"sizes,omitempty"`
	// Cost is the player's EV before, less that after. Each solve has an error, so it can be a little under 0.
	Cost float64 `json:"cost"`
	// CostUpper is proven: against any opponent, the simpler strategy gets at least the value of the game less this.
	// It is nil for a draft, and with rake.
	CostUpper *float64 `json:"cost_upper"`
}

// A SizeCost is what keeping only one bet costs, before any rounding.
type SizeCost struct {
	Size string  `json:"size"`
	Cost float64 `json:"cost"`
}
