package models

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
)

// publishComplete adds the complete tables, and a table for each step that led to them.
func publishComplete(job *analysis.Job, opt *completeOptions, done []completed) {
	tables := make([]lifetables.Table, len(done))
	for i, c := range done {
		tables[i] = lifetables.Table{Key: c.key, Table: c.Table}
	}
	lifetables.Publish(job, msg.T("Complete life table"), tables, 0)
	each := func(name, title string, cells func(completed) []tidy.Cells) *tidy.Table {
		b := tidy.NewBuilder(name, msg.Label(title))
		for _, c := range done {
			if block := cells(c); block != nil {
				b.Add(c.key, block...)
			}
		}
		return b.Table()
	}
	regrouped := each("regrouped", "The complete table, regrouped, beside the abridged one", func(c completed) []tidy.Cells { return c.regrouped(opt.WholeNumbers) }).
		Describe("difference", msg.Label("Difference in q, % of abridged"), 1)
	pair(regrouped, "qx", "abridged", "complete")
	pair(regrouped, "ex", "abridged", "complete")
	tail := each("tail", "The oldest ages, from the formula and in the end", completed.tail)
	pair(tail, "dx", "formula", "final")
	pair(tail, "qx", "formula", "final")
	job.Add(
		each("steps", "What was done to each table", completed.steps).Describe("substitute", msg.T("Substitute from age"), 0).
			Describe("mended", msg.T("Hazard interpolated at"), 0).Describe("c", msg.T("Second difference at 90-99"), 6).Describe("tail_deaths", msg.T("Deaths at 90-99"), 0),
		regrouped,
		each("last-groups", "Deaths in the last three closed groups", completed.lastGroups).Describe("percent", msg.T("Per cent"), 1),
		each("open-group", "The deaths of the open group, split", completed.openGroup).Describe("percent", msg.T("Per cent"), 1),
		each("childhood", "Survivors and deaths under age 5", completed.childhood).Describe("model_lx", msg.T("Model survivors"), 0).Describe("difference", msg.T("Difference"), 0),
		each("totals", "Five-year deaths given to the formula", completed.totals),
		weights(graduate.Formula(opt.Method)), tail,
	)
	job.Result.Review = append(job.Result.Review, "steps")
	job.Draw(result.Figure{
		Name: "tail", Caption: msg.T("Probability of dying at the oldest ages, from the formula and in the end"), Panels: tail.Keys("age"),
		Layers: []result.Layer{{Table: tail, X: "age", Y: "qx_final", Name: msg.T("final")}, {Table: tail, X: "age", Y: "qx_formula", Name: msg.T("formula"), Dashed: true}},
	})
}

func (c completed) first() int { return int(c.Table.Ages[0].Start) }

func (c completed) steps() []tidy.Cells {
	substitute, second, deaths := tidy.Missing, tidy.Missing, tidy.Missing
	if c.Childhood != nil {
		substitute = float64(c.Childhood.Substitute)
	}
	if c.Tail.Applied {
		second, deaths = c.Tail.C, c.Tail.Deaths
	}
	return []tidy.Cells{
		tidy.Num("substitute", substitute), tidy.Note("mended", strings.Join(labels(c.Mended), ", ")),
		tidy.Num("c", second), tidy.Num("tail_deaths", deaths),
	}
}

// regrouped sets the two tables side by side. In whole numbers, as in the report of 1978, the
// difference is that of the probabilities as printed: the abridged one as given, and both to five decimals.
func (c completed) regrouped(whole bool) []tidy.Cells {
	a, t := c.Abridged, c.Table
	var abridged, q, e, difference []float64
	for i, group := range a.Ages {
		p, err := t.Survival(group.Start, group.End())
		if k := t.Ages.Index(group.Start); k < 0 || err != nil && !group.IsOpen() {
			break
		}
		q, e = append(q, 1-p), append(e, t.E[t.Ages.Index(group.Start)])
		abridged = append(abridged, a.Q[i])
		if k := slices.Index(c.given.Ages, group); whole && k >= 0 {
			abridged[i] = c.given.Q[k]
		}
		was, is := abridged[i], q[i]
		if whole {
			was, is = scalar.Round(was, 5), scalar.Round(is, 5)
		}
		if difference = append(difference, tidy.Missing); was > 0 {
			difference[i] = 100 * (was - is) / was
		}
	}
	n := len(q)
	return []tidy.Cells{
		tidy.Ages(a.Ages[:n]), tidy.Nums("qx_abridged", abridged), tidy.Nums("qx_complete", q), tidy.Nums("difference", difference),
		tidy.Nums("ex_abridged", a.E[:n]), tidy.Nums("ex_complete", e),
	}
}

