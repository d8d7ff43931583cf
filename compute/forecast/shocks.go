package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Shock is a year whose mortality stands well above the trend of the years before it.
type Shock struct {
	Year int     // its row in the data
	Rise float64 // the share by which its age-standardised death rate exceeds the trend
}

const (
	// A year is held against at most so many ordinary changes before it, and is not tested with fewer than the least.
	shockHistory, leastShockHistory = 19, 4
	// leastShock is the smallest rise that counts, however smooth the series.
	leastShock = 0.03
	// longestShock is in years. A rise that lasts longer is a change of level.
	longestShock = 6
	// An ordinary year passes for a shock with this chance, that of three standard deviations.
	// In the years of the COVID-19 pandemic, when a shock is likely, less evidence is asked for.
	shockLevel, pandemicLevel = 0.00135, 0.025
)

// Shocks returns the years of unusually high mortality: of a war or an epidemic, say.
//
// The log of the age-standardised death rate is taken as a random walk with
// drift, estimated from the last 19 changes between ordinary years. A year is a
// shock if it lies at least 3% above what that predicts, and beyond its one-sided
// limit by Student's t at the level 0.135%, or 2.5% in 2020 to 2022. The first five
// years are not tested, and a rise that lasts over six years is no shock.
//
// The test is made of deaths, where an epidemic shows. Further spells are sought in the
// years of life that they cost up to age 90, where a war does. The data must be valid.
func (d *Data) Shocks() []Shock {
	shocks := d.levels(func(float64) float64 { return 1 }).shocks()
	judged := map[int]bool{} // the years of a spell whose start the first test found
	for _, shock := range shocks {
		judged[shock.Year] = true
	}
	for _, shock := range d.levels(func(age float64) float64 { return max(90-age, 1) }).shocks() {
		if judged[shock.Year] || judged[shock.Year-1] {
			judged[shock.Year] = true
		} else {
			shocks = append(shocks, shock)
		}
	}
	slices.SortFunc(shocks, func(a, b Shock) int { return a.Year - b.Year })
	return shocks
}

func (all levels) shocks() []Shock {
	var shocks []Shock
	var ordinary, spell levels
	for _, now := range all {
		rise, isShock := ordinary.test(now)
		switch {
		case !isShock:
			ordinary, spell = append(ordinary, now), nil
		case len(spell) > 0 && now.year-spell[0].year >= longestShock:
			shocks = shocks[:len(shocks)-len(spell)]
			ordinary, spell = append(append(ordinary, spell...), now), nil
		default:
			shocks, spell = append(shocks, Shock{now.row, math.Expm1(rise)}), append(spell, now)
		}
	}
	return shocks
}

// InPandemic reports whether a year, or the middle of a period, lies in the COVID-19 pandemic of 2020 to 2022.
func InPandemic(year float64) bool { return year >= 2020 && year < 2023 }

// A level is the log of a year's age-standardised death rate, from an arbitrary zero.
type level struct {
	row         int
	year, value float64
}

type levels []level

// test returns how far a level lies above the trend of earlier ones, and whether that makes it a shock.
func (all levels) test(now level) (rise float64, isShock bool) {
	past := all[max(len(all)-1-shockHistory, 0):]
	changes := len(past) - 1
	if changes < leastShockHistory {
		return 0, false
	}
	last := past[changes]
	span, ahead := last.year-past[0].year, now.year-last.year
	drift, squares := (last.value-past[0].value)/span, 0.0
	for i, l := range past[1:] {
		gap := l.year - past[i].year
		surprise := l.value - past[i].value - drift*gap
		squares += surprise * surprise / gap
	}
	// The return from one very mild year is no shock, so the last three have a say.
	expected := func(l level) float64 { return l.value + drift*(now.year-l.year) }
	mean := (expected(last) + expected(past[changes-1]) + expected(past[changes-2])) / 3
	if rise = now.value - max(expected(last), mean); rise < math.Log1p(leastShock) {
		return rise, false
	}
	chance := shockLevel
	if InPandemic(now.year) {
		chance = pandemicLevel
	}
	t := distuv.StudentsT{Nu: float64(changes - 1), Sigma: 1}
	return rise, t.Survival(rise/math.Sqrt(squares/t.Nu*(ahead+ahead*ahead/span))) < chance
}

// levels chains the changes from each year that has deaths to the next. A death has the weight of its age.
func (d *Data) levels(weight func(age float64) float64) levels {
	var all levels
	for t, year := range d.Years {
		if !slices.ContainsFunc(d.Schedule(t), func(rate float64) bool { return rate > 0 }) {
			continue
		}
		if all == nil {
			all = levels{{t, year, 0}}
			continue
		}
		last := all[len(all)-1]
		if change := d.standardisedChange(last.row, t, weight); !math.IsNaN(change - change) {
			all = append(all, level{t, year, last.value + change})
		}
	}
	return all
}

// standardisedChange returns the log of the ratio of two rows' death rates in one
// population: the people of both, or without counts the stationary one of their mean rates.
func (d *Data) standardisedChange(from, to int, weight func(age float64) float64) float64 {
	before, after, alive := 0.0, 0.0, 1.0
	for x, g := range d.Ages {
		a, b := d.Rate(from, x), d.Rate(to, x)
		mean := (a + b) / 2
		if !(mean > 0) {
			continue
		}
		dying := -alive * math.Expm1(-g.Width*mean)
		people := dying / mean
		if alive -= dying; d.HasCounts() {
			people = d.Exposure[from][x] + d.Exposure[to][x]
		}
		people *= weight(g.Start)
		before, after = before+people*a, after+people*b
	}
	return math.Log(after / before)
}
