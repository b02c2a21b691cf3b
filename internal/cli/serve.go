package cli

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/app"
)

type serveFlags struct {
	port      int
	noOpen    bool
	ranges    string
	maxMemory int64
}

func serveCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve [FILE|DIR]",
		Short: "Build, solve and browse poker spots in your browser",
		Long: `Run the app, and print its address. It works offline, answers only this machine,
and reads and writes only under DIR, or the folder of FILE, or else the current
one. A saved solution or a sweep's folder is shown at once. Ctrl-C ends it.`,
		Example: "  metanash serve\n  metanash serve river.mns --port 8080 --no-open",
		Args:    cobra.MaximumNArgs(1),
		RunE:    f.run,
	}
	flags := cmd.Flags()
	flags.Var(newFlag(&f.port, words.Between(0, math.MaxUint16)), "port",
		"listen on port `N` (default any that is free)")
	flags.Var(textFlag(&f.ranges), "ranges", "also offer the range files under `DIR`, such as those of another tool")
	flags.BoolVar(&f.noOpen, "no-open", false, "do not open the address in a browser")
	flags.Var(newFlag(&f.maxMemory, memory.Parse), "max-memory",
		"refuse solves that together need over `SIZE` (default all that the process may use)")
	return cmd
}

func (f *serveFlags) run(cmd *cobra.Command, args []string) error {
	dir, first := ".", ""
	if len(args) > 0 {
		if dir = args[0]; atomicfile.IsRegular(dir) {
			dir, first = filepath.Dir(dir), filepath.Base(dir)
		} else if store.IsSaved(dir) {
			first = "."
		}
	}
	limitGarbage(f.maxMemory)
	server, err := app.New(app.Options{Dir: dir, Ranges: f.ranges, Port: f.port, MaxMemory: f.maxMemory})
	if err == nil && first != "" {
		err = server.Open(first)
	}
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintln(cmd.OutOrStdout(), server.Address()); err != nil {
		return err
	}
	warnf(cmd, "open that address in a browser on this machine; Ctrl-C ends the app")
	for _, name := range server.Interrupted() {
		warnf(cmd, "the solve of %q was interrupted, and can be carried on from its tab", name)
	}
	if !f.noOpen {
		if err := openBrowser(server.Address()); err != nil {
			warnf(cmd, "cannot start a browser: %v", err)
		}
	}
	rescued, err := server.Serve(cmd.Context())
	for _, path := range rescued {
		warnf(cmd, "a solve that was not saved is now in %s", path)
	}
	return err
}

func openBrowser(address string) error {
	opener := exec.Command("xdg-open", address)
	switch runtime.GOOS {
	case "darwin":
		opener = exec.Command("open", address)
	case "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	}
	if err := opener.Start(); err != nil {
		return err
	}
	go func() { _ = opener.Wait() }() // the address is printed, whatever becomes of it
	return nil
}
