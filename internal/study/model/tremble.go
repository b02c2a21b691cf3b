package model

import (
	"fmt"
	"io"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/solver/tremble"
	"github.com/metanash/metanash/internal/study/infosets"
	"github.com/metanash/metanash/internal/text/textio"
)

// HasGeneralTremble reports a general game in which every action has a least probability. Its sequence
// form is that of the game without, so only Game.Evaluate and Game.MethodFor know of the tremble.
func (m *Model) HasGeneralTremble() bool { return m.Kind() == General && m.Betting().Tremble > 0 }

// trembleLine ends the source of a general game that has a tremble, so that it is never taken for the game without.
func trembleLine(least float64) []byte {
	if least == 0 {
		return nil
	}
	return fmt.Appendf(nil, "-tremble %v\n", least)
}

// Evaluate is efg.Game.Evaluate, but with any tremble the bracket is for the game that has it.
func (g *Game) Evaluate(profile efg.Profile) (efg.Bracket, error) {
	if g.Model.HasGeneralTremble() {
		return tremble.Evaluate(g.Game, g.Model.Betting().Tremble, profile)
	}
	return g.Game.Evaluate(profile)
}

// MethodFor returns the method that was chosen, unless the game has a tremble, which that would not keep to.
func (g *Game) MethodFor(chosen efg.Method) efg.Method {
	if g.Model.HasGeneralTremble() {
		return tremble.Method{Least: g.Model.Betting().Tremble}
	}
	return chosen
}

// readInfoSets reads a strategy CSV of a general game, which must keep to any tremble.
func (g *Game) readInfoSets(r io.Reader, name string) (efg.Profile, error) {
	profile, err := infosets.ReadCSV(r, name, g.General)
	if err != nil || !g.Model.HasGeneralTremble() {
		return profile, err
	}
	least := g.Model.Betting().Tremble
	const printed = 1 - 1e-5 // what six digits may leave of it
	for player, x := range profile {
		for i, d := range g.Players[player].Tree.Decisions() {
			set := g.General.InfoSets[player][i]
			for a, action := range set.Actions {
				if x[int(d.First)+a] < printed*least*x[d.Parent] {
					const problem = "action %q at information set %q is rarer than the tremble of %v"
					return efg.Profile{}, textio.Named(name, fmt.Errorf(problem, action, set.Label, least))
				}
			}
		}
	}
	return profile, nil
}
