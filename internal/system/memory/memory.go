// Package memory says how much memory this process may use, and reads and
// writes amounts of it.
package memory

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Unknown stands for no known limit.
const Unknown = math.MaxInt64

const prefixes = "KMGTPE"

// Parse reads an amount such as 512M, 1.5GiB or 1000000. All multiples are powers of 1024.
func Parse(text string) (int64, error) {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(strings.TrimSpace(text)), "IB"), "B")
	shift := 0
	if n := len(number); n > 0 {
		if i := strings.IndexByte(prefixes, number[n-1]); i >= 0 {
			number, shift = number[:n-1], 10*(i+1)
		}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	value = math.Ldexp(value, shift)
	if err != nil || !(value >= 1 && value < Unknown) {
		return 0, errors.New("want a positive amount such as 512M or 8G")
	}
	return int64(value), nil
}

// Format writes an amount for people to read.
func Format(bytes int64) string {
	if bytes < 1024 {
		return strconv.FormatInt(bytes, 10) + " B"
	}
	value, prefix := float64(bytes)/1024, 0
	for ; value >= 1024; prefix++ {
		value /= 1024
	}
	return strconv.FormatFloat(value, 'f', 1, 64) + " " + prefixes[prefix:prefix+1] + "iB"
}
