package forecast

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// fanLevels are the confidence levels of the inner bands of a fan chart.
var fanLevels = []float64{0.8, 0.5}

// fanSuffix ends the names of the limits at one of the fanLevels.
func fanSuffix(level float64) string { return fmt.Sprintf("_%.0f", 100*level) }

// percent returns a confidence level as it is written.
func percent(level float64) float64 { return tidy.Significant(100*level, 6) }

// whole returns a key cell with a whole number.
func whole(n int) tidy.Value { return tidy.Number(float64(n)) }

// statistic declares a column of coefficients, scores or the like.
func statistic(name string, heading msg.Key, digits int) present.Column {
	return present.Declare(name, msg.T(heading), tidy.Statistic, digits)
}

// inYears declares a column of life expectancies, or of changes in them.
func inYears(name string, heading msg.Key, digits int) present.Column {
	return present.Declare(name, msg.T(heading), tidy.Years, digits)
}

func newForecastRates() *present.Table {
	return present.NewTable("rates", msg.T("Forecast death rates"), present.Limits(5)...)
}

func newFittedRates() *present.Table {
	return present.NewTable("fitted", msg.T("Observed and fitted death rates"),
		present.Declare("fitted", msg.T("Fitted rate"), tidy.Rate, 5),
		statistic("residual", "Log of observed over fitted", 3))
}

// newPatterns starts the table of a model's age patterns. The letter a is
// taken: in a life table it is the years lived by those who die.
func newPatterns() *present.Table {
	return present.NewTable("ages", msg.T("The age patterns of the model"),
		statistic("ax", "Mean log rate, a", 4), statistic("bx", "Response to the index, b", 5),
		statistic("own_bx", "Response to the group's own index", 5))
}

// expectancyColumns declares the columns that stand beside life expectancy, past and forecast.
func expectancyColumns() []present.Column {
	columns := append(present.Limits(2), present.Declare("fitted", msg.T("Fitted"), tidy.Years, 2),
		statistic("omitted", "Left out of the model", 0))
	for _, level := range fanLevels {
		columns = append(columns,
			present.Declare("lower"+fanSuffix(level), msg.T("Lower %g%%", percent(level)), tidy.Years, 2),
			present.Declare("upper"+fanSuffix(level), msg.T("Upper %g%%", percent(level)), tidy.Years, 2))
	}
	return columns
}

// bandCells returns a column of forecasts, with the columns lower and upper. Those are empty if it has no limits.
func bandCells(name string, b forecast.Band) []tidy.Cells {
	if b.Lower == nil {
		b.Lower = present.Empty(len(b.Central))
		b.Upper = b.Lower
	}
	return []tidy.Cells{tidy.Nums(name, b.Central), tidy.Nums("lower", b.Lower), tidy.Nums("upper", b.Upper)}
}

// indexName names the index at a place, in a model that has several.
func indexName(i int) string { return fmt.Sprint("k", i+1) }

// indexCells is [bandCells] for the index at a place, whose limits are named after it.
func indexCells(i int, k forecast.Band) []tidy.Cells {
	name := indexName(i)
	return []tidy.Cells{
		tidy.Nums(name, k.Central), tidy.Nums(name+"_lower", k.Lower), tidy.Nums(name+"_upper", k.Upper),
	}
}

// pastAndFuture returns the columns of some estimates followed by their forecast, which has limits.
func pastAndFuture(past []float64, future timeseries.Forecast, confidence float64) forecast.Band {
	none := present.Empty(len(past))
	lower, upper := future.Limits(measure.Z(confidence))
	return forecast.Band{
		Central: slices.Concat(past, future.Mean), Lower: slices.Concat(none, lower), Upper: slices.Concat(none, upper),
	}
}

// fanCells is [bandCells] for bands at the confidence level and then at the fanLevels.
func fanCells(name string, bands []forecast.Band, places ...int) []tidy.Cells {
	cells := bandCells(name, pickBand(bands[0], places...))
	for i, band := range bands[1:] {
		band, suffix := pickBand(band, places...), fanSuffix(fanLevels[i])
		cells = append(cells, tidy.Nums("lower"+suffix, band.Lower), tidy.Nums("upper"+suffix, band.Upper))
	}
	return cells
}

// noLimits keeps the columns of limits in their place in a table that starts with the past.
func noLimits() []tidy.Cells {
	return []tidy.Cells{tidy.Num("lower", tidy.Missing), tidy.Num("upper", tidy.Missing)}
}

// fittedCells returns a year's observed and fitted values, with their difference on the scale of the model.
func fittedCells(ages age.Grid, name string, observed, fitted []float64, scale func(float64) float64) []tidy.Cells {
	residuals := present.Empty(len(ages))
	for x, value := range observed {
		if value > 0 && fitted[x] > 0 {
			residuals[x] = scale(value) - scale(fitted[x])
		}
	}
	return []tidy.Cells{
		tidy.Ages(ages), tidy.Nums(name, present.OrMissing(observed)),
		tidy.Nums("fitted", present.OrMissing(fitted)), tidy.Nums("residual", residuals),
	}
}

// addByYear adds columns that have a cell for each year.
func addByYear(out *present.Table, key tidy.Key, years []tidy.Value, columns []tidy.Cells) {
	for t, year := range years {
		row := make([]tidy.Cells, len(columns))
		for i, column := range columns {
			row[i] = column.Slice(t, t+1)
		}
		out.Add(key.With("year", year), row...)
	}
}

// A term is a named coefficient of an index model.
type term struct {
	name msg.Text
	timeseries.Coefficient
}

func estimated(name msg.Key, c timeseries.Coefficient) term { return term{msg.T(name), c} }

// withoutError returns a term that has no standard error.
func withoutError(name msg.Key, estimate float64) term {
	return estimated(name, timeseries.Coefficient{Estimate: estimate, SE: tidy.Missing})
}

func newCoefficients() *present.Table {
	return present.NewTable("coefficients", msg.T("The coefficients of the index model"),
		present.Heading("index", msg.T("Index")),
		present.Phrases("term", msg.T("Term")),
		statistic("estimate", "Estimate", tidy.AutoDigits),
		statistic("se", "Standard error", tidy.AutoDigits),
		statistic("t", "t-ratio", 2))
}

func addTerms(out *present.Table, key tidy.Key, terms ...term) {
	for _, c := range terms {
		ratio := tidy.Missing
		if c.SE > 0 {
			ratio = c.Estimate / c.SE
		}
		out.Add(key.With("term", out.Phrase("term", c.name)),
			tidy.Num("estimate", c.Estimate), tidy.Num("se", tidy.OrMissing(c.SE)), tidy.Num("t", ratio))
	}
}
