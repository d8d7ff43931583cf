package life

import (
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/annuity"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[annuityOptions]{
		Name: "annuity", Run: runAnnuity,
		Doc: "Commutation columns, life annuities and insurances from any life table.",
	})
}

type annuityOptions struct {
	Interest float64 `yaml:"interest" default:"0.05" min:"-0.2" doc:"The yearly rate of interest: 0.05 for 5%."`
	Term     int     `yaml:"term" min:"1" max:"150" doc:"Also value contracts that end after this many years."`
}

// mostInterest is where a rate is more likely a percentage.
const mostInterest = 0.5

var annuityColumns = []present.Column{
	commutation("D", msg.T("Discounted survivors"), tidy.Stock),
	commutation("N", msg.T("Discounted survivors from this age on"), tidy.Stock),
	commutation("C", msg.T("Discounted deaths"), tidy.Count),
	commutation("M", msg.T("Discounted deaths from this age on"), tidy.Stock),
	present.Declare("annuity_due", msg.T("Life annuity-due"), tidy.Years, 4),
	present.Declare("insurance", msg.T("Whole-life insurance"), tidy.Ratio, 5),
	present.Declare("premium", msg.T("Net yearly premium"), tidy.Rate, 5),
	present.Declare("term_annuity_due", msg.T("Term annuity-due"), tidy.Years, 4),
	present.Declare("term_insurance", msg.T("Term insurance"), tidy.Ratio, 5),
	present.Declare("pure_endowment", msg.T("Pure endowment"), tidy.Ratio, 5),
}

func commutation(letter string, label msg.Text, unit tidy.Unit) present.Column {
	c := present.Declare(letter, label, unit, 2)
	c.Symbol = tidy.Symbol{Letter: letter, After: "x"}
	return c
}

func runAnnuity(job *analysis.Job, opt *annuityOptions) error {
	if opt.Interest >= mostInterest {
		return job.Errorf("interest", "interest is a fraction, so %g would be %g%% a year; for %[1]g%%, write %[3]g",
			opt.Interest, 100*opt.Interest, opt.Interest/100)
	}
	data, err := job.Data()
	if err != nil {
		return err
	}
	if data.Varies("cause") {
		return job.Errorf("data", "%q is by cause, and an annuity needs all deaths together; keep the total with where",
			data.Name)
	}
	tables, err := lifetables.Read(job, "data", data)
	if err != nil {
		return err
	}
	percent := tidy.Significant(100*opt.Interest, 10)
	out := present.NewTable("table", msg.T("Annuities and insurances at %g%% interest", percent), annuityColumns...)
	err = analysis.Each(job, tables, func(t lifetables.Table) error {
		c, err := annuity.New(t.Table, opt.Interest)
		if err != nil {
			return job.Errorf("data", "%v; check interest and the life table", t.Key.Wrap(err))
		}
		reviewAnnuity(job, t)
		out.Add(t.Key, lifetables.AppendMark(annuityCells(c, opt.Term), t, len(c.Ages))...)
		return nil
	})
	if err != nil {
		return err
	}
	table := out.Publish(job)
	present.Lead(job, "table", "annuity_due")
	job.Draw(present.ByAge(msg.T("The value of 1 a year for life, by age"), table, "annuity_due"),
		present.ByAge(msg.T("The value of 1 paid on death, by age"), table, "insurance"))
	job.Method(annuityMethod(percent), result.Method{
		Summary: msg.T("Term contracts end after %d {1|year|years}.", opt.Term),
	}.If(opt.Term > 0))
	return nil
}

func annuityCells(c *annuity.Columns, years int) []tidy.Cells {
	cells := []tidy.Cells{
		tidy.Ages(tidy.Exact(c.Ages...)), tidy.Nums("D", c.D), tidy.Nums("N", c.N), tidy.Nums("C", c.C),
		tidy.Nums("M", c.M), tidy.Nums("annuity_due", c.Due), tidy.Nums("insurance", c.Insurance),
		tidy.Nums("premium", floats.DivTo(make([]float64, len(c.Due)), c.Insurance, c.Due)),
	}
	if years == 0 {
		return cells
	}
	term := c.Term(years)
	return append(cells, tidy.Nums("term_annuity_due", term.Due), tidy.Nums("term_insurance", term.Insurance),
		tidy.Nums("pure_endowment", term.Endowment))
}

func reviewAnnuity(job *analysis.Job, t lifetables.Table) {
	if slices.ContainsFunc(t.Ages, func(g age.Group) bool { return g.Width > 1 && !g.IsOpen() }) {
		job.Check("ages-split", nil).Repair().Note("The life table has groups of several years. Their deaths were " +
			"shared among single years so as to keep their number and their mean age.")
	}
	w := len(t.Ages) - 1
	if last := t.Ages[w]; last.Start < input.OldestAge && (last.IsOpen() || t.Q[w] < 1) {
		status := result.Note
		if last.Start < input.OldAge {
			status = result.Warn
		}
		job.Check("constant-hazard", nil).Repair().Once().As(status, "From age %g on the risk of dying is taken as "+
			"constant, so the values near that age are rough. A life table that runs to older ages gives better ones.",
			last.Start)
	}
}

func annuityMethod(percent float64) result.Method {
	return result.Method{
		Summary: msg.Join(
			msg.T("Payments are of 1, and are discounted at %g%% a year.", percent),
			msg.T("An annuity-due pays at the start of each year of life, and an insurance at the end of the year of "+
				"death. The net premium buys that insurance by yearly payments for life."),
			msg.T("The values allow for no expenses, and for no fall in mortality beyond that in the life table.")),
		Formulas: []string{
			`D_x = v^x\,l_x, \quad C_x = v^{x+1}\,d_x, \quad v = 1/(1 + i)`,
			`\ddot a_x = N_x/D_x, \quad A_x = M_x/D_x, \quad P_x = M_x/N_x`,
		},
		References: []string{"Dickson, D. C. M., Hardy, M. R. and Waters, H. R. (2009). " +
			"Actuarial Mathematics for Life Contingent Risks."},
	}
}
