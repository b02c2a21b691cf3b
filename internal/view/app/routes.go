package app

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/view/report"
)

type nothing struct{}

type state struct {
	savedNames
	Works    []work   `json:"works"`
	Studies  []Status `json:"studies"`
	Examples []string `json:"examples"`
	Opened   string   `json:"opened"`
	Draft    int      `json:"draft"` // the rivers of the form's draft
}

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = w.Write(s.page) // it fails only if the browser has gone
	})
	mux.Handle("GET /api/state", answer(func(r *http.Request, _ nothing) (state, error) {
		works, err := s.works(r.Context())
		return state{
			savedNames: s.savedNames(), Works: works, Studies: s.shelf.statuses(), Examples: poker.Builtins(), Opened: s.opened,
			Draft: poker.DefaultDraft,
		}, err
	}))
	mux.Handle("POST /api/range", answer(func(_ *http.Request, in struct{ Text, Board string }) ([]holding, error) {
		return parseHoldings(in.Text, in.Board)
	}))
	mux.Handle("POST /api/fields", answer(s.fill))
	mux.Handle("POST /api/plan", answer(s.describe))
	mux.Handle("POST /api/solve", answer(s.solve))
	mux.Handle("POST /api/keep", answer(s.keep))
	mux.Handle("POST /api/review", answer(s.review))
	mux.Handle("POST /api/studies/{id}/simplify", withStudy(s, s.simplify))
	mux.Handle("POST /api/studies/{id}/locate", withStudy(s, s.locate))
	mux.Handle("POST /api/open", answer(func(_ *http.Request, in struct{ Path string }) (Status, error) {
		return s.openSaved(in.Path)
	}))
	mux.Handle("GET /api/studies", answer(func(*http.Request, nothing) ([]Status, error) {
		return s.shelf.statuses(), nil
	}))
	mux.Handle("POST /api/studies/{id}/carry-on", withStudy(s, s.carryOn))
	mux.Handle("GET /api/studies/{id}", withStudy(s, func(ctx context.Context, st *entry, _ nothing) (Status, error) {
		return st.await(ctx), nil
	}))
	mux.Handle("POST /api/studies/{id}/stop", withStudy(s, func(_ context.Context, st *entry, _ nothing) (Status, error) {
		st.stop()
		return st.status(), nil
	}))
	mux.Handle("POST /api/studies/{id}/save", withStudy(s, func(_ context.Context, st *entry, in struct{ Name string }) (Status, error) {
		err := st.save(s.folder, in.Name)
		return st.status(), err
	}))
	mux.Handle("DELETE /api/studies/{id}", withStudy(s, func(_ context.Context, st *entry, _ nothing) (nothing, error) {
		s.shelf.remove(st)
		return nothing{}, nil
	}))
	mux.Handle("GET /api/studies/{id}/index", withStudy(s, func(_ context.Context, st *entry, _ nothing) (json.RawMessage, error) {
		if !st.isDone() {
			return nil, errUnfinished
		}
		return st.library.Index, nil
	}))
	mux.HandleFunc("GET /api/studies/{id}/part", s.part)
	return mux
}

func withStudy[In, Out any](s *Server, work func(context.Context, *entry, In) (Out, error)) http.HandlerFunc {
	return answer(func(r *http.Request, in In) (out Out, _ error) {
		st, err := s.shelf.find(r.PathValue("id"))
		if err != nil {
			return out, err
		}
		return work(r.Context(), st, in)
	})
}

func (s *Server) part(w http.ResponseWriter, r *http.Request) {
	st, err := s.shelf.find(r.PathValue("id"))
	if err != nil {
		http.Error(w, err.Error(), http.StatusNotFound)
		return
	}
	solution, err := strconv.Atoi(r.URL.Query().Get("solution"))
	if err != nil || !st.isDone() {
		http.Error(w, report.ErrNoPart.Error(), http.StatusNotFound)
		return
	}
	switch data, err := st.library.Part(r.Context(), solution, r.URL.Query().Get("line")); {
	case errors.Is(err, report.ErrNoPart):
		http.Error(w, err.Error(), http.StatusNotFound)
	case err != nil:
		http.Error(w, err.Error(), http.StatusInternalServerError)
	default:
		w.Header().Set("Content-Type", "application/octet-stream")
		_, _ = w.Write(data) // it fails only if the browser has gone
	}
}

// A place is a line of one solution of a study.
type place struct {
	Solution int    `json:"solution"`
	Line     string `json:"line"`
	// IsExact is false in an answer whose line has other sizes than were asked for.
	IsExact bool `json:"isExact"`
}

// locate names a typed line by its sizes, as the page does.
func (s *Server) locate(_ context.Context, st *entry, in place) (place, error) {
	solution, err := s.shelf.solution(st.ID, in.Solution)
	if err != nil {
		return in, err
	}
	game, err := solution.Game()
	if err != nil {
		return in, err
	}
	if game.Tree == nil {
		return in, errors.New("a general game has no lines")
	}
	in.Line, in.IsExact, err = game.Tree.Nearest(in.Line)
	return in, err
}

// A holding is a hand of a range, as poker.Card numbers.
type holding struct {
	Cards  [2]int  `json:"cards"`
	Weight float64 `json:"weight"`
}

func parseHoldings(text, cardsText string) (holdings []holding, _ error) {
	filter, err := poker.ParseHandFilter(text)
	if err != nil {
		return nil, err
	}
	board, _ := poker.ParseBoard(cardsText) // without one, no hand is of any kind
	weights := filter.On(board)
	for high := range poker.Card(cards.DeckSize) {
		for low := range high {
			h := holding{[2]int{int(high), int(low)}, weights[poker.Hand{high, low}.Index()]}
			if high.Rank() == low.Rank() {
				h.Cards = [2]int{int(low), int(high)}
			}
			if h.Weight > 0 {
				holdings = append(holdings, h)
			}
		}
	}
	return holdings, nil
}
