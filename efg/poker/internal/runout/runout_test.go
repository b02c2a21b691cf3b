package runout

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/metanash/metanash/internal/cards"
)

// fullDeck returns the deck of a board of spades on which both players hold every hand.
func fullDeck(boardCards int) *Deck {
	var spot Spot
	for rank := range boardCards {
		spot.Board = append(spot.Board, cards.New(2*rank, 0))
	}
	hands := slices.DeleteFunc(slices.Collect(cards.AllHands), cards.SetOf(spot.Board...).Blocks)
	spot.Hands = [2][]cards.Hand{hands, hands}
	spot.Symmetries = slices.DeleteFunc(cards.SuitMaps(), func(m cards.SuitMap) bool { return m[0] != 0 })
	return NewDeck(spot)
}

// The counts are worked out by hand. With four spades out, the other three suits are alike.
func TestBoardsAndLanesOfAMonotoneTurn(t *testing.T) {
	root := fullDeck(4).root()
	// Two spades, a spade and another suit, suited in another suit, offsuit, and pairs.
	if want := 9*8/2 + 9*13 + 13*12/2 + 13*12/2 + 13; root.lanes != [2]int{want, want} {
		t.Errorf("%v lanes, want %d", root.lanes, want)
	}
	if len(root.children) != 9+13 {
		t.Errorf("%d rivers, want 9 spades and 13 others", len(root.children))
	}
	for _, river := range root.children {
		want := 3.0 / 44
		if river.cards[4].Suit() == 0 {
			want = 1.0 / 44
		}
		if river.chance != want {
			t.Errorf("%v has the chance %v, want %v", river.cards, river.chance, want)
		}
	}
}

func TestAViewTakesTheRealCardsToItsBoard(t *testing.T) {
	d := fullDeck(3)
	flop := cards.SetOf(d.Board...)
	for h := range cards.AllHands {
		if flop.Blocks(h) {
			continue
		}
		for _, dealt := range [][]cards.Card{{h[0], h[1]}, {h[1], h[0]}} {
			view := d.Start().Deal(dealt[0]).Deal(dealt[1])
			if view.suits.SetOf(slices.Concat(d.Board, dealt)) != cards.SetOf(view.board.cards...) {
				t.Fatalf("%v leads to %v by %v", dealt, view.board.cards, view.suits)
			}
		}
	}
}

func TestPackPutsEveryLineInOneBatch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	lines := make([]line, 300)
	for i := range lines {
		lines[i] = line{first: int32(i), closings: 1 + rng.IntN(40)}
	}
	packed, batches := pack(lines)
	end := 0
	for _, b := range batches {
		closings := 0
		for _, l := range packed[b.first:b.end] {
			closings += l.closings
		}
		if b.first != end || b.end-b.first > batchLines || b.closings != closings {
			t.Errorf("the batch %+v follows line %d, and has %d closings", b, end, closings)
		}
		end = b.end
	}
	slices.SortFunc(packed, func(a, b line) int { return int(a.first - b.first) })
	if end != len(lines) || !slices.Equal(packed, lines) {
		t.Error("the batches do not hold each line once")
	}
}

// A gap of 1/t² is 1/1600 at t = 40, and meets a goal of 1/2500 at t = 50.
func TestTheScheduleAimsAtTheGoalOfAPowerLaw(t *testing.T) {
	s := checkSchedule{goal: 1.0 / 2500, checks: []check{{10, 1.0 / 100}, {20, 1.0 / 400}, {40, 1.0 / 1600}}}
	if got := s.exponent(); math.Abs(got-2) > 1e-12 {
		t.Errorf("the exponent is %v, want 2", got)
	}
	if got := s.next(); got < 48 || got > 50 {
		t.Errorf("the next check is after %d iterations, want 50 or just under", got)
	}
	if s.hasStalled(10) {
		t.Error("a falling gap counts as a stall")
	}
	s.checks = append(s.checks, check{100, 1.0 / 1700})
	if !s.hasStalled(100) || s.hasStalled(101) {
		t.Error("a flat gap is a stall once the patience is used up, and not before")
	}
}

// The middles of the own weights lie at 1/8, 3/8 and 6/8, and the others end at 1/4, 5/8 and 1.
func TestAppendByStrength(t *testing.T) {
	got := AppendByStrength(nil, []float64{1, 1, 2}, []float64{2, 3, 3}, 2)
	if !slices.Equal(got, []int16{0, 1, 2}) {
		t.Errorf("got %v", got)
	}
	got = AppendByStrength(nil, []float64{1, 1, 2}, []float64{7, 1}, 2)
	if !slices.Equal(got, []int16{0, 0, 0}) {
		t.Errorf("against a heavy first hand, got %v", got)
	}
}

// In IEEE 754, 2 is 0x4000000000000000 and 0.5 is 0x3fe0000000000000.
func TestTheBytesOfAHead(t *testing.T) {
	h := head{width: Single, streets: 3, hasLater: true, isMerged: true, history: history{rounds: 2, gap: 0.5}}
	want := []byte{4, 3, 3, 1, 0, 0, 0, 0, 0, 0, 0, 0x40, 0, 0, 0, 0, 0, 0, 0xe0, 0x3f}
	if got := h.bytes(); !bytes.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
	if got, _, err := readHead(bytes.NewReader(want)); got != h || err != nil {
		t.Errorf("read %+v and %v", got, err)
	}
}
