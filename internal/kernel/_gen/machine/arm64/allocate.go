package arm64

import (
	"errors"
	"math/big"
	"slices"
)

// The runtime and the assembler keep R18 and R27 to R30.
var (
	scalarNumbers = []uint32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 20, 21, 22, 23, 24, 25, 26}
	vectorNumbers = append(slices.Clone(scalarNumbers), 18, 27, 28, 29, 30, 31)
)

// allocate numbers the registers by colouring the graph of those that are live at once, after
// joining the two sides of each move where it can. It never spills.
func allocate(code []instruction) error {
	var registers []*register
	index := map[*register]int{}
	for _, i := range code {
		for _, r := range i.operands {
			if _, ok := index[r]; !ok {
				index[r] = len(registers)
				registers = append(registers, r)
			}
		}
	}
	conflicts := conflictsOf(code, index)
	groups := make([][]int, len(registers)) // empty for a register that has joined an earlier one
	leader := make([]int, len(registers))
	for r := range groups {
		groups[r], leader[r] = []int{r}, r
	}
	for _, i := range code {
		if !i.isMove {
			continue
		}
		a, b := leader[index[i.operands[0]]], leader[index[i.operands[1]]]
		a, b = min(a, b), max(a, b)
		if a == b || slices.ContainsFunc(groups[b], func(r int) bool { return conflicts[a].Bit(r) == 1 }) {
			continue
		}
		for _, r := range groups[b] {
			leader[r] = a
		}
		conflicts[a].Or(&conflicts[a], &conflicts[b])
		groups[a] = append(groups[a], groups[b]...)
		groups[b] = nil
	}
	for own, group := range groups {
		if group == nil {
			continue
		}
		free := slices.Clone(scalarNumbers)
		if registers[own].isVector {
			free = slices.Clone(vectorNumbers)
		}
		for other, r := range registers {
			if leader[other] < own && r.isVector == registers[own].isVector && conflicts[own].Bit(other) == 1 {
				free = slices.DeleteFunc(free, func(number uint32) bool { return number == r.number })
			}
		}
		if len(free) == 0 {
			return errors.New("it needs more registers than there are")
		}
		for _, r := range group {
			registers[r].number = free[0]
		}
	}
	return nil
}

// conflictsOf returns, for each register, the set of those that it cannot share a number with.
func conflictsOf(code []instruction, index map[*register]int) []big.Int {
	conflicts := make([]big.Int, len(index))
	mark := func(a, b int) {
		conflicts[a].SetBit(&conflicts[a], b, 1)
		conflicts[b].SetBit(&conflicts[b], a, 1)
	}
	for at, live := range liveAfter(code, index) {
		i := &code[at]
		for _, written := range i.operands[:i.writes] {
			for r := range live.BitLen() {
				if live.Bit(r) == 1 && !(i.isMove && r == index[i.operands[1]]) {
					mark(index[written], r)
				}
			}
			mark(index[written], index[i.operands[0]]) // a pair that is loaded, even if half is never read
		}
	}
	return conflicts
}

// liveAfter returns the set of registers that may still be read after each instruction.
func liveAfter(code []instruction, index map[*register]int) []big.Int {
	labels := map[string]int{}
	for at, i := range code {
		labels[i.label] = at
	}
	before, after := make([]big.Int, len(code)+1), make([]big.Int, len(code))
	for hasChanged := true; hasChanged; {
		hasChanged = false
		for at, i := range slices.Backward(code) {
			live := &after[at]
			if !i.endsFlow {
				live.Or(live, &before[at+1])
			}
			if i.target != "" {
				live.Or(live, &before[labels[i.target]])
			}
			live = new(big.Int).Set(live)
			for _, r := range i.operands[:i.writes] {
				live.SetBit(live, index[r], 0)
			}
			for _, r := range i.reads() {
				live.SetBit(live, index[r], 1)
			}
			hasChanged = hasChanged || live.Cmp(&before[at]) != 0
			before[at].Set(live)
		}
	}
	return after
}
