package life

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
)

// publishComplete adds the complete tables, and a table for each step that led to them.
func publishComplete(job *analysis.Job, opt *completeOptions, tables []completed) {
	whole := make([]lifetables.Table, len(tables))
	for i, c := range tables {
		whole[i] = lifetables.Table{Key: c.given.Key, Table: c.Table}
	}
	lifetables.Publish(job, msg.T("Complete life table"), whole, 0)

	publish := func(cells func(completed) []tidy.Cells, name string, title msg.Text,
		columns ...present.Column) *tidy.Table {
		out := present.NewTable(name, title, columns...)
		for _, c := range tables {
			if block := cells(c); block != nil {
				out.Add(c.given.Key, block...)
			}
		}
		return out.Publish(job)
	}
	regrouped := func(c completed) []tidy.Cells { return c.regroupedCells(opt.WholeNumbers) }
	publish(completed.stepCells, "steps", msg.T("What was done to each table"), stepColumns...)
	publish(regrouped, "regrouped", msg.T("The complete table, regrouped, beside the abridged one"),
		regroupedColumns...)
	publish(completed.lastGroupCells, "last-groups", msg.T("Deaths in the last three closed groups"), percentColumn)
	publish(completed.openGroupCells, "open-group", msg.T("The deaths of the open group, split"), percentColumn)
	publish(completed.childhoodCells, "childhood", msg.T("Survivors and deaths under age 5"), childhoodColumns...)
	publish(completed.totalCells, "totals", msg.T("Five-year deaths given to the formula"))
	job.Add(weightsTable(graduate.Formula(opt.Method)))
	tail := publish(completed.tailCells, "tail", msg.T("The oldest ages, from the formula and in the end"),
		tailColumns...)

	job.Result.Review = append(job.Result.Review, "steps")
	job.Draw(result.Figure{
		Name: "tail", Caption: msg.T("Probability of dying at the oldest ages, from the formula and in the end"),
		Panels: tail.Keys("age"),
		Layers: []result.Layer{
			{Table: tail, X: "age", Y: "qx_final", Name: msg.T("final")},
			{Table: tail, X: "age", Y: "qx_formula", Name: msg.T("formula"), Dashed: true},
		},
	})
}

var stepColumns = []present.Column{
	present.Declare("substitute", msg.T("Substitute from age"), tidy.Years, 0),
	present.Heading("mended", msg.T("Hazard interpolated at")),
	present.Declare("c", msg.T("Second difference at 90-99"), tidy.Statistic, 6),
	present.Declare("tail_deaths", msg.T("Deaths at 90-99"), tidy.Count, 0),
}

func (c completed) stepCells() []tidy.Cells {
	substitute, second, deaths := tidy.Missing, tidy.Missing, tidy.Missing
	if c.Childhood != nil {
		substitute = float64(c.Childhood.Substitute)
	}
	if c.Tail.Applied {
		second, deaths = c.Tail.C, c.Tail.Deaths
	}
	return []tidy.Cells{
		tidy.Num("substitute", substitute), tidy.Note("mended", msg.List(c.Mended).String()),
		tidy.Num("c", second), tidy.Num("tail_deaths", deaths),
	}
}

var regroupedColumns = slices.Concat(
	present.Known("qx").Parts("abridged", "complete"), present.Known("ex").Parts("abridged", "complete"),
	[]present.Column{present.Declare("difference", msg.T("Difference in q, %% of abridged"), tidy.Statistic, 1)})

// regroupedCells sets the two tables side by side. In whole numbers, as in the report of 1978, the
// difference is that of the probabilities as printed: the abridged one as given, and both to five decimals.
func (c completed) regroupedCells(asPrinted bool) []tidy.Cells {
	q, e := c.Regrouped()
	n := len(q)
	ages, abridged, difference := c.Abridged.Ages[:n], slices.Clone(c.Abridged.Q[:n]), make([]float64, n)
	for i, group := range ages {
		if k := slices.Index(c.given.Ages, group); asPrinted && k >= 0 {
			abridged[i] = c.given.Q[k]
		}
		before, after := abridged[i], q[i]
		if asPrinted {
			before, after = scalar.Round(before, 5), scalar.Round(after, 5)
		}
		difference[i] = tidy.Missing
		if before > 0 {
			difference[i] = 100 * (before - after) / before
		}
	}
	return []tidy.Cells{
		tidy.Ages(ages), tidy.Nums("qx_abridged", abridged), tidy.Nums("qx_complete", q),
		tidy.Nums("difference", difference), tidy.Nums("ex_abridged", c.Abridged.E[:n]), tidy.Nums("ex_complete", e),
	}
}

