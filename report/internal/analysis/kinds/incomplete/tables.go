package incomplete

import (
	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

var (
	completenessColumn = present.Declare("completeness", msg.T("Completeness"), tidy.Ratio, 3)
	estimateColumns    = []present.Column{
		completenessColumn, present.Heading("method", msg.T("Method")), present.Heading("ages", msg.T("Ages used")),
		present.Declare("census_ratio", msg.T("Coverage of the first census over the second"), tidy.Ratio, 3),
		present.Declare("growth", msg.T("Growth rate"), tidy.Rate, 4),
		present.Declare("open_expectancy", msg.T("Life expectancy in the open group"), tidy.Years, 2),
	}
	correctionColumns = []present.Column{
		completenessColumn, present.Heading("agreement", msg.T("The methods agree")),
		present.Declare("least", msg.T("Lowest estimate"), tidy.Ratio, 3),
		present.Declare("most", msg.T("Highest estimate"), tidy.Ratio, 3),
		present.Declare("e0_registered", msg.T("Life expectancy at birth, as registered"), tidy.Years, 2),
		present.Declare("e0_corrected", msg.T("Life expectancy at birth, corrected"), tidy.Years, 2),
		present.Declare("e5_registered", msg.T("Life expectancy at 5, as registered"), tidy.Years, 2),
		present.Declare("e5_corrected", msg.T("Life expectancy at 5, corrected"), tidy.Years, 2),
		present.Declare("q15_45_registered", msg.T("Dying between 15 and 60, as registered"), tidy.Ratio, 4),
		present.Declare("q15_45_corrected", msg.T("Dying between 15 and 60, corrected"), tidy.Ratio, 4),
		present.Declare("q5_given", msg.T("Probability of dying before age 5"), tidy.Ratio, 4),
	}
)

func publishCorrections(job *analysis.Job, opt *options, all []correction) error {
	tables := make([]lifetables.Table, len(all))
	for i, c := range all {
		tables[i] = lifetables.Table{Key: c.key, Table: c.after}
	}
	drawBalances(job, all)
	drawGenerations(job, all)
	lifetables.Publish(job, msg.T("Life table, corrected for unregistered deaths"), tables, 0)
	publishEstimates(job, all)
	publishEffect(job, all)
	publishParts(job, opt, all)
	job.Result.Lead = result.Lead{
		Table: "correction", Columns: []string{"completeness", "e0_corrected"}, Figure: "growth-balance",
	}
	job.Result.Review = append(job.Result.Review, "estimates")
	return describe(job, opt, all, tables)
}

func (e estimate) key(group tidy.Key) tidy.Key {
	return group.With("method", tidy.Text(string(e.method)))
}

func publishEstimates(job *analysis.Job, all []correction) {
	methods := present.NewTable("estimates", msg.T("The share of adult deaths that is registered, by each method"),
		estimateColumns...)
	trims := present.NewTable("trims", msg.T("The share of adult deaths that is registered, by the ages used"),
		estimateColumns...)
	for _, c := range all {
		for _, e := range c.methods {
			cells := []tidy.Cells{tidy.Num("completeness", e.completeness), tidy.Note("ages", e.trim.String())}
			if !c.isPaired() {
				cells = append(cells, tidy.Num("growth", e.growth))
			}
			if e.generations != nil {
				cells = append(cells, tidy.Num("open_expectancy", e.generations.OpenExpectancy))
			} else if c.isPaired() {
				cells = append(cells, tidy.Num("census_ratio", e.balance.CensusRatio))
			}
			methods.Add(e.key(c.key), cells...)
		}
		for _, e := range c.trims {
			trims.Add(e.key(c.key.With("ages", tidy.Text(e.trim.String()))), tidy.Num("completeness", e.completeness))
		}
	}
	methods.Publish(job)
	trims.Publish(job).Across = "method"
}

func publishEffect(job *analysis.Job, all []correction) {
	out := present.NewTable("correction", msg.T("Mortality before and after the correction"), correctionColumns...)
	adult := func(t *lifetable.Table) float64 {
		q, err := modeltable.Adult.Of(t)
		if err != nil { // the open group starts before 60
			return tidy.Missing
		}
		return q
	}
	for _, c := range all {
		least, most := spread(c.methods)
		given := tidy.Missing // so that a chapter can tell whether the children have a source of their own
		if c.children != nil {
			given = c.children.Q5
		}
		out.Add(c.key, tidy.Num("completeness", c.chosen.completeness),
			tidy.Num("least", least), tidy.Num("most", most), tidy.Note("agreement", string(c.agreement())),
			tidy.Num("e0_registered", c.before.E[0]), tidy.Num("e0_corrected", c.after.E[0]),
			tidy.Num("e5_registered", c.before.E[c.before.Ages.Index(5)]),
			tidy.Num("e5_corrected", c.after.E[c.after.Ages.Index(5)]),
			tidy.Num("q15_45_registered", adult(c.before)), tidy.Num("q15_45_corrected", adult(c.after)),
			tidy.Num("q5_given", given))
	}
	out.Publish(job)
}

// publishParts says where each part of the corrected table comes from, and for what time it stands.
func publishParts(job *analysis.Job, opt *options, all []correction) {
	origins := present.Phrases("origin", msg.T("Origin"))
	out := present.NewTable("parts", msg.T("The origin and the date of each part of the table"), origins, dateColumn)
	for _, c := range all {
		share := c.chosen.completeness
		adults := msg.T("Registered deaths, divided by their estimated completeness of %.3f", share)
		children, childDate := msg.T("Registered deaths, divided by the completeness for adults of %.3f", share), c.date
		if c.children != nil {
			childDate = c.children.Date
			children = msg.T("The chance of dying before 5 in %q, which is %.4f",
				msg.Source(opt.Childhood.Name), c.children.Q5)
		}
		out.Add(c.key, tidy.Ages(age.FromStarts(0, 5)),
			tidy.Note("origin", origins.Phrases.Add(children), origins.Phrases.Add(adults)),
			tidy.Nums("date", present.OrMissing([]float64{childDate, c.date})))
	}
	labelDates(out.Publish(job))
}
