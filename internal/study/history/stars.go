package history

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

const starsAmount = `[^\d\s(]{0,3}([\d.,]+)`

var (
	starsHeading = regexp.MustCompile(`^PokerStars (?:Zoom |Home Game )?(?:Hand|Game) #(\w+)`)
	starsBlinds  = regexp.MustCompile(`\(` + starsAmount + `/` + starsAmount)
	starsButton  = regexp.MustCompile(`Seat #(\d+) is the button`)
	starsSeat    = regexp.MustCompile(`^Seat (\d+): (.+) \(` + starsAmount + ` in chips[^)]*\)(.*)$`)
	starsStreet  = regexp.MustCompile(`^\*\*\* (FIRST |SECOND )?(?:FLOP|TURN|RIVER) \*\*\*.*\[([^\]]*)\]$`)
	starsDealt   = regexp.MustCompile(`^Dealt to (.+) \[([^\]]*)\]$`)
	starsPot     = regexp.MustCompile(`^Total pot ` + starsAmount)
	starsAction  = regexp.MustCompile(`^(folds|checks|calls|bets|raises \S+ to|shows|` +
		`posts (?:the ante|small blind|big blind|small & big blinds|straddle))\b ?(?:\[([^\]]*)\]|` + starsAmount + `)?`)
)

// readStars returns nil if no line begins a hand.
func readStars(text string) (hands []Hand) {
	var reader *starsReader
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(strings.TrimPrefix(line, "\ufeff")) // files are often joined, each with its mark
		if heading := starsHeading.FindStringSubmatch(line); heading != nil {
			hands = reader.appendTo(hands)
			reader = &starsReader{hand: Hand{ID: heading[1], Line: number, Hero: -1}}
			reader.hand.Problem = reader.heading(line)
		} else if reader != nil && reader.hand.Problem == nil && !reader.isOver {
			if err := reader.line(line); err != nil {
				reader.hand.Problem = textio.AtLine(number, err)
			}
		}
	}
	return reader.appendTo(hands)
}

// A starsReader reads one hand.
type starsReader struct {
	hand   Hand
	table  *table // nil while the seats are listed
	button int
	seats  []int // of each player, while they are listed

	isInSummary, isOver bool
}

func (r *starsReader) appendTo(hands []Hand) []Hand {
	if r == nil {
		return hands
	}
	if !r.isOver {
		r.hand.Problem = cmp.Or(r.hand.Problem, errors.New("it ends before its summary"))
	}
	return append(hands, r.hand)
}

func parseStarsAmount(text string) (Amount, error) {
	x, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimRight(text, ".,"), ",", ""), 64)
	if err != nil {
		return 0, fmt.Errorf("%.20q is no amount", text)
	}
	return amountOf(x)
}

func (r *starsReader) heading(line string) (err error) {
	if !strings.Contains(line, "Hold'em No Limit") || strings.Contains(line, "6+ Hold'em") {
		return errNotHoldem
	}
	blinds := starsBlinds.FindStringSubmatch(line)
	if blinds == nil {
		return errors.New("its first line names no blinds")
	}
	r.hand.BigBlind, err = parseStarsAmount(blinds[2])
	return err
}

var errNotHoldem = errors.New("it is not no-limit hold'em")

func (r *starsReader) line(line string) error {
	if r.isInSummary {
		return r.summary(line)
	}
	if r.table == nil {
		if isSeating, err := r.seating(line); isSeating || err != nil {
			return err
		}
	}
	if line == "*** SUMMARY ***" {
		r.isInSummary = true
		return r.sitDown()
	}
	if street := starsStreet.FindStringSubmatch(line); street != nil && street[1] != "SECOND " {
		if err := r.sitDown(); err != nil {
			return err
		}
		return r.table.deal(street[2])
	}
	if dealt := starsDealt.FindStringSubmatch(line); dealt != nil {
		return r.dealtTo(dealt[1], dealt[2])
	}
	return r.action(line)
}

// seating reads a line that names the button or a seat.
func (r *starsReader) seating(line string) (isSeating bool, _ error) {
	seat := starsSeat.FindStringSubmatch(line)
	if button := starsButton.FindStringSubmatch(line); seat == nil && button != nil {
		r.button, _ = strconv.Atoi(button[1]) // one past the range comes after every seat
		return true, nil
	}
	if seat == nil || strings.Contains(seat[4], "out of hand") {
		return seat != nil, nil
	}
	if len(r.seats) == maxSeats {
		return true, fmt.Errorf("it has over %d seats", maxSeats)
	}
	number, _ := strconv.Atoi(seat[1])
	stack, err := parseStarsAmount(seat[3])
	r.seats = append(r.seats, number)
	r.hand.Players = append(r.hand.Players, Player{Name: seat[2], Stack: stack})
	return true, err
}

