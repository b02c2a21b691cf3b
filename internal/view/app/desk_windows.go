package app

import (
	"os"
	"syscall"
)

// openAlone opens a file unless another process holds it so.
func openAlone(path string) (*os.File, error) {
	name, err := syscall.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	const sharedWithNone = 0
	handle, err := syscall.CreateFile(name, syscall.GENERIC_WRITE, sharedWithNone, nil,
		syscall.OPEN_ALWAYS, syscall.FILE_ATTRIBUTE_NORMAL, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), path), nil
}
