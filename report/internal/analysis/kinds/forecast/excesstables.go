package forecast

import (
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

var usualBands = []float64{15, 45, 65, 75, 85}

// excesses are those of one group.
type excesses struct {
	key   tidy.Key
	years []tidy.Value
	spans string // the years in words
	bands age.Grid
	// cells has a row for each year and a last for all of them, and a column for each band and a last for all ages.
	cells [][]forecast.Excess
}

func (e *excesses) GroupKey() tidy.Key { return e.key }

// bandsOf returns the age bands of a series.
func (o *excessOptions) bandsOf(job *analysis.Job, s *series) (age.Grid, error) {
	if err := s.needAges(job, "bands", o.Bands); err != nil {
		return nil, err
	}
	starts := o.Bands
	if starts == nil {
		starts = usualBands
	}
	return s.Ages.Coarsen(func(x float64) bool { return slices.Contains(starts, x) }), nil
}

// measure returns the excess of the events of one series. Different events err independently.
func (o *excessOptions) measure(job *analysis.Job, events []event) (*excesses, error) {
	s := events[0].series
	bands, err := o.bandsOf(job, s)
	if err != nil {
		return nil, err
	}
	out, total := &excesses{key: s.key, bands: bands}, make([]forecast.Excess, len(bands)+1)
	var rows []int
	for _, e := range events {
		for _, t := range e.years {
			byBand, err := e.byBand(bands, t)
			if err != nil {
				return nil, err
			}
			out.cells, rows = append(out.cells, byBand), append(rows, t)
		}
		byBand, err := e.byBand(bands, e.years...)
		if err != nil {
			return nil, err
		}
		total = addExcesses(total, byBand, 0)
	}
	out.cells, out.years, out.spans = append(out.cells, total), pick(s.labels, rows), s.spans(rows)
	return out, nil
}

// byBand returns the excess of some rows in each band, and then at all ages.
func (e event) byBand(bands age.Grid, rows ...int) ([]forecast.Excess, error) {
	var bounds []int
	for _, band := range bands {
		bounds = append(bounds, e.Ages.Index(band.Start))
	}
	bounds = append(bounds, len(e.Ages))
	cells := make([]forecast.Excess, len(bounds))
	for i := range cells {
		from, to := 0, len(e.Ages)
		if i < len(bands) {
			from, to = bounds[i], bounds[i+1]
		}
		var err error
		if cells[i], err = e.baseline.Excess(e.Data, rows, from, to); err != nil {
			return nil, e.explain(err)
		}
	}
	return cells, nil
}

func addExcesses(a, b []forecast.Excess, correlation float64) []forecast.Excess {
	sums := make([]forecast.Excess, len(a))
	for i := range sums {
		sums[i] = a[i].Plus(b[i], correlation)
	}
	return sums
}

// withBothSexes adds the sum of females and males to a family that has just those, in the same years and bands.
// Their good and bad years coincide, so their standard deviations are added.
func withBothSexes(family []*excesses) []*excesses {
	if len(family) != 2 {
		return family
	}
	a, b := family[0], family[1]
	if placeInPair(a.key) < 0 || placeInPair(b.key) < 0 || a.spans != b.spans || !slices.Equal(a.bands, b.bands) {
		return family
	}
	both := &excesses{key: slices.Clone(a.key), years: a.years, spans: a.spans, bands: a.bands}
	both.key[slices.Index(a.key.Names(), "sex")].Value = tidy.Word(tidy.Both)
	for i := range a.cells {
		both.cells = append(both.cells, addExcesses(a.cells[i], b.cells[i], 1))
	}
	return append(family, both)
}

func excessCells(e forecast.Excess, z float64) []tidy.Cells {
	lower, upper := e.Deaths()-z*e.SD, e.Deaths()+z*e.SD
	score := func(name string, deaths float64) tidy.Cells {
		return tidy.Num(name, tidy.OrMissing(100*deaths/e.Expected))
	}
	return []tidy.Cells{
		tidy.Num("observed", e.Observed), tidy.Num("expected", e.Expected), tidy.Num("excess", e.Deaths()),
		tidy.Num("lower", lower), tidy.Num("upper", upper),
		tidy.Num("p_score", tidy.OrMissing(e.PScore())), score("p_score_lower", lower), score("p_score_upper", upper),
		tidy.Num("sd", e.SD),
	}
}

func publishExcess(job *analysis.Job, groups []*excesses, confidence float64) {
	columns := append(present.Limits(0),
		present.Heading("years", msg.T("Years")),
		present.Declare("observed", msg.T("Deaths observed"), tidy.Count, 0),
		present.Declare("expected", msg.T("Deaths expected"), tidy.Count, 0),
		present.Declare("excess", msg.T("Excess deaths"), tidy.Amount, 0),
		present.Declare("p_score", msg.T("Excess, %% of expected"), tidy.Ratio, 1),
		statistic("p_score_lower", "Lower limit, %%", 1), statistic("p_score_upper", "Upper limit, %%", 1),
		statistic("sd", "Standard deviation", 0))
	byYear := present.NewTable("table", msg.T("Excess deaths, by year"), columns...)
	byAge := present.NewTable("ages", msg.T("Excess deaths, by year and age"), columns...)
	totalByAge := present.NewTable("total-ages", msg.T("Excess deaths over all the years, by age"), columns...)
	total := present.NewTable("total", msg.T("Excess deaths over all the years"), columns...)
	z := measure.Z(confidence)
	add := func(all, bands *present.Table, g *excesses, key tidy.Key, cells []forecast.Excess, first ...tidy.Cells) {
		all.Add(key, append(first, excessCells(cells[len(g.bands)], z)...)...)
		for i := range g.bands {
			bands.Add(key, append(excessCells(cells[i], z), tidy.Ages(g.bands[i:i+1]))...)
		}
	}
	for _, family := range input.Families(groups, "sex") {
		for _, g := range withBothSexes(family) {
			for i, year := range g.years {
				add(byYear, byAge, g, g.key.With("year", year), g.cells[i])
			}
			add(total, totalByAge, g, g.key, g.cells[len(g.years)], tidy.Note("years", g.spans))
		}
	}
	years := byYear.Publish(job)
	byAge.Publish(job)
	total.PublishSummary(job)
	ages := totalByAge.Publish(job)
	present.Condense(job, "total", "baseline")
	job.Result.Lead = result.Lead{Table: "total", Columns: []string{"excess", "p_score"}, Figure: "excess"}
	level := percent(confidence)
	points := func(name string, caption msg.Text, t *tidy.Table, x, y string) result.Figure {
		return present.Marked(name, caption, t, result.Points, x, y).WithLimits()
	}
	job.Draw(
		points("excess", msg.T("Excess deaths, with %g%% limits", level), years, "year", "excess"),
		points("p_score", msg.T("Excess deaths as a percentage of those expected, with %g%% limits", level),
			years, "year", "p_score"),
		points("ages", msg.T("Excess deaths as a percentage of those expected, by age, with %g%% limits", level),
			ages, "age", "p_score"))
}
