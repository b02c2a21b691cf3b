package poker

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker/internal/runout"
)

// sources says how the tree's decisions follow those of the solutions to start from.
func (t *Tree) sources(starts []*Solution, shares []float64, draft int) ([]runout.Source, error) {
	if len(starts) > 2 || slices.Contains(starts, nil) {
		return nil, errors.New("a solve starts from at most two solutions, none of them nil")
	}
	if shares == nil {
		shares = t.sharesByStack(starts)
	} else if len(shares) != len(starts) || len(shares) > 0 && !isDistribution(shares) {
		return nil, errors.New("each start needs a share from 0 to 1, and they must sum to 1")
	}
	var sources []runout.Source
	for i, start := range starts {
		source, err := start.sourceFor(t.family, draft)
		if err != nil {
			return nil, err
		}
		source.Share = shares[i]
		source.Matches = t.matches(start.tree)
		sources = append(sources, source)
	}
	return sources, nil
}

func isDistribution(p []float64) bool { return slices.Min(p) >= 0 && math.Abs(floats.Sum(p)-1) < 1e-9 }

func (t *Tree) sharesByStack(starts []*Solution) []float64 {
	if len(starts) < 2 {
		return []float64{1}
	}
	share := 0.5
	if low, high := starts[0].tree.stack, starts[1].tree.stack; low != high {
		share = min(max(float64(t.stack-low)/float64(high-low), 0), 1)
	}
	return []float64{1 - share, share}
}

// sourceFor returns the solution as a start for the boards and lanes of a family, or of its draft.
func (s *Solution) sourceFor(f *Family, draft int) (source runout.Source, err error) {
	own := s.tree.family
	if b, ok := s.play.(*boardPlay); ok {
		source.Strategy = b.strategy
	} else if own.hasCardsOf(f) {
		own = f
	}
	if !own.hasCardsOf(f) || !slices.Equal(own.symmetries, f.symmetries) || s.Draft() != draft {
		source.Bridge, err = f.bridgeTo(own)
	}
	if source.Strategy == nil && err == nil {
		source.Strategy, err = s.storeByBoard(own)
	}
	return source, err
}

// matches returns, for each node, the decision of a solved tree that it imitates.
func (t *Tree) matches(from *Tree) []runout.Match {
	m := matcher{to: t, from: from, matches: make([]runout.Match, len(t.nodes))}
	m.match(0, 0)
	return m.matches
}

// A matcher pairs the decisions of a tree with those of one that has been solved.
type matcher struct {
	to, from *Tree
	matches  []runout.Match
}

func (m *matcher) match(to, from int32) {
	a, b := &m.to.nodes[to], &m.from.nodes[from]
	if a.event == Deal && b.event == Deal {
		m.match(to+1, from+1)
	}
	if a.event != Decide || b.event != Decide {
		return
	}
	edges, old := m.to.edgesOf(a), m.from.edgesOf(b)
	// Actions go from the most passive up, and their heirs keep that order. So the
	// probability of the first few actions is that of the first few old ones.
	inherited, heir := make([]int, len(edges)-1), 0
	for _, e := range old {
		heir = max(heir, counterpart(m.to, a, m.from, b, e))
		for i := heir; i < len(inherited); i++ {
			inherited[i]++
		}
	}
	m.matches[to] = runout.Match{Found: true, Node: from, Inherited: inherited}
	for _, e := range edges {
		if like := old[counterpart(m.from, b, m.to, a, e)]; (like.total > 0) == (e.total > 0) {
			m.match(e.child, like.child)
		}
	}
}

// counterpart returns the action of decision n that is most like e, an action of
// another tree's decision: the one of the same name, or else the bet that is
// nearest as a share of the pot, or else the check or the call.
func counterpart(t *Tree, n *node, other *Tree, otherNode *node, e edge) int {
	edges := t.edgesOf(n)
	if same := slices.IndexFunc(edges, func(own edge) bool { return own.label == e.label }); same >= 0 {
		return same
	}
	if e.total == 0 { // it was removed, and the first action is the most passive that is left
		return 0
	}
	nearest, least := len(edges)-1, math.Inf(1)
	for a, own := range edges {
		if own.total == 0 {
			continue
		}
		if distance := math.Abs(math.Log(t.potShare(n, own) / other.potShare(otherNode, e))); distance < least {
			nearest, least = a, distance
		}
	}
	return nearest
}

// potShare returns what a bet adds to a call, as a share of the pot after calling.
func (t *Tree) potShare(n *node, bet edge) float64 {
	facing := t.invested(n, 1-int(n.player))
	return (t.invested(&t.nodes[bet.child], int(n.player)) - facing) / (2 * facing)
}
