package slurm

import (
	"strconv"
	"strings"
)

const plainCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_"

func isPlain(word string) bool { return word != "" && strings.Trim(word, plainCharacters) == "" }

// shellWord quotes word so that a POSIX shell reads it as one literal argument.
// sbatch refuses a script with "\r\n" in it, so an empty pair of quotes parts the two.
func shellWord(word string) string {
	if isPlain(word) {
		return word
	}
	return "'" + strings.NewReplacer("'", `'\''`, "\r", "\r''").Replace(word) + "'"
}

func shellLine(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = shellWord(word)
	}
	return strings.Join(quoted, " ")
}

// directiveWord quotes word for an #SBATCH line. No shell reads those: sbatch
// groups by quotes, lets a backslash escape a quote, and expands nothing.
func directiveWord(word string) string {
	if isPlain(word) {
		return word
	}
	return `"` + strings.ReplaceAll(word, `"`, `\"`) + `"`
}

// indexList writes ascending indices as --array takes them: 1-3,7.
func indexList(indices []int) string {
	var runs []string
	for first := 0; first < len(indices); {
		last := first
		for last+1 < len(indices) && indices[last+1] == indices[last]+1 {
			last++
		}
		run := strconv.Itoa(indices[first])
		if last > first {
			run += "-" + strconv.Itoa(indices[last])
		}
		runs = append(runs, run)
		first = last + 1
	}
	return strings.Join(runs, ",")
}
