package store

import (
	"slices"

	"github.com/metanash/metanash/efg/poker"
)

// The versions of a saved solution. A file gets the oldest that has all of its keys, so a
// release that would overlook one of them refuses the file.
const (
	// vectorVersion holds a strategy as whole vectors, in sections.
	vectorVersion = 1
	// boardVersion has only the first two sections. A poker strategy follows them, board
	// by board, and then a trailer with its size and its checksum.
	boardVersion = 2
	// ruledVersion is vectorVersion for a betting with more than sizes and a cap on raises.
	ruledVersion = 3
	// extendedBoardVersion is boardVersion for a draft, a lock on a kind of hand, or a betting with a dialect or a tournament.
	extendedBoardVersion = 4
	// extendedVectorVersion is vectorVersion for a betting with a dialect.
	extendedVectorVersion = 5
	// Version is the newest that this package reads.
	Version = extendedVectorVersion
)

func isByBoard(version uint32) bool {
	return version == boardVersion || version == extendedBoardVersion
}

// boardVersion returns the version of the file if it holds its strategy by board.
func (s *Summary) boardVersion(locks []poker.Lock) uint32 {
	hasKinds := slices.ContainsFunc(locks, func(l poker.Lock) bool { return l.Kinds != "" })
	if hasKinds || s.Betting.Dialect != "" || s.Betting.Tournament != nil || s.Draft > 0 {
		return extendedBoardVersion
	}
	return boardVersion
}

func vectorVersionFor(b poker.Betting) uint32 {
	switch {
	case b.Dialect != "":
		return extendedVectorVersion
	case hasRules(b):
		return ruledVersion
	}
	return vectorVersion
}

// version returns the oldest version that has all of the manifest's keys.
func (m *Manifest) version() uint32 {
	switch {
	case m.Betting.Dialect != "" || m.Betting.Tournament != nil || m.Solver.Draft > 0:
		return extendedBoardVersion
	case m.Solver.Keep != "" || m.Grid != nil || hasRules(m.Betting):
		return boardVersion
	}
	return vectorVersion
}

// hasRules reports whether a betting has more than vectorVersion can state.
func hasRules(b poker.Betting) bool {
	sizes := func(s poker.Street) poker.Street {
		return poker.Street{Bets: s.Bets, Raises: s.Raises, MaxRaises: s.MaxRaises}
	}
	return !sameBetting(b, poker.Betting{Turn: sizes(b.Turn), River: sizes(b.River), SizedAt: b.SizedAt})
}
