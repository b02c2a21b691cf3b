package ldl

import (
	"slices"
)

// An ordering eliminates the unknowns one by one, each time one of least degree. Eliminating an unknown joins
// all its neighbours, so it is kept as a clique and its edges are never listed. A degree is the upper
// bound of Amestoy, Davis and Duff (1996), which is quick to update.
type ordering struct {
	// For an unknown that is left: the neighbours that no clique joins it to, and the cliques that it is in.
	neighbours, cliques [][]int32
	// members is the clique of an unknown that is eliminated. It is also its column of L.
	members    [][]int32
	isAbsorbed []bool // by a later clique
	queue      degreeQueue

	// The elimination under way is number step, from 1.
	step      int32
	joinedAt  []int32 // the last step whose clique had the unknown, or that eliminated it
	countedAt []int32 // the step for which a clique's outside was counted
	outside   []int32 // how many of a clique's members the new one lacks
}

// newOrdering takes over the lists of neighbours.
func newOrdering(neighbours [][]int32) *ordering {
	n := len(neighbours)
	o := &ordering{
		neighbours: neighbours, cliques: make([][]int32, n), members: make([][]int32, n), isAbsorbed: make([]bool, n),
		queue: newDegreeQueue(n), joinedAt: make([]int32, n), countedAt: make([]int32, n), outside: make([]int32, n),
	}
	for unknown, own := range neighbours {
		o.queue.add(int32(unknown), int32(len(own)))
	}
	return o
}

// eliminateNext returns the unknown that it has eliminated.
func (o *ordering) eliminateNext() int32 {
	o.step++
	pivot := o.queue.takeLeast()
	members := o.join(pivot)
	for _, unknown := range members {
		for _, clique := range o.cliques[unknown] {
			if o.countedAt[clique] != o.step {
				o.countedAt[clique] = o.step
				o.outside[clique] = int32(len(o.members[clique]))
			}
			o.outside[clique]--
		}
	}
	for _, unknown := range members {
		o.update(unknown, pivot)
	}
	return pivot
}

// join makes the pivot's clique from its neighbours and the cliques that it was in.
func (o *ordering) join(pivot int32) (members []int32) {
	o.joinedAt[pivot] = o.step
	members = make([]int32, 0, o.queue.degrees[pivot])
	add := func(unknowns []int32) {
		for _, unknown := range unknowns {
			if o.joinedAt[unknown] != o.step {
				o.joinedAt[unknown] = o.step
				members = append(members, unknown)
			}
		}
	}
	add(o.neighbours[pivot])
	for _, clique := range o.cliques[pivot] {
		add(o.members[clique])
		o.isAbsorbed[clique] = true
	}
	o.members[pivot] = members
	return members
}

// update drops from a member's lists what the pivot's clique now covers, and bounds its degree.
func (o *ordering) update(unknown, pivot int32) {
	isJoined := func(neighbour int32) bool { return o.joinedAt[neighbour] == o.step }
	o.neighbours[unknown] = slices.DeleteFunc(o.neighbours[unknown], isJoined)
	degree := len(o.neighbours[unknown]) + len(o.members[pivot]) - 1
	cliques := o.cliques[unknown][:0]
	for _, clique := range o.cliques[unknown] {
		if !o.isAbsorbed[clique] && o.outside[clique] > 0 {
			cliques = append(cliques, clique)
			degree += int(o.outside[clique])
		}
	}
	o.cliques[unknown] = append(cliques, pivot)
	others := len(o.neighbours) - int(o.step) - 1
	o.queue.remove(unknown)
	o.queue.add(unknown, int32(min(degree, others)))
}

// A degreeQueue holds unknowns in a doubly linked list for each degree.
type degreeQueue struct {
	degrees []int32
	// The links of the n unknowns are followed by those of the n lists' heads.
	next, previous []int32
	least          int32 // no list below it has an unknown
}

func newDegreeQueue(n int) degreeQueue {
	q := degreeQueue{degrees: make([]int32, n), next: make([]int32, 2*n), previous: make([]int32, 2*n)}
	for head := int32(n); int(head) < 2*n; head++ {
		q.next[head] = head
		q.previous[head] = head
	}
	return q
}

func (q *degreeQueue) head(degree int32) int32 { return int32(len(q.degrees)) + degree }

func (q *degreeQueue) add(unknown, degree int32) {
	head := q.head(degree)
	q.degrees[unknown] = degree
	q.next[unknown] = q.next[head]
	q.previous[unknown] = head
	q.previous[q.next[head]] = unknown
	q.next[head] = unknown
	q.least = min(q.least, degree)
}

func (q *degreeQueue) remove(unknown int32) {
	q.next[q.previous[unknown]] = q.next[unknown]
	q.previous[q.next[unknown]] = q.previous[unknown]
}

func (q *degreeQueue) takeLeast() int32 {
	for q.next[q.head(q.least)] == q.head(q.least) {
		q.least++
	}
	unknown := q.next[q.head(q.least)]
	q.remove(unknown)
	return unknown
}
