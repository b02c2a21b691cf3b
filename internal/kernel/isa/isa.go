// Package isa chooses the instruction set that the kernels run on.
package isa

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
)

// Variable names the environment variable that forces a level.
const Variable = "METANASH_KERNEL"

// A Level is a set of kernels. A CPU that has one has all below it.
type Level int32

// Generic is plain Go. The levels above it depend on the architecture.
const Generic Level = 0

// namesOn lists an architecture's levels, from the slowest.
func namesOn(architecture string) []string {
	vector := map[string][]string{"amd64": {"avx2", "avx512"}, "arm64": {"neon"}}
	return append([]string{"generic"}, vector[architecture]...)
}

var names = namesOn(runtime.GOARCH)

func (l Level) String() string { return names[l] }

var current atomic.Int32

func init() {
	level, _ := choose(os.Getenv(Variable), names, detect())
	current.Store(int32(level))
}

// Current returns the level in force.
func Current() Level { return Level(current.Load()) }

// Levels returns the levels that this build can run on this CPU, ascending.
func Levels() []Level { return []Level{0, 1, 2}[:detect()+1] }

// Force puts one of Levels in force for the operators and solvers built from
// now on, and returns a function that undoes it. It is for tests and
// benchmarks.
func Force(level Level) (restore func()) {
	previous := current.Swap(int32(min(level, detect())))
	return func() { current.Store(previous) }
}

// Check reports a value of Variable that could not be honoured, in which case
// the best level of the CPU is in force.
func Check() error {
	_, err := choose(os.Getenv(Variable), names, detect())
	return err
}

func choose(request string, names []string, best Level) (Level, error) {
	if request == "" {
		return best, nil
	}
	level := Level(slices.Index(names, strings.ToLower(request)))
	switch {
	case level < 0:
		return best, fmt.Errorf("%s=%q: this architecture has %s", Variable, request, strings.Join(names, ", "))
	case level > best:
		return best, fmt.Errorf("%s=%s: this build on this CPU goes no higher than %s",
			Variable, names[level], names[best])
	}
	return level, nil
}
