package record

// Info is the size of a game, and what solving it would take. Each pair is for the two players.
type Info struct {
	Name      string   `json:"game"`
	Kind      string   `json:"kind"` // "poker" or "general"
	Board     string   `json:"board,omitzero"`
	Pot       float64  `json:"pot,omitzero"`
	Stack     float64  `json:"stack,omitzero"`
	Hands     [2]int   `json:"hands"`
	Sequences [2]int64 `json:"sequences"`
	Decisions [2]int64 `json:"decision_points"`
	Nonzeros  *int64   `json:"nonzeros,omitzero"` // nil for a flop, where counting them takes long
	Engine    string   `json:"engine"`
	ByBoard   bool     `json:"by_board,omitzero"` // the solve goes board by board, and so uses no Engine
	Draft     int      `json:"draft,omitzero"`    // the rivers under each turn card, if Memory is for a draft
	Stored    int64    `json:"engine_nonzeros,omitzero"`
	Memory    int64    `json:"memory_bytes"`
	Seconds   float64  `json:"estimated_seconds,omitzero"` // a guess at a cold solve of a poker spot
	Algo      string   `json:"algo"`                       // that Memory is for
	Kernel    string   `json:"kernel"`
	// Saved is the result of the solution that the game was taken from, if any.
	Saved *Result `json:"saved,omitzero"`
}
