package model

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

const wilmoth2012 = "Wilmoth, J., Zureick, S., Canudas-Romo, V., Inoue, M. and Sawyer, C. (2012). " +
	"A flexible two-dimensional mortality model for use in indirect estimation. Population Studies 66(1)."

var logQuadraticMethod = result.Method{
	Summary: msg.T("The log-quadratic system: the logarithm of each death rate is a parabola in that of the chance " +
		"of dying before 5, and k raises or lowers adult mortality to meet a second figure, if one is given. By its " +
		"authors' rule, the years lived under age 5 follow Coale and Demeny, and the risk of dying is constant " +
		"within each older group. It was fitted to mostly Western tables, none of which shows AIDS."),
	Formulas:   []string{`\ln m_x = a_x + b_x h + c_x h^2 + v_x k, \quad h = \ln {}_5q_0`},
	References: []string{wilmoth2012},
}

var logQuadraticColumns = []present.Column{
	present.Declare("k", msg.T("k"), tidy.Statistic, 3),
	present.Declare(adultFigure, msg.T("Probability of dying between 15 and 60"), tidy.Ratio, 5),
}

func runLogQuadratic(job *analysis.Job, opt *modelOptions) error {
	briefs, err := readBriefs(job, opt)
	if err != nil {
		return err
	}
	models, err := analysis.Map(job, briefs, func(b brief) (model, error) { return b.solve(job) })
	if err != nil {
		return err
	}
	publishModels(job, models)
	publishParameters(job, models, msg.T("The parameters of the model"), logQuadraticColumns...)
	publishOrigins(job, briefs, models)
	publishObserved(job, models)
	passInRange(job)
	job.Method(logQuadraticMethod)
	return nil
}

func (b brief) solve(job *analysis.Job) (model, error) {
	var want modeltable.Targets
	targets := map[string]*float64{"q5": &want.Q5, "q0": &want.Q0, adultFigure: &want.Adult, "e0": &want.E0}
	for _, f := range b.figures {
		if err := f.check(b.key); err != nil {
			return model{}, err
		}
		*targets[f.by] = f.value
	}
	first, last := b.figures[0], b.figures[len(b.figures)-1]
	made, k, err := modeltable.SolveLogQuadratic(input.Sex(b.key), want)
	if last.key = b.key; err != nil {
		return model{}, last.unreachable("the log-quadratic system", err)
	}
	lifetables.CheckDates(job, b.key, first.date, last.date)
	q5, check := math.Exp(made.Parameter), job.Check("outside-range", b.key).In("parameters")
	if beyond(q5, modeltable.LogQuadraticLowestQ5, modeltable.LogQuadraticHighestQ5) {
		check.Warn("The chance of dying before 5 is %.4f, outside the %g to %g of the tables behind the model, so the "+
			"table is an extrapolation.", q5, modeltable.LogQuadraticLowestQ5, modeltable.LogQuadraticHighestQ5)
	}
	if beyond(k, -modeltable.LogQuadraticUsualK, modeltable.LogQuadraticUsualK) {
		check.Warn("k is %.1f, outside the usual −4 to 4: adult mortality is far from what goes with this child "+
			"mortality. One of the two may be wrong, or the model may not suit this population.", k)
	}
	adult, err := modeltable.Adult.Of(made.Table)
	return last.answer(made, tidy.Num("q5", q5), tidy.Num("k", k), tidy.Num(adultFigure, adult)), err
}

// publishOrigins says where each figure that chose a table came from, and for what time it stands.
func publishOrigins(job *analysis.Job, briefs []brief, models []model) {
	origins := present.Phrases("origin", msg.T("Origin"))
	out := present.NewTable("inputs", msg.T("The figures that chose each table"), origins,
		present.Heading("figure", msg.T("Figure")), present.Heading("date", msg.T("Date")),
		present.Declare("value", msg.T("Value"), tidy.Statistic, 4))
	made := map[string]bool{}
	for _, m := range models {
		made[input.Identity(m.key)] = true
	}
	for _, b := range slices.DeleteFunc(briefs, func(b brief) bool { return !made[input.Identity(b.key)] }) {
		for _, f := range b.figures {
			cells := []tidy.Cells{tidy.Num("value", f.value), tidy.Note("origin", origins.Phrases.Add(f.origin))}
			if !math.IsNaN(f.date) {
				cells = append(cells, tidy.Note("date", tidy.FormatNumber(math.Round(10*f.date)/10)))
			}
			out.Add(b.key.With("figure", tidy.Text(f.by)), cells...)
		}
	}
	out.Publish(job)
}