// sitDown ends the list of seats, and puts the player after the button first.
func (r *starsReader) sitDown() (err error) {
	if r.table != nil {
		return nil
	}
	if r.button == 0 {
		return errors.New("it does not say which seat is the button")
	}
	first := max(slices.IndexFunc(r.seats, func(seat int) bool { return seat > r.button }), 0)
	r.hand.Players = slices.Concat(r.hand.Players[first:], r.hand.Players[:first])
	r.table, err = newTable(&r.hand)
	return err
}

func (r *starsReader) dealtTo(name, cards string) error {
	if err := r.sitDown(); err != nil {
		return err
	}
	r.hand.Hero = slices.IndexFunc(r.hand.Players, func(p Player) bool { return p.Name == name })
	if r.hand.Hero < 0 {
		return errors.New("cards are dealt to a player who has no seat")
	}
	return r.show(r.hand.Hero, cards)
}

func (r *starsReader) show(player int, cards string) error {
	hand, err := poker.ParseHand(cards)
	if err == nil {
		r.hand.Players[player].Cards = &hand
	}
	return err
}

// action passes over a line that is no action, such as chat. A name can hold anything, so it is matched
// against the seats.
func (r *starsReader) action(line string) error {
	name, parts := "", []string(nil)
	for _, p := range r.hand.Players {
		if rest, ok := strings.CutPrefix(line, p.Name+": "); ok && len(p.Name) > len(name) {
			name = p.Name
			parts = starsAction.FindStringSubmatch(rest)
		}
	}
	if parts == nil {
		return nil
	}
	if err := r.sitDown(); err != nil {
		return err
	}
	player := slices.IndexFunc(r.hand.Players, func(p Player) bool { return p.Name == name })
	switch verb := parts[1]; verb {
	case "folds":
		return r.table.act(player, Fold, 0)
	case "checks":
		return r.table.act(player, Check, 0)
	case "shows":
		_ = r.show(player, parts[2]) // a player may show one card
		return nil
	default:
		amount, err := parseStarsAmount(parts[3])
		if err != nil {
			return err
		}
		return r.pay(player, verb, amount)
	}
}

func (r *starsReader) pay(player int, verb string, amount Amount) error {
	t := r.table
	switch verb {
	case "posts the ante":
		t.ante(player, amount)
	case "posts small & big blinds": // the small one is dead
		live := min(amount, r.hand.BigBlind)
		t.blind(player, live)
		t.ante(player, amount-live)
	case "posts small blind":
		if isLate := slices.Max(t.totals) > 0; isLate { // it makes up for one that was missed, and is dead
			t.ante(player, amount)
		} else {
			t.blind(player, amount)
		}
	case "posts big blind", "posts straddle":
		t.blind(player, amount)
	case "calls":
		return r.call(player, amount)
	default:
		return t.act(player, Bet, amount)
	}
	return nil
}

func (r *starsReader) call(player int, amount Amount) error {
	due := r.table.toCall(player)
	// A big blind that is all-in for less must still be called in full.
	if len(r.hand.Board) == 0 && amount > due && r.table.totals[player]+amount <= r.hand.BigBlind {
		r.table.blind(player, amount-due)
	} else if amount != due {
		return fmt.Errorf("a player calls %v who has %v to call", amount, due)
	}
	return r.table.act(player, Call, 0)
}

// summary checks the replay against the pot that the site has stated.
func (r *starsReader) summary(line string) error {
	total := starsPot.FindStringSubmatch(line)
	if total == nil {
		return nil
	}
	r.isOver = true
	r.hand.dropIdlePlayers()
	stated, err := parseStarsAmount(total[1])
	if err != nil {
		return err
	}
	pot, err := r.table.finish()
	if err == nil && pot != stated {
		return fmt.Errorf("its actions make a pot of %v, and its summary says %v", pot, stated)
	}
	return err
}

// dropIdlePlayers takes out of each street those who have a seat but were not dealt in: they neither
// act before the flop nor pay anything.
func (h *Hand) dropIdlePlayers() {
	if len(h.Streets) < 2 {
		return
	}
	isIdle := func(player int) bool {
		acts := slices.ContainsFunc(h.Streets[0].Actions, func(a Action) bool { return a.Player == player })
		return !acts && h.Streets[1].Behind[player] == h.Players[player].Stack
	}
	for i := range h.Streets {
		h.Streets[i].Active = slices.DeleteFunc(h.Streets[i].Active, isIdle)
	}
}
