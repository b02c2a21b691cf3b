package pokertest

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
)

// This file has rake, locks, and added and removed lines, by comparing lines as text.

func (c Case) rake(pot float64) float64 {
	percent, _ := strconv.ParseFloat(strings.TrimSuffix(c.Betting.Rake.Share.String(), "%"), 64)
	if limit := c.Betting.Rake.Cap; limit > 0 && limit < pot*percent/100 {
		return limit
	}
	return pot * percent / 100
}

func matches(pattern, line string) bool {
	return slices.EqualFunc(strings.Split(pattern, ":"), strings.Split(line, ":"), func(a, b string) bool { return a == b || a == "*" })
}

func (c Case) isRemoved(s state, m move) bool {
	name := m.name
	if m.total > 0 {
		name += strconv.FormatFloat(m.total, 'f', -1, 64)
	}
	return slices.ContainsFunc(c.Betting.Removed, func(line string) bool { return matches(line, s.line+":"+name) })
}

func (c Case) withAdded(s state, totals []int64) []int64 {
	for _, line := range c.Betting.Added {
		if cut := strings.LastIndex(line, ":b"); matches(line[:cut], s.line) {
			total, _ := strconv.ParseInt(line[cut+2:], 10, 64)
			totals = append(totals, total)
		}
	}
	slices.Sort(totals)
	return slices.Compact(totals)
}

// lock returns a hand's locked probabilities at a line, or nil.
func (c Case) lock(line string, hand poker.Hand, actions []poker.Action) (probabilities []float64) {
	rank := -1 // of the lock found: naming the first card counts most, and then the second
	for _, lock := range c.Locks {
		h := slices.Index(lock.Hands, hand)
		if h < 0 && lock.Hands != nil || !matches(lock.Line, line) {
			continue
		}
		own := 0
		for _, card := range cardOrAny.FindAllString(lock.Line, -1) {
			own = 2*own + len(card) - len(":*")
		}
		if own < rank {
			continue
		}
		rank, probabilities = own, make([]float64, len(actions))
		for i, name := range lock.Actions {
			list := lock.Probabilities[i]
			probabilities[slices.IndexFunc(actions, func(a poker.Action) bool { return a.Name == name })] = list[min(max(h, 0), len(list)-1)]
		}
	}
	return probabilities
}

var cardOrAny = regexp.MustCompile(`:([2-9TJQKA][shdc]|\*)`)

// WithRandomTerms gives a case some of these, the same for the same seed: rake, a
// tremble, added and removed lines, and locks of all hands or of some.
func (c Case) WithRandomTerms(seed uint64) Case {
	r := rand.New(rand.NewPCG(seed, 1))
	c.Betting.SizedAt = 0
	try := func(change func(c *Case, line string, decision []string)) {
		tree, err := c.Tree()
		if err != nil {
			return
		}
		lines := tree.Lines(r.IntN(2))
		if len(lines) == 1 {
			return
		}
		// A short line more often than its share.
		line := slices.MinFunc([]string{lines[1+r.IntN(len(lines)-1)], lines[1+r.IntN(min(len(lines)-1, 6))]}[:1+r.IntN(2)], func(a, b string) int { return len(a) - len(b) })
		parent := line[:strings.LastIndex(line, ":")+1]
		var actions []string
		for _, other := range lines {
			if name, ok := strings.CutPrefix(other, parent); ok && !strings.Contains(name, ":") {
				actions = append(actions, name)
			}
		}
		changed := c
		change(&changed, line, actions)
		if changed.isPlayable() {
			c = changed
		}
	}
	for range r.IntN(2) {
		try(func(c *Case, line string, _ []string) {
			line = cardOrAny.ReplaceAllString(line[:strings.LastIndex(line, ":")], ":*")
			c.Betting.Added = append(slices.Clip(c.Betting.Added), line+":b"+strconv.FormatInt(1+r.Int64N(c.Stack), 10))
		})
	}
	for range r.IntN(5) {
		try(func(c *Case, line string, _ []string) {
			c.Betting.Removed = append(slices.Clip(c.Betting.Removed), cardOrAny.ReplaceAllString(line, ":*"))
		})
	}
	for range r.IntN(5) {
		try(func(c *Case, line string, actions []string) {
			c.Locks = append(slices.Clip(c.Locks), c.randomLock(r, line, actions))
		})
	}
	if r.IntN(2) == 0 {
		c.Betting.Rake.Share, _ = poker.ParsePercent([]string{"2.5", "5", "30"}[r.IntN(3)])
		c.Betting.Rake.Cap = float64(r.IntN(2)) * float64(c.Spot.Pot) * logUniform(r, 0.01, 1)
	}
	if r.IntN(3) == 0 {
		c.Betting.Tremble = logUniform(r, 1e-4, 0.05)
	}
	return c
}

func (c Case) isPlayable() bool {
	_, err := c.Tree()
	return err == nil
}

func (c Case) randomLock(r *rand.Rand, line string, actions []string) poker.Lock {
	lock := poker.Lock{Actions: actions, Probabilities: make([][]float64, len(actions))}
	lock.Line = cardOrAny.ReplaceAllStringFunc(line[:strings.LastIndex(line, ":")], func(card string) string { return []string{card, ":*", ":*"}[r.IntN(3)] })
	if r.IntN(2) == 0 {
		lock.Hands = slices.DeleteFunc(handsOff(c.Spot.Board), func(poker.Hand) bool { return r.IntN(2) == 0 })
	}
	for range max(len(lock.Hands), 1) {
		left := 16 // sixteenths, which sum to 1 exactly
		for a := range actions {
			share := r.IntN(left + 1)
			if a == len(actions)-1 {
				share = left
			}
			lock.Probabilities[a], left = append(lock.Probabilities[a], float64(share)/16), left-share
		}
	}
	return lock
}
