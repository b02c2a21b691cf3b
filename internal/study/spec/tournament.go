package spec

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
)

// tournamentFlags have a spot played for prizes.
var tournamentFlags = []string{"icm", "table", "bounties", "progressive"}

func (s *Spec) setTournamentFlag(flag, text string) (err error) {
	t := &s.tournament
	switch flag {
	case "icm":
		t.Prizes, err = parseAmounts(text)
	case "table":
		t.Stacks, err = parseAmounts(text)
	case "bounties":
		t.Bounties, err = parseAmounts(text)
	case "progressive":
		var ok bool
		if t.Progressive, ok = words.Share(text); !ok || t.Progressive < 0 || t.Progressive > 1 {
			return errors.New("want a part of each bounty from 0% to 100%, such as 50%")
		}
	}
	return err
}

// parseAmounts reads such as "50,30,20x5", in which 20x5 is twenty times 5. For "none" it returns nil.
func parseAmounts(text string) (amounts []float64, _ error) {
	if strings.EqualFold(strings.TrimSpace(text), "none") {
		return nil, nil
	}
	isSeparator := func(r rune) bool { return r == ',' || unicode.IsSpace(r) }
	for item := range strings.FieldsFuncSeq(strings.ToLower(text), isSeparator) {
		count, amountText := 1, item
		if times, rest, isRepeated := strings.Cut(item, "x"); isRepeated {
			count, _ = strconv.Atoi(times) // 0 is refused below
			amountText = rest
		}
		amount, ok := words.NonNegative(amountText)
		switch {
		case !ok || count < 1:
			return nil, fmt.Errorf("%.20q is neither an amount nor such as 20x150, for twenty of 150", item)
		case len(amountText) > 1 && amountText[0] == '0' && amountText[1] != '.':
			return nil, fmt.Errorf("%.20q looks like a part of a number: write 1000, and not 1,000", item)
		case count > poker.MaxPlayers-len(amounts):
			return nil, fmt.Errorf("it has over %d amounts", poker.MaxPlayers)
		}
		amounts = append(amounts, slices.Repeat([]float64{amount}, count)...)
	}
	if amounts == nil {
		return nil, errors.New("want some amounts, such as 50,30,20")
	}
	return amounts, nil
}

// AmountsText undoes the reading of --icm, --table and --bounties.
func AmountsText(amounts []float64) string {
	const leastRun = 4
	var items []string
	for len(amounts) > 0 {
		run, item := 1, textio.Amount(amounts[0])
		for run < len(amounts) && amounts[run] == amounts[0] {
			run++
		}
		if run < leastRun {
			run = 1
		} else {
			item = strconv.Itoa(run) + "x" + item
		}
		items = append(items, item)
		amounts = amounts[run:]
	}
	return strings.Join(items, ",")
}

// setTournament changes the tournament that a betting has, or gives it one.
func (s *Spec) setTournament(b *poker.Betting) error {
	given := s.firstGiven(tournamentFlags...)
	if given == "" {
		return nil
	}
	if s.has("icm") && s.tournament.Prizes == nil {
		b.Tournament = nil
		return nil
	}
	t := new(poker.Tournament)
	if b.Tournament != nil {
		*t = *b.Tournament
	}
	if s.has("icm") {
		t.Prizes = s.tournament.Prizes
		t.Curves = [2][]poker.Point{}
	}
	if s.has("table") {
		t.Stacks = s.tournament.Stacks
	}
	if s.has("bounties") {
		t.Bounties = s.tournament.Bounties
	}
	if s.has("progressive") {
		t.Progressive = s.tournament.Progressive
	}
	if len(t.Bounties) == 1 {
		t.Bounties = slices.Repeat(t.Bounties, len(t.Stacks))
	}
	if t.Stacks == nil || t.Prizes == nil && t.Curves[poker.OOP] == nil {
		return usage.Errorf("%s needs both --icm, the prizes, and --table, the stacks of oop, ip and the others", given)
	}
	if err := t.Validate(); err != nil {
		return usage.Errorf("%s: %w", given, err)
	}
	if len(t.Prizes) > len(t.Stacks) {
		s.warnf("only %d players are left, so the prizes after place %[1]d have no effect", len(t.Stacks))
	}
	if t.Progressive > 0 && t.Bounties == nil {
		s.Warn("--progressive has no effect without --bounties")
	}
	b.Tournament = t
	return nil
}

// typedStack returns the stack that the settings ask for, or 0. A tournament's table has the last word.
func (s *Spec) typedStack(b poker.Betting) (float64, error) {
	if b.Tournament == nil {
		return s.stack, nil
	}
	return b.Tournament.EffectiveStack(), checkTableStack(b, "--stack", s.stack)
}

// checkTableStack refuses a stack that differs from a tournament's. 0 stands for none.
func checkTableStack(b poker.Betting, flag string, stack float64) error {
	if b.Tournament == nil || stack == 0 || stack == b.Tournament.EffectiveStack() {
		return nil
	}
	const advice = "to sweep one of them, write such as --table {x},3000,2000 --vary x=1000:5000:500"
	return usage.Errorf("%s has no place in a tournament, whose stacks are those of --table; %s", flag, advice)
}
