package reduce

import (
	"context"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/kernel/vec"
)

const (
	// leastSequences is the size of the two treeplexes together under which a game is left as it is.
	leastSequences = 2000
	// The first round must remove firstShare of the sequences, since what is left is less regular and fills
	// its bundles worse. A later round needs only laterShare.
	firstShare, laterShare = 1.0 / 3, 0.1
	// One decision in sampleStep is looked at to tell whether a round is worth its time. It is a prime,
	// so that the sample does not fall in step with a regular tree.
	sampleStep = 23
	// mostActions bounds the pairs of actions that are compared at a decision.
	mostActions = 64
)

// Undominated removes dominated actions in rounds, as long as a round removes many. It returns nil
// if the first would not, or if the game's payoffs are not an Operator.
func Undominated(ctx context.Context, game *efg.Game) (reduction *Reduction) {
	if _, ok := game.Payoff.(Operator); !ok || game.Players[0].Tree.Lanes() > 1 || game.Players[1].Tree.Lanes() > 1 {
		return nil
	}
	for least := firstShare; ctx.Err() == nil && wouldRemove(game, least); least = laterShare {
		round := restrict(game, [2][]bool{newJudge(game, 0, 1).kept(), newJudge(game, 1, 1).kept()})
		if sequences(round.Game) == sequences(game) {
			break
		}
		if reduction == nil {
			reduction = round
		} else {
			reduction.extend(round)
		}
		game = round.Game
	}
	return reduction
}

func sequences(game *efg.Game) int {
	return game.Players[0].Tree.Sequences() + game.Players[1].Tree.Sequences()
}

// wouldRemove estimates from a sample whether a round would remove a given share of the sequences.
func wouldRemove(game *efg.Game, share float64) bool {
	if sequences(game) < leastSequences {
		return false
	}
	removed := 0
	for player := range game.Players {
		j := newJudge(game, player, sampleStep)
		kept := j.kept()
		for _, d := range j.decisions {
			left := 0
			for _, isKept := range actionsOf(kept, d) {
				if isKept {
					left++
				}
			}
			removed += int(d.Actions) - left
			if left == 1 {
				removed++ // with the decision itself
			}
		}
	}
	return float64(sampleStep*removed) >= share*float64(sequences(game))
}

func actionsOf(values []bool, d efg.Decision) []bool {
	return values[d.First : d.First+d.Actions]
}

// A judge finds the dominated actions at some of one player's decisions.
type judge struct {
	decisions []efg.Decision
	// isFinal marks their sequences that lead to no further decision.
	isFinal []bool
	player  int
	entries []bundle.Entry
	rows    vec.Groups // places in chosen, by the player's sequence
	chosen  []int32    // the entries of the final sequences

	// table has a line for each opposing sequence that the decision under way meets, and in it each action's payoff.
	table  []float64
	lineOf []int32 // of each opposing sequence, from 1
}

// newJudge takes one decision in every step.
func newJudge(game *efg.Game, player, step int) *judge {
	tree := game.Players[player].Tree
	j := &judge{
		player: player, entries: game.Payoff.(Operator).Entries(),
		isFinal: make([]bool, tree.Sequences()), lineOf: make([]int32, game.Players[1-player].Tree.Sequences()),
	}
	for i, d := range tree.Decisions() {
		j.isFinal[d.Parent] = false
		if i%step == step/2 && d.Actions <= mostActions {
			j.decisions = append(j.decisions, d)
			for s := d.First; s < d.First+d.Actions; s++ {
				j.isFinal[s] = true
			}
		}
	}
	j.chosen = make([]int32, 0, len(j.entries)/step)
	for i := range int32(len(j.entries)) {
		if j.isFinal[j.payoff(i).Row] {
			j.chosen = append(j.chosen, i)
		}
	}
	j.rows = vec.GroupBy(len(j.chosen), tree.Sequences(), func(i int) int32 { return j.payoff(j.chosen[i]).Row })
	return j
}

// payoff returns an entry as the player sees it, with their own sequence as its row.
func (j *judge) payoff(entry int32) bundle.Entry {
	e := j.entries[entry]
	if j.player == 1 {
		return bundle.Entry{Row: e.Col, Col: e.Row, Value: -e.Value}
	}
	return e
}

// kept marks every sequence but those found to be dominated. Of actions that are equal, the first is kept.
func (j *judge) kept() []bool {
	kept := slices.Repeat([]bool{true}, len(j.isFinal))
	for _, d := range j.decisions {
		j.tabulate(d)
		isKept, isFinal := actionsOf(kept, d), actionsOf(j.isFinal, d)
		for action := range slices.Backward(isKept) {
			for rival := 0; rival < len(isKept) && isKept[action] && isFinal[action]; rival++ {
				if rival != action && isKept[rival] && isFinal[rival] {
					isKept[action] = j.everBeats(action, rival, len(isKept))
				}
			}
		}
	}
	return kept
}

func (j *judge) tabulate(d efg.Decision) {
	actions, own := int(d.Actions), j.rows.Of(d.First, d.First+d.Actions)
	j.table = j.table[:0]
	for _, i := range own {
		e := j.payoff(j.chosen[i])
		if j.lineOf[e.Col] == 0 {
			j.table = append(j.table, make([]float64, actions)...)
			j.lineOf[e.Col] = int32(len(j.table) / actions)
		}
		j.table[int(j.lineOf[e.Col]-1)*actions+int(e.Row-d.First)] += e.Value
	}
	for _, i := range own {
		j.lineOf[j.payoff(j.chosen[i]).Col] = 0
	}
}

// everBeats reports whether an action wins more than a rival in any line of the table.
func (j *judge) everBeats(action, rival, actions int) bool {
	for line := range slices.Chunk(j.table, actions) {
		if line[action] > line[rival] {
			return true
		}
	}
	return false
}
