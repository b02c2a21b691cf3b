package cli

// The value_*_test.go files check the numbers that a user sees. They run the binary, and
// take what they expect from a closed form, from package pokertest's loops over an exported
// strategy, or from a separate solve. This file has the comparisons that they share.

import (
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// roundingError is what two sums of the same terms may differ by, in chips or as a share.
const roundingError = 1e-7

// anyNumber stands for a printed number that is not checked, such as a count of iterations.
var anyNumber = math.NaN()

// A printedResult is a line of JSON from solve, sweep, merge or eval.
type printedResult struct {
	Board                 string
	Weight, Chance, Stack float64
	Vary                  map[string]float64
	Value                 float64
	ValueIP               float64 `json:"value_ip"`
	Lower                 float64 `json:"value_lower"`
	Upper                 float64 `json:"value_upper"`
	Gap                   float64
	GainOOP               float64 `json:"gain_oop"`
	GainIP                float64 `json:"gain_ip"`
	Exploitability        float64
	PercentOfPot          float64 `json:"exploitability_pct_pot"`
	Target                float64
	Draft                 int
	DraftExploitability   float64 `json:"draft_exploitability"`
	Iterations            int
	Converged             bool
	Locked                string
	LockCost              float64 `json:"lock_cost"`
	Unlocked              float64 `json:"value_unlocked"`
	Actions               []struct {
		Action    string
		Frequency float64
	}
}

// stdoutOf runs a command that must succeed.
func stdoutOf(t *testing.T, command string, args []string, more ...string) string {
	t.Helper()
	stdout, _ := metanash(t, 0, slices.Concat([]string{command}, args, more)...)
	return stdout
}

// resultsOf is stdoutOf with --json, for a command that must print n results.
func resultsOf(t *testing.T, n int, command string, args []string, more ...string) (all []printedResult) {
	t.Helper()
	for line := range strings.Lines(stdoutOf(t, command, slices.Concat(args, more), "--json")) {
		all = append(all, decode[printedResult](t, line))
	}
	if len(all) != n {
		t.Fatalf("%s printed %d results, want %d", command, len(all), n)
	}
	return all
}

func resultOf(t *testing.T, command string, args []string, more ...string) printedResult {
	t.Helper()
	return resultsOf(t, 1, command, args, more...)[0]
}

func failOn(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expectNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g within %.3g", what, got, want, tolerance)
	}
}

func expectSame(t *testing.T, what string, got, want float64) {
	t.Helper()
	expectNear(t, what, got, want, roundingError)
}

// expectPrinted finds the first line that begins with a label, and compares the numbers after
// the label with want, each to its last digit. A percentage is read without its sign.
func expectPrinted(t *testing.T, text, label string, want ...float64) {
	t.Helper()
	expectPrintedNear(t, text, label, roundingError, want...)
}

// expectPrintedNear allows each number a further error.
func expectPrintedNear(t *testing.T, text, label string, further float64, want ...float64) {
	t.Helper()
	var numbers []string
	for word := range strings.FieldsSeq(textAfter(t, text, label)) {
		word = strings.Trim(word, "(),;%")
		if _, err := strconv.ParseFloat(word, 64); err == nil {
			numbers = append(numbers, word)
		}
	}
	if len(numbers) != len(want) {
		t.Fatalf("%q is followed by %v, want %v, in:\n%s", label, numbers, want, text)
	}
	for i, number := range numbers {
		if !math.IsNaN(want[i]) {
			what := "number " + strconv.Itoa(i+1) + " after " + strconv.Quote(label)
			expectNear(t, what, numberIn(t, number), want[i], lastDigitOf(number)/2+further)
		}
	}
}

// textAfter returns the rest of the first line that begins with a label. Runs of spaces count as one.
func textAfter(t *testing.T, text, label string) string {
	t.Helper()
	for line := range strings.Lines(text) {
		if rest, ok := strings.CutPrefix(strings.Join(strings.Fields(line), " "), label+" "); ok {
			return rest
		}
	}
	t.Fatalf("no line begins with %q in:\n%s", label, text)
	return ""
}

// lastDigitOf returns 0.01 for "3.14", and 1e-6 for "2.5e-05".
func lastDigitOf(number string) float64 {
	mantissa, exponent, _ := strings.Cut(number, "e")
	_, fraction, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent) // 0 if there is none
	return math.Pow10(power - len(fraction))
}

func numberIn(t *testing.T, text string) float64 {
	t.Helper()
	number, err := strconv.ParseFloat(text, 64)
	failOn(t, err)
	return number
}

// csvRecords returns the rows after the header, each by the names of its columns.
func csvRecords(t *testing.T, text string) (records []map[string]string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	failOn(t, err)
	for _, row := range rows[1:] {
		record := map[string]string{}
		for i, name := range rows[0] {
			record[name] = row[i]
		}
		records = append(records, record)
	}
	return records
}
