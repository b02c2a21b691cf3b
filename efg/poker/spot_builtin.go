package poker

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The ranges are made up for this project. The first term that names a hand
// counts, so each runs from the likely hands to a catch-all.
var builtins = map[string]struct {
	board, oop, ip string
	pot            int64
}{
	// The big blind called a raise and a flop bet, and the turn was checked.
	// Both ranges hold every hand, as those of a blueprint strategy do.
	"river": {
		board: "KdTs6s4h2c", pot: 2000,
		oop: `AA:0.05 KK:0.05 AK:0.15 TT:0.2 66:0.4 KT:0.45 QQ-JJ:0.1 KQ-K2:0.85 AT:0.7 QT JT T9-T7:0.9 T6s-T2s:0.8
			99-77:0.55 A6 Q6s J6s 96s 86 76 65 64s 63s:0.6 QJ AQ:0.3 AJ:0.6 Q9:0.7 J9:0.7 98:0.5 97:0.45 87:0.5
			As9s-As2s Qs8s-Qs2s Js8s-Js2s 7s5s 5s4s 5s3s 55-22:0.2 A9-A2:0.25 [2]` + everyHand + `[/2]`,
		ip: `AA:0.3 KK:0.15 TT:0.1 66:0.1 AK:0.25 KT:0.1 KQ:0.35 KJ:0.5 K9s-K2s:0.85 K9-K5:0.8 QQ-JJ:0.9 AT:0.8
			QT:0.75 JT:0.75 T9s-T6s:0.75 T9-T8:0.6 99-77:0.6 55-22:0.4 AQ-AJ:0.75 A9-A2:0.5 QJ:0.3 Q9:0.35 J9:0.35 Q8s-Q2s:0.4
			98-54:0.3 97s-64s:0.35 J8s-J5s:0.4 [3]` + everyHand + `[/3]`,
	},
	// The cutoff raised, and called the button's three-bet.
	"flop": {
		board: "Jd8d3c", pot: 1950,
		oop: `QQ:0.3 JJ-66 55:0.4 AQs-ATs A5s:0.5 KQs KJs KTs:0.6 QJs QTs:0.5 JTs T9s 98s:0.6 87s:0.5 76s:0.5 AQo:0.6`,
		ip:  `JJ+ TT:0.7 99:0.3 AJs+ ATs:0.5 A5s-A4s KQs KJs:0.6 KTs:0.4 QJs:0.4 T9s:0.3 65s:0.3 AKo AQo:0.7`,
	},
	// The big blind three-bet and bet the flop, and the button called both.
	"turn": {
		board: "Qh9d5h3c", pot: 6000,
		oop: `AA-KK QQ:0.5 JJ-TT:0.6 99:0.8 88-55:0.35 AQ AK:0.8 AJ:0.7 AT:0.5 A9s:0.5 A8s-A6s:0.4 A5s-A2s:0.8
			KQ KJ:0.7 KT:0.5 K9s-K5s:0.3 QJ:0.6 QT:0.4 Q9s:0.7 Q8s:0.3 JTs JT:0.3 J9s:0.5 J8s:0.6 T9s:0.5 T8s:0.8
			98s-54s:0.6 97s-64s:0.4 A9-A4:0.1 K9:0.15`,
		ip: `AA:0.15 KK:0.1 QQ:0.2 JJ:0.5 TT-77:0.9 66-33:0.5 AK:0.2 AQ:0.8 AJ:0.6 AT:0.45 A9s A5s Ah8h-Ah2h
			A4s-A2s:0.3 KQ KJ:0.75 KT:0.6 K9s Kh8h-Kh6h QJ:0.9 QT:0.7 Q9s-Q7s:0.8 JT:0.8 J9s J8s:0.7 T9s T8s:0.7
			98s-54s:0.8 97s-75s:0.5 A9:0.4 T9:0.25 98:0.2`,
	},
}

const everyHand = "22+ A2+ K2+ Q2+ J2+ T2+ 92+ 82+ 72+ 62+ 52+ 42+ 32"

// Builtins lists the built-in spots: "flop", "river" and "turn".
func Builtins() []string { return slices.Sorted(maps.Keys(builtins)) }

// Builtin returns a new copy of a built-in spot.
func Builtin(name string) (*Spot, error) {
	e, ok := builtins[name]
	if !ok {
		return nil, fmt.Errorf("there is no built-in spot %q, only %s", name, strings.Join(Builtins(), ", "))
	}
	board, boardErr := ParseBoard(e.board)
	oop, oopErr := ParseRange(e.oop)
	ip, ipErr := ParseRange(e.ip)
	return &Spot{Board: board, Pot: e.pot, Ranges: [2]Range{oop, ip}}, errors.Join(boardErr, oopErr, ipErr)
}
