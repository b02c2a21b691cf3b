package tasklist

import (
	"fmt"
	"math"
)

// Setting returns value, or fallback if value is 0. It refuses what is
// negative or not finite.
func Setting[N int | float64](name string, value, fallback N) (N, error) {
	if !(value >= 0) || math.IsInf(float64(value), 0) {
		return 0, fmt.Errorf("the setting %s is %v; it must be finite and not negative", name, value)
	}
	if value == 0 {
		return fallback, nil
	}
	return value, nil
}

// Rate is Setting for a rate on payoffs scaled to a range of 2.
func Rate(value, fallback float64) (float64, error) {
	if value > 1e6 {
		return 0, fmt.Errorf("the setting Rate is %v; the limit is 1e6", value)
	}
	return Setting("Rate", value, fallback)
}

// CheckNumbers refuses NaN, and magnitudes over limit.
func CheckNumbers(name string, values []float64, limit float64) error {
	for i, v := range values {
		if !(math.Abs(v) <= limit) {
			return fmt.Errorf("number %d of %s is %v; the limit is ±%v", i+1, name, v, limit)
		}
	}
	return nil
}

// Percent converts an amount of payoffs scaled to a range of 2 into a
// percentage of that range.
func Percent(amount float64) float64 { return 50 * amount }
