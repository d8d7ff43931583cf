package smooth

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A test fails below the significance level. That is a note, since one in twenty fails by chance.
const significance = 0.05

// cumulated are the ages of the cumulative deviation, which must be fixed before any data are seen.
var cumulated = graduate.AgeRange{From: 60, To: 79}

// A verdict is one test of one curve, with what to say either way.
type verdict struct {
	name msg.Key
	graduate.Test
	passed, failed msg.Text // empty for a test that is only listed
}

// publishTests adds the tables tests and deviations, the figure deviations, and a check for each test.
func publishTests(job *analysis.Job, groups []graduated) {
	tests := present.NewTable("tests", msg.T("Tests of the graduation"), present.Heading("test", msg.T("Test")),
		present.Declare("statistic", msg.T("Statistic"), tidy.Statistic, 2),
		present.Declare("p_value", msg.T("p-value"), tidy.Statistic, 3))
	deviations := present.NewTable("deviations", msg.T("Observed deaths against those that the curve expects"),
		expectedColumn, present.Declare("deviation", msg.T("Standardised deviation"), tidy.Statistic, 2))
	var names []string
	for _, g := range groups {
		a, err := g.curve.Adherence()
		if err != nil {
			job.Check("untested", g.Key).Note("The deaths are too few for the fit to be tested.")
			continue
		}
		deviations.Add(g.Key, tidy.Ages(a.Cells), tidy.Nums("deaths", a.Deaths), tidy.Nums("expected", a.Expected),
			tidy.Nums("deviation", a.Z))
		for _, v := range verdicts(g.curve, a) {
			tests.Add(g.Key.With("test", tidy.Word(v.name)),
				tidy.Num("statistic", v.Statistic), tidy.Num("p_value", v.P))
			names = result.AppendNew(names, string(v.name))
			if check := job.Check(string(v.name), g.Key).In("deviations"); v.P >= significance && !v.passed.IsZero() {
				check.Say(result.Pass, v.passed)
			} else if !v.failed.IsZero() {
				check.Say(result.Note, v.failed)
			}
		}
		if a.ChiSquare.P < 0.001 && a.ChiSquare.Statistic > 2*a.DF {
			job.Check("poor-fit", g.Key).In("deviations").Warn("The curve does not describe these deaths: they stray "+
				"from it %.1f times as far as chance would take them, so its limits are too narrow. Try a more "+
				"flexible method or fewer ages, or look for misreported ages.", math.Sqrt(a.ChiSquare.Statistic/a.DF))
		}
	}
	present.Condense(job, "tests", append(names, "untested")...)
	tests.Publish(job)
	table := deviations.Publish(job)
	if table.Len() == 0 {
		return
	}
	f := result.Lines("deviations", msg.T("How far the deaths lie from the curve, in standard errors; "+
		"about one in twenty passes 2 by chance"), table, "age", "deviation").As(result.Points)
	f.Panels, f.Rules = table.Varying(table.Keys("age"), table.Rows()), []float64{-2, 0, 2}
	job.Result.Figures = slices.Insert(job.Result.Figures, 1, f)
}

func verdicts(c *graduate.Curve, a *graduate.Adherence) []verdict {
	cells, above := len(a.Cells), int(a.Signs.Statistic)
	all := []verdict{
		{
			"chi-square", a.ChiSquare,
			msg.T("The deaths lie as close to the curve as chance allows (χ² = %.1f on %.1f degrees of freedom).",
				a.ChiSquare.Statistic, a.DF),
			msg.T("The deaths lie further from the curve than chance easily explains "+
				"(χ² = %.1f on %.1f degrees of freedom).", a.ChiSquare.Statistic, a.DF),
		},
		{name: "deviance", Test: a.Deviance},
		{
			"deviations", a.Deviations,
			msg.T("Small and large deviations are as common as they should be: %d of %d pass 2, and %d pass 3.",
				a.Beyond2, cells, a.Beyond3),
			msg.T("The deviations are not spread as chance would spread them: %d of %d pass 2, and %d pass 3.",
				a.Beyond2, cells, a.Beyond3),
		},
		{
			"signs", a.Signs,
			msg.T("The curve runs through the middle of the data: %d of %d points lie above it.", above, cells),
			msg.T("The curve runs to one side of the data: %d of %d points lie above it.", above, cells),
		},
		{
			"runs", a.Runs,
			msg.T("The data cross the curve as often as they should."),
			msg.T("The data stay on one side of the curve for long runs of ages, so it misses some of their shape."),
		},
		{
			"serial-correlation", a.Serial,
			msg.T("Neighbouring ages do not deviate together (correlation %.2f).", a.Serial.Statistic),
			msg.T("Neighbouring ages deviate together (correlation %.2f), so the curve may be too smooth.",
				a.Serial.Statistic),
		},
	}
	if test, ok := c.CumulativeDeviation(cumulated); ok {
		all = append(all, verdict{
			"cumulative-deviation", test,
			msg.T("Over the fitted ages from 60 to 79, the curve gives about as many deaths as there were."),
			msg.T("Over the fitted ages from 60 to 79, observed less expected deaths come to %+.1f standard errors.",
				test.Statistic),
		})
	}
	return all
}
