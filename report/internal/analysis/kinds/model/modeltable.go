// Package model is the kinds that make model life tables and hold tables against one another.
package model

import (
	"slices"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[modelOptions]{
		Name: "model-table", Data: analysis.DataOptional, Run: runModel,
		Doc: "A model life table: chosen by its level, made for each row of the data, or fitted to observed tables.",
	})
}

func runModel(job *analysis.Job, opt *modelOptions) error {
	if err := opt.resolve(job); err != nil {
		return err
	}
	if opt.System == logQuadratic {
		return runLogQuadratic(job, opt)
	}
	data, err := job.Data()
	if err == nil && data != nil {
		err = input.Reserve(job, "data", data,
			"level", "e0", "q0", "q5", "alpha", "beta", "pattern", "index", "k", "change")
	}
	if err != nil {
		return err
	}
	if opt.System == regression {
		return runRegression(job, opt, data)
	}
	return runFamilies(job, opt, data)
}

// A model is the table made for a request.
type model struct {
	request
	table *lifetable.Table
	// parameters are its row in the table of that name.
	parameters []tidy.Cells
	// childhood holds the survivors at ages 0 to 5, where the system gives them.
	childhood []float64
	// generated is nil but for a regression.
	generated *modeltable.Generated
}

func publishModels(job *analysis.Job, models []model) {
	tables := make([]lifetables.Table, len(models))
	for i, m := range models {
		tables[i] = lifetables.Table{Key: m.key, Table: m.table}
	}
	lifetables.Publish(job, msg.T("Model life table"), tables, 0)
}

func publishParameters(job *analysis.Job, models []model, title msg.Text, columns ...present.Column) {
	out := present.NewTable("parameters", title, columns...)
	for _, m := range models {
		out.Add(m.key, m.parameters...)
	}
	out.Publish(job)
}

// passInRange says so if no table was found to lie outside the range of its system.
func passInRange(job *analysis.Job) {
	job.Check("outside-range", nil).In("parameters").
		Otherwise("Every table lies within the range that the system was made for.")
}

// publishObserved sets the observed tables beside their models, in a table and a pair of figures.
func publishObserved(job *analysis.Job, models []model) {
	parts := []msg.Key{"observed", "model", "published"}
	out := present.NewTable("observed", msg.T("Observed and model tables"),
		slices.Concat(present.Known("qx").Parts(parts...), present.Known("ex").Parts(parts...))...)
	for _, m := range models {
		o := m.observed
		if o == nil || o.Ages == nil {
			continue
		}
		q, e := o.beside(m.table)
		qs := []tidy.Cells{tidy.Ages(o.Ages), tidy.Nums("qx_observed", o.closedQ()), tidy.Nums("qx_model", q)}
		es := []tidy.Cells{tidy.Nums("ex_observed", o.e), tidy.Nums("ex_model", e)}
		if m.generated != nil {
			q, e = o.beside(m.generated.Published)
			qs, es = append(qs, tidy.Nums("qx_published", q)), append(es, tidy.Nums("ex_published", e))
		}
		out.Add(m.key, append(qs, es...)...)
	}
	t := out.Publish(job)
	known := func(x float64) bool { return !tidy.IsMissing(x) }
	for _, column := range []string{"qx", "ex"} {
		if slices.ContainsFunc(t.All().Numbers(column+"_observed"), known) {
			job.Draw(observedFigure(t, column))
		}
	}
}

func observedFigure(t *tidy.Table, column string) result.Figure {
	isQ := column == "qx"
	layer := func(part string, name msg.Text) result.Layer {
		return result.Layer{Table: t, X: "age", Y: column + "_" + part, Name: name, ClosedOnly: isQ}
	}
	layers := []result.Layer{layer("observed", msg.T("observed")), layer("model", msg.T("model"))}
	layers[0].Mark = result.Points
	if t.Has(column + "_published") {
		layers = append(layers, layer("published", msg.T("as published")))
		layers[1].Name, layers[2].Dashed = msg.T("coherent"), true
	}
	caption := msg.T("Life expectancy, observed and in the model")
	if isQ {
		caption = msg.T("Probability of dying, observed and in the model")
	}
	return result.Figure{
		Name: "observed-" + column, Caption: caption, Layers: layers,
		Panels: t.Keys("age"), Y: result.Axis{Log: isQ, Zero: !isQ},
	}
}
