package forecast

import (
	"slices"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// drawnTables are those of an outlook from which its figures are drawn.
type drawnTables struct {
	rates, e0, expectancy, fitted, totals *tidy.Table
}

func (out *outlook) draw(t drawnTables, own parameters) error {
	years, err := out.shownYears()
	if err != nil {
		return err
	}
	level, past := percent(out.Confidence), out.first.pastAs(msg.T("observed"))
	atBirth := msg.T("Life expectancy at birth, with %g%% limits", level)
	atLaterAges := msg.T("Life expectancy at later ages, with %g%% limits", level)
	if t.expectancy.Has("lower" + fanSuffix(fanLevels[0])) {
		atBirth = msg.T("Life expectancy at birth, with bands of 50%%, 80%% and %g%%", level)
		atLaterAges = msg.T("Life expectancy at later ages, with bands of 50%%, 80%% and %g%%", level)
	}
	surface := heatMap("surface", msg.T("Forecast death rates, by year and age"), t.rates, "mx", result.LogHeat)
	if out.first.hasPast() {
		surface = heatMap("surface", msg.T("Observed death rates, by year and age"), t.fitted, "mx", result.LogHeat)
	}
	afterBirth := rowsWhere(t.expectancy, "age", func(x float64) bool { return x > 0 })
	job := out.job
	job.Draw(fanChart("e0", atBirth, t.e0, "e0", past), fanChart("ex", atLaterAges, afterBirth, "ex", past))
	job.Draw(own.overTime...)
	job.Draw(ratesByAge(t.fitted, t.rates, years))
	job.Draw(own.byAge...)
	job.Draw(
		result.Lines("population", msg.T("People at risk, by year"), t.totals, "year", "population"),
		result.Lines("deaths", msg.T("Deaths, by year"), t.totals, "year", "deaths"),
		surface,
		rateResiduals(t.fitted))
	return nil
}

// shownYears returns the years of the figure of rates by age.
func (out *outlook) shownYears() ([]tidy.Value, error) {
	if out.ShowYears == nil {
		return out.first.usualYears(out.future), nil
	}
	all := out.future
	if out.first.hasPast() {
		all = slices.Concat(out.first.labels, out.first.whole.omittedLabels(), all)
	}
	chosen, err := chooseYears(out.job, "show_years", out.ShowYears, all, 0)
	return pick(all, chosen), err
}

// usualYears returns the first, middle and last year fitted, or else the first forecast, and the last forecast.
func (s *sample) usualYears(future []tidy.Value) []tidy.Value {
	last := future[len(future)-1]
	if !s.hasPast() {
		return []tidy.Value{future[0], last}
	}
	return []tidy.Value{s.firstYear(), s.labels[s.last()/2], s.lastYear(), last}
}

// pastAs returns the name of the layer with the past years, which is empty if there are none.
func (s *sample) pastAs(name msg.Text) msg.Text {
	if !s.hasPast() {
		return msg.Text{}
	}
	return name
}

// fanChart draws a column over the years: solid in the past, if that has a
// name, and dashed in its bands after that. The limits are Y_lower and Y_upper, or else lower and upper.
func fanChart(name string, caption msg.Text, t *tidy.Table, y string, past msg.Text) result.Figure {
	return fanChartOver("year", name, caption, t, y, past)
}

// fanChartOver is [fanChart] over another column than the year.
func fanChartOver(x, name string, caption msg.Text, t *tidy.Table, y string, past msg.Text) result.Figure {
	lower, upper := "lower", "upper"
	if t.Has(y + "_lower") {
		lower, upper = y+"_lower", y+"_upper"
	}
	f, future := result.Figure{Name: name, Caption: caption, Panels: t.Keys(x)}, t
	if !past.IsZero() {
		f.Layers = []result.Layer{{Table: rowsWhere(t, lower, tidy.IsMissing), X: x, Y: y, Name: past}}
		future = rowsWhere(t, lower, func(limit float64) bool { return !tidy.IsMissing(limit) })
	}
	if t.Has("omitted") {
		omitted := rowsWhere(t, "omitted", func(mark float64) bool { return mark == 1 })
		f.Layers = append(f.Layers, result.Layer{Table: omitted,
			X: x, Y: y, Name: msg.T("left out"), Mark: result.Points})
	}
	addBand := func(suffix string) {
		f.Layers = append(f.Layers, result.Layer{Table: future, X: x, Y: y,
			Lower: lower + suffix, Upper: upper + suffix, Name: msg.T("forecast"), Dashed: true})
	}
	addBand("")
	for _, level := range fanLevels {
		if t.Has(lower + fanSuffix(level)) {
			addBand(fanSuffix(level))
		}
	}
	return f
}

// byAge draws the observed and forecast values of a column by age, in some of the years.
func byAge(column string, caption msg.Text, observed, ahead *tidy.Table, years []tidy.Value) result.Figure {
	chosen := func(year float64) bool {
		return slices.ContainsFunc(years, func(shown tidy.Value) bool { return shown.Num == year })
	}
	f := result.Lines(column, caption, rowsWhere(observed, "year", chosen), "age", column).Logged()
	f.Layers = append(f.Layers, result.Layer{Table: rowsWhere(ahead, "year", chosen), X: "age", Y: column,
		Name: msg.T("forecast"), Dashed: true})
	f.Panels = ahead.Keys("year", "age")
	return f
}

func ratesByAge(observed, ahead *tidy.Table, years []tidy.Value) result.Figure {
	return byAge("mx", msg.T("Observed and forecast death rates, by age"), observed, ahead, years)
}

func responseByAge(patterns *tidy.Table) result.Figure {
	return result.Lines("bx", msg.T("The response of each age to the index"), patterns, "age", "bx").FromZero()
}

func rateResiduals(fitted *tidy.Table) result.Figure {
	caption := msg.T("Residuals of the log death rates, by year and age")
	return heatMap("residuals", caption, fitted, "residual", result.Heat)
}

// heatMap draws a column by year and age.
func heatMap(name string, caption msg.Text, t *tidy.Table, fill string, mark result.Mark) result.Figure {
	f := result.Lines(name, caption, t, "year", "age").As(mark)
	f.Layers[0].Fill = fill
	return f
}

// rowsWhere returns the rows of a table whose cell in a column passes a test.
func rowsWhere(t *tidy.Table, column string, test func(float64) bool) *tidy.Table {
	c := t.Column(column)
	if c == nil {
		return t
	}
	return t.Take(indices(t.Len(), func(row int) bool { return test(c.Num[row]) }))
}
