package incomplete

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/indirect"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/stat"
)

const (
	unreliable msg.Key = "unreliable"
	usable     msg.Key = "usable"
)

var (
	childColumns = []present.Column{
		present.Declare("age", msg.T("Age of mother"), tidy.Years, tidy.AutoDigits),
		present.Heading("family", msg.T("Family")),
		present.Declare("parity", msg.T("Children per woman"), tidy.Ratio, 2),
		present.Declare("multiplier", msg.T("Multiplier"), tidy.Ratio, 4),
		present.Declare("child_age", msg.T("Age of child"), tidy.Years, 0),
		present.Declare("qx", msg.T("Probability of dying by that age"), tidy.Ratio, 4),
		present.Declare("years_before", msg.T("Years before the survey"), tidy.Years, 1),
		present.Known("q5").To(4), present.Known("q0").To(4), dateColumn,
		present.Heading("reliability", msg.T("Reliability")),
		present.Declare("q5_least", msg.T("Least of the four families"), tidy.Ratio, 4),
		present.Declare("q5_most", msg.T("Most of the four families"), tidy.Ratio, 4),
		present.Declare("change", msg.T("Yearly change, %%"), tidy.Statistic, 1),
	}
)

func publishSurveys(job *analysis.Job, surveys []*survey, chosen modeltable.Region) {
	main := present.NewTable("table", msg.T("Child mortality, by the age of the mothers"), childColumns...)
	summary := present.NewTable("summary", msg.T("Child mortality, from the mothers aged 25-34"), childColumns...)
	all := present.NewTable("families", msg.T("Child mortality under each family of model tables"), childColumns...)
	for _, s := range surveys {
		main.Add(s.Key, s.cells(chosen)...)
		summary.Add(s.Key, s.summary(chosen)...)
		for _, family := range families {
			all.Add(s.Key.With("family", tidy.Text(string(family))), s.cells(family)...)
		}
	}
	for _, t := range []*tidy.Table{main.Publish(job), summary.PublishSummary(job), all.Publish(job)} {
		labelDates(t)
	}
	job.Result.Lead = result.Lead{Table: "summary", Columns: []string{"q5"}, Figure: "trend"}
	drawTrends(job, surveys, chosen)
}

func (s *survey) cells(family modeltable.Region) []tidy.Cells {
	column := func(name string, figure func(indirect.ChildEstimate) float64) tidy.Cells {
		return tidy.Nums(name, present.OrMissing(s.column(family, figure)))
	}
	parities, reliability := make([]float64, len(s.ages)), slices.Repeat([]string{string(usable)}, len(s.ages))
	for i := range parities {
		parities[i] = s.parity(i)
	}
	reliability[0] = string(unreliable)
	return []tidy.Cells{
		tidy.Ages(s.ages), tidy.Nums("parity", parities),
		column("multiplier", func(e indirect.ChildEstimate) float64 { return e.Multiplier }),
		column("child_age", func(e indirect.ChildEstimate) float64 { return e.ChildAge }),
		column("qx", probabilityOf), column("years_before", yearsBeforeOf), column("date", s.dateOf),
		column("q5", q5Of), column("q0", q0Of), tidy.Note("reliability", reliability...),
	}
}

// probabilityOf is NaN where very early childbearing gives the youngest mothers no valid multiplier.
func probabilityOf(e indirect.ChildEstimate) float64 {
	if isImpossible(e) {
		return math.NaN()
	}
	return e.Q
}

func (s *survey) summary(chosen modeltable.Region) []tidy.Cells {
	single, q5 := s.single(chosen), s.column(chosen, q5Of)
	least, most := single.Q5, single.Q5
	for _, family := range families {
		if other := s.single(family).Q5; isKnown(other) {
			least, most = min(least, other), max(most, other)
		}
	}
	before := lifetables.MeanOfMothers(s.ages.Starts(), q5, nil, s.column(chosen, yearsBeforeOf)).Date
	return []tidy.Cells{
		tidy.Num("q5", single.Q5), tidy.Num("q0", tidy.OrMissing(single.Q0)),
		tidy.Num("years_before", before), tidy.Num("date", tidy.OrMissing(single.Date)),
		tidy.Num("q5_least", least), tidy.Num("q5_most", most), tidy.Num("change", s.yearlyChange(chosen)),
	}
}

// yearlyChange returns the slope of ln 5q0 over time, in per cent, without the youngest mothers. It needs three points.
func (s *survey) yearlyChange(family modeltable.Region) float64 {
	var times, logs []float64
	for _, e := range s.byFamily[family][1:] {
		if e.Q5 > 0 {
			times, logs = append(times, -e.YearsBefore), append(logs, math.Log(e.Q5))
		}
	}
	if len(times) < 3 {
		return tidy.Missing
	}
	_, slope := stat.LinearRegression(times, logs, nil, false)
	return 100 * math.Expm1(slope)
}

// drawTrends draws 5q0 against time: for the chosen family with the youngest mothers apart, and for all four without.
func drawTrends(job *analysis.Job, surveys []*survey, chosen modeltable.Region) {
	time := dateColumn
	if !isKnown(surveys[0].date) {
		time = present.Declare("date", msg.T("Years from the survey"), tidy.Statistic, 1)
	}
	newTable := func() *present.Table {
		return present.NewTable("", msg.Text{}, time, present.Known("q5"), present.Heading("family", msg.T("Family")))
	}
	youngest, older, all := newTable(), newTable(), newTable()
	for _, s := range surveys {
		add := func(t *present.Table, key tidy.Key, estimates []indirect.ChildEstimate) {
			for _, e := range estimates {
				at := s.dateOf(e)
				if !isKnown(at) {
					at = -e.YearsBefore
				}
				t.Add(key, tidy.Keys("date", []float64{math.Round(10*at) / 10}), tidy.Num("q5", tidy.OrMissing(e.Q5)))
			}
		}
		add(youngest, s.Key, s.byFamily[chosen][:1])
		add(older, s.Key, s.byFamily[chosen][1:])
		for _, family := range families {
			add(all, s.Key.With("family", tidy.Word(present.FamilyNames[string(family)])), s.byFamily[family][1:])
		}
	}
	trend := result.Lines("trend", msg.T("The probability of dying before age 5, over time"),
		older.Table(), "date", "q5")
	trend.Layers = append(trend.Layers, result.Layer{
		Table: youngest.Table(), X: "date", Y: "q5", Mark: result.Points,
		Name: msg.T("mothers aged 15-19 (unreliable)"),
	})
	byFamily := result.Lines("families", msg.T("The trend of child mortality under each family of model tables"),
		all.Table(), "date", "q5")
	byFamily.Panels = surveys[0].Key.Names()
	job.Draw(trend.FromZero(), byFamily.FromZero())
}
