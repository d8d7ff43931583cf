package measure

import (
	"cmp"
	"fmt"

	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[slopeOptions]{
		Name: "slope-index", Run: runSlope,
		Doc: "The slope index of inequality: the gap in life expectancy from the most deprived to the least.",
	})
}

type slopeOptions struct {
	By           string     `yaml:"by" doc:"The grouping that holds the classes, such as decile; by default the one with most values, sex and year apart."`
	Order        []string   `yaml:"order" doc:"The classes, from the most deprived to the least, where they are not numbered."`
	Lookup       config.Ref `yaml:"lookup" doc:"A table with a score for each area of the data, by which the areas are put into classes."`
	Score        string     `yaml:"score" doc:"The column of the lookup table with the scores, if it has several of numbers."`
	Classes      int        `yaml:"classes" min:"3" max:"100" doc:"How many classes to make from the scores; by default 10, or 5 for under 30 areas."`
	MostDeprived string     `yaml:"most_deprived" enum:"lowest,highest" default:"" doc:"Which end of the scores, or of the classes' numbers, is the most deprived."`
	Age          *float64   `yaml:"age" min:"0" max:"200" doc:"The age of the life expectancy; by default the first of the data."`
	Confidence   float64    `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits."`
}

// fewestClasses is how many a line needs to be more than the gap between two.
const fewestClasses = 3

// A gradient is the result of one job while its rows are added.
type gradient struct {
	job   *analysis.Job
	opt   *slopeOptions
	maker *lifetables.Maker
	ladder
	indices, classes *present.Table
	lines            *present.Table // their ends, for the figure
	tables           []lifetables.Table
}

func runSlope(job *analysis.Job, opt *slopeOptions) error {
	data, err := countsByAge(job)
	if err != nil {
		return err
	}
	if err := input.RefuseCauses(job, data); err != nil {
		return err
	}
	if err := input.Reserve(job, "data", data, "share", "rank", "fitted", "sii"); err != nil {
		return err
	}
	s := &gradient{job: job, opt: opt, maker: lifetables.NewPlainMaker(job, "data", "", "")}
	if s.ladder, err = readLadder(job, data, opt); err != nil {
		return err
	}
	opt.Age = cmp.Or(opt.Age, new(floats.Min(data.Column("age").Num)))
	s.indices = present.NewTable("table", msg.T("The slope index of inequality in life expectancy"),
		append(present.Limits(2), present.Declare("sii", msg.T("Slope index, in years"), tidy.Years, 2),
			present.Declare("most_deprived", msg.T("Most deprived class"), tidy.Years, 2),
			present.Declare("least_deprived", msg.T("Least deprived class"), tidy.Years, 2))...)
	rank := present.Declare("rank", msg.T("Rank, from the most deprived (0) to the least (1)"), tidy.Ratio, 3)
	fitted := present.Declare("fitted", msg.T("On the line"), tidy.Years, 2)
	s.classes = present.NewTable("classes", msg.T("Life expectancy, from the most deprived class to the least"),
		present.Declare("share", msg.T("Share of the people"), tidy.Ratio, 3), rank, fitted)
	s.lines = present.NewTable("", msg.Text{}, rank, fitted)
	if err := analysis.Each(job, s.counts.Groups(append(s.attributes, s.by, "age")...), s.add); err != nil {
		return err
	}
	lifetables.Review(job, s.tables)
	indices := s.indices.PublishSummary(job)
	job.Draw(s.figure(s.classes.Publish(job)))
	job.Draw(present.Trend("trend", msg.T("The slope index of inequality over the years"), indices, "sii")...)
	job.Method(slopeMethod)
	return nil
}

func (s *gradient) column() string { return present.ExpectancyName(*s.opt.Age) }

