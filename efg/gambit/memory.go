package gambit

import "github.com/metanash/metanash/efg/internal/seqform"

// Memory estimates the bytes that Game takes.
func (t *Tree) Memory() int64 {
	var sequences int64
	for i := range t.sets {
		sequences += int64(t.sets[i].actions())
	}
	return seqform.Memory(int64(t.leaves()), sequences)
}

// Memory estimates the bytes that Game takes.
func (t *Table) Memory() int64 {
	if len(t.Strategies) != 2 {
		return 0 // Game refuses it
	}
	rows, columns := int64(len(t.Strategies[0])), int64(len(t.Strategies[1]))
	return seqform.Memory(rows*columns, rows+columns)
}
