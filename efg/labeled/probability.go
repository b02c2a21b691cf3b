package labeled

import (
	"fmt"
	"slices"

	"github.com/metanash/metanash/efg"
)

// Probability returns how often player 0 or 1 takes an action at an information set. Where the
// player's own strategy never arrives, it gives a best response, as efg.Game.Behavior does. It
// searches the sets, so for many of them use Behavior.
func (g *Game) Probability(profile efg.Profile, player int, infoSet, action string) (float64, error) {
	if player != 0 && player != 1 {
		return 0, fmt.Errorf("labeled: there is no player %d", player)
	}
	set := slices.IndexFunc(g.InfoSets[player], func(s InfoSet) bool { return s.Label == infoSet })
	if set < 0 {
		return 0, fmt.Errorf("labeled: %s has no information set %q", g.Names[player], infoSet)
	}
	place := slices.Index(g.InfoSets[player][set].Actions, action)
	if place < 0 {
		return 0, fmt.Errorf("labeled: information set %q offers %q, and not %q",
			infoSet, g.InfoSets[player][set].Actions, action)
	}
	behavior, err := g.Behavior(profile)
	if err != nil {
		return 0, err
	}
	return behavior[player][int(g.Players[player].Tree.Decisions()[set].First)+place], nil
}
