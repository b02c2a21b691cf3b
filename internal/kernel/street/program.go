package street

import "github.com/metanash/metanash/internal/kernel/vec"

// A Decision is a point of the betting, as a pass over it sees it. Of its
// actions only the first can be a fold, which has no slot: it wins nothing.
type Decision struct {
	Actions int
	CanFold bool
	// RegretRow and AverageRow are where the decision's stored rows begin. It has
	// a row of regrets for each action, and one row of totals fewer. With one action it has neither.
	RegretRow, AverageRow int
	// Parent is the slot of the same player's action before, or of the line that
	// leads to the street.
	Parent int
}

// The words that begin a decision in the code of a program.
const (
	wordActions = iota
	wordFolds
	wordRegretRow
	wordAverageRow
	wordParent
	wordFirst  // of a DownProgram: the slot of the first action that has one
	wordShares // of a DownProgram: a bit for each action whose Share is needed
	downWords

	wordAddend = wordFirst // of an UpProgram; the actions' slots follow it
	upWords    = wordAddend + 1
)

// unrolledActions is the most actions for which the assembly has a loop of its own.
const unrolledActions = 4

// A program is a list of decisions, with the extent of the memory that they name.
type program struct {
	code                           []int32
	slots, regretRows, averageRows int
}

func (p *program) add(d Decision) {
	folds := 0
	if d.CanFold {
		folds = 1
	}
	if d.Actions <= folds || d.Actions > maxActions {
		panic("street: a decision has too few or too many actions")
	}
	p.code = append(p.code, int32(d.Actions), int32(folds), int32(d.RegretRow), int32(d.AverageRow))
	p.addSlot(d.Parent)
	if d.Actions > 1 {
		p.regretRows = max(p.regretRows, d.RegretRow+d.Actions)
		p.averageRows = max(p.averageRows, d.AverageRow+d.Actions-1)
	}
}

func (p *program) addSlot(slot int) {
	p.code = append(p.code, int32(slot))
	p.slots = max(p.slots, slot+1)
}

// A DownProgram lists the opponent's decisions, each after its parent. A pass
// over it fills the three planes of every action's slot.
type DownProgram[T vec.Float] struct {
	program
	payments []T
}

// An OpposingAction is an action with a slot, in a DownProgram.
type OpposingAction struct {
	// Payment is what the player puts in on the way to the end of the street that
	// this action belongs to. For a call that is the bet which it calls, and is
	// paid against all hands that face the bet. For a bet it is the player's call.
	Payment float64
	// NeedsShare reports that the opponent acts again after it. If not, a pass may
	// leave its Share undefined.
	NeedsShare bool
}

// Add appends a decision whose actions have the slots from first on. A fold
// gives the player the pot.
func (p *DownProgram[T]) Add(d Decision, first int, pot float64, actions []OpposingAction) {
	p.add(d)
	p.addSlot(first)
	p.slots = max(p.slots, first+len(actions))
	// The side payments are halved, because a showdown counts them twice.
	p.payments = append(p.payments, T(pot/2))
	var shares int32
	for i, a := range actions {
		p.payments = append(p.payments, T(-a.Payment/2))
		if d.Actions > unrolledActions {
			shares = -1
		} else if a.NeedsShare {
			shares |= 1 << i
		}
	}
	p.code = append(p.code, shares)
}

// An UpProgram lists the player's decisions, each before its parent. A pass over
// it adds the value of each decision to the Value of its parent.
type UpProgram[T vec.Float] struct {
	program
	steps []T
}

// Add appends a decision whose actions have the given slots. The parent's Value
// becomes that of the decision plus that of addend, which is the parent itself
// or a slot of zeros. Each action, a fold too, has a step, by which Passes.Learn
// multiplies what it adds to the action's regret.
func (p *UpProgram[T]) Add(d Decision, addend int, slots []int, steps []float64) {
	p.add(d)
	p.addSlot(addend)
	for _, slot := range slots {
		p.addSlot(slot)
	}
	for _, step := range steps[:d.Actions] {
		p.steps = append(p.steps, T(step))
	}
}
