package runout

import (
	"slices"
	"sync/atomic"

	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// turnParts is the number of parts into which a turn's rivers are shared out. Each
// part has values of its own to be summed, so there are fewer than cards.
const turnParts = 12

// pairwiseChance is the chance of two compatible hands below which the running sums
// of a showdown would lose too many digits.
const pairwiseChance = 1e-3

// A traversal plays the whole game for one player at a time. It computes in T on
// rows stored in S, and allocates nothing once it is made.
type traversal[T vec.Float, S street.Stored] struct {
	plan             *Plan
	regrets, average rowStore[S] // the first is nil unless the traversal learns
	passes           *street.Passes[T, S]
	lockedPasses     *street.Passes[T, T]
	lockedRule       street.Rule[T]
	programs         [2][]streetProgram[T]
	factorsOf        [2]lineFactors[T]
	byPairs          bool
	priors           [2][]T // the weight of a hand in each lane of the first board
	// lastCorrections is nil unless the traversal learns a draft that reuses them.
	lastCorrections lastCorrections[T]
	iterations      int // that this traversal has learnt
	// coarse is nil unless coarse rivers are played in place of the real ones.
	coarse *coarsePlay[T]

	team    *pool.Team
	workers []*worker[T, S]
	parts   []part[T]
	// abandon, if not nil, is asked between parts whether to leave the rest out.
	abandon func() bool

	// The pass under way.
	mode             mode
	player, opponent int
	factors          *lineFactors[T]  // the player's
	share            T                // of a learning pass
	dealer           *Board           // what the first board departs to
	sources          []Source         // of a seeding pass
	rules            []street.Rule[T] // for each street
	nextPart         atomic.Int32
	playParts        func(item, worker int)
	sumParts         func(item, worker int)
}

// A part is some of the boards of the second street, with their summed values.
type part[T vec.Float] struct {
	boards []*Board
	values lineTables[T]
}

// partBoards shares out the second street's boards, which are the children of the given one.
func (p *Plan) partBoards(dealer *Board) (parts [][]*Board) {
	boards := slices.Clone(dealer.children)
	if !p.isRiver(1) {
		// The largest go first, so that the threads finish together.
		slices.SortStableFunc(boards, func(a, b *Board) int { return len(b.children) - len(a.children) })
		return slices.Collect(slices.Chunk(boards, 1))
	}
	parts = make([][]*Board, min(turnParts, len(boards)))
	for i := range parts {
		from, to := pool.Span(len(boards), i, len(parts))
		parts[i] = boards[from:to]
	}
	return parts
}

func newTraversal[T vec.Float, S street.Stored](
	p *Plan, method Method, regrets, average rowStore[S], team *pool.Team,
) *traversal[T, S] {
	rule := street.NewRule[T, S](street.Update{}, 0, p.constraints.Tremble)
	t := &traversal[T, S]{
		plan: p, regrets: regrets, average: average, programs: compile[T](p, method), team: team,
		passes: street.NewPasses[T, S](), rules: slices.Repeat([]street.Rule[T]{rule}, len(p.streets)),
		lockedPasses: street.NewPasses[T, T](), lockedRule: street.NewRule[T, T](street.Update{}, 0, 0),
		byPairs:   p.deck.CompatibleChance < pairwiseChance,
		factorsOf: [2]lineFactors[T]{newLineFactors[T](p, 0), newLineFactors[T](p, 1)},
	}
	t.factors = &t.factorsOf[0]
	if p.constraints.Tremble > 0 {
		t.passes = street.NewTremblingPasses[T, S]()
	}
	for player, leaders := range p.deck.root().ranking().leaders {
		for _, hand := range leaders {
			t.priors[player] = append(t.priors[player], vec.Flush[T](p.deck.Weights[player][hand]))
		}
	}
	for i := range team.Count() {
		t.workers = append(t.workers, newWorker(t, min(i, 1)))
	}
	t.makeParts(p.deck.root())
	t.playParts, t.sumParts = t.takeParts, t.sumShare
	return t
}

// makeParts replaces the parts with those of a board's children.
func (t *traversal[T, S]) makeParts(dealer *Board) {
	t.freeParts()
	for _, boards := range t.plan.partBoards(dealer) {
		t.parts = append(t.parts, part[T]{boards: boards, values: vec.Get[T](len(t.workers[0].scratch[0].values))})
	}
}

func (t *traversal[T, S]) freeParts() {
	for i := range t.parts {
		vec.Put((*[]T)(&t.parts[i].values))
	}
	t.parts = nil
}

// scratchBytes returns the memory that newTraversal takes.
func scratchBytes[T vec.Float](p *Plan, threads int) (bytes int64) {
	// Small buffers lie on huge pages, so a slot counts in full however few its lanes.
	size := street.SlotBytes[T]() / (3 * street.MaxLanes)
	for i := range p.streets {
		each, copies := int64(p.slotLayout(i).end)*street.SlotBytes[T](), int64(threads)
		if !p.isRiver(i) {
			tables := size * int64(lineTablesLen[T](len(p.streets[i+1].lines), p.deck.mostLanes))
			each += 3 * tables
			if p.isRiver(i + 1) {
				each += tables / 2 // spare ones, which only the traversal that learns has
			}
			if i == 0 {
				each += int64(len(p.partBoards(p.deck.root()))) * tables
				copies = 1
			}
		}
		bytes += copies * each
	}
	reach, values, panel := termScratchLen[T](p)
	bytes += int64(threads) * size * int64(reach+values+panel)
	return bytes + int64(threads)*(street.TablesBytes+int64(p.mostLockedActions())*street.SlotBytes[T]())
}

func (t *traversal[T, S]) free() {
	t.lastCorrections.free()
	for _, w := range t.workers {
		w.free()
	}
	t.freeParts()
}

func (t *traversal[T, S]) rowsOn(b *Board, player int) street.Rows[S] {
	rows := street.Rows[S]{Average: t.average[b.index][player], Lanes: b.lanes[player]}
	if t.regrets != nil {
		rows.Regrets = t.regrets[b.index][player]
	}
	return rows
}

// pass plays the game for a player, and returns the player's payoff.
// In a learning pass, share is the weight of this iteration in the average.
func (t *traversal[T, S]) pass(mode mode, player int, share T) float64 {
	t.mode = mode
	t.share = share
	t.player, t.opponent = player, 1-player
	t.factors = &t.factorsOf[player]
	w, root, batch := t.workers[0], t.plan.deck.root(), &t.programs[player][0].batches[0]
	slots, lanes := w.scratch[0].slots, root.lanes[t.opponent]
	copy(slots.Lanes(firstLineSlot, street.Reach, lanes), t.priors[t.opponent])
	vec.Fill(slots.Lanes(firstLineSlot, street.Share, lanes), share)
	w.descend(root, batch)
	if !t.plan.isRiver(0) {
		t.dealer = w.depart(root)
		t.nextPart.Store(0)
		t.team.Run(t.team.Count(), t.playParts)
		t.team.Run(t.team.Count(), t.sumParts)
		w.collect(root)
	}
	w.ascend(root, batch)

	ranking, sum := root.ranking(), 0.0
	for lane, value := range slots.Lanes(firstLineSlot, street.Value, root.lanes[player]) {
		weight := t.plan.deck.Weights[player][ranking.leaders[player][lane]]
		sum += float64(value) * float64(ranking.sizes[player][lane]) * weight
	}
	return sum/t.plan.scale()/t.plan.deck.CompatibleChance + t.plan.nodes[0].Payoffs[player].Loss
}

// takeParts plays parts until none is left.
func (t *traversal[T, S]) takeParts(_, worker int) {
	w, from := t.workers[worker], &t.workers[0].scratch[0].leaving
	for i := int(t.nextPart.Add(1)) - 1; i < len(t.parts); i = int(t.nextPart.Add(1)) - 1 {
		if t.abandon != nil && t.abandon() {
			return
		}
		part := &t.parts[i]
		clear(t.valuesOf(t.dealer, part.values))
		for _, b := range part.boards {
			w.visit(b, from, part.values)
		}
	}
}

// sumShare sums one thread's share of the parts' values.
func (t *traversal[T, S]) sumShare(item, _ int) {
	total := t.valuesOf(t.dealer, t.workers[0].scratch[0].values)
	from, to := pool.Span(len(total)/street.Columns[T](), item, t.team.Count())
	from, to = from*street.Columns[T](), to*street.Columns[T]()
	copy(total[from:to], t.parts[0].values[from:])
	for _, part := range t.parts[1:] {
		vec.Combine(total[from:to], 1, total[from:], 1, part.values[from:])
	}
}
