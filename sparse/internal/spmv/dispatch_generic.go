//go:build !(amd64 || arm64) || noasm

package spmv

// sets is indexed by isa.Level.
var sets = []*kernelSet{generic}
