package projection

import (
	"cmp"
	"errors"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

var campbellMethod = result.Method{
	Summary:  msg.T("Each death rate falls exponentially towards a floor, and a step takes the rates of its middle."),
	Formulas: []string{`m(t) = m_\infty + (m_0 - m_\infty) \, e^{-bt}`},
	References: []string{"Campbell, A. A. (1958). A Method of Projecting Mortality Rates Based on Postwar " +
		"International Experience. United States Bureau of the Census."},
}

func (v *variant) readCampbell() error {
	m, path := &v.mortality, "mortality.campbell"
	var errRates, errParameters error
	m.campbell, errRates = v.assumeTable(msg.T("Mortality"), path, v.job.Table(m.Campbell), "age", "mx")
	if m.Parameters.IsSet() {
		path = "mortality.parameters"
	}
	parameters := v.job.Table(cmp.Or(m.Parameters, m.Campbell))
	m.parameters, errParameters = v.assumeTable(msg.T("Mortality"), path, parameters, "age", "floor")
	v.job.Method(campbellMethod)
	return errors.Join(errRates, errParameters)
}

// A decline is the death rates of one sex at a time, with where they are heading and how fast.
type decline struct {
	agesex.Schedule
	at            float64
	floors, paces []float64
}

// inStep returns the rates in the middle of a step.
func (d decline) inStep(c clock, step int) []float64 {
	rates, years := make([]float64, len(d.Values)), c.start(step)+float64(c.width)/2-d.at
	for i, rate := range d.Values {
		rates[i] = projection.Campbell(rate, d.floors[i], d.paces[i], years)
	}
	return rates
}

func (v *variant) fromCampbell(c *course, key tidy.Key) ([]survivalVector, error) {
	d, err := v.readDecline(key)
	if err != nil {
		return nil, err
	}
	c.declines = append(c.declines, d)
	vectors := make([]survivalVector, v.clock.steps)
	for step := range vectors {
		rates := present.NewTable(d.Table.Name, msg.Text{})
		rates.Add(key.With("year", v.clock.period(step)), tidy.Ages(d.Ages), tidy.Nums("mx", d.inStep(v.clock, step)))
		if vectors[step], err = v.fromLifeTable(rates.Table().Groups("age")[0], c.base); err != nil {
			return nil, diag.Prefix(err, d.Pos(0), "")
		}
	}
	return vectors, nil
}

// readDecline starts from the last rates that a population has, with its last parameters.
func (v *variant) readDecline(key tidy.Key) (d decline, err error) {
	m := &v.mortality
	past, errPast := m.campbell.timeline(v.keyFor(m.campbell, key))
	given, errGiven := m.parameters.timeline(v.keyFor(m.parameters, key))
	if err := analysis.Worst(errPast, errGiven); err != nil {
		return d, err
	}
	d.at = v.clock.at
	if past.dated {
		d.at = past.dates[past.last()].Middle
	}
	if d.Schedule, err = agesex.Read(past.rows[past.last()], "mx"); err != nil {
		return d, err
	}
	parameters := given.rows[given.last()]
	if d.floors, err = d.atSameAges(parameters, "floor"); err != nil {
		return d, err
	}
	for i, floor := range d.floors {
		if floor > d.Values[i] {
			return d, d.Errorf(i, "the death rate at age %s, %g, is below its floor of %g; "+
				"lower the floor, and give it in the unit of a rate per person", d.Ages[i], d.Values[i], floor)
		}
	}
	if m.parameters.Has("pace") {
		d.paces, err = d.atSameAges(parameters, "pace")
	} else {
		d.paces, err = v.estimatePaces(d, past)
	}
	if m.Speed != nil {
		floats.Scale(*m.Speed, d.paces)
	}
	return d, err
}

// atSameAges reads a column that must have the ages of the rates.
func (d decline) atSameAges(g tidy.Group, column string) ([]float64, error) {
	s, err := agesex.Read(g, column)
	if err == nil && !slices.Equal(s.Ages.Starts(), d.Ages.Starts()) {
		err = s.Errorf(0, "%s is given for %d groups up to %s, and the death rates for %d up to %s; "+
			"give both the same ages", column, len(s.Ages), s.Last(), len(d.Ages), d.Last())
	}
	return s.Values, err
}

func (v *variant) estimatePaces(d decline, past timeline) ([]float64, error) {
	if len(past.rows) < 2 {
		return nil, v.errorf("mortality.campbell", "there is no column pace, and one year of rates cannot give "+
			"an estimate; add the column, or rates for more years")
	}
	years, byAge := make([]float64, len(past.rows)), make([][]float64, len(d.Ages))
	for t, g := range past.rows {
		rates, err := d.atSameAges(g, "mx")
		if err != nil {
			return nil, err
		}
		years[t] = past.dates[t].Middle
		for i, rate := range rates {
			byAge[i] = append(byAge[i], rate)
		}
	}
	paces := make([]float64, len(d.Ages))
	var rising []age.Group
	for i, group := range d.Ages {
		pace, err := projection.CampbellPace(years, byAge[i], d.floors[i])
		if err != nil {
			return nil, d.Errorf(i, "at age %s %v; lower the floor, or give the pace", group, err)
		}
		paces[i] = max(pace, 0)
		if pace < -1e-12 {
			rising = append(rising, group)
		}
	}
	v.job.Check("pace-estimated", nil).In("campbell").Note("The paces were estimated from the rates of %s to %s, "+
		"and the fall starts from the last of those.", past.year(0), past.year(past.last()))
	if rising != nil {
		v.job.Check("rates-rising", d.Key.Without("year")).In("campbell").Repair().
			Warn("The death rates rose at {1|age|ages} %s; they are held constant there.", msg.Some(rising, 8))
	}
	return paces, nil
}

func (p *projector) publishDeclines(courses []*course) {
	rates := present.NewTable("death-rates", msg.T("Death rates in the middle of each step"), variantColumn)
	paces := present.NewTable("campbell", msg.T("The fall of each death rate"), variantColumn,
		present.Declare("floor", msg.T("Floor"), tidy.Rate, 5), present.Declare("pace", msg.T("Pace"), tidy.Rate, 4))
	for _, c := range courses {
		for sex, d := range c.declines {
			key, ages := agesex.WithSex(c.named(), agesex.Sexes[sex]), tidy.Ages(d.Ages)
			paces.Add(key, ages, tidy.Nums("mx", d.Values), tidy.Nums("floor", d.floors), tidy.Nums("pace", d.paces))
			for step := range c.steps {
				rates.Add(key.With("year", p.clock.period(step)), ages, tidy.Nums("mx", d.inStep(p.clock, step)))
			}
		}
	}
	p.yearsAcross(rates.Publish(p.job))
	paces.Publish(p.job)
}
