package drive

// gradientVectors is how many float64 profiles the paper's methods need at their
// peak beyond what Memory counts. AdaGrad holds six where Memory's methods hold
// three, keeps five in float32 while it changes precision, and hands out its last
// iterate.
const gradientVectors = 5.5

// GradientMemory returns about how many more bytes than Memory a solve needs
// with ogd's Optimistic, ExtraGradient or AdaGrad.
func GradientMemory(entries [2]int64) int64 {
	return int64(gradientVectors * 8 * float64(entries[0]+entries[1]))
}
