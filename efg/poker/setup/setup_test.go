package setup_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
)

const pio = `#Type#NoLimit
#Range0#AA,KQs:0.5
#Range1#TT,99
#Board#2s 7h 8d 3c
#Pot#100
#EffectiveStacks#900
#AllinThreshold#67
#AddAllinOnlyIfLessThanThisTimesThePot#300
#ICM.Payouts#5\n3
#CapEnabled#True
#Cap#3
#RemovedLines#Check, Bet, Call, Check\nBet, Fold
#ExtraLines#Bet 20
#TurnConfig.BetSize#50,100
#TurnConfig.RaiseSize#3x
#TurnConfig.AddAllin#True
#RiverConfig.BetSize#75
#RiverConfig.DonkBetSize#20c
#TurnConfigIP.BetSize#33 e
#TurnConfigIP.RaiseSize#50
#TurnConfigIP.Dont3bet#True
#Rake.Enabled#True
#Rake.Fraction#0.07
#Rake.Cap#30
`

const texas = `set_pot 50
set_effective_stack 200
set_board Qs,Jh,2h,5d,5c
set_range_ip AA,KK
set_range_oop QQ:0.5,AK
set_bet_sizes oop,river,bet,50,218,220
set_bet_sizes ip,river,raise,10,60
build_tree
set_accuracy 0.5
set_max_iteration 200
start_solve
`

const postflop = `{"card_config": {"flop": "6h9dTd", "turn": "Qc", "river": "NOT_DEALT", "range": ["66+", "QQ-22"]},
"tree_config": {"initial_state": "Turn", "starting_pot": 200, "effective_stack": 900, "rake_rate": 0.05, "rake_cap": 12,
"add_allin_threshold": 1.5, "force_allin_threshold": 0.15, "merging_threshold": 0.1,
"turn_bet_sizes": [{"bets": "60%", "raises": "2.5x"}, {"bets": "e", "raises": ""}],
"river_bet_sizes": [{"bets": "a", "raises": ""}, {"bets": "", "raises": ""}],
"turn_donk_sizes": null, "river_donk_sizes": {"donks": "50%"}},
"added_lines": [["Check", {"Bet": 10}]], "removed_lines": [[{"Bet": 120}, "Fold"]]}`

