package meta

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/meta/internal/online"
)

// A moments is the mean and variance of one player's strategies, in a space
// with a row of lanes for every sequence that any of their games had.
type moments struct {
	online.Mean
	lanes    int
	rows     map[uint64]int // by key
	reshaped bool           // not all games had the same sequences
}

func (c *moments) add(p *efg.Player, x []float64) {
	if c.rows == nil {
		c.lanes, c.rows = p.Tree.Lanes(), make(map[uint64]int)
	}
	known := len(c.rows)
	// The empty sequence is 1 in every strategy, and adds no variance.
	for s := 1; s < p.Tree.Sequences(); s++ {
		if _, ok := c.rows[key(p, s)]; !ok {
			c.rows[key(p, s)] = len(c.rows)
		}
	}
	if c.Count() > 0 && (len(c.rows) != known || p.Tree.Sequences()-1 != known) {
		c.reshaped = true
	}
	point := make([]float64, len(c.rows)*c.lanes)
	for s := 1; s < p.Tree.Sequences(); s++ {
		row := point[c.rows[key(p, s)]*c.lanes:]
		for lane := range c.lanes {
			row[lane] = x[p.Tree.Index(s, lane)]
		}
	}
	c.Add(point)
}

// squaredDiameter returns the most sequences in which two pure strategies
// differ, which is the paper's Ω².
func squaredDiameter(tree *efg.Treeplex) float64 {
	// Below a sequence: the most sequences that one strategy plays, and the most
	// in which two differ that both play it.
	alone, apart := make([]int, tree.Sequences()), make([]int, tree.Sequences())
	decisions := tree.Decisions()
	for j := len(decisions) - 1; j >= 0; j-- {
		d := decisions[j]
		longest, widest := 0, 0
		for a := d.First; a < d.First+d.Actions; a++ {
			widest = max(widest, apart[a])
			if a > d.First {
				widest = max(widest, longest+1+alone[a])
			}
			longest = max(longest, 1+alone[a])
		}
		alone[d.Parent] += longest
		apart[d.Parent] += widest
	}
	return float64(apart[0]) * float64(tree.Lanes())
}
