package decrements

import (
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[struct{}]{
		Name: "disparity", Run: runDisparity,
		Doc: "How unequal lifespans are in any life table: life disparity, the Gini coefficient and Keyfitz's entropy.",
	})
}

var disparityMethod = result.Method{
	Summary: msg.T("Life disparity is the life expectancy that people still have, on average, at the age when they die; the entropy is its ratio to life expectancy. The Gini coefficient is half the mean difference between two people's " +
		"remaining lifetimes, over their mean. Within an age group, deaths follow the exponential curve with the table's mean age at death; in the open group the hazard is constant."),
	Formulas: []string{`e^\dagger_x = \frac{1}{l_x} \sum_{y \ge x} {}_nd_y\; e(y + {}_na_y)`, `G_x = 1 - \frac{1}{l_x^2\,e_x} \int_x^\infty l(t)^2\,dt`},
	References: []string{
		"Hanada, K. (1983). A formula of Gini's concentration ratio and its application to life tables. Journal of the Japan Statistical Society 13.",
		"Vaupel, J. W. and Canudas-Romo, V. (2003). Decomposing change in life expectancy. Demography 40.",
	},
}

func runDisparity(job *analysis.Job, _ *struct{}) error {
	tables, err := dataTables(job)
	if err != nil {
		return err
	}
	byAge, first := tidy.NewBuilder("table", msg.T("The spread of remaining lifetimes, by age")), tidy.NewBuilder("summary", msg.T("The spread of lifespans"))
	if err := analysis.Each(job, tables, func(t lifetables.Table) error {
		disparity, err := measure.Disparity(t.Table)
		if err != nil {
			return groupError(t.Key, "%v", err)
		}
		gini, err := measure.Gini(t.Table)
		if err != nil {
			return groupError(t.Key, "%v", err)
		}
		n := len(t.Ages)
		columns := []named{{"ex", t.E}, {"disparity", disparity}, {"gini", gini}, {"entropy", floats.DivTo(make([]float64, n), disparity, t.E)}}
		addByAge(byAge, t.Key, t.Ages, 0, n, columns)
		addByAge(first, t.Key, tidy.Exact(t.Ages.Starts()...), 0, 1, columns)
		if share := t.Survivors[n-1] / t.Survivors[0]; share > 0.1 {
			job.Check("wide-open-group", t.Key).Note("%.0f%% of the cohort dies at %s, where the hazard is taken as constant. A real hazard rises, so the spread is overstated.", 100*share, t.Ages[n-1])
		}
		return nil
	}); err != nil {
		return err
	}
	describe := func(b *tidy.Builder) *tidy.Table {
		return b.Table().Describe("disparity", msg.T("Life disparity"), 2).Describe("gini", msg.T("Gini coefficient"), 4).Describe("entropy", msg.T("Entropy"), 4)
	}
	table, summary := describe(byAge), describe(first)
	job.Add(table, summary)
	job.Draw(banded("disparity", "Life disparity, by age", table, "age", "disparity"), banded("gini", "The Gini coefficient of remaining lifetimes, by age", table, "age", "gini"))
	job.Draw(trend("Life disparity over the years", summary, "disparity")...)
	job.Check("wide-open-group", nil).Otherwise("No more than a tenth of the cohort dies in the open age group.")
	job.Result.Summary, job.Result.Method = summary.Name, disparityMethod
	return nil
}
