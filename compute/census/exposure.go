package census

// Exposure returns the person-years lived in an age group over one year, from
// its population at the start and at the end of that year: (P₀ + P₁)/2, which
// is exact if the population changes evenly.
func Exposure(start, end float64) float64 { return (start + end) / 2 }
