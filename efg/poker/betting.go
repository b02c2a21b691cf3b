package poker

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Betting says which bets a tree offers, and on what terms. It survives encoding/json
// exactly, so with a Spot, a stack and any locks it names a game.
type Betting struct {
	Flop  Street `json:"flop,omitzero"` // unused by a turn or a river spot
	Turn  Street `json:"turn"`          // unused by a river spot
	River Street `json:"river"`
	// SizedAt, if positive, is the stack at which the tree is built. At any other
	// stack its bets are scaled by stack/SizedAt, unrounded, so that all stacks
	// share one strategy space. If it is zero each stack has its own tree.
	SizedAt    int64      `json:"sized_at"`
	Thresholds Thresholds `json:"thresholds,omitzero"`
	// FullRaises drops a raise that is short of the minimum, even an all-in. Otherwise it
	// is lifted to the minimum, or to all-in.
	FullRaises bool `json:"full_raises,omitzero"`
	// Dialect, if set, makes sizes come to the chips that they do in another program.
	Dialect Dialect `json:"dialect,omitzero"`

	// Added and Removed are lines whose last action is put into the tree, and taken out
	// of it. The betting is the same under all cards, so a card is "*" or left out. The
	// step "bet" stands for every size.
	Added   []string `json:"added_lines,omitempty"`
	Removed []string `json:"removed_lines,omitempty"`
	// SkipMissing is for sweeps. With it, a line or a lock that a stack's tree lacks is passed
	// over, and a bet past the stack means all-in. Tree.Warnings names what was passed over.
	SkipMissing bool `json:"skip_missing,omitzero"`

	Chip Chip `json:"chip,omitzero"`
	// A game with Rake, a Tournament or a Tremble has no sequence form. Tree.Solve solves it.
	Rake Rake `json:"rake,omitzero"`
	// Tournament, if not nil, has payoffs and targets count in prizes. It cannot go with Rake.
	Tournament *Tournament `json:"tournament,omitzero"`
	// Tremble is the least probability of every action that is not locked. It makes play
	// sensible on lines that would otherwise never come up.
	Tremble float64 `json:"tremble,omitzero"`
}

// Street holds the sizes of one betting round, for each player.
type Street struct {
	Bets      [2]Sizes `json:"bets"`
	Raises    [2]Sizes `json:"raises"`
	MaxRaises int      `json:"max_raises"` // after the first bet, by both players; or Uncapped
	// Donks, if not nil, takes the place of oop's Bets if oop ended the street before with
	// a call. The spot's own street has none before it.
	Donks *Sizes `json:"donks,omitzero"`
	// AllInWager, if positive, is the bet or raise that is always all-in, the first bet being 1.
	AllInWager int `json:"allin_wager,omitzero"`
}

// Uncapped is the MaxRaises that lets raising go on until a player is all-in.
const Uncapped = -1

// The sizes that are offered unless the user asks for others.
const (
	DefaultBets   = "50%,100%,a"
	DefaultRaises = "100%,a"
)

// NewBetting gives both players the same sizes on every street, uncapped.
func NewBetting(bets, raises string) (Betting, error) {
	b, err := ParseSizes(bets)
	if err != nil {
		return Betting{}, fmt.Errorf("bets: %w", err)
	}
	r, err := ParseSizes(raises)
	if err != nil {
		return Betting{}, fmt.Errorf("raises: %w", err)
	}
	street := Street{Bets: [2]Sizes{b, b}, Raises: [2]Sizes{r, r}, MaxRaises: Uncapped}
	betting := Betting{Flop: street, Turn: street, River: street}
	return betting, betting.Validate()
}

// Validate returns the reason why no tree can be built, if there is one.
func (b Betting) Validate() error {
	for _, street := range []Street{b.Flop, b.Turn, b.River} {
		if street.MaxRaises < Uncapped {
			return fmt.Errorf("the cap on raises is %d", street.MaxRaises)
		}
		donks := cmp.Or(street.Donks, &Sizes{})
		for _, s := range slices.Concat(street.Bets[OOP].list, street.Bets[IP].list, donks.list) {
			if s.unit == 'x' {
				return fmt.Errorf("bets: %s multiplies the opponent's bet, so it can size only a raise", s.label)
			}
		}
	}
	if err := b.Dialect.validate(); err != nil {
		return err
	}
	if !(b.Tremble >= 0 && b.Tremble < 0.5) {
		return fmt.Errorf("the tremble must be from 0 to under 0.5, not %v", b.Tremble)
	}
	if b.Tournament != nil && !b.Rake.Share.isOff() {
		return errors.New("a tournament's pots have no rake")
	}
	if b.Tournament != nil {
		if err := b.Tournament.Validate(); err != nil {
			return err
		}
	}
	if _, err := newEditor(&b); err != nil || b.SizedAt == 0 {
		return cmp.Or(err, b.Rake.validate())
	}
	return cmp.Or(checkStack(b.SizedAt), b.Rake.validate())
}

func checkStack(stack int64) error {
	if stack < 1 || stack > MaxStack {
		return fmt.Errorf("the stack must be from 1 to %d chips, not %d", int64(MaxStack), stack)
	}
	return nil
}

