package poker

import (
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/metanash/metanash/internal/cards"
)

// A lockTable holds a tree's locks as probabilities[action*hands+hand], over the hands of
// the handTable. Those of a hand that is not locked are free.
type lockTable map[nodeKey][]float64

const free = -1

// A nodeKey is a node under some cards. In a lockTable, noCard stands for any card and for those still to come.
type nodeKey struct {
	node  int32
	dealt [maxDeals]cards.Card
}

const noCard = cards.Card(cards.DeckSize)

// anyCards returns the key of a decision under every card.
func anyCards(node int32) nodeKey { return nodeKey{node, [...]cards.Card{noCard, noCard}} }

// apply reports whether any hand is locked at a node after the cards dealt. Unless dst is
// nil, it sets the probabilities of those hands in it.
func (table lockTable) apply(dst []float64, node int32, dealt []cards.Card) (isLocked bool) {
	for named := 0; named < 1<<len(dealt) && len(table) > 0; named++ { // the most general first
		key := anyCards(node)
		for i, card := range dealt {
			if named>>(len(dealt)-1-i)&1 != 0 {
				key.dealt[i] = card
			}
		}
		probabilities, ok := table[key]
		isLocked = isLocked || ok
		for i := range min(len(dst), len(probabilities)) {
			if probabilities[i] != free {
				dst[i] = probabilities[i]
			}
		}
	}
	return isLocked
}

// at returns all the entries of a decision: the given number, which is its actions times its hands.
func (table lockTable) at(at location, entries int) []float64 {
	probabilities := slices.Repeat([]float64{free}, entries)
	table.apply(probabilities, at.node, at.cards())
	return probabilities
}

func (table lockTable) bytes() (bytes int64) {
	for _, probabilities := range table {
		bytes += 8 * int64(len(probabilities))
	}
	return bytes
}

// placeLocks fills the table from the family's locks.
func (t *Tree) placeLocks() error {
	room := MaxLockEntries
	for i := range t.family.locks {
		lock := &t.family.locks[i]
		switch err := t.placeLock(lock, &room); {
		case room < 0:
			return errTooManyLocks
		case err != nil && t.family.betting.SkipMissing, errors.Is(err, errNoneOfKind):
			t.skipped = append(t.skipped, lock.blame(err))
		case err != nil:
			return lock.blame(err)
		}
	}
	t.unmergeForLocks()
	return nil
}

// placeLock changes nothing if it fails.
func (t *Tree) placeLock(lock *Lock, room *int) error {
	lines := lineReader{Tree: t, unscaled: true}
	at, err := lines.find(lock.Line)
	if err != nil {
		return err
	}
	n, actions := &t.nodes[at.node], make([]int, len(lock.Actions))
	for i, name := range lock.Actions {
		if actions[i], err = lines.findAction(n, name); err != nil {
			return err
		}
	}
	key := anyCards(at.node)
	for i, card := range at.cards() {
		if !at.isAny[i] {
			key.dealt[i] = card
		}
	}
	if lock.Kinds != "" {
		return t.placeKinds(lock, key, actions, room)
	}
	if !t.placeHands(lock, key, actions, room) && lock.Hands != nil { // with no hands named, those cards never come
		return errors.New(PlayerName(int(n.player)) + " acts there, and can hold none of its hands")
	}
	return nil
}

// errNoneOfKind is no reason to refuse a game: in a sweep, the next board may have such hands.
var errNoneOfKind = errors.New("the player holds no hand of that kind there")

// placeKinds places a lock under each of the cards that its key leaves open.
func (t *Tree) placeKinds(lock *Lock, key nodeKey, actions []int, room *int) error {
	filter, err := ParseHandFilter(lock.Kinds)
	if err != nil {
		return err
	}
	deals := t.family.toCome() - int(t.nodes[key.node].toCome)
	isPlaced, onBoard := false, *lock
	for _, key := range t.underEachCard(key, deals) {
		board := t.family.start.Cards | cards.SetOf(key.dealt[:deals]...)
		if onBoard.Hands, err = wholeHands(filter.terms.On(board)); err != nil || *room < 0 {
			return err
		}
		if onBoard.Hands != nil && t.placeHands(&onBoard, key, actions, room) {
			isPlaced = true
		}
	}
	if !isPlaced {
		return errNoneOfKind
	}
	return nil
}

// underEachCard returns the keys that name all of their first cards, and agree with one that may not.
func (t *Tree) underEachCard(key nodeKey, deals int) (keys []nodeKey) {
	open := slices.Index(key.dealt[:deals], noCard)
	if open < 0 {
		return []nodeKey{key}
	}
	for _, card := range t.family.cardsBesides(t.family.start.Cards | key.named()) {
		key.dealt[open] = card
		keys = append(keys, t.underEachCard(key, deals)...)
	}
	return keys
}

