package cli

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study/record"
)

// scaleFlags say how show counts EVs.
type scaleFlags struct {
	scale    record.EVScale
	remember bool
}

func (f *scaleFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.scale.FromDecision, "from-decision", false, "count EVs from the decision, so that a fold is worth 0")
	flags.Var(newFlag(&f.scale.BigBlind, parseBigBlind), "big-blind", "give EVs in big blinds of this `AMOUNT`, or 0 for chips")
	flags.BoolVar(&f.remember, "remember", false, "keep those two choices for every later show, but for --json")
}

func parseBigBlind(text string) (float64, error) {
	amount, ok := words.NonNegative(text)
	if !ok {
		return 0, errors.New("want a finite amount, or 0 for chips")
	}
	return amount, nil
}

// choose returns what the flags say. For text it takes the rest from the choice that was remembered, and a script
// that reads JSON never depends on that.
func (f *scaleFlags) choose(cmd *cobra.Command, isJSON bool) (record.EVScale, error) {
	dir, err := os.UserConfigDir()
	path := filepath.Join(dir, "metanash", "show.json")
	switch {
	case f.remember && err != nil:
		return f.scale, err
	case f.remember:
		return f.scale, rememberScale(path, f.scale)
	case isJSON || err != nil:
		return f.scale, nil
	}
	var scale record.EVScale
	if text, err := os.ReadFile(path); err == nil && (json.Unmarshal(text, &scale) != nil || scale.BigBlind < 0) {
		warnf(cmd, "passing over %s, which is damaged; --remember writes it again", path)
		scale = record.EVScale{}
	}
	if cmd.Flags().Changed("from-decision") {
		scale.FromDecision = f.scale.FromDecision
	}
	if cmd.Flags().Changed("big-blind") {
		scale.BigBlind = f.scale.BigBlind
	}
	return scale, nil
}

func rememberScale(path string, scale record.EVScale) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(scale) })
}
