package input

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/dataset"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A period is a run of calendar years, both ends included.
type period struct{ first, last float64 }

func (p period) value() tidy.Value {
	if p.first == p.last {
		return tidy.Number(p.first)
	}
	return tidy.Period(tidy.FormatNumber(p.first)+"-"+tidy.FormatNumber(p.last), (p.first+p.last)/2)
}

// PoolYears returns a job's data with deaths, births and person-years added up
// over the periods that the option pool lists. Rates are never averaged.
func PoolYears(job *analysis.Job, pool []string) (*tidy.Table, error) {
	data, err := joinForPooling(job, pool)
	if err != nil {
		return nil, err
	}
	if err := job.Need("data", data, "age"); err != nil {
		return nil, err
	}
	people := AtRisk(data)
	switch {
	case !data.Has("deaths", people):
		return nil, CannotPoolRates(job)
	case !data.Has("year"):
		return nil, job.Errorf("pool",
			"the data have no column year; if the deaths are already a total of several years, use deaths_over instead")
	case job.Given("deaths_over"):
		return nil, job.Errorf("deaths_over", "pool counts the years itself; remove deaths_over")
	}
	p := pooler{builder: tidy.NewBuilder(data.Name, data.Title), people: people}
	var errs diag.List
	for _, series := range Groups(job, data, "age", "year") {
		years := series.Sorted("year").By("year")
		byYear := map[float64]tidy.Group{}
		for _, g := range years {
			year, _ := g.Key.Get("year")
			if year.String() != tidy.FormatNumber(math.Trunc(year.Num)) || tidy.IsMissing(year.Num) {
				return nil, g.Errorf(0,
					"only single calendar years can be pooled; remove pool, or keep such years with where")
			}
			byYear[year.Num] = g
		}
		periods, err := periodsOf(job, pool, yearsOf(series))
		errs.Add(err)
		for _, span := range periods {
			errs.Add(p.add(series, byYear, span))
		}
	}
	pooled := p.builder.Table()
	pooled.Origins, pooled.Files = p.origins, data.Files
	job.Check("years-pooled", nil).Note("Deaths and person-years were added up over the years of each period.")
	if p.regrouped {
		job.Check("ages-pooled", nil).Repair().Note("The years of a period have different age groups, " +
			"so they were brought to the groups that all can form.")
	}
	return pooled, errs.Err()
}

// CannotPoolRates returns the error for the option pool on anything but counts.
func CannotPoolRates(job *analysis.Job) error {
	return job.Errorf("pool",
		"pooling adds up deaths and population, and cannot average rates; give the counts, or remove pool")
}

func yearsOf(g tidy.Group) period {
	years := g.Numbers("year")
	if len(years) == 0 {
		return period{math.NaN(), math.NaN()}
	}
	return period{slices.Min(years), slices.Max(years)}
}

// joinForPooling joins the data. Where one period is pooled, and the population
// is that of its middle year alone, as at a census, it serves for each of the years.
func joinForPooling(job *analysis.Job, pool []string) (*tidy.Table, error) {
	tables, err := job.Inputs()
	if err != nil {
		return nil, err
	}
	middle := math.NaN()
	if i := slices.IndexFunc(tables, func(t *tidy.Table) bool { return t.Has("deaths", "year") }); i >= 0 {
		if periods, _ := periodsOf(job, pool,
			yearsOf(tables[i].All())); len(periods) == 1 && periods[0].first < periods[0].last {
			middle = (periods[0].first + periods[0].last) / 2
		}
	}
	census := false
	for i, t := range tables {
		ofMiddle := yearsOf(t.All()) == period{middle, middle} && !t.Column("year").Value(0).IsPeriod()
		if ofMiddle && slices.Equal(t.Values(), []string{"population"}) {
			tables[i], census = t.Without("year"), true
		}
	}
	if !census {
		return job.Join("data", tables)
	}
	job.Check("middle-year", nil).Repair().
		Note("The population of %g, the middle year, is taken as the mean of the period.", middle)
	return job.Join("data", tables, dataset.ForEveryYear)
}

// shortPeriod matches 1970-72.
var shortPeriod = lazy.Regexp(`^(\d\d)(\d\d[-–])(\d\d)$`)

func periodsOf(job *analysis.Job, pool []string, all period) ([]period, error) {
	var periods []period
	add := func(p period) {
		if !slices.Contains(periods, p) {
			periods = append(periods, p)
		}
	}
	for _, text := range pool {
		low, high, ok := tidy.ParseRange(shortPeriod().ReplaceAllString(text, "$1$2$1$3"))
		switch {
		case text == "all":
			add(all)
		case !ok || low < 1 || low != math.Trunc(low) || high != math.Trunc(high) || high-low > 200:
			return nil, job.Errorf("pool", "pool %q is not understood; write all, a number of years such as 3, "+
				"or a period in full such as 1970-1972", text)
		case low < high || low >= all.first:
			add(period{low, high})
		case low > all.last-all.first+1:
			return nil, job.Errorf("pool", "%g years cannot be pooled from data for %s; pool fewer", low, all.value())
		default:
			for first := all.first; first+low-1 <= all.last && len(periods) < 10000; first++ {
				add(period{first, first + low - 1})
			}
		}
	}
	return periods, nil
}

type pooler struct {
	builder   *tidy.Builder
	people    string
	origins   []tidy.Origin
	regrouped bool
}

func (p *pooler) add(series tidy.Group, byYear map[float64]tidy.Group, span period) error {
	var (
		years  []tidy.Group
		grids  []age.Grid
		common age.Grid
	)
	for year := span.first; year <= span.last; year++ {
		g, ok := byYear[year]
		if !ok {
			return series.Errorf(0, "the period %s lacks the year %g; add it, "+
				"or list under pool only the periods that the data cover", span.value(), year)
		}
		g, grid, err := g.ByAge()
		if err != nil {
			return err
		}
		if years, grids = append(years, g), append(grids, grid); year == span.first {
			common = grid
		} else if common = age.Common(common, grid); common == nil {
			return g.Errorf(0, "its age groups share no bounds with those of earlier years; regroup them")
		}
		p.regrouped = p.regrouped || !slices.Equal(grid, grids[0])
	}
	shown := slices.Clone(common)
	if last := len(common) - 1; !years[0].StatesWidth(len(grids[0])-1) && len(common) == len(grids[0]) {
		shown[last].Width = 0
	}
	block := []tidy.Cells{tidy.Ages(shown)}
	for _, name := range [][2]string{{"deaths", "deaths"}, {p.people, "exposure"}, {"births", "births"}} {
		if !series.Table.Has(name[0]) {
			continue
		}
		total := make([]float64, len(common))
		for k, g := range years {
			counts := g.Numbers(name[0])
			if i := slices.IndexFunc(counts, func(x float64) bool { return !(x >= 0) }); i >= 0 && name[0] != "births" {
				return g.Errorf(i, "%s at age %s is missing or negative, so the year cannot be pooled; correct it",
					name[0], grids[k][i])
			}
			counts, err := age.Pool(counts, grids[k], common)
			if err != nil {
				return g.Errorf(0, "%v", err)
			}
			for i, count := range counts {
				total[i] += count
			}
		}
		block = append(block, tidy.Nums(name[1], total))
	}
	p.builder.Add(series.Key.With("year", span.value()), block...)
	for _, group := range common {
		var origin tidy.Origin
		if series.Table.Origins != nil {
			origin = series.Table.Origins[years[0].Rows[grids[0].Index(group.Start)]]
		}
		p.origins = append(p.origins, origin)
	}
	return nil
}
