package poker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker/internal/runout"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/system/damage"
)

// A Method is a form of discounted CFR (Brown and Sandholm, 2019) for Tree.Solve.
type Method int

// The methods.
const (
	// WeightedDCFR fits its steps to each action and each street, which on real ranges
	// takes a quarter to two thirds of the iterations. If it stalls, it goes on as DCFR does.
	WeightedDCFR Method = iota
	// DCFR has α = 3/2, β = 0 and γ = 3.
	DCFR
)

// Settings says where Tree.Solve starts and when it stops. It needs a Target, a
// number of Iterations, or both.
type Settings struct {
	Method Method
	// Draft, if positive, solves a flop with only this many rivers under each turn card, and corrects each
	// hand's equity for the rest. Rivers that a swap of suits makes equal count as one. From 48 up it
	// is the exact solve. The Target, the Progress and the Result's Proof of a draft are those of that
	// sampled game, and say nothing of the real one: see Tree.ProveFlop.
	Draft int
	// Target is the exploitability to reach, in the unit of the payoffs: see Family.PotWorth.
	// Zero runs every iteration.
	Target float64
	// Iterations caps the iterations. Zero sets no cap.
	Iterations int
	// Threads caps the goroutines that work at once. Zero uses every CPU. The
	// result does not depend on it.
	Threads int
	// MaxMemory, if positive, is the bytes that the solve may take.
	MaxMemory int64
	// Start is none, one or two solutions of spots on the same street. Hands are matched by
	// their cards, and bets by their sizes. A start too poor to help is passed over.
	Start []*Solution
	// Shares says how much each of Start counts. If it is nil, the one nearer in stack counts for more.
	Shares []float64
	// Rival, if not nil, takes the place of Start if it is the less exploitable in this game.
	Rival *Solution
	// Progress, if not nil, is called whenever the gap is estimated. The first estimates may be those of
	// a coarser game, so the gap can rise once with no iteration in between.
	Progress func(efg.Progress)
	// Checkpoint, if not nil, is called between iterations with the solution as it stands,
	// which is not proved and is valid only during the call. Saving it costs about two
	// iterations, as it is not compressed.
	Checkpoint func(iterations int, soFar *Solution)
}

// A Result is the outcome of Tree.Solve.
type Result struct {
	// Proof is, for a draft, that of the sampled game. Only its Value estimates the real game's.
	Proof
	// Solution holds the regrets too, and saves them, so that a solve which starts from
	// it goes on where this one stopped.
	Solution *Solution
	// Iterations counts the updates of both players.
	Iterations int
	// Converged reports that the target was reached or, with no target, that
	// every iteration ran.
	Converged bool
	// NeedsMemory is positive if the solve stopped because the target takes wider
	// numbers than Settings.MaxMemory has room for. It is the bytes that those need.
	NeedsMemory int64
}

// Solve runs discounted CFR one board at a time. It is the way to solve a flop, and
// any game with rake, locks or trembles. It is the fastest for a turn; for a plain river,
// ogd.Adaptive on Tree.Game is faster.
//
// It keeps about three bytes for each action of each hand, and goes on in wider
// numbers by itself if the target needs them. It runs until the settings stop it or
// rounding lets it get no closer. If ctx ends first, it returns the result so far along
// with ctx's error. The result is never worse than the start.
func (t *Tree) Solve(ctx context.Context, s Settings) (Result, error) {
	if err := t.checkSettings(s); err != nil {
		return Result{}, err
	}
	plan := t.planFor(s.Draft)
	s.Draft = plan.Draft()
	if err := s.checkMemory(plan.Memory(s.forRunout()) + t.locks.bytes()); err != nil {
		return Result{}, err
	}
	settings, err := t.withStarts(s)
	if err != nil {
		return Result{}, err
	}
	if s.Checkpoint != nil {
		play := t.newBoardPlay(nil)
		solution := &Solution{tree: t, play: play}
		settings.Checkpoint = func(iterations int, soFar *runout.Strategy) {
			play.strategy = soFar
			s.Checkpoint(iterations, solution)
		}
	}
	r, err := runout.Solve(ctx, plan, settings)
	if r.Strategy == nil {
		return Result{}, err
	}
	return Result{
		Proof: t.proof(r.Proof), Solution: t.boardSolution(r.Strategy),
		Iterations: r.Iterations, Converged: r.Converged, NeedsMemory: r.NeedsMemory,
	}, err
}

func (t *Tree) checkSettings(s Settings) error {
	switch {
	case !(s.Target >= 0) || math.IsInf(s.Target, 0):
		return fmt.Errorf("the target is %v, want a finite number from 0 up", s.Target)
	case s.Iterations < 0 || s.Threads < 0:
		return fmt.Errorf("the settings ask for %d iterations on %d threads", s.Iterations, s.Threads)
	case s.Method != WeightedDCFR && s.Method != DCFR:
		return fmt.Errorf("there is no method %d", s.Method)
	case s.Target == 0 && s.Iterations == 0:
		return errors.New("the settings need a target or a number of iterations")
	}
	return t.checkDraft(s.Draft)
}

