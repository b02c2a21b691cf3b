package job

import (
	"context"
	"fmt"
	"time"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/study/record"
)

func (s *Solver) setDraft(m *model.Model) error {
	switch rivers := s.options.Draft; {
	case rivers == 0:
	case rivers < 0:
		return usage.Errorf("--draft cannot keep %d rivers", rivers)
	case m.Kind() != model.Poker:
		return usage.Errorf("--draft is for a flop, and %s is a general game", m.Name)
	case m.Cards() != model.FlopCards:
		return usage.Errorf("--draft is for a flop, and %s starts on the %s", m.Name, model.StreetNames[m.Cards()])
	case rivers < store.AllRivers:
		s.Saved.Draft = rivers
	}
	return nil
}

// draftAdvice begins the advice for a game that is too large, if it is a flop that is not drafted yet.
func (s *Solver) draftAdvice(game *model.Game) string {
	if game.Model.Cards() != model.FlopCards || s.Saved.Draft > 0 {
		return ""
	}
	settings := byBoard{s}.settings(game, s.Settings)
	settings.Draft = poker.DefaultDraft
	return fmt.Sprintf("with --draft it would need about %s; ", memory.Format(game.Poker.Memory(settings)))
}

// ProveDraft solves a draft's full game twice, with each player's flop locked in turn. maxMemory
// is as in model.Options, and progress may be nil.
func ProveDraft(
	ctx context.Context, draft *store.Contents, o Options, maxMemory int64, progress func(record.Progress),
) (record.Evaluation, error) {
	game, flop := draft.Game, draft.Strategy.Boards
	o.NeedsBoards = true
	s, err := NewSolver(game, o)
	if err != nil {
		return record.Evaluation{}, err
	}
	limit := model.Options{MaxMemory: maxMemory}.Limit()
	settings := byBoard{s}.settings(game, s.Settings)
	settings.MaxMemory = limit.Bytes
	need, err := game.Poker.ProveFlopMemory(flop, settings)
	if err != nil {
		return record.Evaluation{}, err
	}
	if need > limit.Bytes {
		const refusal = "evaluating a draft solves its full game, which needs about %s of memory, and %v"
		return record.Evaluation{}, fmt.Errorf(refusal, memory.Format(need), limit)
	}
	if progress != nil {
		settings.Progress = watchBothSides(&forecast{pot: game.Model.Scale().Pot, settings: s.Settings}, progress)
	}
	proof, err := game.Poker.ProveFlop(ctx, flop, settings)
	if err != nil {
		return record.Evaluation{}, err
	}
	e := game.Evaluation(proof)
	e.Draft = flop.Draft()
	return e, nil
}

// watchBothSides tells the second solve from the first by its iterations, which start again.
func watchBothSides(forecast *forecast, progress func(record.Progress)) func(efg.Progress) {
	locked, last := poker.OOP, -1
	return func(p efg.Progress) {
		if p.Iterations < last {
			locked = poker.IP
		}
		last = p.Iterations
		told := forecast.next(p, time.Now())
		told.LockedFlop = poker.PlayerName(locked)
		progress(told)
	}
}
