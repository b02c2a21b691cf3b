package setup_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/testing/testenv"
)

func treeOf(t *testing.T, s *setup.Setup) *poker.Tree {
	t.Helper()
	family, err := poker.NewFamily(&s.Spot, s.Betting)
	if err != nil {
		t.Fatal(err)
	}
	tree, err := family.Tree(s.Stack)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func betting(t *testing.T, text string) []string {
	t.Helper()
	return slices.Sorted(slices.Values(treeOf(t, read(t, text)).BettingLines()))
}

// wantBets compares the lines of a file's tree that end with a bet or a raise.
func wantBets(t *testing.T, text, want string) {
	t.Helper()
	isPassive := func(line string) bool { return line[strings.LastIndexByte(line, ':')+1] != 'b' }
	got := slices.DeleteFunc(betting(t, text), isPassive)
	if !slices.Equal(got, slices.Sorted(slices.Values(strings.Fields(want)))) {
		t.Errorf("got %s\nwant %s\nfrom %.600s", got, want, text)
	}
}

func wantWarning(t *testing.T, s *setup.Setup, want string) {
	t.Helper()
	if got := strings.Join(s.Warnings, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("got the warnings %q, want %q", got, want)
	}
}

func wantRefusal(t *testing.T, text, want string) {
	t.Helper()
	if _, err := setup.Read(strings.NewReader(text), "f"); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func data(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(testenv.Data(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestATreeThatTexasSolverDumped(t *testing.T) {
	want := slices.Sorted(slices.Values(strings.Fields(data(t, "others/texassolver-river.lines"))))
	if got := betting(t, data(t, "others/texassolver-river.txt")); len(want) != 446 || !slices.Equal(got, want) {
		t.Errorf("got %d lines, want these %d: %v", len(got), len(want), want)
	}
}

func texasRiver(pot, stack float64, commands ...string) string {
	const spot = "set_board 4c,4d,4h,5c,5d\nset_range_oop AA,QQ\nset_range_ip KK\n"
	return fmt.Sprintf("set_pot %v\nset_effective_stack %v\n", pot, stack) + spot + strings.Join(commands, "\n")
}

func TestTheRulesOfTexasSolver(t *testing.T) {
	const bet, raise = "set_bet_sizes oop,river,bet,", "set_bet_sizes ip,river,raise,"
	for _, c := range []struct{ name, text, bets, warning string }{
		{"no all-in unasked", texasRiver(100, 400, bet+"50"), "r:b50", ""},
		{"all-in for one player", texasRiver(100, 400, "set_bet_sizes ip,river,allin", bet+"50"),
			"r:b50 r:b50:b400 r:x:b400", ""},
		{"a short raise", texasRiver(100, 400, bet+"50", raise+"5"), "r:b50 r:b50:b60", ""},
		{"half of the pot counts", texasRiver(100, 100, bet+"17,18"), "r:b17 r:b100", ""},
		{"even at a threshold of 1", texasRiver(100, 100, bet+"50,51", "set_allin_threshold 1"), "r:b50 r:b100", ""},
		{"35% of 90 in floating point", texasRiver(90, 900, bet+"35"), "r:b31", ""},
		{"a size that rounds to 0", texasRiver(10, 900, bet+"4,0,50"), "r:b5", ""},
		{"whole amounts", texasRiver(5.5, 97.5, bet+"33,5000"), "r:b2 r:b97", "is one of 97"},
		{"a glued number", texasRiver(100, 400, bet+"50", "set_print_interval10"), "r:b50", ""},
		{"a multiple", texasRiver(100, 2000, bet+"50", raise+"2.5x"), "r:b50 r:b50:b550", "2.5x is 250% of the pot"},
		{"a fork's command", texasRiver(100, 400, "set_odds 1", bet+"50"), "r:b50", `"set_odds" on line 6`},
		{"a limit", texasRiver(100, 400, bet+"50", raise+"50", "set_raise_limit 1"), "r:b50", "console always allows 4"},
		{"the pot set last", texasRiver(10, 400, "set_pot 110", "set_bet_sizes oop,river,allin"),
			"r:b350", "stack of 350"},
	} {
		t.Run(c.name, func(t *testing.T) {
			wantBets(t, c.text, c.bets)
			wantWarning(t, read(t, c.text), c.warning)
		})
	}
}

func TestTexasSolverDropsTinyWeights(t *testing.T) {
	s := read(t, texasRiver(100, 400, "set_range_ip KK,JJ:0.005,TT:0.0051"))
	if want, _ := poker.ParseRange("KK,TT:0.0051"); s.Spot.Ranges[poker.IP] != want {
		t.Errorf("got %v", s.Spot.Ranges[poker.IP])
	}
	wantWarning(t, s, "dropped: JJ:0.005")
}

// A texasModel applies the rules in docs/solverfiles.md to a turn, in floats, as plainly as it can.
type texasModel struct {
	pot, stack, threshold float32
	sizes                 map[string][]float32 // by such as "oop,turn,bet"
	lines                 []string
}

func (m *texasModel) act(line, street string, player, wagers int, put [2]float64, earlier float64, isDonk bool) {
	own, facing, stack := put[player], put[1-player], math.Floor(float64(m.stack))
	m.pass(line, street, player, wagers, put, earlier)
	who, kind := poker.PlayerName(player)+","+street+",", "bet"
	if wagers > 0 {
		kind = "raise"
	} else if isDonk {
		kind = "donk"
	}
	totals := map[float64]bool{stack: m.sizes[who+"allin"] != nil}
	for _, percent := range m.sizes[who+kind] {
		total := facing + math.Round(float64(percent)/100*(float64(m.pot)+2*facing))
		if total+float64(m.pot)/2 > float64(m.stack*m.threshold) {
			total = stack
		}
		totals[min(total, stack)] = true
	}
	for total, isOffered := range totals {
		if isOffered && total > max(own, facing) && wagers < 4 {
			below := fmt.Sprint(line, ":b", total-earlier)
			m.lines = append(m.lines, below)
			put[player] = total
			m.act(below, street, 1-player, wagers+1, put, earlier, false)
		}
	}
}

// pass adds the check, or the fold and the call.
func (m *texasModel) pass(line, street string, player, wagers int, put [2]float64, earlier float64) {
	next, called := line+":x", put[1-player]
	if wagers > 0 {
		next = line + ":c"
		m.lines = append(m.lines, line+":f")
	}
	m.lines = append(m.lines, next)
	if wagers == 0 && player == poker.OOP {
		m.act(next, street, poker.IP, 0, put, earlier, false)
	} else if street == "turn" && called < math.Floor(float64(m.stack)) {
		m.act(next+":*", "river", poker.OOP, 0, [2]float64{called, called}, called, player == poker.OOP)
	}
}

func randomTexas(random *rand.Rand) (script string, m *texasModel) {
	m = &texasModel{
		pot: float32(20+random.IntN(200)) / 2, stack: float32(60+random.IntN(900)) / 2,
		threshold: []float32{0.67, 0.5, 0.8, 1, 1.2}[random.IntN(5)], sizes: map[string][]float32{},
	}
	script = fmt.Sprintf("set_pot %v\nset_effective_stack %v\nset_allin_threshold %v\n", m.pot, m.stack, m.threshold)
	script += "set_board 4c,4d,4h,5c\nset_range_oop AA\nset_range_ip KK\n"
	for _, who := range []string{"oop,turn,", "ip,turn,", "oop,river,", "ip,river,"} {
		for _, kind := range []string{"bet", "raise", "donk", "allin"} {
			if random.IntN(4) == 0 {
				continue
			}
			sizes := []float32{float32(5 + 5*random.IntN(12)), float32(500+random.IntN(1500)) / 10}
			m.sizes[who+kind] = sizes
			script += fmt.Sprintf("set_bet_sizes %s%s,%v,%v\n", who, kind, sizes[0], sizes[1])
		}
	}
	return script, m
}

func TestRandomScriptsAgainstAModelOfTexasSolver(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		script, m := randomTexas(random)
		m.act("r", "turn", poker.OOP, 0, [2]float64{}, 0, false)
		if got := betting(t, script); !slices.Equal(got, slices.Sorted(slices.Values(m.lines))) {
			t.Fatalf("got %d lines and want %d, from\n%s", len(got), len(m.lines), script)
		}
	}
}
