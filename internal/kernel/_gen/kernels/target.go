package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/metanash/metanash/internal/kernel/_gen/machine"
)

// blockLanes is the number of lanes in a row of a vector.
const blockLanes = 16

type (
	op      = machine.Operand
	address = machine.Address
	vector  = machine.Vector
	scalar  = machine.Scalar
	mask    = machine.Mask
)

const equal, greater = machine.Equal, machine.Greater

// A target is the width of a vector and a precision, both in bytes.
type target struct{ bytes, element int }

func (t target) single() bool { return t.element == 4 }
func (t target) lanes() int   { return t.bytes / t.element }

// begin opens a kernel whose signature spells the element type T.
func (t target) begin(name, signature string) { t.beginIn(t.fieldFor(name), name, signature) }

// beginIn is begin for a kernel that belongs in the given field of its package's kernelSet.
func (t target) beginIn(field, name, signature string) {
	signature = strings.ReplaceAll(signature, "T", fmt.Sprint("float", 8*t.element))
	cpu.Begin(t.symbol(name), signature, machine.Shape{Bytes: t.bytes, Element: t.element})
	t.dispatch(field, t.symbol(name))
	labels = 0
}

func (target) end() { cpu.Return() }

func (target) load(from op) vector {
	v := cpu.NewVector()
	cpu.Copy(from, v)
	return v
}

func (target) store(v, to op)                { cpu.Copy(v, to) }
func (target) broadcast(from op) vector      { return cpu.Broadcast(from) }
func (target) zero() vector                  { return cpu.Zero() }
func (target) constant(value float64) vector { return cpu.Constant(value) }

// number broadcasts a parameter of type T.
func (target) number(name string) vector { return cpu.Broadcast(cpu.Parameter(name)) }

func (target) combined(a vector, operation machine.Operation, b op) vector {
	v := cpu.NewVector()
	cpu.Combine(v, a, operation, b)
	return v
}

func (t target) add(a vector, b op) vector { return t.combined(a, machine.Add, b) }
func (t target) sub(a vector, b op) vector { return t.combined(a, machine.Sub, b) }
func (t target) mul(a vector, b op) vector { return t.combined(a, machine.Mul, b) }
func (t target) div(a vector, b op) vector { return t.combined(a, machine.Div, b) }
func (t target) min(a vector, b op) vector { return t.combined(a, machine.Min, b) }
func (t target) max(a vector, b op) vector { return t.combined(a, machine.Max, b) }
func (target) sqrt(a op) vector            { return cpu.Sqrt(a) }

// abs needs a register that holds negative zero.
func (t target) abs(sign vector, a op) vector { return t.combined(sign, machine.AndNot, a) }

func (t target) signBit() vector { return t.constant(math.Copysign(0, -1)) }

// These update their first operand.
func (target) addTo(sum vector, a op)     { cpu.Combine(sum, sum, machine.Add, a) }
func (target) minTo(least vector, a op)   { cpu.Combine(least, least, machine.Min, a) }
func (target) maxTo(most vector, a op)    { cpu.Combine(most, most, machine.Max, a) }
func (target) mulAdd(sum, a vector, b op) { cpu.MulAdd(sum, a, b) }

// mulAddOver returns a·b + c, and may overwrite a.
func (target) mulAddOver(a vector, b, c op) vector { return cpu.MulAddOver(a, b, c) }

func (target) compare(a vector, is machine.Relation, b op) mask { return cpu.Compare(a, is, b) }

func (target) both(a, b mask) mask       { return cpu.Join(a, machine.And, b) }
func (target) either(a, b mask) mask     { return cpu.Join(a, machine.Or, b) }
func (target) differ(a, b mask) mask     { return cpu.Join(a, machine.Xor, b) }
func (target) where(m mask, v op) vector { return cpu.Where(m, v) }

// row addresses the register of a vector that starts at the given element.
func (t target) row(base, element scalar) address { return indexed(base, element, t.element) }
