package forecasts

import (
	"slices"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// drawn holds the tables from which the figures are drawn.
type drawn struct {
	rates, ages, index, e0, expectancy, fitted, totals *tidy.Table
}

func symbol(t *tidy.Table, column, label string, digits int, s tidy.Symbol) {
	if c := t.Describe(column, msg.Label(label), digits).Column(column); c != nil {
		c.Symbol, c.Meaning = s, msg.T("")
	}
}

func describeLimits(t *tidy.Table, digits int) *tidy.Table {
	for _, level := range fanLevels {
		for _, side := range []string{"lower", "upper"} {
			t.Describe(side+fanSuffix(level), msg.Label(tidy.Capitalise(side)+" "+percent(level)), digits)
		}
	}
	return t.Describe("lower", msg.T("Lower limit"), digits).Describe("upper", msg.T("Upper limit"), digits)
}

func (t drawn) describe() {
	describeLimits(t.rates, 5)
	// The letter a is taken: in a life table it is the years lived by those who die.
	t.ages.Describe("ax", msg.T("Mean log rate, a"), 4).Describe("bx", msg.T("Response to the index, b"), 5).Describe("own_bx", msg.T("Response to the group's own index"), 5)
	describeLimits(t.index, 2).Describe("own_kt", msg.T("The group's own index"), 3)
	symbol(t.index, "kt", "Index of mortality", 2, tidy.Symbol{Letter: "k", After: "t"})
	describeLimits(t.e0, 2).Describe("fitted", msg.T("Fitted"), 2)
	describeLimits(t.expectancy, 2).Describe("fitted", msg.T("Fitted"), 2)
	t.fitted.Describe("fitted", msg.T("Fitted rate"), 5).Describe("residual", msg.T("Log of observed over fitted"), 3)
	t.totals.Describe("population", msg.T("People at risk"), 0)
}

func describeSummary(t *tidy.Table) *tidy.Table {
	return describeLimits(t, 2).Describe("from", msg.T("Last year fitted"), 0).Describe("to", msg.T("Last year forecast"), 0).
		Describe("improvement", msg.Label("Mean fall in the rates, % a year"), 2).
		Describe("observed", msg.T("Life expectancy, observed"), 2).Describe("forecast", msg.T("Life expectancy, forecast"), 2)
}

// rowsWhere returns the rows of a table whose cell in a column passes a test.
func rowsWhere(t *tidy.Table, column string, test func(float64) bool) *tidy.Table {
	c := t.Column(column)
	if c == nil {
		return t
	}
	return t.Take(indices(t.Len(), func(row int) bool { return test(c.Num[row]) }))
}

// trend draws a column over the years: solid in the past, and dashed in its bands after that.
func trend(name, caption string, t *tidy.Table, y, lower, upper, past string, hasPast bool) result.Figure {
	f := result.Figure{Name: name, Caption: msg.Label(caption), Panels: t.Keys("year")}
	future := t
	if hasPast {
		f.Layers = []result.Layer{{Table: rowsWhere(t, lower, tidy.IsMissing), X: "year", Y: y, Name: msg.Label(past)}}
		future = rowsWhere(t, lower, func(x float64) bool { return !tidy.IsMissing(x) })
	}
	suffixes := []string{""}
	for _, level := range fanLevels {
		if t.Has(lower + fanSuffix(level)) {
			suffixes = append(suffixes, fanSuffix(level))
		}
	}
	for _, suffix := range suffixes {
		f.Layers = append(f.Layers, result.Layer{Table: future, X: "year", Y: y, Lower: lower + suffix, Upper: upper + suffix, Name: msg.T("forecast"), Dashed: true})
	}
	return f
}

func heat(name, caption string, t *tidy.Table, fill string, mark result.Mark) result.Figure {
	return result.Figure{Name: name, Caption: msg.Label(caption), Layers: []result.Layer{{Table: t, Mark: mark, X: "year", Y: "age", Fill: fill}}}
}

// byAge draws observed and forecast values by age, in some of the years.
func byAge(name, caption string, observed, ahead *tidy.Table, years []float64) result.Figure {
	chosen := func(year float64) bool { return slices.Contains(years, year) }
	return result.Figure{Name: name, Caption: msg.Label(caption), Y: result.Axis{Log: true}, Panels: ahead.Keys("year", "age"), Layers: []result.Layer{
		{Table: rowsWhere(observed, "year", chosen), X: "age", Y: name},
		{Table: rowsWhere(ahead, "year", chosen), X: "age", Y: name, Name: msg.T("forecast"), Dashed: true},
	}}
}

// usualYears returns the first, middle and last year fitted, and the last of so many steps.
func (p *sample) usualYears(steps int) []float64 {
	return []float64{p.Years[0], p.Years[p.last()/2], p.Years[p.last()], p.future(steps)[steps-1].Num}
}

// shownYears returns the years of the figure of rates by age.
func (p *publisher) shownYears(f *fit) (years []float64, err error) {
	all := f.future(p.stepsOf(f))
	switch {
	case p.ShowYears == nil && f.logRates == nil:
		return []float64{all[0].Num, all[len(all)-1].Num}, nil
	case p.ShowYears == nil:
		return f.usualYears(len(all)), nil
	case f.logRates != nil:
		all = slices.Concat(f.labels, all)
	}
	chosen, err := p.stepsIn("show_years", p.ShowYears, all, 0)
	for _, i := range chosen {
		years = append(years, all[i].Num)
	}
	return years, err
}

func (p *publisher) draw(t drawn, first *fit) error {
	years, err := p.shownYears(first)
	if err != nil {
		return err
	}
	hasPast := first.logRates != nil
	limits := "with " + percent(p.Confidence) + " limits"
	fan := limits
	if t.expectancy.Has("lower" + fanSuffix(fanLevels[0])) {
		fan = "with bands of 50%, 80% and " + percent(p.Confidence)
	}
	surface := heat("surface", "Forecast death rates, by year and age", t.rates, "mx", result.LogHeat)
	if hasPast {
		surface = heat("surface", "Observed death rates, by year and age", t.fitted, "mx", result.LogHeat)
	}
	p.job.Draw(
		trend("e0", "Life expectancy at birth, "+fan, t.e0, "e0", "lower", "upper", "observed", hasPast),
		trend("ex", "Life expectancy at later ages, "+fan, rowsWhere(t.expectancy, "age", func(x float64) bool { return x > 0 }), "ex", "lower", "upper", "observed", hasPast),
		trend("kt", "The index of mortality and its forecast, "+limits, t.index, "kt", "lower", "upper", "fitted", hasPast),
		byAge("mx", "Observed and forecast death rates, by age", t.fitted, t.rates, years),
		result.Lines("ax", msg.T("The mean log death rate, by age"), t.ages, "age", "ax"),
		result.Lines("bx", msg.T("The response of each age to the index"), t.ages, "age", "bx").FromZero(),
		result.Lines("population", msg.T("People at risk, by year"), t.totals, "year", "population"),
		result.Lines("deaths", msg.T("Deaths, by year"), t.totals, "year", "deaths"),
		surface,
		heat("residuals", "Residuals of the log death rates, by year and age", t.fitted, "residual", result.Heat),
	)
	if first.liLee != nil {
		p.job.Draw(result.Lines("own_kt", msg.T("Each group's own index, past and forecast"), t.index, "year", "own_kt"))
	}
	return nil
}

func percent(share float64) string { return tidy.FormatNumber(tidy.Significant(100*share, 6)) + "%" }
