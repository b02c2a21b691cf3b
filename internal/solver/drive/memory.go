package drive

// The most vectors that a method holds: of each player's length, and of the longer
// of the two. Active sets and the scratch of the kernels fit in the rounding up.
const (
	playerVectors = 3
	sharedVectors = 3.25
)

// Memory returns about how many bytes a solve needs, besides the game, if the
// players' vectors have the given lengths and entries take the given bytes.
func Memory(entries [2]int64, entryBytes int) int64 {
	vectors := playerVectors*float64(entries[0]+entries[1]) + sharedVectors*float64(max(entries[0], entries[1]))
	return int64(vectors * float64(entryBytes))
}

// gradientVectors is how many float64 profiles ogd's Optimistic, ExtraGradient and
// AdaGrad need at their peak beyond what Memory counts. AdaGrad holds six where
// the other methods hold three, keeps five in float32 while it changes precision,
// and returns its last iterate.
const gradientVectors = 5.5

// GradientMemory returns about how many more bytes than Memory a solve needs
// with ogd's Optimistic, ExtraGradient or AdaGrad.
func GradientMemory(entries [2]int64) int64 {
	return int64(gradientVectors * 8 * float64(entries[0]+entries[1]))
}
