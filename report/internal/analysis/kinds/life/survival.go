package life

import (
	"errors"
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[survivalOptions]{Name: "survival", Doc: "Chances of surviving between ages, " +
		"and a population carried forward or back by a life table.", Run: runSurvival})
}

type survivalOptions struct {
	Between    []config.Range `yaml:"between" doc:"Pairs of exact ages, such as 55-75, for the chance of living from one to the other."`
	Reaching   []float64      `yaml:"reaching" doc:"Exact ages, for the chance that the people in each younger age group live to them."`
	Population config.Ref     `yaml:"population" doc:"People by age, to carry forward or back."`
	Years      float64        `yaml:"years" min:"-150" max:"150" doc:"How far to carry the population: forward if positive, back if negative."`
}

func runSurvival(job *analysis.Job, opt *survivalOptions) error {
	switch {
	case len(opt.Between)+len(opt.Reaching) == 0 && !opt.Population.IsSet():
		return job.Errorf("", "there is nothing to compute; give between, or population and years, or reaching")
	case opt.Population.IsSet() != (opt.Years != 0):
		return job.Errorf("years", "population and years go together, and years cannot be 0; give both")
	}
	for i, ages := range opt.Between {
		if ages.Low == ages.High || math.IsInf(ages.High, 1) {
			return job.Errorf(fmt.Sprint("between.", i),
				"%s is not a pair of ages; write each pair with a hyphen, as in 20-60", ages)
		}
	}
	data, err := job.Data()
	if err != nil {
		return err
	}
	tables, err := lifetables.Read(job, "data", data)
	if err != nil {
		return err
	}
	job.Method(survivalMethod)
	return errors.Join(carry(job, tables, opt), chances(job, tables, opt.Between), reach(job, tables, opt.Reaching))
}

var survivalMethod = result.Method{
	Summary: msg.T("The chance of surviving between exact ages is a ratio of survivors. A population is carried " +
		"forward or back by ratios of the years lived in its age groups, with no migration; going back, " +
		"the youngest become births."),
	Formulas:   []string{`{}_tp_x = l_{x+t} / l_x`, `P'_{x+t} = P_x \; {}_nL_{x+t} / {}_nL_x`},
	References: []string{present.Preston2001},
}

func chances(job *analysis.Job, tables []lifetables.Table, between []config.Range) error {
	if len(between) == 0 {
		return nil
	}
	out := present.NewTable("chances", msg.T("The chance of surviving from one age to another"),
		present.Heading("from", msg.T("From age")), present.Heading("to", msg.T("To age")),
		present.Declare("chance", msg.T("Chance of surviving"), tidy.Ratio, 4))
	var errs diag.List
	for _, t := range tables {
		for i, ages := range between {
			p, err := t.Survival(ages.Low, ages.High)
			if err != nil {
				errs.Add(job.Errorf(fmt.Sprint("between.", i),
					"%v; choose ages at which the groups of the life table start", err))
			}
			out.Add(t.Key.With("from", tidy.Number(ages.Low)).With("to", tidy.Number(ages.High)), tidy.Num("chance", p))
		}
	}
	out.Publish(job)
	return errs.Err()
}

var reachingMethod = result.Method{
	Summary: msg.T("The chance that the people in an age group reach an exact age is the survivors at that age " +
		"over the group's mean number alive."),
	Formulas: []string{`n \, l_a / {}_nL_x`},
}

// reach gives, for each age group that ends by an exact age, the chance of living to that age.
func reach(job *analysis.Job, tables []lifetables.Table, ages []float64) error {
	if len(ages) == 0 {
		return nil
	}
	out := present.NewTable("reaching", msg.T("The chance that the people in an age group live to an exact age"),
		present.Heading("to", msg.T("To age")), present.Declare("chance", msg.T("Chance of surviving"), tidy.Ratio, 4))
	for _, t := range tables {
		for k, to := range ages {
			end := t.Ages.Index(to)
			if end < 1 {
				return job.Errorf(fmt.Sprint("reaching.", k),
					"no age group ends at %g; choose an age at which two groups of the life table meet", to)
			}
			chance := make([]float64, end)
			for i := range chance {
				chance[i] = tidy.OrMissing(t.Ages[i].Width * t.Survivors[end] / t.PersonYears[i])
			}
			out.Add(t.Key.With("to", tidy.Number(to)), tidy.Ages(t.Ages[:end]), tidy.Nums("chance", chance))
		}
	}
	out.Publish(job)
	job.Method(reachingMethod)
	return nil
}

