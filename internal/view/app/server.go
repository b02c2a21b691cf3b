// Package app is the server behind "metanash serve". It answers one browser on the same
// machine, and does its solving through package study. docs/app.md describes its guards.
package app

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/internal/view/report"
)

// The caps on a request.
const (
	maxBodyBytes   = 5 << 20 // room for the largest config that is read
	maxHeaderBytes = 16 << 10
	maxRequests    = 32 // at once
)

// A Server listens from when it is made.
type Server struct {
	listener  net.Listener
	token     string
	page      []byte
	folder    folder
	ranges    *folder // of Options.Ranges, or nil
	shelf     *shelf
	locks     savedLocks
	carrying  sync.Mutex // held while an interrupted solve is started again
	naming    sync.Mutex // held while a sweep takes the name of its folder
	maxMemory int64
	opened    string // the study to show first
	slots     chan struct{}
}

// Options says what a server works with.
type Options struct {
	Dir       string // the only folder that it writes
	Ranges    string // a folder of range files that it also reads, or ""
	Port      int    // 0 for any that is free
	MaxMemory int64  // for all solves together; 0 for all that the process may use
}

// New listens on the loopback interface. The caller must call Serve.
func New(o Options) (_ *Server, err error) {
	limit := model.Options{MaxMemory: o.MaxMemory}.Limit()
	s := &Server{
		token: rand.Text(), maxMemory: o.MaxMemory, shelf: &shelf{limit: limit},
		slots: make(chan struct{}, maxRequests),
	}
	if s.folder, err = openFolder(o.Dir); err != nil {
		return nil, err
	}
	if o.Ranges != "" {
		ranges, err := openFolder(o.Ranges)
		if err != nil {
			return nil, err
		}
		s.ranges = &ranges
	}
	if s.page, err = report.AppPage(); err != nil {
		return nil, err
	}
	s.listener, err = net.ListenTCP("tcp4", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: o.Port})
	if err != nil {
		return nil, err
	}
	for _, st := range leftSolves(s.folder) {
		st.Name = s.shelf.unusedName(st.Name)
		s.shelf.studies = append(s.shelf.studies, st)
	}
	return s, nil
}

// Interrupted names the solves that an earlier server in the same folder left unsaved.
func (s *Server) Interrupted() (names []string) {
	for _, status := range s.shelf.statuses() {
		if status.State == interrupted {
			names = append(names, status.Name)
		}
	}
	return names
}

// Address returns the address of the page, with the token.
func (s *Server) Address() string {
	return fmt.Sprintf("http://%v/?token=%s", s.listener.Addr(), s.token)
}

// Open has the page start with a saved solution or sweep, named from the folder on.
func (s *Server) Open(path string) error {
	opened, err := s.openSaved(path)
	if err == nil {
		s.opened = opened.ID
	}
	return err
}

// Serve answers until ctx ends. It then stops the solves, saves those that took long and
// were never saved, and returns their paths.
func (s *Server) Serve(ctx context.Context) (rescued []string, err error) {
	server := &http.Server{
		Handler: s.guard(s.routes()), MaxHeaderBytes: maxHeaderBytes,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, IdleTimeout: time.Minute,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // it is ending anyway
	if err = server.Serve(s.listener); errors.Is(err, http.ErrServerClosed) {
		err = nil
	}
	rescued, rescueErr := s.shelf.closeAll(s.folder)
	return rescued, errors.Join(err, rescueErr)
}

// guard lets through only the page that was given the token. The check of Host stops a web site
// whose name has been pointed at this machine, and that of Origin any other page.
func (s *Server) guard(next http.Handler) http.Handler {
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	hosts := []string{"127.0.0.1:" + port, "localhost:" + port}
	if port == "80" {
		hosts = append(hosts, "127.0.0.1", "localhost")
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Cache-Control": "no-store", "Referrer-Policy": "same-origin", "X-Content-Type-Options": "nosniff", "X-Frame-Options": "DENY",
		} {
			w.Header().Set(name, value)
		}
		token, hasHeader := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
		if !hasHeader {
			token = r.URL.Query().Get("token")
		}
		switch origin := r.Header.Get("Origin"); {
		case !slices.Contains(hosts, r.Host):
			http.Error(w, "this server answers only to its own address", http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host:
			http.Error(w, "this server answers only its own page", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1:
			http.Error(w, "open the address that metanash serve printed, which has the token", http.StatusUnauthorized)
		case r.ContentLength > maxBodyBytes:
			http.Error(w, errTooLarge.Error(), http.StatusRequestEntityTooLarge)
		default:
			s.admit(w, r, next)
		}
	})
}

var errTooLarge = errors.New("a request is at most " + memory.Format(maxBodyBytes))

func (s *Server) admit(w http.ResponseWriter, r *http.Request, next http.Handler) {
	select {
	case s.slots <- struct{}{}:
		defer func() { <-s.slots }()
		r.Body = http.MaxBytesReader(w, r.Body, maxBodyBytes)
		next.ServeHTTP(w, r)
	default:
		http.Error(w, "there are too many requests at once", http.StatusTooManyRequests)
	}
}

// answer makes a handler of a function from JSON to JSON. Its error is the user's to read, and is
// sent as an answer.
func answer[In, Out any](work func(*http.Request, In) (Out, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var in In
		if r.ContentLength != 0 {
			err := json.NewDecoder(r.Body).Decode(&in)
			if _, isTooLarge := errors.AsType[*http.MaxBytesError](err); isTooLarge {
				http.Error(w, errTooLarge.Error(), http.StatusRequestEntityTooLarge)
				return
			} else if err != nil {
				http.Error(w, "the request is not the JSON that it should be: "+err.Error(), http.StatusBadRequest)
				return
			}
		}
		w.Header().Set("Content-Type", "application/json")
		// A write fails only if the browser has gone.
		if out, err := work(r, in); err != nil {
			_ = json.NewEncoder(w).Encode(map[string]string{"error": err.Error()})
		} else {
			_ = json.NewEncoder(w).Encode(out)
		}
	}
}
