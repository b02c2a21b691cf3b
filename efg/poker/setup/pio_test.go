package setup_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

func pioSpot(board string, pot, stack int, settings ...string) string {
	spot := fmt.Sprintf("#Range0#AA,QQ\n#Range1#KK\n#Board#%s\n#Pot#%d\n#EffectiveStacks#%d\n", board, pot, stack)
	return spot + "#" + strings.Join(settings, "\n#") + "\n"
}

const (
	turn  = "4c 4d 4h 5c"
	river = turn + " 5d"

	oopBets, oopRaises = "RiverConfig.BetSize#", "RiverConfig.RaiseSize#"
	ipBets, ipRaises   = "RiverConfigIP.BetSize#", "RiverConfigIP.RaiseSize#"
)

// The amounts were worked out by hand from the rules in docs/solverfiles.md.
func TestTheRulesOfPio(t *testing.T) {
	const addAllIn, limit = "RiverConfig.AddAllin#True", "AddAllinOnlyIfLessThanThisTimesThePot#300"
	const merge, byTenth = "MergeSimilarBets#True", "MergeSimilarBetsThreshold#10"
	for _, c := range []struct{ name, text, bets string }{
		{"halves to even", pioSpot(river, 5, 20, oopBets+"50,70"), "r:b2 r:b4"},
		{"of a raise's total", pioSpot(river, 10, 90, oopBets+"30", ipRaises+"53.125"), "r:b3 r:b3:b12"},
		{"over all streets", pioSpot(turn, 7, 90, "TurnConfigIP.BetSize#15", ipBets+"50", "RemovedLines#Check, Check"),
			"r:x:b1 r:x:b1:c:*:x:b5"},
		{"ai", pioSpot(river, 100, 100, oopBets+"ai"), "r:b100"},
		{"a multiple of the call", pioSpot(river, 100, 700, oopBets+"50", oopRaises+"3x", ipRaises+"3x"),
			"r:b50 r:b50:b150 r:b50:b150:b350 r:b50:b150:b350:b700"},
		{"a geometric re-raise", pioSpot(river, 20, 350, oopBets+"50", ipRaises+"50", oopRaises+"2e"),
			"r:b10 r:b10:b30 r:b10:b30:b110 r:b10:b30:b110:b230 r:b10:b30:b110:b230:b350"},
		{"strictly above", pioSpot(river, 100, 100, oopBets+"67,68", "AllinThreshold#67"), "r:b67 r:b100"},
		{"all-in below the limit", pioSpot(river, 100, 299, oopBets+"50", addAllIn, limit), "r:b50 r:b299"},
		{"and not at it", pioSpot(river, 100, 300, oopBets+"50", addAllIn, limit), "r:b50"},
		{"merging", pioSpot(river, 100, 900, oopBets+"90,100,110,120", merge, byTenth), "r:b100 r:b120"},
		{"a value without its switch", pioSpot(river, 100, 100, oopBets+"100", "UnifiedBetAfterRaise#70"), "r:b100"},
		{"the newer lines", pioSpot(river, 200, 900, oopBets+"25,50", ipRaises+"50",
			`RemovedLines_2#Bet 50\\0Bet 25, Raise 50\\0`, `ExtraLines_2#\\0Check, Bet 10\\0`), "r:b50 r:x:b20"},
	} {
		t.Run(c.name, func(t *testing.T) { wantBets(t, c.text, c.bets) })
	}
}

// upi returns a script of AdAc against 2d2c and AsAh on a turn, with a pot of 40 and a stack of 200.
func upi(commands string) string {
	oop, ip := slices.Repeat([]string{"0"}, 1326), slices.Repeat([]string{"0"}, 1326)
	oop[49*48/2+48] = "1"
	ip[0] = "0.5"
	ip[1325] = "1"
	return "set_range OOP " + strings.Join(oop, " ") + "\nset_range IP " + strings.Join(ip, " ") +
		"\nset_board 4c4d4h5c\nset_eff_stack 200\nset_pot 0 0 40\nclear_lines \n" + commands + "\nbuild_tree \n"
}

