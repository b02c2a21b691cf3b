package record

// Regrets compares a sweep with the bounds of the paper; see meta.Summary.
type Regrets struct {
	Gap        float64       `json:"mean_gap"`
	Regrets    [2]Figure     `json:"mean_regrets"`
	Hindsight  [2]float64    `json:"hindsight_similarity"`
	Equilibria float64       `json:"equilibrium_similarity"`
	TaskBound  Figure        `json:"mean_gap_bound"`
	Bound      Figure        `json:"theorem_bound"`
	Proven     bool          `json:"theorem_proven"`
	Tasks      []TaskRegrets `json:"tasks"`
}

// TaskRegrets is one task's part in Regrets; see meta.Account.
type TaskRegrets struct {
	Task       int       `json:"task"` // its place in the order of the sweep, from 1
	Name       string    `json:"game"`
	Stack      float64   `json:"stack,omitzero"`
	Iterations int       `json:"iterations"`
	Gap        float64   `json:"gap"`
	Regrets    [2]Figure `json:"regrets"`
	Distance   float64   `json:"start_distance"`
	Bound      Figure    `json:"gap_bound"`
	Proven     bool      `json:"bound_proven"`
}
