package analysis

import (
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/study/record"
)

// Columns names actions so that a size which a variable sets has one name, such as "{x}%", in all tasks.
type Columns struct {
	// isFixed holds the sizes that some task has although they are not its variable's value.
	isFixed map[string]bool
}

// Note takes the sizes of one task. It must be told of all before Names is called.
func (c *Columns) Note(v record.Variant, sizes []string) {
	for _, size := range sizes {
		if c.isFixed == nil {
			c.isFixed = map[string]bool{}
		}
		c.isFixed[size] = c.isFixed[size] || variableOf(v, size) == size
	}
}

// Names returns the column of each size.
func (c *Columns) Names(v record.Variant, sizes []string) []string {
	names := slices.Clone(sizes)
	for i, size := range sizes {
		if !c.isFixed[size] {
			names[i] = variableOf(v, size)
		}
	}
	return names
}

func variableOf(v record.Variant, size string) string {
	for _, name := range v.Names() {
		if unit, ok := strings.CutPrefix(size, textio.Amount(v.Vary[name])); ok && unit != "" && !strings.ContainsAny(unit[:1], ".0123456789") {
			return "{" + name + "}" + unit
		}
	}
	return size
}

// Merge adds to a list the names that it lacks, each before the one that follows it in its own list.
func Merge(all, names []string) []string {
	next := len(all)
	for _, name := range slices.Backward(names) {
		if !slices.Contains(all, name) {
			all = slices.Insert(all, next, name)
		}
		next = slices.Index(all, name)
	}
	return all
}
