package bench

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/testenv"
)

// The workloads of bench/compare, as flags. SPOTS stands for that folder of the public data.
const (
	wideRainbow = "--board Ks8d3c --oop @SPOTS/big-blind.txt --ip @SPOTS/button.txt --pot 550 --stack 9750 " +
		"--raises 3x --target 0.5% "
	presetFlop = "--board QsJh2h --oop @SPOTS/preset-oop.txt --ip @SPOTS/preset-ip.txt --pot 180 --stack 910 " +
		"--bets 52% --bets turn=55% --bets river=70% --raises 45% --target 0.1% "
	narrowFlops = "--oop @SPOTS/three-bet.txt --ip @SPOTS/call-three-bet.txt --pot 2200 --stack 8900 " +
		"--bets 66%,a --bets flop=33% --raises 2.5x "
)

// A cost is what a whole process took.
type cost struct{ seconds, megabytes float64 }

// A costFunc runs a command line.
type costFunc func(b *testing.B, line string) cost

// coster builds the command, and returns a function that runs it on two threads.
func coster(b *testing.B) costFunc {
	return costerOf(b, buildCommand(b))
}

func costerOf(b *testing.B, program string) costFunc {
	spots := testenv.Data(b, "spots")
	return func(b *testing.B, line string) cost {
		arguments := strings.Fields(strings.ReplaceAll(line, "SPOTS", spots) + " --threads 2 --json")
		command, began := exec.Command(program, arguments...), time.Now()
		var complaints strings.Builder
		command.Stderr = &complaints
		if err := command.Run(); err != nil {
			b.Fatalf("%s: %v: %s", line, err, &complaints)
		}
		return cost{seconds: time.Since(began).Seconds(), megabytes: float64(peakBytes(command.ProcessState)) / 1e6}
	}
}

func medianCost(costs []cost) cost {
	slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.seconds, b.seconds) })
	return costs[len(costs)/2]
}

// takeTurns runs two command lines in turn, and returns the run of median time of each.
func takeTurns(b *testing.B, first costFunc, firstLine string, second costFunc, secondLine string) (cost, cost) {
	var firsts, seconds []cost
	for b.Loop() {
		firsts = append(firsts, first(b, firstLine))
		seconds = append(seconds, second(b, secondLine))
	}
	return medianCost(firsts), medianCost(seconds)
}

func (c cost) report(b *testing.B, name string) {
	b.ReportMetric(c.seconds, name+"-s")
	b.ReportMetric(c.megabytes, name+"-MB")
}

// BenchmarkDraftSpeed times drafts and exact solves to the same target, as whole processes that take turns.
// Each figure is from the run of median time.
func BenchmarkDraftSpeed(b *testing.B) {
	run := coster(b)
	for _, w := range []struct{ name, flags string }{
		{name: "wide-rainbow", flags: wideRainbow + "--bets 75% --bets flop=33%"},
		{name: "preset", flags: presetFlop},
		{name: "narrow", flags: narrowFlops + "--board Qs7h4d --target 0.1%"},
	} {
		b.Run(w.name, func(b *testing.B) {
			draft, exact := takeTurns(b, run, "solve --draft "+w.flags, run, "solve "+w.flags)
			draft.report(b, "draft")
			exact.report(b, "exact")
			b.ReportMetric(exact.seconds/draft.seconds, "times-faster")
			b.ReportMetric(exact.megabytes/draft.megabytes, "times-smaller")
		})
	}
	b.Run("two-sizes", func(b *testing.B) {
		var drafts []cost
		for b.Loop() {
			drafts = append(drafts, run(b, "solve --draft "+wideRainbow+"--bets 33%,75%"))
		}
		medianCost(drafts).report(b, "draft")
	})
}

