package setup_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

func postflopRiver(cards string, pot int, bets string, merge float64) string {
	const form = `{"card_config": {"range": ["AA,QQ", "KK"], %s},
"tree_config": {"starting_pot": %d, "effective_stack": 1000, "merging_threshold": %v,
"river_bet_sizes": [{"bets": %q, "raises": ""}, {"bets": "", "raises": ""}]}}`
	return fmt.Sprintf(form, cards, pot, merge, bets)
}

func TestTheRulesOfPostflopSolver(t *testing.T) {
	const cards = `"flop": "4c4d4h", "turn": "5c", "river": "5d"`
	wantBets(t, postflopRiver(cards, 100, "100%,120%", 0.1), "r:b120") // 2.2 / 2 is 1.1
	wantBets(t, postflopRiver(cards, 100, "99%,120%", 0.1), "r:b99 r:b120")
	wantBets(t, postflopRiver(cards, 90, "35%,25%", 0), "r:b23 r:b31") // 0.35 × 90 is under 31.5 in float64
}

func TestCardsAsNumbers(t *testing.T) {
	s := read(t, postflopRiver(`"flop": [0, 5, 51], "turn": 46, "river": 32`, 100, "a", 0))
	if got := s.Spot.Board.String(); got != "2c3dAsKhTc" {
		t.Errorf("got %s", got)
	}
	undealt := strings.Replace(postflop, `"NOT_DEALT"`, "255", 1)
	if got := read(t, undealt).Spot.Board.String(); got != "6h9dTdQc" {
		t.Errorf("got %s", got)
	}
	wantRefusal(t, postflopRiver(`"flop": [0, 5, 52]`, 100, "a", 0), "f:1: found 52 for a card")
}

const appSettings = `"startingPot": 40, "effectiveStack": 200, "rakePercent": 5, "rakeCap": 3, "donkOption": 1,
"oopTurnBet": "", "ipTurnBet": "50,52", "oopTurnRaise": "", "oopRiverBet": "", "oopRiverDonk": "25",
"addAllInThreshold": 0, "forceAllInThreshold": 0, "mergingThreshold": 1,
"addedLines": "X-B20-C|B20-A180,B8", "removedLines": "X-B21"`

const app = `{"oopRange": "AA,QQ", "ipRange": "KK", "config": {"board": [8, 9, "4h", "5c"], ` + appSettings + "}}"

func TestTheAppsOfPostflopSolver(t *testing.T) {
	wantBets(t, app, "r:b8 r:x:b20 r:x:b20:c:*:b20 r:x:b20:c:*:b20:b180")
	s := read(t, app)
	if rake := s.Betting.Rake; s.Spot.Board.String() != "4c4d4h5c" || rake.Of(40) != 2 || rake.Of(100) != 3 {
		t.Errorf("got %v and %v", s.Spot.Board, rake)
	}
	off := read(t, strings.Replace(app, `"donkOption": 1`, `"donkOption": false`, 1))
	if off.Betting.River.Donks != nil {
		t.Errorf("the donk sizes are off, but got %v", off.Betting.River.Donks)
	}
	item := func(name string) string {
		return `{"path": ["3bet", "` + name + `"], "isGroup": false, "value": {` + appSettings + `}}`
	}
	export := `{"version": 2, "name": "configurations", "data": [{"path": ["3bet"], "isGroup": true}, ` + item("small")
	if s := read(t, export+"]}"); s.Spot.Pot != 40 || s.Betting.Turn.Bets[poker.IP].String() != "50%,52%" {
		t.Errorf("got %v", s.Betting)
	}
	wantRefusal(t, export+","+item("big")+"]}", `only one of "3bet/small", "3bet/big"`)
	wantRefusal(t, strings.Replace(app, "X-B21", "X-Z21", 1), `f:4: removedLines: "Z21" is no action`)
	wantRefusal(t, strings.Replace(app, `"rakeCap"`, `"ante"`, 1), `f:1: "ante" is no setting`)
	wantRefusal(t, strings.Replace(app, `: 40`, `: null`, 1), `f:1: startingPot cannot be null`)
}
