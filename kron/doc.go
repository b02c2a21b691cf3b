// Package kron multiplies by the payoff matrix of a poker endgame, which is a
// short sum of Kronecker products of matrices over hands and over bets.
//
// Factors describes the matrix, and three operators, all of them
// efg.Operators, multiply by it:
//
//   - [NewSweep]'s stores nothing and takes time linear in the number of hands.
//   - [NewSparsified]'s is Technique A of Farina and Sandholm (2022): a sparse
//     matrix plus a thin sparse product.
//   - [NewFull]'s stores every nonzero.
//
// Vectors have the layout of efg.Treeplex, a lane being a hand. A product
// overwrites all of dst, only reads src, and the two must not overlap; vectors
// of the wrong length are a bug in the caller, and panic. Operators are safe
// for concurrent use, and the number of workers never changes a result. With nil
// workers a product runs on the caller's goroutine.
package kron
