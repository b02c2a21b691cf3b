package kron

import (
	"runtime"
	"sync"
	"weak"
)

// derived holds what the stored engines compute from a deal alone, so that a
// sweep over stacks pays for it once.
type derived struct {
	outcomes func() outcomes
	peeled   func() peeledDeal
}

var derivedByDeal sync.Map // weak.Pointer[Deal] to *derived; an entry goes with its deal

func (d *Deal) derived() *derived {
	key := weak.Make(d)
	if known, ok := derivedByDeal.Load(key); ok {
		return known.(*derived)
	}
	hands := d.hands // the entry must not keep d alive
	entry, known := derivedByDeal.LoadOrStore(key, &derived{
		outcomes: sync.OnceValue(func() outcomes { return countOutcomes(hands) }),
		peeled:   sync.OnceValue(func() peeledDeal { return peelDeal(hands) }),
	})
	if !known {
		runtime.AddCleanup(d, func(key weak.Pointer[Deal]) { derivedByDeal.Delete(key) }, key)
	}
	return entry.(*derived)
}
