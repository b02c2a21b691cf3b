package pokertest

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
)

// ReadStrategy reads a CSV that begins with the columns line, player, hand, action and
// probability. Each hand must list every action, in the order of the tree.
func ReadStrategy(r io.Reader) (Strategy, error) {
	rows, err := csv.NewReader(r).ReadAll()
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 || !strings.HasPrefix(strings.Join(rows[0], ","), "line,player,hand,action,probability") {
		return nil, errors.New("the CSV lacks the header of a strategy")
	}
	strategy := Strategy{}
	for _, row := range rows[1:] {
		hand, handErr := poker.ParseHand(row[2])
		action, actionErr := actionNamed(row[3])
		probability, probabilityErr := strconv.ParseFloat(row[4], 64)
		if err := errors.Join(handErr, actionErr, probabilityErr); err != nil {
			return nil, err
		}
		decision, isKnown := strategy[row[0]]
		if !isKnown {
			decision.Hands = map[poker.Hand][]float64{}
		}
		if !slices.Contains(decision.Actions, action) {
			decision.Actions = append(decision.Actions, action)
		}
		decision.Hands[hand] = append(decision.Hands[hand], probability)
		strategy[row[0]] = decision
	}
	return strategy, nil
}

func actionNamed(name string) (action poker.Action, err error) {
	action.Name = name
	if chips, isBet := strings.CutPrefix(name, "b"); isBet {
		action.Total, err = strconv.ParseFloat(chips, 64)
	}
	return action, err
}
