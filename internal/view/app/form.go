package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/internal/text/shellword"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/view/report"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// A Form is a solve as the page asks for it: a source, and flags of "metanash solve" that change it.
type Form struct {
	Source Source      `json:"source"`
	Flags  [][2]string `json:"flags"`
	// The studies, and the solutions in them, that the solve and its locks start from.
	Warm             string `json:"warm,omitzero"`
	WarmSolution     int    `json:"warmSolution"`
	LockFrom         string `json:"lockFrom,omitzero"`
	LockFromSolution int    `json:"lockFromSolution"`
}

// A Source is at most one of a built-in spot, the text of a file, and a solution of a study.
type Source struct {
	Builtin  string `json:"builtin,omitzero"`
	Config   string `json:"config,omitzero"`
	Study    string `json:"study,omitzero"`
	Solution int    `json:"solution,omitzero"`
}

// spec returns the game of a form. Nothing in it is taken for a file's name.
func (s *Server) spec(form Form, options *study.Options) (spec study.Spec, err error) {
	spec.NoFiles = true
	switch source := form.Source; {
	case source.Study != "":
		spec.Base, err = s.shelf.solution(source.Study, source.Solution)
	case source.Config != "":
		spec.Game = "config"
		spec.Setup, err = setup.Read(strings.NewReader(source.Config), "the config")
	case source.Builtin == "" || slices.Contains(poker.Builtins(), source.Builtin):
		spec.Game = source.Builtin
	default:
		err = fmt.Errorf("there is no built-in spot %.20q", source.Builtin)
	}
	if err != nil {
		return spec, err
	}
	// A lock says so if it lacks this.
	if from, err := s.shelf.solution(form.LockFrom, form.LockFromSolution); err == nil {
		spec.LockFrom = from
	}
	for _, flag := range form.Flags {
		if name, text := flag[0], flag[1]; name == "target" {
			options.Target = text
		} else if !slices.Contains(formFlags, name) {
			return spec, fmt.Errorf("the app has no flag %.20q", name)
		} else if err := spec.Set(name, text); err != nil {
			return spec, usage.Invalid(name, text, err)
		}
	}
	return spec, nil
}

// formFlags are the flags of a game that a form may have.
var formFlags = strings.Fields(`board pot oop ip stack bets raises donk add-allin force-allin allin-at merge
	remove-line add-line rake rake-cap tremble chip lock`)

// plan readies the solve of a form, whose warnings and progress go to its entry.
func (s *Server) plan(ctx context.Context, form Form, st *entry) (*study.Plan, error) {
	options := study.Options{
		MaxMemory: s.maxMemory, NoLockCost: st.isDraft,
		Warn: st.note, Progress: func(p record.Progress) { st.tell(p.String()) },
	}
	spec, err := s.spec(form, &options)
	if err != nil {
		return nil, err
	}
	plan, err := study.NewPlan(ctx, spec, options)
	if err != nil {
		return nil, err
	} else if plan.Game.Tree == nil {
		return nil, errors.New("the app solves only poker spots")
	}
	if warm, err := s.shelf.solution(form.Warm, form.WarmSolution); err == nil {
		_ = plan.StartFrom(warm) // a solve can do without a start
	}
	return plan, nil
}

// command returns the command line that a form stands for. A file that it needs, and that
// does not exist yet, gets a name in capitals.
func (s *Server) command(form Form) string {
	words := []string{"metanash", "solve"}
	switch source := form.Source; {
	case source.Builtin != "":
		words = append(words, source.Builtin)
	case source.Config != "":
		words = append(words, "CONFIG.txt")
	case source.Study != "":
		words = append(words, "--warm", s.shelf.pathOf(source.Study, source.Solution))
	}
	for _, flag := range form.Flags {
		words = append(words, "--"+flag[0], flag[1])
	}
	keepsPlay := func(flag [2]string) bool { return flag[0] == "lock" && strings.HasSuffix(flag[1], "=keep") }
	if slices.ContainsFunc(form.Flags, keepsPlay) {
		words = append(words, "--lock-from", s.shelf.pathOf(form.LockFrom, form.LockFromSolution))
	}
	for i, word := range words {
		words[i] = shellword.Quote(word)
	}
	return strings.Join(words, " ")
}

type description struct {
	Memory    string   `json:"memory"`
	Hands     [2]int   `json:"hands"`
	Decisions int64    `json:"decisions"`
	Tree      string   `json:"tree"`
	Command   string   `json:"command"`
	Notes     []string `json:"notes"`
	Refusal   string   `json:"refusal"`
}

func (s *Server) describe(r *http.Request, form Form) (description, error) {
	var st entry
	plan, err := s.plan(r.Context(), form, &st)
	if err != nil {
		return description{}, err
	}
	size, tree := plan.Game.Tree.Size(), cappedText{room: 200 << 10}
	if plan.Game.Tree.Print(&tree) != nil {
		tree.text.WriteString("\n... metanash info --tree prints the rest")
	}
	bytes, refusal := plan.Memory()
	d := description{
		Memory: memory.Format(bytes), Hands: size.Hands, Decisions: size.Decisions[0] + size.Decisions[1],
		Tree: tree.text.String(), Command: s.command(form), Notes: st.status().Notes,
	}
	if err := cmp.Or(refusal, s.shelf.checkRoom(bytes)); err != nil {
		d.Refusal = err.Error()
	}
	return d, nil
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

type solveRequest struct {
	Form
	IsDraft bool `json:"isDraft"`
}

// solve starts a solve that outlives the request.
func (s *Server) solve(r *http.Request, in solveRequest) (Status, error) {
	st := &entry{Status: Status{Form: &in.Form, Command: s.command(in.Form), Message: "starting"}, isDraft: in.IsDraft}
	plan, err := s.plan(r.Context(), in.Form, st)
	if err != nil {
		return Status{}, err
	}
	st.Name = plan.Game.Setup.Spot.Board.String() + ", stack " + textio.Amount(plan.Game.Stack)
	if plan.Game.Tree.LockedPlayers() != [2]bool{} {
		st.Name += ", locked"
	}
	if st.bytes, err = plan.Memory(); err != nil {
		return Status{}, err
	}
	if err := s.shelf.start(st, func(ctx context.Context) error { return st.solve(ctx, plan) }); err != nil {
		return Status{}, err
	}
	status := st.await(r.Context())
	replacesDraft := in.IsDraft && status.State == done && in.Warm != in.LockFrom
	if earlier, err := s.shelf.find(in.Warm); err == nil && replacesDraft && earlier.isSpareDraft() {
		s.shelf.remove(earlier)
	}
	return status, nil
}

func (st *entry) solve(ctx context.Context, plan *study.Plan) error {
	solution, err := plan.Solve(ctx)
	switch {
	case solution == nil && errors.Is(err, context.Canceled):
		return errors.New("it was stopped before it had an answer")
	case solution == nil:
		return err
	case err != nil:
		st.note("It was stopped before its target. Edit the spot and solve again to go on from here.")
	case !solution.Converged:
		st.note("It stopped before its target: " + solution.Shortfall)
	}
	st.items = []*study.Solution{solution}
	st.library, err = report.NewLibrary(context.WithoutCancel(ctx), st.items, nil)
	return err
}
