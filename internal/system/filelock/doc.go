// Package filelock takes locks on bytes of an open file. The system gives them up when the process
// dies, so a lock tells a file that is in use from one that a killed process left behind.
//
// On Linux and Windows a lock belongs to the open file. On other systems it belongs to the process, which
// never conflicts with itself, and loses all its locks on a file by closing any descriptor of that file.
package filelock
