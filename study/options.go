package study

import (
	"io"

	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/study/record"
)

// ErrInvalid is what errors.Is finds in an error that comes of how something was asked for, and not of
// a file or the system. For those the command ends with status 2.
var ErrInvalid = errUsage

var errUsage = usage.Err

// Options says how games are solved, where the results go, and who is told of the work.
type Options struct {
	// Target is the exploitability to stop at: "0.5%" of the pot or of a general game's range of payoffs,
	// an amount such as "0.5", or "0" to run every iteration. The default for poker is 0.1%.
	Target string
	// Iterations caps the iterations. Threads caps the goroutines that work at once; no result depends on it.
	Iterations, Threads int
	// Draft, if positive, solves a flop with only this many rivers under each turn card: see poker.DefaultDraft.
	// That is many times faster, and proves nothing until [Solution.Prove]. From 48 up it is the exact solve.
	Draft int
	// Algo names the method. The default is the fastest for the game.
	Algo string
	// Tuning holds the flags of the paper's methods: {"eta": "0.01", "averaging": "linear"}.
	Tuning map[string]string
	// MaxMemory is the bytes past which work is refused. The default is all that the process may use.
	MaxMemory int64
	// NoLockCost does without the second solve that finds what a game's locks cost.
	NoLockCost bool
	// Warm is what a single solve starts from. If the Spec names no game, it is also its Base.
	Warm Source

	// Out is the file of a solve, or the folder of a sweep. Checkpoints are kept beside each file.
	Out string
	// Force lets a solve replace a better solution of the same game in Out.
	Force bool
	// Keep is the last street that is saved: "flop", "turn" or "river".
	Keep string

	// Stdin is read for a game or a lock that is named "-".
	Stdin io.Reader

	// The hooks may be nil. In a sweep, Warn and Progress may be called from several goroutines at once.
	Warn     func(message string)
	Progress func(record.Progress)
	// Counted is told how many of the tasks that a sweep has to solve, or of the hands of a review, are done, from 0 up.
	Counted func(done, total int)
	// Each is given the result of every task of a sweep, solved or read, in the sweep's order: each as
	// soon as all before it are known. An error from it ends the sweep.
	Each func(record.Result) error
}

func (o Options) warn(message string) {
	if o.Warn != nil {
		o.Warn(message)
	}
}

func (o Options) count(done, total int) {
	if o.Counted != nil {
		o.Counted(done, total)
	}
}

func (o Options) forJob() job.Options {
	return job.Options{
		Target: o.Target, Iterations: o.Iterations, Threads: o.Threads, Algo: o.Algo, Tuning: o.Tuning,
		NoLockCost: o.NoLockCost, IsSaved: o.Out != "", Keep: o.Keep, Draft: o.Draft, Warn: o.warn,
	}
}
