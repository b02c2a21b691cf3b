package cli

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

// Without locks, a bet of the pot is worth 25 to oop on the polar river.
func TestValueOfWhatALockCosts(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		locks       []string
		locked      string
		value, cost float64
	}{
		// Half of the showdowns are won.
		{locks: []string{"--lock=r=x"}, locked: "oop", value: 0, cost: 25},
		// oop stops bluffing: AA wins 50 and 80% of a bet, and QQ loses 50.
		{locks: []string{"--lock=r:b100=f:0.2,c:0.8"}, locked: "ip", value: 40, cost: 15},
		// Every hand wins the pot, and the cost is given for oop.
		{locks: []string{"--lock=r=b100", "--lock=r:b100=f"}, locked: "both", value: 50, cost: -25},
	} {
		flags := append(polarFlags("--stack=100", "--bets=oop=a"), c.locks...)
		got := resultOf(t, "solve", flags)
		if got.Locked != c.locked {
			t.Errorf("%v lock %q, want %q", c.locks, got.Locked, c.locked)
		}
		expectNear(t, c.locked+": the value", got.Value, c.value, polarError)
		expectNear(t, c.locked+": the value without locks", got.Unlocked, 25, polarError)
		expectNear(t, c.locked+": the cost", got.LockCost, c.cost, 2*polarError)
		expectPrintedNear(t, stdoutOf(t, "solve", flags), "the locks cost", 2*polarError, c.cost, 25)
	}
}

// With rake, what ip loses is not what oop gains: a fold leaves a smaller pot to be raked.
func TestValueOfWhatALockCostsWithRake(t *testing.T) {
	t.Parallel()
	flags := polarFlags("--stack=100", "--bets=oop=a", "--rake=10%")
	free := resultOf(t, "solve", flags)
	locked := resultOf(t, "solve", flags, "--lock=r:b100=c")
	// Against a sure call, AA bets and wins 150. QQ checks, and ip wins 50 less a rake of 10.
	const valueIP = (-150 + 40) / 2.0
	expectNear(t, "ip's EV", locked.ValueIP, valueIP, 0.05)
	expectNear(t, "the cost", locked.LockCost, free.ValueIP-valueIP, 0.05)
}

// oop is locked to a check, which is worth 0. So the cost is the value of each task's own game.
func TestValueOfWhatALockCostsInEachTask(t *testing.T) {
	t.Parallel()
	flags := polarFlags("--bets=oop=a", "--lock=r=x", "--stacks=50,100,300", "--threads=1")
	for _, got := range resultsOf(t, 3, "sweep", flags) {
		want := polarValue(100, got.Stack)
		expectNear(t, fmt.Sprint("the cost at stack ", got.Stack), got.LockCost, want, 2*polarError)
	}
	flags = polarFlags("--stack=500", "--lock=r=x", "--threads=1")
	for _, got := range resultsOf(t, 2, "sweep", flags, "--bets=oop={x}%", "--vary=x=50,200") {
		expectNear(t, fmt.Sprint("the cost at ", got.Vary), got.LockCost, polarValue(100, got.Vary["x"]), 2*polarError)
	}
	// With w times as many best hands, oop still adds half a bluff to each, and wins the pot with them.
	for _, got := range resultsOf(t, 2, "sweep", flags, "--bets=oop=100%", "--oop=AA:{w},QQ", "--vary=w=0.25,0.5") {
		best := got.Vary["w"] / (1 + got.Vary["w"])
		expectNear(t, fmt.Sprint("the cost at ", got.Vary), got.LockCost, 100*best/2, 2*polarError)
	}
}

// ip always calls, so oop bets only its best hands, and wins half of a bet.
func TestValueOfWhatALockCostsInATable(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	swept := stdoutOf(t, "sweep", polarFlags("--bets=oop=a", "--lock=r:a=c", "--stacks=50,300", "--out", dir))
	for _, text := range []string{swept, stdoutOf(t, "merge", []string{dir})} {
		for _, stack := range []float64{50, 300} {
			cost := stack/2 - polarValue(100, stack)
			expectPrintedNear(t, text, fmt.Sprint(stack), 2*polarError, stack/2, 0, 0, anyNumber, 0.001, cost, 50, 50)
		}
	}
}

func TestValueOfALockThatSumsToNearlyOne(t *testing.T) {
	t.Parallel()
	// ip folds too often, so oop bets every hand. A call then wins as much as it loses.
	got := resultOf(t, "solve", polarFlags("--stack=100", "--bets=oop=a", "--lock=r:b100=f:0.784,c:0.196"))
	expectNear(t, "the value", got.Value, 50*0.784/0.98, polarError)

	path, _ := smallRiver.withLocks("r:b40=f:0.49,c:0.294,b200:0.196").save(t)
	for hand, probabilities := range exportedStrategy(t, path)["r:b40"].Hands {
		for a, want := range []float64{0.5, 0.3, 0.2} {
			expectSame(t, "a probability of "+hand.String(), probabilities[a], want)
		}
	}
}

