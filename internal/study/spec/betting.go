package spec

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/named"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
)

// A scope is the part of the tree that a size flag applies to. An empty field
// means all.
type scope struct{ street, player string }

// rank orders scopes from the widest to the narrowest.
func (s scope) rank() int { return 2*min(len(s.street), 1) + min(len(s.player), 1) }

// cutScope splits "river.ip=75%" into its scope and "75%".
func cutScope(text string) (s scope, rest string, err error) {
	prefix, rest, found := strings.Cut(text, "=")
	if !found {
		return s, text, nil
	}
	for word := range strings.SplitSeq(strings.ToLower(strings.TrimSpace(prefix)), ".") {
		switch {
		case model.CardsOn(word) > 0 && s.street == "":
			s.street = word
		case (word == "oop" || word == "ip") && s.player == "":
			s.player = word
		default:
			return s, "", fmt.Errorf("%q is not a street (flop, turn, river), a player (oop, ip), or both as in river.ip", prefix)
		}
	}
	return s, rest, nil
}

// An edit is one setting of sizes. apply is called for each street and player in its scope.
type edit struct {
	flag string
	scope
	apply func(street *poker.Street, player int)
	text  string
}

func (e *edit) parse(text string) error {
	if e.flag == "max-raises" {
		if e.player != "" {
			return errors.New("the cap counts both players' raises, so it takes only a street")
		}
		limit, err := words.Between(0, poker.MaxWagers)(text)
		e.apply = func(street *poker.Street, _ int) { street.MaxRaises = limit }
		return err
	}
	if e.flag == "donk" && (e.player == "ip" || e.street == "flop") {
		return errors.New("a donk bet is oop's, on the turn or the river")
	}
	sizes, err := poker.ParseSizes(text)
	e.apply = func(street *poker.Street, player int) {
		switch e.flag {
		case "bets":
			street.Bets[player] = sizes
		case "raises":
			street.Raises[player] = sizes
		case "donk":
			street.Donks = &sizes
		}
	}
	return err
}

// bettingEdits collects the settings that shape the betting.
type bettingEdits struct {
	named      *poker.Betting // whose sizes and thresholds come first, if not nil
	edits      []edit         // from the widest scope to the narrowest
	thresholds map[string]poker.Percent
}

// namedTree returns a built-in tree, or else that of a file, or else one that is saved under the name.
func (r Request) namedTree(name string) (*poker.Betting, error) {
	betting, err := poker.NamedBetting(name)
	if err == nil || r.NoFiles {
		return &betting, err
	}
	path := name
	if found := named.Trees.Find(named.Trees.Folder, name); found != "" && !atomicfile.IsRegular(name) {
		path = filepath.Join(named.Trees.Folder, found)
	}
	if !atomicfile.IsRegular(path) {
		return nil, fmt.Errorf("%w, a file, or the name of one in %s/", err, named.Trees.Folder)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	betting, err = named.ReadTree(file, path)
	return &betting, err
}

func (b *bettingEdits) addEdit(flag, text string) error {
	scope, text, err := cutScope(text)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(b.edits, func(other edit) bool { return other.flag == flag && other.scope == scope }) {
		return errors.New("it was already given for the same streets and players")
	}
	e := edit{flag: flag, scope: scope, text: strings.TrimSpace(text)}
	err = e.parse(text)
	b.edits = append(b.edits, e)
	slices.SortStableFunc(b.edits, func(x, y edit) int { return cmp.Compare(x.rank(), y.rank()) })
	return err
}

func (b *bettingEdits) addThreshold(flag, text string) (err error) {
	if b.thresholds == nil {
		b.thresholds = map[string]poker.Percent{}
	}
	b.thresholds[flag], err = poker.ParsePercent(text)
	return err
}

// applyTo changes a betting. The narrower scope wins.
func (b *bettingEdits) applyTo(betting *poker.Betting) error {
	if b.named != nil {
		betting.Flop = b.named.Flop
		betting.Turn = b.named.Turn
		betting.River = b.named.River
		betting.Thresholds = b.named.Thresholds
	}
	for flag, percent := range b.thresholds {
		*Thresholds(betting)[flag] = percent
	}
	streets := map[string]*poker.Street{"flop": &betting.Flop, "turn": &betting.Turn, "river": &betting.River}
	for _, e := range b.edits {
		for name, street := range streets {
			for player := range 2 {
				if cmp.Or(e.street, name) == name && (e.player == "" || e.player == poker.PlayerName(player)) {
					e.apply(street, player)
				}
			}
		}
		if err := betting.Validate(); err != nil {
			return usage.Errorf("--%s: %s", e.flag, strings.TrimPrefix(err.Error(), "bets: "))
		}
	}
	return nil
}

// Thresholds returns the thresholds of a betting, by their flags.
func Thresholds(betting *poker.Betting) map[string]*poker.Percent {
	t := &betting.Thresholds
	return map[string]*poker.Percent{
		"add-allin": &t.AddAllIn, "force-allin": &t.ForceAllIn, "allin-at": &t.AllInAt, "merge": &t.Merge,
	}
}

// warnOfEdits names the sizes that look like a slip, or have no effect on a spot whose board has that many cards.
func (s *Spec) warnOfEdits(cards int) {
	start := model.StreetNames[cards]
	for _, e := range s.betting.edits {
		switch {
		case e.street != "" && model.CardsOn(e.street) < cards:
			s.warnf("--%s for the %s has no effect: the spot starts on the %s", e.flag, e.street, start)
		case e.flag == "donk" && (e.street == start || cards == model.RiverCards):
			const reason = "nothing is known of the street before"
			s.warnf("--donk has no effect on the %s, where the spot starts: %s, so use --bets %[1]s.oop=", start, reason)
		case e.text == "":
			s.warnf("--%s is empty, which offers no size; write none if that is meant", e.flag)
		}
	}
}
