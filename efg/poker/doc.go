// Package poker turns heads-up no-limit hold'em endgames, from the flop, the turn
// or the river, into games that the solvers take, and turns their strategies back
// into cards and bets. No card or hand is abstracted.
//
// The data flows one way:
//
//	Spot + Betting → Family → Tree (one stack) → efg.Game → Solution → Node
//
// A flop is too large for an efg.Game unless it is very small. [Tree.Solve] goes from
// a Tree to a Solution directly, one board at a time, and is the fastest for a turn too.
//
// A [Spot] comes from [ReadSpot], [Builtin], or [ParseBoard] and [ParseRange].
// A [Family] does once what all stacks share, so that a [Tree] and its game cost
// microseconds on a river. [Tree.Size] is known before anything large is allocated.
//
// [Betting] also holds rake, tournaments and trembles, and [Family.Locked] fixes some of the play.
// Package setup reads the files of other solvers.
//
// # Files
//
// A file's prefix names its group:
//
//	spot      cards, ranges, and the files and built-ins that spots come from
//	betting   the sizes, thresholds, rake, prizes and edited lines that a tree is built by
//	family    what all stacks share: the hands, and their lanes
//	tree      the betting at one stack
//	line      from text such as "r:x:b250" to a node under given cards
//	lock      play that is fixed
//	vector    the game in sequence form, and its strategies
//	byboard   Tree.Solve and its strategies, on top of internal/runout
//	warm      which cards, hands and bets of a solved game stand for those of a new one
//	solution  the walk over either kind of strategy, and its values
//	strategy  strategies as CSV and JSON
//
// # Invariants
//
// Pairs are indexed by [OOP] and [IP], and any other player is an index out of
// range. A game's payoff is the chips that OOP wins, each player having
// put in half of the spot's pot.
//
// The order of a game's lanes and sequences depends only on the spot, the betting
// and the stack, so a stored strategy fits a game that is built again. All games
// of a family have the same lanes. Sequences match between stacks by the sizes
// that led to them ("50%", "a"), not by chips.
//
// Families, trees and solutions are immutable. The games of a family share
// slices with it, which callers must not change.
package poker
