package dataset

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// dateLayouts are the ways of writing a date. The first that fits all of a column is taken.
var dateLayouts = []string{"2006-1-2", "2006/1/2", "2006.1.2", "20060102", "2.1.2006", "2/1/2006", "1/2/2006",
	"2-1-2006", "2 Jan 2006", "2-Jan-2006"}

// spreadsheetEpoch is day 0 of the numbers as which a spreadsheet stores dates.
var spreadsheetEpoch = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)

// datesIn returns the date of each row, or nil unless all of a column's cells
// are dates or empty. It reports too whether day and month could be swapped.
func datesIn(c *tidy.Column, serial bool) (dates []time.Time, ambiguous bool) {
	parse := func(layout string) []time.Time {
		var dates []time.Time
		for row := range c.Len() {
			text := strings.TrimSuffix(strings.TrimSuffix(c.Text(row), "T00:00:00"), " 00:00:00")
			day, err := time.Parse(layout, text)
			if layout == "" && c.Num != nil && c.Num[row] > 0 && c.Num[row] < 80000 {
				day, err = spreadsheetEpoch.AddDate(0, 0, int(c.Num[row])), nil
			}
			if err != nil && text != "" || text == "" && row == 0 {
				return nil
			}
			dates = append(dates, day)
		}
		return dates
	}
	for _, layout := range dateLayouts {
		if dates = parse(layout); dates != nil {
			return dates, layout == "2/1/2006" && parse("1/2/2006") != nil
		}
	}
	if serial {
		return parse(""), false
	}
	return nil, false
}

// readDates gives a list of deaths their ages and years, from its dates of birth and of death.
func (r *reader) readDates() error {
	if slices.ContainsFunc(r.t.Values(), isMeasure) || r.t.Has("age") {
		return nil
	}
	var columns []*tidy.Column
	var dates [][]time.Time
	for _, c := range r.t.Columns {
		serial := r.first.workbook && (r.opt.EachRow != "" || slices.ContainsFunc(cell.Words(c.Name), isDateWord))
		if found, ambiguous := datesIn(c, serial); ambiguous {
			return diag.Errorf(r.t.Pos(0),
				"the dates of %q may have the day or the month first; write them as 2020-12-31", c.Name)
		} else if found != nil {
			columns, dates = append(columns, c), append(dates, found)
		}
	}
	born, died := lifespan(dates)
	if born < 0 {
		return nil
	}
	ages, years := tidy.NewColumn("age", true), tidy.NewColumn("year", true)
	for row, birth := range dates[born] {
		death := dates[died][row]
		if birth.IsZero() || death.IsZero() || death.Before(birth) {
			return diag.Errorf(r.t.Pos(row), "%q and %q give no age at death; correct them, or remove the row",
				columns[born].Text(row), columns[died].Text(row))
		}
		ages.Codes = append(ages.Codes, ages.Code(strconv.Itoa(completedYears(birth, death))))
		years.Codes = append(years.Codes, years.Code(strconv.Itoa(death.Year())))
	}
	for _, c := range columns {
		r.t = r.t.Without(c.Name)
	}
	if r.t.Columns = append(r.t.Columns, ages); !r.t.Has("year") {
		r.t.Columns = append(r.t.Columns, years)
	}
	r.note("dates", "%q and %q are taken as the dates of birth and of death, and give the age and the year.",
		columns[born].Name, columns[died].Name)
	return nil
}

func isDateWord(word string) bool {
	return slices.Contains([]string{"date", "datum", "fecha", "data", "dob", "dod", "born", "died"}, word)
}

// lifespan returns which of some columns of dates are the first two of a life,
// or -1 unless they lie decades apart. A later one may be that of registration.
func lifespan(dates [][]time.Time) (born, died int) {
	means := make([]float64, len(dates))
	order := make([]int, len(dates))
	for i, column := range dates {
		for _, day := range column {
			if !day.IsZero() {
				means[i] += float64(day.Unix()) / float64(len(column))
			}
		}
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(means[a], means[b]) })
	const year = 365.25 * 24 * 3600
	if len(dates) < 2 || means[order[1]]-means[order[0]] < 20*year ||
		means[order[len(order)-1]]-means[order[1]] > year {
		return -1, -1
	}
	return order[0], order[1]
}

func completedYears(birth, day time.Time) int {
	years := day.Year() - birth.Year()
	if day.Month() < birth.Month() || day.Month() == birth.Month() && day.Day() < birth.Day() {
		years--
	}
	return years
}
