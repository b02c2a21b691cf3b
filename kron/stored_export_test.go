package kron

// BuiltNonzeros counts the nonzeros by building the matrices.
func (s *Stored) BuiltNonzeros() int64 {
	return s.single().wide.Nonzeros() + s.single().thin.Nonzeros()
}
