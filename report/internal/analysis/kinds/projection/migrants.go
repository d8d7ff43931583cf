package projection

import (
	"slices"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A migrantsIn returns the net migrants of a step by age and sex, from the population at its start.
type migrantsIn func(step int, people projection.Population) (projection.Population, error)

// bySex holds, for males and for females, some numbers in each step.
type bySex [2][][]float64

// forEachSex follows an assumption for each sex if it is by sex; if not, both get the whole.
func (a *assumption) forEachSex(key tidy.Key, follow func(tidy.Key) ([][]float64, error)) (bySex, error) {
	if !a.BySex {
		steps, err := follow(key)
		return bySex{steps, steps}, err
	}
	males, errMales := follow(agesex.WithSex(key, agesex.Male))
	females, errFemales := follow(agesex.WithSex(key, agesex.Female))
	return bySex{males, females}, analysis.Worst(errMales, errFemales)
}

func (v *variant) migrants(b base) (migrantsIn, error) {
	m := &v.migration
	if m.net == nil {
		return func(int, projection.Population) (none projection.Population, _ error) { return none, nil }, nil
	}
	net, err := m.net.forEachSex(b.key, func(key tidy.Key) ([][]float64, error) { return v.netMigrants(b, key) })
	var shares bySex
	if err == nil && m.shares != nil {
		shares, err = m.shares.forEachSex(b.key, func(key tidy.Key) ([][]float64, error) {
			return m.shares.follow(key, m.shares.byAge(b, agesex.Read))
		})
	}
	chances := projection.YoungAdults(len(b.ages), v.clock.width)
	return func(step int, people projection.Population) (projection.Population, error) {
		var weights projection.Population
		for sex := range weights {
			switch {
			case m.net.Has("age"):
				weights[sex] = slices.Clone(net[sex][step])
			case m.shares != nil:
				weights[sex] = slices.Clone(shares[sex][step])
			case m.isProRata():
				weights[sex] = slices.Clone(people[sex])
			default:
				weights[sex] = floats.MulTo(make([]float64, len(chances)), chances, people[sex])
			}
		}
		totals := [2]float64{net[projection.Male][step][0], net[projection.Female][step][0]}
		return weights, v.scaleToTotals(weights, totals)
	}, err
}

// byAge returns the reader that brings an assumption's numbers onto the age groups of a population.
func (a *assumption) byAge(b base, read func(tidy.Group, string) (agesex.Schedule, error)) reader {
	return func(g tidy.Group) ([]float64, error) {
		s, err := read(g, a.column)
		if err != nil {
			return nil, err
		}
		return a.variant.spread(a.subject, s.Values, s.Ages, b.ages), nil
	}
}

// scaleToTotals turns weights by age and sex into migrants. Where the numbers
// are not by sex, each of the two totals is that of both sexes.
func (v *variant) scaleToTotals(weights projection.Population, totals [2]float64) error {
	m, all := &v.migration, weights.Total()
	for sex, w := range weights {
		share, own := 1.0, floats.Sum(w)
		switch {
		case m.net.BySex:
		case m.MaleShare != nil:
			share = [2]float64{*m.MaleShare, 1 - *m.MaleShare}[sex]
		case m.net.Has("age"):
			share = 0.5
			v.job.Check("migration-by-sex", nil).
				Note("The migrants are not by sex, so half of them were taken to be male.")
		case all > 0:
			share = own / all
		}
		switch {
		case m.net.Has("age"):
			floats.Scale(share, w)
		case own > 0:
			floats.Scale(share*totals[sex]/own, w)
		case share*totals[sex] != 0:
			return v.errorf("migration.pattern", "the pattern is zero at every age for the sex %s, "+
				"so migrants cannot be spread by it; give a table of shares", agesex.Sexes[sex])
		}
	}
	return nil
}

// netMigrants returns each step's net migrants: one number for each age group, or one total.
func (v *variant) netMigrants(b base, key tidy.Key) ([][]float64, error) {
	net := v.migration.net
	read := net.byAge(b, agesex.ReadSigned)
	if !net.Has("age") {
		read = func(g tidy.Group) ([]float64, error) {
			total, err := agesex.OnlyNumber(g, net.column)
			return []float64{total}, err
		}
	}
	if v.migration.PerStep.IsSet() {
		return v.wholeSteps(key, read)
	}
	steps, err := net.follow(key, read)
	for _, yearly := range steps {
		floats.Scale(float64(v.clock.width), yearly)
	}
	return steps, err
}

// wholeSteps reads numbers that each cover a whole step, and so cannot be interpolated.
func (v *variant) wholeSteps(key tidy.Key, read reader) ([][]float64, error) {
	net := v.migration.net
	line, err := net.timeline(key)
	if err != nil {
		return nil, err
	}
	steps, previous, held := make([][]float64, v.clock.steps), -1, false
	for step := range steps {
		entry := line.ofWholeStep(v.clock, step)
		if entry < 0 && previous == line.last() {
			if !held {
				net.reportHeld(line, step)
			}
			entry, held = previous, true
		}
		if entry < 0 {
			return nil, v.errorf(v.migration.path(), "%q has no one number for the step %s; "+
				"give it that period, or give yearly numbers under per_year", net.Name, v.clock.period(step))
		}
		if steps[step], err = read(line.rows[entry]); err != nil {
			return nil, err
		}
		previous = entry
	}
	return steps, nil
}

// ofWholeStep is own for an entry that may also be named after the year in which the step starts.
func (t timeline) ofWholeStep(c clock, step int) int {
	if !t.dated {
		return 0
	}
	year := float64(c.yearOf(step))
	if i := t.within(year, year+float64(c.width)); i >= 0 && t.dates[i].Middle == year {
		return i
	}
	return t.own(c, step)
}
