package poker_test

import (
	"io"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

func BenchmarkExample(b *testing.B) {
	for _, name := range poker.Builtins() {
		spot := must(poker.Builtin(name))
		text, family := spotText(spot), must(poker.NewFamily(spot, defaultBetting()))
		solution := uniform(must(family.Tree(spot.DefaultStack())))
		for _, step := range []struct {
			name string
			run  func()
		}{
			{"read", func() { must(poker.ReadSpot(strings.NewReader(text), "f")) }},
			{"first-game", func() { must(defaultTree(spot).Game(poker.Kron)) }},
			{"next-game", func() { must(must(family.Tree(spot.DefaultStack())).Game(poker.Kron)) }},
			{"walk", func() { must(0, solution.Walk(func(*poker.Node) error { return nil })) }},
			{"walk-values", func() { must(0, solution.Walk(func(n *poker.Node) error { n.EV(); n.Equity(); return nil })) }},
			{"csv", func() { must(0, solution.WriteCSV(io.Discard, poker.StrategyOnly)) }},
		} {
			b.Run("spot="+name+"/step="+step.name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					step.run()
				}
			})
		}
	}
}
