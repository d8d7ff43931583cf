package projection

import (
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func (p *projector) publish(courses []*course) error {
	population := p.publishPopulation(courses)
	totals := p.publishTotals(courses)
	components := p.publishComponents(courses)
	p.publishLifeExpectancy(courses)
	dependency := p.publishDependency(courses)
	p.publishSummary(courses)
	p.publishSurvival(courses)
	p.publishDeclines(courses)
	p.review(courses)
	censuses, err := p.publishCensuses(courses)
	if err != nil {
		return err
	}
	others, err := p.publishComparison(courses)
	if err != nil {
		return err
	}

	lines := p.totalsFigure(totals, censuses)
	pyramid := result.Lines("pyramid", msg.T("Population by age and sex"), population, "age", "population").
		As(result.Pyramid)
	pyramid.Frames, pyramid.Horizontal = "year", true
	p.job.Draw(lines, pyramid)
	if others != nil {
		lines.Name, lines.Caption = "comparison", msg.T("This projection and others")
		theirs := result.Layer{Table: others, X: "year", Y: "population", Dashed: true}
		lines.Layers = append(slices.Clone(lines.Layers), theirs)
		p.job.Draw(lines)
	}
	caption := msg.T("Dependants per 100 people of working age")
	p.job.Draw(p.ratesFigure(components), result.Lines("dependency", caption, dependency, "year", "total").FromZero())
	return nil
}

func (p *projector) totalsFigure(totals *tidy.Table, censuses []result.Layer) result.Figure {
	f := result.Lines("totals", totals.Title, totals, "year", "population")
	f.Panels, f.Layers = p.groupings, append(f.Layers, censuses...)
	if !p.clock.date.IsZero() {
		f.X.Label = msg.T("Year, on %s", msg.DayOfYear(p.clock.date))
	}
	return f
}

func (p *projector) ratesFigure(components *tidy.Table) result.Figure {
	return result.Figure{
		Name: "rates", Caption: msg.T("Crude birth and death rates"), Panels: p.groupings,
		Y: result.Axis{Label: msg.T("Per 1,000 a year"), Zero: true},
		Layers: []result.Layer{
			{Table: components, X: "year", Y: "birth_rate", Name: msg.T("births")},
			{Table: components, X: "year", Y: "death_rate", Name: msg.T("deaths"), Dashed: true},
		},
	}
}

func (p *projector) review(courses []*course) {
	for _, c := range courses {
		p.reviewBalance(c)
		p.reviewMigration(c)
	}
	p.job.Check("balance", nil).In("components").
		Otherwise("At every step, births less deaths plus net migration equal the change in the population.")
}

// reviewBalance holds the flows, which are added up on their own, against the change in the total.
func (p *projector) reviewBalance(c *course) {
	for i, f := range c.flows {
		first, last := c.states[i].Total(), c.states[i+1].Total()
		if gap := last - first - (f.Births - f.Deaths + f.Migration); math.Abs(gap) > 1e-9*(first+last+f.Births) {
			p.job.Check("balance", c.named()).In("components").
				Fail("In %s the population changes by %g more than births less deaths plus net migration.",
					p.clock.period(i), gap)
		}
	}
}
