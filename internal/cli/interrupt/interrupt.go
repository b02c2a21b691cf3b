// Package interrupt turns signals into the end of a context.
package interrupt

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// Notify has the first Ctrl-C, SIGTERM or hang-up call cancel. A further Ctrl-C or SIGTERM
// ends the process at once. A further hang-up does not: a terminal that closes may send two.
func Notify(cancel context.CancelFunc) {
	// A write to a closed pipe now fails, where it would have killed the process.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // nohup must keep its meaning
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		<-signals
		signal.Reset(os.Interrupt, syscall.SIGTERM)
		cancel()
	}()
}
