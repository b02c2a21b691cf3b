package rules

// pursuit is a search game in the manner of Bošanský and Čermák (2015). An evader, player 0, crosses
// three lanes of three columns from a start on the left to an exit on the right. Player 1 has a
// patrol on the first column and another on the last, which walk up and down their own.
//
// At each step all move at once. The evader goes ahead, or changes lanes in the middle column,
// or waits. It leaves a track wherever it has not waited, and a patrol sees a track that it comes
// to. Meeting a patrol loses 1, an exit wins its prize, and running out of steps pays nothing.
type pursuit struct{ steps int }

const pursuitLanes = 3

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
	case c.evader.column == 4:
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

func (p pursuit) root() Node { return p.start().step(tracks{}, [2]string{"start", "start"}) }

type tracks [5][pursuitLanes]bool

func (c chase) step(left tracks, seen [2]string) Node {
	if payoff, isOver := c.payoff(); isOver {
		return Leaf(payoff)
	}
	spots, moves := c.evader.next(), c.patrolMoves()
	var actions [2][]string
	for _, s := range spots {
		actions[0] = append(actions[0], s.String())
	}
	for _, patrols := range moves {
		actions[1] = append(actions[1], patrols[0].String()+patrols[1].String())
	}
	return Move(0, seen[0], actions[0], func(i int) Node {
		route := seen[0] + " " + actions[0][i]
		return Move(1, seen[1], actions[1], func(j int) Node {
			after, report := left, ""
			after[spots[i].column][spots[i].lane] = spots[i] != c.evader
			for _, patrol := range moves[j] {
				report += patrol.String()
				if after[patrol.column][patrol.lane] {
					report += "!"
				}
			}
			next := chase{stepsLeft: c.stepsLeft - 1, evader: spots[i], patrols: moves[j]}
			return next.step(after, [2]string{route, seen[1] + " " + report})
		})
	})
}
