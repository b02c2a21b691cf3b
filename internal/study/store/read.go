package store

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"sync"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/damage"
)

// A Solution is a saved file. It holds only the summary in memory, and no open file.
type Solution struct {
	Path string
	Summary
	// IsLoose reports that it was not held to the target which its folder now has for it.
	IsLoose bool
	models  *modelCache
}

// OpenFile reads the summary of a saved solution.
func OpenFile(path string) (*Solution, error) {
	return openFile(path, new(modelCache), func(*container) error { return nil })
}

func openFile(path string, models *modelCache, check func(*container) error) (*Solution, error) {
	s := &Solution{Path: path, models: models}
	err := s.use(func(c *container) error {
		if err := check(c); err != nil {
			return err
		}
		return c.readJSON(summarySection, &s.Summary)
	})
	if err != nil {
		return nil, err
	}
	s.Target = cmp.Or(s.Target, s.Solver.Target) // the first release stored only the second
	if !s.HasProof() {
		s.PercentOfPot = new(s.Exploitability) // null reads as a nil pointer, which would be left out
	}
	return s, nil
}

// OpenVerified is OpenFile, once every checksum in the file has passed. The error wraps
// ErrDamaged if the file is torn.
func OpenVerified(path string) (*Solution, error) { return openVerified(path, new(modelCache)) }

func openVerified(path string, models *modelCache) (*Solution, error) {
	s, err := openFile(path, models, (*container).verify)
	if errors.Is(err, errNotSolution) { // a power cut can leave a file of zeros
		return nil, fmt.Errorf("%s: %w", path, damage.Errorf("it has no header"))
	}
	return s, err
}

// use opens the file for the time of one call, and names it in any error.
func (s *Solution) use(read func(*container) error) error {
	f, err := s.open(read)
	if err != nil {
		return err
	}
	return f.Close()
}

// open is use, but leaves the file open if all goes well.
func (s *Solution) open(read func(*container) error) (_ *os.File, err error) {
	f, err := os.Open(s.Path)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			_ = f.Close() // it was only read
		}
	}()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return nil, fmt.Errorf("%s is a folder: name one of the solutions in it", s.Path)
	}
	c, err := openContainer(f, info.Size())
	if err == nil {
		err = read(c)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Path, err)
	}
	return f, nil
}

// Contents is the game and the strategy of an open file. A strategy that is stored
// by board is read as it is used, until Close.
type Contents struct {
	Name     string // for messages
	Game     *model.Game
	Strategy model.Strategy
	file     *os.File
}

// Close closes the file, if there is one. It may be called more than once.
func (c *Contents) Close() { _ = c.file.Close() }

// Open rebuilds the game. It is safe for concurrent use.
func (s *Solution) Open(ctx context.Context) (_ *Contents, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	contents := &Contents{Name: s.Path}
	contents.file, err = s.open(func(c *container) (err error) {
		contents.Game, contents.Strategy, err = c.load(s.Summary, s.models)
		return err
	})
	if err != nil {
		return nil, err
	}
	return contents, nil
}

// Outline returns the game, and reads none of the strategy.
func (s *Solution) Outline() (game *model.Game, err error) {
	err = s.use(func(c *container) error {
		m, err := c.model(s.Summary, s.models)
		if err == nil {
			game, err = m.Outline(s.Stack)
		}
		return err
	})
	return game, err
}

// Load returns the game and the strategy in sequence form, however they are stored.
func (s *Solution) Load(ctx context.Context) (game *model.Game, profile efg.Profile, err error) {
	contents, err := s.Open(ctx)
	if err != nil {
		return nil, profile, err
	}
	defer contents.Close()
	if game, profile, err = contents.Game.InVectors(contents.Strategy); err != nil {
		return nil, profile, fmt.Errorf("%s: %w", s.Path, err)
	}
	return game, profile, nil
}

func (c *container) model(summary Summary, models *modelCache) (*model.Model, error) {
	source, err := c.read(sourceSection)
	if err != nil {
		return nil, err
	}
	return models.get(source, summary)
}

func (c *container) load(summary Summary, models *modelCache) (game *model.Game, strategy model.Strategy, err error) {
	m, err := c.model(summary, models)
	if err != nil {
		return nil, strategy, err
	}
	if !isByBoard(c.version) {
		if game, err = m.Build(summary.Stack); err == nil {
			strategy.Vectors, err = c.profile(game)
		}
		return game, strategy, err
	}
	if m.Kind() != model.Poker {
		return nil, strategy, damage.Errorf("it stores a general game by board")
	}
	if game, err = m.Outline(summary.Stack); err == nil {
		boards := c.reader(strategySection)
		strategy.Boards, err = game.Poker.OpenSolution(boards, boards.Size())
	}
	if err == nil && strategy.Boards.Draft() != summary.Draft {
		err = damage.Errorf("its summary and its strategy differ on whether it is a draft")
	}
	return game, strategy, err
}

// profile decodes the strategy in the layout that game has today.
func (c *container) profile(game *model.Game) (profile efg.Profile, err error) {
	var storedLanes [2]lanes
	var storedSequences [2][]string
	if err := c.readJSON(lanesSection, &storedLanes); err != nil {
		return profile, err
	}
	if err := c.readJSON(sequencesSection, &storedSequences); err != nil {
		return profile, err
	}
	var stored, wanted [2]layout
	wantedLanes, wantedSequences := lanesOf(game), game.SequenceNames()
	for player := range 2 {
		stored[player] = layout{storedLanes[player], storedSequences[player]}
		wanted[player] = layout{wantedLanes[player], wantedSequences[player]}
		if err := stored[player].fits(wanted[player]); err != nil {
			return profile, err
		}
	}
	if c.header[strategySection].decoded > uint64(maxPacked(stored[0].places().Len())+maxPacked(stored[1].places().Len())) {
		return profile, damage.Errorf("the strategy is too long for its game")
	}
	packed, err := c.read(strategySection)
	if err != nil {
		return profile, err
	}
	for player := range 2 {
		var v []float64
		if v, packed, err = readVector(packed, stored[player].places().Len()); err != nil {
			return profile, damage.Errorf("%v", err)
		}
		if profile[player], err = reorder(v, stored[player], wanted[player]); err != nil {
			return profile, err
		}
	}
	if len(packed) > 0 {
		return profile, damage.Errorf("%v", errVector)
	}
	return profile, nil
}

func (c *container) readJSON(section int, into any) error {
	text, err := c.read(section)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, into); err != nil {
		return damage.Errorf("the %s section: %v", sectionKinds[section].name, err)
	}
	return nil
}

// A modelCache keeps the last model, which the stacks of a sweep all share.
type modelCache struct {
	mu     sync.Mutex
	source []byte
	model  *model.Model
}

func (c *modelCache) get(source []byte, summary Summary) (*model.Model, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if m := c.model; m != nil && m.Name == summary.Name && bytes.Equal(c.source, source) {
		if reflect.DeepEqual(m.Betting(), summary.Betting) && slices.Equal(m.Options().Shifts, summary.Shifts) {
			return m, nil
		}
	}
	m, err := model.FromSource(source, summary.Name, model.Options{Betting: summary.Betting, Shifts: summary.Shifts})
	if err != nil {
		return nil, err
	}
	c.source, c.model = source, m
	return m, nil
}
