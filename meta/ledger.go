package meta

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/ogd"
)

// An Account compares one task with the paper's bounds. A figure that the method
// does not define is NaN.
type Account struct {
	// Regrets holds each player's regret, summed over the iterations with the
	// weights of the method's average. Their sum is the iterations times the gap.
	Regrets [2]float64
	// Distance is the squared distance from the start to the optima in hindsight.
	Distance float64
	// Bound is Distance/(2ηm) for m iterations, the paper's bound on the gap of
	// the uniform average of ogd.Optimistic and ogd.ExtraGradient.
	Bound float64
	// Proven reports that the bound's hypotheses held: a fixed η ≤ 1/(4‖A‖₂), and
	// the start's utilities as the first prediction.
	Proven bool
}

// A Summary compares a whole sweep with the paper's bounds.
type Summary struct {
	Tasks int
	// Gap, Regrets and TaskBound are means over the tasks, the last of Account.Bound.
	Gap       float64
	Regrets   [2]float64
	TaskBound float64
	// Hindsight is each player's task similarity V²: the variance of its optima in
	// hindsight. Equilibria is that of the equilibria found, for both players
	// together. Zero means that all tasks agree. Where the games differ in shape,
	// a sequence that a game lacks counts as unplayed.
	Hindsight  [2]float64
	Equilibria float64
	// Bound is the main theorem's bound on Gap, for T tasks and strategy sets of
	// diameters Ω₀ and Ω₁, with the least ηm of any task:
	//
	//	(V₀² + V₁² + 4(1 + log T)(Ω₀² + Ω₁²)/T) / (2ηm)
	Bound float64
	// Proven reports that its hypotheses held: those of every Account, one shape
	// for all games, the Hindsight initializer, and no task left out.
	Proven bool
}

// A Ledger keeps the regrets and task similarities of a sweep. It is safe for
// concurrent use, and its memory does not grow with the number of like games.
type Ledger struct {
	method            efg.Method
	init              Init
	startsAtLeastNorm bool

	mutex              sync.Mutex
	optima, equilibria [2]moments
	sums               Summary
	unproven           bool
	span               int     // one more than the greatest task number
	factor             float64 // the greatest 1/(2ηm)
	diameters          float64 // the greatest Ω₀² + Ω₁²
}

// NewLedger returns an empty ledger for a sweep with the given Method and Init.
func NewLedger(method efg.Method, init Init) *Ledger {
	if wrapped, ok := method.(ogd.FromLeastNorm); ok {
		return &Ledger{method: wrapped.Method, init: init, startsAtLeastNorm: true}
	}
	return &Ledger{method: method, init: init}
}

// Add enters an outcome, as a Sweep's Done receives it.
func (l *Ledger) Add(ctx context.Context, o Outcome) (Account, error) {
	optima, err := o.Game.BestResponses(o.Strategy)
	if err != nil {
		return Account{}, err
	}
	account := Account{Regrets: [2]float64{math.NaN(), math.NaN()}}
	if l.startsAtLeastNorm && o.Start.Strategy[0] == nil {
		if o.Start.Strategy, err = ogd.LeastNorm(o.Game); err != nil {
			return account, err
		}
	}
	if account.Distance, err = distanceFromStart(o, optima); err != nil {
		return Account{}, err
	}
	m, factor := float64(o.Iterations), math.NaN()
	if o.Play != nil {
		account.Regrets = [2]float64{m * (o.Upper - o.Play.Payoff), m * (o.Play.Payoff - o.Lower)}
		if method, ok := asOptimistic(l.method); ok && method.Averaging == ogd.Uniform {
			factor = 1 / (2 * o.Play.Eta * m)
			if account.Proven, err = meetsHypotheses(ctx, method, o.Game); err != nil {
				return Account{}, err
			}
		}
	}
	account.Bound = factor * account.Distance
	return account, l.enter(o, optima, account, factor)
}

func distanceFromStart(o Outcome, to efg.Profile) (sum float64, err error) {
	for player, p := range o.Game.Players {
		start := p.Tree.Uniform()
		if o.Start.Strategy[player] != nil {
			if start, err = p.Tree.Realize(o.Start.Strategy[player]); err != nil {
				return 0, err
			}
		}
		for lane := range p.Tree.Lanes() {
			for s := range p.Tree.Sequences() {
				i := p.Tree.Index(s, lane)
				sum += (start[i] - to[player][i]) * (start[i] - to[player][i])
			}
		}
	}
	return sum, nil
}

// asOptimistic returns the options of a method that has OGD's bounds.
func asOptimistic(method efg.Method) (ogd.Optimistic, bool) {
	if e, ok := method.(ogd.ExtraGradient); ok {
		return ogd.Optimistic{Eta: e.Eta, Rate: e.Rate, Updates: e.Updates, Averaging: e.Averaging}, true
	}
	o, ok := method.(ogd.Optimistic)
	return o, ok
}

// normSlack undoes ogd.Norm's rounding up. The proof has room for it: its terms
// cancel up to η = 1/(√8·‖A‖₂).
const normSlack = 1.02

func meetsHypotheses(ctx context.Context, method ogd.Optimistic, game *efg.Game) (bool, error) {
	if method.Rate != ogd.Fixed || method.Prediction != ogd.PredictStart {
		return false, nil
	}
	if method.Eta == 0 {
		return true, nil
	}
	norm, err := ogd.Norm(ctx, game)
	return 4*method.Eta*norm <= normSlack, err
}

func (l *Ledger) enter(o Outcome, optima efg.Profile, account Account, factor float64) error {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for player, p := range o.Game.Players {
		if lanes := l.optima[player].lanes; lanes != 0 && lanes != p.Tree.Lanes() {
			return fmt.Errorf("meta: player %d has %d lanes in one game and %d in another",
				player, lanes, p.Tree.Lanes())
		}
	}
	diameters := 0.0
	for player := range o.Game.Players {
		p := &o.Game.Players[player]
		l.optima[player].add(p, optima[player])
		l.equilibria[player].add(p, o.Strategy[player])
		l.sums.Regrets[player] += account.Regrets[player]
		diameters += squaredDiameter(p.Tree)
	}
	l.sums.Tasks++
	l.sums.Gap += o.Gap()
	l.sums.TaskBound += account.Bound
	l.unproven = l.unproven || !account.Proven
	l.span = max(l.span, o.Task+1)
	l.factor = max(l.factor, factor)
	l.diameters = max(l.diameters, diameters)
	return nil
}

// Summary returns the state of the ledger. Its zero value stands for no tasks.
func (l *Ledger) Summary() Summary {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	s, tasks := l.sums, float64(l.sums.Tasks)
	if s.Tasks == 0 {
		return s
	}
	s.Gap /= tasks
	s.TaskBound /= tasks
	s.Proven = !l.unproven && l.init == Hindsight && l.span == s.Tasks
	for player := range 2 {
		s.Regrets[player] /= tasks
		s.Hindsight[player] = l.optima[player].Variance()
		s.Equilibria += l.equilibria[player].Variance()
		s.Proven = s.Proven && !l.optima[player].reshaped
	}
	s.Bound = l.factor * (s.Hindsight[0] + s.Hindsight[1] + 4*(1+math.Log(tasks))*l.diameters/tasks)
	return s
}