func read(t *testing.T, text string) *setup.Setup {
	t.Helper()
	s, err := setup.Read(strings.NewReader(text), "f")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func lines(t *testing.T, s *setup.Setup) []string {
	t.Helper()
	family, err := poker.NewFamily(&s.Spot, s.Betting)
	if err != nil {
		t.Fatal(err)
	}
	tree, err := family.Tree(s.Stack)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat(tree.Lines(poker.OOP), tree.Lines(poker.IP))
}

// The lines were worked out by hand from the rules in docs/solverfiles.md.
func TestTheTreesOfEachKindOfFile(t *testing.T) {
	for _, c := range []struct{ text, has, lacks, rake string }{
		{pio, "r:b20 r:b50:b150:b900 r:x:b33:b99:c r:x:b33:c:As:b20 r:x:x:As:b75", "r:b900 r:b50:f r:b20:f r:x:b33:c:As:x r:x:b33:b99:b900 r:b50:b150:b450", `{"share":"7%","cap":30}`},
		// 67% of 200 is 134, which 25 and a bet of 109 do not pass. A raise of 10% is short of a full one.
		{texas, "r:b25 r:b109 r:b200 r:b25:b85 r:b25:b35 r:b109:b200", "r:b110 r:x:b200 r:b25:b50 r:b25:b200", `{"share":"0%"}`},
		{postflop, "r:b120 r:x:b10 r:x:b216:c:As:b316 r:x:b216:b900 r:x:x:As:b900", "r:b900 r:b120:f", `{"share":"5%","cap":12}`},
	} {
		s := read(t, c.text)
		all := lines(t, s)
		for _, line := range strings.Fields(c.has + " " + c.lacks) {
			if want := slices.Contains(strings.Fields(c.has), line); slices.Contains(all, line) != want {
				t.Errorf("%.20q: having %s should be %v", c.text, line, want)
			}
		}
		if rake, _ := json.Marshal(s.Betting.Rake); string(rake) != c.rake {
			t.Errorf("%.20q: the rake is %s", c.text, rake)
		}
	}
	if s := read(t, strings.Replace(texas, "set_pot 50", "set_pot 5.5", 1)); s.Spot.Pot != 550 || s.Stack != 20000 || s.Target != 0.5 || s.Iterations != 200 {
		t.Errorf("got %d, %d, %v and %d", s.Spot.Pot, s.Stack, s.Target, s.Iterations)
	}
}

func TestWhatCannotBeHonouredIsRefusedByName(t *testing.T) {
	for want, text := range map[string]string{
		"f:25: ICM.Enabled: a tournament needs": pio + "#ICM.Enabled#True", "f:25: MinimumBetsize": pio + "#MinimumBetsize#5",
		"f:25: UseUnifiedBetAfterRaise": pio + "#UseUnifiedBetAfterRaise#True\n#UnifiedBetAfterRaise#50", "f:25: CapMode": pio + "#CapMode#Limit",
		"f:25: Pot was already given on line 5": pio + "#Pot#3", "f:25: found": pio + "AA,KK", "f:1: Type": strings.Replace(pio, "NoLimit", "Limit", 1),
		"f:17: RiverConfig.BetSize": strings.Replace(pio, "#75", "#big", 1), "f:13: ExtraLines": strings.Replace(pio, "Bet 20", "Bet", 1),
		"f:12: set_pot: it comes after build_tree": texas + "set_pot 9",
		"f:6: set_bet_sizes":                       strings.Replace(texas, "oop,river", "oop,preflop", 1),
		`f:2: "ante" is no setting`:                strings.Replace(postflop, `"rake_cap"`, `"ante"`, 1), "f:2: initial_state": strings.Replace(postflop, `"Turn"`, `"Flop"`, 1),
		"f:2: tree_config.starting_pot cannot be": strings.Replace(postflop, "200", `"x"`, 1), "f:7: the JSON is cut short": postflop[:len(postflop)-3],
		"f:2: starting_pot cannot be null": strings.Replace(postflop, "200", "null", 1),
		"which is no Check":                strings.Replace(postflop, `"Fold"`, `{"Chance": 4}`, 1),
	} {
		if _, err := setup.Read(strings.NewReader(text), "f"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAPioConfigIsWrittenBack(t *testing.T) {
	typed := read(t, pio)
	typed.Betting, _ = poker.NewBetting("33%,e,40c", "2.5x")
	typed.Betting.Turn.MaxRaises, typed.Betting.Removed = 1, []string{"r:x:x:*:b33"}
	typed.Betting.Thresholds.AddAllIn, _ = poker.ParsePercent("250")
	for _, s := range []*setup.Setup{read(t, pio), typed} {
		var text strings.Builder
		if err := s.WritePio(&text); err != nil {
			t.Fatal(err)
		}
		if back := read(t, text.String()); back.Spot.Ranges != s.Spot.Ranges || back.Betting.Rake != s.Betting.Rake || !slices.Equal(lines(t, back), lines(t, s)) {
			t.Errorf("another game comes back from\n%s", &text)
		}
	}
	var text strings.Builder
	if err := read(t, postflop).WritePio(&text); err == nil || !strings.Contains(err.Error(), "force-allin") || text.Len() > 0 {
		t.Errorf("got %v after %q", err, &text)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(pio)
	f.Add(texas)
	f.Add(postflop)
	f.Add(app)
	f.Add(upi("add_line 0 20 60\nremove_line 0 20 0\nforce_line 0"))
	f.Add(savedTree(8, pio))
	f.Fuzz(func(t *testing.T, text string) {
		s, err := setup.Read(strings.NewReader(text), "f")
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") {
				t.Errorf("%q does not name the file", err)
			}
			return
		}
		var written strings.Builder
		if s.Spot.Validate() == nil && s.WritePio(&written) == nil {
			if back := read(t, written.String()); back.Spot.Pot != s.Spot.Pot || back.Stack != s.Stack {
				t.Errorf("another game comes back from\n%s", &written)
			}
		}
	})
}