func TestUPIScripts(t *testing.T) {
	for commands, want := range map[string]string{
		"add_line 0 20 20 60 200":                    "r:x:b20 r:x:b20:c:*:b40 r:x:b20:c:*:b40:b180",
		"add_line 20 25\nadd_line 0 0 0 10":          "r:b20 r:b20:b25 r:x:x:*:x:b10",
		"add_line 20\nclear_lines\nadd_line 30":      "r:b30",
		"add_line 20 60\nremove_line 20 60":          "r:b20",
		"add_line 20\nadd_line 0 9\nforce_line 20":   "r:b20",
		"add_line 9\nremove_line 9\nadd_line 9 9 12": "r:b9 r:b9:c:*:b3",
		"set_pot 5 5 30\nadd_line 25 200":            "r:b20 r:b20:b195",
	} {
		wantBets(t, upi(commands), want)
	}
	got := betting(t, upi("add_line 0 30\nremove_line 0 30 0\nremove_line 0 0"))
	if want := strings.Fields("r:x r:x:b30 r:x:b30:c r:x:b30:c:*:x r:x:b30:c:*:x:x"); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	s := read(t, upi("add_line 20")+"set_rake 0.05 3\nset_accuracy 0.2\ngo\nshow_node r\n")
	ip, _ := poker.ParseRange("2d2c:0.5,AsAh")
	if s.Spot.Pot != 40 || s.Stack != 200 || s.Target != 0.5 || s.Betting.Rake.Of(50) != 2.5 || s.Spot.Ranges[1] != ip {
		t.Errorf("got %d, %d, %v, %v and %v", s.Spot.Pot, s.Stack, s.Target, s.Betting.Rake, s.Spot.Ranges[1])
	}
	for commands, want := range map[string]string{
		"add_line 20 10":       "f:7: add_line: number 2, 10: it is short of a call",
		"add_line 201":         "f:7: add_line: number 1, 201: it is more than the stack",
		"add_line 20 0 30":     "f:7: add_line: number 3, 30: the hand is over",
		"add_line 2.5":         "f:7: add_line: \"2.5\" is not a whole number",
		"set_pot 5 10 0":       "f:7: set_pot: metanash starts a spot only where",
		"set_range IP 1 1":     "f:7: set_range: it has 2 weights",
		"lock_node r:0":        "f:7: lock_node: metanash reads no strategy",
		"set_icm_point 1 2":    "f:7: set_icm_point: write OOP or IP",
		"build_tree\nadd_line": "f:8: add_line",
	} {
		wantRefusal(t, upi(commands), want)
	}
}

func TestCommandsBelowAConfig(t *testing.T) {
	const config = "#Board#4c 4d 4h 5c\n#Pot#40\n#EffectiveStacks#200\n#TurnConfig.BetSize#50\n"
	agreeing := read(t, config+upi("add_line 20"))
	wantWarning(t, agreeing, "")
	if agreeing.Betting.Turn.Bets[poker.OOP].String() != "50%" {
		t.Errorf("the sizes are lost: %v", agreeing.Betting)
	}
	wantBets(t, config+upi("add_line 21"), "r:b21")
	wantWarning(t, read(t, config+upi("add_line 21")), "another tree than the commands from line 5")
	edited := "#Range0#AA\n#Range1#KK\n" + strings.Replace(config, "#40", "#60", 1) + upi("add_line 20")
	wantBets(t, edited, "r:b30")
	wantWarning(t, read(t, edited), "another board, pot or stack")
}

// betsOfScript lists every bet in some add_line commands, as the totals that lead to it.
func betsOfScript(script string) map[string]bool {
	bets := map[string]bool{}
	for line := range strings.Lines(script) {
		words, most := strings.Fields(line), 0
		for i := 1; i < len(words) && words[0] == "add_line"; i++ {
			if total, _ := strconv.Atoi(words[i]); total > most {
				most = total
				bets[strings.Join(words[1:i+1], " ")] = true
			}
		}
	}
	return bets
}

// betsOfTree is betsOfScript for the lines of a tree.
func betsOfTree(lines []string) map[string]bool {
	var script strings.Builder
	for _, line := range lines {
		script.WriteString("\nadd_line")
		earlier, most := 0, 0
		for _, step := range strings.Split(strings.TrimSuffix(line, ":f"), ":")[1:] {
			if step == "*" {
				earlier = most
				continue
			}
			if amount, err := strconv.Atoi(step[1:]); err == nil {
				most = earlier + amount
			}
			fmt.Fprint(&script, " ", most)
		}
	}
	return betsOfScript(script.String())
}

func TestATreeThatPioViewerListed(t *testing.T) {
	file := data(t, "others/pio-script.txt")
	at := strings.Index(file, "set_range")
	want := betsOfScript(file)
	if lines := strings.Count(file, "add_line"); lines != 266 || len(want) != 408 {
		t.Fatalf("the file has %d lines with %d bets", lines, len(want))
	}
	for part, text := range map[string]string{"config": file[:at], "commands": file[at:], "whole": file} {
		if got := betsOfTree(betting(t, text)); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("the %s gives %d bets, want these %d: %v", part, len(got), len(want), want)
		}
	}
	if s := read(t, file); s.Betting.Added != nil || s.Betting.Dialect != poker.Pio || len(s.Warnings) != 1 {
		t.Errorf("the config and its commands should agree: %q", s.Warnings)
	}
}

