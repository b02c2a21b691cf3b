package app

import (
	"cmp"
	"context"
	"io"
	"math"
	"net/http"
	"strings"
	"time"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study"
)

// A description is what the page says of a form before it is solved. Its own cost is that of the exact solve.
type description struct {
	cost
	Draft     *cost    `json:"draft"` // nil unless it is a flop
	Games     int      `json:"games"` // of a sweep, whose other figures are those of its largest; otherwise 0
	Hands     [2]int   `json:"hands"`
	Decisions int64    `json:"decisions"`
	Tree      string   `json:"tree"`
	Notes     []string `json:"notes"`
}

// A cost is what one way of solving takes.
type cost struct {
	Memory  string `json:"memory"`
	Time    string `json:"time"` // "" if there is no guess
	Command string `json:"command"`
	Refusal string `json:"refusal"`
}

func (s *Server) describe(r *http.Request, form Form) (description, error) {
	var st entry
	form.Draft = 0
	plan, games, err := s.planToDescribe(r.Context(), form, &st)
	if err != nil {
		return description{}, err
	}
	size, tree := plan.Game.Tree.Size(), cappedText{room: 200 << 10}
	if plan.Game.Tree.Print(&tree) != nil {
		tree.text.WriteString("\n... metanash info --tree prints the rest")
	}
	d := description{
		cost: s.costOf(form, plan, games), Games: games, Hands: size.Hands, Decisions: size.Decisions[0] + size.Decisions[1],
		Tree: tree.text.String(), Notes: st.status().Notes,
	}
	if len(plan.Game.Setup.Spot.Board) != model.FlopCards {
		return d, nil
	}
	form.Draft = poker.DefaultDraft
	if plan, _, err = s.planToDescribe(r.Context(), form, &st); err != nil {
		return description{}, err
	}
	d.Draft = new(s.costOf(form, plan, games))
	return d, nil
}

// planToDescribe returns the plan of a form, or that of a sweep's largest game and the number of its games.
func (s *Server) planToDescribe(ctx context.Context, form Form, st *entry) (_ *study.Plan, games int, _ error) {
	if !form.Fields.isSweep() {
		plan, err := s.plan(ctx, form, st)
		return plan, 0, err
	}
	sweep, err := s.planSweep(ctx, form, st, "")
	if err != nil {
		return nil, 0, err
	}
	plan, err := s.planLargest(ctx, form, sweep)
	return plan, sweep.Tasks, err
}

// costOf counts each game of a sweep as a cold solve of the largest, so its time is an upper guess.
func (s *Server) costOf(form Form, plan *study.Plan, games int) cost {
	duration := time.Duration(min(float64(plan.Duration())*float64(max(games, 1)), math.MaxInt64/2))
	bytes, refusal := plan.Memory()
	c := cost{Memory: memory.Format(bytes), Time: words.Roughly(duration), Command: s.command(form)}
	if err := cmp.Or(refusal, s.shelf.checkRoom(bytes)); err != nil {
		c.Refusal = err.Error()
	}
	return c
}

type cappedText struct {
	text strings.Builder
	room int
}

func (c *cappedText) Write(p []byte) (int, error) {
	if c.text.Len()+len(p) > c.room {
		return 0, io.ErrShortWrite
	}
	return c.text.Write(p)
}