func (s Settings) checkMemory(need int64) error {
	if s.MaxMemory > 0 && need > s.MaxMemory {
		return fmt.Errorf("%w: solving it takes %d bytes, and the limit is %d", ErrTooLarge, need, s.MaxMemory)
	}
	return nil
}

func (t *Tree) withStarts(s Settings) (settings runout.Settings, err error) {
	settings = s.forRunout()
	if settings.Start, err = t.sources(s.Start, s.Shares, s.Draft); err != nil || s.Rival == nil {
		return settings, err
	}
	settings.Rival, err = t.sources([]*Solution{s.Rival}, nil, s.Draft)
	if settings.Start == nil {
		settings.Start, settings.Rival = settings.Rival, nil
	}
	return settings, err
}

func (s Settings) forRunout() runout.Settings {
	return runout.Settings{
		Method: runout.Method(s.Method), Target: s.Target, Iterations: s.Iterations, Threads: pool.Threads(s.Threads),
		MaxMemory: s.MaxMemory, Progress: s.Progress,
	}
}

// Memory estimates the bytes that Solve takes, unless it must go on in wider
// numbers. It leaves out the solutions to start from, which take none if they are
// read from files. It allocates nothing large.
func (t *Tree) Memory(s Settings) int64 {
	return t.planFor(s.Draft).Memory(s.forRunout()) + t.locks.bytes()
}

// byBoard returns the solution in the form that Solve hands out.
func (s *Solution) byBoard() (*runout.Strategy, error) {
	if b, ok := s.play.(*boardPlay); ok {
		return b.strategy, nil
	}
	// Whole vectors need not treat like suits alike.
	return s.storeByBoard(s.tree.family.Unmerged())
}

// Evaluate returns what the solution proves, on the given number of threads or, for
// zero, on every CPU. It fails for a solution that lacks its later streets, and for a draft;
// Tree.ProveFlop takes both.
func (s *Solution) Evaluate(ctx context.Context, threads int) (Proof, error) {
	if s.Draft() > 0 {
		return Proof{}, errDraftUnproved
	}
	strategy, err := s.byBoard()
	if err != nil {
		return Proof{}, err
	}
	proof, err := strategy.Prove(ctx, threads)
	return s.tree.proof(proof), err
}

// EvaluateMemory estimates the bytes that Evaluate takes for a solution that is stored
// by board, the solution itself included. For any other it is zero.
func (s *Solution) EvaluateMemory(threads int) int64 {
	if b, ok := s.play.(*boardPlay); ok {
		return b.strategy.ProofMemory(pool.Threads(threads))
	}
	return 0
}

// LastStreet returns the number of cards on the last street that the solution
// holds. It is 5 unless the solution was saved with fewer, and 3 for a draft.
func (s *Solution) LastStreet() int {
	if b, ok := s.play.(*boardPlay); ok {
		return len(s.tree.family.spot.Board) + b.streets() - 1
	}
	return riverCards
}

// Save streams the strategies up to the street whose board has lastStreet cards: 5 for all.
// Only with all does it write the regrets. A draft saves its own turns and rivers, which let it carry on.
// Of the spot, the betting and the stack it writes only a digest, so only OpenSolution reads it.
// Package study saves the files of the command.
func (s *Solution) Save(w io.Writer, lastStreet, threads int) error {
	streets := 1 + lastStreet - len(s.tree.family.spot.Board)
	if streets < 1 {
		return fmt.Errorf("the spot starts after the street of %d cards", lastStreet)
	}
	strategy, err := s.byBoard()
	if err != nil {
		return err
	}
	return strategy.Encode(w, s.tree.stamp(), streets, threads)
}

// OpenSolution returns the solution that Save wrote for the same spot, betting and
// stack, and refuses that of another game. It reads each board when that is first needed, so r
// must stay readable.
func (t *Tree) OpenSolution(r io.ReaderAt, size int64) (*Solution, error) {
	merged, err := runout.IsMerged(r)
	if err != nil {
		return nil, err
	}
	if !merged {
		t = t.unmerged()
	}
	draft, err := runout.DraftOf(r)
	if err != nil {
		return nil, err
	}
	if t.checkDraft(draft) != nil {
		return nil, damage.Errorf("it claims to be a draft, and its game is not a flop")
	}
	strategy, err := runout.Decode(t.planFor(draft), t.stamp(), r, size)
	if err != nil {
		return nil, err
	}
	return t.boardSolution(strategy), nil
}

// unmerged returns the same tree in the Unmerged family.
func (t *Tree) unmerged() *Tree {
	if len(t.family.symmetries) == 1 {
		return t
	}
	unmerged := *t
	unmerged.family = t.family.Unmerged()
	unmerged.plan = sync.OnceValue(unmerged.newPlan)
	return &unmerged
}
