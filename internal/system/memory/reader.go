package memory

import (
	"fmt"
	"io"
	"runtime/metrics"
)

// leastGrowth is what a parser may always take, however little room is left.
const leastGrowth = 32 << 20

// Guard returns a reader for a parser that cannot tell its needs beforehand. It
// fails once the process has grown by half of the room that it had under limit.
// The other half is for the next slice that the parser outgrows.
func Guard(r io.Reader, limit Limit) io.Reader {
	start := mapped()
	return guard{r: r, limit: limit, ceiling: start + max((limit.Bytes-start)/2, leastGrowth)}
}

type guard struct {
	r       io.Reader
	limit   Limit
	ceiling int64
}

func (g guard) Read(p []byte) (int, error) {
	if mapped() > g.ceiling {
		return 0, fmt.Errorf("the file is too large for the memory that the process may use: %v", g.limit)
	}
	return g.r.Read(p)
}

// mapped returns the bytes that the Go runtime has taken from the system.
func mapped() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
