package rangetext

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/cards"
)

// Brief writes weights as poker.Range.Brief describes.
func Brief(r Weights, board cards.Set) string {
	scale := 1.0
	if most := slices.Max(r[:]); most > 1 || most > 0 && most < 0.01 {
		scale = most
	}
	weight := func(h cards.Hand) float64 { return math.Round(r[h.Index()]/scale*1e6) / 1e6 }
	var terms []string
	add := func(name string, w float64) {
		if w == 1 {
			terms = append(terms, name)
		} else if w > 0 {
			terms = append(terms, name+":"+strconv.FormatFloat(w, 'f', -1, 64))
		}
	}
	for _, name := range ClassNames() {
		hands, _ := ClassHands(name) // the names are valid
		hands = slices.DeleteFunc(hands, board.Blocks)
		if len(hands) > 0 && !slices.ContainsFunc(hands, func(h cards.Hand) bool { return weight(h) != weight(hands[0]) }) {
			add(name, weight(hands[0]))
			continue
		}
		for _, h := range hands {
			add(h.String(), weight(h))
		}
	}
	return strings.Join(terms, ",")
}

// ClassNames lists the pairs, and then AKs, AKo, AQs and so on down.
func ClassNames() (names []string) {
	for high := cards.Ranks - 1; high >= 0; high-- {
		names = append(names, string([]byte{cards.RankLetters[high], cards.RankLetters[high]}))
	}
	for high := cards.Ranks - 1; high >= 0; high-- {
		for low := high - 1; low >= 0; low-- {
			both := string([]byte{cards.RankLetters[high], cards.RankLetters[low]})
			names = append(names, both+"s", both+"o")
		}
	}
	return names
}
