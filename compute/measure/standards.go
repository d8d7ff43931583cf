package measure

import "github.com/graunt/graunt/compute/age"

// A Standard is a standard population: the people in each of its age groups.
type Standard struct {
	Ages   age.Grid
	People []float64
}

// European2013 returns Eurostat's European Standard Population of 2013: 100,000 people at 0, 1-4, 5-9 and so on to 95+.
func European2013() Standard {
	return Standard{age.Abridged(95), []float64{
		1000, 4000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000,
		7000, 6500, 6000, 5500, 5000, 4000, 2500, 1500, 800, 200,
	}}
}

// WHO2000 returns the WHO World Standard for 2000-2025 (Ahmad and others, 2001), at 0-4, 5-9 and so on to 100+.
// Its people are the published percentages times 1,000, which add up to 100,035.
func WHO2000() Standard {
	return Standard{age.Abridged(100).Coarsen(func(x float64) bool { return x != 1 }), []float64{
		8860, 8690, 8600, 8470, 8220, 7930, 7610, 7150, 6590, 6040, 5370,
		4550, 3720, 2960, 2210, 1520, 910, 440, 150, 40, 5,
	}}
}

// US2000 returns the year 2000 standard million of the United States, at 0, 1-4, 5-9 and so on to 85+.
func US2000() Standard {
	return Standard{age.Abridged(85), []float64{
		13818, 55317, 72533, 73032, 72169, 66478, 64529, 71044, 80762, 81851,
		72118, 62716, 48454, 38793, 34264, 31773, 26999, 17842, 15508,
	}}
}
