// Package project finds weighted Euclidean projections onto a treeplex.
//
// Exact is the algorithm of Gilpin, Peña and Sandholm (2012). A Projector finds
// the same point faster when it is called again and again on nearby problems:
// it guesses which sequences are positive from its last answer, solves the
// linear system that the guess implies, and corrects the guess until it holds.
// That needs no sort and no branch, so it runs on 16 lanes at once. Lanes whose
// guess does not settle go to the exact algorithm.
//
// Vectors have the layout of efg.Treeplex. The result must not overlap the
// inputs, which are only read.
package project
