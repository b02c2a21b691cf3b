package job

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/study/record"
)

// lockCost solves the game once more without its locks. It returns nil if there are none, or
// if that cannot be done.
func (j *Job) lockCost(ctx context.Context, solved Outcome) *record.LockCost {
	if j.Game.Poker == nil || j.options.NoLockCost || !solved.Converged || solved.Target == 0 {
		return nil
	}
	isLocked := j.Game.Poker.LockedPlayers()
	if isLocked == [2]bool{} {
		return nil
	}
	free, err := j.solveUnlocked(ctx, solved)
	if err != nil {
		if ctx.Err() == nil {
			j.Warnf("what the locks cost is left out: %v", err)
		}
		return nil
	}
	player := slices.Index(isLocked[:], true)
	before, after := j.Game.Evaluation(free), j.Game.Evaluation(solved.Proof)
	cost := &record.LockCost{
		Locked: poker.PlayerName(player), Cost: before.Values()[player] - after.Values()[player], Unlocked: free.Value,
	}
	if j.Saved.Draft == 0 {
		cost.CostLower, cost.CostUpper = before.LossBounds(&after, player)
	}
	if isLocked == [2]bool{true, true} {
		cost.Locked = "both"
	} else if cost.CostLower != nil {
		cost.CostLower = new(max(*cost.CostLower, 0)) // a player never gains by having fewer choices
	}
	return cost
}

// solveUnlocked remembers its proofs, as the tasks of a sweep may differ only in their locks.
func (j *Job) solveUnlocked(ctx context.Context, solved Outcome) (poker.Proof, error) {
	m, err := j.Game.Model.Unlocked()
	if err != nil {
		return poker.Proof{}, err
	}
	game, err := m.Outline(j.Game.Stack())
	if err != nil {
		return poker.Proof{}, err
	}
	key := game.Identity()
	j.mu.Lock()
	known, isKnown := j.unlockedProofs[key]
	j.mu.Unlock()
	if isKnown {
		return known, nil
	}
	asked := efg.Settings{Target: solved.Target, Iterations: j.Settings.Iterations, Threads: j.Threads}
	settings := byBoard{j.Solver}.settings(game, asked)
	held := j.Memory(j.Game)
	if need := held + game.Poker.Memory(settings); need > m.MaxMemory() {
		return poker.Proof{}, m.MemoryError(need, "solve it without them to compare")
	}
	settings.MaxMemory -= held
	if j.Start.unlocked != nil {
		settings.Start = []*poker.Solution{j.Start.unlocked}
	} else if m.Cards() > model.FlopCards { // a flop's start with other symmetries would take several times the memory
		settings.Start = []*poker.Solution{solved.Strategy.Boards}
	}
	if j.Progress != nil {
		forecast := &forecast{pot: m.Scale().Pot, settings: asked, isDraft: j.Saved.Draft > 0}
		settings.Progress = func(p efg.Progress) {
			progress := forecast.next(p, time.Now())
			progress.IsUnlocked = true
			j.Progress(progress)
		}
	}
	r, err := game.Poker.Solve(ctx, settings)
	if err != nil {
		return poker.Proof{}, err
	}
	if !r.Converged {
		return poker.Proof{}, fmt.Errorf("without them the solve stopped at %s",
			m.Scale().Exploitability(r.Exploitability()))
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.unlockedProofs[key] = r.Proof
	return r.Proof, nil
}
