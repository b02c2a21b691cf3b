package model

import (
	"context"
	"io"
	"math"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/study/record"
)

// A Strategy is both players' play in a game, in one of two forms.
type Strategy struct {
	// Vectors is the form of a general game, and of poker solved over whole vectors.
	Vectors efg.Profile
	// Boards is the form of poker solved board by board, or nil.
	Boards *poker.Solution
}

// Solution returns a strategy of a poker game in terms of cards and bets.
func (g *Game) Solution(s Strategy) (*poker.Solution, error) {
	if s.Boards != nil {
		return s.Boards, nil
	}
	return g.Poker.Solution(g.Game, s.Vectors)
}

// InVectors returns the game with its sequence form, and a strategy in that form. For
// that the game may have to do without its rake, locks and trembles.
func (g *Game) InVectors(s Strategy) (*Game, efg.Profile, error) {
	if s.Boards == nil {
		return g, s.Vectors, nil
	}
	plain, err := g.Model.plain()
	if err != nil {
		return nil, efg.Profile{}, err
	}
	game, err := plain.Build(g.Stack())
	if err != nil {
		return nil, efg.Profile{}, err
	}
	profile, err := game.Poker.Profile(game.Game, s.Boards)
	return game, profile, err
}

// Prove returns what a strategy proves.
func (g *Game) Prove(ctx context.Context, s Strategy) (record.Evaluation, error) {
	if s.Boards == nil {
		bracket, err := g.Evaluate(s.Vectors)
		return g.Evaluation(ProofOf(bracket)), err
	}
	if need := s.Boards.EvaluateMemory(0); need > g.Model.MaxMemory() {
		return record.Evaluation{}, g.Model.MemoryError(need, "export reads only the lines that it is asked for")
	}
	proof, err := s.Boards.Evaluate(ctx, 0)
	return g.Evaluation(proof), err
}

// Evaluation returns the figures of a proof, as they are printed and stored.
func (g *Game) Evaluation(p poker.Proof) record.Evaluation {
	e := record.Evaluation{Name: g.Model.Name, Stack: g.Stack(), Value: p.Value}
	e.Exploitability = record.Figure(p.Exploitability())
	if g.Model.IsGeneralSum() {
		oop, ip := record.Figure(p.Gains[poker.OOP]), record.Figure(p.Gains[poker.IP])
		e.Raked = &record.Raked{ValueIP: p.ValueIP, GainOOP: oop, GainIP: ip}
	} else if e.HasProof() {
		e.Lower, e.Upper, e.Gap = new(p.Lower), new(p.Upper), new(p.Gap())
	}
	if g.Model.Scale().InPrizes {
		premiums := g.Poker.RiskPremiums()
		e.Prized = &record.Prized{PotWorth: g.Model.PercentBase(), PremiumOOP: premiums[poker.OOP], PremiumIP: premiums[poker.IP]}
	}
	if g.Poker != nil {
		e.PercentOfPot = new(100 * e.Exploitability / record.Figure(g.Model.PercentBase()))
	}
	return e
}

// Estimate is Evaluation for a draft. It keeps only the values, as the proof is of another game.
func (g *Game) Estimate(sampled poker.Proof, draft int) record.Evaluation {
	unknown := math.NaN()
	e := g.Evaluation(poker.Proof{
		Bracket: efg.Bracket{Value: sampled.Value, Lower: unknown, Upper: unknown},
		ValueIP: sampled.ValueIP, Gains: [2]float64{unknown, unknown},
	})
	e.Draft = draft
	return e
}

// ProofOf returns the proof of a zero-sum game.
func ProofOf(b efg.Bracket) poker.Proof {
	return poker.Proof{Bracket: b, ValueIP: -b.Value, Gains: [2]float64{b.Upper - b.Value, b.Value - b.Lower}}
}

// ReadStrategy reads a strategy CSV for the game at a stack, and returns that game too.
func (m *Model) ReadStrategy(stack float64, r io.Reader, name string) (game *Game, s Strategy, err error) {
	plain, err := m.plain()
	if err != nil {
		return nil, s, err
	}
	if game, err = plain.Unmerged().Build(stack); err != nil {
		return nil, s, err
	}
	switch {
	case m.Kind() == General:
		s.Vectors, err = game.readInfoSets(r, name)
	case !m.NeedsBoards():
		s.Vectors, err = game.Poker.ReadCSV(r, name)
	default:
		if game, err = m.Outline(stack); err == nil {
			s.Boards, err = game.Poker.ReadSolution(r, name)
		}
	}
	return game, s, err
}
