package app

import (
	"cmp"
	"io"
	"net/http"
	"strings"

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
	plan, err := s.plan(r.Context(), form, &st)
	if err != nil {
		return description{}, err
	}
	size, tree := plan.Game.Tree.Size(), cappedText{room: 200 << 10}
	if plan.Game.Tree.Print(&tree) != nil {
		tree.text.WriteString("\n... metanash info --tree prints the rest")
	}
	d := description{
		cost: s.costOf(form, plan), Hands: size.Hands, Decisions: size.Decisions[0] + size.Decisions[1],
		Tree: tree.text.String(), Notes: st.status().Notes,
	}
	if len(plan.Game.Setup.Spot.Board) != model.FlopCards {
		return d, nil
	}
	form.Draft = poker.DefaultDraft
	if plan, err = s.plan(r.Context(), form, &st); err != nil {
		return description{}, err
	}
	d.Draft = new(s.costOf(form, plan))
	return d, nil
}

func (s *Server) costOf(form Form, plan *study.Plan) cost {
	bytes, refusal := plan.Memory()
	c := cost{Memory: memory.Format(bytes), Time: words.Roughly(plan.Duration()), Command: s.command(form)}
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
