package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/study"
)

// A Note tells of something that a page lacks.
type Note struct {
	Text  string
	Names []string // of the tasks that it is about, if it lists them
}

// String returns the note on one line, with only the first few names, and with
// no control characters, which a terminal would obey.
func (n Note) String() string {
	return strings.Join(strings.FieldsFunc(strings.TrimSpace(n.Text+" "+abridge(n.Names)), unicode.IsControl), " ")
}

// taskNotes tells what the solutions themselves lack.
func (j *job) taskNotes() (notes []Note) {
	tasks := len(j.set.Solutions) + len(j.set.Missing)
	if missing := j.set.Missing; len(missing) > 0 {
		notes = append(notes, Note{fmt.Sprintf("The folder lacks %d of its %d games; the same sweep command will solve them. Missing:", len(missing), tasks), missing})
	}
	if j.hasDrafts() {
		notes = append(notes, Note{Text: "A draft solves the flop with only some rivers, so its values and EVs are estimates. " +
			"This page has only its flop: metanash show and metanash serve solve any turn in full."})
	}
	var short []string
	for _, s := range j.set.Solutions {
		switch {
		case s.Converged || s.Target == 0:
		case s.Stack > 0:
			short = append(short, s.Key().String())
		default:
			short = append(short, s.Name)
		}
	}
	if len(short) > 0 {
		notes = append(notes, Note{"Stopped before the target exploitability:", short})
	}
	return notes
}

func (j *job) hasDrafts() bool {
	return slices.ContainsFunc(j.set.Solutions, func(s *study.Solution) bool { return s.Draft > 0 })
}

// omissionNotes tells what there was no room for.
func (j *job) omissionNotes(choices []choice) []Note {
	tasks, decisions := "games", "information sets"
	if j.spot != nil {
		tasks, decisions = map[bool]string{true: "stacks", false: "games"}[j.axis.Noun == "stack"], "decisions"
	}
	var openings, shown, existing, laterParts, laterLeftOut int
	var worst float64 // the share of one solution's play that goes to the streets left out
	for i, s := range j.solutions {
		if !choices[i].opening {
			continue
		}
		openings, shown, existing, laterParts = openings+1, shown+s.shown, existing+s.existing, laterParts+len(s.laterParts)
		lost := 0.0
		for r, street := range s.laterParts {
			if !choices[i].laterParts[r] && s.entry.Draft == 0 {
				laterLeftOut, lost = laterLeftOut+1, lost+street.chance
			}
		}
		worst = max(worst, lost)
	}
	var parts []string
	if all := len(j.solutions); openings < all {
		parts = append(parts, fmt.Sprintf("the strategies of %d of the %d %s (the charts show them all)", all-openings, all, tasks))
	}
	if shown < existing {
		parts = append(parts, fmt.Sprintf("the rarest %d of %d %s", existing-shown, existing, decisions))
	}
	if laterLeftOut > 0 {
		text := "the river play after %d of %d turn lines (at most %.1f%% of hands go there)"
		if len(j.spot.Board) == model.FlopCards {
			text = "the next street after %d of the %d lines that it shows up to a card (at most %.1f%% of hands go there)"
		}
		parts = append(parts, fmt.Sprintf(text, laterLeftOut, laterParts, min(math.Ceil(1000*worst)/10, 100)))
	}
	if len(parts) == 0 {
		return nil
	}
	advice := "a larger --max-size may hold more"
	if len(j.solutions) > 1 {
		advice = "a larger --max-size, or a report of one file of the folder, may hold more"
	}
	return []Note{{Text: fmt.Sprintf("To stay within %s and open quickly, the page leaves out %s. metanash export writes everything; %s.",
		memory.Format(j.options.MaxSize), strings.Join(parts, ", and "), advice)}}
}
