package meta

import (
	"github.com/metanash/metanash/internal/solver/schedule"
	"github.com/metanash/metanash/internal/text/enum"
)

// An Init is a rule for where each task of a sweep starts.
type Init int

// The initializers. The first task always starts cold.
const (
	// Auto is the fastest rule known. It takes the tasks by bisection of their
	// positions, and starts each between the nearest solutions on either side.
	Auto Init = iota
	// Cold starts every task from uniform play.
	Cold
	// Last starts from the last iterate of the previous task.
	Last
	// Hindsight starts from the mean of all past optima in hindsight, which
	// are best responses to the opponent's average play: Meta-OGD.
	Hindsight
	// PrevHindsight starts from the previous task's optimum in hindsight.
	PrevHindsight
	// Nash starts from the mean of all past equilibria.
	Nash
)

var initNames = enum.Names[Init]{"auto", "cold", "last", "hindsight", "prev-hindsight", "nash"}

// String returns the name that ParseInit reads.
func (i Init) String() string { return initNames.Of(i) }

// ParseInit returns the initializer with the given name.
func ParseInit(name string) (Init, error) { return initNames.Parse("initializer", name) }

func (i Init) route() schedule.Route {
	switch i {
	case Auto, Cold:
		return schedule.MiddleFirst
	case Hindsight, Nash:
		return schedule.Cumulative
	}
	return schedule.OneByOne
}
