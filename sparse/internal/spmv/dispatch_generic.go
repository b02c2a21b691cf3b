//go:build !amd64 || noasm

package spmv

func dotRuns[T Float](t *Runs[T], y []T, alpha T, x []T)   { dotRunsGo(t, y, alpha, x) }
func axpyRuns[T Float](t *Runs[T], y []T, alpha T, x []T)  { axpyRunsGo(t, y, alpha, x) }
func dotSlabs[T Float](t *Slabs[T], y []T, alpha T, x []T) { dotSlabsGo(t, y, alpha, x) }
