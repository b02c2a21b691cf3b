package setup

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

// WritePio writes the setup as a PioSOLVER tree config, from which Read makes the same tree.
// PioSOLVER knows only whole chips, so all amounts are written as numbers of chips. If
// PioSOLVER's rounding would make another tree of the sizes, commands follow that list every line.
// It writes nothing if the betting has a rule that such a config cannot state.
func (s *Setup) WritePio(w io.Writer) error {
	c := &pioWriter{Setup: s}
	c.refuseWhatPioLacks()
	c.add("Type", "NoLimit")
	c.add("Range0", s.Spot.Ranges[poker.OOP].Brief(nil))
	c.add("Range1", s.Spot.Ranges[poker.IP].Brief(nil))
	c.add("Board", strings.Trim(fmt.Sprint([]poker.Card(s.Spot.Board)), "[]"))
	c.add("Pot", strconv.FormatInt(s.Spot.Pot, 10))
	c.add("EffectiveStacks", strconv.FormatInt(s.Stack, 10))
	c.writeThresholds()
	for street := s.firstStreet(); street < len(streetNames); street++ {
		c.writeStreet(street)
	}
	c.add(pioAllInLimit, c.allInLimit)
	c.writeCaps()
	c.add("RemovedLines", c.lines(s.Betting.Removed))
	c.add("ExtraLines", c.lines(s.Betting.Added))
	if rake := c.cappedRake(); rake.Share.Fraction() > 0 {
		c.add("Rake.Enabled", "True")
		c.add("Rake.Fraction", textio.Amount(rake.Share.Fraction()))
		c.add("Rake.Cap", c.inChips(rake.Cap))
	}
	c.writeICM()
	if c.lacks != nil {
		return errors.New("a PioSOLVER config cannot state " + strings.Join(slices.Compact(c.lacks), ", or "))
	}
	c.writeCommandsIfNeeded()
	_, err := io.WriteString(w, c.text.String())
	return err
}

type pioWriter struct {
	*Setup
	text       strings.Builder
	allInLimit string // of AddAllin, which all streets share
	lacks      []string
}

func (c *pioWriter) add(key, value string) {
	if value != "" {
		c.text.WriteString("#" + key + "#" + value + "\n")
	}
}

func (c *pioWriter) refuse(isUsed bool, what string) {
	if isUsed {
		c.lacks = append(c.lacks, what)
	}
}

func (c *pioWriter) refuseWhatPioLacks() {
	b := &c.Betting
	c.refuse(b.Tremble > 0, "a tremble")
	c.refuse(b.SizedAt != 0 && b.SizedAt != c.Stack, "bets that are scaled from another stack")
	c.refuse(b.FullRaises, "that short raises are dropped")
	c.refuse(b.SkipMissing && len(b.Added)+len(b.Removed) > 0, "lines that a sweep may pass over")
	c.refuse(b.Thresholds.ForceAllIn.Fraction() > 0, "the threshold force-allin")
}

// cappedRake gives a rake without a cap one that no pot reaches, as PioSOLVER takes 0 for no rake.
func (c *pioWriter) cappedRake() poker.Rake {
	rake := c.Betting.Rake
	rake.Cap = cmp.Or(rake.Cap, c.Betting.Chip.Amount(c.Spot.Pot+2*c.Stack))
	return rake
}

func number(p poker.Percent) string { return strings.TrimSuffix(p.String(), "%") }

func (c *pioWriter) inChips(amount float64) string {
	if chips, err := c.Betting.Chip.Count(amount); err == nil {
		return strconv.FormatInt(chips, 10)
	}
	return textio.Amount(amount / c.Betting.Chip.Amount(1))
}

func (c *pioWriter) writeThresholds() {
	t := c.Betting.Thresholds
	if t.AllInAt.Fraction() > 0 {
		c.add("AllinThreshold", number(t.AllInAt))
	} else {
		c.add("AllinThreshold", "100")
	}
	if t.Merge.Fraction() > 0 {
		c.add("MergeSimilarBets", "True")
		c.add("MergeSimilarBetsThreshold", number(t.Merge))
	}
}

