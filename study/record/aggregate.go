package record

// An Aggregate is one decision across the tasks of a sweep.
type Aggregate struct {
	Line   string `json:"line"`
	Player string `json:"player"`
	// Draft is the fewest rivers of any task that is a draft, or 0 if none is.
	Draft int `json:"draft,omitzero"`
	// Actions names the columns of every row's Frequencies, by their sizes.
	Actions []string `json:"actions"`
	Tasks   []Row    `json:"tasks"`
	Mean    Figures  `json:"mean"`
	Groups  []Group  `json:"groups,omitempty"` // of a sweep over boards
	// Lacking names the tasks whose trees have no such line.
	Lacking []string `json:"lacking,omitempty"`
}

// A Row is the decision in one task.
type Row struct {
	TaskKey
	Line   string `json:"line"`
	IsRare bool   `json:"rare"`
	Draft  int    `json:"draft,omitzero"`
	Figures

	Decision Decision `json:"-"` // without its hands
}

// Figures are the numbers of a Row, or a mean of rows.
type Figures struct {
	// Share is a row's part in the mean of all: the task's Mass times the Frequency of the line, rescaled.
	Share       float64   `json:"share"`
	Frequencies []float64 `json:"frequencies"`
	EV          Figure    `json:"ev"`
	Equity      Figure    `json:"equity"`
	Realization Figure    `json:"realization"`
}

// A Group is the tasks whose boards have a trait in common.
type Group struct {
	Trait string `json:"trait"` // such as "suits"
	Group string `json:"group"` // such as "rainbow"
	Order int    `json:"order"` // of the group among those of the trait
	Tasks int    `json:"tasks"`
	Figures
}
