package kron

import (
	"cmp"
	"math"
	"slices"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// splitHands is the least number of hands for each player at which a product gains
// from a second core.
const splitHands = 128

// A view is a deal as one player's product sees it: the order in which the
// rank kernels visit the hands, and where they keep them. Row 0 of every table
// is zero, and stands for hands that are absent.
type view struct {
	segments []segment
	lanes    vec.Hands // the player's own, padding included
	massRows int
}

// A segment is a band of strengths with running sums of its own. Where lanes
// ascend in strength each band has its own lanes too, so two cores can work on one
// product and exchange only a table of cards.
type segment struct {
	firstBlock, blocks       int // of opposing lanes
	firstMassRow             int
	showdownOrder, foldOrder vec.StrengthOrder
}

// byStrength returns the lanes of the hands that are present, weakest first.
func byStrength(hands []Hand) []int {
	lanes := make([]int, 0, len(hands))
	for lane, h := range hands {
		if !h.absent() {
			lanes = append(lanes, lane)
		}
	}
	slices.SortStableFunc(lanes, func(a, b int) int { return cmp.Compare(hands[a].Strength, hands[b].Strength) })
	return lanes
}

func newViews(hands [2][]Hand) *[2]view {
	order := [2][]int{byStrength(hands[0]), byStrength(hands[1])}
	ceilings := []int64{math.MaxInt64}
	if cut, ok := balancedCut(hands, order); ok {
		ceilings = []int64{int64(cut), math.MaxInt64}
	}
	return &[2]view{
		newView(hands[0], hands[1], order[0], order[1], ceilings),
		newView(hands[1], hands[0], order[1], order[0], ceilings),
	}
}

// balancedCut returns the median strength, if the lanes ascend in strength and
// both players have hands below it.
func balancedCut(hands [2][]Hand, order [2][]int) (cut int32, ok bool) {
	var strengths []int32
	for player, lanes := range order {
		if len(lanes) < splitHands || !slices.IsSorted(lanes) {
			return 0, false
		}
		for _, lane := range lanes {
			strengths = append(strengths, hands[player][lane].Strength)
		}
	}
	slices.Sort(strengths)
	cut = strengths[len(strengths)/2]
	for player, lanes := range order {
		if hands[player][lanes[0]].Strength >= cut || hands[player][lanes[len(lanes)-1]].Strength < cut {
			return 0, false
		}
	}
	return cut, true
}

// newView cuts the sorted lanes into a segment below each ceiling.
func newView(own, opposing []Hand, ownOrder, opposingOrder []int, ceilings []int64) view {
	ownWidth, width := vec.NewLayout(1, len(own)).Width, vec.NewLayout(1, len(opposing)).Width
	v := view{massRows: 1, lanes: vec.NewHands(len(own) + ownWidth)}
	segmentOf := make([]int, len(own))
	var massRowOf [cards.DeckSize * cards.DeckSize]uint16
	for k, ceiling := range ceilings {
		var mine, theirs []int
		mine, ownOrder = splitBelow(own, ownOrder, ceiling)
		theirs, opposingOrder = splitBelow(opposing, opposingOrder, ceiling)
		s := segment{blocks: 1, firstMassRow: v.massRows}
		s.showdownOrder.Own, s.showdownOrder.Opposing = vec.NewHands(len(mine)), vec.NewHands(len(theirs))
		if len(theirs) > 0 {
			s.firstBlock = slices.Min(theirs) / width
			s.blocks = slices.Max(theirs)/width + 1 - s.firstBlock
		}
		v.massRows += s.blocks * width
		for _, lane := range theirs {
			h, row := opposing[lane], s.firstMassRow+lane-s.firstBlock*width
			massRowOf[h.pair()] = uint16(row)
			s.showdownOrder.Opposing = s.showdownOrder.Opposing.Append(int(h.Cards[0]), int(h.Cards[1]), row, 0)
		}
		for _, lane := range mine {
			segmentOf[lane] = k
			s.showdownOrder.Own = s.showdownOrder.Own.Append(int(own[lane].Cards[0]), int(own[lane].Cards[1]), 1+lane, 0)
		}
		s.showdownOrder.Classes = classes(own, opposing, mine, theirs)
		s.foldOrder = vec.StrengthOrder{Classes: []uint16{0, uint16(len(theirs))}, Opposing: s.showdownOrder.Opposing}
		v.segments = append(v.segments, s)
	}
	for lane := range (len(own) + ownWidth - 1) / ownWidth * ownWidth {
		if lane >= len(own) || own[lane].absent() {
			v.lanes = v.lanes.Append(0, 0, 0, 0)
			continue
		}
		h, table := own[lane], 1+segmentOf[lane]*cards.DeckSize
		v.lanes = v.lanes.Append(table+int(h.Cards[0]), table+int(h.Cards[1]), 1+lane, int(massRowOf[h.pair()]))
	}
	return v
}

func splitBelow(hands []Hand, order []int, ceiling int64) (below, rest []int) {
	n := 0
	for n < len(order) && int64(hands[order[n]].Strength) < ceiling {
		n++
	}
	return order[:n], order[n:]
}

// classes counts each side's hands at each strength. Neighbouring classes in
// which the same side has none are joined, as no hand can tell them apart.
func classes(own, opposing []Hand, mine, theirs []int) []uint16 {
	var counts []uint16
	for len(mine) > 0 || len(theirs) > 0 {
		weakest := int64(math.MaxInt32)
		if len(mine) > 0 {
			weakest = int64(own[mine[0]].Strength)
		}
		if len(theirs) > 0 {
			weakest = min(weakest, int64(opposing[theirs[0]].Strength))
		}
		var a, b []int
		a, mine = splitBelow(own, mine, weakest+1)
		b, theirs = splitBelow(opposing, theirs, weakest+1)
		last := len(counts) - 2
		isJoined := last >= 0 && (counts[last] == 0 && len(a) == 0 || counts[last+1] == 0 && len(b) == 0)
		if !isJoined {
			counts = append(counts, 0, 0)
			last += 2
		}
		counts[last] += uint16(len(a))
		counts[last+1] += uint16(len(b))
	}
	return counts
}
