package forecast

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A score holds a model's errors in the log rates and in life expectancy.
type score struct {
	model    string
	rates, e forecast.Score
}

// add holds the forecast of a year against its rates, and its column e if it has one.
func (s *score) add(year heldOutYear, rates, e []float64) {
	for x, rate := range rates {
		if !(rate > 0) {
			continue
		}
		s.rates.AddError(math.Log(year.rates.Central[x] / rate))
		if year.rates.Lower != nil {
			s.rates.AddLimits(year.rates.Lower[x], year.rates.Upper[x], rate)
		}
	}
	if e == nil || year.e.Central == nil {
		return
	}
	s.e.AddError(year.e.Central[0] - e[0])
	if year.e.Lower != nil {
		s.e.AddLimits(year.e.Lower[0], year.e.Upper[0], e[0])
	}
}

func (s *score) hasExpectancy() bool { return s.e.N > 0 }

func (s *score) rmse() float64 { return tidy.OrMissing(s.rates.RMSE()) }

// loss is what the models are ranked by.
func (s *score) loss() float64 {
	if s.hasExpectancy() {
		return s.e.MAE()
	}
	return s.rmse()
}

// coverage is the share of the years in which the limits of life expectancy held, or without it of the rates.
func (s *score) coverage() float64 {
	if s.hasExpectancy() {
		return tidy.OrMissing(s.e.Coverage())
	}
	return tidy.OrMissing(s.rates.Coverage())
}

// cells returns the score's columns. e names the life expectancy.
func (s *score) cells(e string) []tidy.Cells {
	var cells []tidy.Cells
	if s.hasExpectancy() {
		covered := tidy.Missing
		if s.e.Limited > 0 {
			covered = float64(s.e.Covered)
		}
		cells = append(cells, tidy.Num("mae_"+e, s.e.MAE()), tidy.Num("mean_error_"+e, s.e.MeanError()),
			tidy.Num("years", float64(s.e.N)), tidy.Num("years_covered", covered), tidy.Num("coverage", s.coverage()))
	}
	return append(cells, tidy.Num("rmse_log", s.rmse()),
		tidy.Num("mean_error_log", tidy.OrMissing(s.rates.MeanError())),
		tidy.Num("cells", float64(s.rates.N)), tidy.Num("rate_coverage", tidy.OrMissing(s.rates.Coverage())))
}

// rank returns 1 and the number of scores with a smaller measure, so that ties share a place.
func (s *score) rank(among []*score, measure func(*score) float64) float64 {
	if tidy.IsMissing(measure(s)) {
		return tidy.Missing
	}
	return float64(1 + len(indices(len(among), func(i int) bool { return measure(among[i]) < measure(s)-1e-12 })))
}

// reportBest names the winner among one group's scores, which are in order of rank.
func reportBest(job *analysis.Job, key tidy.Key, scores []*score) {
	best, check := scores[0], job.Check("best-model", key)
	unchanged := scores[slices.IndexFunc(scores, func(s *score) bool { return s.model == baseline })]
	switch {
	case best == unchanged && best.hasExpectancy():
		check.Note("No model did better than assuming no change, which came nearest to life expectancy, "+
			"with a mean absolute error of %.2f years.", best.loss())
	case best == unchanged:
		check.Note("No model did better than assuming no change, which came nearest to the log death rates, "+
			"with a root mean square error of %.3f.", best.loss())
	case best.hasExpectancy():
		check.Note("Over the years held out, %s was best at forecasting life expectancy, with a mean absolute error "+
			"of %.2f years, against %.3g for no change.", msg.Label(best.model), best.loss(), unchanged.loss())
	default:
		check.Note("Over the years held out, %s was best at forecasting the log death rates, with a root mean square "+
			"error of %.3f, against %.3g for no change.", msg.Label(best.model), best.loss(), unchanged.loss())
	}
}

// reportCoverage names the models whose limits missed more than twice as often as they
// claim. A few neighbouring years are weak evidence, so only so wide a shortfall counts.
func reportCoverage(job *analysis.Job, key tidy.Key, scores []*score, confidence float64) {
	var narrow []msg.Text
	for _, s := range scores {
		if 1-s.coverage() > 2*(1-confidence)+1e-9 {
			narrow = append(narrow, msg.T("%s (%.0f%%)", msg.Label(s.model), 100*s.coverage()))
		}
	}
	check, level := job.Check("limits-held", key), percent(confidence)
	switch byYears := scores[0].hasExpectancy(); {
	case narrow != nil && byYears:
		check.Note("The %g%% limits held in far fewer of the years for %s.", level, msg.Some(narrow, 8))
	case narrow != nil:
		check.Note("The %g%% limits held in far fewer of the rates for %s.", level, msg.Some(narrow, 8))
	case byYears:
		check.Pass("The %g%% limits of every model held in about that share of the years, or more.", level)
	default:
		check.Pass("The %g%% limits of every model held in about that share of the rates, or more.", level)
	}
}
