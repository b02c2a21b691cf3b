package app

import (
	"context"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/text/shellword"
	"github.com/metanash/metanash/internal/view/report"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

type simplifyRequest struct {
	Solution int    `json:"solution"`
	Player   string `json:"player"`
	Step     string `json:"step"`
	OneSize  bool   `json:"oneSize"`
	// IsExact has a draft solved in full, so that the cost is proven. Otherwise a draft leads to a draft.
	IsExact bool `json:"isExact"`
}

// simplify starts a study that holds the simpler strategy, and is drawn beside the one that it came from.
func (s *Server) simplify(ctx context.Context, from *entry, in simplifyRequest) (Status, error) {
	solution, err := s.shelf.solution(from.ID, in.Solution)
	if err != nil {
		return Status{}, err
	}
	st := &entry{Status: Status{Name: from.status().Name + ", simpler", Message: "starting"}}
	options := study.Options{MaxMemory: s.maxMemory, Warn: st.note, Progress: func(p record.Progress) { st.tell(p.String()) }}
	if !in.IsExact {
		options.Draft = solution.Draft
	}
	plan, err := study.NewPlan(ctx, study.Spec{Base: solution}, options)
	if err != nil {
		return Status{}, err
	}
	if st.bytes, err = plan.Memory(); err != nil {
		return Status{}, err
	}
	st.Command = in.command(s.shelf.pathOf(from.ID, in.Solution), options.Draft)
	how := study.Simplification{Player: in.Player, Step: in.Step, OneSize: in.OneSize}
	err = s.shelf.start(st, func(ctx context.Context) error {
		simpler, found, err := solution.Simplify(ctx, how, options)
		if err != nil {
			return err
		}
		form := Form{Draft: simpler.Draft, From: from.ID, FromSolution: in.Solution, IsCompared: true}
		st.change(func() { st.Simplified = &found })
		return s.adopt(ctx, st, simpler, form)
	})
	if err != nil {
		return Status{}, err
	}
	return st.await(ctx), nil
}

// adopt gives an entry a solution that no form has asked for, and the fields that would.
func (s *Server) adopt(ctx context.Context, st *entry, solution *study.Solution, form Form) (err error) {
	if form.Fields, err = s.fieldsOfSolution(solution); err != nil {
		return err
	}
	st.change(func() { st.Form = &form })
	st.items = []*study.Solution{solution}
	st.library, err = report.NewLibrary(ctx, st.items, nil)
	return err
}

func (in simplifyRequest) command(path string, draft int) string {
	words := []string{"metanash", "simplify", shellword.Quote(path), "--player", shellword.Quote(in.Player)}
	if in.Step != "" {
		words = append(words, "--step", shellword.Quote(in.Step))
	}
	if in.OneSize {
		words = append(words, "--one-size")
	}
	if draft > 0 {
		words = append(words, "--draft="+strconv.Itoa(draft))
	}
	return strings.Join(words, " ")
}
