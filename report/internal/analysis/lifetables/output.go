package lifetables

import (
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/parallel"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// Cells returns the columns of a life table, as a block for a [tidy.Builder].
func Cells(t Table) []tidy.Cells { return appendCells(nil, t, make([]float64, 2*len(t.Ages))) }

// appendCells is [Cells] with room for two further columns.
func appendCells(cells []tidy.Cells, t Table, room []float64) []tidy.Cells {
	n := len(t.Ages)
	widths, ratios := room[:n], t.AppendSurvivalRatios(room[n:n])
	for i, group := range t.Ages {
		if widths[i], ratios[i] = group.Width, tidy.OrMissing(ratios[i]); group.IsOpen() {
			widths[i] = tidy.Missing
		}
	}
	return append(cells,
		tidy.Ages(t.Ages), tidy.Nums("n", widths), tidy.Nums("mx", t.M), tidy.Nums("qx", t.Q), tidy.Nums("ax", t.A),
		tidy.Nums("lx", t.Survivors), tidy.Nums("dx", t.Deaths), tidy.Nums("Lx", t.PersonYears),
		tidy.Nums("Tx", t.T), tidy.Nums("ex", t.E), tidy.Nums("Px", ratios))
}

// Publish adds life tables to a job's result, as [Output.Publish] does.
func Publish(job *analysis.Job, title msg.Text, tables []Table, confidence float64) {
	out, rows := NewOutput(title, confidence), 0
	for _, t := range tables {
		rows += len(t.Ages)
	}
	out.full.Expect(rows)
	out.summary.Expect(len(tables))
	var p prepared
	for _, t := range tables {
		out.summarise(t, &p)
		out.full.Add(t.Key, p.cells...)
	}
	out.Publish(job)
}

// An Output gathers life tables for a job's result.
type Output struct {
	full, summary *present.Table
	z             float64
	cut           []cutLimit
	// Of the first table, its first age and its survivors there. The radix is 0 while there is none.
	start, radix float64

	ages age.Grid // of the last table
}

// A cutLimit is the first age of a table at which the lower limit would be negative.
type cutLimit struct {
	key tidy.Key
	age age.Group
}

// NewOutput returns an Output in which a table with standard errors gets limits at the confidence level.
func NewOutput(title msg.Text, confidence float64) *Output {
	return &Output{
		full: present.NewTable("table", title), z: measure.Z(confidence),
		summary: present.NewTable("summary", msg.T("Life expectancy and child mortality")),
	}
}

// Make makes and adds the table of each group of some data, with standard errors where it has counts. The tables
// that it returns have their columns in the memory of the result, so those must not be changed.
func (o *Output) Make(m *Maker, data *tidy.Table, groups []tidy.Group) ([]Table, error) {
	o.full.Follow(data)
	o.summary.Expect(len(groups))
	tables, headers := make([]Table, 0, len(groups)), make([]lifetable.Table, len(groups))
	// One core makes the tables, and another stores them.
	relay := parallel.NewRelay(func(t *prepared) { tables = append(tables, o.keep(t, &headers[len(tables)])) })
	err := func() error {
		defer relay.Close()
		return analysis.Each(m.job, groups, func(g tidy.Group) error {
			if m.sexes == nil { // the method hmd makes its tables elsewhere
				m.spare = relay.Next().Table.Table
			}
			t, err := m.Make(g)
			if err == nil && t.Observed != nil && t.Errors == nil {
				t.Errors, err = t.StandardErrors(t.Observed)
			}
			if err == nil {
				o.summarise(t, relay.Next())
				relay.Send()
			}
			return err
		})
	}()
	return tables, err
}

// keep adds the rows of a table, and returns it with the header given, whose columns are then those of the result.
func (o *Output) keep(made *prepared, header *lifetable.Table) Table {
	t := made.Table
	o.full.Add(t.Key, made.cells...)
	if !slices.Equal(o.ages, t.Ages) {
		o.ages = slices.Clone(t.Ages)
	}
	last := func(name string) []float64 { return o.full.Last(name, len(t.Ages)) }
	*header = lifetable.Table{
		Ages: o.ages, M: last("mx"), Q: last("qx"), A: last("ax"), Survivors: last("lx"), Deaths: last("dx"),
		PersonYears: last("Lx"), T: last("Tx"), E: last("ex"), Repairs: t.Repairs,
	}
	t.Table = header
	return t
}

// A prepared is a table with the cells of its rows.
type prepared struct {
	Table
	cells []tidy.Cells
	room  []float64
}

// summarise adds a table to the summary, and prepares its rows in the memory of some earlier ones.
func (o *Output) summarise(t Table, p *prepared) {
	if o.radix == 0 {
		o.start, o.radix = t.Ages[0].Start, t.Survivors[0]
	}
	lower, upper := o.limits(t)
	p.cells = AppendMark(appendHeadline(slices.Grow(p.cells[:0], 14), t, lower, upper), t, 1)
	o.summary.Add(t.Key, p.cells...)
	p.Table, p.room = t, slices.Grow(p.room[:0], 2*len(t.Ages))
	if p.cells = appendCells(p.cells[:0], t, p.room); lower != nil {
		p.cells = append(p.cells, tidy.Nums("ex_lower", lower), tidy.Nums("ex_upper", upper))
	}
	p.cells = AppendMark(p.cells, t, len(t.Ages))
}

// Publish adds to a job's result the tables "table" and "summary", and the
// figures "qx", "lx", "dx", "ex" and, over several years, "e0".
func (o *Output) Publish(job *analysis.Job) {
	if o.radix == 0 {
		return
	}
	for _, cut := range o.cut {
		job.Check("limits-cut", cut.key).Repair().Note("So few deaths stand behind life expectancy at age %s that its "+
			"lower limit falls below zero; it is shown as 0.", cut.age)
	}
	table, headlines := o.full.Publish(job), o.summary.PublishSummary(job)
	if o.radix < 10000 {
		for _, name := range []string{"lx", "dx", "Lx", "Tx"} {
			table.Column(name).Digits = tidy.Decimals([]float64{o.radix / 100000}, 6)
		}
	}
	first := present.ExpectancyName(o.start)
	job.Result.Lead = result.Lead{
		Table: "summary", Columns: result.AppendNew([]string{first}, "e65"), Figure: "e0", Changes: true,
	}
	job.Result.Survival = &result.Survival{
		Table: "table", Age: "age", Survivors: "lx", Expectancy: "ex",
		Assumes: msg.T("These are averages, if the death rates of the table held for the rest of life. " +
			"They are not a prediction for any one person."),
	}
	job.Draw(usualFigures(table)...)
	job.Draw(present.Trend("e0", msg.T("Life expectancy at birth over the years"), headlines, "e0")...)
}

func (o *Output) limits(t Table) (lower, upper []float64) {
	if t.Errors == nil {
		return nil, nil
	}
	lower, upper = make([]float64, len(t.E)), make([]float64, len(t.E))
	cut := -1
	for i, e := range t.E {
		if lower[i], upper[i] = max(e-o.z*t.Errors[i], 0), e+o.z*t.Errors[i]; lower[i] == 0 && cut < 0 {
			cut = i
		}
	}
	if cut >= 0 {
		o.cut = append(o.cut, cutLimit{t.Key, t.Ages[cut]})
	}
	return lower, upper
}

// usualFigures returns the four usual figures of a table of life tables.
func usualFigures(table *tidy.Table) []result.Figure {
	figures := []result.Figure{
		result.Lines("qx", msg.T("Probability of dying, by age"), table, "age", "qx").Logged(),
		result.Lines("lx", msg.T("Survivors, by age"), table, "age", "lx").FromZero(),
		result.Lines("dx", msg.T("Life-table deaths, by age"), table, "age", "dx").FromZero(),
		result.Lines("ex", msg.T("Life expectancy, by age"), table, "age", "ex").FromZero(),
	}
	// In the open group everyone dies, which says nothing about the age pattern.
	figures[0].Layers[0].ClosedOnly, figures[2].Layers[0].ClosedOnly = true, true
	return figures
}
