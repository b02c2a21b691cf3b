// Package normal defines the normal-form game that the packages potential,
// welfare, cce and ce learn in.
//
// Action profiles are counted with the first player's action varying fastest,
// here and in every result. This is the order of Gambit's .nfg files, so the
// Payoffs of a gambit.Table can be used as they are. No learner changes a game.
package normal

import (
	"errors"
	"fmt"
	"slices"

	"github.com/metanash/metanash/meta/internal/tasklist"
)

// The limits on a game. Its table, and a joint distribution over it, grow
// exponentially with the number of players.
const (
	maxPlayers   = 32
	maxActions   = 1024
	maxPayoffs   = 1 << 22
	maxMagnitude = 1e300
)

// Game is a finite game in normal form. It may have 32 players, 1,024 actions
// for each, and 2²² payoffs in all, of magnitude up to 1e300.
type Game struct {
	Actions []int     // how many each player has
	Payoffs []float64 // Payoffs[profile*len(Actions)+player]
}

// NewGame returns the game in which each player earns what payoff says. The
// profile holds each player's action, and is valid only during the call. A game
// past the limits is refused before anything is allocated.
func NewGame(actions []int, payoff func(player int, profile []int) float64) (Game, error) {
	size, err := countPayoffs(actions)
	if err != nil {
		return Game{}, err
	}
	if payoff == nil {
		return Game{}, errors.New("the game has no payoff function")
	}
	game := Game{Actions: slices.Clone(actions), Payoffs: make([]float64, 0, size)}
	profile := make([]int, len(actions))
	for len(game.Payoffs) < size {
		for player := range actions {
			game.Payoffs = append(game.Payoffs, payoff(player, profile))
		}
		for player := range profile {
			if profile[player] = (profile[player] + 1) % actions[player]; profile[player] > 0 {
				break
			}
		}
	}
	return game, game.Validate()
}

// Validate reports a game that is malformed or past the limits.
func (g Game) Validate() error {
	size, err := countPayoffs(g.Actions)
	if err != nil {
		return err
	}
	if len(g.Payoffs) != size {
		return fmt.Errorf("the game has %d payoffs, but actions %v call for %d", len(g.Payoffs), g.Actions, size)
	}
	return tasklist.CheckNumbers("the payoffs", g.Payoffs, maxMagnitude)
}

// Profile returns each player's action in the profile with the given number.
// The game must be valid.
func (g Game) Profile(number int) []int {
	profile := make([]int, len(g.Actions))
	for player, actions := range g.Actions {
		profile[player] = number % actions
		number /= actions
	}
	return profile
}

func countPayoffs(actions []int) (int, error) {
	if len(actions) < 1 || len(actions) > maxPlayers {
		return 0, fmt.Errorf("the game has %d players; the limit is 1 to %d", len(actions), maxPlayers)
	}
	size := float64(len(actions))
	for player, count := range actions {
		if count < 1 || count > maxActions {
			return 0, fmt.Errorf("player %d has %d actions; the limit is 1 to %d", player+1, count, maxActions)
		}
		size *= float64(count)
	}
	if size > maxPayoffs {
		return 0, fmt.Errorf("the game has %.4g payoffs (players × action profiles); the limit is %d", size, maxPayoffs)
	}
	return int(size), nil
}
