package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// polarFlags type a river on which oop holds the best hand or the worst, equally often, and ip
// can only check, call or fold. A test adds the stack and oop's bets.
func polarFlags(more ...string) []string {
	spot := "--board=2c2d2h3c3d --oop=AA,QQ --ip=KK --pot=100 --bets=ip=none --raises=none --target=0.001%"
	return append(strings.Fields(spot), more...)
}

// polarError bounds the error of a value at the target of polarFlags: the gap is twice the exploitability.
const polarError = 0.002

// polarValue is what one bet is worth to oop there. It bets every best hand and a share
// bet/(pot+bet) of the worst, at which ip gains nothing by calling, so each bet wins the pot.
func polarValue(pot, bet float64) float64 { return pot / 2 * bet / (pot + bet) }

// polarBetting is how often oop then bets.
func polarBetting(pot, bet float64) float64 { return (1 + bet/(pot+bet)) / 2 }

// A smallSpot is a game that is given both to the command and to the naive loops.
type smallSpot struct {
	board, oop, ip string
	pot, stack     int64
	bets, raises   string
	rake           string // a percentage without its sign, or empty
	rakeCap        float64
	locks          []string
}

// The ranges have unequal weights and block each other, so that a mean with the wrong weights differs.
var (
	smallRiver = smallSpot{
		board: "Qs9h5d3c2s", oop: "AA,KQs,JTs:0.5,A5s:0.75", ip: "AQs,99:0.25,KJs,KQs:0.5,TT",
		pot: 80, stack: 200, bets: "50%", raises: "a",
	}
	smallTurn = smallSpot{
		board: "Qs9h5d3c", oop: "AsAh,KhQh,JsTs:0.5", ip: "AhQh,9s9d:0.25,KdJd,AdQd",
		pot: 80, stack: 200, bets: "50%", raises: "none",
	}
)

func (s smallSpot) withRake(percent string, most float64) smallSpot {
	s.rake = percent
	s.rakeCap = most
	return s
}

func (s smallSpot) withLocks(locks ...string) smallSpot {
	s.locks = locks
	return s
}

// flags leaves out an empty board, which a sweep then supplies.
func (s smallSpot) flags(more ...string) []string {
	flags := []string{
		"--oop=" + s.oop, "--ip=" + s.ip, "--bets=" + s.bets, "--raises=" + s.raises,
		fmt.Sprint("--pot=", s.pot), fmt.Sprint("--stack=", s.stack),
	}
	if s.board != "" {
		flags = append(flags, "--board="+s.board)
	}
	if s.rake != "" {
		flags = append(flags, "--rake="+s.rake+"%", fmt.Sprint("--rake-cap=", s.rakeCap))
	}
	for _, lock := range s.locks {
		flags = append(flags, "--lock="+lock)
	}
	return slices.Concat(flags, more)
}

// save solves the spot roughly, so that its play is mixed and no two actions are worth the same.
func (s smallSpot) save(t *testing.T, more ...string) (path string, result printedResult) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "spot.mns")
	return path, resultOf(t, "solve", s.flags("--target=2%", "--out", path), more...)
}

func (s smallSpot) naive(t *testing.T) pokertest.Case {
	t.Helper()
	c := pokertest.Case{Spot: &poker.Spot{Pot: s.pot}, Stack: s.stack}
	var err error
	c.Spot.Board, err = poker.ParseBoard(s.board)
	failOn(t, err)
	for player, text := range []string{s.oop, s.ip} {
		c.Spot.Ranges[player], err = poker.ParseRange(text)
		failOn(t, err)
	}
	c.Betting, err = poker.NewBetting(s.bets, s.raises)
	failOn(t, err)
	if s.rake != "" {
		c.Betting.Rake.Cap = s.rakeCap
		c.Betting.Rake.Share, err = poker.ParsePercent(s.rake)
		failOn(t, err)
	}
	for _, text := range s.locks {
		lock, err := poker.ParseLock(text)
		failOn(t, err)
		c.Locks = append(c.Locks, lock)
	}
	return c
}

func (s smallSpot) summaries(t *testing.T, strategy pokertest.Strategy, lines ...string) []pokertest.Summary {
	t.Helper()
	summaries, err := pokertest.Summarize(s.naive(t), strategy, lines...)
	failOn(t, err)
	return summaries
}

func (s smallSpot) bracket(t *testing.T, strategy pokertest.Strategy) pokertest.Bracket {
	t.Helper()
	bracket, err := pokertest.Evaluate(s.naive(t), strategy)
	failOn(t, err)
	return bracket
}

// exportedStrategy reads what export prints of a saved solution.
func exportedStrategy(t *testing.T, args ...string) pokertest.Strategy {
	t.Helper()
	strategy, err := pokertest.ReadStrategy(strings.NewReader(stdoutOf(t, "export", args)))
	failOn(t, err)
	return strategy
}

// smallSpots are the kinds of game whose figures are worked out in different ways.
var smallSpots = map[string]smallSpot{
	"river":        smallRiver,
	"raked river":  smallRiver.withRake("5", 12), // the cap binds only after an all-in
	"locked river": smallRiver.withLocks("r:b40/TT,KJs=f:0.25,c:0.5,b200:0.25"),
	"turn":         smallTurn,
	"raked turn":   smallTurn.withRake("5", 12).withLocks("r:b40/KdJd=c"),
}

func forEachSmallSpot(t *testing.T, test func(*testing.T, smallSpot)) {
	t.Parallel()
	for name, spot := range smallSpots {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, spot)
		})
	}
}
