package main

// matrixBias is what a street.Matrix adds to each entry, to store it without a sign.
const matrixBias = 1 << 15

func (t target) expand() {
	t.begin("expand", "func(dst []T, entries []uint16)")
	dst, entries, bias := base("dst"), base("entries"), t.constant(matrixBias)
	i := counter()
	span(i, length("entries"), blockLanes, func() {
		for lane := 0; lane < blockLanes; lane += t.lanes() {
			biased := cpu.LoadUint16s(indexed(entries, i, 2).Offset(2 * lane))
			t.store(t.sub(biased, bias), t.row(dst, i).Offset(lane*t.element))
		}
	})
	t.end()
}

// multiply emits a product with a panel. The steps are the elements from the panel's entry for one row
// of dst to that for the next, and likewise for src.
func (t target) multiply(name string, dstStep, srcStep int) {
	const accumulators = 8 // enough to hide the latency of a multiply-add
	together := accumulators * t.bytes / rowBytes
	t.begin(name, "func(dst, src, panel []T, dstRows, srcRows int)")
	restore := cpu.FlushDenormals()
	dst, panel, done := base("dst"), base("panel"), counter()
	span(done, integer("dstRows"), together, func() {
		sums := make([]wideRow, together)
		for i := range sums {
			sums[i] = t.loadRow(at(dst, i*rowBytes))
		}
		src, entry := base("src"), cpu.NewScalar()
		cpu.Move(panel, entry)
		repeat(integer("srcRows"), func() {
			row := t.loadRow(at(src, 0))
			for i, sum := range sums {
				factor := t.broadcast(at(entry, i*dstStep*t.element))
				for part := range sum {
					t.mulAdd(sum[part], factor, row[part])
				}
			}
			advance(src, rowBytes)
			advance(entry, srcStep*t.element)
		})
		for i, sum := range sums {
			t.storeRow(sum, at(dst, i*rowBytes))
		}
		advance(dst, together*rowBytes)
		advance(panel, together*dstStep*t.element)
	})
	restore()
	t.end()
}

func (t target) addRows() {
	t.begin("addRows", "func(dst, src, factors, weights []T, to, from []uint16)")
	restore := cpu.FlushDenormals()
	dst, src, weights, factorRow := base("dst"), base("src"), base("weights"), base("factors")
	factors := t.loadRow(at(factorRow, 0))
	to, from := base("to"), base("from")
	repeat(length("to"), func() {
		weight := t.broadcast(at(weights, 0))
		sum, term := tableRow(dst, at(to, 0)), tableRow(src, at(from, 0))
		for part, factor := range factors {
			offset := part * t.bytes
			t.store(t.mulAddOver(t.mul(factor, term.Offset(offset)), weight, sum.Offset(offset)), sum.Offset(offset))
		}
		advance(weights, t.element)
		advance(to, 2)
		advance(from, 2)
	})
	restore()
	t.end()
}
