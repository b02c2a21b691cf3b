// Package labeled holds a game in sequence form together with the names that
// its author gave to players, information sets and actions. Packages gambit and
// rules make such games.
//
// A Game has one lane, so a sequence's number is its index in a strategy, and
// its decisions are in depth-first order. Its values are the first player's own
// payoffs. It must not be changed, and is safe for concurrent use.
//
// Names are never empty and never repeat among the players, among one player's
// information sets, or among one set's actions: where the author's did, "#" and
// a number are appended.
package labeled

import "github.com/metanash/metanash/efg"

// A Game is a two-player constant-sum game with perfect recall.
type Game struct {
	*efg.Game
	Title    string
	Names    [2]string    // of the players
	InfoSets [2][]InfoSet // one for each decision of the player's treeplex
	Leaves   []Leaf
	Sum      float64 // of the two players' payoffs, at every leaf
	Nonzeros int64   // in the sequence-form payoff matrix
}

// An InfoSet names a decision and its actions.
type InfoSet struct {
	Label   string
	Actions []string
}

// A Leaf is one way for the game to end.
type Leaf struct {
	Sequences [2]int32 // each player's last action on the way to it
	Chance    float64  // the probability of chance's moves on the way
	Payoff    float64  // the first player's
}
