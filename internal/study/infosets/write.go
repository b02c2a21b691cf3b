package infosets

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"io"
	"strconv"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/text/textio"
)

// Detail says how much is written about each action.
type Detail int

// The levels of detail.
const (
	Strategy Detail = iota // probabilities alone
	Analysis               // with reach and EV
)

// columns are those that every strategy CSV has.
var columns = [...]string{"player", "infoset", "action", "probability"}

// WriteCSV writes a row for each action: player, infoset, action, probability
// and, for Analysis, reach and ev.
func WriteCSV(w io.Writer, g *labeled.Game, profile efg.Profile, detail Detail) error {
	sets, err := Describe(g, profile)
	if err != nil {
		return err
	}
	out := csv.NewWriter(w)
	row := append([]string{}, columns[:]...)
	if detail == Analysis {
		row = append(row, "reach", "ev")
	}
	if err := out.Write(row); err != nil {
		return err
	}
	for _, s := range sets {
		for a, action := range s.Actions {
			row = append(row[:0], textio.Cell(g.Names[s.Player]), textio.Cell(s.Label),
				textio.Cell(action), format(s.Probabilities[a]))
			if detail == Analysis {
				ev := ""
				if s.EV != nil {
					ev = format(s.EV[a])
				}
				row = append(row, format(s.Reach), ev)
			}
			if err := out.Write(row); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

func format(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

type jsonSet struct {
	Player  string       `json:"player"`
	InfoSet string       `json:"infoset"`
	Reach   *float64     `json:"reach,omitempty"`
	Actions []jsonAction `json:"actions"`
}

type jsonAction struct {
	Action      string   `json:"action"`
	Probability float64  `json:"probability"`
	EV          *float64 `json:"ev,omitempty"`
}

// WriteJSON writes an array with an object for each information set, one to a line.
func WriteJSON(w io.Writer, g *labeled.Game, profile efg.Profile, detail Detail) error {
	sets, err := Describe(g, profile)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	out.WriteByte('[')
	for i, s := range sets {
		line, err := json.Marshal(jsonOf(s, g.Names[s.Player], detail))
		if err != nil {
			return err
		}
		if i > 0 {
			out.WriteByte(',')
		}
		out.WriteByte('\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	out.WriteString("\n]\n")
	return out.Flush()
}

func jsonOf(s Set, player string, detail Detail) jsonSet {
	object := jsonSet{Player: player, InfoSet: s.Label, Actions: make([]jsonAction, len(s.Actions))}
	if detail == Analysis {
		object.Reach = &s.Reach
	}
	for a, action := range s.Actions {
		object.Actions[a] = jsonAction{Action: action, Probability: s.Probabilities[a]}
		if detail == Analysis && s.EV != nil {
			object.Actions[a].EV = &s.EV[a]
		}
	}
	return object
}
