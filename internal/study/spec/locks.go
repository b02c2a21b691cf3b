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
	text string
	file string
	lock *poker.Lock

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
		r.lock = &lock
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
		r.part.Hands = new(poker.Range)
		*r.part.Hands, err = poker.ParseRange(hands)
	}
	return err
}

// withLocks returns the model with the locks added. Files are checked against the tree of one stack.
func (s *Spec) withLocks(ctx context.Context, m *model.Model, stack float64) (*model.Model, error) {
	if len(s.locks) == 0 && !s.dropsLocks {
		return m, nil
	}
	options := m.Options()
	options.Locks = slices.Clone(options.Locks)
	if s.dropsLocks {
		options.Locks = nil
	}
	for _, r := range s.locks {
		var locks []poker.Lock
		var err error
		switch {
		case r.lock != nil:
			locks = []poker.Lock{*r.lock}
		case r.file != "":
			locks, err = s.readLocks(m, stack, r.file)
		case s.LockFrom == nil:
			return nil, usage.Errorf("--lock %s starts from a saved solution: name one with --lock-from", r.text)
		default:
			locks, err = s.savedLocks(ctx, r, store.Choice{Stack: stack, Board: m.Spot.Board})
		}
		if err != nil {
			return nil, fmt.Errorf("--lock: %w", err)
		}
		options.Locks = append(options.Locks, locks...)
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

// savedLocks returns the play of a saved solution, moved as the request says.
func (s *Spec) savedLocks(ctx context.Context, r lockRequest, near store.Choice) (locks []poker.Lock, _ error) {
	saved, err := s.LockFrom(near)
	if err != nil {
		return nil, err
	}
	defer saved.Close()
	if saved.Game.Poker == nil {
		return nil, fmt.Errorf("%s solves a general game", saved.Name)
	}
	solution, err := saved.Game.Solution(saved.Strategy)
	if err == nil && r.player != "" && solution.LastStreet() < model.RiverCards {
		err = errors.New("it was saved without its later streets, so it lacks some of that player's play")
	} else if err == nil {
		solution, err = solution.Select(r.part)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", saved.Name, err)
	}
	room, hasWarned := poker.MaxLockEntries, false
	err = solution.Walk(func(n *poker.Node) error {
		if len(n.Hands) == 0 || r.player != "" && r.player != poker.PlayerName(n.Player) {
			return nil
		}
		if room -= len(n.Hands) * len(n.Actions); room < 0 {
			return fmt.Errorf("it would fix over %d probabilities", poker.MaxLockEntries)
		}
		if r.action == "" {
			locks = append(locks, n.Lock())
			return ctx.Err()
		}
		lock, made, err := n.Shift(r.action, r.change)
		locks = append(locks, lock)
		if err == nil && math.Abs(made-r.change) > 1e-9 && !hasWarned {
			hasWarned = true
			s.warnf("--lock %s: at %s there is room for only %+.3g%%", r.text, n.Line, 100*made)
		}
		return err
	})
	if err == nil && locks == nil {
		err = errors.New("the player holds none of those hands there")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.text, err)
	}
	return locks, nil
}
