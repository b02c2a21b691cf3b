package meta

import (
	"fmt"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// Transfer carries a profile of one game over to another. Between poker games, hands are
// matched by their cards, and a bet follows the nearest size: see efg.Origin.
//
// Other games must have the same lanes. Sequences are matched by their keys, and failing that by
// efg.Player.Kin. A sequence that only the new game has copies its kin if its whole decision is
// new, and otherwise starts unplayed. The probability of one that only the old game has goes to
// its kin. A decision left with nothing is played uniformly.
func Transfer(to, from *efg.Game, profile efg.Profile) (efg.Profile, error) {
	m, err := match(to, from)
	if err != nil {
		return efg.Profile{}, err
	}
	var moved efg.Profile
	for player, p := range to.Players {
		if len(profile[player]) != from.Players[player].Tree.Len() {
			return efg.Profile{}, fmt.Errorf("meta: player %d's strategy does not fit the game that it is from", player)
		}
		weights := m[player].add(nil, 1, profile[player])
		if moved[player], err = p.Tree.Realize(weights); err != nil {
			return efg.Profile{}, err
		}
		vec.Put(&weights)
	}
	return moved, nil
}

// A link says that a sequence of the new game takes its probability from one of
// the old.
type link struct{ to, from int }

// A mapping moves one player's vectors from one game to another.
type mapping struct {
	to, from  *efg.Treeplex
	links     []link // nil if the trees are the same, or there is a translate
	translate func(strategy []float64) []float64
}

func match(to, from *efg.Game) (m [2]mapping, err error) {
	for _, g := range []*efg.Game{to, from} {
		if err := g.Validate(); err != nil {
			return m, err
		}
	}
	var translate efg.Translator
	if to.Origin != nil {
		if translate, err = to.Origin.Translator(from); err != nil {
			return m, fmt.Errorf("meta: %w", err)
		}
	}
	for player := range m {
		a, b := &to.Players[player], &from.Players[player]
		m[player] = mapping{to: a.Tree, from: b.Tree}
		if translate != nil {
			m[player].translate = func(x []float64) []float64 { return translate(player, x) }
			continue
		}
		if a.Tree.Lanes() != b.Tree.Lanes() {
			return m, fmt.Errorf("meta: player %d has %d lanes in one game and %d in the other",
				player, b.Tree.Lanes(), a.Tree.Lanes())
		}
		if a.Tree.Sequences() != b.Tree.Sequences() || !slices.Equal(a.Keys, b.Keys) {
			m[player].links = links(a, b)
		}
	}
	return m, nil
}

func key(p *efg.Player, sequence int) uint64 {
	if p.Keys == nil {
		return uint64(sequence) + 1
	}
	return p.Keys[sequence]
}

func kin(p *efg.Player, sequence int) uint64 {
	if p.Kin == nil {
		return 0
	}
	return p.Kin[sequence]
}

func byKey(p *efg.Player) map[uint64]int {
	sequences := make(map[uint64]int, p.Tree.Sequences())
	for s := 1; s < p.Tree.Sequences(); s++ {
		sequences[key(p, s)] = s
	}
	return sequences
}

func links(to, from *efg.Player) []link {
	old, current := byKey(from), byKey(to)
	found := []link{{0, 0}}
	for _, d := range to.Tree.Decisions() {
		known := len(found)
		for s := int(d.First); s < int(d.First+d.Actions); s++ {
			if source, ok := old[key(to, s)]; ok {
				found = append(found, link{s, source})
			}
		}
		isNew := len(found) == known
		for s := int(d.First); isNew && s < int(d.First+d.Actions); s++ {
			if source, ok := old[kin(to, s)]; ok {
				found = append(found, link{s, source})
			}
		}
	}
	for _, d := range from.Tree.Decisions() {
		kept := false
		for s := int(d.First); s < int(d.First+d.Actions); s++ {
			_, ok := current[key(from, s)]
			kept = kept || ok
		}
		for s := int(d.First); kept && s < int(d.First+d.Actions); s++ {
			if _, ok := current[key(from, s)]; ok {
				continue
			}
			if target, ok := current[kin(from, s)]; ok {
				found = append(found, link{target, s})
			}
		}
	}
	return found
}

// add adds factor times the moved vector src to dst, which may be nil for zeros,
// and returns the sum.
func (m mapping) add(dst []float64, factor float64, src []float64) []float64 {
	if m.translate != nil {
		src = m.translate(src)
	}
	switch {
	case m.links == nil && dst == nil:
		dst = vec.Get[float64](len(src))
		vec.Combine(dst, factor, src, 0, src)
		return dst
	case m.links == nil:
		vec.Combine(dst, 1, dst, factor, src)
		return dst
	case dst == nil:
		dst = vec.Zeros[float64](m.to.Len())
	}
	width := vec.ShapeOf(m.to).Width
	for lane := 0; lane < m.to.Lanes(); lane += width {
		to, from := dst[m.to.Index(0, lane):], src[m.from.Index(0, lane):]
		for _, l := range m.links {
			row := to[l.to*width:][:width]
			vec.Combine(row, 1, row, factor, from[l.from*width:])
		}
	}
	return dst
}

// scales moves a number for each sequence. One with no source gets the mean.
func (m mapping) scales(src []float64) []float64 {
	if m.translate != nil && !slices.Equal(m.to.Decisions(), m.from.Decisions()) {
		return nil
	}
	if m.links == nil || src == nil {
		return slices.Clone(src)
	}
	dst, mean := make([]float64, m.to.Sequences()), 0.0
	for _, l := range m.links {
		dst[l.to] = max(dst[l.to], src[l.from])
		mean += src[l.from] / float64(len(m.links))
	}
	for s, scale := range dst {
		if scale == 0 {
			dst[s] = mean
		}
	}
	return dst
}
