package model

import (
	"math"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// publishRegression adds the coherent tables, and what shows how they differ from the authors' own.
func publishRegression(job *analysis.Job, models []model) {
	publishModels(job, models)
	publishAsPublished(job, models)
	publishParameters(job, models, msg.T("From the published to the coherent table"),
		present.Declare("impossible", msg.T("Impossible values of L"), tidy.Count, 0),
		present.Declare("gap", msg.T("Sum of L less T at birth"), tidy.Amount, 0),
		present.Declare("unscaled", msg.T("Life expectancy before scaling"), tidy.Years, 3),
		present.Declare("k", msg.T("Scale k"), tidy.Statistic, 4))
	change := publishChange(job, models)
	publishObserved(job, models)
	figure := result.Lines("change", change.Title, change, "age", "change")
	figure.Rules = []float64{0}
	job.Draw(figure)
}

func regressionCells(made *modeltable.Generated) []tidy.Cells {
	return []tidy.Cells{
		tidy.Num("e0", made.Published.E[0]), tidy.Num("impossible", float64(len(made.Impossible))),
		tidy.Num("gap", yearsLivedGap(made.Published)), tidy.Num("unscaled", made.Unscaled), tidy.Num("k", made.K),
	}
}

// yearsLivedGap returns ΣL − T(0), which is 0 in a coherent table.
func yearsLivedGap(t *lifetable.Table) float64 { return floats.Sum(t.PersonYears) - t.T[0] }

// The flags on an impossible L.
const (
	tooLow  msg.Key = "too low"
	tooHigh msg.Key = "too high"
)

func publishAsPublished(job *analysis.Job, models []model) {
	yearsLived := present.Known("Lx")
	yearsLived.Unit = tidy.Amount // an impossible one may even be negative
	out := present.NewTable("published", msg.T("The table as the method's authors make it"),
		yearsLived, present.Heading("impossible", msg.T("Impossible years lived")))
	for _, m := range models {
		t := m.generated.Published
		flags := make([]string, len(t.Ages))
		for _, i := range m.generated.Impossible {
			flags[i] = string(tooLow)
			if t.PersonYears[i] > t.Ages[i].Width*t.Survivors[i] {
				flags[i] = string(tooHigh)
			}
		}
		out.Add(m.key, tidy.Ages(t.Ages), tidy.Nums("qx", t.Q), tidy.Nums("lx", t.Survivors), tidy.Nums("dx", t.Deaths),
			tidy.Nums("Lx", t.PersonYears), tidy.Nums("Tx", t.T), tidy.Nums("ex", t.E),
			tidy.Note("impossible", flags...))
	}
	out.Publish(job)
}

// publishChange adds e(x) / e(0) − 1 at every age after birth.
func publishChange(job *analysis.Job, models []model) *tidy.Table {
	out := present.NewTable("change", msg.T("Life expectancy relative to that at birth"),
		present.Declare("change", msg.T("Change from birth, model"), tidy.Ratio, 3),
		present.Declare("observed_change", msg.T("Change from birth, observed"), tidy.Ratio, 3))
	for _, m := range models {
		t := m.generated.Published
		ages := t.Ages[1:].Starts()
		modelled, seen := make([]float64, len(ages)), make([]float64, len(ages))
		cells := []tidy.Cells{tidy.Ages(tidy.Exact(ages...)), tidy.Nums("change", modelled)}
		if m.observed != nil {
			cells = append(cells, tidy.Nums("observed_change", seen))
		}
		for i, x := range ages {
			modelled[i] = t.E[i+1]/t.E[0] - 1
			if o := m.observed; o != nil {
				seen[i] = tidy.OrMissing(o.expectancy(x)/o.expectancy(0) - 1)
			}
		}
		out.Add(m.key, cells...)
	}
	return out.Publish(job)
}

// reviewYearsLived tells the reader how far the authors' tables contradict themselves.
func reviewYearsLived(job *analysis.Job, models []model) {
	impossible, rows, largestGap := 0, 0, 0.0
	for _, m := range models {
		t := m.generated.Published
		impossible, rows = impossible+len(m.generated.Impossible), rows+len(t.Ages)-1
		largestGap = max(largestGap, math.Abs(yearsLivedGap(t))/t.Survivors[0])
	}
	if check := job.Check("impossible-years-lived", nil).In("published"); impossible > 0 {
		check.Note("In the table as published, %d of %d values of L {1|lies|lie} outside what the survivors allow, "+
			"and {1|is|are} flagged. The main table is the coherent one.", impossible, rows)
	} else {
		check.Pass("In the table as published, every L lies within what the survivors allow.")
	}
	job.Check("years-lived-sum", nil).In("parameters").Note("In the table as published, "+
		"L does not add up to T at birth: the gap reaches %.2f years for each birth.", largestGap)
}
