// Package runout solves flops and turns one board at a time, by discounted CFR.
//
// A flop has up to 10¹⁰ entries, an entry being one action of one hand at one
// decision, and 98% of them lie on rivers. So nothing is kept for an entry but its
// regret and its average. A traversal plays the first street, and then takes each
// next card by itself, with all the lines that lead to it, from regrets to reaches
// to showdowns to new regrets, while that board is in cache.
//
// A [Deck] is the cards of a spot: the boards that can come, and the lanes that
// hold the hands on each. A [Plan] lays one betting tree over a deck. A
// [Strategy] is the average that a solve leaves, which a further traversal proves
// in float64.
//
// The first iterations play coarse rivers, on which hands and cards that differ only
// in suits that can make no flush are one: see buckets.go and coarse_phase.go.
//
// # Payoffs
//
// Every street is played by the same kernels, because chips are counted as they
// move. A bet or a call costs its player what it puts in, a fold costs nothing
// more, and the winner gains the whole pot. Each action but a fold then belongs
// to exactly one way of closing the street, with a check behind or a call, and
// so does one action of the opponent. That pair shares a slot of package street.
//
// Rake and prizes only change what those chips and pots are worth to each player: see [Payoffs].
// With prizes a tie is not the mean of a win and a loss, which takes a showdown of its own.
//
// An action that is missing from the tree keeps
// its slot, which no hand reaches. A locked decision is played from rows of its own.
//
// # Determinism
//
// The boards are shared out in parts that depend only on the game, and the parts'
// values are summed in a fixed order. No result depends on the number of threads.
package runout
