package censuses

import (
	"cmp"
	"errors"
	"slices"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

func (v *variant) readCampbell() error {
	m := &v.mortality
	var errs [2]error
	m.campbell, errs[0] = newSource(v.job, v.option("mortality.campbell"), v.job.Table(m.Campbell), []string{"age", "mx"})
	path := "mortality.campbell"
	if m.Parameters.IsSet() {
		path = "mortality.parameters"
	}
	m.parameters, errs[1] = newSource(v.job, v.option(path), v.job.Table(cmp.Or(m.Parameters, m.Campbell)), []string{"age", "floor"})
	v.describe("Each death rate falls exponentially towards a floor, and a step takes the rates of its middle.", `m(t) = m_\infty + (m_0 - m_\infty) \, e^{-bt}`,
		"Campbell, A. A. (1958). A Method of Projecting Mortality Rates Based on Postwar International Experience. United States Bureau of the Census.")
	return errors.Join(errs[:]...)
}

// A decline is the rates of one sex at a time, with where they are heading and how fast.
type decline struct {
	schedule
	at            float64
	floors, paces []float64
}

func (v *variant) fromCampbell(c *course, key tidy.Key) ([][]float64, error) {
	d, err := v.readDecline(key)
	if err != nil {
		return nil, err
	}
	named := withSex(c.named(), key.Text("sex"))
	v.paces.Add(named, tidy.Ages(d.ages), tidy.Nums("mx", d.values), tidy.Nums("floor", d.floors), tidy.Nums("pace", d.paces))
	vectors := make([][]float64, v.clock.steps)
	for step := range vectors {
		rates := make([]float64, len(d.values))
		for i, rate := range d.values {
			rates[i] = projection.Campbell(rate, d.floors[i], d.paces[i], v.clock.start(step)+float64(v.clock.width)/2-d.at)
		}
		one, year := tidy.NewBuilder(d.Table.Name, msg.T("")), v.clock.period(step)
		one.Add(key.With("year", year), tidy.Ages(d.ages), tidy.Nums("mx", rates))
		v.deathRates.Add(named.With("year", year), tidy.Ages(d.ages), tidy.Nums("mx", rates))
		if vectors[step], err = v.fromLifeTable(one.Table().Groups("age")[0], c.ages); err != nil {
			return nil, diag.Prefix(err, d.Pos(0), "")
		}
	}
	return vectors, nil
}

// timelineOf returns what a source has for one sex, by year.
func (v *variant) timelineOf(s *source, key tidy.Key) (timeline, error) {
	g, err := s.find(v.keyFor(s, key).With("variant", tidy.Text(v.name)))
	if err != nil {
		return nil, err
	}
	return newTimeline(g)
}

func (v *variant) readDecline(key tidy.Key) (d decline, err error) {
	m := &v.mortality
	past, errPast := v.timelineOf(m.campbell, key)
	parameters, errParameters := v.timelineOf(m.parameters, key)
	if err := errors.Join(errPast, errParameters); err != nil {
		return d, err
	}
	last := past[len(past)-1]
	if d.at = last.at; last.label == "" {
		d.at = v.clock.at
	}
	if d.schedule, err = readSchedule(last.Group, "mx"); err != nil {
		return d, err
	}
	if d.floors, err = d.alike(parameters[len(parameters)-1].Group, "floor"); err != nil {
		return d, err
	}
	for i, floor := range d.floors {
		if floor > d.values[i] {
			return d, d.Errorf(i, "the death rate at age %s, %g, is below its floor of %g; lower the floor, and give it in the unit of a rate per person", d.ages[i], d.values[i], floor)
		}
	}
	if m.parameters.Has("pace") {
		d.paces, err = d.alike(parameters[len(parameters)-1].Group, "pace")
	} else {
		d.paces, err = v.estimatePaces(d, past)
	}
	for i := range d.paces {
		if m.Speed != nil {
			d.paces[i] *= *m.Speed
		}
	}
	return d, err
}

// alike reads a column that must have the same ages as the rates.
func (d decline) alike(g tidy.Group, column string) ([]float64, error) {
	s, err := readSchedule(g, column)
	if err == nil && !slices.Equal(s.ages.Starts(), d.ages.Starts()) {
		err = s.Errorf(0, "%s is given for %d groups up to %s, and the death rates for %d up to %s; give both the same ages", column, len(s.ages), s.last(), len(d.ages), d.last())
	}
	return s.values, err
}

func (v *variant) estimatePaces(d decline, past timeline) ([]float64, error) {
	if len(past) < 2 {
		return nil, v.errorf("mortality.campbell", "there is no column pace, and one year of rates cannot give an estimate; add the column, or rates for more years")
	}
	years, byAge := make([]float64, len(past)), make([][]float64, len(d.ages))
	for t, one := range past {
		rates, err := d.alike(one.Group, "mx")
		if err != nil {
			return nil, err
		}
		years[t] = one.at
		for i, rate := range rates {
			byAge[i] = append(byAge[i], rate)
		}
	}
	paces := make([]float64, len(d.ages))
	var rising []string
	for i := range paces {
		pace, err := projection.CampbellPace(years, byAge[i], d.floors[i])
		if err != nil {
			return nil, d.Errorf(i, "at age %s %v; lower the floor, or give the pace", d.ages[i], err)
		}
		if paces[i] = max(pace, 0); pace < -1e-12 {
			rising = append(rising, d.ages[i].String())
		}
	}
	v.job.Check("pace-estimated", nil).In("campbell").Note("The paces were estimated from the rates of %s to %s, and the fall starts from the last of those.", past[0].label, past[len(past)-1].label)
	if rising != nil {
		v.job.Check("rates-rising", d.Key.Without("year")).In("campbell").Repair().Warn("The death rates rose at age %s; they are held constant there.", diag.Some(rising, 8))
	}
	return paces, nil
}
