package study

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study/record"
)

// A Simplification says how one player's strategy on the first street is made easier to play.
type Simplification struct {
	Player string // "oop" or "ip"
	// Step is what each hand's probabilities become multiples of, such as "25%". "100%" leaves each hand
	// one action. The default is 25%, or with OneSize no rounding.
	Step string
	// OneSize keeps only the best of the player's bets. Raises stay as they are.
	OneSize bool
}

const defaultStep = "25%"

// parse returns the player, and the parts that a mix is rounded to or 0.
func (how Simplification) parse() (player, parts int, _ error) {
	name, err := words.OneOf("oop", "ip")(how.Player)
	if err != nil {
		return 0, 0, usage.Errorf("--player: want oop or ip, whose strategy is to be simpler")
	}
	if name == "ip" {
		player = poker.IP
	}
	if how.Step == "" && how.OneSize {
		return player, 0, nil
	}
	if how.Step == "" {
		how.Step = defaultStep
	}
	// 33% stands for a third.
	const leastStep, slack = 0.01, 0.021
	step, ok := words.Share(how.Step)
	if !ok || step < leastStep || !(math.Abs(math.Round(1/step)*step-1) < slack) {
		return 0, 0, usage.Errorf("--step %.20q: want a whole part of 100%%, from 1%% up, such as 25%%, 33%% or 100%%", how.Step)
	}
	return player, int(math.Round(1 / step)), nil
}

// Simplify makes a player's first street simpler, solves the rest of the game around it, and finds what it costs.
// The options are those of [Solve], and by default have the solution's own target. Unless they ask for a draft, every
// solve is exact and the cost has a proven bound. So a solution that is a draft is first solved in full.
func (s *Solution) Simplify(ctx context.Context, how Simplification, o Options) (*Solution, record.Simplified, error) {
	player, parts, err := how.parse()
	if err != nil {
		return nil, record.Simplified{}, err
	}
	if o.Target == "" && o.Iterations == 0 && s.Target > 0 {
		o.Target = textio.Amount(s.Target)
	}
	run := &simplifier{player: player, options: o}
	if err := run.start(ctx, s); err != nil {
		return nil, record.Simplified{}, err
	}
	found := record.Simplified{Player: poker.PlayerName(player)}
	simpler := run.before
	if how.OneSize {
		if simpler, err = run.keepOneSize(ctx, &found); err != nil {
			return nil, found, err
		}
	}
	if parts > 0 {
		found.Step = 1 / float64(parts)
		simpler, err = run.round(ctx, simpler, parts)
	} else if o.Out != "" {
		err = simpler.Save(ctx, o.Out)
	}
	if err != nil {
		return nil, found, err
	}
	found.Result = simpler.Result
	found.Cost = run.cost(simpler)
	if run.before.Draft == 0 {
		_, found.CostUpper = run.before.LossBounds(&simpler.Evaluation, player)
	}
	return simpler, found, nil
}

// A simplifier is the state of one call of Simplify.
type simplifier struct {
	player  int
	options Options
	before  *Solution // of the game as it is
}

// start solves the game as it is, unless the solution is already of the kind that the options ask for.
func (r *simplifier) start(ctx context.Context, s *Solution) (err error) {
	game, err := s.Game()
	switch {
	case err != nil:
		return err
	case game.General != nil:
		return usage.Errorf("%s solves a general game, and only a poker spot has streets and sizes", s.source())
	case s.IsCheckpoint:
		return fmt.Errorf("%s is the checkpoint of a solve, and has no value to compare with", s.source())
	case r.options.Out != "" && atomicfile.IsSame(r.options.Out, s.Path):
		return usage.Errorf("--out would replace %s, which the cost is measured from", s.Path)
	}
	r.before = s
	if s.Draft != r.options.Draft {
		r.before, err = r.solve(ctx, Spec{Base: s}, s, "")
	}
	return err
}

func (r *simplifier) solve(ctx context.Context, spec Spec, warm *Solution, out string) (*Solution, error) {
	o := r.options
	o.Warm = warm
	o.Out = out
	o.NoLockCost = true
	return Solve(ctx, spec, o)
}

func (r *simplifier) cost(after *Solution) float64 {
	return r.before.Values()[r.player] - after.Values()[r.player]
}

// walk visits the player's decisions on the first street.
func (r *simplifier) walk(ctx context.Context, s *Solution, visit func(*poker.Node)) error {
	play, err := s.Play(ctx)
	if err != nil {
		return err
	}
	defer play.Close()
	street, err := play.Poker.Select(poker.Selection{Cards: len(play.Setup.Spot.Board)})
	if err != nil {
		return err
	}
	return play.blame(street.WithContext(ctx).Walk(func(n *poker.Node) error {
		if n.Player == r.player {
			visit(n)
		}
		return nil
	}))
}

// keepOneSize solves the game once for each of the player's bets, with the others removed, and returns the best.
// Removing them takes choices from that player alone, so what a solve proves for it holds in the whole tree.
func (r *simplifier) keepOneSize(ctx context.Context, found *record.Simplified) (best *Solution, _ error) {
	var sizes, lines []string
	err := r.walk(ctx, r.before, func(n *poker.Node) {
		for _, action := range n.Actions {
			if isBet := action.Total > 0 && !strings.Contains(n.Line, ":b"); isBet {
				sizes = append(sizes, action.Size)
				lines = append(lines, n.Line+":"+action.Size)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	if len(sizes) == 0 {
		return nil, usage.Errorf("--one-size: %s has no bet on the first street", poker.PlayerName(r.player))
	}
	for i, size := range sizes {
		others := slices.Delete(slices.Clone(lines), i, i+1)
		solved, err := r.solve(ctx, Spec{Base: r.before, RemoveLine: others}, r.before, "")
		if err != nil {
			return nil, fmt.Errorf("with only the bet %s: %w", size, err)
		}
		found.Sizes = append(found.Sizes, record.SizeCost{Size: size, Cost: r.cost(solved)})
		if best == nil || r.cost(solved) < r.cost(best) {
			best = solved
			found.Size = size
		}
	}
	return best, nil
}

// round locks the player's first street to rounded probabilities, and solves the rest.
func (r *simplifier) round(ctx context.Context, s *Solution, parts int) (*Solution, error) {
	game, err := s.Game()
	if err != nil {
		return nil, err
	}
	locks := game.Locks()
	err = r.walk(ctx, s, func(n *poker.Node) {
		if len(n.Actions) > 1 {
			locks = append(locks, n.Round(parts))
		}
	})
	if err != nil {
		return nil, err
	}
	locked, err := game.WithLocks(locks)
	if err != nil {
		return nil, err
	}
	return r.solve(ctx, Spec{Base: locked}, s, r.options.Out)
}
