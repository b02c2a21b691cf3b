package meta

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/meta/internal/online"
)

// moments accumulates the mean and variance of one player's strategies across
// games. Games may differ in shape, so it keeps a row of lanes for every sequence
// that any of them had.
type moments struct {
	online.Mean
	lanes    int
	rows     map[uint64]int // by key
	reshaped bool           // not all games had the same sequences
}

func (m *moments) add(p *efg.Player, x []float64) {
	if m.rows == nil {
		m.lanes = p.Tree.Lanes()
		m.rows = make(map[uint64]int)
	}
	known := len(m.rows)
	// The empty sequence is 1 in every strategy, and adds no variance.
	for s := 1; s < p.Tree.Sequences(); s++ {
		if _, ok := m.rows[key(p, s)]; !ok {
			m.rows[key(p, s)] = len(m.rows)
		}
	}
	if m.Count() > 0 && (len(m.rows) != known || p.Tree.Sequences()-1 != known) {
		m.reshaped = true
	}
	point := make([]float64, len(m.rows)*m.lanes)
	for s := 1; s < p.Tree.Sequences(); s++ {
		row := point[m.rows[key(p, s)]*m.lanes:]
		for lane := range m.lanes {
			row[lane] = x[p.Tree.Index(s, lane)]
		}
	}
	m.Add(point)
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
