package forecasts

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A sample is a series made ready for a fit.
type sample struct {
	*series                 // as observed, with a blank row for each year that is filled
	filled   *forecast.Data // with unknown cells interpolated, unless the model can leave them out
	positive *forecast.Data // the same, with half a death for none
	step     float64        // the years from one forecast to the next
}

// needs says what a model asks of its data.
type needs struct {
	everyCell bool // a logarithm of every rate
	evenYears bool
}

// prepare repairs a series as far as the model needs, and reports each repair.
func prepare(job *analysis.Job, opt *selection, s *series, n needs) (*sample, error) {
	known := indices(len(s.Years), s.known)
	if len(known) < 3 {
		return nil, diag.Errorf(s.pos(forecast.Cell{}), "%sa forecast with limits needs at least 3 years with death rates, and there are %d; add years, or widen the option years", prefix(s.key), len(known))
	}
	p := &sample{series: s.take(known), step: 1}
	fillYears, err := p.spaceYears(job, opt, s, n)
	if err != nil {
		return nil, err
	}
	var filled, zeros []forecast.Cell
	if p.filled = p.Data; n.everyCell || fillYears {
		if p.filled, filled, err = p.Interpolate(); err != nil {
			return nil, p.explain(err)
		}
	}
	if p.positive, zeros, err = p.filled.ReplaceZeros(); err != nil {
		return nil, p.explain(err)
	}
	p.reportRepairs(job, filled, zeros, n)
	return p, nil
}

// spaceYears settles whether missing years are filled, and the step of the forecast.
func (p *sample) spaceYears(job *analysis.Job, opt *selection, all *series, n needs) (fill bool, err error) {
	gaps := timeseries.Changes(p.Years)
	least, most := slices.Min(gaps), slices.Max(gaps)
	regular := !slices.ContainsFunc(gaps, func(g float64) bool { return math.Mod(g, least) != 0 })
	years := (p.Years[p.last()]-p.Years[0])/least + 1
	few := least == 1 && most <= 4 && float64(len(p.Years)) >= 0.8*years
	switch {
	case least == most:
	case opt.MissingYears == "interpolate" && (!regular || years > 1000):
		return false, job.Errorf("missing_years", "%sthe years %s lie on no regular grid that could be filled; use skip", prefix(p.key), diag.Some(words(p.labels), 6))
	case opt.MissingYears == "interpolate", opt.MissingYears == "auto" && regular && few && (n.everyCell || n.evenYears):
		fill = true
		p.addYears(job, all, int(years), least)
	case n.evenYears:
		t := slices.Index(gaps, most)
		return false, diag.Errorf(p.pos(forecast.Cell{Year: t + 1}), "%sthis model needs evenly spaced years, but the data go from %s to %s; set missing_years: interpolate, or use a lee-carter model with index: random-walk", prefix(p.key), p.labels[t], p.labels[t+1])
	default:
		job.Check("uneven-years", p.key).Note("The years are %g to %g apart. The model is fitted to those at hand, and the random walk allows for each gap.", least, most)
		return false, nil
	}
	if n.evenYears || isPeriod(p.labels[p.last()]) {
		p.step = least
	}
	return fill, nil
}

// addYears gives the sample a row for every year of a regular grid.
func (p *sample) addYears(job *analysis.Job, all *series, count int, gap float64) {
	first, rows := p.labels[0], make([]int, count)
	for t := range rows {
		rows[t] = slices.Index(all.Years, first.Num+float64(t)*gap)
	}
	p.series = all.take(rows)
	var added []string
	for t, row := range rows {
		if row < 0 {
			p.labels[t] = later(first, float64(t)*gap)
			p.Years[t] = p.labels[t].Num
		}
		if !p.known(t) {
			added = append(added, p.labels[t].String())
		}
	}
	job.Check("missing-years", p.key).Repair().Note("The data lack %s, which was filled age by age from the years on either side. Filled years smooth the index and narrow its limits.", diag.Some(added, 6))
}

func (p *sample) reportRepairs(job *analysis.Job, filled, zeros []forecast.Cell, n needs) {
	status := func(cells []forecast.Cell) result.Status {
		if 20*len(cells) > len(p.Years)*len(p.Ages) {
			return result.Warn
		}
		return result.Note
	}
	var unknown []forecast.Cell
	for t := range p.Years {
		for x := range p.Ages {
			if rate := p.filled.Rate(t, x); math.IsNaN(rate) || rate == 0 && !p.HasCounts() {
				unknown = append(unknown, forecast.Cell{Year: t, Age: x})
			}
		}
	}
	if len(unknown) > 0 {
		job.Check("cells-left-out", p.key).Repair().As(status(unknown), "The fit leaves out %s with no usable rate: %s.", diag.Count(len(unknown), "cell"), p.cells(unknown))
	}
	if filled = slices.DeleteFunc(filled, func(c forecast.Cell) bool { return !p.known(c.Year) }); len(filled) > 0 {
		job.Check("cells-filled", p.key).Repair().As(status(filled), "The nearest years at the same age were used to fill %s with a zero or missing rate: %s.", diag.Count(len(filled), "cell"), p.cells(filled))
	}
	if len(zeros) > 0 && n.everyCell {
		job.Check("zero-deaths", p.key).Repair().As(status(zeros), "Half a death was put in %s with none, since zero has no logarithm: %s. Wider age groups or the Poisson fit need no such repair.", diag.Count(len(zeros), "cell"), p.cells(zeros))
	}
}

// isEven reports whether the years are evenly spaced.
func (s *series) isEven() bool {
	gaps := timeseries.Changes(s.Years)
	return slices.Min(gaps) == slices.Max(gaps)
}

var period = lazy.Regexp(`^(\d{4})\D+\d+$`)

// later returns the year, or the period of the same length, so many years on.
func later(year tidy.Value, by float64) tidy.Value {
	first, last, ok := ends(year)
	if !ok {
		return tidy.Number(year.Num + by)
	}
	return tidy.Period(fmt.Sprintf("%g-%g", first+by, last+by), year.Num+by)
}

// ends returns the first and the last year that a period names.
func ends(year tidy.Value) (first, last float64, ok bool) {
	m := period().FindStringSubmatch(year.Label)
	if m == nil {
		return 0, 0, false
	}
	first, _ = strconv.ParseFloat(m[1], 64) // the pattern admits only digits
	return first, math.Floor(2*year.Num - first), true
}

// steps returns how many steps cover a horizon in years.
func (p *sample) steps(horizon float64) int { return int(math.Ceil(horizon/p.step - 1e-9)) }

// future returns the years of so many steps.
func (p *sample) future(steps int) []tidy.Value {
	years := make([]tidy.Value, steps)
	for h := range years {
		years[h] = later(p.labels[p.last()], float64(h+1)*p.step)
	}
	return years
}

func words(values []tidy.Value) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.String()
	}
	return texts
}
