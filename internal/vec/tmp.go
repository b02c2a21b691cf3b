package vec

// RealizeAll turns the weights of all lanes into a sequence form.
func RealizeAll(s *Shape, x, weights []float64) {
	for lane := range s.Blocks * s.Width {
		x[s.Index(0, lane)] = 1
		for j := range s.Points() {
			p := s.Point(j)
			total := 0.0
			for a := p.First; a < p.End; a++ {
				total += max(weights[s.Index(int(a), lane)], 0)
			}
			for a := p.First; a < p.End; a++ {
				share := 1 / float64(p.End-p.First)
				if total > 0 {
					share = max(weights[s.Index(int(a), lane)], 0) / total
				}
				x[s.Index(int(a), lane)] = share * x[s.Index(int(p.Parent), lane)]
			}
		}
	}
}
