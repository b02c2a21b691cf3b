// Package damage tells whether a saved file is as it was written.
package damage

import (
	"errors"
	"fmt"
	"hash/crc32"
	"sync"
)

// Err marks a file that was cut short or changed after it was written.
var Err = errors.New("the saved solution is damaged")

// Errorf returns an error that wraps Err, and gives its cause.
func Errorf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", Err, fmt.Sprintf(format, args...))
}

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// Checksum returns the CRC-32C of some bytes, given that of the bytes before them.
func Checksum(before uint32, more []byte) uint32 { return crc32.Update(before, castagnoli(), more) }
