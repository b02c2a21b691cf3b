package poker

import "github.com/metanash/metanash/internal/cards"

// KeptRivers returns the chances of the rivers that a draft keeps under a turn card.
func (s *Solution) KeptRivers(turn Card) map[Card]float64 {
	view, chances := s.play.(*boardPlay).strategy.View([]cards.Card{cards.Card(turn)}), map[Card]float64{}
	for river := range cards.Card(cards.DeckSize) {
		if view.Deals(river) {
			chances[Card(river)] = view.RiverChance(river)
		}
	}
	return chances
}
