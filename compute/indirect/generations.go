package indirect

import (
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Life expectancy in the open group can be looked up for open ages in this range.
const (
	LowestOpenAge  = 60
	HighestOpenAge = 95
)

// Generations compares the people at each age with those that the deaths at older ages imply.
type Generations struct {
	// ByAge is the completeness that each closed group gives, and Completeness its mean over the trim.
	ByAge        []float64
	Completeness float64
	// OpenExpectancy is the life expectancy that was taken for the open group.
	OpenExpectancy float64
	// BeyondTable is true where the deaths were younger than in any model table, so that the lowest expectancy served.
	BeyondTable bool
}

// ExtinctGenerations is the method of synthetic extinct generations (Bennett and Horiuchi, 1981 and 1984).
// If openExpectancy is 0, it is that of the Coale-Demeny West table with the same ages at death.
func (c TwoCensuses) ExtinctGenerations(trim Trim, openExpectancy float64) (Generations, error) {
	if err := c.validate(trim); err != nil {
		return Generations{}, err
	}
	people, growth := make([]float64, len(c.Deaths)), make([]float64, len(c.Deaths))
	for i := range people {
		people[i], growth[i] = math.Sqrt(c.First[i]*c.Second[i]), math.Log(c.Second[i]/c.First[i])/c.Years
		if c.Migrants != nil {
			growth[i] -= c.Migrants[i] / people[i]
		}
	}
	return c.generations(people, growth, trim, openExpectancy)
}

// Hybrid is [TwoCensuses.ExtinctGenerations] after the first census is brought to the coverage of the second
// (Hill, You and Choi, 2009), by the CensusRatio of a [Balance]. The result is relative to the censuses as counted.
func (c TwoCensuses) Hybrid(censusRatio float64, trim Trim, openExpectancy float64) (Generations, error) {
	c.First = slices.Clone(c.First)
	floats.Scale(1/censusRatio, c.First)
	g, err := c.ExtinctGenerations(trim, openExpectancy)
	return g.scaled(1 / math.Sqrt(censusRatio)), err
}

// PrestonCoale is the method of extinct generations for a stable population with a known growth rate
// (Preston, Coale, Trussell and Weinstein, 1980).
func (c OneCensus) PrestonCoale(growth float64, trim Trim, openExpectancy float64) (Generations, error) {
	two := c.twice()
	if err := two.validate(trim); err != nil {
		return Generations{}, err
	}
	g, err := two.generations(c.Population, slices.Repeat([]float64{growth}, len(c.Deaths)), trim, openExpectancy)
	return g.scaled(math.Exp(growth * c.Lag)), err
}

func (g Generations) scaled(by float64) Generations {
	floats.Scale(by, g.ByAge)
	g.Completeness *= by
	return g
}

func (c TwoCensuses) generations(people, growth []float64, trim Trim, e float64) (Generations, error) {
	w := len(people) - 1
	g := Generations{ByAge: make([]float64, w), OpenExpectancy: e}
	if e == 0 {
		if width*w < LowestOpenAge || width*w > HighestOpenAge {
			return g, errors.New("life expectancy in the open group must be given, unless that starts at 60 to 95")
		}
		g.OpenExpectancy, g.BeyondTable = westExpectancy(c.Sex, deathRatio(c.Deaths, growth), width*w)
	}
	re := growth[w] * g.OpenExpectancy
	above := c.Deaths[w] * (math.Exp(re) - re*re/6)
	for i := w - 1; i >= 0; i-- {
		reaching := above*math.Exp(width*growth[i]) + c.Deaths[i]*math.Exp(width*growth[i]/2)
		g.ByAge[i], above = width*(reaching+above)/2/people[i], reaching
	}
	if g.Completeness = stat.Mean(trim.of(g.ByAge), nil); !(g.Completeness > 0) || math.IsInf(g.Completeness, 0) {
		return g, errors.New("the deaths and the growth rates imply no population")
	}
	return g, nil
}

// deathRatio returns the life table's deaths at ages 10-39 over those at 40-59.
func deathRatio(deaths, growth []float64) float64 {
	inTable := make([]float64, len(deaths))
	for i := range deaths {
		inTable[i] = deaths[i] * math.Exp(width*(floats.Sum(growth[:i])+growth[i]/2))
	}
	return floats.Sum(Trim{10, 35}.of(inTable)) / floats.Sum(Trim{40, 55}.of(inTable))
}

// westExpectancy interpolates life expectancy at the open age by the ratio of deaths, and holds it at the ends
// of the table. It reports whether the ratio lies above them all. Both sexes take the mean.
func westExpectancy(sex lifetable.Sex, ratio float64, open int) (e float64, beyond bool) {
	levels := westLevels[sex]
	if levels == nil {
		male, beyondMale := westExpectancy(lifetable.Male, ratio, open)
		female, beyondFemale := westExpectancy(lifetable.Female, ratio, open)
		return (male + female) / 2, beyondMale && beyondFemale
	}
	column := 1 + (open-LowestOpenAge)/width
	if !(ratio < levels[0][0]) {
		return levels[0][column], true
	}
	for i, lighter := range levels[1:] {
		if heavier := levels[i]; ratio >= lighter[0] {
			share := (ratio - lighter[0]) / (heavier[0] - lighter[0])
			return lighter[column] + share*(heavier[column]-lighter[column]), false
		}
	}
	return levels[len(levels)-1][column], false
}
