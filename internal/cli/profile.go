package cli

import (
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/pkg/profile"
	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/choice"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/words"
)

// profiles holds, for each KIND of --profile, its mode and the file that it writes.
var profiles = map[string]struct {
	mode func(*profile.Profile)
	file string
}{
	"cpu":   {profile.CPUProfile, "cpu.pprof"},
	"mem":   {profile.MemProfile, "mem.pprof"},
	"trace": {profile.TraceProfile, "trace.out"},
}

// A profiler serves --profile.
type profiler struct {
	kind    string
	scratch string // the folder that the profile grows in, so that it appears whole
	running interface{ Stop() }
}

func (p *profiler) register(root *cobra.Command) {
	kinds := slices.Sorted(maps.Keys(profiles))
	root.PersistentFlags().Var(newFlag(&p.kind, words.OneOf(kinds...)), "profile",
		"write a profile of `KIND` cpu, mem or trace to cpu.pprof, mem.pprof or trace.out")
	choice.Complete(root, "profile", kinds...)
}

func (p *profiler) start() (err error) {
	if p.kind == "" {
		return nil
	}
	if err := atomicfile.CheckOutput("--profile", profiles[p.kind].file); err != nil {
		return err
	}
	if p.scratch, err = os.MkdirTemp(".", ".profile-"); err != nil {
		return err
	}
	p.running = profile.Start(profiles[p.kind].mode, profile.ProfilePath(p.scratch), profile.Quiet, profile.NoShutdownHook)
	return nil
}

// stop puts the profile in its place, if one was started, and says where that is.
func (p *profiler) stop(stderr io.Writer) {
	if p.running == nil {
		return
	}
	p.running.Stop()
	defer os.RemoveAll(p.scratch)
	file := profiles[p.kind].file
	if err := os.Rename(filepath.Join(p.scratch, file), file); err != nil {
		warn(stderr, "--profile: "+err.Error())
		return
	}
	warn(stderr, "the profile is in "+file)
}
