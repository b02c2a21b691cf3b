package poker

import (
	"fmt"
	"slices"
	"sync"

	"github.com/metanash/metanash/kron"
)

const (
	// leastMatch is the least chance, accepted, that two hands drawn from the
	// ranges share no card. Payoffs are divided by that chance.
	leastMatch = 1e-100
	// leastWeight keeps a hand whose share of its range would underflow. Beside
	// leastMatch it is far below rounding.
	leastWeight = 1e-200
)

// A Family is one spot and one way of betting, at every stack. It holds what the
// stacks share, and is safe for concurrent use.
type Family struct {
	*table
	betting Betting
	lanes   *lanes
	deals   func() (*deals, error)
}

// A table is the cards of a spot: what depends on neither bets nor lanes.
type table struct {
	spot    Spot
	hands   [2][]Hand
	weights [2][]float64 // summing to 1
	overlap [2][]float64 // the weight of the opposing hands that each hand can meet
	match   float64      // the chance that two hands share no card
	twins   [2][]int16   // the same hand in the opponent's list, or -1
	places  [2][handCount]int16
	deck    []Card // the cards that can come next; none on the river

	// start is the spot's own board, and runouts has one for each card of deck.
	start   *showdown
	runouts func() []*showdown
}

// NewFamily copies the spot and does the work that every stack needs. On a turn
// it merges the suits that the board and both ranges treat alike.
func NewFamily(spot *Spot, betting Betting) (*Family, error) {
	if err := spot.Validate(); err != nil {
		return nil, err
	}
	if err := betting.Validate(); err != nil {
		return nil, err
	}
	t := newTable(spot)
	if t.match < leastMatch {
		return nil, fmt.Errorf("the ranges block each other almost wholly: the chance of a compatible pair is under %g", leastMatch)
	}
	if t.toCome() == 0 {
		return newFamily(t, betting, []suitMap{sameSuits}), nil
	}
	return newFamily(t, betting, t.symmetries()), nil
}

func newFamily(t *table, betting Betting, group []suitMap) *Family {
	l := newLanes(t, group)
	return &Family{t, betting, l, sync.OnceValues(func() (*deals, error) { return newDeals(t, l) })}
}

// Unmerged returns the family with a lane for every hand, which can also hold
// strategies that treat like suits differently.
func (f *Family) Unmerged() *Family {
	if len(f.lanes.group) == 1 {
		return f
	}
	return newFamily(f.table, f.betting, []suitMap{sameSuits})
}

// Hands lists the hands of positive weight that the player can hold on the
// spot's board, from AsAh down.
func (f *Family) Hands(player int) []Hand { return slices.Clone(f.hands[player]) }

// Lanes returns the hand of each lane of the player's treeplex: where suits are
// merged, the one that stands for the others.
func (f *Family) Lanes(player int) []Hand { return slices.Clone(f.lanes.hands[player]) }

func newTable(spot *Spot) *table {
	t := &table{spot: *spot}
	t.spot.Board = slices.Clone(spot.Board)
	for p := range t.hands {
		t.hands[p] = spot.hands(p)
		t.weights[p] = make([]float64, len(t.hands[p]))
		for i := range t.places[p] {
			t.places[p][i] = -1
		}
		for i, h := range t.hands[p] {
			t.places[p][h.Index()] = int16(i)
			t.weights[p][i] = spot.Ranges[p][h.Index()]
		}
		normalize(t.weights[p])
	}
	for p, hands := range t.hands {
		t.twins[p] = make([]int16, len(hands))
		for i, h := range hands {
			t.twins[p][i] = t.places[1-p][h.Index()]
		}
	}
	board := spot.Board.set()
	for c := range Card(deckSize) {
		if t.toCome() > 0 && board&c.set() == 0 {
			t.deck = append(t.deck, c)
		}
	}
	t.start = t.newShowdown(board)
	t.runouts = sync.OnceValue(func() []*showdown {
		runouts := make([]*showdown, len(t.deck))
		for i, c := range t.deck {
			runouts[i] = t.newShowdown(board | c.set())
		}
		return runouts
	})
	for p := range t.overlap {
		t.overlap[p] = make([]float64, len(t.hands[p]))
		t.start.meet(t.overlap[p], p, t.weights[1-p])
	}
	for i, w := range t.weights[OOP] {
		t.match += w * t.overlap[OOP][i]
	}
	return t
}

func (t *table) toCome() int { return riverCards - len(t.spot.Board) }

// cardChance is the chance of each card that neither player holds.
func (t *table) cardChance() float64 { return 1 / float64(len(t.deck)-4) }

func normalize(weights []float64) {
	largest, sum := slices.Max(weights), 0.0
	for i := range weights {
		weights[i] /= largest // first, so that the sum cannot overflow
		sum += weights[i]
	}
	for i := range weights {
		weights[i] = max(weights[i]/sum, leastWeight)
	}
}

// deals holds the lanes as kron sees them. The innermost index is the member of
// the group that maps the second player's hands.
type deals struct {
	start   []*kron.Deal
	runouts [][]*kron.Deal // by card of the deck
}

func newDeals(t *table, l *lanes) (d *deals, err error) {
	board := t.spot.Board.set()
	d = &deals{runouts: make([][]*kron.Deal, len(t.deck))}
	d.start, err = l.dealsOn(board)
	for i := 0; i < len(t.deck) && err == nil; i++ {
		d.runouts[i], err = l.dealsOn(board | t.deck[i].set())
	}
	return d, err
}
