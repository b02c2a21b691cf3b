package record

import (
	"fmt"
	"strings"
	"time"

	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/words"
)

// A Work is a saved solution or sweep, as a list shows it.
type Work struct {
	// Path is from the folder that was listed. That of a sweep ends with "/".
	Path  string    `json:"path"`
	Saved time.Time `json:"saved"`
	Name  string    `json:"game,omitzero"`
	// These are zero for a general game, and where they differ within a sweep.
	Board string  `json:"board,omitzero"`
	Pot   float64 `json:"pot,omitzero"`
	Stack float64 `json:"stack,omitzero"`
	Hands [2]int  `json:"hands,omitzero"`
	Terms string  `json:"terms,omitzero"`
	Draft int     `json:"draft,omitzero"`
	// Solutions counts those of a sweep.
	Solutions int `json:"solutions,omitzero"`
	// Problem says why it cannot be read.
	Problem string `json:"problem,omitzero"`
}

// Spot returns such as "pot 55, stack 975, 412 and 380 hands, draft".
func (w Work) Spot() string {
	var parts []string
	add := func(has bool, text string) {
		if has {
			parts = append(parts, text)
		}
	}
	add(w.Problem != "", "cannot be read")
	add(w.Solutions > 0, "a sweep of "+words.Count(w.Solutions, "game"))
	add(w.Pot == 0 && w.Name != "", w.Name)
	add(w.Pot > 0, "pot "+textio.Amount(w.Pot))
	add(w.Stack > 0, "stack "+textio.Amount(w.Stack))
	add(w.Hands[0] > 0, fmt.Sprintf("%d and %d hands", w.Hands[0], w.Hands[1]))
	add(w.Terms != "", w.Terms)
	add(w.Draft > 0, "draft")
	return strings.Join(parts, ", ")
}
