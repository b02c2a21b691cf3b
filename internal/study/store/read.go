package store

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"sync"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/study/model"
)

// A Solution is a saved file. It holds only the summary in memory, and no open file.
type Solution struct {
	Path string
	Summary
	models *modelCache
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
	return s, nil
}

// use opens the file for the time of one call, and names it in any error.
func (s *Solution) use(read func(*container) error) error {
	f, err := os.Open(s.Path)
	if err != nil {
		return err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	if info.IsDir() {
		return fmt.Errorf("%s is a folder: name one of the solutions in it", s.Path)
	}
	c, err := openContainer(f, info.Size())
	if err == nil {
		err = read(c)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", s.Path, err)
	}
	return nil
}

// Load rebuilds the game, and returns it with the strategy in sequence form.
// It is safe for concurrent use.
func (s *Solution) Load(ctx context.Context) (game *model.Game, profile efg.Profile, err error) {
	if err := ctx.Err(); err != nil {
		return nil, profile, err
	}
	err = s.use(func(c *container) (err error) {
		game, profile, err = c.load(s.Summary, s.models)
		return err
	})
	return game, profile, err
}

func (c *container) load(summary Summary, models *modelCache) (*model.Game, efg.Profile, error) {
	source, err := c.read(sourceSection)
	if err != nil {
		return nil, efg.Profile{}, err
	}
	m, err := models.get(source, summary)
	if err != nil {
		return nil, efg.Profile{}, err
	}
	game, err := m.Build(summary.Stack)
	if err != nil {
		return nil, efg.Profile{}, err
	}
	profile, err := c.profile(game)
	return game, profile, err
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
		return profile, damagedf("the strategy is too long for its game")
	}
	packed, err := c.read(strategySection)
	if err != nil {
		return profile, err
	}
	for player := range 2 {
		var v []float64
		if v, packed, err = readVector(packed, stored[player].places().Len()); err != nil {
			return profile, damagedf("%v", err)
		}
		if profile[player], err = reorder(v, stored[player], wanted[player]); err != nil {
			return profile, err
		}
	}
	if len(packed) > 0 {
		return profile, damagedf("%v", errVector)
	}
	return profile, nil
}

func (c *container) readJSON(section int, into any) error {
	text, err := c.read(section)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, into); err != nil {
		return damagedf("the %s section: %v", sectionKinds[section].name, err)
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
	if m := c.model; m != nil && m.Name == summary.Name && bytes.Equal(c.source, source) && reflect.DeepEqual(m.Betting(), summary.Betting) {
		return m, nil
	}
	m, err := model.Read(bytes.NewReader(source), summary.Name, model.Options{Betting: summary.Betting})
	if err != nil {
		return nil, err
	}
	c.source, c.model = source, m
	return m, nil
}
