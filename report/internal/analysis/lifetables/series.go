package lifetables

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/tidy"
)

// A Series is the life tables that differ in nothing but the year, earliest first.
type Series struct {
	Key    tidy.Key // without the year
	Tables []Table  // shared with the list that they came from
}

// Year returns the year or the period of a table. Its number is missing if there is none.
func (t Table) Year() tidy.Value {
	year, _ := t.Key.Get("year")
	return year
}

// IsObserved reports whether a table is no projection of its publisher's.
func (t Table) IsObserved() bool { return t.Projected == nil || *t.Projected == 0 }

// InSeries sorts tables into series, in the order in which these first appear.
func InSeries(tables []Table) []Series {
	var all []Series
	places := map[string]int{}
	for from, to := 0, 1; from < len(tables); from, to = to, to+1 {
		for to < len(tables) && slices.EqualFunc(tables[from].Key, tables[to].Key, sameButForYear) {
			to++
		}
		key := tables[from].Key.Without("year")
		id := key.String()
		if _, known := places[id]; !known {
			places[id], all = len(all), append(all, Series{Key: key})
		}
		if s := &all[places[id]]; s.Tables == nil {
			s.Tables = tables[from:to:to]
		} else {
			s.Tables = append(s.Tables, tables[from:to]...)
		}
	}
	order := func(a, b Table) int { return cmp.Compare(a.Year().Num, b.Year().Num) }
	for i, s := range all {
		if !slices.IsSortedFunc(s.Tables, order) {
			all[i].Tables = slices.SortedStableFunc(slices.Values(s.Tables), order)
		}
	}
	return all
}

func sameButForYear(a, b tidy.Field) bool {
	return a.Name == b.Name && (a.Name == "year" || a.String() == b.String())
}

// Past returns the series without its publisher's projections, unless it has nothing else.
func (s Series) Past() Series {
	isProjected := func(t Table) bool { return !t.IsObserved() }
	switch first := slices.IndexFunc(s.Tables, isProjected); {
	case first < 0:
	case slices.ContainsFunc(s.Tables[first:], Table.IsObserved):
		s.Tables = slices.DeleteFunc(slices.Clone(s.Tables), isProjected)
	case first > 0:
		s.Tables = s.Tables[:first:first]
	}
	return s
}

// Latest returns the last table.
func (s Series) Latest() Table { return s.Tables[len(s.Tables)-1] }

// Before returns up to so many tables before the one at a place, latest first,
// of which none overlaps that one or another.
func (s Series) Before(place, most int) []Table {
	years := make(tidy.Timeline, len(s.Tables))
	for i, t := range s.Tables {
		years[i] = t.Year()
	}
	var earlier []Table
	for i := place - 1; i >= 0 && len(earlier) < most; i-- {
		if years[i].Num < years[place].Num && !years.Overlap(years[i], years[place]) {
			earlier, place = append(earlier, s.Tables[i]), i
		}
	}
	return earlier
}