// lastGroups shows how deaths are spread just before the open group, by which to judge shares borrowed from another table.
func (c completed) lastGroups() []tidy.Cells {
	w := len(c.Abridged.Ages) - 1
	from := max(w-3, 0)
	deaths := c.Abridged.Deaths[from:w]
	if floats.Sum(deaths) == 0 {
		return nil
	}
	return []tidy.Cells{tidy.Ages(c.Abridged.Ages[from:w]), tidy.Nums("dx", deaths), tidy.Nums("percent", scaled(100/floats.Sum(deaths), deaths))}
}

func scaled(factor float64, x []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(x)), factor, x)
}

func (c completed) openGroup() []tidy.Cells {
	o := c.OldAge
	if o.Ages == nil {
		return nil
	}
	return []tidy.Cells{tidy.Ages(o.Ages), tidy.Nums("percent", scaled(100, o.Shares)), tidy.Nums("dx", o.Deaths)}
}

func (c completed) childhood() []tidy.Cells {
	if c.Childhood == nil {
		return nil
	}
	l, model := c.Childhood.Survivors, c.Childhood.Model
	return []tidy.Cells{
		tidy.Ages(childhoodAges), tidy.Nums("model_lx", model), tidy.Nums("difference", floats.SubTo(make([]float64, 6), l, model)),
		tidy.Nums("lx", l), tidy.Nums("dx", c.Split[:5]),
	}
}

func (c completed) totals() []tidy.Cells {
	return []tidy.Cells{tidy.Ages(age.Regular(5, 100)[c.first()/5 : 20]), tidy.Nums("dx", c.Totals)}
}

func (c completed) tail() []tidy.Cells {
	t, from := c.Table, 85-c.first()
	to := min(len(c.Split), slices.IndexFunc(append(slices.Clip(t.Ages), age.Open(0)), age.Group.IsOpen))
	if to <= from {
		return nil
	}
	var q []float64
	l := t.Survivors[0] - floats.Sum(c.Split[:from])
	for _, d := range c.Split[from:to] {
		if q = append(q, tidy.Missing); l > 0 && math.Abs(d) <= l {
			q[len(q)-1] = d / l
		}
		l -= d
	}
	// A count is never published below zero; the check on negative deaths reports it.
	formula := slices.Clone(c.Split[from:to])
	for i, d := range formula {
		if d < 0 {
			formula[i], q[i] = tidy.Missing, tidy.Missing
		}
	}
	return []tidy.Cells{
		tidy.Ages(t.Ages[from:to]), tidy.Nums("dx_formula", formula), tidy.Nums("dx_final", t.Deaths[from:to]),
		tidy.Nums("qx_formula", q), tidy.Nums("qx_final", t.Q[from:to]),
	}
}

func weights(formula graduate.Formula) *tidy.Table {
	b := tidy.NewBuilder("weights", msg.T("The weights of the formula"))
	panels, _ := formula.Panels() // the option allows only formulas that exist
	names := []string{"first", "second", "middle", "next to last", "last"}
	if len(panels) == 3 {
		names = []string{"first", "middle", "last"}
	}
	for i, panel := range panels {
		for offset, row := range panel {
			var cells []tidy.Cells
			for k, w := range row {
				cells = append(cells, tidy.Num(fmt.Sprint("w", k+1), w))
			}
			b.Add(tidy.Key{}.With("panel", tidy.Text(names[i])).With("offset", tidy.Number(float64(offset))), cells...)
		}
	}
	t := b.Table().Describe("offset", msg.T("Year of the group"), 0)
	for k := range panels {
		t.Describe(fmt.Sprint("w", k+1), msg.Label(fmt.Sprint("Weight ", k+1)), 4)
	}
	return t
}
