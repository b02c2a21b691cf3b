package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study"
)

// A parsedFlag checks its value as the command line is read, so that pflag's
// error names the flag. It remembers what was typed, for a job script to repeat.
type parsedFlag struct {
	set   func(text string) error
	texts []string
}

func newFlag[T any](target *T, parse func(string) (T, error)) *parsedFlag {
	return &parsedFlag{set: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}
}

// textFlag returns a flag for any text but "". Package study reads it.
func textFlag(target *string) *parsedFlag { return newFlag(target, words.NonEmpty) }

func (f *parsedFlag) Set(text string) error {
	f.texts = append(f.texts, text)
	return f.set(text)
}

func (f *parsedFlag) String() string { return strings.Join(f.texts, " ") }
func (f *parsedFlag) Type() string   { return "value" }

// plainFlagError rewords the complaints of strconv, which pflag's own number flags pass on.
func plainFlagError(_ *cobra.Command, err error) error {
	invalid, isValue := errors.AsType[*pflag.InvalidValueError](err)
	number, isNumber := errors.AsType[*strconv.NumError](err)
	if !isValue || !isNumber {
		return err
	}
	want := "want a whole number"
	switch {
	case errors.Is(number, strconv.ErrRange):
		want = "it is out of range"
	case number.Func == "ParseFloat":
		want = "want a number"
	case number.Func == "ParseUint":
		want += ", 0 or more"
	case number.Func == "ParseBool":
		want = "want no value, true or false"
	}
	return fmt.Errorf("invalid argument %q for %q flag: %s", invalid.GetValue(), "--"+invalid.GetFlag().Name, want)
}

// givenFlags returns the flags on the command line as arguments, less the named ones.
func givenFlags(cmd *cobra.Command, except ...string) []string {
	var args []string
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if slices.Contains(except, flag.Name) {
			return
		}
		texts := []string{flag.Value.String()}
		if parsed, ok := flag.Value.(*parsedFlag); ok {
			texts = parsed.texts
		}
		for _, text := range texts {
			args = append(args, "--"+flag.Name+"="+text)
		}
	})
	return args
}

// typed returns the texts that a parsedFlag was given, if the command has it.
func typed(cmd *cobra.Command, name string) []string {
	if flag := cmd.Flags().Lookup(name); flag != nil {
		return flag.Value.(*parsedFlag).texts
	}
	return nil
}

// firstGiven returns the first of the named flags that is on the command line, or "".
func firstGiven(cmd *cobra.Command, names ...string) string {
	if i := slices.IndexFunc(names, cmd.Flags().Changed); i >= 0 {
		return "--" + names[i]
	}
	return ""
}

// refusePokerFlags fails if any of the named flags is given for a general game.
func refusePokerFlags(cmd *cobra.Command, game *study.Game, names ...string) error {
	if flag := firstGiven(cmd, names...); flag != "" && game.General != nil {
		return usage.Errorf("%s is for a poker spot, and %s is a general game", flag, game.Name)
	}
	return nil
}