// The rules are those of the table in docs/locks.md.
func TestValueOfAShiftedLock(t *testing.T) {
	t.Parallel()
	const weakest, strongest = -1, 1
	base, _ := smallRiver.save(t, "--tremble=0.15") // so that every action has room to move
	before := exportedStrategy(t, base)
	for _, c := range []struct {
		line, play string
		changes    []float64 // of each action's frequency
		first      float64   // the hands that move first
	}{
		{"r:b40", "f:-5%", []float64{-0.05, 0.05, 0}, strongest},
		{"r:b40", "c:-5%", []float64{0.05, -0.05, 0}, weakest},
		{"r:b40", "c:+0.05", []float64{-0.05, 0.05, 0}, strongest},
		{"r:b40", "b200:-5%", []float64{0, 0.05, -0.05}, weakest},
		{"r", "x:-5%", []float64{-0.05, 0.05}, strongest},
		{"r", "x:+10%", []float64{0.1, -0.1}, weakest},
		{"r", "b40:-5%", []float64{0.05, -0.05}, weakest},
		{"r:x:b40:b200", "f:+10%", []float64{0.1, -0.1}, weakest},
		{"r:b40", "keep", []float64{0, 0, 0}, weakest},
	} {
		lock := c.line + "=" + c.play
		t.Run(lock, func(t *testing.T) {
			path, _ := smallRiver.save(t, "--lock-from", base, "--lock", lock, "--no-lock-cost")
			// A shift is measured against the opponent's saved play.
			after := maps.Clone(before)
			after[c.line] = exportedStrategy(t, path)[c.line]
			old := smallRiver.summaries(t, before, c.line)[0]
			shifted := smallRiver.summaries(t, after, c.line)[0]
			for a, action := range shifted.Actions {
				expectSame(t, "the change of "+action.Name, action.Frequency-old.Actions[a].Frequency, c.changes[a])
			}
			hasMoved := func(hand poker.Hand) bool {
				return math.Abs(after[c.line].Hands[hand][1]-before[c.line].Hands[hand][1]) > roundingError
			}
			for moved := range old.Reach[old.Player] {
				for kept := range old.Reach[old.Player] {
					lead := c.first * (old.Hands[kept].Equity - old.Hands[moved].Equity)
					if hasMoved(moved) && !hasMoved(kept) && lead > roundingError {
						t.Fatalf("%v moved before %v", moved, kept)
					}
				}
			}
		})
	}
}

func TestValueOfAShiftThatLacksRoom(t *testing.T) {
	t.Parallel()
	base, _ := smallRiver.withLocks("r:b40=f:0.75,c:0.25").save(t)
	path := filepath.Join(t.TempDir(), "shifted.mns")
	_, warning := metanash(t, 0, "solve", "--warm", base, "--lock=r:b40=f:+40%", "--out", path)
	expectSame(t, "the frequency of a fold", shownAt(t, path, "r:b40").Actions[0].Frequency, 1)
	if !strings.Contains(warning, "room for only +25%") {
		t.Errorf("it warns %q", warning)
	}
}

// With all of one player's play kept, the other plays a best response to it.
func TestValueOfKeepingAPlayer(t *testing.T) {
	t.Parallel()
	base, _ := smallRiver.save(t)
	want := smallRiver.bracket(t, exportedStrategy(t, base))
	for player, value := range map[string]float64{"ip": want.Upper, "oop": want.Lower} {
		got := resultOf(t, "solve", smallRiver.flags("--target=0.001%", "--lock-from", base, "--lock", player+"=keep"))
		expectNear(t, "the value with "+player+" kept", got.Value, value, 2*got.Target)
	}
}

func TestValueAfterLocksAreAddedAndDropped(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "locked.mns")
	stdoutOf(t, "solve", polarFlags("--stack=100", "--bets=oop=a", "--lock=r:b100=c", "--out", path))
	warm := []string{"--warm", path, "--target=0.001%"}
	expectNear(t, "the value with the saved lock", resultOf(t, "solve", warm).Value, 50, polarError)
	expectNear(t, "the value with one more", resultOf(t, "solve", warm, "--lock=r=b100").Value, 0, polarError)
	expectNear(t, "the value with none", resultOf(t, "solve", warm, "--lock=none").Value, 25, polarError)
}
