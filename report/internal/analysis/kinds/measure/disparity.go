package measure

import (
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[struct{}]{
		Name: "disparity", Run: runDisparity,
		Doc: "How unequal lifespans are in any life table: life disparity, the Gini coefficient and Keyfitz's entropy.",
	})
}

var spreadColumns = []present.Column{
	present.Declare("disparity", msg.T("Life disparity"), tidy.Years, 2),
	present.Declare("gini", msg.T("Gini coefficient"), tidy.Ratio, 4),
	present.Declare("entropy", msg.T("Entropy"), tidy.Ratio, 4),
}

func runDisparity(job *analysis.Job, _ *struct{}) error {
	tables, err := lifetables.OfData(job)
	if err != nil {
		return err
	}
	byAge := present.NewTable("table", msg.T("The spread of remaining lifetimes, by age"), spreadColumns...)
	atFirstAge := present.NewTable("summary", msg.T("The spread of lifespans"), spreadColumns...)
	for _, t := range tables {
		spread, err := measure.SpreadOf(t.Table)
		if err != nil {
			return t.Key.Wrap(err)
		}
		cells := []tidy.Cells{
			tidy.Nums("ex", t.E), tidy.Nums("disparity", spread.Disparity),
			tidy.Nums("gini", spread.Gini), tidy.Nums("entropy", spread.Entropy),
		}
		byAge.Add(t.Key, append(cells, tidy.Ages(t.Ages))...)
		atFirstAge.Add(t.Key, present.AtAge(t.Ages, 0, cells...)...)

		open := len(t.Ages) - 1
		if share := t.Survivors[open] / t.Survivors[0]; share > 0.1 {
			job.Check("wide-open-group", t.Key).Note("%.0f%% of the cohort dies at %s, where the hazard is taken as "+
				"constant. A real hazard rises, so the spread is overstated.", 100*share, t.Ages[open])
		}
	}
	job.Check("wide-open-group", nil).Otherwise("No more than a tenth of the cohort dies in the open age group.")

	table, summary := byAge.Publish(job), atFirstAge.PublishSummary(job)
	present.Lead(job, "summary", "disparity", "gini")
	job.Draw(present.ByAge(msg.T("Life disparity, by age"), table, "disparity"))
	job.Draw(present.ByAge(msg.T("The Gini coefficient of remaining lifetimes, by age"), table, "gini"))
	job.Draw(present.Trend("trend", msg.T("Life disparity over the years"), summary, "disparity")...)
	job.Method(disparityMethod)
	return nil
}

var disparityMethod = result.Method{
	Summary: msg.T("Life disparity is the life expectancy that people still have, on average, at the age when they " +
		"die; the entropy is its ratio to life expectancy. The Gini coefficient is half the mean difference between " +
		"two people's remaining lifetimes, over their mean. Within an age group, deaths follow the exponential " +
		"curve with the table's mean age at death; in the open group the hazard is constant."),
	Formulas: []string{
		`e^\dagger_x = \frac{1}{l_x} \sum_{y \ge x} {}_nd_y\; e(y + {}_na_y)`,
		`G_x = 1 - \frac{1}{l_x^2\,e_x} \int_x^\infty l(t)^2\,dt`,
	},
	References: []string{
		"Hanada, K. (1983). A formula of Gini's concentration ratio and its application to life tables. " +
			"Journal of the Japan Statistical Society 13.",
		"Vaupel, J. W. and Canudas-Romo, V. (2003). Decomposing change in life expectancy. Demography 40.",
	},
}
