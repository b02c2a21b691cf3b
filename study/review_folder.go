package study

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/study/record"
)

// recallOrReview takes the hand's result from the folder Options.Out if it is there, and otherwise puts it there.
func (c *handCase) recallOrReview(ctx context.Context) (record.ReviewedHand, error) {
	a, err := c.assume(ctx)
	if err != nil {
		return record.ReviewedHand{}, err
	}
	reviewed := c.describe(a)
	path := c.pathOf(reviewed)
	if kept, ok := recall(path); ok && c.how.Solved == nil {
		return kept, nil
	}
	if path != "" {
		if err := os.MkdirAll(c.options.Out, 0o777); err != nil {
			return reviewed, err
		}
	}
	if reviewed.Plays, err = c.judge(ctx, a); err != nil {
		return reviewed, unsolvedHand{error: err}
	}
	if path == "" {
		return reviewed, nil
	}
	return reviewed, atomicfile.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(reviewed) })
}

// pathOf names a hand's file by all that its result depends on, so that no other settings can find it.
// It returns "" if there is no folder.
func (c *handCase) pathOf(described record.ReviewedHand) string {
	if c.options.Out == "" {
		return ""
	}
	digest := sha256.New()
	fmt.Fprintln(digest, described, c.duel.Streets)
	for side, isHero := range c.isHero {
		if isHero {
			fmt.Fprintln(digest, side, c.player(side).Name, c.player(side).Cards)
		}
	}
	return filepath.Join(c.options.Out, fmt.Sprintf("hand-%.12x.json", digest.Sum(nil)))
}

// recall reports false for a file that is missing or damaged, whose hand is then solved again.
func recall(path string) (kept record.ReviewedHand, ok bool) {
	if !atomicfile.IsRegular(path) {
		return kept, false
	}
	file, err := os.Open(path)
	if err != nil {
		return kept, false
	}
	defer file.Close()
	const mostBytes = 1 << 20
	err = json.NewDecoder(io.LimitReader(file, mostBytes)).Decode(&kept)
	return kept, err == nil && len(kept.Plays) > 0
}
