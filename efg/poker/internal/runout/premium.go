package runout

// Equity is not all that a river is worth: a hand near the nuts also wins the bets there. So a draft pays a
// premium to a hand that the kept rivers make the nuts less often than all rivers do, and charges one that
// they favour. A hand's nuttiness on a river is the fourth power of the share of the opposing range that
// it beats. Its premium B is its mean nuttiness over all rivers, less that over the kept ones.
//
// At each line that leaves the turn, h wins from g half of the pot times λ (B(h) - B(g)). The constants were
// fitted to exact solves, as docs/drafts.md tells.
const (
	// λ rises from 0 after an all-in towards mostLeverage. It is halfway with halfLeverageAt pots behind.
	mostLeverage, halfLeverageAt = 1.5, 0.3
	// Knowing which rivers can come helps the player who acts last. So the first player's B is raised by
	// this, times the rivers that are left out for each one that is kept.
	firstPlayerRebate = 0.0004
)

// leverage returns λ for the line of the river that starts at a node.
func (p *Plan) leverage(first int32) float64 {
	start := p.nodes[first].Invested[0]
	most := start
	p.walk(first, func(_ int32, n *Node) {
		if n.Actor == Closed {
			most = max(most, n.Invested[0])
		}
	})
	behind := (most - start) / (2 * start)
	return mostLeverage * behind / (behind + halfLeverageAt)
}

// A nuttiness sums that of each of one player's hands over rivers.
type nuttiness struct {
	opposing  []float64 // the opponent's weight of each hand
	all, kept []float64 // the second by the rivers' weights
}

func newNuttiness(hands int) nuttiness {
	return nuttiness{opposing: make([]float64, hands), all: make([]float64, hands), kept: make([]float64, hands)}
}

// add takes the hands that a river leaves, weakest first, and the river's weight.
func (n *nuttiness) add(hands []rankedHand, weight float64) {
	total, below := 0.0, 0.0
	for _, h := range hands {
		total += n.opposing[h.place()]
	}
	for total > 0 && len(hands) > 0 {
		count, tied := 0, 0.0
		for ; count < len(hands) && hands[count].strength() == hands[0].strength(); count++ {
			tied += n.opposing[hands[count].place()]
		}
		beaten := (below + tied/2) / total
		power := beaten * beaten * beaten * beaten
		for _, h := range hands[:count] {
			n.all[h.place()] += power
			n.kept[h.place()] += weight * power
		}
		below += tied
		hands = hands[count:]
	}
}

// premium returns B, without the rebate, for a hand that leaves some weight of the kept rivers.
func (n *nuttiness) premium(place, weightLeft int) float64 {
	const riversLeft = AllRivers - 2
	if weightLeft == 0 {
		return 0
	}
	return n.all[place]/riversLeft - n.kept[place]/float64(weightLeft)
}

// premiums holds all the lanes of one player twice: with the weights 1/s, and with the weights B/s.
type premiums struct{ unscaled, premium laneList }

func (c *corrector) premiums(player int, lanes []int) premiums {
	rebate := 0.0
	if player == 0 {
		rebate = firstPlayerRebate * float64(AllRivers-c.Draft) / float64(c.Draft)
	}
	leaders := c.turn.ranking().leaders[player]
	unscaled := func(lane int) float64 { return 1 / c.turn.rivers.scale(c.Hands[player][leaders[lane]]) }
	premium := func(lane int) float64 { return unscaled(lane) * (c.premium[player][leaders[lane]] + rebate) }
	return premiums{unscaled: weighLanes(lanes, unscaled), premium: weighLanes(lanes, premium)}
}

func (w *worker[T, S]) addPremiums(values lineTables[T], turn *Board, both *[2]premiums) {
	own, opposing := &both[w.player], &both[w.opponent]
	reach := w.scratch[turnStreet].leaving.reach
	w.addOverCompatible(values, reach, turn, &own.premium, &opposing.unscaled, w.factors.leveraged)
	w.addOverCompatible(values, reach, turn, &own.unscaled, &opposing.premium, w.factors.negated)
}