func (key nodeKey) named() (named cards.Set) {
	for _, card := range key.dealt {
		if card != noCard {
			named = named.With(card)
		}
	}
	return named
}

// placeHands reports whether the player can hold any of the lock's hands. actions has the place of each of its own.
func (t *Tree) placeHands(lock *Lock, key nodeKey, actions []int, room *int) bool {
	n, named := &t.nodes[key.node], key.named()
	hands, places := mapped(lock.Hands, Hand.inner), &t.family.indexOf[n.player]
	if lock.Hands == nil {
		hands = t.family.hands[n.player]
	}
	canHold := func(h cards.Hand) bool { return places[h.Index()] >= 0 && !named.Blocks(h) }
	if !slices.ContainsFunc(hands, canHold) {
		return false
	}
	probabilities, stride := t.lockEntries(key, room), len(t.family.hands[n.player])
	for h, hand := range hands {
		if !canHold(hand) {
			continue
		}
		own, sum := probabilities[places[hand.Index()]:], lock.sum(h)
		for a := range int(n.actions) {
			own[a*stride] = 0
		}
		for i, a := range actions { // at a short stack, several may have become the all-in
			own[a*stride] += lock.probability(i, h) / sum
		}
	}
	return true
}

// lockEntries returns a decision's entries in the table, and takes any new ones from room.
func (t *Tree) lockEntries(key nodeKey, room *int) []float64 {
	if t.locks[key] == nil {
		n := &t.nodes[key.node]
		t.locks[key] = slices.Repeat([]float64{free}, int(n.actions)*len(t.family.hands[n.player]))
		*room -= len(t.locks[key])
	}
	return t.locks[key]
}

// inheritLocks gives a tree the locks of a larger one, of which it is the part from start on.
func (t *Tree) inheritLocks(whole *Tree, start location) {
	room := MaxLockEntries
	for outer := range whole.locks {
		key := anyCards(outer.node - start.node)
		copy(key.dealt[:], outer.dealt[start.deals:])
		if key.node < 0 || int(key.node) >= len(t.nodes) || t.locks[key] != nil {
			continue
		}
		n := &t.nodes[key.node]
		dealt := slices.Concat(start.cards(), key.dealt[:])[:whole.family.toCome()-int(n.toCome)]
		hands, all := t.family.hands[n.player], len(whole.family.hands[n.player])
		probabilities := slices.Repeat([]float64{free}, int(n.actions)*all)
		if !whole.locks.apply(probabilities, outer.node, dealt) {
			continue
		}
		own := t.lockEntries(key, &room)
		for i := range own {
			action, hand := i/len(hands), hands[i%len(hands)]
			own[i] = probabilities[action*all+int(whole.family.indexOf[n.player][hand.Index()])]
		}
	}
	t.unmergeForLocks()
}

// unmergeForLocks keeps only the symmetries of the suits that the locks have too.
func (t *Tree) unmergeForLocks() {
	if len(t.locks) == 0 {
		return
	}
	isBroken := func(m cards.SuitMap) bool { return m != cards.SameSuits && !t.locksAreFixedBy(m) }
	group := slices.DeleteFunc(slices.Clone(t.family.symmetries), isBroken)
	if len(group) < len(t.family.symmetries) {
		t.family = t.family.mergedBy(group)
		t.plan = sync.OnceValue(t.newPlan)
	}
}

func (t *Tree) locksAreFixedBy(m cards.SuitMap) bool {
	var images [2][]int16
	for p, hands := range t.family.hands {
		images[p] = mapped(hands, func(h cards.Hand) int16 { return t.family.indexOf[p][m.Hand(h).Index()] })
	}
	for key, probabilities := range t.locks {
		for i, card := range key.dealt {
			if card != noCard {
				key.dealt[i] = m.Card(card)
			}
		}
		other, image := t.locks[key], images[t.nodes[key.node].player]
		if other == nil {
			return false
		}
		for first := 0; first < len(other); first += len(image) {
			for h, like := range image {
				// Sums over the hands in another order differ in their last digits.
				if math.Abs(probabilities[first+h]-other[first+int(like)]) > sameLock {
					return false
				}
			}
		}
	}
	return true
}

// sameLock is how far the probabilities of two hands may differ for them to share a lane.
const sameLock = 1e-14

// LockedPlayers reports for each player whether any of its play is locked.
func (t *Tree) LockedPlayers() (isLocked [2]bool) {
	for key := range t.locks {
		isLocked[t.nodes[key.node].player] = true
	}
	return isLocked
}
