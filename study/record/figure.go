package record

import (
	"encoding/json"
	"math"
	"strconv"
)

// A Figure is a number that may be undefined: null in JSON, and an empty cell in CSV.
type Figure float64

// IsDefined reports that it is finite.
func (f Figure) IsDefined() bool { return !math.IsNaN(float64(f)) && !math.IsInf(float64(f), 0) }

func (f Figure) String() string {
	if !f.IsDefined() {
		return ""
	}
	return strconv.FormatFloat(float64(f), 'g', -1, 64)
}

// MarshalJSON keeps every digit.
func (f Figure) MarshalJSON() ([]byte, error) {
	if !f.IsDefined() {
		return []byte("null"), nil
	}
	return []byte(f.String()), nil
}

// UnmarshalJSON reads null as NaN.
func (f *Figure) UnmarshalJSON(text []byte) error {
	*f = Figure(math.NaN())
	return json.Unmarshal(text, (*float64)(f))
}
