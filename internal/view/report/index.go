package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/study/boards"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// maxMixes bounds the number of decisions whose action frequencies the index
// holds. The solutions share it evenly, and each has at least one.
const maxMixes = 20_000

// The index is what the page reads as it opens. page/data.js declares the same types.
type index struct {
	// Spot is that of the first solution. In a sweep over values or boards, each opening part
	// begins with a line that holds its own.
	Spot      *spot   `json:"spot"`
	Axis      axis    `json:"axis"`
	Solutions []entry `json:"solutions"`
}

// An axis says what the solutions' positions are.
type axis struct {
	Noun  string `json:"noun"` // "stack", "game", "task", or a variable
	Title string `json:"title"`
}

// An entry holds the figures of one solution.
type entry struct {
	Position       float64          `json:"position"` // on the axis
	Label          string           `json:"label"`    // of a task of a sweep over values or boards
	Weight         float64          `json:"weight"`
	Texture        []boards.Trait   `json:"texture"`
	Pot            float64          `json:"pot"`
	Name           string           `json:"name"` // of a general game
	File           string           `json:"file"`
	Player         string           `json:"player"` // whose value it is
	Stack          float64          `json:"stack"`
	Value          float64          `json:"value"`
	Lower          *float64         `json:"lower"`
	Upper          *float64         `json:"upper"` // these two are nil with rake, and in a draft that has no proof
	Draft          int              `json:"draft"`
	Raked          *record.Raked    `json:"raked"`
	Prized         *record.Prized   `json:"prized"`
	LockCost       *record.LockCost `json:"lockCost"`
	Terms          string           `json:"terms"`
	Exploitability record.Figure    `json:"exploitability"`
	Target         float64          `json:"target"`
	Iterations     int              `json:"iterations"`
	Converged      bool             `json:"converged"`
	Algo           string           `json:"algo"`
	Mixes          map[string]mix   `json:"mixes"` // by decision.key
}

// leastWeight leaves figures of its own to a task that has no part in a mean.
const leastWeight = 1e-200

func (c *catalogue) newEntry(i int, game *study.Game) entry {
	s := c.items[i]
	e := entry{
		Position: c.position(i), Weight: max(s.Mass(), leastWeight), File: fileOf(s), Player: "OOP", Pot: s.Pot, Stack: s.Stack,
		Value: s.Value, Lower: s.Lower, Upper: s.Upper, Exploitability: s.Exploitability, Draft: s.Draft,
		Target: s.Target, Iterations: s.Iterations, Converged: s.Converged, Algo: s.Algo, Raked: s.Raked, Prized: s.Prized, LockCost: s.LockCost,
	}
	if !s.IsPlain() {
		key := s.Key()
		if !slices.ContainsFunc(c.items, func(other *study.Solution) bool { return other.Stack != s.Stack }) {
			key.Stack = 0
		}
		e.Label = strings.TrimPrefix(key.String(), "board ")
	}
	e.Terms = game.Terms
	if game.General != nil {
		e.Name, e.Player = s.Name, game.General.Names[0]
		return e
	}
	if s.Board != "" {
		e.Texture = boards.Texture(game.Setup.Spot.Board)
	}
	return e
}

// A decision is a node of a betting tree, or an information set.
type decision struct {
	key    string  // the same in every game of a sweep
	chance float64 // that play comes to it
	mix    mix
}

// A mix says how often each action is taken at a decision.
type mix struct {
	Actions     []string  `json:"actions"`
	Frequencies []rounded `json:"frequencies"`
	Figures     *figures  `json:"figures,omitzero"` // in a poker sweep
}

// figures are those of the range that acts, for the table of a sweep.
type figures struct {
	Player   int     `json:"player"`
	Chance   rounded `json:"chance"`
	Pot      rounded `json:"pot"`      // in the unit of the EVs
	Invested rounded `json:"invested"` // what an EV counts as spent
	EV       rounded `json:"ev"`
	Equity   rounded `json:"equity"`
}

// likeliest marks the n decisions that come up most. Of equals it takes the
// earlier, so a decision is never marked without those that lead to it.
func likeliest(decisions []decision, n int) []bool {
	order := make([]int, len(decisions))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(decisions[b].chance, decisions[a].chance) })
	marked := make([]bool, len(decisions))
	for _, i := range order[:min(n, len(order))] {
		marked[i] = true
	}
	return marked
}

// likeliestMixes returns the mixes to chart, leaving out decisions that never come up.
func likeliestMixes(decisions []decision, n int) map[string]mix {
	mixes := make(map[string]mix)
	for i, marked := range likeliest(decisions, max(n, 1)) {
		if d := decisions[i]; marked && d.chance > 0 {
			mixes[d.key] = d.mix
		}
	}
	return mixes
}

// A rounded number keeps in JSON only the digits that the page can show, and
// is null if it is not finite.
type rounded float64

func (x rounded) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(x), 'g', 6, 64), nil
}

func roundAll(numbers []float64) []rounded {
	if numbers == nil {
		return nil
	}
	list := make([]rounded, len(numbers))
	for i, x := range numbers {
		list[i] = rounded(x)
	}
	return list
}
