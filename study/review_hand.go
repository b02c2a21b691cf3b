package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/history"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/text/shellword"
	"github.com/metanash/metanash/study/record"
)

const (
	reviewSizes, reviewTarget = "small", "0.3%"
	// reviewTremble gives both ranges some weight on every line, so that play which the solver would never choose can be judged.
	reviewTremble = "0.001"
	// strayWeight is that of a hero's cards that the range lacks. It is enough to learn their play, and hardly
	// changes the opponent's.
	strayWeight = "0.001"
	// A hand is off the path if it takes the line so far less often than this.
	offPathChance = 0.01
	// leastPotChips keeps the rounding of a size under half a percent of the pot.
	leastPotChips = 100
)

// A handCase is one hand that can be reviewed.
type handCase struct {
	hand    *history.Hand
	duel    *history.Duel
	isHero  [2]bool // for oop and ip
	how     Reviewing
	options Options
}

// newHandCase fails with the reason why a hand is passed over.
func newHandCase(hand *history.Hand, how Reviewing, o Options) (*handCase, error) {
	duel, err := hand.Duel()
	if err != nil {
		return nil, err
	}
	c := &handCase{hand: hand, duel: duel, how: how, options: o}
	hero := hand.Hero
	if how.Hero != "" {
		if hero = slices.IndexFunc(hand.Players, func(p history.Player) bool { return p.Name == how.Hero }); hero < 0 {
			return nil, errors.New("the hero has no seat in it")
		}
	}
	if hero >= 0 && !slices.Contains(duel.Players[:], hero) {
		return nil, errors.New("the hero does not see the flop")
	}
	for side, player := range duel.Players {
		c.isHero[side] = (hero < 0 || hero == player) && hand.Players[player].Cards != nil
	}
	if c.isHero == [2]bool{} {
		return nil, errors.New("the hero's cards are not known")
	}
	if c.lastStreet() < 0 {
		return nil, errors.New("the hero makes no decision after the flop")
	}
	return c, nil
}

func (c *handCase) isHeroes(a history.Action) bool { return c.isHero[a.Player] }

// lastStreet returns the last on which a hero acts, with 0 for the flop, or -1.
func (c *handCase) lastStreet() int {
	for street, actions := range slices.Backward(c.duel.Streets) {
		if slices.ContainsFunc(actions, c.isHeroes) {
			return street
		}
	}
	return -1
}

func (c *handCase) player(side int) history.Player { return c.hand.Players[c.duel.Players[side]] }

// chip returns the largest power of ten, up to 1, that all amounts are multiples of and that is small beside the pot.
func (c *handCase) chip() history.Amount {
	amounts := []history.Amount{c.duel.Pot, c.duel.Stack}
	for _, action := range slices.Concat(c.duel.Streets...) {
		amounts = append(amounts, action.Total)
	}
	chip := history.One
	isUneven := func(a history.Amount) bool { return a%chip != 0 }
	for chip > 1 && (c.duel.Pot < leastPotChips*chip || slices.ContainsFunc(amounts, isUneven)) {
		chip /= 10
	}
	return chip
}

func stepOf(a history.Action) string {
	if a.Kind == history.Bet {
		return "b" + a.Total.String()
	}
	return [...]string{history.Fold: "f", history.Check: "x", history.Call: "c"}[a.Kind]
}

// lineOf returns the line of a street's actions.
func lineOf(actions []history.Action) string {
	steps := []string{"r"}
	for _, a := range actions {
		steps = append(steps, stepOf(a))
	}
	return strings.Join(steps, ":")
}

// An assumption is the ranges that a hand is solved with.
type assumption struct {
	ranges, roles [2]string
	texts         [2]string // the ranges on the flop, with the heroes' cards
	isOutside     [2]bool   // a hero's cards had to be added
}

func (c *handCase) assume(ctx context.Context) (a assumption, _ error) {
	request, flop := c.how.Spec.request(ctx, Options{}), c.hand.Board[:model.FlopCards]
	for side, given := range []string{c.how.Spec.OOP, c.how.Spec.IP} {
		role := c.hand.Role(c.duel.Players[side])
		if given != "" {
			role = history.Role{Name: record.GivenRange, Range: given}
		}
		request.NoFiles = c.how.Spec.NoFiles || given == ""
		filter, err := request.Hands(poker.PlayerName(side), role.Range)
		if err != nil {
			return a, err
		}
		weights := filter.On(flop)
		a.ranges[side] = role.Range
		a.texts[side] = weights.Brief(flop)
		a.roles[side] = role.Name
		if cards := c.player(side).Cards; c.isHero[side] && weights[cards.Index()] == 0 {
			a.texts[side] = strings.TrimPrefix(a.texts[side]+","+cards.String()+":"+strayWeight, ",")
			a.isOutside[side] = true
		}
	}
	return a, nil
}

// specOf returns the game of a street. After the flop it lacks its Base, the solution of the street before.
func (c *handCase) specOf(street int, a assumption) Spec {
	var s Spec
	if street == 0 {
		s = c.how.Spec
		s.Board = c.hand.Board[:model.FlopCards].String()
		s.Pot = c.duel.Pot.String()
		s.Stack = c.duel.Stack.String()
		s.Chip = c.chip().String()
		s.OOP = a.texts[poker.OOP]
		s.IP = a.texts[poker.IP]
		s.Sizes = cmp.Or(s.Sizes, reviewSizes)
		s.Tremble = cmp.Or(s.Tremble, reviewTremble)
	} else {
		s.From = lineOf(c.duel.Streets[street-1]) + ":" + c.hand.Board[model.FlopCards+street-1].String()
	}
	s.NoFiles = true
	for i, action := range c.duel.Streets[street] {
		if action.Kind == history.Bet {
			s.AddLine = append(s.AddLine, lineOf(c.duel.Streets[street][:i+1]))
		}
	}
	return s
}

