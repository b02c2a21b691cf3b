package seqform

import (
	"hash/maphash"
	"math/bits"
	"slices"
	"strconv"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/text/textio"
)

// distinct returns labels with "#" and number(i) appended to each that is empty
// or repeated in its canonical form. It leaves its argument alone, and returns it
// if none is.
func distinct(labels []string, number func(i int) int) []string {
	if fewAndDistinct(labels) || hashesDiffer(labels) {
		return labels
	}
	uses := make(map[string]int32, len(labels))
	for _, label := range labels {
		uses[textio.Canonical(label)]++
	}
	if len(uses) == len(labels) && uses[""] == 0 {
		return labels
	}
	names := slices.Clone(labels)
	for i, label := range labels {
		if bare := textio.Canonical(label); bare != "" && uses[bare] == 1 {
			continue
		}
		// New names end in different numbers, so they can clash only with the author's.
		for suffix := "#" + strconv.Itoa(number(i)); names[i] == label || uses[textio.Canonical(names[i])] > 0; {
			names[i] += suffix
		}
	}
	return names
}

// fewAndDistinct settles the common case without a map.
func fewAndDistinct(labels []string) bool {
	if len(labels) > 16 {
		return false
	}
	for i, label := range labels {
		if label == "" || label != textio.Canonical(label) || slices.Contains(labels[:i], label) {
			return false
		}
	}
	return true
}

// hashesDiffer settles the common case for many labels, in a tenth of the memory of a map.
func hashesDiffer(labels []string) bool {
	seed, table := maphash.MakeSeed(), make([]uint64, 1<<bits.Len(uint(len(labels)*3/2)))
	for _, label := range labels {
		label = textio.Canonical(label)
		hash := maphash.String(seed, label) | 1
		at := hash >> 1 % uint64(len(table))
		for ; table[at] != 0; at = (at + 1) % uint64(len(table)) {
			if table[at] == hash {
				return false
			}
		}
		table[at] = hash
		if label == "" {
			return false
		}
	}
	return true
}

// Numerals returns the names "1", "2", ... up to n.
func Numerals(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	return names
}

func distinctByPlace(labels []string) []string {
	return distinct(labels, func(i int) int { return i + 1 })
}

// name returns the names of a player's sets, given in the order of tree's
// decisions, and the key of each sequence.
//
// A set with a label of its own is known by that label in every game. Any other
// is known by the player's move before it, and by its place among the sets that
// follow that move with the same label: files number their sets arbitrarily.
func name(tree *efg.Treeplex, sets []*set) ([]labeled.InfoSet, []uint64) {
	labels := make([]string, len(sets))
	for d, s := range sets {
		labels[d] = s.Label
	}
	labels = distinct(labels, func(d int) int { return sets[d].number })

	names := make([]labeled.InfoSet, len(sets))
	keys := make([]uint64, tree.Sequences())
	seen := map[uint64]uint64{}
	for d, decision := range tree.Decisions() {
		s := sets[d]
		names[d] = labeled.InfoSet{Label: labels[d], Actions: s.Actions}
		key := efg.Key(0, s.Label)
		if labels[d] != s.Label {
			group := efg.Key(keys[decision.Parent], s.Label)
			seen[group]++
			key = efg.Key(group, strconv.FormatUint(seen[group], 10))
		}
		for a, action := range s.Actions {
			keys[int(decision.First)+a] = efg.Key(key, action)
		}
	}
	return names, keys
}
