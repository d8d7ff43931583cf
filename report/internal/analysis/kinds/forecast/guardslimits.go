package forecast

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// widestLimits is the width in years, at 95% and within 20 years, beyond which limits say nothing.
const widestLimits = 25

// judgedStep returns the last step within 20 years of the data, or else the first.
func judgedStep(s *sample, ahead *prediction) int {
	return max(min(len(ahead.years), int(20/s.step)), 1) - 1
}

// at95 returns the width that limits at some level of confidence would have at 95%.
func at95(width, confidence float64) float64 { return width * measure.Z(0.95) / measure.Z(confidence) }

// tooWide reports whether the limits of a life expectancy say nothing of it.
func tooWide(e, lower, upper, confidence float64) bool {
	return at95(upper-lower, confidence) > min(widestLimits, 0.75*e)
}

// reviewLimits warns of limits of life expectancy that are too wide, too narrow or too lopsided to mean anything.
func reviewLimits(job *analysis.Job, s *sample, ahead *prediction, confidence, noise float64) {
	h := judgedStep(s, ahead)
	band, year := ahead.expectancy[h][0], ahead.years[h]
	e, lower, upper := band.Central[0], band.Lower[0], band.Upper[0]
	width := at95(upper-lower, confidence)
	lopsided := slices.IndexFunc(ahead.expectancy, func(bands []forecast.Band) bool {
		below, above := bands[0].Central[0]-bands[0].Lower[0], bands[0].Upper[0]-bands[0].Central[0]
		return min(below, above) < 0.05*(below+above)
	})
	var finding msg.Text
	remedy := msg.T("This happens when rates have risen at some ages and fallen at others. " +
		"Fit later years, or use the kind forecast.")
	switch {
	case tooWide(e, lower, upper, confidence):
		finding = msg.T("The limits of life expectancy in %s, %.1f to %.1f years, are too wide to mean anything.",
			year, lower, upper)
		remedy = msg.T("Leave out years of crisis with omit, shorten the horizon, merge ages or areas whose deaths " +
			"are few, or try another model.")
	case width < 1e-6:
		finding = msg.T("The limits of life expectancy in %s equal the forecast, %.1f years.", year, e)
		remedy = msg.T("The data look like a model's output; fit observed rates.")
	case lopsided >= 0:
		band = ahead.expectancy[lopsided][0]
		finding = msg.T("A limit of life expectancy in %s all but equals the forecast: %.2f years, "+
			"with limits of %.2f to %.2f.", ahead.years[lopsided], band.Central[0], band.Lower[0], band.Upper[0])
	case year.Num-s.lastYear().Num >= 10 && width < 3*noise:
		finding = msg.T("The limits of life expectancy in %s, %.2f to %.2f years, "+
			"leave no room even for its changes from one year to the next.", year, lower, upper)
	default:
		return
	}
	job.Check("implausible-limits", s.key).In("expectancy").Say(result.Warn, msg.Join(finding, remedy))
}

// reviewRateLimits is [reviewLimits] for a forecast with no life table, by its middle age.
func reviewRateLimits(job *analysis.Job, s *sample, ahead *prediction, confidence float64) {
	const widestRatio = 20
	h, x := judgedStep(s, ahead), len(s.Ages)/2
	lower, upper := ahead.rates[h].Lower[x], ahead.rates[h].Upper[x]
	switch check, width := job.Check("implausible-limits", s.key), at95(math.Log(upper/lower), confidence); {
	case width > math.Log(widestRatio):
		check.Warn("The limits of the death rate at age %s in %s, %.2g to %.2g, are too wide to mean anything. "+
			"Leave out years of crisis with omit, shorten the horizon, or try another model.",
			s.Ages[x], ahead.years[h], lower, upper)
	case width < 1e-6:
		check.Warn("The limits of the death rate at age %s in %s equal the forecast. "+
			"The data look like a model's output; fit observed rates.", s.Ages[x], ahead.years[h])
	}
}

// reviewCohort warns of limits that say nothing of the life expectancy e of those aged x in a year.
func (out *outlook) reviewCohort(s *sample, x float64, year tidy.Value, e, lower, upper float64) {
	if s.hasPast() && !s.isSketch() && tooWide(e, lower, upper, out.Confidence) {
		out.job.Check("implausible-limits", s.key).In("cohort").Warn("The limits for the cohort aged %g in %s, "+
			"%.1f to %.1f years, are too wide to mean anything. Leave out years of crisis with omit, "+
			"or remove cohort.", x, year, lower, upper)
	}
}
