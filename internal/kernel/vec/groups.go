package vec

// Groups is a counting sort of the numbers 0..n-1 by a key.
type Groups struct{ starts, members []int32 }

// GroupBy sorts the numbers 0..n-1 by a key in [0, keys). The members of a group ascend.
func GroupBy(n, keys int, key func(i int) int32) Groups {
	starts, members := Make[int32](keys+2), Make[int32](n)
	for i := range n {
		starts[key(i)+2]++
	}
	for k := 2; k < len(starts); k++ {
		starts[k] += starts[k-1]
	}
	for i := range n {
		next := &starts[key(i)+1]
		members[*next] = int32(i)
		*next++
	}
	return Groups{starts, members}
}

// Of returns the members whose key is in [from, to).
func (g Groups) Of(from, to int32) []int32 { return g.members[g.starts[from]:g.starts[to]] }
