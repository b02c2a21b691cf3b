// Package record holds the figures that package study reports. Each type is also the JSON that the
// commands print and that saved solutions store, so json.Unmarshal reads the output of --json into it.
//
// Amounts are in the units of the pot as it was given, or in a general game's payoff units. A value
// is the first player's, who in poker is out of position (oop).
package record
