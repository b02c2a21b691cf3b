package runout

import (
	"slices"
	"sync"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/freelist"
	"github.com/metanash/metanash/internal/kernel/street"
)

// A Spot is the cards that an endgame starts with.
type Spot struct {
	Board   []cards.Card // three to five
	Hands   [2][]cards.Hand
	Weights [2][]float64 // of the hands, summing to 1
	// CompatibleChance is the chance that two hands drawn by the weights share no card.
	CompatibleChance float64
	// Symmetries is a group of suit permutations that fix the board and both ranges.
	Symmetries []cards.SuitMap
	// Draft, if positive, is the number of rivers that are dealt under each turn of a flop.
	Draft int
}

// A Deck is the boards of a spot. Boards that differ by a symmetry of the spot are
// one board. On each board, hands that differ by a symmetry which also fixes its
// cards share a lane, and hands that it rules out have none.
//
// A Deck does not depend on the betting, and is safe for concurrent use.
type Deck struct {
	Spot
	// boards lists each board before those that follow it, by ascending card.
	boards []*Board
	places [2][cards.DeckSize][cards.DeckSize]int16 // of two cards among a player's hands
	// paddedLanes sums, for each street and player, the padded lanes of its boards.
	paddedLanes [][2]int
	// mostLanes is the most padded lanes that either player has on a board.
	mostLanes int
	scratch   freelist.List[rankingScratch]
}

// A Board is the spot's board, or one that follows it.
type Board struct {
	index, street int
	cards         []cards.Card // all of them
	parent        *Board
	children      []*Board
	next          *Board          // the parent's next child, if any
	group         []cards.SuitMap // the symmetries that fix each of its cards
	// chance is that of the last card or any like it, given the cards before and
	// two hands that hold none of them. On a river of a draft it is given only the cards before.
	chance float64

	lanes   [2]int
	ranking func() *ranking
	links   func() *[2]link

	// These are nil but on a turn.
	bucketing func() *bucketing
	equity    func() *equity
	ties      func() [2][]uint8

	// These are nil but on a turn of a draft.
	rivers     *riverWeights
	correction func() *correction
}

func (b *Board) adopt(child *Board) {
	if len(b.children) > 0 {
		b.children[len(b.children)-1].next = child
	}
	b.children = append(b.children, child)
}

func (b *Board) lastCard() cards.Card { return b.cards[len(b.cards)-1] }

// NewDeck lists the boards. It ranks no hand until a board is used.
func NewDeck(spot Spot) *Deck {
	d := &Deck{Spot: spot, paddedLanes: make([][2]int, 1+cards.FullBoard-len(spot.Board))}
	for p, hands := range spot.Hands {
		for i, h := range hands {
			d.places[p][h[0]][h[1]], d.places[p][h[1]][h[0]] = int16(i), int16(i)
		}
	}
	d.add(&Board{cards: spot.Board, group: spot.Symmetries}, map[cards.Set]*Board{})
	return d
}

