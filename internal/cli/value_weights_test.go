package cli

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/metanash/metanash/study/record"
)

const meanLabel = "the weighted mean over the boards is"

// printedMean returns the mean of a sweep over boards, and the ends of its bracket.
func printedMean(t *testing.T, text string) (mean, lower, upper float64) {
	t.Helper()
	words := strings.Fields(strings.ReplaceAll(textAfter(t, text, meanLabel), ")", ""))
	return numberIn(t, words[0]), numberIn(t, words[3]), numberIn(t, words[5])
}

func aggregateMean(t *testing.T, args ...string) float64 {
	t.Helper()
	return float64(decode[record.Aggregate](t, stdoutOf(t, "aggregate", args, "--format=json")).Mean.EV)
}

// The game that deals the card is the one without bets on the street before.
func TestTheMeanOverEveryNextCardIsTheValueOfTheGameThatDealsIt(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		flags  string
		street string
		value  float64 // by counting outs, or NaN
	}{
		"wide":  {"--board=Qs9h5d3c --oop=QQ+,AK,AQs --ip=99-JJ,AQs,KQs,AJs --bets=75% --raises=a", "turn", anyNumber},
		"outs":  {"--board=Qs9h5d3c --oop=AA --ip=KK --bets=none", "turn", 50 * (42.0 - 2) / 44},
		"suits": {"--board=Qs9s5d --oop=AsAh,KsJs:0.5 --ip=9h9d,AsTs,KhQh --bets=none --bets=turn=a --target=0.3%", "flop", anyNumber},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			flags, dir := strings.Fields("--pot=100 --stack=200 --target=0.02% "+c.flags), t.TempDir()
			dealt := resultOf(t, "solve", flags, "--bets="+c.street+"=none")
			mean, lower, upper := printedMean(t, stdoutOf(t, "sweep", flags, "--boards=all", "--out", dir))
			if lower > dealt.Upper || upper < dealt.Lower {
				t.Errorf("the mean is proven from %v to %v, and the game from %v to %v", lower, upper, dealt.Lower, dealt.Upper)
			}
			expectNear(t, "the aggregate's mean", aggregateMean(t, dir), mean, 0.01)
			if !math.IsNaN(c.value) {
				expectNear(t, "the mean", mean, c.value, 0.001)
			}
		})
	}
}

// With no bets, the EV after the turn 7c is the equity, pooled over all deals with either flop and that card.
func TestAnAggregateCountsTheChanceOfTheCardsInItsLine(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	stdoutOf(t, "sweep", strings.Fields("--oop=7c7d,7h7s --ip=AsAh --pot=100 --stack=100 --bets=none --boards=7h2c2d,Ks9d4h --out "+dir))
	// The flop 7h2c2d leaves oop only 7c7d, so the turn 7c never comes. Ks9d4h then leaves 7h7s, and ip two outs.
	expectSame(t, "the mean", aggregateMean(t, dir, "--line=r:x:x:7c"), 50*(42.0-2)/44)
	a := decode[record.Aggregate](t, stdoutOf(t, "aggregate", []string{dir, "--line=r:x:x:3s", "--format=json"}))
	expectSame(t, "the share of the flop that leaves one hand of two", a.Tasks[0].Share, 1.0/3)

	// The first flop leaves one hand of two. The second leaves both, and the turn 8s then one.
	dir = t.TempDir()
	stdoutOf(t, "sweep", strings.Fields("--oop=7c7d,8h8s --ip=AsAh --pot=100 --stack=100 --bets=none --boards=8h2c2d,Ks9d4h --out "+dir))
	a = decode[record.Aggregate](t, stdoutOf(t, "aggregate", []string{dir, "--line=r:x:x:8s", "--format=json"}))
	expectSame(t, "the share of the flop on which the turn blocks nothing", a.Tasks[0].Share, 0.5)
}

func TestAFolderHasOneMean(t *testing.T) {
	if testing.Short() {
		t.Skip("sweeps many boards")
	}
	t.Parallel()
	flags := strings.Fields("--oop=AA,KQs --ip=JJ,AKs --pot=100 --stack=50 --bets=none --target=0.01%")
	for _, lists := range [][2]string{{"subset:2", "subset:3"}, {"Jd8d3s:5000", "subset:2"}, {"Ks7h2d,Ah9c4c:3", "Jd8d3s:2"}} {
		dir := t.TempDir()
		stdoutOf(t, "sweep", flags, "--boards", lists[0], "--out", dir)
		mean, _, _ := printedMean(t, stdoutOf(t, "sweep", flags, "--boards", lists[1], "--out", dir))
		expectNear(t, "the aggregate's mean", aggregateMean(t, dir), mean, 0.001)
		whole := lists[1]
		if !strings.HasPrefix(whole, "subset") {
			whole = lists[0] + "," + lists[1]
		}
		want, _, _ := printedMean(t, stdoutOf(t, "sweep", flags, "--boards", whole))
		expectNear(t, "the mean after "+lists[0], mean, want, 0.001)
	}
}

// The release wrote this folder. It has no chances, and has the river Kd twice, with the turn in two orders.
// On that river the kings, of which it leaves half, win. On the other one the aces do.
func TestAReleasedFolderGetsTheRightMeanAndCarriesOn(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	failOn(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "boards-v2"))))
	resultsOf(t, 3, "merge", []string{dir})
	expectSame(t, "the mean", aggregateMean(t, dir), (50-50*0.5)/1.5)

	flags := strings.Fields("--board=3c5d9hQs --oop=AA:0.5 --ip=KK --pot=100 --stack=50 --bets=none --boards=2s,7s --out " + dir)
	stdout, stderr := metanash(t, 0, append([]string{"sweep"}, flags...)...)
	expectSaid(t, stderr, "read 1 from")
	mean, _, _ := printedMean(t, stdout)
	expectNear(t, "the mean with a third river", mean, (50+50-50*0.5)/2.5, 0.005)
	expectSame(t, "the aggregate's", aggregateMean(t, dir), (50+50-50*0.5)/2.5)
}
