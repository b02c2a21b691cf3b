package cli

import (
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

func TestValueOfExportedColumns(t *testing.T) {
	t.Parallel()
	const line = "r:b40:c:Kc:b80"
	spot := smallTurn.withRake("5", 12)
	path, _ := spot.save(t)
	want := spot.summaries(t, exportedStrategy(t, path), line)[0]
	records := csvRecords(t, stdoutOf(t, "export", []string{path, "--line", line}))
	if len(records) != len(want.Reach[poker.IP])*len(want.Actions) {
		t.Fatalf("it exports %v", records)
	}
	for i, record := range records {
		hand, err := poker.ParseHand(record["hand"])
		failOn(t, err)
		expectSame(t, record["hand"]+": the reach", numberIn(t, record["reach"]), want.Reach[poker.IP][hand])
		expectSame(t, record["hand"]+": the equity", numberIn(t, record["equity"]), want.Hands[hand].Equity)
		expectSame(t, record["hand"]+": an EV", numberIn(t, record["ev"]), want.Hands[hand].EV[i%len(want.Actions)])
	}
}

func TestValueOfAnExportedRange(t *testing.T) {
	t.Parallel()
	const line = "r:x:b40"
	path, _ := smallRiver.save(t)
	reach := smallRiver.summaries(t, exportedStrategy(t, path), line)[0].Reach
	for _, c := range []struct {
		flags  []string
		player int
		ranks  string // of the hands that are kept, or empty for all
	}{
		{player: poker.OOP}, // who acts there
		{flags: []string{"--player=oop"}, player: poker.OOP},
		{flags: []string{"--player=ip"}, player: poker.IP},
		{flags: []string{"--player=ip", "--hand=AQs"}, player: poker.IP, ranks: "AQ"},
	} {
		text := stdoutOf(t, "export", []string{path, "--format=range", "--line", line}, c.flags...)
		got, err := poker.ParseRange(strings.TrimSpace(text))
		failOn(t, err)
		for hand, want := range reach[c.player] {
			name := hand.String()
			if c.ranks != "" && name[:1]+name[2:3] != c.ranks {
				want = 0
			}
			expectNear(t, name+" in "+text, got[hand.Index()], want, 1e-6) // a weight has six places
		}
	}
}
