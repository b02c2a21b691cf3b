package street

import "github.com/metanash/metanash/internal/kernel/vec"

// Rows is one player's stored rows on one board. A row has Padded(Lanes) entries.
type Rows[S Stored] struct {
	Regrets, Average []S
	Lanes            int
}

// A Rule holds the numbers that one iteration of discounted CFR needs.
type Rule[T vec.Float] [ruleLen]T

// The entries of a Rule.
const (
	ruleNegative = iota // what an old regret is multiplied by
	rulePositive        // what that factor gains if the regret is positive
	ruleLookahead
	ruleDither // added to a total before it is rounded down
	ruleLeast  // the least that a regret counts as, so that no sum is zero
	ruleUnit   // the stored total of 1
	rulePerUnit
	ruleFloor // keeps 0/0 out of a share
	ruleTremble
	ruleLen
)

// An Update says how regrets change in one iteration.
type Update struct {
	// Positive and Negative multiply the old regrets of each sign.
	Positive, Negative float64
	// Lookahead is the share of the new play in the value that a decision hands to
	// its parent. The rest is the play before the update.
	Lookahead float64
}

// NewRule returns the rule of an update. Totals in a uint16 are rounded down after
// adding dither, which should spread over [0, 1) as the iterations go by: rounding
// to the nearest would lose every change of less than half a step. It must come close
// to 1, or a total would stop short of the unit, and leave the last action a chance.
//
// tremble must be zero, except for the kernels of NewTremblingPasses.
func NewRule[T vec.Float, S Stored](u Update, dither, tremble float64) Rule[T] {
	least, floor := 0x1p-60, 0x1p-35
	if !vec.Single[T]() {
		least, floor = 0x1p-900, 0x1p-80
	}
	if !isHalf[S]() {
		dither = 0
	}
	unit := Unit[S]()
	return Rule[T]{
		ruleNegative: T(u.Negative), rulePositive: T(u.Positive - u.Negative), ruleLookahead: T(u.Lookahead),
		ruleDither: T(dither), ruleLeast: T(least), ruleUnit: T(unit), rulePerUnit: T(1 / unit),
		ruleFloor: T(floor * unit), ruleTremble: T(tremble),
	}
}

// A pass is a kernel over a program. Its factors are the payments of a DownProgram,
// or the steps of an UpProgram.
type pass[T vec.Float, S Stored] = func(slots []T, regrets, average []S, code []int32,
	factors, rule []T, lanes, stride int)

// Passes is the kernels over the betting, which compute in T and store in S.
// Only float64 can compute on numbers of another width than its own, and for
// those it has neither Play nor Learn.
type Passes[T vec.Float, S Stored] struct {
	play, learn, playAverage, follow, respond pass[T, S]
	// width is the lanes in a register. A pass skips the registers of padding.
	width int
}

func (p *program) check(slots, regrets, average, lanes int) {
	if stride := Padded(lanes); lanes < 1 || lanes > MaxLanes || slots < p.slots*slotLen ||
		regrets < p.regretRows*stride || average < p.averageRows*stride {
		panic("street: a program does not fit its memory")
	}
}

// unused is the length that check takes for rows which a pass leaves alone.
const unused = int(^uint(0) >> 1)

func (k *Passes[T, S]) run(kernel pass[T, S], slots Slots[T], rows Rows[S], p *program, factors []T, rule *Rule[T]) {
	if len(p.code) > 0 {
		lanes := (rows.Lanes + k.width - 1) &^ (k.width - 1)
		kernel(slots, rows.Regrets, rows.Average, p.code, factors, rule[:], lanes, Padded(rows.Lanes))
	}
}

// Play has the opponent act in proportion to the positive regrets, and adds that
// play to the opponent's average strategy.
func (k *Passes[T, S]) Play(slots Slots[T], rows Rows[S], p *DownProgram[T], rule *Rule[T]) {
	p.check(len(slots), len(rows.Regrets), len(rows.Average), rows.Lanes)
	k.run(k.play, slots, rows, &p.program, p.payments, rule)
}

// PlayAverage has the opponent act by the average strategy. It leaves Share alone.
func (k *Passes[T, S]) PlayAverage(slots Slots[T], rows Rows[S], p *DownProgram[T], rule *Rule[T]) {
	p.check(len(slots), unused, len(rows.Average), rows.Lanes)
	k.run(k.playAverage, slots, rows, &p.program, p.payments, rule)
}

// Learn has the player act in proportion to the positive regrets, and updates them.
func (k *Passes[T, S]) Learn(slots Slots[T], rows Rows[S], p *UpProgram[T], rule *Rule[T]) {
	p.check(len(slots), len(rows.Regrets), unused, rows.Lanes)
	k.run(k.learn, slots, rows, &p.program, p.steps, rule)
}

// Follow has the player act by the average strategy.
func (k *Passes[T, S]) Follow(slots Slots[T], rows Rows[S], p *UpProgram[T], rule *Rule[T]) {
	p.check(len(slots), unused, len(rows.Average), rows.Lanes)
	k.run(k.follow, slots, rows, &p.program, nil, rule)
}

// Respond has the player take the best action.
func (k *Passes[T, S]) Respond(slots Slots[T], rows Rows[S], p *UpProgram[T], rule *Rule[T]) {
	p.check(len(slots), unused, unused, rows.Lanes)
	k.run(k.respond, slots, rows, &p.program, nil, rule)
}
