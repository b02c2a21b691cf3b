package history

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

// The pots and stacks in this file are worked out by hand.
const starsHand = "\ufeff" + `PokerStars Zoom Hand #7:  Hold'em No Limit ($0.50/$1 USD) - 2020/01/01 12:00:00 ET
Table 'Example' 6-max Seat #4 is the button
Seat 1: Big: calls ($1,000 in chips)
Seat 2: Big ($80.25 in chips)
Seat 3: Idle ($50 in chips) is sitting out
Seat 4: Hero ($100 in chips, $2 bounty)
Seat 6: Small ($40 in chips)
Small: posts small blind $0.50
Big: calls: posts big blind $1
Big: posts small & big blinds $1.50
Hero: posts the ante $0.25
*** HOLE CARDS ***
Dealt to Hero [As Kd]
Big: checks
Hero said, "Big: raises $5 to $6"
Hero: raises $2 to $3
Small: folds
Big: calls: folds
Big: calls $2
*** FLOP *** [Ks 7h 2d]
Big: checks
Hero has timed out
Hero: bets $4
Big: raises $8 to $12
Hero: calls $8
*** TURN *** [Ks 7h 2d] [4c]
Big: checks
Hero: bets $84.75 and is all-in
Big: calls $64.75 and is all-in
Uncalled bet ($20) returned to Hero
*** RIVER *** [Ks 7h 2d 4c] [9s]
*** SHOW DOWN ***
Big: shows [7s 7d] (three of a kind, Sevens)
*** SUMMARY ***
Total pot $161.75 | Rake $2
`

const phhHandText = `variant = "NT"
antes = [0, 3]
blinds_or_straddles = [1, 2]
min_bet = 2
starting_stacks = [200, 150.5]
hand = 41
actions = [
  "d dh p1 ????", "d dh p2 AhKh", "p2 cbr 6  # the button", "p1 cbr 20", "p2 cc",
  "d db Ks7h2d", "p1 cbr 15", "p2 cbr 130.5", "p1 cbr 177", "p1 sm QsQd",
]
`

func read(t *testing.T, text string) []Hand {
	t.Helper()
	hands, err := Read(strings.NewReader(text), "hands")
	if err != nil {
		t.Fatal(err)
	}
	return hands
}

// describe writes a duel as "oop ip: pot stack / actions / actions".
func describe(t *testing.T, h *Hand) string {
	t.Helper()
	d, err := h.Duel()
	if err != nil {
		return err.Error()
	}
	text := fmt.Sprintf("%s %s: %v %v", h.Players[d.Players[0]].Name, h.Players[d.Players[1]].Name, d.Pot, d.Stack)
	for _, actions := range d.Streets {
		text += " /"
		for _, a := range actions {
			text += fmt.Sprint(" ", "fxcb"[a.Kind:a.Kind+1], a.Total)
		}
	}
	return text
}

func TestAHandFromPokerStars(t *testing.T) {
	hands := read(t, starsHand+"\r\n\r\n"+strings.ReplaceAll(starsHand, "\n", "\r\n"))
	for _, h := range hands {
		if got, want := describe(t, &h), "Big Hero: 8.25 76.75 / x0 b4 b12 c12 / x0 b64.75 c64.75"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		if h.ID != "7" || h.BigBlind != One || h.Board.String() != "Ks7h2d4c9s" || h.Players[h.Hero].Cards.String() != "AsKd" {
			t.Errorf("got %+v", h)
		}
	}
	if len(hands) != 2 || hands[1].Line != 38 {
		t.Errorf("got %d hands", len(hands))
	}
}

// With two players the lists of antes and blinds are the other way round, and the first player is the big blind.
func TestHandsInPHH(t *testing.T) {
	const want = "p1 p2: 43 130.5 / b15 b130.5 c130.5"
	second := strings.Replace(phhHandText, "hand = 41\n", "", 1)
	hands := append(read(t, phhHandText), read(t, "[9]\n"+phhHandText+"\n[3]\n"+second)...)
	var names []string
	for _, h := range hands {
		names = append(names, h.ID)
		if got := describe(t, &h); got != want || h.BigBlind != 2*One || h.Players[0].Cards != nil {
			t.Errorf("got %s, want %s", got, want)
		}
		if oop, ip := h.Role(0), h.Role(1); oop != threeBet || ip != threeBetCall {
			t.Errorf("the roles are %s and %s", oop.Name, ip.Name)
		}
	}
	if !slices.Equal(names, []string{"41", "41", "3"}) {
		t.Errorf("the hands are %v", names)
	}
}

