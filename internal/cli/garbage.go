package cli

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/study/model"
)

// tuneCollector puts off the first collection until the heap holds 32 MB, so
// that a short solve never pays for one. From then on the heap may grow by half
// of what is in use, not double: vectors hold no pointers, so collecting is cheap.
func tuneCollector() {
	// Collecting before a large vector is made keeps the peak at what is live.
	vec.SetCollector(vec.Collector{Collect: runtime.GC, Release: debug.FreeOSMemory})
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(800) // of the runtime's least heap, 4 MB
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, 50)
}

// limitGarbage makes the collector work harder near the limit that --max-memory, or else the system, sets.
func limitGarbage(maxMemory int64) {
	limit := model.Options{MaxMemory: maxMemory}.Limit().Bytes
	const least = 256 << 20 // below this it would only collect without end
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), max(limit-limit/8, least)))
}
