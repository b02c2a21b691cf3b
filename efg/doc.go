// Package efg is the sequence form of two-player zero-sum extensive-form games:
// strategy spaces, payoff operators, best responses and the duality gap, and
// the types that all solvers share.
//
// A Treeplex is one tree of decisions repeated over independent lanes. In poker
// a lane is a private hand; a general game has one lane. A vector over a
// treeplex holds blocks of 16 lanes (or the one lane) one after another, and
// within a block the lanes of each sequence side by side; Treeplex.Index gives
// the place of an entry. The lanes that pad the last block have no weight.
//
// Players are numbered 0 and 1, and player 0 maximizes. Functions only read the
// vectors that they are given, and the caller owns those that they return.
package efg
