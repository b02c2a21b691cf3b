package record

import (
	"cmp"
	"slices"
)

// A Review is what the decisions in some played hands have lost.
type Review struct {
	// Hands are those that were reviewed, in the order of their file.
	Hands []ReviewedHand `json:"hands"`
	// Skipped are the others.
	Skipped []SkippedHand `json:"skipped,omitempty"`
}

// GivenRange is the role of a range that the user has chosen.
const GivenRange = "as given"

// A SkippedHand says why a hand was passed over.
type SkippedHand struct {
	Hand   string `json:"hand"`
	Reason string `json:"reason"`
}

// A ReviewedHand is one hand from the flop on. Its pairs are for oop and ip.
type ReviewedHand struct {
	Hand  string `json:"hand"` // its number in the history
	Board string `json:"board"`
	// BigBlind, and Pot and Stack on the flop, are in the history's own unit.
	BigBlind float64 `json:"big_blind"`
	Pot      float64 `json:"pot"`
	Stack    float64 `json:"stack"`
	// Ranges are those assumed on the flop. Roles says what each stands for, such as "a three-bet".
	Ranges [2]string `json:"ranges"`
	Roles  [2]string `json:"roles"`
	// Commands solve each street as the review did. Each but the first starts from the file of the one before.
	Commands []string `json:"commands"`
	Plays    []Play   `json:"decisions"`
}

// A Play is one decision of a hero, beside the best one.
type Play struct {
	Hand   string `json:"hand"`
	Street string `json:"street"`
	// Action and Best are named as in a line: "x", "f", "c" or "b250".
	Action string `json:"action"`
	Best   string `json:"best"`
	// Loss is the EV of Best less that of Action, in big blinds. It is undefined if the hero's cards block
	// all that the opponent is taken to have.
	Loss Figure `json:"loss"`

	Hero   string `json:"hero"`
	Player string `json:"player"` // "oop" or "ip"
	Cards  string `json:"cards"`
	Board  string `json:"board"`
	// Line leads to the decision from the start of its street, in the solution of that street.
	Line string `json:"line"`
	// Choices are all the actions there.
	Choices []Choice `json:"choices"`
	// IsOutsideRange reports that the range assumed before the flop lacks the hero's cards.
	IsOutsideRange bool `json:"outside_range"`
	// IsOffPath reports that the solution almost never comes here with the hero's cards.
	IsOffPath bool `json:"off_path"`
	// IsRare reports that the solution almost never comes here at all, so that the opponent's range is a guess.
	IsRare bool `json:"rare"`
	// IsDraft reports a flop, whose EVs are the estimates of a draft.
	IsDraft bool `json:"draft"`
}

// A Choice is one action of the hero's cards.
type Choice struct {
	Action      string  `json:"action"`
	Size        string  `json:"size"`
	Probability float64 `json:"probability"`
	// EV is in big blinds and counts from the decision, so a fold is worth 0.
	EV Figure `json:"ev"`
}

// Costliest returns the decisions of all hands, with the greatest loss first.
func (r *Review) Costliest() (plays []Play) {
	for _, hand := range r.Hands {
		plays = append(plays, hand.Plays...)
	}
	slices.SortStableFunc(plays, func(a, b Play) int { return cmp.Compare(b.Loss, a.Loss) })
	return plays
}
