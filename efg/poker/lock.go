package poker

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker/internal/rangetext"
	"github.com/metanash/metanash/internal/cards"
)

// A Lock fixes how some hands play at a decision. The rest of the game is solved around it,
// and best responses keep to it.
type Lock struct {
	// Line names the decision, as Selection.Line does.
	Line string
	// Actions are named as in a line. One that is left out is never taken.
	Actions []string
	// Hands is nil for every hand. One that the player cannot hold is passed over.
	Hands []Hand
	// Probabilities[action][hand] sums to 1 over the actions, within 0.025, and is
	// rescaled. A list of one number serves all the hands.
	Probabilities [][]float64
	// Kinds, if not empty, takes the place of Hands. It is the text of a HandFilter, such as "top-pair", and
	// chooses the hands anew under each card. So it counts as a lock that names those cards.
	Kinds string `json:",omitzero"`
}

// MaxLockEntries bounds the probabilities that the locks of a tree fix, counted for every
// hand of each locked decision, and once where "*" stands for the cards.
const MaxLockEntries = 1 << 25

var errTooManyLocks = fmt.Errorf("the locks fix over %d probabilities", MaxLockEntries)

// ParseLock reads "LINE=f:0.7,c:0.3", or "LINE/RANGE=f:70%,c:30%" for the hands of a range,
// which may name kinds of hand as a HandFilter does. An action that stands alone is always taken.
func ParseLock(text string) (lock Lock, err error) {
	place, mix, ok := strings.Cut(text, "=")
	if !ok {
		return lock, errors.New("write LINE=ACTION:PROBABILITY,..., as in r:b50=f:0.7,c:0.3")
	}
	line, hands, hasHands := strings.Cut(place, "/")
	lock.Line = strings.TrimSpace(line)
	if hasHands {
		if err := lock.setHands(hands); err != nil {
			return lock, err
		}
	}
	for term := range strings.SplitSeq(mix, ",") {
		action, number, hasNumber := strings.Cut(term, ":")
		probability := 1.0
		if hasNumber {
			probability, err = rangetext.ParseFraction(strings.TrimSpace(number))
		}
		if _, ok := parseAction(action); err != nil || !ok || strings.Contains(number, "+") {
			return lock, fmt.Errorf("%.30q is not an action and a probability, such as f:0.7 or b75%%:30%%", term)
		}
		lock.Actions = append(lock.Actions, strings.TrimSpace(action))
		lock.Probabilities = append(lock.Probabilities, []float64{probability})
	}
	return lock, lock.validate()
}

func (l *Lock) setHands(text string) error {
	filter, err := ParseHandFilter(text)
	if err != nil {
		return err
	}
	if filter.HasKinds() {
		l.Kinds = strings.TrimSpace(text)
		return nil
	}
	l.Hands, err = wholeHands(filter.On(nil))
	return err
}

// wholeHands lists the hands of a range, which must all have the weight 1.
func wholeHands(weights Range) (hands []Hand, _ error) {
	for h := range cards.AllHands {
		if w := weights[h.Index()]; w == 1 {
			hands = append(hands, exportHand(h))
		} else if w != 0 {
			return nil, fmt.Errorf("%v has a weight, and a hand is either locked or not", h)
		}
	}
	return hands, nil
}

func (l *Lock) probability(action, hand int) float64 {
	list := l.Probabilities[action]
	return list[min(hand, len(list)-1)]
}

func (l *Lock) sum(hand int) (sum float64) {
	for a := range l.Actions {
		sum += l.probability(a, hand)
	}
	return sum
}

func (l *Lock) validate() error {
	isBad := func(list []float64) bool {
		fits := len(list) == 1 || len(list) > 0 && len(list) == len(l.Hands)
		return !fits || !(slices.Min(list) >= 0)
	}
	if len(l.Probabilities) != len(l.Actions) || slices.ContainsFunc(l.Probabilities, isBad) {
		return errors.New("each action needs one probability, or one for each hand, and none may be negative")
	}
	if l.Kinds != "" && l.Hands != nil {
		return errors.New("it has both hands and kinds of hand")
	}
	for h, hand := range l.Hands {
		if int(max(hand[0], hand[1])) >= cards.DeckSize || hand[0] == hand[1] {
			return fmt.Errorf("there is no hand %v", hand)
		} else if sum := l.sum(h); !(math.Abs(sum-1) <= sumTolerance) {
			return fmt.Errorf("the probabilities of %v sum to %.6g, not 1", hand, sum)
		}
	}
	if l.Hands == nil && !(math.Abs(l.sum(0)-1) <= sumTolerance) {
		return fmt.Errorf("the probabilities sum to %.6g, not 1", l.sum(0))
	}
	return nil
}

func (l *Lock) blame(err error) error { return fmt.Errorf("the lock at %.80q: %w", l.Line, err) }

// Locked returns the family with these locks in place of any that it has. They must not
// change afterwards. Where two fix the same hand, one that names a card counts before one
// that has "*" there, and otherwise the later counts.
//
// Suits stay merged only as far as the locks treat them alike.
func (f *Family) Locked(locks []Lock) (*Family, error) {
	for i := range locks {
		if err := locks[i].validate(); err != nil {
			return nil, locks[i].blame(err)
		}
	}
	locked := *f
	locked.locks = locks
	return &locked, nil
}

// Lock returns the lock that keeps the node's hands playing as they do. It names bets by
// their sizes, so it serves other stacks too.
func (n *Node) Lock() Lock {
	return Lock{
		Line:          n.walker.tree.lineBySizes(pattern{location: n.at}),
		Actions:       mapped(n.Actions, func(a Action) string { return a.Size }),
		Hands:         append([]Hand{}, n.Hands...),
		Probabilities: mapped(n.Probabilities, slices.Clone),
	}
}
