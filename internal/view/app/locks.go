package app

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/study"
)

// A savedLock is play that is fixed hand by hand, which is too long to type. One line of the form stands
// for it, such as "r:50%=saved-3fa9c2d1e07b".
type savedLock struct {
	line    string
	board   poker.Board
	locks   []poker.Lock
	entries int // the probabilities that it holds
}

var savedLine = regexp.MustCompile(`=saved-[0-9a-f]+$`)

// savedLocks holds those that a form may name, whether or not their solutions are still open. The
// one that was last shown comes last.
type savedLocks struct {
	mu   sync.Mutex
	held []savedLock
}

// maxLockLines is the most locks that get a line each.
const maxLockLines = 200

// linesOf states the locks of a game as they now are. So a lock that moved an action does not move it again.
func (s *savedLocks) linesOf(game *study.Game) string {
	locks, board := game.Locks(), game.Setup.Spot.Board
	if len(locks) > maxLockLines {
		return s.hold(fmt.Sprint(len(locks), " locks"), board, locks)
	}
	lines := make([]string, len(locks))
	for i, lock := range locks {
		isByHand := slices.ContainsFunc(lock.Probabilities, func(byHand []float64) bool { return len(byHand) > 1 })
		if isByHand || lock.Hands != nil && len(lock.Hands) == 0 {
			lines[i] = s.hold(lock.Line, board, []poker.Lock{lock})
		} else {
			lines[i] = placeOf(lock) + "=" + mixOf(lock)
		}
	}
	return strings.Join(lines, "\n")
}

func placeOf(lock poker.Lock) string {
	if lock.Kinds != "" {
		return lock.Line + "/" + lock.Kinds
	}
	if lock.Hands == nil {
		return lock.Line
	}
	var hands poker.Range
	for _, hand := range lock.Hands {
		hands[hand.Index()] = 1
	}
	return lock.Line + "/" + hands.Brief(nil)
}

// mixOf takes a lock whose hands all play alike.
func mixOf(lock poker.Lock) string {
	terms := make([]string, len(lock.Actions))
	for a, action := range lock.Actions {
		terms[a] = action + ":" + strconv.FormatFloat(lock.Probabilities[a][0], 'f', -1, 64)
	}
	return strings.Join(terms, ",")
}

// hold returns the line for some locks. It is made from their content, so it holds for any server that has them.
func (s *savedLocks) hold(place string, board poker.Board, locks []poker.Lock) string {
	saved, digest := savedLock{board: board, locks: locks}, sha256.New()
	fmt.Fprint(digest, board)
	for _, lock := range locks {
		_ = json.NewEncoder(digest).Encode(lock) // a game's locks are finite, and a hash takes any bytes
		saved.entries += len(lock.Hands) * len(lock.Actions)
	}
	saved.line = fmt.Sprintf("%s=saved-%.6x", place, digest.Sum(nil))

	s.mu.Lock()
	defer s.mu.Unlock()
	s.held = slices.DeleteFunc(s.held, func(other savedLock) bool { return other.line == saved.line })
	s.held = append(s.held, saved)
	entries := 0
	for i, other := range slices.Backward(s.held) {
		if entries > poker.MaxLockEntries {
			s.held = slices.Delete(s.held, 0, i+1)
			break
		}
		entries += other.entries
	}
	return saved.line
}

func (s *savedLocks) find(line string) (savedLock, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	i := slices.IndexFunc(s.held, func(saved savedLock) bool { return saved.line == line })
	if i < 0 {
		const problem = "the lock %.80q is not known: open the solution that has it, or remove that line"
		return savedLock{}, fmt.Errorf(problem, line)
	}
	return s.held[i], nil
}

// addTo adds the lines of the form's locks, in their order, to a spec that has none.
func (s *savedLocks) addTo(ctx context.Context, spec study.Spec, lines []string, o study.Options) (study.Spec, error) {
	for _, line := range lines {
		if !savedLine.MatchString(line) {
			spec.Lock = append(spec.Lock, line)
			continue
		}
		saved, err := s.find(line)
		if err != nil {
			return spec, err
		}
		game, err := study.NewGame(ctx, spec, o)
		if err != nil {
			return spec, err
		}
		if !isSameBoard(saved.board, game.Setup.Spot.Board) {
			const problem = "the lock %s was made hand by hand for %v: remove that line to solve another board"
			return spec, fmt.Errorf(problem, line, saved.board)
		}
		base, err := game.WithLocks(append(game.Locks(), saved.locks...))
		if err != nil {
			return spec, err
		}
		spec = study.Spec{Base: base, LockFrom: spec.LockFrom, NoFiles: true}
	}
	return spec, nil
}

func isSameBoard(a, b poker.Board) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

var relativeLine = regexp.MustCompile(`(?i)=\s*keep$|=.*:\s*[+-]`)

// startsFromPlay reports a lock that keeps or moves the play of a solution.
func startsFromPlay(line string) bool { return relativeLine.MatchString(line) }
