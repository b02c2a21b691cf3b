// Package choice defines the flags that take one of a few words, and has the shell complete them.
package choice

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/study/variant"
)

// Complete has the shell offer the choices for a flag.
func Complete(cmd *cobra.Command, flag string, choices ...string) {
	offer := cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
	if err := cmd.RegisterFlagCompletionFunc(flag, offer); err != nil {
		panic(err) // the flag was not defined
	}
}

// Add defines a flag for each option. The choices in force are the defaults.
func Add(cmd *cobra.Command, options ...variant.Option) {
	for _, o := range options {
		cmd.Flags().Var(value{o}, o.Flag, o.Usage+": "+strings.Join(o.Choices, ", "))
		Complete(cmd, o.Flag, o.Choices...)
	}
}

type value struct{ variant.Option }

func (value) Type() string { return "value" }