// BenchmarkDraftAcrossBoards gives the iterations of drafts that each start from the flop before, over those
// of cold ones.
func BenchmarkDraftAcrossBoards(b *testing.B) {
	for _, family := range [][2]string{
		{"neighbours", "Ks8d2c Ks8d3c Ks8d4c Ks8d5c Ks8d6c Ks8d7c Ks9d2c Ks9d3c Ks9d4c Ks9d5c"},
		{"distant", "6s4d2c 9s7d5c Js8d3c Qs9d6c KsJd4c AsTd7c 8s6s3d Ts9s4d Ks7s5d AsQs8d"},
	} {
		b.Run(family[0], func(b *testing.B) {
			var cold, warm float64
			for b.Loop() {
				var before []*poker.Solution
				for board := range strings.FieldsSeq(family[1]) {
					tree := draftSettings[0].tree(b, board+":4")
					settings := poker.Settings{Target: 5 * draftTarget, Draft: poker.DefaultDraft}
					alone, err := tree.Solve(b.Context(), settings)
					stopOn(b, err)
					settings.Start = before
					started, err := tree.Solve(b.Context(), settings)
					stopOn(b, err)
					cold += float64(alone.Iterations)
					warm += float64(started.Iterations)
					before = []*poker.Solution{started.Solution}
				}
			}
			b.ReportMetric(warm/cold, "of-cold")
		})
	}
}

// BenchmarkDraftAllFlops drafts all 1,755 flops of narrow, and saves the flop of each.
func BenchmarkDraftAllFlops(b *testing.B) {
	run := coster(b)
	var sweeps []cost
	for b.Loop() {
		sweeps = append(sweeps, run(b, "sweep --draft --boards all --target 0.5% --keep flop "+narrowFlops+"--out "+b.TempDir()))
	}
	medianCost(sweeps).report(b, "draft")
}

// A draftSetting is the ranges and the betting of some of the flops of BenchmarkDraftAccuracy.
type draftSetting struct {
	name             string
	ranges           [2]string // texts, or the names of files in spots/
	flopBets, raises string
	laterBets        string
	maxRaises        int
	flops            string // each a board and a stack in pots
}

// draftSettings has 30 flops on which nothing was tuned. The wider ranges have one size, so that
// three exact solves of each flop stay affordable.
var draftSettings = []draftSetting{
	{
		name: "narrow", ranges: [2]string{"three-bet.txt", "call-three-bet.txt"},
		flopBets: "33%", laterBets: "66%,a", raises: "2.5x", maxRaises: poker.Uncapped,
		flops: "Ah8d3c:4 KdQd9s:3 6s5h4c:4 JcJd6h:5 Td8d4d:4 9h4h2c:3 AcAh7c:6 QhTc8s:4",
	},
	{
		name: "narrow-deep", ranges: [2]string{"three-bet.txt", "call-three-bet.txt"},
		flopBets: "33%,75%", laterBets: "75%", raises: "3x", maxRaises: 1,
		flops: "Ks9s4h:10 7c7d7h:14 AsJs5s:12 8h6c2h:8",
	},
	{
		name: "medium", ranges: [2]string{
			"66+,A9s+,A5s-A4s,KTs+,QTs+,J9s+,T9s,98s,87s,76s,AJo+,KQo",
			"JJ-22,AQs-A2s,K9s+,Q9s+,J9s+,T8s+,97s+,86s+,75s+,65s,54s,AQo-AJo,KQo",
		},
		flopBets: "50%", laterBets: "75%", raises: "3x", maxRaises: 1,
		flops: "Kc6d2s:15 QdJd7c:9 Th9c7h:18 5s5d2c:12 Ad9d6d:16 AhQcTs:6 8c5c3h:7 KhKs9h:18 Jc4d3s:5 7s6s5s:11",
	},
	{
		name: "wide", ranges: [2]string{"button.txt", "big-blind.txt"},
		flopBets: "50%", laterBets: "75%", raises: "3x", maxRaises: 1,
		flops: "Qc9d4h:13 Ts6s2d:3 As7c5c:8 9d8s6h:5",
	},
	{
		name: "wide-alike-suits", ranges: [2]string{"big-blind.txt", "button.txt"},
		flopBets: "33%", laterBets: "75%", raises: "3x", maxRaises: 1,
		flops: "Qs8s3s:18 4h4d4c:10 6c4c2c:6 TcTd5d:3",
	},
}

// draftPot is the pot of every such flop, and draftTarget is 0.1% of it.
const draftPot, draftTarget = 1000, 1

