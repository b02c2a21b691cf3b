package record

import (
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/efg/poker"
)

// A Line is where a line of play leads: to one decision or, if a card comes there, to one for each card.
type Line struct {
	// Line has a "*" in place of each card that is left open.
	Line      string     `json:"line"`
	Player    string     `json:"player"`
	Pot       float64    `json:"pot"`
	Decisions []Decision `json:"cards"` // from the aces down
	// Draft is that of the solution. If the turn card is left open, a draft gives its own rough turns.
	Draft int `json:"draft,omitzero"`
	// LacksEVs reports that the EVs are undefined, as working them out would take long.
	LacksEVs bool `json:"-"`
}

// A Decision holds the figures of the range that acts at one line of a poker solution. Its means
// weigh each hand by how often it is there.
type Decision struct {
	Line   string  `json:"line"`
	Player string  `json:"player"`
	Cards  string  `json:"cards"` // the board there
	Pot    float64 `json:"pot"`
	// Invested is the player's part of the pot, which an EV in chips counts as spent.
	Invested float64 `json:"invested"`
	// FoldEV is what giving up here is worth, and PotWorth is Pot in the unit of the EVs. InPrizes reports
	// that those are equities in a tournament, and not chips.
	FoldEV   float64 `json:"fold_ev"`
	PotWorth float64 `json:"pot_worth"`
	InPrizes bool    `json:"in_prizes,omitzero"`
	// Chance is the share of the deals with these cards in which play comes here.
	Chance float64 `json:"chance"`
	// Frequency is the share of all deals in which play comes here, so it counts the chance of the line's cards too.
	Frequency float64 `json:"-"`
	Combos    float64 `json:"combos"`
	Equity    Figure  `json:"equity"`
	EV        Figure  `json:"ev"`
	// Realization is what the player takes out of the pot, over its equity in it.
	Realization Figure   `json:"realization"`
	Actions     []Action `json:"actions"`
	Hands       []Hand   `json:"hands,omitempty"`
	// IsRare reports that the line is too rare for its play and its EVs to mean much.
	IsRare   bool `json:"rare"`
	IsLocked bool `json:"locked"`
	// IsProved is false in a draft, and on a street that was not saved and has been solved again outside the proof.
	IsProved bool `json:"proved"`
	// EVScale is how the EVs are counted: see Scaled.
	EVScale EVScale `json:"ev_scale,omitzero"`
	// Draft is that of the solution. Its turns are solved in full, from the ranges that arrive.
	Draft int `json:"draft,omitzero"`
}

// Sizes returns the Size of each action.
func (d *Decision) Sizes() (sizes []string) {
	for _, action := range d.Actions {
		sizes = append(sizes, action.Size)
	}
	return sizes
}

// An Action holds the figures of the hands that take it, or of all hands if none does.
type Action struct {
	Action    string  `json:"action"`
	Size      string  `json:"size"`
	Frequency float64 `json:"frequency"`
	EV        Figure  `json:"ev"`
	Equity    Figure  `json:"equity"`
}

// A Hand holds the figures of one hand. Its lists follow the decision's actions.
type Hand struct {
	Hand          string    `json:"hand"`
	Reach         float64   `json:"reach"`
	Equity        Figure    `json:"equity"`
	Probabilities []float64 `json:"probabilities"`
	EV            []Figure  `json:"ev"`

	Cards  poker.Hand `json:"-"`
	Weight float64    `json:"-"` // in the decision's means
}

// An InfoSet is the play at one information set of a general game.
type InfoSet struct {
	Player int // 0 or 1
	labeled.InfoSet
	Probabilities []float64 // of each action

	// Reach is the probability that play comes to the set.
	Reach float64
	// EV holds the player's own expected payoff after each action, given that
	// play has come to the set. It is nil if chance or the opponent never lets it.
	EV []float64
}
