package cli

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/internal/testing/pokertest"
)

// The ranges of weightedSpot hold no card below a jack, and the boards none above a ten. So
// every board is as likely to be dealt, and only its listed weight tells it from the others.
var (
	weightedSpot = smallSpot{
		oop: "AA,QQ,AKs:0.5,KJs", ip: "KK,AQs,QJs:0.5,JJ:0.25", pot: 80, stack: 200, bets: "50%", raises: "a",
	}
	weightedBoards = []string{"Ts9s8d3c2h", "7h5h3c2h2d", "Td6c4h4s2d"}
	boardWeights   = []float64{3, 1, 0.5}
)

const weightedBoardsFlag = "--boards=Ts9s8d3c2h:3,7h5h3c2h2d:1,Td6c4h4s2d:0.5"

type aggregateFigures struct {
	Share, EV, Equity, Realization float64
	Frequencies                    []float64
}

type printedAggregate struct {
	Actions []string
	Tasks   []struct {
		Rare bool
		aggregateFigures
	}
	Mean   aggregateFigures
	Groups []struct {
		Group string
		Tasks int
		aggregateFigures
	}
}

// pooledFigures averages some of the weighted boards, each by its weight times the chance of the line.
func pooledFigures(summaries []pokertest.Summary, members ...int) aggregateFigures {
	var all, pooled float64
	for i, s := range summaries {
		all += boardWeights[i] * s.Chance
		if slices.Contains(members, i) {
			pooled += boardWeights[i] * s.Chance
		}
	}
	first := summaries[0] // the pot and the actions are the same on every board
	f := aggregateFigures{Share: pooled / all, Frequencies: make([]float64, len(first.Actions))}
	for _, i := range members {
		part := boardWeights[i] * summaries[i].Chance / pooled
		f.EV += part * summaries[i].EV
		f.Equity += part * summaries[i].Equity
		for a, action := range summaries[i].Actions {
			f.Frequencies[a] += part * action.Frequency
		}
	}
	f.Realization = (f.EV + first.Invested) / (f.Equity * first.Pot)
	return f
}

func (f aggregateFigures) expect(t *testing.T, what string, want aggregateFigures) {
	t.Helper()
	expectSame(t, what+": the share", f.Share, want.Share)
	expectSame(t, what+": the EV", f.EV, want.EV)
	expectSame(t, what+": the equity", f.Equity, want.Equity)
	expectSame(t, what+": the realization", f.Realization, want.Realization)
	for a, frequency := range want.Frequencies {
		expectSame(t, what+": a frequency", f.Frequencies[a], frequency)
	}
}

// tableRow returns the figures in the order and the units of the text table.
func (f aggregateFigures) tableRow() []float64 {
	row := []float64{100 * f.Share}
	for _, frequency := range f.Frequencies {
		row = append(row, 100*frequency)
	}
	return append(row, f.EV, 100*f.Equity, 100*f.Realization)
}

func figuresInRecord(t *testing.T, record map[string]string, actions []string) aggregateFigures {
	f := aggregateFigures{
		Share: numberIn(t, record["share"]), EV: numberIn(t, record["ev"]),
		Equity: numberIn(t, record["equity"]), Realization: numberIn(t, record["realization"]),
	}
	for _, action := range actions {
		f.Frequencies = append(f.Frequencies, numberIn(t, record[action]))
	}
	return f
}

