//go:build !(amd64 || arm64) || noasm

package street

// sets is indexed by isa.Level.
var sets = []*kernelSet{generic}