func (c *handCase) optionsOf(street int) Options {
	o := c.options
	own := Options{
		Target: cmp.Or(o.Target, reviewTarget), Iterations: o.Iterations, Threads: o.Threads, MaxMemory: o.MaxMemory,
		Progress: o.Progress, Warn: func(message string) { o.warn("hand " + c.hand.ID + ": " + message) },
	}
	if street == 0 {
		own.Draft = cmp.Or(o.Draft, poker.DefaultDraft)
	}
	return own
}

// command returns the command line that solves a street.
func (c *handCase) command(street int, a assumption) string {
	o, words := c.optionsOf(street), []string{"metanash", "solve"}
	fileOf := func(street int) string { return model.StreetNames[model.FlopCards+street] + ".mns" }
	if street > 0 {
		words = append(words, "--warm", fileOf(street-1))
	}
	for _, setting := range c.specOf(street, a).request(context.Background(), o).Settings {
		words = append(words, "--"+setting.Flag, shellword.Quote(setting.Text))
	}
	words = append(words, "--target", shellword.Quote(o.Target))
	if o.Iterations > 0 {
		words = append(words, "--iterations", strconv.Itoa(o.Iterations))
	}
	if o.Draft > 0 {
		words = append(words, "--draft="+strconv.Itoa(o.Draft))
	}
	return strings.Join(append(words, "--out", fileOf(street)), " ")
}

// describe returns the hand without its decisions.
func (c *handCase) describe(a assumption) record.ReviewedHand {
	h := record.ReviewedHand{
		Hand: c.hand.ID, Board: c.hand.Board.String(), BigBlind: c.hand.BigBlind.Float(),
		Pot: c.duel.Pot.Float(), Stack: c.duel.Stack.Float(), Ranges: a.ranges, Roles: a.roles,
	}
	for street := range c.lastStreet() + 1 {
		h.Commands = append(h.Commands, c.command(street, a))
	}
	return h
}

// judge solves each street from the ranges that the one before leaves, and returns the heroes' decisions.
func (c *handCase) judge(ctx context.Context, a assumption) (plays []record.Play, _ error) {
	var before *Solution
	chances := [2]float64{1, 1} // with which each hero's cards have taken the line so far
	for street := range c.lastStreet() + 1 {
		spec := c.specOf(street, a)
		if before != nil {
			spec.Base = before
		}
		solution, err := Solve(ctx, spec, c.optionsOf(street))
		if err != nil {
			return nil, err
		}
		if c.how.Solved != nil {
			c.how.Solved(c.hand.ID, solution)
		}
		for i, action := range c.duel.Streets[street] {
			if !c.isHeroes(action) {
				continue
			}
			play, chance, err := c.judgeAction(ctx, solution, c.duel.Streets[street][:i+1])
			if err != nil {
				return nil, err
			}
			play.Street = model.StreetNames[model.FlopCards+street]
			play.IsOutsideRange = a.isOutside[action.Player]
			play.IsOffPath = chances[action.Player] < offPathChance
			chances[action.Player] *= chance
			plays = append(plays, play)
		}
		before = solution
	}
	return plays, nil
}

// judgeAction judges the last of a street's actions so far. It also returns how often the solution takes it.
func (c *handCase) judgeAction(ctx context.Context, s *Solution, actions []history.Action) (record.Play, float64, error) {
	last := len(actions) - 1
	hero, step := c.player(actions[last].Player), stepOf(actions[last])
	var cards poker.Range
	cards[hero.Cards.Index()] = 1
	line, err := s.At(ctx, Query{Line: lineOf(actions[:last]), Hands: &cards})
	if err != nil {
		return record.Play{}, 0, err
	}
	d := line.Decisions[0]
	play := record.Play{
		Hand: c.hand.ID, Hero: hero.Name, Player: d.Player, Cards: hero.Cards.String(), Board: d.Cards, Line: d.Line,
		IsRare: isRareLine(d), IsDraft: d.Draft > 0,
	}
	for i, action := range d.Actions {
		ev := (d.Hands[0].EV[i] + record.Figure(d.Invested)) / record.Figure(c.hand.BigBlind.Float())
		choice := record.Choice{Action: action.Action, Size: action.Size, Probability: d.Hands[0].Probabilities[i], EV: ev}
		play.Choices = append(play.Choices, choice)
	}
	taken := slices.IndexFunc(play.Choices, func(choice record.Choice) bool { return choice.Action == step })
	if step == "f" && play.Choices[0].Action == "x" { // a fold with no bet to call gives up the pot
		taken = len(play.Choices)
		play.Choices = append(play.Choices, record.Choice{Action: step, Size: step})
	}
	if taken < 0 {
		return record.Play{}, 0, fmt.Errorf("the tree has no action %s at %s", step, d.Line)
	}
	best := slices.MaxFunc(play.Choices, func(a, b record.Choice) int { return cmp.Compare(a.EV, b.EV) })
	play.Action, play.Best = step, best.Action
	play.Loss = record.Figure(math.Max(float64(best.EV-play.Choices[taken].EV), 0))
	return play, play.Choices[taken].Probability, nil
}

// isRareLine reports a line that comes up hardly more often than trembles alone make it.
func isRareLine(d record.Decision) bool { return d.Chance < 3*poker.RareChance }
