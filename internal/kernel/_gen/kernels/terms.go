package main

func (t target) terms() {
	t.begin("terms", "func(dst, src, values []T, counts, code []int32, sign T)")
	sign, dst, src, values := t.number("sign"), base("dst"), base("src"), base("values")
	counts, code, i := base("counts"), base("code"), counter()
	rowBytes := blockLanes * t.element
	span(i, length("dst"), blockLanes, func() {
		// Where a row is one register, two sums take turns, so that a term need not wait for the last.
		sums, other := make([]vector, rowBytes/t.bytes), t.zero()
		for part := range sums {
			sums[part] = t.zero()
		}
		addTerms := func(count scalar, factorsAt func(place address) func(part int) op) {
			repeat(count, func() {
				factor := factorsAt(t.row(src, loadInt32(at(code, 0))))
				row := t.row(values, loadInt32(at(code, 4)))
				for part, sum := range sums {
					value := t.abs(sign, row.Offset(part*t.bytes))
					if len(sums) > 1 {
						t.mulAdd(sum, value, factor(part))
						continue
					}
					value = t.mulAddOver(value, factor(part), sum)
					t.store(other, sum)
					t.store(value, other)
				}
				advance(code, 8)
			})
		}
		addTerms(loadInt32(at(counts, 0)), func(place address) func(int) op {
			return func(part int) op { return place.Offset(part * t.bytes) }
		})
		addTerms(loadInt32(at(counts, 4)), func(place address) func(int) op {
			factor := t.broadcast(place)
			return func(int) op { return factor }
		})
		cpu.Point(code, indexed(code, loadInt32(at(counts, 8)), 8))
		advance(counts, 12)
		if len(sums) == 1 {
			t.addTo(sums[0], other)
		}
		for part, sum := range sums {
			t.store(sum, t.row(dst, i).Offset(part*t.bytes))
		}
	})
	t.end()
}
