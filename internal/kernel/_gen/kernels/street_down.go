package main

import "github.com/metanash/metanash/internal/kernel/_gen/machine"

// A descent emits what the two passes over a DownProgram share.
type descent struct {
	*pass
	payments      scalar
	parent, first scalar // offsets of slots

	// The register of lanes under way.
	slot, payment     *cursor
	parentReach       address
	scale, foldedGain vector
}

// down emits a pass over a DownProgram. decision emits its loop over the lanes.
func (s storage) down(name string, setUp func(p *pass), decision func(d *descent)) {
	var payments scalar
	s.decisions(name, func(p *pass) {
		payments = base("factors")
		setUp(p)
	}, func(p *pass) {
		parent, first := p.slotOffset(at(p.code, wordParent)), p.slotOffset(at(p.code, wordFirst))
		decision(&descent{pass: p, payments: payments, parent: parent, first: first})
		cpu.Point(payments, p.row(payments, p.withSlots()).Offset(p.element))
		advance(p.code, downBytes)
	})
}

// start begins a register of lanes, in which an action has a probability of scale
// times its part.
func (d *descent) start(scale vector) {
	d.parentReach = d.plane(d.parent, reachPlane)
	d.scale = d.mul(scale, d.parentReach)
	if d.trembles {
		d.scale = d.mul(d.scale, d.free)
	}
	d.slot = d.newCursor(d.plane(d.first, 0), slotLen*d.element, nil)
	d.payment = d.newCursor(at(d.payments, d.element), d.element, nil)
}

// act stores the reach and the side payments of an action. between may use its slot.
func (d *descent) act(a actionIndex, part vector, between func()) {
	reach := d.mul(d.scale, part)
	if d.trembles {
		d.mulAdd(reach, d.constant(ruleTremble), d.parentReach)
	}
	if a.index < d.folds {
		d.foldedGain = d.mul(reach, d.broadcast(at(d.payments, 0)))
		return
	}
	d.store(reach, d.slot.place.Offset(reachPlane*d.element))
	side := d.broadcast(d.payment.place)
	if d.folds == 1 && a.index == 1 {
		side = d.mulAddOver(side, d.parentReach, d.foldedGain)
	} else {
		side = d.mul(side, reach)
	}
	d.store(side, d.slot.place.Offset(valuePlane*d.element))
	between()
	d.slot.next(a)
	d.payment.next(a)
}

func (s storage) play() {
	var least, one vector
	s.down("play", func(p *pass) { least, one = p.constant(ruleLeast), p.target.constant(1) }, func(d *descent) {
		if d.decisionKind == forced {
			d.passOn(one)
			return
		}
		regrets, average := d.storedRow("regrets", wordRegretRow), d.storedRow("average", wordAverageRow)
		unit := func() vector { return d.constant(ruleUnit) }
		d.eachLane(func() {
			var parts []vector
			keepPart := func(_ actionIndex, _, part vector) { parts = append(parts, part) }
			inverse := d.div(one, d.positiveParts(regrets, least, keepPart))
			share := d.load(d.plane(d.parent, sharePlane))
			step, keep := d.mul(d.mul(share, unit()), inverse), d.sub(one, share)
			d.start(inverse)

			var played, previous vector
			var regretRow *cursor
			if !d.unrolled() {
				regretRow, played, previous = d.rows(regrets), d.zero(), d.zero()
			}
			averageRow := d.rows(average)
			d.eachAction(1+d.folds, true, func(a actionIndex) {
				var part, total vector
				if d.unrolled() {
					part = parts[a.index]
				} else {
					part = d.max(d.loadRegret(regretRow.place), least)
					regretRow.next(a)
				}
				if !a.isLast {
					if played == nil {
						played = part
					} else {
						d.addTo(played, part)
					}
					total = d.loadTotal(averageRow.place)
					next := d.constant(ruleDither)
					d.mulAdd(next, step, played)
					d.mulAdd(next, keep, total)
					d.storeTotal(next, unit(), averageRow.place)
					averageRow.next(a)
				}
				d.act(a, part, func() {
					d.ifShareIsNeeded(a, func() {
						before := total
						if a.isLast {
							before = unit()
						}
						if previous != nil {
							before = d.sub(before, previous)
						} else {
							before = d.load(before)
						}
						added := d.constant(ruleFloor)
						if d.trembles {
							least := d.mul(d.constant(ruleTremble), unit())
							d.mulAdd(added, least, d.plane(d.parent, sharePlane))
							before, part = d.mulAddOver(before, d.free, least), d.mul(part, d.free)
						}
						d.mulAdd(added, step, part)
						d.store(d.div(added, d.mulAddOver(before, keep, added)), d.slot.place.Offset(sharePlane*d.element))
					})
				})
				if d.unrolled() {
					previous = total
				} else if !a.isLast {
					cpu.Copy(total, previous)
				}
			})
		}, regrets, average)
	})
}

// passOn gives the one action of a decision the Reach and the Share of its parent.
func (d *descent) passOn(one vector) {
	d.eachLane(func() {
		d.start(one)
		d.act(actionIndex{isLast: true}, one, func() {
			d.store(d.load(d.plane(d.parent, sharePlane)), d.slot.place.Offset(sharePlane*d.element))
		})
	})
}

func (d *descent) ifShareIsNeeded(a actionIndex, body func()) {
	skip := newLabel("unshared")
	if d.unrolled() {
		cpu.JumpIfClear(machine.ByteAt{Address: at(d.code, wordShares)}, a.index-d.folds, skip)
	}
	body()
	if d.unrolled() {
		cpu.Label(skip)
		cpu.Pad()
	}
}

func (s storage) playAverage() {
	var unit, perUnit vector
	setUp := func(p *pass) { unit, perUnit = p.constant(ruleUnit), p.constant(rulePerUnit) }
	s.down("playAverage", setUp, func(d *descent) {
		average := d.storedRow("average", wordAverageRow)
		d.eachLane(func() {
			d.start(perUnit)
			part := d.averageParts(average, unit)
			d.eachAction(1+d.folds, true, func(a actionIndex) { d.act(a, part(a), func() {}) })
		}, average)
	})
}
