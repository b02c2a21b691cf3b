package filelock

import "golang.org/x/sys/unix"

const setCommand = unix.F_OFD_SETLK
