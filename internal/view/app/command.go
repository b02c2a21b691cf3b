package app

import (
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/text/shellword"
)

// command returns the command line that a form stands for. A file that it needs, and that
// does not exist yet, gets a name in capitals.
func (s *Server) command(form Form) string {
	words := []string{"metanash", "solve"}
	if form.Fields.isSweep() {
		words[1] = "sweep"
	}
	for _, flag := range sweepFields {
		for _, line := range form.Fields.sweepTexts(flag) {
			words = append(words, "--"+flag, line)
		}
	}
	for _, setting := range form.Fields.settings() {
		words = append(words, "--"+setting.Flag, setting.Text)
	}
	locks := form.Fields.lines("lock")
	for i, line := range locks {
		locks[i] = s.lockFlag(line)
		words = append(words, "--lock", locks[i])
	}
	if slices.ContainsFunc(locks, startsFromPlay) {
		words = append(words, "--lock-from", s.shelf.pathOf(form.From, form.FromSolution))
	}
	if target := form.Fields.target(); target != "" {
		words = append(words, "--target", target)
	}
	if form.Draft > 0 {
		words = append(words, "--draft="+strconv.Itoa(form.Draft))
	}
	for i, word := range words {
		words[i] = shellword.Quote(word)
	}
	command := strings.Join(words, " ")
	if rules := strings.Fields(form.Fields["rules"]); len(rules) > 0 {
		return "# This leaves out the rules that no flag states: " + strings.Join(rules, " ") + "\n" + command
	}
	return command
}

// lockFlag returns what --lock takes for a line of the form. The solution that a saved lock came
// with plays as that lock says.
func (s *Server) lockFlag(line string) string {
	saved, err := s.locks.find(line)
	switch {
	case err != nil:
		return line
	case len(saved.locks) > 1:
		return "LOCKS.csv"
	}
	return placeOf(saved.locks[0]) + "=keep"
}
