package measure

import "gonum.org/v1/gonum/floats"

// Majority returns the shortest run parts[from:to] that makes up more than half
// of the sum of all the parts, and of equally short ones that with the largest
// share. Parts may be of either sign. It is empty when they add up to zero.
func Majority(parts []float64) (from, to int) {
	total := floats.Sum(parts)
	if total == 0 {
		return 0, 0
	}
	for length := 1; length <= len(parts) && to == 0; length++ {
		largest := 0.5
		for start := 0; start+length <= len(parts); start++ {
			if share := floats.Sum(parts[start:start+length]) / total; share > largest {
				from, to, largest = start, start+length, share
			}
		}
	}
	return from, to
}