var percentColumn = present.Declare("percent", msg.T("Per cent"), tidy.Amount, 1)

func percentOf(whole float64, parts []float64) tidy.Cells {
	return tidy.Nums("percent", floats.ScaleTo(make([]float64, len(parts)), 100/whole, parts))
}

// lastGroupCells shows how deaths are spread just before the open group, by which to judge borrowed shares.
func (c completed) lastGroupCells() []tidy.Cells {
	w := len(c.Abridged.Ages) - 1
	from := max(w-3, 0)
	deaths := c.Abridged.Deaths[from:w]
	all := floats.Sum(deaths)
	if all == 0 {
		return nil
	}
	return []tidy.Cells{tidy.Ages(c.Abridged.Ages[from:w]), tidy.Nums("dx", deaths), percentOf(all, deaths)}
}

func (c completed) openGroupCells() []tidy.Cells {
	o := c.OldAge
	if o.Ages == nil {
		return nil
	}
	return []tidy.Cells{tidy.Ages(o.Ages), percentOf(1, o.Shares), tidy.Nums("dx", o.Deaths)}
}

var childhoodColumns = []present.Column{
	present.Declare("model_lx", msg.T("Model survivors"), tidy.Stock, 0),
	present.Declare("difference", msg.T("Difference"), tidy.Statistic, 0),
}

func (c completed) childhoodCells() []tidy.Cells {
	if c.Childhood == nil {
		return nil
	}
	l, model := c.Childhood.Survivors, c.Childhood.Model
	return []tidy.Cells{
		tidy.Ages(age.Regular(1, 6)[:6]), tidy.Nums("model_lx", model),
		tidy.Nums("difference", floats.SubTo(make([]float64, 6), l, model)),
		tidy.Nums("lx", l), tidy.Nums("dx", c.Split[:5]),
	}
}

func (c completed) firstAge() int { return int(c.Table.Ages[0].Start) }

func (c completed) totalCells() []tidy.Cells {
	return []tidy.Cells{tidy.Ages(age.Regular(5, 100)[c.firstAge()/5 : 20]), tidy.Nums("dx", c.Totals)}
}

var tailColumns = slices.Concat(
	present.Known("dx").Parts("formula", "final"), present.Known("qx").Parts("formula", "final"))

// tailCells shows the closed ages from 85 to 99.
func (c completed) tailCells() []tidy.Cells {
	const tailFrom = 85
	t, closed := c.Table, len(c.Table.Ages)
	if t.Ages[closed-1].IsOpen() {
		closed--
	}
	from, to := tailFrom-c.firstAge(), min(len(c.Split), closed)
	if to <= from {
		return nil
	}
	deaths, q := slices.Clone(c.Split[from:to]), c.FormulaQ(tailFrom)[:to-from]
	for i, d := range deaths {
		q[i] = tidy.OrMissing(q[i])
		if d < 0 { // a count is never published below zero; the check on negative deaths reports it
			deaths[i] = tidy.Missing
		}
	}
	return []tidy.Cells{
		tidy.Ages(t.Ages[from:to]), tidy.Nums("dx_formula", deaths), tidy.Nums("dx_final", t.Deaths[from:to]),
		tidy.Nums("qx_formula", q), tidy.Nums("qx_final", t.Q[from:to]),
	}
}

// panelNames holds the names of a formula's panels, by their number.
var panelNames = map[int][]msg.Key{
	3: {"first", "middle", "last"},
	5: {"first", "second", "middle", "next to last", "last"},
}

func weightsTable(formula graduate.Formula) *tidy.Table {
	panels, _ := formula.Panels() // the option allows only formulas that exist
	weight := func(k int) string { return fmt.Sprint("w", k+1) }
	columns := []present.Column{
		present.Heading("panel", msg.T("Panel")), present.Declare("offset", msg.T("Year of the group"), tidy.Years, 0),
	}
	for k := range panels {
		columns = append(columns, present.Declare(weight(k), msg.T("Weight %d", k+1), tidy.Amount, 4))
	}
	out := present.NewTable("weights", msg.T("The weights of the formula"), columns...)
	for i, panel := range panels {
		key := tidy.Key{}.With("panel", tidy.Word(panelNames[len(panels)][i]))
		for offset, row := range panel {
			cells := make([]tidy.Cells, len(row))
			for k, w := range row {
				cells[k] = tidy.Num(weight(k), w)
			}
			out.Add(key.With("offset", tidy.Number(float64(offset))), cells...)
		}
	}
	return out.Table()
}
