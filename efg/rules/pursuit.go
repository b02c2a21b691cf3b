package rules

// pursuit is a search game in the manner of Bošanský and Čermák (2015). An evader, player 0, crosses
// three lanes of three columns from a start on the left to an exit on the right. Player 1 has a
// patrol on the first column and another on the last, which walk up and down their own.
//
// At each step all move at once. The evader goes ahead, or changes lanes in the middle column,
// or waits. It leaves a track wherever it has not waited, and a patrol sees a track that it comes
// to. Meeting a patrol loses 1, an exit wins its prize, and running out of steps pays nothing.
type pursuit struct{ steps int }

const pursuitLanes, exitColumn = 3, 4

var exitPrizes = [pursuitLanes]float64{5, 10, 3}

// A spot is where the evader can be. Column 0 is the start, and column 4 the exits.
type spot struct{ column, lane int }

func (s spot) String() string {
	return "a0b0c0a1b1c1a2b2c2a3b3c3a4b4c4"[2*(s.column*pursuitLanes+s.lane):][:2]
}

func (s spot) next() []spot {
	switch s.column {
	case 0:
		return []spot{s, {1, 0}, {1, 1}, {1, 2}}
	case 2:
		next := []spot{s, {3, s.lane}}
		for _, lane := range lanesBeside(s.lane) {
			if lane != s.lane {
				next = append(next, spot{2, lane})
			}
		}
		return next
	}
	return []spot{s, {s.column + 1, s.lane}}
}

// lanesBeside returns a lane and its neighbours.
func lanesBeside(lane int) []int { return []int{0, 1, 2}[max(lane-1, 0):min(lane+2, pursuitLanes)] }

// A chase is all that decides which moves remain.
type chase struct {
	stepsLeft int
	evader    spot
	patrols   [2]spot
}

func (c chase) patrolMoves() (moves [][2]spot) {
	for _, first := range lanesBeside(c.patrols[0].lane) {
		for _, second := range lanesBeside(c.patrols[1].lane) {
			moves = append(moves, [2]spot{{1, first}, {3, second}})
		}
	}
	return moves
}

func (c chase) payoff() (payoff float64, isOver bool) {
	switch {
	case c.evader == c.patrols[0] || c.evader == c.patrols[1]:
		return -1, true
	case c.evader.column == exitColumn:
		return exitPrizes[c.evader.lane], true
	}
	return 0, c.stepsLeft == 0
}

func (p pursuit) start() chase {
	return chase{stepsLeft: p.steps, evader: spot{0, 1}, patrols: [2]spot{{1, 1}, {3, 1}}}
}

func (p pursuit) nodes() float64 {
	known := map[chase]float64{}
	var count func(chase) float64
	count = func(c chase) float64 {
		if _, isOver := c.payoff(); isOver {
			return 1
		}
		if known[c] == 0 {
			nodes := 1.0
			for _, evader := range c.evader.next() {
				nodes++
				for _, patrols := range c.patrolMoves() {
					nodes += count(chase{stepsLeft: c.stepsLeft - 1, evader: evader, patrols: patrols})
				}
			}
			known[c] = nodes
		}
		return known[c]
	}
	return count(p.start())
}

func (p pursuit) root() Node {
	board := &pursuitBoard{}
	for column := range board.evader {
		for lane := range pursuitLanes {
			own := &board.evader[column][lane]
			own.moves = spot{column: column, lane: lane}.next()
			for _, s := range own.moves {
				own.names = append(own.names, s.String())
			}
		}
	}
	for first := range pursuitLanes {
		for second := range pursuitLanes {
			own := &board.patrols[first][second]
			own.moves = chase{patrols: [2]spot{{lane: first}, {lane: second}}}.patrolMoves()
			for _, patrols := range own.moves {
				own.names = append(own.names, patrols[0].String()+patrols[1].String())
			}
		}
	}
	return board.step(p.start(), tracks{}, [2]string{"start", "start"})
}

// A pursuitBoard lists the moves from each place once, for all nodes to share.
type pursuitBoard struct {
	evader  [exitColumn][pursuitLanes]choice[spot]
	patrols [pursuitLanes][pursuitLanes]choice[[2]spot] // by the lanes of the two
}

type choice[Move spot | [2]spot] struct {
	moves []Move
	names []string
}

type tracks [exitColumn + 1][pursuitLanes]bool

// mark is what a patrol adds to its report of a spot.
func (t *tracks) mark(s spot) string {
	if t[s.column][s.lane] {
		return "!"
	}
	return ""
}

// step plays on from a chase that is not over.
func (b *pursuitBoard) step(c chase, left tracks, seen [2]string) Node {
	evader, patrols := &b.evader[c.evader.column][c.evader.lane], &b.patrols[c.patrols[0].lane][c.patrols[1].lane]
	return Move(0, seen[0], evader.names, func(i int) Node {
		to := evader.moves[i]
		return Move(1, seen[1], patrols.names, func(j int) Node {
			next := chase{stepsLeft: c.stepsLeft - 1, evader: to, patrols: patrols.moves[j]}
			if payoff, isOver := next.payoff(); isOver {
				return Leaf(payoff)
			}
			after := left
			after[to.column][to.lane] = to != c.evader
			first, second := next.patrols[0], next.patrols[1]
			report := seen[1] + " " + first.String() + after.mark(first) + second.String() + after.mark(second)
			return b.step(next, after, [2]string{seen[0] + " " + to.String(), report})
		})
	})
}
