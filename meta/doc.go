// Package meta solves a list of similar games, starting each from the solutions of
// the others, as in "Meta-Learning in Games" (Harris et al., ICLR 2023).
//
// A Sweep runs an efg.Method over a list of tasks under an initializer. The
// games may differ in shape: strategies move between them by the keys of their
// sequences (see Transfer), and only the lanes must be the same. A start never
// affects what is proved about an answer, only how soon it comes.
//
// The packages below this one do the same for other classes of games.
package meta
