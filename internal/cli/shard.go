package cli

import (
	"fmt"
	"strings"

	"github.com/metanash/metanash/internal/study/store"
)

// A shard is one of count contiguous runs of tasks, numbered from 1.
type shard struct{ index, count int }

func parseShard(text string) (shard, error) {
	indexText, countText, _ := strings.Cut(text, "/")
	count, countErr := between(1, store.MaxTasks)(countText)
	index, indexErr := between(1, count)(indexText)
	if countErr != nil || indexErr != nil {
		return shard{}, fmt.Errorf("want I/N with I from 1 to N, such as 3/8, and N at most %d", store.MaxTasks)
	}
	return shard{index, count}, nil
}

// span returns the shard's tasks, first to end-1.
func (s shard) span(tasks int) (first, end int) {
	return (s.index - 1) * tasks / s.count, s.index * tasks / s.count
}
