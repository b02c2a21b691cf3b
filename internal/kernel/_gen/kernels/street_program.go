package main

import "github.com/metanash/metanash/internal/kernel/_gen/machine"

// The byte offsets of the words of a decision in a program of package street.
const (
	wordActions = 4 * iota
	wordFolds
	wordRegretRow
	wordAverageRow
	wordParent
	wordFirst
	wordShares
	downBytes

	wordAddend = wordFirst
	upBytes    = wordAddend + 4
)

// The entries of a street.Rule.
const (
	ruleNegative = iota
	rulePositive
	ruleLookahead
	ruleDither
	ruleLeast
	ruleUnit
	rulePerUnit
	ruleFloor
	ruleTremble
)

const unrolledActions = 4

// A decisionKind is the decisions that one loop over the lanes serves.
type decisionKind struct {
	actions int // 0 for any number
	folds   int // 1 if the first action is a fold
}

// forced is the kind of a decision that has one action, and so no stored rows.
var forced = decisionKind{actions: 1}

func (k decisionKind) unrolled() bool { return k.actions > 0 }

// A pass emits a kernel over a program.
type pass struct {
	storage
	decisionKind
	code, rule, stride scalar
	// lane points into slot 0, at the register of lanes under way.
	lane scalar
	// free holds, if the pass trembles, the probability that the trembles leave to the decision.
	free address
}

func (p *pass) constant(entry int) vector { return p.broadcast(at(p.rule, entry*p.element)) }

// slotOffset returns the bytes from slot 0 to the slot that a word names.
func (p *pass) slotOffset(word address) scalar {
	offset := loadInt32(word)
	cpu.MulConstant(offset, slotLen*p.element)
	return offset
}

func (p *pass) plane(offset scalar, plane int) address {
	return indexed(p.lane, offset, 1).Offset(plane * p.element)
}

// storedRow returns the address of the row of a parameter that a word names.
func (p *pass) storedRow(name string, word int) scalar {
	row := loadInt32(at(p.code, word))
	cpu.MulInteger(row, p.stride)
	cpu.AddInteger(row, base(name))
	return row
}

// withSlots returns the number of the decision's actions that are no fold.
func (p *pass) withSlots() scalar {
	n := loadInt32(at(p.code, wordActions))
	advance(n, -p.folds)
	return n
}

// decisions emits a whole kernel. It calls decision once for each kind, which
// must leave code at the next decision. setUp runs first.
func (s storage) decisions(name string, setUp func(p *pass), decision func(p *pass)) {
	s.beginPass(name)
	restore := cpu.FlushDenormals()
	p := &pass{storage: s, code: base("code"), rule: base("rule"), stride: integer("stride")}
	scaleBy(p.stride, s.stored)
	end, last := cpu.Local(8), cpu.NewScalar()
	cpu.Point(last, indexed(p.code, length("code"), 4))
	cpu.Move(last, end)
	if s.trembles {
		p.free = cpu.Local(s.bytes)
	}
	setUp(p)

	var kinds []decisionKind
	for actions := 2; actions <= unrolledActions && s.single() && !s.trembles; actions++ {
		kinds = append(kinds, decisionKind{actions, 1}, decisionKind{actions, 0})
	}
	kinds = append(kinds, forced, decisionKind{0, 1}, decisionKind{0, 0})
	top, next := newLabel("decision"), newLabel("next")
	cpu.Label(top)
	if s.trembles {
		trembled := p.zero()
		repeat(loadInt32(at(p.code, wordActions)), func() { p.addTo(trembled, p.constant(ruleTremble)) })
		p.store(p.sub(p.target.constant(1), trembled), p.free)
	}
	for i, kind := range kinds {
		other := newLabel("other")
		if kind.unrolled() {
			cpu.JumpIf(int32At(p.code, wordActions), machine.NotEqual, constant(kind.actions), other)
		}
		if i < len(kinds)-1 {
			cpu.JumpIf(int32At(p.code, wordFolds), machine.NotEqual, constant(kind.folds), other)
		}
		p.decisionKind = kind
		decision(p)
		if i < len(kinds)-1 {
			cpu.Jump(next)
			cpu.Label(other)
		}
	}
	cpu.Label(next)
	cpu.JumpIf(p.code, machine.Below, end, top)
	restore()
	s.end()
}

