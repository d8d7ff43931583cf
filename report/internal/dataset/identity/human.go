package identity

import (
	"math"

	"github.com/graunt/graunt/compute/age"
)

// adultBands bound the mean death rate of twenty years of age, from the lowest
// mortality on record to that of a life expectancy near 20, with room to spare.
var adultBands = []struct{ from, to, least, most float64 }{
	{30, 50, 0.0002, 0.04},
	{60, 80, 0.004, 0.18},
	{80, 100, 0.035, 0.7},
}

// meanRate returns the mean rate of the groups that start within some ages, or NaN.
func meanRate(ages age.Grid, rates []float64, from, to float64) float64 {
	sum, groups := 0.0, 0.0
	for i, rate := range rates {
		if x := ages[i].Start; x >= from && x < to && !math.IsNaN(rate) && !math.IsInf(rate, 0) {
			sum, groups = sum+rate, groups+1
		}
	}
	return sum / groups
}

// IsHuman reports whether death rates have the level and the rise with age
// that those of adults have. They must reach into two of the bands above.
func IsHuman(ages age.Grid, rates []float64) bool {
	before, bands := 0.0, 0
	for _, band := range adultBands {
		rate := meanRate(ages, rates, band.from, band.to)
		if math.IsNaN(rate) {
			continue
		}
		if rate < band.least || rate > band.most || rate < 1.5*before {
			return false
		}
		before, bands = rate, bands+1
	}
	return bands > 1
}

// peaksInInfancy reports whether the first age has several times the rate of schoolchildren.
func peaksInInfancy(ages age.Grid, rates []float64) bool {
	return ages[0].Start == 0 && rates[0] > 4*meanRate(ages, rates, 5, 15)
}
