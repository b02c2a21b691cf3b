package poker

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/cards"
)

// nodeValues caches, for one node under given cards, what each action wins summed
// over the opponent's reach: values[action*hands+hand]. Evaluating a node also
// fills the caches of the player's nodes below it. Only one board is cached, so a
// walk that asks for every node's values evaluates a turn once and its rivers
// twice.
type nodeValues struct {
	dealt  [maxDeals]cards.Card
	values []float64
}

func (w *walker) actionValues(at location, reach []float64) []float64 {
	if w.values == nil {
		w.values = make([]nodeValues, len(w.tree.nodes))
	}
	n, cache := &w.tree.nodes[at.node], &w.values[at.node]
	hands := len(w.family.hands[n.player])
	if cache.values == nil {
		cache.values = make([]float64, int(n.actions)*hands)
	} else if cache.dealt == at.dealt {
		return cache.values
	}
	cache.dealt = at.dealt
	for a, e := range w.tree.edgesOf(n) {
		w.evaluate(cache.values[a*hands:][:hands], int(n.player), at.then(e), reach)
	}
	return cache.values
}

// evaluate sets dst to what each of the player's hands wins from a location on,
// summed over the opponent's reach. It is 0 for a hand that the board rules out.
func (w *walker) evaluate(dst []float64, player int, at location, reach []float64) {
	defer w.release(w.mark())
	n := &w.tree.nodes[at.node]
	part := w.take(len(dst))
	clear(dst)
	switch n.event {
	case Fold:
		at.board.CompatibleReach(part, player, reach)
		floats.AddScaled(dst, w.tree.payoff(n, player), part)
	case Showdown:
		payoffs := w.tree.payoffs(n, player)
		at.board.NetReach(part, player, reach)
		floats.AddScaled(dst, (payoffs.Win-payoffs.Loss)/2, part)
		if w.tree.isGeneralSum() {
			at.board.CompatibleReach(part, player, reach)
			floats.AddScaled(dst, (payoffs.Win+payoffs.Loss)/2, part)
		}
		if bonus := w.tree.tieBonus(payoffs); bonus != 0 {
			at.board.TiedReach(part, player, reach)
			floats.AddScaled(dst, bonus, part)
		}
	case Deal:
		if w.knownValues(dst, player, at, reach) || w.draftedValues(dst, player, at, reach) {
			return
		}
		for _, card := range w.family.cardsBesides(at.board.Cards) {
			w.evaluate(part, player, w.tree.deal(at, card), reach)
			floats.AddScaled(dst, w.family.cardChance(at.deals), part)
		}
	case Decide:
		probabilities := w.take(int(n.actions) * len(w.family.hands[n.player]))
		w.read(probabilities, at)
		if int(n.player) == player {
			values := w.actionValues(at, reach)
			for _, h := range at.board.Held[player] {
				for i := int(h); i < len(values); i += len(dst) {
					dst[h] += probabilities[i] * values[i]
				}
			}
			return
		}
		for a, e := range w.tree.edgesOf(n) {
			w.evaluate(part, player, at.then(e), w.product(reach, probabilities[a*len(reach):]))
			floats.AddScaled(dst, 1, part)
		}
	}
}

// knownValues is evaluate at the end of the first street, if the solution has kept
// those values. That spares a pass over nearly all of it.
func (w *walker) knownValues(dst []float64, player int, at location, reach []float64) bool {
	b, ok := w.play.(*boardPlay)
	if !ok || at.deals > 0 || !b.strategy.LaterValues(dst, player, at.node) {
		return false
	}
	compatible := w.take(len(dst))
	at.board.CompatibleReach(compatible, player, reach)
	floats.AddScaled(dst, w.tree.payoffs(&w.tree.nodes[at.node], player).Loss, compatible)
	return true
}

// runOut is cards.Showdown.NetReach, averaged over the cards that are still to come.
func (w *walker) runOut(dst []float64, player int, board *cards.Showdown, deals int, reach []float64) {
	if deals == w.family.toCome() {
		board.NetReach(dst, player, reach)
		return
	}
	defer w.release(w.mark())
	part := w.take(len(dst))
	clear(dst)
	for _, card := range w.family.cardsBesides(board.Cards) {
		if deals+1 == w.family.toCome() {
			w.family.on(board.Cards.With(card)).NetReach(part, player, reach)
			floats.AddScaled(dst, w.family.cardChance(deals), part)
			continue
		}
		// The turn and the river in either order make one board.
		for _, lower := range w.family.deck[:slices.Index(w.family.deck, card)] {
			w.family.on(board.Cards.With(card).With(lower)).NetReach(part, player, reach)
			floats.AddScaled(dst, 2*w.family.cardChance(deals)*w.family.cardChance(deals+1), part)
		}
	}
}

// scratch is a stack of reusable vectors. They are not cleared, so the entries of
// the hands that a board rules out hold stale numbers, which nothing reads.
type scratch struct {
	vectors [][]float64
	lent    int
}

func (s *scratch) take(n int) []float64 {
	if s.lent == len(s.vectors) {
		s.vectors = append(s.vectors, nil)
	}
	v := &s.vectors[s.lent]
	s.lent++
	if len(*v) < n {
		*v = make([]float64, max(n, handCount))
	}
	return (*v)[:n:n]
}

func (s *scratch) mark() int { return s.lent }

func (s *scratch) release(mark int) { s.lent = mark }

func (s *scratch) product(a, b []float64) []float64 {
	return floats.MulTo(s.take(len(a)), a, b[:len(a)])
}