// A round is the state of one street's betting.
type round struct {
	toCome    int      // cards still to be dealt
	pot       int64    // as the street began
	behind    int64    // each player's chips as the street began
	totals    [2]int64 // on this street
	wagers    int      // bets and raises on this street
	player    int      // to act
	stack     int64    // each player's chips as the endgame began
	oopCalled bool     // at the end of the street before
	cursors   []cursor // of the added and removed lines that lead here
}

// after returns the round after a bet or raise to total, or after the opening
// check for a total of 0.
func (r round) after(total int64) round {
	if total > 0 {
		r.totals[r.player] = total
		r.wagers++
	}
	r.player = 1 - r.player
	return r
}

// facing returns the opponent's total on this street.
func (r round) facing() int64 { return r.totals[1-r.player] }

func (r round) potAfterCall() int64 { return r.pot + 2*r.facing() }

// earlier returns what each player put in on the streets before.
func (r round) earlier() int64 { return r.stack - r.behind }

// canClose reports whether a check or call would end the street.
func (r round) canClose() bool { return r.wagers > 0 || r.player == IP }

// closed returns the chips after the street's last check or call.
func (r round) closed() round {
	called := r.facing()
	oopCalled := called > 0 && r.player == OOP
	return round{toCome: r.toCome, pot: r.pot + 2*called, behind: r.behind - called, stack: r.stack, oopCalled: oopCalled}
}

// A wager is a bet or raise to a street total, or with a total of 0 any other action.
type wager struct {
	total int64
	label string
	note  string // what the rules did, for Tree.Print
}

func (w *wager) addNote(note string) {
	if w.note != "" && note != "" {
		w.note += "; "
	}
	w.note += note
}

// streets returns the streets by the cards that are still to come on them.
func (b *Betting) streets() [3]*Street { return [...]*Street{&b.River, &b.Turn, &b.Flop} }

// isDonk reports whether the street's Donks are what the player may bet.
func (b *Betting) isDonk(r round) bool {
	return r.oopCalled && r.player == OOP && r.wagers == 0 && b.streets()[r.toCome].Donks != nil
}

// actions returns, in room, what the player may do before any line is added or removed:
// check, or fold and call, and then the distinct bets or raises, smallest first.
func (b *Betting) actions(room []wager, r round) []wager {
	actions := append(room[:0], wager{label: "x"})
	if r.wagers > 0 {
		actions = append(room[:0], wager{label: "f"}, wager{label: "c"})
	}
	return append(actions, b.wagers(actions[len(actions):], r)...)
}

func (b *Betting) wagers(wagers []wager, r round) []wager {
	street, facing := b.streets()[r.toCome], r.facing()
	isCapped := street.MaxRaises != Uncapped && r.wagers > street.MaxRaises
	isShort := b.FullRaises && r.behind < r.least()
	if facing == r.behind || isCapped || isShort {
		return wagers
	}
	sizes := street.Bets[r.player]
	if r.wagers > 0 {
		sizes = street.Raises[r.player]
	} else if b.isDonk(r) {
		sizes = *street.Donks
	}
	for i := range sizes.list {
		if w, isOffered := b.offer(&sizes.list[i], r); isOffered {
			wagers = insertWager(wagers, w)
		}
	}
	hasAllIn := len(wagers) > 0 && wagers[len(wagers)-1].total == r.behind
	if add := b.Thresholds.AddAllIn; !hasAllIn && b.Dialect.covers(add, r.behind-facing, r.potAfterCall()) {
		wagers = append(wagers, r.allIn("added, as it is at most "+add.String()+" of the pot"))
	}
	return b.merge(wagers, r)
}

// offer returns what the limits and the thresholds make of one size.
func (b *Betting) offer(s *size, r round) (_ wager, isOffered bool) {
	asked := b.total(s, r)
	w := r.legal(asked, b.Dialect.leastSized(r), s.label)
	isNothing := b.Dialect == TexasSolver && asked <= r.facing() // it was rounded to 0
	isCapped := s.mostRaises > 0 && r.wagers > s.mostRaises
	isOverLimit := s.unit == 'a' && s.number != (decimal{}) && !b.allInIsWithin(s.number, r)
	switch last := b.streets()[r.toCome].AllInWager; {
	case isCapped || isOverLimit || isNothing:
		return w, false
	case w.total == r.behind:
		return w, true
	case last > 0 && r.wagers+1 >= last:
		return r.allIn(fmt.Sprint("wager ", last, " of a street is all-in")), true
	}
	if note := b.makesAllIn(w, r); note != "" {
		return r.allIn(note), true
	}
	return w, !b.FullRaises || r.wagers == 0 || asked >= r.least()
}

// least returns the total of the smallest bet or full raise.
func (r round) least() int64 { return max(2*r.facing()-r.totals[r.player], 1) }

func (r round) allIn(note string) wager { return wager{total: r.behind, label: allInLabel, note: note} }

// legal lifts a total to the least, and cuts it to all-in.
func (r round) legal(total, least int64, label string) wager {
	if total = max(total, least); total >= r.behind {
		return r.allIn("")
	}
	return wager{total: total, label: label}
}

// insertWager keeps wagers ascending and distinct.
func insertWager(wagers []wager, w wager) []wager {
	at, isThere := slices.BinarySearchFunc(wagers, w, func(a, b wager) int { return cmp.Compare(a.total, b.total) })
	if isThere {
		wagers[at].addNote(w.note)
		return wagers
	}
	return slices.Insert(wagers, at, w)
}
