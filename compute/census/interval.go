package census

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"
)

// An Interval is what befalls a population in five-year groups during up to five years.
type Interval struct {
	// CohortDeaths are the deaths of those who were in each age group at the start.
	CohortDeaths []float64
	// Births are those of the interval, and NewbornDeaths the deaths among them before its end.
	Births, NewbornDeaths float64
}

// Interval shares out the deaths between two times, given for the groups 0-4, 5-9
// and so on, among the cohorts. The newborn and those under 5 at the start are
// followed through the register by single years, and those from 10 on by
// [CohortDeaths]. Those aged 5-9 take the rest, so that no death is lost or counted twice.
func (r Register) Interval(deaths []float64, from, to float64) (in Interval, err error) {
	if len(deaths) < 3 {
		return in, errors.New("the deaths must reach 10+ at least")
	}
	if to-from > 5+sliver {
		return in, fmt.Errorf("the interval is %g years, and must be at most 5", to-from)
	}
	cohorts, err := CohortDeaths(deaths, min(to-from, 5))
	if err != nil {
		return in, err
	}
	if in.Births, in.NewbornDeaths, err = r.Cohort(to, 0, to-from); err != nil {
		return in, err
	}
	if cohorts[0], err = r.Died(from-5, from, from, to); err != nil {
		return in, err
	}
	cohorts[1] = max(floats.Sum(deaths)-floats.Sum(cohorts[2:])-cohorts[0]-in.NewbornDeaths, 0)
	in.CohortDeaths = cohorts
	return in, nil
}

// Under returns how many are under an exact age, with people spread evenly within each single year.
func Under(single []float64, x float64) float64 {
	total := 0.0
	for a, count := range single {
		total += count * min(max(x-float64(a), 0), 1)
	}
	return total
}

// Interpolate returns each count at the fraction back of the way to its earlier
// value, along a straight line: now − back (now − earlier). A negative fraction
// extrapolates, and a count that then falls below zero is a [*NegativeError].
func Interpolate(now, earlier []float64, back float64) ([]float64, error) {
	if len(now) != len(earlier) {
		return nil, fmt.Errorf("one date has %d groups and the other %d", len(now), len(earlier))
	}
	if err := checkCounts(now, earlier); err != nil {
		return nil, err
	}
	counts := make([]float64, len(now))
	for i, count := range now {
		counts[i] = count - back*(count-earlier[i])
	}
	return sound(counts)
}
