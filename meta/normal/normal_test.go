package normal_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/meta/normal"
)

func ExampleNewGame() {
	// Each player earns its own action's number, and 10 if they all agree.
	game, err := normal.NewGame([]int{2, 2}, func(player int, profile []int) float64 {
		if profile[0] == profile[1] {
			return 10
		}
		return float64(profile[player])
	})
	fmt.Println(game.Payoffs, game.Profile(1), err)
	// Output: [10 10 1 0 0 1 10 10] [1 0] <nil>
}

func TestLimitsAreRefusedBeforeAnyPayoffIsAskedFor(t *testing.T) {
	for want, actions := range map[string][]int{
		"0 players":            nil,
		"33 players":           slices.Repeat([]int{1}, 33),
		"0 actions":            {2, 0},
		"1025 actions":         {1025},
		"the limit is 4194304": slices.Repeat([]int{1024}, 32),
	} {
		_, err := normal.NewGame(actions, func(int, []int) float64 {
			t.Fatal("a payoff was asked for")
			return 0
		})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestValidateRefusesBadPayoffs(t *testing.T) {
	for _, payoffs := range [][]float64{{1}, {1, math.NaN()}, {math.Inf(-1), 1}, {1e301, 0}} {
		if (normal.Game{Actions: []int{2}, Payoffs: payoffs}).Validate() == nil {
			t.Errorf("%v was accepted", payoffs)
		}
	}
}