func (s draftSetting) tree(b *testing.B, flop string) *poker.Tree {
	var board string
	var pots int64
	_, err := fmt.Sscanf(flop, "%6s:%d", &board, &pots)
	stopOn(b, err)
	spot := &poker.Spot{Pot: draftPot}
	spot.Board, err = poker.ParseBoard(board)
	stopOn(b, err)
	for player, text := range s.ranges {
		if strings.HasSuffix(text, ".txt") {
			file, err := os.ReadFile(testenv.Data(b, "spots/"+text))
			stopOn(b, err)
			text = strings.TrimSpace(string(file))
		}
		spot.Ranges[player], err = poker.ParseRange(text)
		stopOn(b, err)
	}
	betting, err := poker.NewBetting(s.laterBets, s.raises)
	stopOn(b, err)
	first, err := poker.NewBetting(s.flopBets, s.raises)
	stopOn(b, err)
	betting.Flop = first.Flop
	for _, street := range []*poker.Street{&betting.Flop, &betting.Turn, &betting.River} {
		street.MaxRaises = s.maxRaises
	}
	family, err := poker.NewFamily(spot, betting)
	stopOn(b, err)
	tree, err := family.Tree(pots * draftPot)
	stopOn(b, err)
	return tree
}

// frequencies returns how often each action of a decision is taken, in percent.
func frequencies(b *testing.B, solution *poker.Solution, line string) (percents []float64) {
	decision, err := solution.Select(poker.Selection{Line: line})
	stopOn(b, err)
	stopOn(b, decision.Walk(func(n *poker.Node) error {
		for _, probabilities := range n.Probabilities {
			percents = append(percents, 100*stat.Mean(probabilities, n.Frequency()))
		}
		return nil
	}))
	return percents
}

// draftErrors names what measureDraft returns. The first two are in percent of the pot. The others are the
// largest error of an action's frequency, in points: at the first decision, and after a check.
var draftErrors = [...]string{"%-proved", "%-value", "points-first", "points-second"}

func measureDraft(b *testing.B, tree *poker.Tree) [len(draftErrors)]float64 {
	solve := func(rivers int) poker.Result {
		result, err := tree.Solve(b.Context(), poker.Settings{Target: draftTarget, Draft: rivers})
		stopOn(b, err)
		if !result.Converged {
			b.Fatalf("stopped at a gap of %g", result.Gap())
		}
		return result
	}
	draft := solve(poker.DefaultDraft)
	proof, err := tree.ProveFlop(b.Context(), draft.Solution, poker.Settings{Target: draftTarget})
	stopOn(b, err)
	exact := solve(0)
	if proof.Lower > exact.Upper || proof.Upper < exact.Lower {
		b.Fatalf("the draft proves %+v, and the exact solve %+v", proof.Bracket, exact.Bracket)
	}
	worst := func(line string) float64 {
		return floats.Distance(frequencies(b, draft.Solution, line), frequencies(b, exact.Solution, line), math.Inf(1))
	}
	const percent = draftPot / 100
	b.ReportMetric((draft.Value-exact.Value)/percent, "%-value-signed")
	return [...]float64{proof.Exploitability() / percent, math.Abs(draft.Value-exact.Value) / percent, worst("r"), worst("r:x")}
}

// BenchmarkDraftAccuracy compares drafts with exact solves that start cold, and proves each draft's flop. All
// solves go to 0.1% of the pot. Its last row, summary, has the mean and the worst over the flops that have run.
func BenchmarkDraftAccuracy(b *testing.B) {
	var all [len(draftErrors)][]float64
	for _, setting := range draftSettings {
		for flop := range strings.FieldsSeq(setting.flops) {
			b.Run(setting.name+"-"+flop, func(b *testing.B) {
				var found [len(draftErrors)]float64
				for b.Loop() {
					found = measureDraft(b, setting.tree(b, flop))
				}
				for i, name := range draftErrors {
					b.ReportMetric(found[i], name)
					all[i] = append(all[i], found[i])
				}
			})
		}
	}
	b.Run("summary", func(b *testing.B) {
		if len(all[0]) == 0 {
			b.Skip("no flop has run")
		}
		b.ReportMetric(float64(len(all[0])), "flops")
		for i, name := range draftErrors {
			b.ReportMetric(stat.Mean(all[i], nil), "mean-"+name)
			b.ReportMetric(slices.Max(all[i]), "worst-"+name)
		}
	})
}
