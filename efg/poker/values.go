package poker

// nodeValues caches, for one node under one card, what each action wins summed
// over the opponent's reach: values[action*hands+hand]. A node's values are found
// along with those of the player's nodes below it, so a walk that asks for them
// all evaluates each street once more than the street before it.
type nodeValues struct {
	card   int32
	values []float64
}

func (w *walker) actionValues(at place, reach []float64) []float64 {
	if w.values == nil {
		w.values = make([]nodeValues, len(w.tree.nodes))
	}
	n, cache := &w.tree.nodes[at.node], &w.values[at.node]
	hands := len(w.family.hands[n.player])
	if cache.values == nil {
		cache.values = make([]float64, int(n.actions)*hands)
	} else if cache.card == at.card {
		return cache.values
	}
	cache.card = at.card
	for a, e := range w.tree.edgesOf(n) {
		w.evaluate(cache.values[a*hands:][:hands], int(n.player), at.then(e), reach)
	}
	return cache.values
}

// evaluate sets dst to what each of the player's hands wins from a place on,
// summed over the opponent's reach. It is 0 for a hand that the board rules out.
func (w *walker) evaluate(dst []float64, player int, at place, reach []float64) {
	defer w.release(w.mark())
	n := &w.tree.nodes[at.node]
	part := w.take(len(dst))
	clear(dst)
	switch n.event {
	case Fold:
		at.board.meet(part, player, reach)
		addScaled(dst, w.tree.stake(n, player), part)
	case Showdown:
		at.board.beat(part, player, reach)
		addScaled(dst, w.tree.stake(n, player), part)
	case Deal:
		for card := range w.family.deck {
			w.evaluate(part, player, w.tree.deal(at, card), reach)
			addScaled(dst, w.family.cardChance(), part)
		}
	case Decide:
		probabilities := w.take(int(n.actions) * len(w.family.hands[n.player]))
		w.probabilities(probabilities, at)
		if int(n.player) == player {
			values := w.actionValues(at, reach)
			for _, h := range at.board.held[player] {
				for i := int(h); i < len(values); i += len(dst) {
					dst[h] += probabilities[i] * values[i]
				}
			}
			return
		}
		for a, e := range w.tree.edgesOf(n) {
			w.evaluate(part, player, at.then(e), w.product(reach, probabilities[a*len(reach):]))
			addScaled(dst, 1, part)
		}
	}
}

func addScaled(dst []float64, scale float64, src []float64) {
	for i, x := range src[:len(dst)] {
		dst[i] += scale * x
	}
}

// scratch lends vectors, last in, first out. They hold leftovers, and so do the
// entries, which nothing reads, of the hands that a board rules out.
type scratch struct {
	vectors [][]float64
	lent    int
}

func (s *scratch) take(n int) []float64 {
	if s.lent == len(s.vectors) {
		s.vectors = append(s.vectors, nil)
	}
	v := &s.vectors[s.lent]
	if s.lent++; len(*v) < n {
		*v = make([]float64, max(n, handCount))
	}
	return (*v)[:n:n]
}

func (s *scratch) mark() int { return s.lent }

func (s *scratch) release(mark int) { s.lent = mark }

func (s *scratch) product(a, b []float64) []float64 {
	dst := s.take(len(a))
	for i, x := range b[:len(a)] {
		dst[i] = a[i] * x
	}
	return dst
}
