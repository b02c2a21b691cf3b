package spec

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/template"
)

// A Variable is a number that a sweep varies.
type Variable struct {
	Name   string
	Values []float64 // ascending
}

// ParseVariable reads such as "x=20:200:5" or "x=33,50,75".
func ParseVariable(text string) (v Variable, err error) {
	name, list, _ := strings.Cut(text, "=")
	v.Name = strings.TrimSpace(name)
	if !template.IsName(v.Name) {
		return v, errors.New("want a name in small letters and its values, as in x=20:200:5 or x=33,50,75")
	}
	v.Values, err = parseSpans(list, "values", parseValue)
	slices.Sort(v.Values)
	if len(slices.Compact(slices.Clone(v.Values))) < len(v.Values) {
		err = errors.New("a value is listed twice")
	}
	return v, err
}

func parseValue(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(math.Abs(x) <= poker.MaxStack) || x != 0 && math.Abs(x) < 1e-15 {
		return 0, errors.New("want a plain number; a unit goes after the {x}")
	}
	return x + 0, nil // the sum drops the sign of -0
}

// Uses returns the settings that have the variable in them.
func (r Request) Uses(variable string) []Setting {
	return slices.DeleteFunc(slices.Clone(r.Settings), func(s Setting) bool {
		return !slices.Contains(template.Names(s.Text), variable)
	})
}

// Owner returns the player, "oop" or "ip", in whose settings alone a variable stands, or else "".
func (r Request) Owner(variable string) string {
	var owners []string
	for _, setting := range r.Uses(variable) {
		scope, _, _ := cutScope(setting.Text) // a text without a scope is both players'
		switch setting.Flag {
		case "oop", "donk":
			scope.player = "oop"
		case "ip":
			scope.player = "ip"
		}
		owners = append(owners, scope.player)
	}
	if len(slices.Compact(owners)) != 1 || slices.Contains(template.Names(r.Game), variable) {
		return ""
	}
	return owners[0]
}

// PutsDecimalsInAmounts reports that the variable gives some pot or stack a decimal point.
func (r Request) PutsDecimalsInAmounts(v Variable) bool {
	isAmount := func(s Setting) bool { return s.Flag == "pot" || s.Flag == "stack" }
	hasDecimals := func(x float64) bool { return x != math.Trunc(x) }
	return slices.ContainsFunc(r.Uses(v.Name), isAmount) && slices.ContainsFunc(v.Values, hasDecimals)
}
