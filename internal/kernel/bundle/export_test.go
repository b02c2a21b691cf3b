package bundle

// Sleepers counts the places that a player's products pass over. It is -1 if they never do.
func (r *Runner[T]) Sleepers(player int) (count T) {
	s := r.matrices[player].sleepers
	if s == nil {
		return -1
	}
	for _, isAsleep := range s.isAsleep {
		count += isAsleep
	}
	return count
}
