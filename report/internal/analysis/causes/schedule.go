package causes

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A Schedule is the deaths, or the death rates, of one group by cause and age.
type Schedule struct {
	*layout
	tidy.Group // one row of each age
	ages       age.Grid

	causes []string
	places map[string]int // in causes
	values [][]float64    // [cause][age]
	all    []float64      // by age, to which the values add up

	causeRows [][]int // of each age
	totalRow  []int   // of each age, or -1
}

func (l *layout) read(g tidy.Group) (*Schedule, error) {
	byAge, firsts, grid, err := input.SplitByAge(g)
	if err != nil {
		return nil, err
	}
	s := &Schedule{
		layout: l, Group: firsts, ages: grid, places: map[string]int{},
		causeRows: make([][]int, len(grid)), totalRow: slices.Repeat([]int{-1}, len(grid)),
	}
	var errs diag.List
	for i, rows := range byAge {
		errs.Add(s.readAge(i, rows))
	}
	if errs.Len() > 0 {
		return nil, errs.Err()
	}
	if absent := len(s.causes)*len(grid) - len(slices.Concat(s.causeRows...)); absent > 0 {
		l.job.Check("absent-rows", g.Key).Repair().
			Note("Where a cause has no row at an age, nobody is taken to die of it there (%d {1|case|cases}).", absent)
	}
	if err := s.reconcile(); err != nil {
		return nil, err
	}
	s.combine()
	return s, nil
}

// readAge reads the rows of the i-th age group.
func (s *Schedule) readAge(i int, rows []int) error {
	rows, err := s.distinct(rows, s.ages[i])
	if err != nil {
		return err
	}
	labels, measure := s.table.Column("cause"), s.table.Column(s.measure)
	var errs diag.List
	for _, row := range rows {
		switch label, x := labels.Text(row), measure.Num[row]; {
		case tidy.IsMissing(x):
			errs.Add(s.RowErrorf(row, "%q has no value at age %s; fill it in, with 0 if nobody died of it",
				label, s.ages[i]))
		case x < 0:
			errs.Add(s.RowErrorf(row, "%q is %g at age %s, and cannot be negative; correct it", label, x, s.ages[i]))
		case label == s.total:
			s.totalRow[i] = row
		default:
			s.causeRows[i] = append(s.causeRows[i], row)
			s.valuesOf(label)[i] = x
		}
	}
	return errs.Err()
}

// valuesOf returns the values of a cause by age, first adding it if it is new.
func (s *Schedule) valuesOf(cause string) []float64 {
	if _, known := s.places[cause]; !known {
		s.places[cause] = len(s.causes)
		s.causes, s.values = append(s.causes, cause), append(s.values, make([]float64, len(s.ages)))
	}
	return s.values[s.places[cause]]
}

// distinct returns one row for each cause at an age. A repeat that holds no
// deaths is dropped, as nothing is lost with it.
func (s *Schedule) distinct(rows []int, group age.Group) ([]int, error) {
	measure := s.table.Column(s.measure).Num
	var kept []int
	for _, same := range (tidy.Group{Table: s.table, Rows: rows}).By("cause") {
		first := same.Rows[0]
		for _, row := range same.Rows[1:] {
			switch {
			case measure[row] == 0:
			case measure[first] == 0:
				first = row
			default:
				return nil, s.RowErrorf(row, "%s is given twice at age %s, as %g and %g; remove one row, "+
					"or add the column that tells them apart", same.Key, group, measure[first], measure[row])
			}
		}
		kept = append(kept, first)
	}
	if dropped := len(rows) - len(kept); dropped > 0 {
		s.job.Check("repeated-rows", s.Key).Repair().Note("Some causes are given twice at age %s. "+
			"The repeats hold no deaths, and were left out (%d {2|row|rows}).", group, dropped)
	}
	return kept, nil
}

// combine adds up the causes that make a broader one.
func (s *Schedule) combine() {
	causes, values := s.causes, s.values
	s.causes, s.values, s.places = nil, nil, map[string]int{}
	for c, cause := range causes {
		floats.Add(s.valuesOf(cmp.Or(s.broader[cause], cause)), values[c])
	}
}

// allCauses returns the group as a life table needs it, with one row an age.
func (s *Schedule) allCauses() (tidy.Group, error) {
	t := s.table.Without(append(s.table.Values(), "cause")...).Take(s.Rows)
	for _, name := range []string{"deaths", "mx", "population", "exposure", "births", "qx", "ax", "lx", "ex"} {
		if !s.table.Has(name) {
			continue
		}
		values, err := s.overall(s.table.Column(name))
		if err != nil {
			return tidy.Group{}, err
		}
		if values != nil {
			c := tidy.NewColumn(name, false)
			c.Num, t.Columns = values, append(t.Columns, c)
		}
	}
	return tidy.Group{Table: t, Key: s.Key, Rows: t.Rows()}, nil
}

// overall returns the all-cause values of a column, or nil if it has none: those
// of the total, or those that every cause repeats, or the sum of deaths or rates.
func (s *Schedule) overall(c *tidy.Column) ([]float64, error) {
	if c.Name == s.measure {
		return s.all, nil
	}
	additive, atRisk := s.isAdditive(c), c.Name == "population" || c.Name == "exposure"
	values := present.Empty(len(s.ages))
	for i, rows := range s.causeRows {
		if row := s.totalRow[i]; row >= 0 && (additive || !tidy.IsMissing(c.Num[row])) {
			values[i] = c.Num[row]
			if !atRisk {
				continue
			}
		}
		for k, row := range rows {
			switch x := c.Num[row]; {
			case additive && k > 0:
				values[i] += x
			case tidy.IsMissing(values[i]):
				values[i] = x
			case tidy.IsMissing(x) || x == values[i]:
			case atRisk:
				return nil, s.RowErrorf(row, "at age %s the %s is %g for this cause and %g for another; "+
					"every cause must have the same people at risk, so correct it", s.ages[i], c.Name, x, values[i])
			default:
				return nil, nil
			}
		}
	}
	return values, nil
}

// isAdditive reports whether a column holds each cause's own deaths or rates, and does not repeat those of all causes.
func (s *Schedule) isAdditive(c *tidy.Column) bool {
	if s.wide || c.Name != "deaths" && c.Name != "mx" {
		return false
	}
	return s.differsByCause(c.Name) || !s.differsByCause(s.measure)
}

func (s *Schedule) differsByCause(column string) bool {
	return slices.ContainsFunc(s.causeRows, func(rows []int) bool {
		return len(s.table.Varying([]string{column}, rows)) > 0
	})
}
