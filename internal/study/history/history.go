// Package history reads played hands of no-limit hold'em, from PokerStars' text and from PHH, and
// replays their betting.
package history

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

// The limits on a file.
const (
	MaxBytes = 64 << 20
	maxSeats = 23 // that one deck can deal to
)

// An Amount counts ten-thousandths of a hand's own unit, so that sums are exact.
type Amount int64

// One is the Amount of a dollar, or of a tournament chip.
const One Amount = 10_000

// mostAmount is far past any game, and keeps the sums of a hand within an Amount.
const mostAmount = 1e12

func amountOf(x float64) (Amount, error) {
	if !(x >= 0 && x <= mostAmount) {
		return 0, fmt.Errorf("%v is no amount from 0 to %g", x, mostAmount)
	}
	return Amount(math.Round(x * float64(One))), nil
}

// Float returns the amount in the hand's own unit.
func (a Amount) Float() float64 { return float64(a) / float64(One) }

func (a Amount) String() string { return strconv.FormatFloat(a.Float(), 'f', -1, 64) }

// A Hand is one deal, as it was played.
type Hand struct {
	ID   string
	Line int // where it starts in its file, or 0
	// Problem, if not nil, says why the hand could not be read. The fields below are then incomplete.
	Problem error

	BigBlind Amount
	// Players are those who were dealt in, in the order in which they act after the flop.
	Players []Player
	// Hero is the player whose history it is, or -1 if it does not say.
	Hero  int
	Board poker.Board
	// Streets has the betting before the flop, and then that of each street that was dealt.
	Streets []Street
}

// A Player is one seat of a Hand.
type Player struct {
	Name  string
	Stack Amount      // before any blind or ante
	Cards *poker.Hand // nil if they are not known
}

// A Street is one round of betting.
type Street struct {
	// Pot is what the earlier streets have left in it.
	Pot Amount
	// Behind is what each player has as the street begins, and Active lists those who have not folded.
	Behind  []Amount
	Active  []int
	Actions []Action
}

// A Kind is a sort of action.
type Kind int

// The kinds.
const (
	Fold Kind = iota
	Check
	Call
	Bet // or raise
)

// An Action is one decision. Blinds and antes are none.
type Action struct {
	Player int
	Kind   Kind
	Total  Amount // that the player has then put in on this street
}

// asTyped undoes what a web page or a word processor does to a hand that is pasted through it.
var asTyped = strings.NewReplacer("\u00a0", " ", "’", "'", "–", "-")

// Read returns the hands of a file, which it tells to be PokerStars' text or PHH by its content. A hand
// that cannot be read has a Problem, and does not stop the others.
func Read(r io.Reader, name string) ([]Hand, error) {
	text, err := textio.ReadAll(r, MaxBytes)
	if err != nil {
		return nil, textio.Named(name, err)
	}
	if hands := readStars(asTyped.Replace(text)); hands != nil {
		return hands, nil
	}
	if !strings.Contains(text, "variant") {
		return nil, textio.Named(name, errors.New("it holds no hand in PokerStars' text or in PHH"))
	}
	hands, err := readPHH(text)
	return hands, textio.Named(name, err)
}
