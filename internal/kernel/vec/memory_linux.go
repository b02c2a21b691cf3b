package vec

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for large pages under a buffer. The products stride
// through whole vectors, and would otherwise miss the TLB at every step.
func preferHugePages(buffer []byte) {
	skip := int(-uintptr(unsafe.Pointer(&buffer[0])) % uintptr(os.Getpagesize()))
	_ = unix.Madvise(buffer[skip:], unix.MADV_HUGEPAGE) // advice: refusal changes only the speed
}
