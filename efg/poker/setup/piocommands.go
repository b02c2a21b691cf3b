package setup

import (
	"cmp"
	"errors"
	"slices"

	"github.com/metanash/metanash/efg/poker"
)

// followCommands squares the settings with the commands below them, which are what PioSOLVER itself
// runs. Sizes are kept where they give the commands' tree, so that another stack can be asked for.
func (r *pioReader) followCommands(text string) {
	const notRun = "the commands from line %d on are not run, and the tree is built from the settings above them: %v"
	script, err := readUPI(text)
	if err == nil {
		err = r.completeSpot(script)
	}
	var want []string
	if err == nil {
		script.Spot = r.Spot
		want, err = script.bettingLines()
	}
	if err != nil {
		r.warn(notRun, r.commands, err)
		return
	}
	r.Target = script.Target
	r.Betting.Rake = cmp.Or(r.Betting.Rake, script.Betting.Rake)
	r.Betting.Tournament = cmp.Or(r.Betting.Tournament, script.Betting.Tournament)
	// A config that WritePio ends with commands has its sizes from one of the other dialects.
	for _, dialect := range []poker.Dialect{poker.Pio, "", poker.TexasSolver, poker.PostflopSolver} {
		r.Betting.Dialect = dialect
		if got, err := r.bettingLines(); err == nil && slices.Equal(got, want) {
			return
		}
	}
	r.warn("the sizes give another tree than the commands from line %d on, which are followed", r.commands)
	script.Betting.Rake = r.Betting.Rake
	script.Betting.Tournament = r.Betting.Tournament
	r.Betting = script.Betting
}

// completeSpot takes from a script what the settings leave out, unless the two disagree.
func (r *pioReader) completeSpot(script *Setup) error {
	whole := r.Setup
	if len(whole.Spot.Board) == 0 {
		whole.Spot.Board = script.Spot.Board
	}
	whole.Spot.Pot = cmp.Or(whole.Spot.Pot, script.Spot.Pot)
	whole.Stack = cmp.Or(whole.Stack, script.Stack)
	hasSameChips := whole.Spot.Pot == script.Spot.Pot && whole.Stack == script.Stack
	if !hasSameChips || !slices.Equal(whole.Spot.Board, script.Spot.Board) {
		return errors.New("they have another board, pot or stack")
	}
	for player, own := range whole.Spot.Ranges {
		theirs := script.Spot.Ranges[player]
		whole.Spot.Ranges[player] = cmp.Or(own, theirs)
		if own != (poker.Range{}) && theirs != (poker.Range{}) && !areAlike(own, theirs, whole.Spot.Board) {
			whole.warn("set_range has other weights for %s than Range%d, which is used",
				poker.PlayerName(player), player)
		}
	}
	r.Setup = whole
	return nil
}

// areAlike compares two ranges as far as a config spells them, in the hands that a board leaves.
func areAlike(a, b poker.Range, board poker.Board) bool { return a.Brief(board) == b.Brief(board) }
