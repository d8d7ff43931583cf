package incomplete

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A count is one census: its year, the time at which it was taken, and its people.
// The first two are NaN for a lone census that is not dated.
type count struct {
	year, time float64
	people     *agesex.Source
}

// readCensuses returns the one census or the two that the options name, the earlier first.
func readCensuses(job *analysis.Job, opt *options, groupings []string) ([]count, error) {
	switch {
	case len(opt.Dates) > 2:
		return nil, job.Errorf("dates", "the methods take one census or two, and %d dates are given; keep two",
			len(opt.Dates))
	case len(opt.Dates) == 2 && !opt.Dates[0].Before(opt.Dates[1].Time):
		return nil, job.Errorf("dates", "the censuses are in the wrong order: %s does not come before %s; "+
			"name the earlier census and its date first", day(opt.Dates[0]), day(opt.Dates[1]))
	}
	byYear, err := censusesByYear(job, opt)
	if err != nil {
		return nil, err
	}
	counts, err := chooseCensuses(job, opt.Dates, byYear)
	if err != nil {
		return nil, err
	}
	for i, c := range counts {
		t, err := job.Join("censuses", byYear.of(c.year))
		if err != nil {
			return nil, err
		}
		if counts[i].people, err = agesex.NewCounts(job, "censuses", t, groupings, "age", "population"); err != nil {
			return nil, err
		}
	}
	return counts, nil
}

func day(d config.Date) string { return d.Format(time.DateOnly) }

// A censusTable is the rows of one year in one of the tables under censuses, without the column year.
type censusTable struct {
	year float64
	*tidy.Table
}

type censusTables []censusTable

func (all censusTables) years() []float64 {
	var years []float64
	for _, t := range all {
		if !math.IsNaN(t.year) {
			years = append(years, t.year)
		}
	}
	slices.Sort(years)
	return slices.Compact(years)
}

func (all censusTables) of(year float64) (tables []*tidy.Table) {
	for _, t := range all {
		if t.year == year || math.IsNaN(year) {
			tables = append(tables, t.Table)
		}
	}
	return tables
}

// censusesByYear splits the tables by year. One that names no year takes that of its date.
func censusesByYear(job *analysis.Job, opt *options) (all censusTables, err error) {
	for i, ref := range opt.Censuses {
		option, t := fmt.Sprint("censuses.", i), job.Table(ref)
		if err := job.Need(option, t, "age", "population"); err != nil {
			return nil, err
		}
		t = input.Only(t, "population")
		switch {
		case t.Has("year"):
		case len(opt.Dates) == len(opt.Censuses):
			year := config.Entry[string]{Key: "year", Value: strconv.Itoa(opt.Dates[i].Year())}
			if t, err = dataset.Set(t, config.Map[string]{year}); err != nil {
				return nil, err
			}
		case len(opt.Censuses) == 1 && opt.Dates == nil:
			return censusTables{{math.NaN(), t}}, nil
		default:
			return nil, job.Errorf(option, "%q has no column year; give each entry of censuses its day under dates, "+
				"or give the dataset its year, as in set: {year: 2011}", t.Name)
		}
		for _, g := range t.All().By("year") {
			if year, _ := g.Key.Get("year"); !input.IsEmpty(g) {
				all = append(all, censusTable{year.Num, t.Take(g.Rows).Without("year")})
			}
		}
	}
	if all == nil {
		return nil, job.Errorf("censuses", "the censuses count nobody; fill in their population")
	}
	return all, nil
}

// chooseCensuses takes those of the dates, or else the latest two.
func chooseCensuses(job *analysis.Job, dates []config.Date, all censusTables) (counts []count, err error) {
	years := all.years()
	labels := make([]string, len(years))
	for i, year := range years {
		labels[i] = tidy.FormatNumber(year)
	}
	for i, date := range dates {
		year := float64(date.Year())
		if !slices.Contains(years, year) || i > 0 && year == counts[0].year {
			return nil, job.Errorf(fmt.Sprint("dates.", i), "no census of its own is there for %s (the years are %s); "+
				"correct the date", day(date), diag.Some(labels, 6))
		}
		counts = append(counts, count{year: year, time: census.Time(date.Time)})
	}
	switch {
	case counts != nil:
		return counts, nil
	case years == nil:
		return []count{{year: math.NaN(), time: math.NaN()}}, nil
	}
	for _, year := range years[max(len(years)-2, 0):] {
		counts = append(counts, count{year: year, time: year + 0.5})
	}
	if len(years) > 2 {
		job.Check("censuses-chosen", nil).Note("Of the censuses of %s, the latest two are used. "+
			"Others can be chosen by their dates.", msg.Some(labels, 6))
	}
	if len(counts) == 2 {
		job.Check("census-dates", nil).Repair().Note("The days of the censuses are not given under dates, "+
			"so they are taken to be exactly %g {1|year|years} apart.", counts[1].year-counts[0].year)
	}
	return counts, nil
}
