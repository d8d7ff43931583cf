package census

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// asCounted names the state before the first step, in the table of totals and in a figure.
const asCounted msg.Key = "counted"

const workingsSuffix = "-workings"

// stepColumns are those that the tables of an adjustment add to the vocabulary.
var stepColumns = []present.Column{
	present.Heading("step", msg.T("Step")),
	present.Declare("counted", msg.T("Counted"), tidy.Count, 0),
	present.Declare("before", msg.T("Before"), tidy.Count, 0),
	present.Declare("change", msg.T("Change"), tidy.Amount, 0),
	present.Declare("group_deaths", msg.T("Deaths in the age group"), tidy.Count, 0),
	present.Declare("cohort_deaths", msg.T("Deaths of the cohort"), tidy.Count, 0),
	present.Declare("coverage", msg.T("Coverage"), tidy.Ratio, 4),
	present.Declare("fx", msg.T("Births a year to a woman"), tidy.Rate, 5),
	present.Declare("mx", msg.T("Death rate"), tidy.Rate, 5),
}

func publishAdjustment(job *analysis.Job, steps []*step, histories []*history) {
	title, last := msg.T("The adjusted population"), len(steps)
	if date := steps[last-1].after.date; !date.IsZero() {
		title = msg.T("The adjusted population on %s", msg.Date(date))
	}
	out := present.NewTable("population", title)
	for _, s := range between(histories, 0, last) {
		out.Add(s.after.Key, tidy.Ages(shown(s.after.Ages)), tidy.Nums("population", s.after.Values))
	}
	adjusted := agesex.SexesAcross(agesex.ShowPersons(out.Publish(job)))
	job.Draw(beforeAndAfter("population", msg.T("The population as counted and as adjusted"),
		earlier(between(histories, 0, last)), adjusted, asCounted, "adjusted"))
	for _, st := range steps {
		st.publish(histories)
	}
	publishTotals(job, steps, histories)
	publishCoverage(job, steps, histories)
}

// A pair is one population in two states.
type pair struct{ before, after agesex.Schedule }

// between returns every population after two numbers of steps.
func between(histories []*history, from, to int) []pair {
	var pairs []pair
	for _, h := range histories {
		for i, after := range h.states[to].Sexes {
			pairs = append(pairs, pair{h.states[from].Sexes[i], after})
		}
	}
	return pairs
}

// publish adds the step's table, with its workings and its figure.
func (st *step) publish(histories []*history) {
	if st.events != "" {
		st.job.Add(withoutIdleExposure(st.workings(st.name, st.title, histories)))
		return
	}
	out, pairs := present.NewTable(st.name, st.title, stepColumns...), between(histories, st.index, st.index+1)
	for _, p := range pairs {
		ages, after := tidy.Ages(shown(p.after.Ages)), tidy.Nums("population", p.after.Values)
		if !slices.Equal(p.before.Ages, p.after.Ages) {
			out.Add(p.after.Key, ages, after)
			continue
		}
		change := floats.SubTo(make([]float64, len(p.after.Values)), p.after.Values, p.before.Values)
		out.Add(p.after.Key, ages, tidy.Nums("before", p.before.Values), after, tidy.Nums("change", change))
	}
	t := agesex.SexesAcross(agesex.ShowPersons(out.Publish(st.job)))
	st.job.Add(st.workings(st.name+workingsSuffix, msg.T("%s: workings", st.title), histories))
	st.job.Draw(beforeAndAfter(st.name, msg.T("%s, before and after", st.title), earlier(pairs), t, "before", "after"))
}

func (st *step) workings(name string, title msg.Text, histories []*history) *tidy.Table {
	out := present.NewTable(name, title, stepColumns...)
	for _, h := range histories {
		for _, b := range h.workings[st.index] {
			out.Add(b.key, b.cells...)
		}
	}
	return agesex.ShowPersons(out.Table())
}

func publishTotals(job *analysis.Job, steps []*step, histories []*history) {
	out := present.NewTable("totals", msg.T("The total after each step"), stepColumns...)
	add := func(name tidy.Value, pairs []pair) {
		for _, p := range pairs {
			out.Add(p.after.Key.With("step", name),
				tidy.Num("population", p.after.Total()), tidy.Num("change", p.after.Total()-p.before.Total()))
		}
	}
	add(tidy.Word(asCounted), between(histories, 0, 0))
	for i, st := range steps {
		if st.events == "" {
			add(tidy.Text(st.name), between(histories, i, i+1))
		}
	}
	agesex.SexesAcross(agesex.ShowPersons(out.Publish(job)))
}

// publishCoverage holds the count against the population as it stood before it was first moved to another date.
func publishCoverage(job *analysis.Job, steps []*step, histories []*history) {
	onCensusDay := slices.IndexFunc(steps, func(st *step) bool { return st.moves })
	if onCensusDay < 0 {
		onCensusDay = len(steps)
	}
	out := present.NewTable("coverage", msg.T("The share of the adjusted population that the census counted"),
		stepColumns...)
	for _, p := range between(histories, 0, onCensusDay) {
		counted, adjusted := p.before.Total(), p.after.Total()
		out.Add(p.after.Key, tidy.Num("counted", counted), tidy.Num("population", adjusted),
			tidy.Num("coverage", quotient(counted, adjusted)))
	}
	agesex.ShowPersons(out.PublishSummary(job))
}

// earlier returns the populations before, to draw beside those after: in five-year groups, if the groups were changed.
func earlier(pairs []pair) *tidy.Table {
	middleWidth := func(s agesex.Schedule) float64 { return s.Ages[len(s.Ages)/2].Width }
	out := present.NewTable("", msg.Text{})
	for _, p := range pairs {
		ages, counts := p.before.Ages, p.before.Values
		if middleWidth(p.before) != middleWidth(p.after) {
			counts = p.before.EqualGroups(0, 5)
			ages = equalGroups(0, 5, len(counts))
		}
		if len(ages) > 0 {
			out.Add(p.after.Key, tidy.Ages(shown(ages)), tidy.Nums("population", counts))
		}
	}
	return out.Table()
}

func beforeAndAfter(name string, caption msg.Text, before, after *tidy.Table, was, is msg.Key) result.Figure {
	return result.Figure{Name: name, Caption: caption, Layers: []result.Layer{
		{Table: after, X: "age", Y: "population", Name: msg.T(is), ClosedOnly: true},
		{Table: before, X: "age", Y: "population", Name: msg.T(was), ClosedOnly: true, Dashed: true},
	}}.FromZero()
}

// shown returns groups that start between birthdays as their lower bounds, to two decimals.
func shown(grid age.Grid) age.Grid {
	if last := grid[len(grid)-1].Start; last == math.Trunc(last) {
		return grid
	}
	bounds := make(age.Grid, len(grid))
	for i, group := range grid {
		bounds[i].Start = math.Ceil(group.Start*100-0.5) / 100
		if i > 0 && bounds[i].Start == bounds[i-1].Start {
			bounds[i].Start = group.Start
		}
	}
	return bounds
}