// add appends a board and all that follow it. The turn and the river in either
// order make the same five cards, so they share a ranking.
func (d *Deck) add(b *Board, known map[cards.Set]*Board) {
	set := cards.SetOf(b.cards...)
	if same, ok := known[set]; ok {
		b.lanes, b.ranking = same.lanes, same.ranking
	} else {
		b.lanes = [2]int{d.countLanes(b, 0), d.countLanes(b, 1)}
		b.ranking = sync.OnceValue(func() *ranking { return d.rank(b) })
		known[set] = b
	}
	b.links = sync.OnceValue(func() *[2]link { return &[2]link{newLink(b, 0), newLink(b, 1)} })
	b.index = len(d.boards)
	d.boards = append(d.boards, b)
	for p, lanes := range b.lanes {
		d.paddedLanes[b.street][p] += street.Padded(lanes)
		d.mostLanes = max(d.mostLanes, street.Padded(lanes))
	}
	if len(b.cards) == cards.FullBoard {
		return
	}
	if len(b.cards) == cards.FullBoard-1 {
		b.bucketing = sync.OnceValue(func() *bucketing { return d.newBucketing(b) })
		b.equity = sync.OnceValue(func() *equity { return newEquity(b.bucketing()) })
		b.ties = sync.OnceValue(func() [2][]uint8 { return newTies(b.bucketing()) })
	}
	total := cards.DeckSize - len(b.cards) - 2*len(cards.Hand{})
	if d.Draft > 0 && b.street == turnStreet {
		b.rivers = keepRivers(b, d.Draft)
		b.correction = sync.OnceValue(func() *correction { return d.correct(b) })
		total = b.rivers.total()
	}
	for c := range cards.Card(cards.DeckSize) {
		weight := 1
		if b.rivers != nil {
			weight = int(b.rivers[c])
		}
		if weight > 0 && !set.Has(c) && cards.LeastImage(b.group, c).Card(c) == c {
			child := &Board{street: b.street + 1, cards: append(slices.Clip(b.cards), c), parent: b}
			child.group = cards.Fixing(b.group, c)
			child.chance = float64(weight*len(b.group)/len(child.group)) / float64(total)
			b.adopt(child)
			d.add(child, known)
		}
	}
}

func (d *Deck) image(player int, h cards.Hand, m cards.SuitMap) int {
	return int(d.places[player][m.Card(h[0])][m.Card(h[1])])
}

// countLanes counts the hands that come first among their like.
func (d *Deck) countLanes(b *Board, player int) (lanes int) {
	set := cards.SetOf(b.cards...)
	for i, h := range d.Hands[player] {
		hasEarlierImage := func(m cards.SuitMap) bool { return d.image(player, h, m) < i }
		if !set.Blocks(h) && !slices.ContainsFunc(b.group[1:], hasEarlierImage) {
			lanes++
		}
	}
	return lanes
}

// effectiveHands returns how many hands of equal weight the narrower range is as wide as.
func (d *Deck) effectiveHands() float64 {
	var squares [2]float64
	for player, weights := range d.Weights {
		for _, w := range weights {
			squares[player] += w * w
		}
	}
	return 1 / max(squares[0], squares[1])
}

func (d *Deck) streets() int { return len(d.paddedLanes) }

func (d *Deck) root() *Board { return d.boards[0] }

// isEmpty reports that the board leaves some player no hand, so it never comes.
func (b *Board) isEmpty() bool { return b.lanes[0] == 0 || b.lanes[1] == 0 }

// A View is a board as it is really dealt: a board of the deck, and the symmetry
// that takes the real cards to that board's.
type View struct {
	board *Board
	suits cards.SuitMap
}

// Start returns the view of the spot's own board.
func (d *Deck) Start() View { return View{d.root(), cards.SameSuits} }

// Deal returns the view after one more card, which the board must not hold. For a river that a
// draft does not keep, it is the view of the kept one that is most like it.
func (v View) Deal(c cards.Card) View {
	m := cards.LeastImage(v.board.group, v.suits.Card(c)).After(v.suits)
	i := slices.IndexFunc(v.board.children, func(b *Board) bool { return b.lastCard() == m.Card(c) })
	if i < 0 {
		return View{nearestRiver(v.board, m.Card(c)), m}
	}
	return View{v.board.children[i], m}
}

// View returns the view after the cards that have been dealt.
func (p *Plan) View(dealt []cards.Card) View {
	view := p.deck.Start()
	for _, c := range dealt {
		view = view.Deal(c)
	}
	return view
}

// Deals reports whether a card can follow the board: in a draft most rivers cannot.
func (v View) Deals(c cards.Card) bool {
	return v.board.rivers == nil || v.board.rivers[v.suits.Card(c)] > 0
}

// lane returns the lane of one of a player's hands, or street.Absent.
func (d *Deck) lane(v View, r *ranking, player, hand int) int {
	return int(r.laneOf[player][d.image(player, d.Hands[player][hand], v.suits)])
}
