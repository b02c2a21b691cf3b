// Package sparse multiplies a sparse matrix, or its transpose, by vectors at
// the speed of memory.
//
// A [Matrix] is stored in compressed rows, cut into tiles whose part of each
// vector stays in cache and whose indices take 16 bits. Stretches of a row that
// are at least half full are kept as dense runs, which serve both products. The
// remaining, scattered entries are kept twice, by row and by column. Order the
// columns so that nonzeros are neighbours where you can.
//
// # Invariants
//
//   - A Matrix never changes once built, keeps none of the slices it was built
//     from, and is safe for concurrent use.
//   - A product overwrites all of dst, which must not overlap src. As in gonum,
//     a vector of the wrong length panics with mat.ErrShape.
//   - A product gives the same bits for any number of workers, and allocates
//     nothing after the first. Rounding differs between kinds of processor.
//   - Padding is stored as zeros, so an infinity or a NaN in src can reach
//     entries of dst that do not depend on it.
package sparse
