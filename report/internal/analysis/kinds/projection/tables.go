package projection

import (
	"time"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// The columns that several tables have.
var (
	variantColumn = present.Heading("variant", msg.T("Variant"))
	dateColumn    = present.Heading("date", msg.T("Date"))
	growthColumn  = present.Declare("growth", msg.T("Growth (%% a year)"), tidy.Rate, 2)
	gapColumn     = present.Declare("gap", msg.T("Gap (%%)"), tidy.Ratio, 1)
)

// persons declares a column of people, whose decimals [agesex.ShowPersons] settles.
func persons(name string, label msg.Text) present.Column {
	return present.Declare(name, label, tidy.Count, 0)
}

// yearKey returns the key of a course's rows after so many steps.
func (p *projector) yearKey(c *course, steps int) tidy.Key {
	return c.named().With("year", tidy.Number(float64(p.clock.yearOf(steps))))
}

// yearsAcross sets the years side by side, if they fit on a page.
func (p *projector) yearsAcross(t *tidy.Table) *tidy.Table {
	if p.clock.steps <= 10 {
		t.Across = "year"
	}
	return t
}

func (p *projector) publishPopulation(courses []*course) *tidy.Table {
	out := present.NewTable("population", msg.T("Projected population by age and sex"), variantColumn)
	out.Expect(len(courses) * (p.clock.steps + 1) * 2 * len(courses[0].ages))
	for _, c := range courses {
		for i, people := range c.states {
			for sex, name := range agesex.Sexes {
				out.Add(agesex.WithSex(p.yearKey(c, i), name), tidy.Ages(c.ages), tidy.Nums("population", people[sex]))
			}
		}
	}
	return p.yearsAcross(agesex.ShowPersons(out.Publish(p.job)))
}

func (p *projector) publishTotals(courses []*course) *tidy.Table {
	out := present.NewTable("totals", msg.T("Projected population"), variantColumn,
		persons("males", msg.T("Males")), persons("females", msg.T("Females")), dateColumn)
	for _, c := range courses {
		for i, people := range c.states {
			cells := []tidy.Cells{
				tidy.Num("population", people.Total()),
				tidy.Num("males", floats.Sum(people[projection.Male])),
				tidy.Num("females", floats.Sum(people[projection.Female])),
			}
			if start := p.clock.date; !start.IsZero() {
				cells = append(cells, tidy.Note("date", start.AddDate(i*p.clock.width, 0, 0).Format(time.DateOnly)))
			}
			out.Add(p.yearKey(c, i), cells...)
		}
	}
	return agesex.ShowPersons(out.Publish(p.job))
}

func (p *projector) publishComponents(courses []*course) *tidy.Table {
	out := present.NewTable("components", msg.T("The components of change"), variantColumn,
		present.Declare("migration", msg.T("Net migration"), tidy.Amount, 0),
		present.Declare("change", msg.T("Change"), tidy.Amount, 0),
		persons("population", msg.T("Population at the end")),
		present.Declare("birth_rate", msg.T("Births per 1,000"), tidy.Rate, 1),
		present.Declare("death_rate", msg.T("Deaths per 1,000"), tidy.Rate, 1),
		present.Declare("natural_increase", msg.T("Natural increase per 1,000"), tidy.Rate, 1),
		present.Declare("migration_rate", msg.T("Net migration per 1,000"), tidy.Rate, 1),
		growthColumn, present.Declare("tfr", msg.T("Total fertility"), tidy.Ratio, 2))
	years := float64(p.clock.width)
	for _, c := range courses {
		for i, f := range c.flows {
			first, last := c.states[i].Total(), c.states[i+1].Total()
			perThousand := 1000 / (years * (first + last) / 2)
			out.Add(c.named().With("year", p.clock.period(i)),
				tidy.Num("births", f.Births), tidy.Num("deaths", f.Deaths), tidy.Num("migration", f.Migration),
				tidy.Num("change", last-first), tidy.Num("population", last),
				tidy.Num("birth_rate", f.Births*perThousand), tidy.Num("death_rate", f.Deaths*perThousand),
				tidy.Num("natural_increase", (f.Births-f.Deaths)*perThousand),
				tidy.Num("migration_rate", f.Migration*perThousand),
				tidy.Num("growth", 100*projection.Growth(first, last, years)),
				tidy.Num("tfr", c.steps[i].TotalFertility()))
		}
	}
	return agesex.ShowPersons(out.Publish(p.job))
}

func (p *projector) publishLifeExpectancy(courses []*course) {
	out := present.NewTable("life-expectancy", msg.T("Life expectancy at birth"), variantColumn)
	for _, c := range courses {
		for i, e0 := range c.e0 {
			for sex, name := range agesex.Sexes {
				out.Add(agesex.WithSex(c.named().With("year", p.clock.period(i)), name), tidy.Num("e0", e0[sex]))
			}
		}
	}
	agesex.SexesAcross(out.Publish(p.job))
}

func (p *projector) publishDependency(courses []*course) *tidy.Table {
	working, status := p.opt.WorkingAges, result.Note
	if p.job.Given("working_ages") {
		status = result.Warn
	}
	out := present.NewTable("dependency", msg.T("Dependants per 100 people aged %s", working), variantColumn,
		present.Declare("young", msg.T("Younger"), tidy.Ratio, 1),
		present.Declare("old", msg.T("Older"), tidy.Ratio, 1),
		present.Declare("total", msg.T("All dependants"), tidy.Ratio, 1))
	for _, c := range courses {
		from, to := c.ages.Index(working.Low), c.ages.Index(working.High+1)
		if from < 0 || to < 0 {
			p.job.Check("dependency", nil).As(status, "Dependency ratios are left out, "+
				"as the working ages %s are not made up of the population's closed groups.", working)
			continue
		}
		for i, people := range c.states {
			young, old, total := people.Dependency(from, to)
			out.Add(p.yearKey(c, i), tidy.Num("young", tidy.OrMissing(young)), tidy.Num("old", tidy.OrMissing(old)),
				tidy.Num("total", tidy.OrMissing(total)))
		}
	}
	return out.Publish(p.job)
}

func (p *projector) publishSummary(courses []*course) {
	out := present.NewTable("summary", msg.T("The population at the start and at the end"), variantColumn,
		persons("base", msg.T("At the start")), persons("population", msg.T("At the end")), growthColumn)
	years := float64(p.clock.steps * p.clock.width)
	for _, c := range courses {
		first, last := c.states[0].Total(), c.states[p.clock.steps].Total()
		out.Add(c.named(), tidy.Num("base", first), tidy.Num("population", last),
			tidy.Num("growth", 100*projection.Growth(first, last, years)))
	}
	agesex.ShowPersons(out.PublishSummary(p.job))
	present.Lead(p.job, "totals", "population")
}

// Whose survival a ratio is, in the column from.
const (
	fromBirths msg.Key = "births"
	fromGroup  msg.Key = "group"
	fromOpen   msg.Key = "open"
)

func (p *projector) publishSurvival(courses []*course) {
	out := present.NewTable("survival", msg.T("Survival ratios"), variantColumn,
		present.Heading("from", msg.T("From")), present.Declare("ratio", msg.T("Survival ratio"), tidy.Ratio, 5))
	out.Expect(len(courses) * p.clock.steps * 2 * (len(courses[0].ages) + 1))
	for _, c := range courses {
		open := len(c.ages) - 1
		for sex, name := range agesex.Sexes {
			for i, step := range c.steps {
				key, s := agesex.WithSex(c.named(), name).With("year", p.clock.period(i)), step.Survival[sex]
				ratios := tidy.Nums("ratio", s.Groups)
				out.Add(key.With("from", tidy.Word(fromBirths)), tidy.Ages(c.ages[:1]), tidy.Num("ratio", s.Births))
				out.Add(key.With("from", tidy.Word(fromGroup)), present.Ages(c.ages, 0, open, ratios)...)
				out.Add(key.With("from", tidy.Word(fromOpen)), present.Ages(c.ages, open, open+1, ratios)...)
			}
		}
	}
	p.yearsAcross(out.Publish(p.job))
}