func (c *pioWriter) writeStreet(index int) {
	street := streetsOf(&c.Betting)[index]
	c.refuse(street.MaxRaises > 1, "a cap of two or more raises")
	for player := range 2 {
		prefix := pioPrefix(index, player)
		keys := []string{"BetSize", "RaiseSize"}
		lists := [][]string{sizeNames(street.Bets[player]), sizeNames(street.Raises[player])}
		if player == poker.OOP && index > c.firstStreet() {
			keys = append(keys, "DonkBetSize")
			lists = append(lists, sizeNames(*cmp.Or(street.Donks, &street.Bets[player])))
		}
		if street.MaxRaises == 0 {
			keys, lists = slices.Delete(keys, 1, 2), slices.Delete(lists, 1, 2)
		} else if cutOneRaise(lists[1]) || street.MaxRaises == 1 {
			c.add(prefix+"Dont3bet", "True")
		}
		if c.cutAllIn(lists) {
			c.add(prefix+"AddAllin", "True")
		}
		for i, key := range keys {
			c.add(prefix+key, c.sizes(lists[i]))
		}
	}
}

// cutOneRaise takes "1r" off the sizes, if they all end so.
func cutOneRaise(names []string) bool {
	isOther := func(name string) bool {
		plain, ok := strings.CutSuffix(name, "1r")
		return !ok || strings.TrimRight(plain, "0123456789") != plain
	}
	if names == nil || slices.ContainsFunc(names, isOther) {
		return false
	}
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, "1r")
	}
	return true
}

// cutAllIn takes the all-in that has a limit out of a player's lists, and reports whether
// AddAllin stands for it. That adds it to every list which is not empty, and to no other.
func (c *pioWriter) cutAllIn(lists [][]string) bool {
	everywhere := c.Betting.Thresholds.AddAllIn
	const mixedLimits = "all-ins that are added under different limits"
	hasLimit := func(name string) bool { return len(name) > 1 && name[0] == 'a' && strings.HasSuffix(name, "%") }
	var limits []string
	for i, names := range lists {
		limit := ""
		if at := slices.IndexFunc(names, hasLimit); at >= 0 {
			limit = names[at][1 : len(names[at])-1]
			lists[i] = slices.Delete(names, at, at+1)
		}
		if everywhere.Fraction() > 0 {
			c.refuse(limit != "", mixedLimits)
			limit = number(everywhere)
		}
		c.refuse(limit != "" && len(lists[i]) == 0, "an all-in that is added to an empty list")
		if len(lists[i]) > 0 && !slices.Contains(lists[i], "a") {
			limits = append(limits, limit)
		}
	}
	if limits = slices.Compact(limits); len(limits) == 0 || len(limits) == 1 && limits[0] == "" {
		return false
	}
	c.refuse(len(limits) > 1 || c.allInLimit != "" && c.allInLimit != limits[0], mixedLimits)
	c.allInLimit = limits[0]
	return true
}

func (c *pioWriter) sizes(names []string) string {
	for i, name := range names {
		c.refuse(strings.HasSuffix(name, "r"), "the size "+name)
		if amount, err := strconv.ParseFloat(strings.TrimSuffix(name, "c"), 64); err == nil {
			name = c.inChips(amount) + "c"
		}
		names[i] = strings.TrimSuffix(name, "%")
	}
	return strings.Join(names, " ")
}

func (c *pioWriter) writeCaps() {
	var caps []string
	for _, street := range streetsOf(&c.Betting) {
		caps = append(caps, strconv.Itoa(street.AllInWager))
	}
	if b := &c.Betting; max(b.Flop.AllInWager, b.Turn.AllInWager, b.River.AllInWager) > 0 {
		c.add("CapEnabled", "True")
		c.add("CapMode", "NoLimit")
		c.add("CapPerStreet", strings.Join(caps, `\n`))
	}
}

// lines writes lines in words, as in "Check, Bet 50, Call".
func (c *pioWriter) lines(lines []string) string {
	words := map[string]string{"x": "Check", "f": "Fold", "c": "Call", "a": "All-in", "b": "Bet"}
	written := make([]string, len(lines))
	for i, line := range lines {
		c.refuse(strings.HasPrefix(line, "r:0:"), "the line "+line+" as the name of a node")
		if !strings.Contains(line, ":") {
			written[i] = line
			hasAmounts := strings.ContainsAny(line, "0123456789")
			c.refuse(c.Betting.Chip != poker.Chip{} && hasAmounts, "the line "+line+" in whole chips")
			continue
		}
		var steps []string
		for step := range strings.SplitSeq(strings.ToLower(line), ":") {
			if amount, err := strconv.ParseFloat(strings.TrimPrefix(step, "b"), 64); err == nil {
				steps = append(steps, "Bet "+c.inChips(amount))
			} else if word, ok := words[step]; ok {
				steps = append(steps, word)
			} else {
				c.refuse(step != "r" && step != "*", "the step "+step+" of a line, unless it is given in chips")
			}
		}
		written[i] = strings.Join(steps, ", ")
	}
	return strings.Join(written, `\n`)
}
