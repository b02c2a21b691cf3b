// Package bench holds the benchmarks that cross packages; docs/performance.md
// has their results. Those on the Libratus endgames need METANASH_DATA.
//
// Command compare times metanash against another solver, and package paper runs
// the experiment of "Meta-Learning in Games".
package bench