func TestValueOfAnAggregateOverBoards(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	stdoutOf(t, "sweep", weightedSpot.flags(weightedBoardsFlag, "--target=2%", "--out", dir))
	groups := map[string][]int{"T": {0, 2}, "7": {1}, "unpaired": {0}, "paired": {1, 2}, "two-tone": {0, 2}}
	lines := []string{"r", "r:b40", "r:x:b40"}
	byLine := make([][]pokertest.Summary, len(lines))
	for _, board := range weightedBoards {
		spot := weightedSpot
		spot.board = board
		for i, summary := range spot.summaries(t, exportedStrategy(t, dir, "--board", board), lines...) {
			byLine[i] = append(byLine[i], summary)
		}
	}
	for i, line := range lines {
		t.Run(line, func(t *testing.T) {
			summaries, args := byLine[i], []string{dir, "--line", line}
			got := decode[printedAggregate](t, stdoutOf(t, "aggregate", args, "--json"))
			text := stdoutOf(t, "aggregate", args)
			records := csvRecords(t, stdoutOf(t, "aggregate", args, "--format=csv"))

			for b, board := range weightedBoards {
				want := pooledFigures(summaries, b)
				got.Tasks[b].expect(t, board, want)
				figuresInRecord(t, records[b], got.Actions).expect(t, board+" in the CSV", want)
				expectSame(t, "the weight in the CSV", numberIn(t, records[b]["weight"]), boardWeights[b])
				expectSame(t, "the stack in the CSV", numberIn(t, records[b]["stack"]), 200)
				expectPrinted(t, text, board+", stack 200", want.tableRow()...)
			}

			want := pooledFigures(summaries, 0, 1, 2)
			got.Mean.expect(t, "the mean", want)
			figuresInRecord(t, records[3], got.Actions).expect(t, "the mean in the CSV", want)
			expectPrinted(t, text, "weighted mean", want.tableRow()...)

			compared := 0
			for g, group := range got.Groups {
				members := groups[group.Group]
				if members == nil {
					continue
				}
				compared++
				want := pooledFigures(summaries, members...)
				group.expect(t, group.Group, want)
				figuresInRecord(t, records[4+g], got.Actions).expect(t, group.Group+" in the CSV", want)
				expectPrinted(t, text, fmt.Sprintf("%s (%d)", group.Group, len(members)), want.tableRow()...)
			}
			if compared != len(groups) {
				t.Errorf("the groups are %+v, and should include %v", got.Groups, groups)
			}
		})
	}
}

// The sizes that a variable sets share a column, and a task counts by how often it gets to the line.
func TestValueOfAnAggregateOverSizes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	stdoutOf(t, "sweep", polarFlags("--stack=500", "--bets=oop={x}%", "--vary=x=25,300", "--out", dir))
	small, large := polarBetting(100, 25), polarBetting(100, 300)

	first := decode[printedAggregate](t, stdoutOf(t, "aggregate", []string{dir, "--json"}))
	if columns := strings.Join(first.Actions, " "); columns != "x {x}%" {
		t.Fatalf("the columns are %s", columns)
	}
	expectNear(t, "the mean frequency of a bet", first.Mean.Frequencies[1], (small+large)/2, 0.001)
	expectNear(t, "the mean EV", first.Mean.EV, (polarValue(100, 25)+polarValue(100, 300))/2, polarError)

	// ip calls pot/(pot+bet) of the time, at which a bluff gains nothing.
	facing := decode[printedAggregate](t, stdoutOf(t, "aggregate", []string{dir, "--json", "--line=bet{x}%"}))
	calls := (small*100/125 + large*100/400) / (small + large)
	expectNear(t, "the share of the small bet", facing.Tasks[0].Share, small/(small+large), 0.001)
	expectNear(t, "the mean frequency of a call", facing.Mean.Frequencies[1], calls, 0.001)
}

// A line is rare if under 0.1% of the deals get there.
func TestValueOfTheMarkOfARareLine(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	flags := polarFlags("--stack=100", "--bets=oop=a", "--lock=r=b100:{p},x:{1-p}", "--vary=p=0.0009,0.0011")
	stdoutOf(t, "sweep", flags, "--out", dir)
	got := decode[printedAggregate](t, stdoutOf(t, "aggregate", []string{dir, "--line=r:b100", "--json"}))
	for i, chance := range []float64{0.0009, 0.0011} {
		shown := shownAt(t, dir, "r:b100", fmt.Sprint("--vary=p=", chance))
		expectSame(t, "the chance", shown.Chance, chance)
		if want := chance < 0.001; shown.Rare != want || got.Tasks[i].Rare != want {
			t.Errorf("at a chance of %v, show marks it: %v, and aggregate: %v", chance, shown.Rare, got.Tasks[i].Rare)
		}
	}
}
