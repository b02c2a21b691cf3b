package setup

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

// This file has tournaments in PioSOLVER's files: prizes in a config, and points of equity in a script.

func (r *pioReader) readICM() {
	if !r.isOn("ICM.Enabled") {
		return
	}
	amounts := func(key string) (list []float64) {
		for _, item := range r.list(key) {
			amount, err := parseNumber(item)
			r.check(key, err)
			list = append(list, amount)
		}
		return list
	}
	t := &poker.Tournament{Prizes: amounts("ICM.Payouts"), Stacks: amounts("ICM.Stacks")}
	if err := t.Validate(); err != nil {
		r.check("ICM.Enabled", err)
		return
	}
	if stack := r.Betting.Chip.Amount(r.Stack); r.Stack != 0 && stack != t.EffectiveStack() {
		r.check("ICM.Stacks", fmt.Errorf("the shorter of the first two is not the effective stack, %v", stack))
	}
	r.Stack, _ = r.Betting.Chip.Count(t.EffectiveStack()) // the tree refuses one that is no whole number of chips
	r.Betting.Tournament = t
}

// readICM takes reset_icm_tables, set_icm_point and set_icm.
func (r *upiReader) readICM(command string, arguments []string) error {
	switch {
	case command == "reset_icm_tables":
		r.curves = [2][]poker.Point{}
		return nil
	case command == "set_icm_point":
		return r.readPoint(arguments)
	}
	stacks, err := parseChips(arguments)
	if err != nil || len(stacks) != 2 {
		return cmp.Or(err, errors.New("write the stacks of oop and ip"))
	}
	t := &poker.Tournament{Stacks: []float64{float64(stacks[poker.OOP]), float64(stacks[poker.IP])}}
	for player, points := range r.curves {
		t.Curves[player] = slices.Clone(points)
	}
	if len(t.Curves[poker.OOP]) == 0 {
		return errors.New("no set_icm_point comes before it")
	}
	r.Betting.Rake = poker.Rake{}
	r.Betting.Tournament = t
	return t.Validate()
}

func (r *upiReader) readPoint(arguments []string) error {
	if len(arguments) != 3 || arguments[0] != "oop" && arguments[0] != "ip" {
		return errors.New("write OOP or IP, a stack, and its value")
	}
	stack, stackErr := parseNumber(arguments[1])
	equity, equityErr := strconv.ParseFloat(arguments[2], 64)
	if stackErr != nil || equityErr != nil {
		return errors.New("its stack and its value must be numbers")
	}
	curve := &r.curves[slices.Index([]string{"oop", "ip"}, arguments[0])]
	byStack := func(p poker.Point, stack float64) int { return cmp.Compare(p.Stack, stack) }
	at, isThere := slices.BinarySearchFunc(*curve, stack, byStack)
	if !isThere && len(*curve) == poker.MaxPlayers {
		return fmt.Errorf("a player can have at most %d points", poker.MaxPlayers)
	}
	if !isThere {
		*curve = slices.Insert(*curve, at, poker.Point{Stack: stack})
	}
	(*curve)[at].Equity = equity
	return nil
}

func (c *pioWriter) writeICM() {
	t := c.Betting.Tournament
	if t == nil {
		return
	}
	c.refuse(len(t.Bounties) > 0, "bounties")
	c.refuse(len(t.Prizes) == 0, "equities that come from no prizes")
	var prizes, stacks []string
	for _, prize := range t.Prizes {
		prizes = append(prizes, textio.Amount(prize))
	}
	for _, stack := range t.Stacks {
		stacks = append(stacks, c.inChips(stack))
	}
	c.add("ICM.ICMFormat", "Pio ICM structure")
	c.add("ICM.Enabled", "True")
	c.add("ICM.Payouts", strings.Join(prizes, `\n`))
	c.add("ICM.Stacks", strings.Join(stacks, `\n`))
}

// writeICMPoints gives the engine, which knows no prizes, the equity of every stack that a player can end with.
func (c *pioWriter) writeICMPoints() {
	t := c.Betting.Tournament
	if t == nil {
		return
	}
	family, err := poker.NewFamily(&c.Spot, c.Betting)
	if err != nil {
		return // as for a setup that is yet to be completed
	}
	tree, err := family.Tree(c.Stack)
	if err != nil {
		return
	}
	fmt.Fprintln(&c.text, "reset_icm_tables")
	stakes, pot := tree.Stakes(), c.Betting.Chip.Amount(c.Spot.Pot)
	for player, name := range []string{"OOP", "IP"} {
		point := func(stack, equity float64) {
			chips := strconv.FormatFloat(max(stack, 0)/c.Betting.Chip.Amount(1), 'f', 1, 64)
			fmt.Fprintln(&c.text, "set_icm_point", name, strings.TrimSuffix(chips, ".0"), textio.Amount(equity))
		}
		even := t.Stacks[player] + pot/2
		point(even, stakes[0].Payoffs[player].Tie)
		for _, stake := range stakes {
			point(even-stake.Invested, stake.Payoffs[player].Loss)
			point(even+stake.Invested, stake.Payoffs[player].Win)
		}
	}
	fmt.Fprintln(&c.text, "set_icm", c.inChips(t.Stacks[poker.OOP]), c.inChips(t.Stacks[poker.IP]))
}
