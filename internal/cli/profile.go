package cli

import (
	"github.com/pkg/profile"
	"github.com/spf13/cobra"
)

// A profiler serves --profile.
type profiler struct {
	kind    string
	running interface{ Stop() }
}

func (p *profiler) register(root *cobra.Command) {
	kinds := []string{"cpu", "mem", "trace"}
	root.PersistentFlags().Var(newFlag(&p.kind, oneOf(kinds...)), "profile",
		"write a profile of `KIND` cpu, mem or trace to cpu.pprof, mem.pprof or trace.out")
	completeWith(root, "profile", kinds...)
}

func (p *profiler) start() error {
	var mode func(*profile.Profile)
	var file string
	switch p.kind {
	case "cpu":
		mode, file = profile.CPUProfile, "cpu.pprof"
	case "mem":
		// MemProfileAllocs would leave the sampling rate at zero. The file holds both views.
		mode, file = profile.MemProfile, "mem.pprof"
	case "trace":
		mode, file = profile.TraceProfile, "trace.out"
	default:
		return nil
	}
	// The library ends the process if it cannot make the file.
	if err := checkWritable("--profile", file); err != nil {
		return err
	}
	p.running = profile.Start(mode, profile.ProfilePath("."), profile.NoShutdownHook)
	return nil
}

func (p *profiler) stop() {
	if p.running != nil {
		p.running.Stop()
	}
}
