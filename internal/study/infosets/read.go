package infosets

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/text/textio"
)

// maxBytes limits a table, once decompressed.
const maxBytes = 1 << 30

// sumTolerance admits probabilities that were rounded to two places, such as 0.33 three times.
const sumTolerance = 0.0101

// ReadCSV reads a profile from a table with the columns player, infoset, action
// and probability, in any order and among any others. A player is given by name,
// or as 1 or 2. An action without a row is never played. A set may lack rows
// only if its player never goes there. Errors start with name and the line.
func ReadCSV(r io.Reader, name string, g *labeled.Game) (efg.Profile, error) {
	sides := [2]*side{newSide(g, 0), newSide(g, 1)}
	err := textio.ReadTable(r, maxBytes, columns[:], func(cells []string) error {
		who := label(cells[0])
		player := slices.IndexFunc(g.Names[:], func(name string) bool { return textio.Canonical(name) == who })
		if player < 0 {
			player = slices.Index([]string{"1", "2"}, who)
		}
		if player < 0 {
			return fmt.Errorf("the player %q is neither %q nor %q, nor 1 or 2", who, g.Names[0], g.Names[1])
		}
		return sides[player].set(label(cells[1]), label(cells[2]), cells[3])
	})
	var profile efg.Profile
	for player := 0; player < 2 && err == nil; player++ {
		profile[player], err = sides[player].realize()
	}
	if err != nil {
		return efg.Profile{}, textio.Named(name, err)
	}
	return profile, nil
}

// label returns a cell's text in the form in which labels are compared.
func label(cell string) string { return textio.Canonical(textio.FromCell(cell)) }

// A side collects one player's rows.
type side struct {
	name      string
	tree      *efg.Treeplex
	sets      []labeled.InfoSet
	decisions map[string]int
	sequences map[choice]int
	behavior  []float64
	given     []bool // whether each sequence has had a row
}

type choice struct {
	decision int
	action   string
}

func newSide(g *labeled.Game, player int) *side {
	tree := g.Players[player].Tree
	s := &side{
		name: g.Names[player], tree: tree, sets: g.InfoSets[player],
		decisions: make(map[string]int, len(tree.Decisions())), sequences: make(map[choice]int, tree.Len()),
		behavior: make([]float64, tree.Len()), given: make([]bool, tree.Len()),
	}
	for i, d := range tree.Decisions() {
		s.decisions[textio.Canonical(s.sets[i].Label)] = i
		for a, action := range s.sets[i].Actions {
			s.sequences[choice{i, textio.Canonical(action)}] = int(d.First) + a
		}
	}
	return s
}

func (s *side) set(infoSet, action, probability string) (err error) {
	decision, ok := s.decisions[infoSet]
	if !ok {
		return fmt.Errorf("player %q has no information set %q", s.name, infoSet)
	}
	sequence, ok := s.sequences[choice{decision, action}]
	if !ok {
		actions := s.sets[decision].Actions
		return fmt.Errorf("information set %q has no action %q; its actions start %q",
			infoSet, action, actions[:min(8, len(actions))])
	}
	if s.given[sequence] {
		return fmt.Errorf("a second row for action %q of information set %q", action, infoSet)
	}
	s.given[sequence] = true
	s.behavior[sequence], err = parseProbability(probability)
	return err
}

// parseProbability reads 0.25, 0,25, 1/4 or 25%. No probability has a thousands
// separator, so a comma is never ambiguous.
func parseProbability(cell string) (float64, error) {
	text, percent := strings.CutSuffix(cell, "%")
	above, below, isFraction := strings.Cut(strings.Replace(strings.TrimSpace(text), ",", ".", 1), "/")
	probability, err := strconv.ParseFloat(above, 64)
	if isFraction && err == nil {
		var divisor float64
		divisor, err = strconv.ParseFloat(below, 64)
		probability /= divisor
	}
	if percent {
		probability /= 100
	}
	// ParseFloat alone would also take hexadecimal numbers and "inf".
	isDecimal := strings.Trim(above+below, "0123456789+-.eE") == ""
	if err != nil || !isDecimal || !(probability >= 0 && probability <= 1+sumTolerance) {
		return 0, fmt.Errorf("the probability %.40q is not a number from 0 to 1", cell)
	}
	return probability, nil
}

// realize checks each set's probabilities, and returns them in sequence form.
func (s *side) realize() ([]float64, error) {
	played := make([]bool, s.tree.Len())
	played[0] = true
	for i, d := range s.tree.Decisions() {
		sum := 0.0
		for a := d.First; a < d.First+d.Actions; a++ {
			sum += s.behavior[a]
			played[a] = played[d.Parent] && s.behavior[a] > 0
		}
		switch {
		case sum == 0 && !played[d.Parent]:
		case !slices.Contains(s.given[d.First:d.First+d.Actions], true):
			return nil, fmt.Errorf("no row for information set %q, which player %q can reach", s.sets[i].Label, s.name)
		case math.Abs(sum-1) > sumTolerance:
			return nil, fmt.Errorf("the probabilities at information set %q of player %q add up to %.6g, not 1",
				s.sets[i].Label, s.name, sum)
		}
	}
	return s.tree.Realize(s.behavior)
}
