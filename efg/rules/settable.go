package rules

import (
	"hash/maphash"

	"github.com/metanash/metanash/efg/internal/seqform"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A setTable numbers one player's information sets by their labels. A map would hash
// every label again as it grows, and spend a third of a build on lookups.
type setTable struct {
	sets  []labeled.InfoSet
	slots []setSlot // open addressing, at most half full
	last  int32     // the set that was found last
}

type setSlot struct {
	hash   uint32
	number int32 // from 1
}

var labelSeed = maphash.MakeSeed()

// find returns the index of the set with a label, and adds the set if it is new.
func (t *setTable) find(label string, actions []string) (index int32, isNew bool) {
	// Sets tend to come again in the order in which they first came.
	if next := t.last + 1; int(next) < len(t.sets) && t.sets[next].Label == label {
		t.last = next
		return next, false
	}
	if 2*len(t.sets) >= len(t.slots) {
		t.grow()
	}
	hash, mask := uint32(maphash.String(labelSeed, label)), uint32(len(t.slots)-1)
	for at := hash & mask; ; at = (at + 1) & mask {
		slot := &t.slots[at]
		if isNew = slot.number == 0; isNew {
			t.sets = seqform.Append(t.sets, labeled.InfoSet{Label: label, Actions: actions})
			*slot = setSlot{hash, int32(len(t.sets))}
		}
		if isNew || slot.hash == hash && t.sets[slot.number-1].Label == label {
			t.last = slot.number - 1
			return t.last, isNew
		}
	}
}

func (t *setTable) grow() {
	old := t.slots
	t.slots = vec.Make[setSlot](max(64, 2*len(old)))
	mask := uint32(len(t.slots) - 1)
	for _, slot := range old {
		if slot.number == 0 {
			continue
		}
		at := slot.hash & mask
		for t.slots[at].number != 0 {
			at = (at + 1) & mask
		}
		t.slots[at] = slot
	}
}
