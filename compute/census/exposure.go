package census

// Exposure returns the person-years lived in an age group over one year, from
// its population at the start and at the end of that year: (P₀ + P₁)/2, which
// is exact if the population changes evenly.
func Exposure(start, end float64) float64 { return (start + end) / 2 }

// TriangleExposure returns the person-years lived at one age in one year, from
// its two Lexis triangles: those who reach the age in the year and their deaths,
// and those of that age on 1 January and their deaths. Deaths are taken to fall
// evenly within each triangle.
func TriangleExposure(reaching, lowerDeaths, january, upperDeaths float64) float64 {
	return Exposure(january, reaching-lowerDeaths) + (lowerDeaths-upperDeaths)/6
}

// Completed turns amounts by the age reached in a year, such as the mean
// population or the hazard of each year of birth, into those by completed age.
// Each age reached is half of two completed ones, and age 0 holds only the
// first months of life. Where infancy says that the amounts fall steeply from
// birth, as deaths do, those who reach age 1 have after their birthday half the
// amount of those who reach 2. The last amount is of an open group if open says
// so, and otherwise the trend before it gives the one after. It needs four ages from 0.
func Completed(reached []float64, infancy, open bool) []float64 {
	n := len(reached)
	if n < 4 {
		return nil
	}
	next := func(x int) float64 { // the amount at x, from the two before it
		if reached[x-2] > 0 {
			return reached[x-1] * min(reached[x-1]/reached[x-2], 1.15)
		}
		return reached[x-1]
	}
	early := make([]float64, n+1) // the part of each that lies before the birthday
	for x := 1; x < n; x++ {
		early[x] = reached[x] / 2
	}
	if infancy {
		early[1] = max(early[1], reached[1]-early[2])
	}
	if open {
		early[n-1] = min(next(n-1), reached[n-1]) / 2
	} else {
		early[n] = next(n) / 2
	}
	completed := make([]float64, n)
	for x := range completed {
		completed[x] = reached[x] - early[x] + early[x+1]
	}
	return completed
}
