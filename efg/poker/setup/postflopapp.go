package setup

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/metanash/metanash/efg/poker"
)

// appKey tells the JSON of wasm-postflop and Desktop Postflop from that of their library.
var appKey = lazyRegexp(`"(startingPot|oopRange|isGroup)"\s*:`)

// An appFile is a spot with its ranges, a tree's settings alone, or an export of the saved settings.
type appFile struct {
	OOP    string     `json:"oopRange"`
	IP     string     `json:"ipRange"`
	Config *appConfig `json:"config"`

	appConfig

	Version int    `json:"version"`
	Name    string `json:"name"`
	Saved   []struct {
		Path    []string   `json:"path"`
		IsGroup bool       `json:"isGroup"`
		Value   *appConfig `json:"value"`
	} `json:"data"`
}

// An appConfig has the fields of the apps' form. Its rake and thresholds are percentages.
type appConfig struct {
	Board                                 postflopCards
	StartingPot, EffectiveStack           float64
	RakePercent, RakeCap                  float64
	DonkOption                            appSwitch
	OOPFlopBet, OOPFlopRaise              string
	OOPTurnBet, OOPTurnRaise, OOPTurnDonk string
	OOPRiverBet, OOPRiverRaise            string
	OOPRiverDonk                          string
	IPFlopBet, IPFlopRaise                string
	IPTurnBet, IPTurnRaise                string
	IPRiverBet, IPRiverRaise              string
	AddAllInThreshold                     float64
	ForceAllInThreshold                   float64
	MergingThreshold                      float64
	ExpectedBoardLength                   int // that the edited lines were made for, or 0
	AddedLines, RemovedLines              string
}

type appSwitch bool

// UnmarshalJSON takes 0 and 1 too.
func (s *appSwitch) UnmarshalJSON(text []byte) error {
	switch string(text) {
	case "true", "1":
		*s = true
	case "false", "0":
		*s = false
	default:
		return badValue{string(text), "true or false"}
	}
	return nil
}

// config returns the one set of settings in the file.
func (f *appFile) config() (*appConfig, error) {
	var configs []*appConfig
	var names []string
	add := func(c *appConfig, name string) {
		if c != nil && *c != (appConfig{}) {
			configs = append(configs, c)
			names = append(names, fmt.Sprintf("%.40q", name))
		}
	}
	add(f.Config, "config")
	add(&f.appConfig, "the outer object")
	for _, item := range f.Saved {
		add(item.Value, strings.Join(item.Path, "/"))
	}
	switch len(configs) {
	case 0:
		return nil, errors.New("it holds no settings of a tree")
	case 1:
		return configs[0], nil
	}
	return nil, fmt.Errorf("it holds the settings of %d trees, and metanash takes one: keep only one of %s",
		len(configs), firstFew(names))
}

func (r *postflopReader) readApp() error {
	file := new(appFile)
	if err := r.decode(file); err != nil {
		return err
	}
	c, err := file.config()
	if err != nil {
		return err
	}
	for player, text := range []string{file.OOP, file.IP} {
		if text != "" {
			r.check(poker.PlayerName(player)+"Range", r.readRange(player, text))
		}
	}
	r.Spot.Board, err = poker.ParseBoard(string(c.Board))
	r.check("board", err)
	if cards := len(r.Spot.Board); cards > 0 && cmp.Or(c.ExpectedBoardLength, cards) != cards {
		r.check("expectedBoardLength", fmt.Errorf("the lines were edited for another street than a board of %d", cards))
	}
	r.check("startingPot", r.setAmounts(c.StartingPot, c.EffectiveStack))
	r.check("rakePercent", r.setRake(c.RakePercent/100, c.RakeCap))
	r.Betting.Thresholds = poker.Thresholds{
		AddAllIn:   r.percent("addAllInThreshold", c.AddAllInThreshold/100),
		ForceAllIn: r.percent("forceAllInThreshold", c.ForceAllInThreshold/100),
		Merge:      r.percent("mergingThreshold", c.MergingThreshold/100),
	}
	r.readAppSizes(c)
	r.Betting.Added = r.appLines("addedLines", c.AddedLines)
	r.Betting.Removed = r.appLines("removedLines", c.RemovedLines)
	return r.err
}

func (r *postflopReader) readAppSizes(c *appConfig) {
	both := func(key, oop, ip string) [2]poker.Sizes {
		return [2]poker.Sizes{r.sizes("oop"+key, oop), r.sizes("ip"+key, ip)}
	}
	b := &r.Betting
	b.Flop.Bets = both("FlopBet", c.OOPFlopBet, c.IPFlopBet)
	b.Flop.Raises = both("FlopRaise", c.OOPFlopRaise, c.IPFlopRaise)
	b.Turn.Bets = both("TurnBet", c.OOPTurnBet, c.IPTurnBet)
	b.Turn.Raises = both("TurnRaise", c.OOPTurnRaise, c.IPTurnRaise)
	b.River.Bets = both("RiverBet", c.OOPRiverBet, c.IPRiverBet)
	b.River.Raises = both("RiverRaise", c.OOPRiverRaise, c.IPRiverRaise)
	if c.DonkOption {
		b.Turn.Donks = new(r.sizes("oopTurnDonk", c.OOPTurnDonk))
		b.River.Donks = new(r.sizes("oopRiverDonk", c.OOPRiverDonk))
	}
	for _, street := range streetsOf(b) {
		street.MaxRaises = poker.Uncapped
	}
}

var appStep = lazyRegexp(`^(?:([XFC])|[BRA](\d+))$`)

// appLines reads such as "X-B20-C|X,B50-R150", where a bar ends a street.
func (r *postflopReader) appLines(key, text string) (lines []string) {
	for item := range strings.FieldsFuncSeq(text, func(c rune) bool { return c == ',' || c == ' ' }) {
		line := "r"
		for step := range strings.SplitSeq(strings.ReplaceAll(item, "|", "-"), "-") {
			switch found := appStep().FindStringSubmatch(step); {
			case found == nil:
				r.check(key, fmt.Errorf("%.20q is no action such as X, F, C, B20, R60 or A100", step))
			case found[1] != "":
				line += ":" + strings.ToLower(step)
			default:
				line += ":b" + found[2]
			}
		}
		lines = append(lines, line)
	}
	return lines
}
