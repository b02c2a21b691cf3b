// Package enum converts between small integer constants and their names.
package enum

import (
	"fmt"
	"slices"
	"strings"
)

// Names lists the name of each value of E, from 0.
type Names[E ~int] []string

// Of returns a value's name, or its type and number if it has none.
func (n Names[E]) Of(value E) string {
	if value < 0 || int(value) >= len(n) {
		return fmt.Sprintf("%T(%d)", value, int(value))
	}
	return n[value]
}

// Parse returns the value with the given name, in either case. kind says what
// the values are, for the error.
func (n Names[E]) Parse(kind, name string) (E, error) {
	i := slices.Index(n, strings.ToLower(name))
	if i < 0 {
		return 0, fmt.Errorf("unknown %s %.40q: want %s", kind, name, strings.Join(n, ", "))
	}
	return E(i), nil
}
