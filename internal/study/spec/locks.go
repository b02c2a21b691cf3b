package spec

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
)

// A lockRequest is one use of --lock. It is a file, a whole lock, or else a lock that starts
// from a saved solution.
type lockRequest struct {
	text  string
	file  string
	locks []poker.Lock // those that were typed, or those of the file once it has been read

	part   poker.Selection
	player string // if not empty, all of that player's decisions
	action string // to be shifted, if any
	change float64
}

func (s *Spec) addLock(text string) (err error) {
	if strings.EqualFold(text, "none") {
		s.locks = nil
		s.dropsLocks = true
		return nil
	}
	r := lockRequest{text: text}
	if path, isFile := s.lockFile(text); isFile {
		r.file, err = words.NonEmpty(path)
	} else {
		err = r.parse()
	}
	s.locks = append(s.locks, r)
	return err
}

func (r Request) lockFile(text string) (path string, isFile bool) {
	path, isMarked := strings.CutPrefix(text, "@")
	if !r.NoFiles && (isMarked || !strings.Contains(text, "=") || atomicfile.IsRegular(text)) {
		return path, true
	}
	return "", false
}

func (r *lockRequest) parse() (err error) {
	place, play, _ := strings.Cut(r.text, "=")
	action, change, _ := strings.Cut(play, ":")
	switch change = strings.TrimSpace(change); {
	case strings.HasPrefix(change, "+") || strings.HasPrefix(change, "-"):
		share, ok := words.Share(change)
		if !ok || math.Abs(share) > 1 {
			return errors.New("a lock moves one action by at most 100%, as in r:b50=f:+10%")
		}
		r.action = action
		r.change = share
	case !strings.EqualFold(strings.TrimSpace(play), "keep"):
		lock, err := poker.ParseLock(r.text)
		r.locks = []poker.Lock{lock}
		return err
	}
	line, hands, hasHands := strings.Cut(place, "/")
	line = strings.TrimSpace(line)
	switch player := strings.ToLower(line); {
	case r.action == "" && (player == "oop" || player == "ip"):
		r.player = player
	case line == "":
		return errors.New("it needs a line, such as r:b50")
	default:
		r.part.Line = line
	}
	if hasHands {
		r.part.Filter, err = poker.ParseHandFilter(hands)
	}
	return err
}

func (r lockRequest) isFromSolution() bool { return r.locks == nil && r.file == "" }

// withLocks returns the model with the locks added. The first call checks any file against the tree of its stack.
func (s *Spec) withLocks(ctx context.Context, m *model.Model, stack float64) (*model.Model, error) {
	if len(s.locks) == 0 {
		return m, nil
	}
	options := m.Options()
	for i := range s.locks {
		r := &s.locks[i]
		locks := r.locks
		var err error
		switch {
		case locks != nil:
		case r.file != "":
			locks, err = s.readLocks(m, stack, r.file)
			r.locks = locks
		case s.LockFrom == nil:
			return nil, usage.Errorf("--lock %s starts from a saved solution: name one with --lock-from", r.text)
		default:
			locks, err = s.savedLocks(ctx, *r, store.Choice{Stack: stack, Board: m.Spot.Board, Values: s.Values})
		}
		if _, isUnfit := errors.AsType[unfitLock](err); isUnfit && options.Betting.SkipMissing && s.HasLocksByTask {
			continue
		} else if err != nil {
			return nil, fmt.Errorf("--lock: %w", err)
		}
		options.Locks = slices.Concat(options.Locks, locks)
		if r.action != "" && !slices.Contains(options.Shifts, r.text) {
			options.Shifts = append(slices.Clip(options.Shifts), r.text)
		}
	}
	return m.With(options)
}

func (s *Spec) readLocks(m *model.Model, stack float64, path string) ([]poker.Lock, error) {
	unlocked, err := m.Unlocked()
	if err != nil {
		return nil, err
	}
	game, err := unlocked.Outline(stack)
	if err != nil {
		return nil, err
	}
	if path == "-" {
		return game.Poker.ReadLocks(s.Stdin, "stdin")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w; a lock that is no file reads as in r:b50=f:0.7,c:0.3", err)
	}
	defer file.Close()
	return game.Poker.ReadLocks(file, path)
}
