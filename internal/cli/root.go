// Package cli is the metanash command line: flags in, and text out. Package study does the work.
// Results go to standard output; progress, warnings and errors go to standard error.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/cli/interrupt"
	"github.com/metanash/metanash/internal/cli/learn"
	"github.com/metanash/metanash/internal/cli/reproduce"
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/await"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
)

// Main runs the command in os.Args and returns its exit status. An empty
// version is taken from the build's own information.
func Main(version string) int {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	defer atomicfile.Abandon() // an interrupt may have left some work running
	var profiler profiler
	defer profiler.stop(os.Stderr)
	root, started := newRoot(version), false
	profiler.register(root)
	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		// --help and --version never get here, and so start no thread for signals.
		started = true
		tuneCollector()
		interrupt.Notify(cancel)
		root.SetOut(textio.ForTerminal(os.Stdout))
		if err := isa.Check(); err != nil {
			return usage.Errorf("%w", err)
		}
		return profiler.start()
	}

	command, err := root.ExecuteContextC(ctx)
	if err == nil || isClosedPipe(err) {
		return exit.Done
	}
	status := exit.Status(err)
	switch {
	case !started: // cobra refused the command, its flags or its arguments
		status = exit.BadUsage
	case status == exit.Failure && errors.Is(err, context.Canceled):
		status, err = exit.Unfinished, errors.New("interrupted")
	}
	warn(os.Stderr, err.Error())
	if status == exit.BadUsage {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", command.CommandPath())
	}
	return status
}

// A runFunc is the body of a command.
type runFunc = func(cmd *cobra.Command, args []string) error

// promptly is for a command that has nothing to save when it is interrupted.
func promptly(run runFunc) runFunc {
	return func(cmd *cobra.Command, args []string) error {
		return await.Done(cmd.Context(), func() error { return run(cmd, args) })
	}
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" {
		return errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)
	}
	return errors.Is(err, syscall.EPIPE)
}

func newRoot(version string) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "metanash",
		Short: "Solve two-player zero-sum games, singly or in warm-started families",
		Long: `metanash solves two-player zero-sum games: poker flops, turns and rivers, and any
game in Gambit's formats. Every answer comes with a proven bracket on its value.

Exit status: 0 done, 1 bad input or failure, 2 bad usage, 3 stopped before the
target (the results are still written).`,
		Example: `  metanash sweep river --stacks 100:20000:100
  metanash solve kuhn --strategy kuhn.csv`,
		Version:       cmp.Or(version, builtVersion()),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate(fmt.Sprintf("metanash {{.Version}} (%s %s/%s)\n", runtime.Version(), runtime.GOOS, runtime.GOARCH))
	root.SetFlagErrorFunc(plainFlagError)
	root.AddCommand(
		infoCommand(), solveCommand(), sweepCommand(), mergeCommand(), listCommand(), showCommand(), aggregateCommand(),
		exportCommand(), evalCommand(), simplifyCommand(), reviewCommand(), reportCommand(), serveCommand(),
		learn.Command(), reproduce.Command(),
	)
	return root
}

func builtVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func warnf(cmd *cobra.Command, format string, args ...any) {
	warn(cmd.ErrOrStderr(), fmt.Sprintf(format, args...))
}

// warner returns the hook for the warnings of package study.
func warner(cmd *cobra.Command) func(string) {
	return func(message string) { warn(cmd.ErrOrStderr(), message) }
}

// warn prints a message, which may hold a file's labels or a path.
func warn(w io.Writer, message string) { fmt.Fprintln(w, "metanash:", textio.Escaped(message)) }