// eachLane runs body on each register of lanes, and moves the stored rows along.
func (p *pass) eachLane(body func(), rows ...scalar) {
	p.lane = base("slots")
	end := cpu.NewScalar()
	cpu.Point(end, p.row(p.lane, integer("lanes")))
	span(p.lane, end, p.bytes, func() {
		body()
		for _, row := range rows {
			advance(row, p.lanes()*p.stored)
		}
	})
}

// An actionIndex says which action is being emitted.
type actionIndex struct {
	index  int // in a loop, only a lower bound
	isLast bool
}

// eachAction calls body for each action in turn. For a decision of any size, the
// first peeled actions come first, then a loop, then the last if it is peeled too.
func (p *pass) eachAction(peeled int, peelLast bool, body func(a actionIndex)) {
	if p.unrolled() {
		for a := range p.actions {
			body(actionIndex{a, a == p.actions-1})
		}
		return
	}
	left, done := loadInt32(at(p.code, wordActions)), newLabel("last")
	if !peelLast {
		for a := range peeled {
			body(actionIndex{index: a})
		}
		advance(left, -peeled)
		repeat(left, func() { body(actionIndex{index: peeled}) })
		cpu.Pad()
		return
	}
	for a := range peeled {
		more := newLabel("more")
		if a >= p.folds { // a fold is never the only action
			cpu.JumpIf(left, machine.NotEqual, constant(a+1), more)
			body(actionIndex{a, true})
			cpu.Jump(done)
			cpu.Label(more)
		}
		body(actionIndex{index: a})
	}
	advance(left, -peeled-1)
	repeat(left, func() { body(actionIndex{index: peeled}) })
	body(actionIndex{peeled, true})
	cpu.Label(done)
	cpu.Pad()
}

// A cursor steps through the actions of a decision: by a constant displacement
// where they are unrolled, and otherwise by moving a copy of its register.
type cursor struct {
	place address
	step  int    // bytes, if by is nil
	by    scalar // bytes
	moves bool
}

func (p *pass) newCursor(from address, step int, by scalar) *cursor {
	c := &cursor{place: from, step: step, by: by, moves: by != nil || !p.unrolled()}
	if c.moves {
		copied := cpu.NewScalar()
		cpu.Point(copied, from)
		c.place = at(copied, 0)
	}
	return c
}

// rows returns a cursor over the stored rows of a decision.
func (p *pass) rows(first scalar) *cursor { return p.newCursor(at(first, 0), 0, p.stride) }

// next moves on, unless the action was the last.
func (c *cursor) next(a actionIndex) {
	switch {
	case a.isLast:
	case c.by != nil:
		cpu.AddInteger(c.place.Base, c.by)
	case c.moves:
		advance(c.place.Base, c.step)
	default:
		c.place = c.place.Offset(c.step)
	}
}

// positiveParts sums the regrets of a register of lanes, raised to least. It
// returns the parts too if the actions are unrolled, and calls each on them.
func (p *pass) positiveParts(regrets scalar, least vector, each func(a actionIndex, regret, part vector)) (sum vector) {
	row := p.rows(regrets)
	p.eachAction(1+p.folds, false, func(a actionIndex) {
		regret := p.loadRegret(row.place)
		part := p.max(regret, least)
		switch {
		case a.index == 0 && p.unrolled():
			sum = part
		case a.index == 0:
			sum = p.load(part)
		case p.unrolled():
			sum = p.add(sum, part)
		default:
			p.addTo(sum, part)
		}
		each(a, regret, part)
		row.next(a)
	})
	return sum
}

// averageParts returns a function that gives the probability of each action in
// turn, times the unit.
func (p *pass) averageParts(average scalar, unit vector) func(a actionIndex) vector {
	row, previous := p.rows(average), p.zero()
	return func(a actionIndex) vector {
		if a.isLast {
			return p.sub(unit, previous)
		}
		total := p.min(p.max(p.loadTotal(row.place), previous), unit)
		part := p.sub(total, previous)
		cpu.Copy(total, previous)
		row.next(a)
		return part
	}
}