func TestAHandSaysWhatIsWrongWithIt(t *testing.T) {
	for _, c := range [][4]string{
		{starsHand, "$161.75", "$161", "line 35: its actions make a pot of 161.75, and its summary says 161"},
		{starsHand, "Hero: calls $8", "Hero: calls $9", "line 25: a player calls 9 who has 8 to call"},
		{starsHand, "Hero: calls $8", "Hero: checks", "line 25: a player checks who has a bet to call"},
		{starsHand, "bets $84.75", "bets $85", "line 28: a player bets 85 who has 84.75 left"},
		{starsHand, "[4c]", "[Ks]", "line 26: "},
		{starsHand, "[9s]", "[Kd]", "line 35: the card Kd is dealt twice"},
		{starsHand, "Hold'em No Limit", "Omaha Pot Limit", "it is not no-limit hold'em"},
		{starsHand, "Total pot", "", "it ends before its summary"},
		{starsHand, " Seat #4 is the button", "", "line 8: it does not say which seat is the button"},
		{phhHandText, `"NT"`, `"FT"`, "it is not no-limit hold'em"},
		{phhHandText, "150.5", "inf", "its stacks are not known"},
		{phhHandText, "[0, 3]", "[0]", "it has 2 stacks"},
		{phhHandText, "p1 cbr 15", "p3 cbr 15", `action 7, "p3 cbr 15": hold'em has no such action`},
		{phhHandText, `"p1 cbr 15"`, `"p2 cc"`, "a player acts out of turn"},
		{phhHandText, "p1 cbr 20", "p1 cbr 5", `action 4, "p1 cbr 5": a raise to 5 is no more than the bet before it`},
	} {
		if got := describe(t, &read(t, strings.Replace(c[0], c[1], c[2], 1))[0]); !strings.HasPrefix(got, c[3]) {
			t.Errorf("with %q for %q: got %q, want %q", c[2], c[1], got, c[3])
		}
	}
	for text, want := range map[string]string{
		"a shopping list": "hands: it holds no hand", "variant = 'NT'\nantes = [1,": "hands:2: it is not PHH",
		"variant = " + strings.Repeat("[", 1<<20): "nested over 64 deep",
	} {
		if _, err := Read(strings.NewReader(text), "hands"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", text, err, want)
		}
	}
}

func TestRolesGoBySeatAndRaises(t *testing.T) {
	for actions, want := range map[string][2]Role{
		"p3 cbr 5,p4 f,p5 f,p6 cc,p1 f,p2 f":                     {earlyOpen, coldCall},
		"p3 f,p4 f,p5 cbr 5,p6 f,p1 f,p2 cc":                     {defence, lateOpen},
		"p3 f,p4 f,p5 f,p6 cbr 5,p1 cc,p2 f":                     {coldCall, steal},
		"p3 f,p4 f,p5 f,p6 f,p1 cbr 6,p2 cc":                     {steal, defence},
		"p3 f,p4 f,p5 f,p6 f,p1 cc,p2 cc":                        {limp, bigBlindCheck},
		"p3 f,p4 f,p5 f,p6 cbr 5,p1 f,p2 cbr 20,p6 cbr 45,p2 cc": {fourBetCall, fourBet},
	} {
		h := read(t, `variant = "NT"
antes = [0, 0, 0, 0, 0, 0]
blinds_or_straddles = [1, 2, 0, 0, 0, 0]
starting_stacks = [200, 200, 200, 200, 200, 200]
actions = ["`+strings.ReplaceAll(actions, ",", `", "`)+`", "d db Ks7h2d"]`)[0]
		d, err := h.Duel()
		if err != nil {
			t.Fatal(err)
		}
		if got := [2]Role{h.Role(d.Players[0]), h.Role(d.Players[1])}; got != want {
			t.Errorf("%s: got %s and %s", actions, got[0].Name, got[1].Name)
		}
	}
	for _, role := range []Role{
		earlyOpen, lateOpen, steal, headsUpOpen, limp, bigBlindCheck, coldCall, defence, threeBet, threeBetCall, fourBet, fourBetCall,
	} {
		if _, err := (poker.RangeReader{Warn: func(message string) { t.Errorf("%s: %s", role.Name, message) }}).Parse(role.Range); err != nil {
			t.Errorf("%s: %v", role.Name, err)
		}
	}
}

// Whatever is read, no chip appears or is lost between the streets.
func FuzzRead(f *testing.F) {
	f.Add(starsHand)
	f.Add(phhHandText)
	f.Add("[1]\n" + phhHandText)
	f.Fuzz(func(t *testing.T, text string) {
		hands, _ := Read(strings.NewReader(text), "hands")
		for _, h := range hands {
			if h.Problem != nil {
				continue
			}
			var totals []Amount
			for _, street := range h.Streets {
				total := street.Pot
				for _, behind := range street.Behind {
					total += behind
				}
				totals = append(totals, total)
			}
			if len(slices.Compact(totals)) != 1 {
				t.Errorf("the chips on the table come to %v", totals)
			}
			if d, err := h.Duel(); err == nil {
				h.Role(d.Players[0])
			}
		}
	})
}
