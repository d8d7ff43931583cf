package censuses

import (
	"math"
	"slices"
	"time"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func (p *projector) publish(courses []*course) error {
	population, totals, components := p.population(courses), p.totals(courses), p.components(courses)
	e0, dependency := p.lifeExpectancy(courses), p.dependency(courses)
	deathRates := p.yearsAcross(p.deathRates.Table())
	p.job.Add(population, totals, components, e0, dependency, p.summary(courses), p.survival(courses), deathRates,
		p.paces.Table().Describe("floor", msg.T("Floor"), 5).Describe("pace", msg.T("Pace"), 4))
	for _, c := range courses {
		p.reviewBalance(c)
		p.reviewMigration(c)
	}
	p.job.Check("balance", nil).In("components").Otherwise("At every step, births less deaths plus net migration equal the change in the population.")
	marks, err := p.outcome(courses)
	if err != nil {
		return err
	}
	others, err := p.compare(courses)
	if err != nil {
		return err
	}
	lines := result.Lines("totals", msg.T("Projected population"), totals, "year", "population")
	if lines.Panels = p.groupings; !p.clock.date.IsZero() {
		lines.X.Label = msg.Label("Year, on " + p.clock.date.Format("2 January"))
	}
	lines.Layers = append(lines.Layers, marks...)
	p.job.Draw(lines, result.Figure{
		Name: "pyramid", Caption: msg.T("Population by age and sex"), Frames: "year", Horizontal: true,
		Layers: []result.Layer{{Table: population, Mark: result.Pyramid, X: "age", Y: "population"}},
	})
	if others != nil {
		lines.Name, lines.Caption = "comparison", msg.T("This projection and others")
		lines.Layers = append(slices.Clone(lines.Layers), result.Layer{Table: others, X: "year", Y: "population", Dashed: true})
		p.job.Draw(lines)
	}
	p.job.Draw(result.Figure{Name: "rates", Caption: msg.T("Crude birth and death rates"), Y: result.Axis{Label: msg.T("Per 1,000 a year"), Zero: true}, Panels: p.groupings, Layers: []result.Layer{
		{Table: components, X: "year", Y: "birth_rate", Name: msg.T("births")}, {Table: components, X: "year", Y: "death_rate", Name: msg.T("deaths"), Dashed: true},
	}}, result.Lines("dependency", msg.T("Dependants per 100 people of working age"), dependency, "year", "total").FromZero())
	p.job.Result.Summary, p.job.Result.Method = "summary", p.method
	return nil
}

func (p *projector) yearKey(c *course, state int) tidy.Key {
	return c.named().With("year", tidy.Number(float64(p.clock.yearOf(state))))
}

func (p *projector) population(courses []*course) *tidy.Table {
	b := tidy.NewBuilder("population", msg.T("Projected population by age and sex"))
	b.Expect(len(courses) * (p.clock.steps + 1) * 2 * len(courses[0].ages))
	for _, c := range courses {
		for i, people := range c.states {
			for sex, name := range sexes {
				b.Add(withSex(p.yearKey(c, i), name), tidy.Ages(c.ages), tidy.Nums("population", people[sex]))
			}
		}
	}
	return p.yearsAcross(describeCounts(b.Table()))
}

// yearsAcross sets the years side by side, if they fit on a page.
func (p *projector) yearsAcross(t *tidy.Table) *tidy.Table {
	if p.clock.steps <= 10 {
		t.Across = "year"
	}
	return t
}

func (p *projector) totals(courses []*course) *tidy.Table {
	b := tidy.NewBuilder("totals", msg.T("Projected population"))
	for _, c := range courses {
		for i, people := range c.states {
			cells := []tidy.Cells{tidy.Num("population", people.Total()), tidy.Num("males", floats.Sum(people[projection.Male])), tidy.Num("females", floats.Sum(people[projection.Female]))}
			if !p.clock.date.IsZero() {
				cells = append(cells, tidy.Note("date", p.clock.date.AddDate(i*p.clock.width, 0, 0).Format(time.DateOnly)))
			}
			b.Add(p.yearKey(c, i), cells...)
		}
	}
	return describeCounts(b.Table())
}

func (p *projector) summary(courses []*course) *tidy.Table {
	b := tidy.NewBuilder("summary", msg.T("The population at the start and at the end"))
	for _, c := range courses {
		first, last := c.states[0].Total(), c.states[p.clock.steps].Total()
		b.Add(c.named(), tidy.Num("base", first), tidy.Num("population", last), tidy.Num("growth", 100*projection.Growth(first, last, float64(p.clock.steps*p.clock.width))))
	}
	t := describeCounts(b.Table()).Describe("growth", msg.Label("Growth (% a year)"), 2)
	t.Column("base").Label, t.Column("population").Label = msg.T("At the start"), msg.T("At the end")
	return t
}

func (p *projector) components(courses []*course) *tidy.Table {
	b, n := tidy.NewBuilder("components", msg.T("The components of change")), float64(p.clock.width)
	for _, c := range courses {
		for i, f := range c.flows {
			first, last, step := c.states[i].Total(), c.states[i+1].Total(), c.steps[i]
			perThousand := 1000 / (n * (first + last) / 2)
			b.Add(c.named().With("year", p.clock.period(i)),
				tidy.Num("births", f.Births), tidy.Num("deaths", f.Deaths), tidy.Num("migration", f.Migration), tidy.Num("change", last-first), tidy.Num("population", last),
				tidy.Num("birth_rate", f.Births*perThousand), tidy.Num("death_rate", f.Deaths*perThousand),
				tidy.Num("natural_increase", (f.Births-f.Deaths)*perThousand), tidy.Num("migration_rate", f.Migration*perThousand),
				tidy.Num("growth", 100*projection.Growth(first, last, n)), tidy.Num("tfr", n*floats.Sum(step.Fertility)*(1-step.Decline/2)))
		}
	}
	t := describeCounts(b.Table()).Describe("birth_rate", msg.T("Births per 1,000"), 1).Describe("death_rate", msg.T("Deaths per 1,000"), 1).
		Describe("natural_increase", msg.T("Natural increase per 1,000"), 1).Describe("migration_rate", msg.T("Net migration per 1,000"), 1).
		Describe("growth", msg.Label("Growth (% a year)"), 2).Describe("tfr", msg.T("Total fertility"), 2)
	t.Column("migration").Label, t.Column("population").Label = msg.T("Net migration"), msg.T("Population at the end")
	return t
}

// reviewBalance holds the flows, which are added up on their own, against the change in the total.
func (p *projector) reviewBalance(c *course) {
	for i, f := range c.flows {
		first, last := c.states[i].Total(), c.states[i+1].Total()
		if gap := last - first - (f.Births - f.Deaths + f.Migration); math.Abs(gap) > 1e-9*(first+last+f.Births) {
			p.job.Check("balance", c.named()).In("components").Fail("In %s the population changes by %g more than births less deaths plus net migration.", p.clock.period(i), gap)
		}
	}
}

func (p *projector) lifeExpectancy(courses []*course) *tidy.Table {
	b := tidy.NewBuilder("life-expectancy", msg.T("Life expectancy at birth"))
	for _, c := range courses {
		for i, e0 := range c.e0 {
			for sex, name := range sexes {
				b.Add(withSex(c.named().With("year", p.clock.period(i)), name), tidy.Num("e0", e0[sex]))
			}
		}
	}
	return bySex(b.Table())
}

func (p *projector) survival(courses []*course) *tidy.Table {
	b := tidy.NewBuilder("survival", msg.T("Survival ratios"))
	b.Expect(len(courses) * p.clock.steps * 2 * (len(courses[0].ages) + 1))
	for _, c := range courses {
		open := len(c.ages) - 1
		for sex, name := range sexes {
			for i, step := range c.steps {
				key, s := withSex(c.named(), name).With("year", p.clock.period(i)), step.Survival[sex]
				b.Add(key.With("from", tidy.Text("births")), tidy.Ages(c.ages[:1]), tidy.Num("ratio", s.Births))
				b.Add(key.With("from", tidy.Text("group")), tidy.Ages(c.ages[:open]), tidy.Nums("ratio", s.Groups[:open]))
				b.Add(key.With("from", tidy.Text("open")), tidy.Ages(c.ages[open:]), tidy.Nums("ratio", s.Groups[open:]))
			}
		}
	}
	return p.yearsAcross(b.Table().Describe("ratio", msg.T("Survival ratio"), 5))
}

func (p *projector) dependency(courses []*course) *tidy.Table {
	b, working := tidy.NewBuilder("dependency", msg.Label("Dependants per 100 people aged "+p.opt.WorkingAges.String())), p.opt.WorkingAges
	for _, c := range courses {
		from, to := c.ages.Index(working.Low), c.ages.Index(working.High+1)
		if from < 0 || to < 0 {
			status := result.Note
			if p.job.Given("working_ages") {
				status = result.Warn
			}
			p.job.Check("dependency", nil).As(status, "Dependency ratios are left out, as the working ages %s are not made up of the population's closed groups.", working)
			continue
		}
		for i, people := range c.states {
			all := floats.AddTo(make([]float64, len(c.ages)), people[projection.Male], people[projection.Female])
			young, workers, old := floats.Sum(all[:from]), floats.Sum(all[from:to]), floats.Sum(all[to:])
			b.Add(p.yearKey(c, i), tidy.Num("young", ratio(100, young, workers)), tidy.Num("old", ratio(100, old, workers)), tidy.Num("total", ratio(100, young+old, workers)))
		}
	}
	return b.Table().Describe("young", msg.T("Younger"), 1).Describe("old", msg.T("Older"), 1).Describe("total", msg.T("All dependants"), 1)
}