// Whatever the rounding, a written config gives the tree back, and so do its commands alone.
func TestRandomTreesAreWrittenBack(t *testing.T) {
	random, withCommands := rand.New(rand.NewPCG(3, 4)), 0
	for i := range 60 {
		s := read(t, pioSpot(turn, 20+random.IntN(60), 100+random.IntN(200), "Type#NoLimit"))
		s.Betting, _ = poker.NewBetting(fmt.Sprint(25+25*random.IntN(3), "%"), []string{"50%", "3x", "a"}[i%3])
		s.Betting.Dialect = []poker.Dialect{"", poker.Pio, poker.TexasSolver, poker.PostflopSolver}[i%4]
		s.Betting.Removed = [][]string{nil, {"r:x:x"}, {"r:b:f"}}[random.IntN(3)]
		var text strings.Builder
		if err := s.WritePio(&text); err != nil {
			t.Fatal(err)
		}
		want, back := treeOf(t, s).BettingLines(), read(t, text.String())
		wantWarning(t, back, "")
		if !slices.Equal(treeOf(t, back).BettingLines(), want) || back.Betting.Added != nil {
			t.Fatalf("another tree comes back from\n%s", &text)
		}
		if at := strings.Index(text.String(), "set_range"); at >= 0 {
			withCommands++
			script := read(t, text.String()[at:])
			if !slices.Equal(treeOf(t, script).BettingLines(), want) || script.Spot.Ranges != s.Spot.Ranges {
				t.Fatalf("another game comes back from the commands of\n%s", &text)
			}
		}
	}
	if withCommands < 10 || withCommands > 45 {
		t.Errorf("%d of 60 configs have commands, though only some need them", withCommands)
	}
}

// savedTree imitates a .cfr file whose last node is on As9s6h2d2c.
func savedTree(padding int, config string) string {
	lastNode := "\x00\x14\x21\x32\x33\x05" + strings.Repeat("\x00", 58)
	return "\xde\x4a\x13\x48" + strings.Repeat("\xfe", padding) + lastNode + config
}

func TestSavedTrees(t *testing.T) {
	config := pioSpot("Kh 7h 2c", 100, 100, "FlopConfig.BetSize#ai")
	const chunk = 1 << 20
	for _, padding := range []int{0, chunk - 72, chunk - 68, chunk - 30, 5 * chunk} {
		s := read(t, savedTree(padding, config))
		if s.Spot.Board.String() != "As9s6h" || s.Spot.Pot != 100 || s.Betting.Flop.Bets[0].String() != "a" {
			t.Errorf("after %d bytes: got %v, %v and %v", padding, s.Spot.Board, s.Spot.Pot, s.Betting)
		}
		wantWarning(t, s, "solved again")
		wantWarning(t, s, "not Kh7h2c as in its config")
	}
	unknown := read(t, savedTree(0, strings.Repeat("\xff", 64)+config+"\x00\x01"))
	wantWarning(t, unknown, "the board Kh7h2c is that of the file's config")
	wantRefusal(t, savedTree(99, ""), "holds no tree config")
	wantRefusal(t, savedTree(99, config[:len(config)-2]), "cut short")
}

func TestPioNamesForNodes(t *testing.T) {
	s := read(t, pioSpot(turn, 40, 200, "TurnConfigIP.BetSize#50", "RiverConfig.DonkBetSize#50"))
	for pioName, ours := range map[string]string{
		"r:0:c:b20": "r:x:b20", "r:0:c:c": "r:x:x", "r:0:c:b20:c:?:b60": "r:x:b20:c:*:b40",
	} {
		s.Betting.Removed = []string{ours}
		want := treeOf(t, s).BettingLines()
		s.Betting.Removed = []string{pioName}
		if got := treeOf(t, s).BettingLines(); !slices.Equal(got, want) || slices.Contains(got, ours) {
			t.Errorf("without %s: got %v, want %v", pioName, got, want)
		}
	}
	s.Betting.Removed = nil
	s.Betting.Added = []string{"r:0:c:b20:c:?:b50"}
	if got := treeOf(t, s).BettingLines(); !slices.Contains(got, "r:x:b20:c:*:b30") {
		t.Errorf("got %v", got)
	}
}

// A betting that was stored without a dialect rounds halves up, and takes 3x of the total faced.
func TestStoredBettingsKeepTheirTrees(t *testing.T) {
	const stored = `{"river":{"bets":["50%","none"],"raises":["3x","3x"],"max_raises":3},"full_raises":true}`
	s := read(t, pioSpot(river, 5, 200, "Type#NoLimit"))
	s.Betting = poker.Betting{}
	if err := json.Unmarshal([]byte(stored), &s.Betting); err != nil {
		t.Fatal(err)
	}
	if got := treeOf(t, s).BettingLines(); !slices.Contains(got, "r:b3:b9:b27:b81") {
		t.Errorf("got %v", got)
	}
	if err := (poker.Betting{Dialect: "gto+"}).Validate(); err == nil {
		t.Error("an unknown dialect would be built as ours")
	}
}
