package history

import "slices"

// A Role is a player's part in the betting before the flop, with the range that is assumed for it.
// The ranges are rough guides for 100 big blinds, and are not computed.
type Role struct{ Name, Range string }

var (
	earlyOpen = Role{Name: "an early open", Range: "55+,A3s+,K9s+,Q9s+,J9s+,T9s,98s,ATo+,KJo+"}
	lateOpen  = Role{Name: "an open from the cutoff",
		Range: "22+,A2s+,K6s+,Q8s+,J8s+,T8s,97s,T9s-87s,76s,65s,A8o+,KTo+,QTo+,JTo"}
	steal = Role{Name: "an open from the button or a blind",
		Range: "22+,A2s+,K2s+,Q3s+,J5s+,T6s+,96s+,85s+,75s+,64s+,54s,A3o+,K8o+,Q9o+,J9o+,T8o+,98o"}
	headsUpOpen = Role{Name: "an open at a table of two", Range: "80%,86s-42s,76s-32s,85s-52s,76o-54o"}

	limp          = Role{Name: "a limp", Range: "!TT+,!AQ+,55%,T9s-43s,T8s-53s,44-22"}
	bigBlindCheck = Role{Name: "a check in the big blind", Range: "!88+,!AT+,!KQ,any"}
	coldCall      = Role{Name: "a call of an open", Range: "JJ-22,AQs-A7s,A5s,A4s,KTs+,QTs+,J9s,JTs-65s,AQo,AJo,KQo"}
	defence       = Role{Name: "a call in the big blind",
		Range: "TT-22,AJs-A2s,KJs-K2s,Q2s+,J4s+,T6s+,95s+,85s+,74s+,63s+,53s,JTs-43s,AJo-A4o,K8o+,Q9o+,J9o+,T8o+,JTo-76o"}

	threeBet     = Role{Name: "a three-bet", Range: "99+,ATs+,A5s,A4s,KTs+,QTs+,JTs,T9s,76s,AJo+,KQo"}
	threeBetCall = Role{Name: "a call of a three-bet", Range: "QQ-44,AQs-A8s,A5s,A4s,KTs+,QTs+,JTs-65s,AQo,KQo"}
	fourBet      = Role{Name: "a four-bet or more", Range: "JJ+,AQs+,A5s,AKo,KQs:0.5"}
	fourBetCall  = Role{Name: "a call of a four-bet or more", Range: "QQ-88,AA:0.25,AJs+,KQs,JTs,AKo:0.5"}
)

// Role returns the part of a player who has seen the flop.
func (h *Hand) Role(player int) Role {
	preflop := h.Streets[0]
	raises, raiser, hasCalled := 0, -1, false
	for _, a := range preflop.Actions {
		if a.Kind == Bet {
			raises++
			raiser = a.Player
		}
		hasCalled = hasCalled || a.Kind == Call && a.Player == player
	}
	// Seats count back from the button, which is 0. At a table of two, the other player is the big blind.
	seat, bigBlind := len(preflop.Active)-1-slices.Index(preflop.Active, player), max(len(preflop.Active)-2, 1)
	switch isRaiser := raiser == player; {
	case raises == 0 && hasCalled:
		return limp
	case raises == 0:
		return bigBlindCheck
	case raises == 1 && isRaiser:
		return opening(seat, len(preflop.Active))
	case raises == 1 && seat == bigBlind:
		return defence
	case raises == 1:
		return coldCall
	case raises == 2 && isRaiser:
		return threeBet
	case raises == 2:
		return threeBetCall
	case isRaiser:
		return fourBet
	}
	return fourBetCall
}

func opening(seat, players int) Role {
	switch isBlind := seat >= players-2; {
	case players == 2:
		return headsUpOpen
	case seat == 0 || isBlind:
		return steal
	case seat == 1:
		return lateOpen
	}
	return earlyOpen
}
