package bench

import (
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

// BenchmarkTerms gives the cost of an iteration by board with rake, locks and trembles. A
// solve's checks and its proof are shared out over its iterations.
func BenchmarkTerms(b *testing.B) {
	const iterations = 200
	for _, street := range poker.Builtins() {
		spot, err := poker.Builtin(street)
		if err != nil {
			b.Fatal(err)
		}
		checked := map[string]string{"flop": "r:x:x:*:x:x:*", "turn": "r:x:x:*", "river": "r"}[street]
		for _, terms := range []struct {
			name, rake, lock string
			tremble          float64
			isForPrizes      bool
		}{
			{name: "plain"}, {name: "rake", rake: "5%"}, {name: "lock", lock: checked + ":b=f:0.4,c:0.6"},
			{name: "half-lock", lock: checked + ":b/A2+,K2+,Q2+,22+=f:0.4,c:0.6"}, {name: "tremble", tremble: 0.001},
			{name: "prizes", isForPrizes: true},
		} {
			b.Run(street+"/"+terms.name, func(b *testing.B) {
				betting, _ := poker.NewBetting("75%", "a")
				betting.Rake.Share, _ = poker.ParsePercent(terms.rake)
				betting.Tremble = terms.tremble
				if pot := float64(spot.Pot); terms.isForPrizes {
					betting.Tournament = &poker.Tournament{Prizes: []float64{50, 30, 20}, Stacks: []float64{5 * pot, 9 * pot, 7 * pot, 3 * pot}}
				}
				tree, err := lockedTree(spot, betting, terms.lock)
				for err == nil && b.Loop() {
					_, err = tree.Solve(b.Context(), poker.Settings{Iterations: iterations, Threads: 1})
				}
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N)/iterations, "µs/iteration")
			})
		}
	}
}

func lockedTree(spot *poker.Spot, betting poker.Betting, text string) (*poker.Tree, error) {
	family, err := poker.NewFamily(spot, betting)
	if err == nil && text != "" {
		var lock poker.Lock
		if lock, err = poker.ParseLock(text); err == nil {
			family, err = family.Locked([]poker.Lock{lock})
		}
	}
	if err != nil {
		return nil, err
	}
	return family.Tree(5 * spot.Pot)
}
