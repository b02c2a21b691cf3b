package study

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/kron"
	"github.com/metanash/metanash/study/record"
)

// Info measures the game. It makes the plan's Memory exact for an engine that stores matrices.
func (p *Plan) Info() (_ record.Info, err error) {
	game, m := p.Game.game, p.Game.game.Model
	if m.Options().Engine != poker.Kron { // the engine counts what it would store
		if game, err = game.WithVectors(); err != nil {
			return record.Info{}, err
		}
		p.Game.game = game
	}
	info := record.Info{
		Name: m.Name, Kind: string(m.Kind()), Pot: m.Pot(), Stack: game.Stack(),
		Memory: p.solver.Memory(game), Algo: p.solver.Algo, Kernel: efg.Kernel(),
		ByBoard: p.solver.IsByBoard(), Draft: p.solver.Saved.Draft,
	}
	if p.base != nil && !p.isFromLine {
		info.Saved = new(p.base.Result)
	}
	if game.General != nil {
		info.Hands = [2]int{1, 1}
		info.Nonzeros = new(game.General.Nonzeros)
		info.Engine = poker.CSR.String()
		for i, player := range game.Players {
			info.Sequences[i] = int64(player.Tree.Sequences())
			info.Decisions[i] = int64(len(player.Tree.Decisions()))
		}
		return info, nil
	}
	size := game.Poker.Size()
	info.Hands, info.Sequences, info.Decisions = size.Hands, size.Sequences, size.Decisions
	info.Seconds = p.Duration().Seconds()
	info.Board = m.Spot.Board.String()
	info.Engine = m.Options().Engine.String()
	if m.Cards() > model.FlopCards {
		info.Nonzeros = new(game.Poker.Nonzeros())
	}
	if game.Game != nil {
		if stored, ok := game.Payoff.(*kron.Stored); ok {
			info.Stored = stored.Nonzeros()
		}
	}
	return info, nil
}
