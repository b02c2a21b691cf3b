package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/metanash/metanash/internal/study/store"
)

// parseStacks reads stacks and FROM:TO:STEP spans, set apart by commas.
func parseStacks(text string) ([]int64, error) {
	var stacks []int64
	for term := range strings.SplitSeq(strings.TrimSuffix(strings.TrimSpace(text), ","), ",") {
		from, to, step, err := parseSpan(term)
		if err != nil {
			return nil, err
		}
		if total := int64(len(stacks)) + (to-from)/step + 1; total > store.MaxTasks {
			return nil, fmt.Errorf("that is at least %d stacks, and the limit is %d", total, store.MaxTasks)
		}
		for stack := from; stack <= to; stack += step {
			stacks = append(stacks, stack)
		}
	}
	return stacks, nil
}

func parseSpan(term string) (from, to, step int64, err error) {
	parts := strings.Split(term, ":")
	if len(parts) == 1 {
		parts = []string{term, term, "1"}
	}
	if len(parts) != 3 {
		return 0, 0, 0, errors.New("want FROM:TO:STEP, such as 100:20000:100, or a list such as 500,1000,2500")
	}
	var numbers [3]int64
	for i, part := range parts {
		if numbers[i], err = parseStack(part); err != nil {
			return 0, 0, 0, fmt.Errorf("%.24q: %w", part, err)
		}
	}
	if numbers[0] > numbers[1] {
		return 0, 0, 0, fmt.Errorf("%s runs downward: FROM must not be above TO", term)
	}
	return numbers[0], numbers[1], numbers[2], nil
}
