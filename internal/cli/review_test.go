package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/study/record"
)

// playedHand has a size on each street that no named tree has, and ends with the fold of a set.
const playedHand = `PokerStars Hand #7:  Hold'em No Limit (5/10) - 2020/01/01 12:00:00 ET
Table 'Example' 2-max Seat #1 is the button
Seat 1: Button (600 in chips)
Seat 2: Hero (450 in chips)
Button: posts small blind 5
Hero: posts big blind 10
*** HOLE CARDS ***
Dealt to Hero [7d 7c]
Button: raises 40 to 50
Hero: calls 40
*** FLOP *** [Ks 7h 2d]
Hero: checks
Button: bets 45
Hero: calls 45
*** TURN *** [Ks 7h 2d] [9c]
Hero: bets 40
Button: calls 40
*** RIVER *** [Ks 7h 2d 9c] [4s]
Hero: checks
Button: bets 110
Hero: folds
Uncalled bet (110) returned to Button
*** SUMMARY ***
Total pot 270 | Rake 0
`

var streetOrder = []string{"flop", "turn", "river"}

// reviewedPlays returns the decisions of a file's one hand in the order that they were made.
func reviewedPlays(t *testing.T, args ...string) (plays []record.Play) {
	t.Helper()
	for line := range strings.Lines(stdoutOf(t, "review", args, "--json")) {
		plays = append(plays, decode[record.Play](t, line))
	}
	slices.SortFunc(plays, func(a, b record.Play) int {
		return cmp.Or(slices.Index(streetOrder, a.Street)-slices.Index(streetOrder, b.Street), strings.Compare(a.Line, b.Line))
	})
	return plays
}

// The expected losses come from solve and show, run as separate commands.
func TestAReviewsLossesAreThoseOfItsCommands(t *testing.T) {
	if testing.Short() {
		t.Skip("solves a hand twice")
	}
	dir := t.TempDir()
	file := filepath.Join(dir, "hand.txt")
	pasted := strings.NewReplacer(" ", "\u00a0", "'", "’").Replace(playedHand) // as from a web page
	failOn(t, os.WriteFile(file, []byte(pasted), 0o644))
	args := []string{file, "--oop=77,KQs,QJs,87s", "--ip=AA,99,AKs,AQs,65s", "--out", filepath.Join(dir, "reviewed")}
	plays := reviewedPlays(t, args...)
	first, _, _ := strings.Cut(stdoutOf(t, "review", args, "--json"), "\n")
	commands := decode[struct{ Commands []string }](t, first).Commands
	if len(plays) != 5 || len(commands) != len(streetOrder) {
		t.Fatalf("%d decisions and the commands %q", len(plays), commands)
	}
	var saved []string
	for _, command := range commands {
		words := strings.Fields(strings.ReplaceAll(command, "'", ""))
		for i, word := range words {
			if strings.HasSuffix(word, ".mns") {
				words[i] = filepath.Join(dir, word)
			}
		}
		metanash(t, 0, words[1:]...)
		saved = append(saved, words[slices.Index(words, "--out")+1])
	}
	const bigBlind = 10
	var total float64
	for _, play := range plays {
		type shownHand struct {
			Actions []struct{ Action string }
			Hands   []struct{ EV []float64 }
		}
		street := saved[slices.Index(streetOrder, play.Street)]
		shown := decode[shownHand](t, stdoutOf(t, "show", []string{street, "--line", play.Line, "--hand=7d7c", "--json"}))
		taken := slices.IndexFunc(shown.Actions, func(a struct{ Action string }) bool { return a.Action == play.Action })
		evs := shown.Hands[0].EV
		expectNear(t, "the loss at "+play.Street+" "+play.Line, float64(play.Loss), (slices.Max(evs)-evs[taken])/bigBlind, 0.01)
		total += float64(play.Loss)
	}
	if total < 1 {
		t.Errorf("the hand loses %g big blinds, too little to tell from none", total)
	}
}
