package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/await"
)

// Solve solves one game. It is [NewPlan] and then [Plan.Solve].
func Solve(ctx context.Context, s Spec, o Options) (*Solution, error) {
	plan, err := NewPlan(ctx, s, o)
	if err != nil {
		return nil, err
	}
	return plan.Solve(ctx)
}

// A Plan is a solve that has not begun.
type Plan struct {
	Game *Game

	options    Options
	solver     *job.Solver
	base, warm *Solution // either may be nil
	isFromLine bool      // the game is a later part of base
}

// NewPlan reads the game and chooses its method. It allocates nothing large for a poker spot.
func NewPlan(ctx context.Context, s Spec, o Options) (*Plan, error) {
	if err := atomicfile.CheckOutput("--out", o.Out, s.Files()...); err != nil {
		return nil, err
	}
	return await.Value(ctx, func() (_ *Plan, err error) {
		p := &Plan{options: o, isFromLine: s.From != ""}
		if p.Game, p.base, err = readGame(ctx, s, o); err != nil {
			return nil, err
		}
		if p.solver, err = job.NewSolver(p.Game.game, o.forJob()); err != nil {
			return nil, err
		}
		switch {
		case s.From != "" && s.Base == nil: // Warm solves an earlier street
		case p.base != nil && s.Base == nil: // it came from Warm
			err = p.StartFrom(p.base)
		case o.Warm != nil:
			err = p.StartFrom(o.Warm)
		}
		if err != nil {
			return nil, err
		}
		return p, nil
	})
}

// StartFrom takes the place of Options.Warm. It refuses a solution of another kind of game or of
// another street, and then leaves the plan as it was.
func (p *Plan) StartFrom(source Source) error {
	own, near := p.Game.game.Model, store.Choice{Stack: p.Game.Stack}
	if own.Spot != nil {
		near.Board = own.Spot.Board
	}
	warm, err := source.nearest(near, p.options.warn)
	if err != nil {
		return err
	}
	other, err := warm.outline()
	if err != nil {
		return err
	}
	const mismatch = "--warm: %s: it solves a %s, and %s is a %s"
	if kind := other.Model.Kind(); kind != own.Kind() {
		return fmt.Errorf(mismatch, warm.source(), kind+" game", own.Name, own.Kind()+" game")
	}
	if cards := other.Model.Cards(); cards != own.Cards() {
		return fmt.Errorf(mismatch, warm.source(), model.StreetNames[cards], own.Name, model.StreetNames[own.Cards()])
	}
	p.warm = warm
	return nil
}

// Memory estimates the bytes that the solve takes. If that is past the limit, it also returns
// the error that Solve would, which says what to drop.
func (p *Plan) Memory() (bytes int64, refusal error) {
	return p.solver.Memory(p.Game.game), p.solver.CheckMemory(p.Game.game)
}

// Duration guesses how long the solve of a poker spot takes from a cold start. It is 0 for a general game.
func (p *Plan) Duration() time.Duration { return p.solver.Duration(p.Game.game) }

// Solve runs until the target is reached or the options stop it, and writes Options.Out. A solution
// that fell short of its target is no error: see its Converged and its Shortfall.
//
// If ctx ends first, Solve saves and returns the best solution so far, along with ctx's error. If
// saving fails, it returns the solution along with that error. In no other case does it return both.
func (p *Plan) Solve(ctx context.Context) (*Solution, error) {
	var slot *store.Slot
	if out := p.options.Out; out != "" {
		var err error
		if slot, err = store.ClaimFile(out, p.Game.game, p.options.warn); err != nil {
			return nil, err
		}
		defer slot.Close()
		slot.Force = p.options.Force
	}
	r, err := await.Value(ctx, func() (*singleRun, error) { return p.begin(ctx, slot) })
	if err != nil {
		return nil, err
	}
	start, began := r.job.Start.Vectors.Strategy, time.Now()
	solved, solveErr := r.job.Run(ctx)
	r.close() // Out may replace those files
	if errors.Is(solveErr, store.ErrDamaged) && p.warm != nil {
		return nil, fmt.Errorf("--warm: %s: %w", p.warm.source(), solveErr)
	}
	isInterrupted := solveErr != nil && errors.Is(solveErr, ctx.Err())
	if solveErr != nil && !(isInterrupted && solved.HasStrategy()) {
		return nil, solveErr
	}
	solved = r.job.NoWorseThan(start, solved)
	answer := p.noWorseThanWarm(ctx, r.job.Answer(solved, time.Since(began)))
	solution := solutionOf(answer)
	if !solution.Converged && !isInterrupted {
		solution.Shortfall = r.job.Shortfall(solved)
	}
	if slot == nil {
		return solution, solveErr
	}
	better, err := r.job.Save(ctx, solved, answer)
	if better != nil {
		solution.IsOutdone = true
		p.options.warn(outdone(better, solution.Pot) + "; --force replaces it")
	}
	return solution, cmp.Or(err, solveErr)
}

// noWorseThanWarm puts the solution that the solve started from in the place of an answer, if that is a
// better one to the same game. A solve that works in narrower numbers than its start has rounds it.
func (p *Plan) noWorseThanWarm(ctx context.Context, a store.Answer) store.Answer {
	warm := p.warm
	if warm == nil || warm.IsCheckpoint || a.Result.Target == 0 {
		return a
	}
	if warm.Draft != a.Result.Draft || warm.Reached() >= a.Result.Reached() {
		return a
	}
	if warm.saved != nil && (warm.solver.LastStreet() < model.RiverCards || !warm.saved.Solves(ctx, a.Game)) {
		return a
	}
	if warm.saved == nil && warm.held.Game.Identity() != a.Game.Identity() {
		return a
	}
	better, err := warm.answer()
	if err != nil {
		return a
	}
	better.Solver, better.Result = a.Solver, a.Result
	better.Result.Evaluation = warm.Evaluation
	better.Result.Name, better.Result.Variant = a.Result.Name, a.Result.Variant
	better.Result.DraftExploitability = warm.DraftExploitability
	better.Result.Converged = warm.Reached() <= a.Result.Target
	return better
}

// A singleRun is the job of a Plan, with the files that it holds open.
type singleRun struct {
	job  *job.Job
	warm *store.Contents // may be nil
}

func (r *singleRun) close() {
	if r.warm != nil {
		r.warm.Close()
	}
	r.job.CloseSource()
}

// begin builds the game, and reads what the solve starts from. slot may be nil.
func (p *Plan) begin(ctx context.Context, slot *store.Slot) (*singleRun, error) {
	game, err := p.solver.Prepare(p.Game.game)
	if err != nil {
		return nil, err
	}
	r := &singleRun{job: p.solver.NewJob(game, p.options.Progress)}
	if p.warm != nil {
		if r.warm, err = p.warm.contents(ctx); err != nil {
			return nil, err
		}
		if err := r.job.WarmStart(r.warm); err != nil {
			r.close()
			return nil, fmt.Errorf("--warm: %s: %w", p.warm.source(), err)
		}
	}
	r.job.Slot = slot
	if carriesOn := r.job.KeepCheckpoints(ctx); !carriesOn && !p.options.Force {
		r.job.TakeUp(ctx)
	}
	return r, nil
}
