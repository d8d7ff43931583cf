package forecast

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A sample is a series made ready for a fit.
type sample struct {
	*series                    // as observed, with a blank row for each year that is filled
	filled   *forecast.Data    // with unknown cells interpolated, unless the model can leave them out
	positive *forecast.Data    // the same, with half a death for none
	step     float64           // the years from one forecast to the next
	rule     lifetable.Options // for its life tables, past and forecast

	whole  *series                   // with the years that are omitted; nil for a published model
	events []timeseries.Intervention // the steps and spikes that its model allows for
}

// fittedTo makes any model that embeds its sample tell of it.
func (s *sample) fittedTo() *sample { return s }

// needs says what a model asks of its data.
type needs struct {
	everyCell bool // a logarithm of every rate
	evenYears bool
	// patternOnly is true where the repaired rates give only an age pattern, so that zeros bias no level.
	patternOnly bool
}

// prepare repairs a series as far as the model needs, and reports each repair.
func (m *fitter) prepare(observed *series, n needs) (*sample, error) {
	known := observed.keptRows()
	if len(known) < 3 {
		wayOut := "add years, or widen the option years"
		if len(observed.omittedRows()) > 0 {
			wayOut = "omit fewer years"
		}
		return nil, observed.errorf(forecast.Cell{}, "a forecast with limits needs at least 3 years with death rates, "+
			"and there are %d; %s", len(known), wayOut)
	}
	s, err := m.newSample(observed.take(known))
	if err != nil {
		return nil, err
	}
	s.whole = observed
	fillYears, err := m.spaceYears(s, observed, n)
	if err != nil {
		return nil, err
	}
	var filled, zeros []forecast.Cell
	s.filled = s.Data
	if n.everyCell || fillYears {
		if s.filled, filled, err = s.Interpolate(); err != nil {
			return nil, s.explainOrLeaveOut(err)
		}
	}
	if s.positive, zeros, err = s.filled.ReplaceZeros(); err != nil {
		return nil, s.explainOrLeaveOut(err)
	}
	s.reportRepairs(m.job, filled, zeros, n)
	return s, nil
}

// newSample returns a series as it stands, to be forecast year by year.
func (m *fitter) newSample(observed *series) (s *sample, err error) {
	s = &sample{series: observed, step: 1}
	if m.maker != nil {
		s.rule, err = m.maker.Options(s.key)
	}
	return s, err
}

// spaceYears settles whether missing years are filled, and the step of the forecast.
func (m *fitter) spaceYears(s *sample, observed *series, n needs) (fill bool, err error) {
	grid := s.withGaps()
	gaps := timeseries.Changes(grid)
	least, most := slices.Min(gaps), slices.Max(gaps)
	regular := !slices.ContainsFunc(gaps, func(g float64) bool { return math.Mod(g, least) != 0 })
	years := (s.Years[s.last()]-s.Years[0])/least + 1
	fewMissing := regular && least == 1 && most <= 4 && float64(len(grid)) >= 0.8*years
	switch asked := m.selection.MissingYears; {
	case least == most:
	case asked == "interpolate" && (!regular || years > 1000):
		return false, s.key.Wrap(m.job.Errorf("missing_years",
			"the years %s lie on no regular grid that could be filled; use skip", msg.Some(s.labels, 6)))
	case asked == "interpolate", asked == "auto" && fewMissing && (n.everyCell || n.evenYears):
		fill = true
		s.addYears(m.job, observed, int(years), least)
	case n.evenYears:
		t, _ := slices.BinarySearch(s.Years, grid[slices.Index(gaps, most)+1])
		t--
		return false, s.errorf(forecast.Cell{Year: t + 1}, "this model needs evenly spaced years, but the data go "+
			"from %s to %s; set missing_years: interpolate, or use a lee-carter model with index: random-walk",
			s.labels[t], s.labels[t+1])
	default:
		m.job.Check("uneven-years", s.key).Note("The years are %g to %g apart. "+
			"The model is fitted to those at hand, and the random walk allows for each gap.", least, most)
		return false, nil
	}
	if n.evenYears || s.lastYear().IsPeriod() {
		s.step = least
	}
	return fill, nil
}

// addYears gives the sample a row for every year of a regular grid.
func (s *sample) addYears(job *analysis.Job, observed *series, count int, gap float64) {
	var years []tidy.Value
	var rows []int
	for t := range count {
		if year := later(s.firstYear(), float64(t)*gap); !observed.leavesOut(year.Num) {
			years, rows = append(years, year), append(rows, slices.Index(observed.Years, year.Num))
		}
	}
	s.series = observed.take(rows)
	var added []tidy.Value
	for t, row := range rows {
		if row < 0 {
			s.labels[t] = years[t]
			s.Years[t] = s.labels[t].Num
		}
		if !s.isKnown(t) {
			added = append(added, s.labels[t])
		}
	}
	job.Check("missing-years", s.key).Repair().Note("The data lack %s, which {1|was|were} filled age by age from "+
		"the years on either side. Filled years smooth the index and narrow its limits.", msg.Some(added, 6))
}

func (s *sample) reportRepairs(job *analysis.Job, filled, zeros []forecast.Cell, n needs) {
	report := func(check string, cells []forecast.Cell, sentence msg.Key) {
		status := result.Note
		harmless := n.patternOnly && !slices.ContainsFunc(cells, s.isUnknown)
		if 20*len(cells) > len(s.Years)*len(s.Ages) && !harmless {
			status = result.Warn
		}
		if len(cells) > 0 {
			job.Check(check, s.key).Repair().As(status, sentence, len(cells), s.listCells(cells))
		}
	}
	report("cells-left-out", s.unusableCells(), "The fit leaves out %d {1|cell|cells} with no usable rate: %s.")
	report("cells-filled", slices.DeleteFunc(filled, func(c forecast.Cell) bool { return !s.isKnown(c.Year) }),
		"The nearest years at the same age were used to fill %d {1|cell|cells} with a zero or missing rate: %s.")
	if n.patternOnly {
		report("zero-deaths", zeros, "To find the age pattern of change, half a death was put in %d {1|cell|cells} "+
			"with none: %s.")
	} else if n.everyCell {
		report("zero-deaths", zeros, "Half a death was put in %d {1|cell|cells} with none, since zero has no "+
			"logarithm: %s. Wider age groups or the Poisson fit need no such repair.")
	}
}

func (s *sample) isUnknown(c forecast.Cell) bool { return math.IsNaN(s.Rate(c.Year, c.Age)) }

// unusableCells returns those that are still unknown after the repairs, or zero with no counts behind them.
func (s *sample) unusableCells() []forecast.Cell {
	var cells []forecast.Cell
	for t := range s.Years {
		for x := range s.Ages {
			if rate := s.filled.Rate(t, x); math.IsNaN(rate) || rate == 0 && !s.HasCounts() {
				cells = append(cells, forecast.Cell{Year: t, Age: x})
			}
		}
	}
	return cells
}
