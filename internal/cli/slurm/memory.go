package slurm

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/study"
)

// shardMemory returns the bytes to ask Slurm for, or 0 if the user has asked through the
// environment. It refuses shards that would not fit in what the user allows. This machine's
// own limit says nothing of the nodes', so passing it is only worth a warning.
func shardMemory(ctx context.Context, sweep *study.SweepPlan, o study.Options, shards int) (int64, error) {
	granted := grantedMemory(o.Threads)
	solving, peak, err := sweep.ShardMemory(ctx, shards, granted.Bytes, granted.Cause)
	if err != nil || granted.Bytes > 0 {
		return 0, err
	}
	if here := memory.OfProcess(); o.MaxMemory == 0 && solving > here.Bytes {
		o.Warn(fmt.Sprintf("each shard needs about %s of memory, and here %v", memory.Format(solving), here))
	}
	// The margin covers the error of the estimate, a checkpoint, and garbage. A solve may go
	// on in wider numbers only as far as --max-memory allows, so that is asked for if given.
	const spare = 256 << 20
	return max(peak*3/2, o.MaxMemory) + spare, nil
}

// grantedMemory returns what sbatch's own variables ask for each shard, or else no bytes.
func grantedMemory(cpus int) memory.Limit {
	for _, name := range []string{"SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU"} {
		text := strings.TrimSpace(os.Getenv(name))
		if text == "" {
			continue
		}
		if strings.Trim(text, "0123456789") == "" {
			text += "M"
		}
		bytes, err := memory.Parse(text)
		if name == "SBATCH_MEM_PER_CPU" && bytes < memory.Unknown/job.MaxThreads {
			bytes *= int64(cpus)
		}
		if err != nil || name == "SBATCH_MEM_PER_GPU" { // 0 is a whole node
			bytes = memory.Unknown
		}
		return memory.Limit{Bytes: bytes, Cause: name}
	}
	return memory.Limit{}
}