// add fits the line of one group. It needs every class: without one, the others' ranks would be wrong.
func (s *gradient) add(g tidy.Group) error {
	tables, err := s.lifeTables(g)
	if err != nil {
		return err
	}
	var e, se, people []float64
	for _, t := range tables {
		at := t.Ages.Index(*s.opt.Age)
		if at < 0 {
			return s.job.Errorf("age", "no age group of %s starts at %g; choose the first age of a group",
				t.Key, *s.opt.Age)
		}
		errs, err := t.StandardErrors(t.Observed)
		if err != nil {
			return t.Key.Wrap(fmt.Errorf("%w; correct the data", err))
		}
		e, se, people = append(e, t.E[at]), append(se, errs[at]), append(people, floats.Sum(t.Exposure[at:]))
	}
	line, err := measure.SlopeIndex(e, se, people)
	if err != nil {
		return g.Errorf(0, "%v; correct the data", err)
	}
	lower, upper := measure.Limits(e, se, s.opt.Confidence)
	for i, t := range tables {
		s.classes.Add(t.Key, tidy.Num("share", people[i]/floats.Sum(people)), tidy.Num("rank", line.Ranks[i]),
			tidy.Num(s.column(), e[i]),
			tidy.Num(s.column()+"_lower", lower[i]), tidy.Num(s.column()+"_upper", upper[i]),
			tidy.Num("fitted", line.Intercept+line.Index*line.Ranks[i]))
	}
	s.lines.Add(g.Key, tidy.Nums("rank", []float64{0, 1}),
		tidy.Nums("fitted", []float64{line.Intercept, line.Intercept + line.Index}))
	margin := measure.Z(s.opt.Confidence) * line.SE
	s.indices.Add(g.Key, tidy.Num("sii", line.Index), tidy.Num("lower", line.Index-margin),
		tidy.Num("upper", line.Index+margin), tidy.Num("most_deprived", e[0]), tidy.Num("least_deprived", e[len(e)-1]))
	if line.Index+margin < 0 {
		s.job.Check("direction", g.Key).Warn("Life expectancy falls from the most deprived class to the least, " +
			"which is rare. The order of the classes may be reversed.")
	}
	s.tables = append(s.tables, tables...)
	return nil
}

// lifeTables returns those of a group's classes, in their order.
func (s *gradient) lifeTables(g tidy.Group) ([]lifetables.Table, error) {
	var tables []lifetables.Table
	classes := map[string]tidy.Group{}
	for _, class := range g.By(s.by) {
		class.Key = s.counts.KeyAt(class.Rows[0], s.counts.Keys("age"))
		classes[class.Key.Text(s.by)] = class
	}
	for _, name := range s.order {
		class, ok := classes[name]
		if !ok || input.IsEmpty(class) {
			s.job.Check("empty-class", g.Key).Note("Nobody is in the class %q.", msg.Label(name))
			continue
		}
		t, err := s.maker.Make(class)
		if err == nil && t.Observed == nil {
			err = class.Errorf(0, "some ages lack their deaths or their population; fill them in")
		}
		if err != nil {
			return nil, s.job.Place("data", g.Key, err)
		}
		tables = append(tables, t)
	}
	if len(tables) < fewestClasses {
		err := g.Errorf(0, "only %d classes have people, and a slope needs %d", len(tables), fewestClasses)
		return nil, analysis.Sparse(err, g.Key, msg.T("Too few classes have people for a slope."))
	}
	return tables, nil
}

func (s *gradient) figure(classes *tidy.Table) result.Figure {
	t := classes.Without(append(s.attributes, s.by)...)
	f := result.Lines("slope", msg.T("Life expectancy by deprivation, with its slope"), t, "rank", s.column())
	f = f.As(result.Points).WithLimits()
	f.Layers = append(f.Layers, result.Layer{Table: s.lines.Table(), X: "rank", Y: "fitted", Name: msg.T("fitted")})
	return f
}

var slopeMethod = result.Method{
	Summary: msg.T("Each class has a life table from its counts, and a rank: the share of the people who are more " +
		"deprived than its middle. A line is fitted to life expectancy against rank, weighted by the people in each " +
		"class. The index is its rise from rank 0 to rank 1. Its limits allow for chance in the deaths, " +
		"and not for a bend in the line."),
	Formulas: []string{`\mathrm{SII} = \frac{\sum_i w_i\,(r_i - \tfrac12)\,e_i}{\sum_i w_i\,(r_i - \tfrac12)^2}`},
	References: []string{"Pamuk, E. R. (1985). Social class inequality in mortality from 1921 to 1972 in England and " +
		"Wales. Population Studies 39.", present.Chiang1984},
}
