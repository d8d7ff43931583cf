package forecast

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/stat"
)

const (
	recentYears = 3  // a shock in so many last years bears on where a forecast starts
	noiseYears  = 20 // the last years, from which the size of an ordinary change is taken
	// A start is off by more than chance at so many ordinary changes, and matters from so many years on.
	startErrors, leastStartGap = 3, 0.3
	// leastZeroBias is the loss of life expectancy, in years, from which filled zeros matter.
	leastZeroBias = 0.1
	// mostAdjustmentLoss is the share of the variance that a second stage may cost.
	mostAdjustmentLoss = 0.1
)

// reviewForecast holds the guards on a forecast that every kind applies, whatever its model.
func reviewForecast(job *analysis.Job, s *sample, ahead *prediction, confidence float64) {
	reviewLevel(job, s, ahead)
	if !s.hasPast() {
		return
	}
	reportOmitted(job, s.whole)
	reviewShocks(job, s)
	if s.isSketch() {
		return
	}
	noise := s.yearlyNoise()
	reviewStart(job, s, ahead, noise)
	if ahead.expectancy != nil {
		reviewLimits(job, s, ahead, confidence, noise)
	} else {
		reviewRateLimits(job, s, ahead, confidence)
	}
}

// isSketch reports whether the ages are so few that the data are a worked example, and no population.
func (s *series) isSketch() bool { return len(s.Ages) < 5 }

func reviewLevel(job *analysis.Job, s *sample, ahead *prediction) {
	last, first := len(ahead.years)-1, s.Ages[0].Start
	if ahead.expectancy == nil || s.isSketch() || first > 65 {
		return
	}
	if e := ahead.expectancy[last][0].Central[0]; first+e > 110 || first+e < 10 {
		job.Check("implausible-level", s.key).In("expectancy").Warn("Life expectancy at age %g is forecast at "+
			"%.1f years in %s. Check the units of the data, the last age group and the horizon.",
			first, e, ahead.years[last])
	}
}

// reviewShocks warns of a shock among the last years fitted that the model takes for an ordinary year.
func reviewShocks(job *analysis.Job, s *sample) {
	var years []tidy.Value
	most := 0.0
	for _, shock := range s.whole.Shocks() {
		year := s.whole.labels[shock.Year]
		if slices.Contains(s.Years, year.Num) && year.Num > s.lastYear().Num-recentYears && !s.allowsFor(year.Num) {
			years, most = append(years, year), max(most, shock.Rise)
		}
	}
	if len(years) > 0 {
		job.Check("recent-shock", s.key).Warn("Mortality in %s was {1|some|up to} %.0f%% above its trend, as in an "+
			"epidemic or a war, and the model carries that into the years after. Leave such years out with "+
			"omit: shocks, or list them under omit.", msg.And(years), 100*most)
	}
}

// allowsFor reports whether a spike in a year, or a step shortly before it, takes its level out of the trend.
func (s *sample) allowsFor(year float64) bool {
	return slices.ContainsFunc(s.events, func(event timeseries.Intervention) bool {
		return slices.ContainsFunc(event.Times, func(at float64) bool {
			return at == year || event.Shape == timeseries.Step && at < year && year <= at+2*recentYears
		})
	})
}

// yearsLived returns life expectancy at the first age or, where the ages are
// closed, the years lived within them at a constant hazard in each. It is NaN if a rate is unknown.
func (s *sample) yearsLived(rates []float64) float64 {
	if s.hasLifeTable() {
		return at(s.expectancy(rates, s.rule), 0)
	}
	alive, lived := 1.0, 0.0
	for x, g := range s.Ages {
		dying, years := -math.Expm1(-g.Width*rates[x]), g.Width
		if rates[x] != 0 {
			years = dying / rates[x]
		}
		lived, alive = lived+alive*years, alive*(1-dying)
	}
	return lived
}

// yearlyNoise returns the standard deviation of the recent changes in the years lived, or NaN if they are too few.
func (s *sample) yearlyNoise() float64 {
	var lived []float64
	for t := max(len(s.Years)-noiseYears, 0); t < len(s.Years); t++ {
		if e := s.yearsLived(s.Schedule(t)); !math.IsNaN(e) && !s.allowsFor(s.Years[t]) {
			lived = append(lived, e)
		}
	}
	if len(lived) < 5 {
		return math.NaN()
	}
	return stat.StdDev(timeseries.Changes(lived), nil)
}

// reviewStart warns when the forecast sets out from a level that is not the one last observed.
func reviewStart(job *analysis.Job, s *sample, ahead *prediction, noise float64) {
	start, observed := s.yearsLived(exponentials(ahead.jumpOff)), s.yearsLived(s.Schedule(s.last()))
	isOff := math.Abs(start-observed) > max(startErrors*noise, leastStartGap)
	switch check := job.Check("jump-off", s.key); {
	case !isOff || s.allowsFor(s.lastYear().Num):
	case s.hasLifeTable():
		check.In("expectancy").Warn("The forecast starts from a life expectancy of %.2f years in %s, where %.2f was "+
			"observed, which is more than chance explains. Set jump_off: observed, fit fewer and later years, "+
			"or use the kind forecast.", start, s.lastYear(), observed)
	default:
		check.In("fitted").Warn("The forecast starts from rates that give %.2f years of life within its ages in %s, "+
			"where %.2f were observed, which is more than chance explains. Fit fewer ages or later years, or "+
			"choose another model.", start, s.lastYear(), observed)
	}
}

// reviewExplained fails a fit that is no better than each age's mean, and warns of a second stage that spoils one.
func reviewExplained(job *analysis.Job, f *factorModel, explained float64) {
	adjusted := f.options.Adjust != "none"
	remedy := msg.T("Set fit: svd, fit later years, or use the kind forecast.")
	if adjusted {
		remedy = msg.T("This happens when rates have risen at some ages and fallen at others, or deaths are few. " +
			"Fit later years, merge ages, set fit: poisson or adjust: none, or use the kind forecast.")
	}
	switch check := job.Check("poor-fit", f.key).In("fit"); {
	case f.isSketch():
	case f.options.Fit == "poisson" && !adjusted: // it is the best fit to the deaths, whatever their logs do
	case explained <= 0:
		check.Say(result.Fail, msg.Join(msg.T("The model explains nothing: it fits the log death rates worse than "+
			"their mean at each age does (%.0f%% of their variance).", 100*explained), remedy))
	case f.unadjusted-explained > mostAdjustmentLoss:
		check.Say(result.Warn, msg.Join(msg.T("Solving the index again cut the variance explained from %.0f%% "+
			"to %.0f%%.", 100*f.unadjusted, 100*explained), remedy))
	}
}

// reviewZeros warns when filling the zeros among rates has made mortality markedly higher than it was.
func reviewZeros(job *analysis.Job, s *sample) {
	if !s.hasPast() || s.HasCounts() {
		return
	}
	var losses []float64
	for t := range s.Years {
		observed := s.Schedule(t)
		if loss := s.yearsLived(observed) - s.yearsLived(s.positive.Schedule(t)); !math.IsNaN(loss) {
			losses = append(losses, loss)
		}
	}
	if bias := stat.Mean(losses, nil); bias > leastZeroBias {
		job.Check("zeros-filled", s.key).Warn("Rates of zero were replaced by those of years with deaths, which can "+
			"only raise them. That takes %.1f years from life expectancy on average, and biases the forecast. Give "+
			"deaths and population, use wider age groups, or use the kind forecast.", bias)
	}
}
