package runout

import (
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A mode is what the two players do in a traversal.
type mode int

const (
	learning   mode = iota // both play by their regrets; the player's are updated, and so is the opponent's average
	responding             // the player plays a best response to the opponent's average
	following              // both play their averages
	seeding                // the opponent plays the average, and the player's regrets are set to play it too
)

// lineTables holds a number for each lane of a board and each line of the next
// street: a street.Table for each group of lines, one after another.
type lineTables[T vec.Float] []T

func (t lineTables[T]) group(first, lanes int) street.Table[T] {
	n := street.TableLen[T](lanes)
	return street.Table[T](t[first/street.Columns[T]()*n:][:n])
}

func lineTablesLen[T vec.Float](lines, lanes int) int {
	return roundUp(lines, street.Columns[T]()) / street.Columns[T]() * street.TableLen[T](lanes)
}

// An arrival is the opponent's Reach and Share at every line that leaves a board.
type arrival[T vec.Float] struct{ reach, share lineTables[T] }

// A streetScratch is the memory in which a worker plays one street.
type streetScratch[T vec.Float] struct {
	slots street.Slots[T]
	// Before the river: what goes to the next street, and what comes back.
	leaving arrival[T]
	values  lineTables[T]
	// spare is empty unless coarse rivers follow the street.
	spare lineTables[T]
}

// A worker plays boards for a traversal, on one goroutine. All workers share the traversal.
type worker[T vec.Float, S street.Stored] struct {
	*traversal[T, S]
	tables  *street.Tables[T]
	scratch []streetScratch[T]
	weights []T
	aside   street.Slots[T] // for the locked lanes of a decision
	ahead   street.Ahead
	// termScratch is empty unless the plan is a draft, or settles lines on the turn.
	termScratch termScratch[T]
}

// newWorker returns a worker for the streets from the given one on.
func newWorker[T vec.Float, S street.Stored](t *traversal[T, S], from int) *worker[T, S] {
	w := &worker[T, S]{traversal: t, tables: street.NewTables[T](), weights: make([]T, street.MaxLanes)}
	w.scratch = make([]streetScratch[T], len(t.plan.streets))
	w.termScratch = newTermScratch[T](t.plan)
	if t.plan.locks != nil {
		w.aside = street.NewSlots[T](t.plan.mostLockedActions())
	}
	for i := from; i < len(t.plan.streets); i++ {
		s := &w.scratch[i]
		s.slots = street.NewSlots[T](t.plan.slotLayout(i).end)
		if !t.plan.isRiver(i) {
			n := lineTablesLen[T](len(t.plan.streets[i+1].lines), t.plan.deck.mostLanes)
			s.leaving = arrival[T]{vec.Zeros[T](n), vec.Zeros[T](n)}
			s.values = vec.Zeros[T](n)
		}
	}
	return w
}

func (w *worker[T, S]) free() {
	w.tables.Free()
	w.termScratch.free()
	vec.Put((*[]T)(&w.aside))
	for i := range w.scratch {
		s := &w.scratch[i]
		vec.Put((*[]T)(&s.slots), (*[]T)(&s.leaving.reach), (*[]T)(&s.leaving.share), (*[]T)(&s.values))
		vec.Put((*[]T)(&s.spare))
	}
}

// visit plays a board and all that follow it, and adds its values to its parent's.
func (w *worker[T, S]) visit(b *Board, from *arrival[T], values lineTables[T]) {
	if b.isEmpty() {
		return
	}
	program, columns := &w.programs[w.player][b.street], street.Columns[T]()
	entered, left := 0, 0
	for i := range program.batches {
		batch := &program.batches[i]
		for ; entered < batch.end; entered += columns {
			w.enter(b, from, entered)
		}
		w.descend(b, batch)
		if !w.plan.isRiver(b.street) {
			dealer := w.depart(b)
			if b.rivers != nil {
				w.playKeptRivers(b)
			} else {
				w.playNext(dealer)
				w.settleCheckDowns(b, dealer)
			}
			w.collect(b)
		}
		w.ascend(b, batch)
		// A group of lines leaves once it is whole, or the last batch has been played.
		isLast := i == len(program.batches)-1
		for ; left+columns <= batch.end || isLast && left < batch.end; left += columns {
			to, slots := values.group(left, b.parent.lanes[w.player]), w.scratch[b.street].slots
			weights := weightsOf(b, w.player, w.weights)
			w.tables.Scatter(to, slots, program.lineSlot(left), weights, b.links()[w.player].LaneMap)
		}
	}
}

// playNext plays the boards that follow one, and sums their values.
func (w *worker[T, S]) playNext(b *Board) {
	scratch := &w.scratch[b.street]
	clear(w.valuesOf(b, scratch.values))
	for _, child := range b.children {
		w.visit(child, &scratch.leaving, scratch.values)
	}
}

// valuesOf returns the part of some tables that the lines leaving a board fill.
func (t *traversal[T, S]) valuesOf(b *Board, tables lineTables[T]) lineTables[T] {
	return tables[:lineTablesLen[T](len(t.plan.streets[b.street+1].lines), b.lanes[t.player])]
}

// enter gives the opponent's Reach and Share to a group of lines.
func (w *worker[T, S]) enter(b *Board, from *arrival[T], first int) {
	slots, slot := w.scratch[b.street].slots, w.programs[w.player][b.street].lineSlot(first)
	lanes, link := b.parent.lanes[w.opponent], b.links()[w.opponent].LaneMap
	w.tables.Gather(slots, slot, street.Reach, from.reach.group(first, lanes), link)
	if w.mode == learning {
		w.tables.Gather(slots, slot, street.Share, from.share.group(first, lanes), link)
	}
}

// descend has the opponent play a batch, and leaves in the Value of each closing
// what the player wins on this street.
func (w *worker[T, S]) descend(b *Board, batch *batchProgram[T]) {
	slots, lanes := w.scratch[b.street].slots, street.Padded(b.lanes[w.opponent])
	for i := range batch.down {
		w.playRun(b, &batch.down[i])
	}
	for _, slot := range batch.unreached {
		clear(slots.Lanes(slot, street.Reach, lanes))
		clear(slots.Lanes(slot, street.Value, lanes))
	}
	for _, s := range batch.sides {
		side := slots.Lanes(s.slot, street.Value, lanes)
		vec.Combine(side, 1, side, T(s.payment/2), slots.Lanes(s.against, street.Reach, lanes))
	}
	for _, a := range batch.checkDowns {
		copy(slots.Lanes(a.closing, street.Reach, lanes), slots.Lanes(a.line, street.Reach, lanes))
		clear(slots.Lanes(a.closing, street.Value, lanes))
		if w.mode == learning && !w.plan.isRiver(b.street) { // a later street may have bets
			copy(slots.Lanes(a.closing, street.Share, lanes), slots.Lanes(a.line, street.Share, lanes))
		}
	}
	if w.mode == seeding {
		return
	}
	matchup, columns := &b.ranking().matchups[w.player], street.Columns[T]()
	w.fetch(b, batch, matchup)
	for first, slot := 0, w.programs[w.player][b.street].closings; first < batch.closings; first += columns {
		switch rows := w.plan.stakeRows(b.street); {
		case rows > 1 && w.byPairs:
			w.tables.UnevenShowdownByPairs(slots, slot+first, batch.stakes[rows*first:], matchup, &w.ahead)
		case rows > 1:
			w.tables.UnevenShowdown(slots, slot+first, batch.stakes[rows*first:], matchup, &w.ahead)
		case w.byPairs:
			w.tables.ShowdownByPairs(slots, slot+first, batch.stakes[first:], matchup, &w.ahead)
		default:
			w.tables.Showdown(slots, slot+first, batch.stakes[first:], matchup, &w.ahead)
		}
	}
}

// fetch has a batch's showdowns prefetch the player's rows of that batch, and the opponent's rows of the
// batch that comes next, which may be on the next board.
func (w *worker[T, S]) fetch(b *Board, batch *batchProgram[T], m *street.Matchup) {
	next, nextBoard := batch.next, b
	if next == nil && b.next != nil {
		next, nextBoard = w.programs[w.player][b.street].batches[0].batch, b.next
	}
	var runs [len(w.ahead)][]S
	if next != nil {
		runs[0] = w.average.rowsOf(nextBoard, w.opponent, next, averageRows)
	}
	switch w.mode {
	case learning:
		if next != nil {
			runs[1] = w.regrets.rowsOf(nextBoard, w.opponent, next, regretRows)
		}
		runs[2] = w.regrets.rowsOf(b, w.player, batch.batch, regretRows)
	case following:
		runs[2] = w.average.rowsOf(b, w.player, batch.batch, averageRows)
	}
	showdowns := roundUp(batch.closings, street.Columns[T]()) / street.Columns[T]()
	for i, memory := range runs {
		street.Fetch(&w.ahead, i, memory, m, showdowns)
	}
}

// depart lays out the opponent's Reach and Share for the next street. It returns the board whose lanes
// they are in, and whose children are to be played.
func (w *worker[T, S]) depart(b *Board) *Board {
	scratch := &w.scratch[b.street]
	if c := w.coarseTurnOf(b); c != nil {
		w.transposeExits(scratch.spare, b, street.Reach)
		w.poolReach(c)
		return &c.Board
	}
	w.transposeExits(scratch.leaving.reach, b, street.Reach)
	if w.mode == learning {
		w.transposeExits(scratch.leaving.share, b, street.Share)
	}
	return b
}

// transposeExits copies a plane of the closings that lead to the next street into tables.
func (w *worker[T, S]) transposeExits(to lineTables[T], b *Board, plane street.Plane) {
	program, slots, lanes := &w.programs[w.player][b.street], w.scratch[b.street].slots, b.lanes[w.opponent]
	for first := 0; first < len(program.exits); first += street.Columns[T]() {
		for i, slot := range program.exits[first:min(first+street.Columns[T](), len(program.exits))] {
			copy(slots.Lanes(program.staging+i, plane, lanes), slots.Lanes(slot, plane, lanes))
		}
		table := to.group(first, lanes)
		clear(table[:street.Columns[T]()])
		w.tables.ToTable(table, slots, program.staging, plane, lanes)
	}
}

// collect adds the values of the later streets to the closings that lead to them.
func (w *worker[T, S]) collect(b *Board) {
	program, scratch, lanes := &w.programs[w.player][b.street], &w.scratch[b.street], street.Padded(b.lanes[w.player])
	values := scratch.values
	if c := w.coarseTurnOf(b); c != nil {
		values = w.spreadValues(c)
	}
	for line, slot := range program.exits {
		column := line % street.Columns[T]()
		if column == 0 {
			w.tables.FromTable(scratch.slots, program.staging, street.Value, values.group(line, lanes), lanes)
		}
		value := scratch.slots.Lanes(slot, street.Value, lanes)
		vec.Combine(value, 1, value, 1, scratch.slots.Lanes(program.staging+column, street.Value, lanes))
	}
}

// ascend has the player play a batch, and leaves each line's Value in its slot.
func (w *worker[T, S]) ascend(b *Board, batch *batchProgram[T]) {
	slots, own := w.scratch[b.street].slots, w.rowsOn(b, w.player)
	if w.mode == seeding {
		w.seedRegrets(b, batch)
		return
	}
	for i := range batch.up {
		w.answerRun(b, &batch.up[i])
	}
	for _, slot := range batch.lost {
		clear(slots.Lanes(slot, street.Value, street.Padded(own.Lanes)))
	}
	for _, a := range batch.checkDowns {
		copy(slots.Lanes(a.line, street.Value, own.Lanes), slots.Lanes(a.closing, street.Value, own.Lanes))
	}
}
