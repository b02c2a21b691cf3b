package bundle

import (
	"slices"

	"github.com/metanash/metanash/internal/kernel/vec"
)

const (
	// leastSleepingTerms is the terms on places, for each opposing row, from which passing over
	// some saves more than watching the opposing vector costs.
	leastSleepingTerms = 24
	// sleepInterval is the products after which the places that have fallen to zero are put to sleep.
	// That costs about as much as one product with every term.
	sleepInterval = 64
	// watchedRows is how many opposing rows are summed to find out whether any holds a sleeper that has moved.
	watchedRows = 16
)

// sleepers are the places of an opposing vector that stay at zero, as most do near an equilibrium.
// Each row of the matrix keeps their terms last, where a product passes over them. A sleeper is woken before
// any product in which it is not zero, so the products stay exact.
type sleepers[T vec.Float] struct {
	rows []placeTerms
	// users has the rows with a term on each opposing place, from that place's entry of firstUsers to the next one's.
	users, firstUsers []int32
	// isAsleep is 1 at a sleeper that has terms, and 0 elsewhere.
	isAsleep []T
	products int

	// watch sums, lane by lane, the magnitudes of the sleepers in each run of watchedRows.
	watch termList
	sums  []T
}

// placeTerms is one row's terms on places.
type placeTerms struct {
	code   []int32
	counts *[2]int32 // of those that are awake and asleep, within the band's awakeCounts
}

// newSleepers sets the bands' awakeCounts. It returns nil if they have too few terms on places.
func newSleepers[T vec.Float](bands []band[T], opposingRows int) *sleepers[T] {
	terms := 0
	for _, b := range bands {
		for counts := range slices.Chunk(b.counts, vec.TermCounts) {
			terms += int(counts[1])
		}
	}
	if terms < leastSleepingTerms*opposingRows {
		return nil
	}
	s := &sleepers[T]{}
	for i := range bands {
		b := &bands[i]
		b.awakeCounts = slices.Clone(b.counts)
		code := b.code
		for counts := range slices.Chunk(b.awakeCounts, vec.TermCounts) {
			code = code[2*counts[0]:]
			s.rows = append(s.rows, placeTerms{code: code[:2*counts[1]], counts: (*[2]int32)(counts[1:])})
			code = code[2*counts[1]:]
		}
	}
	s.listUsers(terms, opposingRows*vec.Lanes)
	s.isAsleep = vec.Make[T](opposingRows * vec.Lanes)
	for first := 0; first < opposingRows; first += watchedRows {
		var code []int32
		for row := first; row < min(first+watchedRows, opposingRows); row++ {
			code = append(code, int32(row*vec.Lanes), int32(row*vec.Lanes))
		}
		s.watch.add(code, nil)
	}
	s.sums = make([]T, len(s.watch.counts)/vec.TermCounts*vec.Lanes)
	return s
}

// listUsers sorts the terms' rows by their places, in two passes and with no copy of the terms.
func (s *sleepers[T]) listUsers(terms, places int) {
	s.users, s.firstUsers = make([]int32, terms), make([]int32, places+2)
	for _, own := range s.rows {
		for term := range slices.Chunk(own.code, 2) {
			s.firstUsers[term[0]+2]++
		}
	}
	for place := range places {
		s.firstUsers[place+2] += s.firstUsers[place+1]
	}
	for row, own := range s.rows {
		for term := range slices.Chunk(own.code, 2) {
			next := &s.firstUsers[term[0]+1]
			s.users[*next] = int32(row)
			*next++
		}
	}
}

// follow makes sure that no sleeper is other than zero in src.
func (s *sleepers[T]) follow(k *vec.Kernels[T], src []T) {
	s.products++
	if s.products%sleepInterval == 0 {
		s.putToSleep(src)
		return
	}
	s.sumSleepers(k, src)
	for i, sum := range s.sums {
		if sum != 0 {
			s.wakeLane(i/vec.Lanes*watchedRows*vec.Lanes+i%vec.Lanes, src)
		}
	}
}

func (s *sleepers[T]) areZero(k *vec.Kernels[T], src []T) bool {
	s.sumSleepers(k, src)
	return !slices.ContainsFunc(s.sums, func(sum T) bool { return sum != 0 })
}

func (s *sleepers[T]) sumSleepers(k *vec.Kernels[T], src []T) {
	k.Terms(s.sums, s.isAsleep, src, s.watch.counts, s.watch.code, negativeZero[T]())
}

// wakeLane wakes the sleepers that have moved in one lane of the watched rows, from the given place on.
func (s *sleepers[T]) wakeLane(first int, src []T) {
	end := min(first+watchedRows*vec.Lanes, len(s.isAsleep))
	for place := first; place < end; place += vec.Lanes {
		if s.isAsleep[place] == 0 || src[place] == 0 {
			continue
		}
		s.isAsleep[place] = 0
		for _, row := range s.users[s.firstUsers[place]:s.firstUsers[place+1]] {
			s.rows[row].wake(int32(place))
		}
	}
}

func (s *sleepers[T]) putToSleep(src []T) {
	clear(s.isAsleep)
	for _, row := range s.rows {
		awake := 0
		for i := 0; i < len(row.code); i += 2 {
			if place := row.code[i]; src[place] == 0 {
				s.isAsleep[place] = 1
				continue
			}
			row.swap(i, awake)
			awake += 2
		}
		*row.counts = [2]int32{int32(awake / 2), int32((len(row.code) - awake) / 2)}
	}
}

// wake moves a term on a sleeping place to the end of those that are awake.
func (t placeTerms) wake(place int32) {
	firstAsleep := 2 * int(t.counts[0])
	i := firstAsleep
	for t.code[i] != place {
		i += 2
	}
	t.swap(i, firstAsleep)
	t.counts[0]++
	t.counts[1]--
}

// swap exchanges the terms whose code starts at i and at j.
func (t placeTerms) swap(i, j int) {
	a, b := (*[2]int32)(t.code[i:]), (*[2]int32)(t.code[j:])
	*a, *b = *b, *a
}
