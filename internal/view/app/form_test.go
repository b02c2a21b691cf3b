package app

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/testing/pokertest"
	"github.com/metanash/metanash/study"
)

func failOn(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func gameOf(t *testing.T, c pokertest.Case) *study.Game {
	t.Helper()
	spec := study.Spec{Setup: &setup.Setup{Spot: *c.Spot, Betting: c.Betting, Stack: c.Stack}}
	game, err := study.NewGame(t.Context(), spec, study.Options{})
	failOn(t, err)
	locked, err := game.WithLocks(c.Locks)
	failOn(t, err)
	game, err = study.NewGame(t.Context(), study.Spec{Base: locked}, study.Options{})
	failOn(t, err)
	return game
}

// playOf lists what each lock fixes, hand by hand.
func playOf(locks []poker.Lock) (play []string) {
	for i, lock := range locks {
		for a, action := range lock.Actions {
			byHand := lock.Probabilities[a]
			if lock.Hands == nil {
				play = append(play, fmt.Sprintln(i, lock.Line, action, byHand))
			}
			for h, hand := range lock.Hands {
				play = append(play, fmt.Sprintln(i, lock.Line, action, hand.Index(), byHand[min(h, len(byHand)-1)]))
			}
		}
	}
	slices.Sort(play)
	return slices.Compact(play)
}

func TestTheFormOfAGameStatesThatGame(t *testing.T) {
	for seed := range uint64(150) {
		c := pokertest.RandomCase(seed, pokertest.Limits{Cards: 4 + int(seed%2), Hands: 5, Nodes: 2000})
		if seed%3 > 0 {
			c = c.WithRandomTerms(seed)
		}
		want, s := gameOf(t, c), new(Server)
		fields, err := fieldsOf(want.Setup)
		failOn(t, err)
		fields["lock"] = s.locks.linesOf(want)
		spec, err := s.spec(t.Context(), Form{Fields: fields}, study.Options{})
		if err != nil {
			t.Fatalf("seed %d, %q: %v", seed, fields, err)
		}
		got, err := study.NewGame(t.Context(), spec, study.Options{})
		failOn(t, err)

		var gotTree, wantTree strings.Builder
		failOn(t, got.Tree.Print(&gotTree))
		failOn(t, want.Tree.Print(&wantTree))
		if gotTree.String() != wantTree.String() || got.Terms != want.Terms {
			t.Fatalf("seed %d: the form %q gives %q and\n%s\nfor %q and\n%s",
				seed, fields, got.Terms, &gotTree, want.Terms, &wantTree)
		}
		if !slices.Equal(playOf(got.Locks()), playOf(c.Locks)) {
			t.Errorf("seed %d: the locks %v became %v", seed, c.Locks, got.Locks())
		}
		for player, weights := range c.Spot.Ranges {
			read := got.Setup.Spot.Ranges[player]
			scale := slices.Max(weights[:]) / slices.Max(read[:])
			for h, weight := range weights {
				if math.Abs(scale*read[h]-weight) > 1e-12*weight {
					t.Fatalf("seed %d: a weight of %g became %g", seed, weight, scale*read[h])
				}
			}
		}
	}
}

func FuzzForm(f *testing.F) {
	f.Add(`{"full_raises":true,"river":{"allin_wager":2}}`, "r:b40/TT=c\nr=keep", "50%,a")
	f.Add(`{"sized_at":50} x`, "r=saved-00", "ip=75%")
	f.Fuzz(func(t *testing.T, rules, lock, bets string) {
		fields := Fields{
			"board": "Qs9h5d3c2s", "oop": "AA", "ip": "TT", "pot": "80", "stack": "200",
			"rules": rules, "lock": lock, "bets river.oop": bets,
		}
		s := &Server{shelf: new(shelf)}
		plan, err := s.plan(t.Context(), Form{Fields: fields}, new(entry))
		if err == nil && plan.Game.Pot != 80 {
			t.Errorf("the pot is %g", plan.Game.Pot)
		}
	})
}
