// Package ogd solves zero-sum games by projected gradient steps: the optimistic
// methods of "Meta-Learning in Games" (Harris et al., ICLR 2023), and an
// adaptive method that is built for speed.
//
// Each is an efg.Method whose zero value has sound defaults. They iterate in
// float32, go on in float64 when the target needs it, and prove their answer in
// float64. No result depends on the number of threads.
package ogd