func carry(job *analysis.Job, tables []lifetables.Table, opt *survivalOptions) error {
	if !opt.Population.IsSet() {
		return nil
	}
	people := job.Table(opt.Population)
	if err := job.Need("population", people, "age", "population"); err != nil {
		return err
	}
	out, lives := carriedTable(opt.Years), input.NewPartners(job, "data", "data", tables, input.AnyYear)
	err := analysis.Each(job, people.Groups("age"), func(g tidy.Group) error {
		t, err := lives.One(g.Key)
		if err != nil {
			return err
		}
		return carryGroup(job, out, g, t, opt.Years)
	})
	out.Publish(job)
	return err
}

func carriedTable(years float64) *present.Table {
	title := msg.T("The same people %g {1|year|years} later", years)
	age, people := msg.T("Age %g {1|year|years} later", years), msg.T("People %g {1|year|years} later", years)
	if years < 0 {
		title = msg.T("The same people %g {1|year|years} earlier", -years)
		age, people = msg.T("Age %g {1|year|years} earlier", -years), msg.T("People %g {1|year|years} earlier", -years)
	}
	then := present.Declare("population_then", people, tidy.Count, 0)
	then.Scale = tidy.AsInputs
	return present.NewTable("population", title, present.Declare("ratio", msg.T("Survival ratio"), tidy.Ratio, 6),
		present.Heading("age_then", age), then)
}

// births stands for the age of people who are carried back to before they were born.
const births msg.Key = "births"

func carryGroup(job *analysis.Job, out *present.Table, g tidy.Group, t lifetables.Table, years float64) error {
	g, grid, err := g.ByAge()
	if err != nil {
		return err
	}
	counts, err := input.Values(g, grid, "population")
	if err != nil {
		return err
	}
	target := carriedGrid(grid, t.Ages, years)
	if target == nil {
		return g.Errorf(0, "ages %s cannot be carried %g years by a life table whose groups run from %s to %s; "+
			"choose a multiple of their width, or leave these ages out with where",
			grid[0], years, t.Ages[0], t.Ages[len(t.Ages)-1])
	}
	if counts, err = age.Pool(counts, grid, target); err != nil {
		return g.Errorf(0, "%v; give the population the age groups of the life table, with an open last one", err)
	}
	if len(target) < len(grid) {
		job.Check("ages-pooled", g.Key).Repair().Note("The population was pooled into the groups, from %s to %s, "+
			"that the life table can follow.", target[0], target[len(target)-1])
	}
	for i, group := range target {
		ratio, err := t.Ratio(group, years)
		if err != nil {
			return job.Errorf("years", "ages %s cannot be carried %g years: %v; "+
				"choose a multiple of the width of the age groups", group, years, err)
		}
		then := age.Group{Start: group.Start + years, Width: group.Width}.String()
		if group.Start+years < 0 {
			then = string(births)
		}
		out.Add(g.Key, tidy.Ages(target[i:i+1]), tidy.Num("population", counts[i]), tidy.Num("ratio", ratio),
			tidy.Note("age_then", then), tidy.Num("population_then", counts[i]*ratio))
	}
	return nil
}

// carriedGrid keeps the bounds of a population's groups that are bounds of the life table both now and then.
func carriedGrid(people, table age.Grid, years float64) age.Grid {
	var starts []float64
	for _, x := range people.Starts() {
		if table.Index(x) >= 0 && (x+years < 0 || table.Index(x+years) >= 0) {
			starts = append(starts, x)
		}
	}
	if len(starts) == 0 || starts[0] != people[0].Start {
		return nil
	}
	grid := age.FromStarts(starts...)
	last := &grid[len(grid)-1]
	last.Width = people[len(people)-1].End() - last.Start
	return grid
}
