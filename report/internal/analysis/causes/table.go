package causes

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A Table is a life table with each cause's share of its deaths. It may have no causes.
type Table struct {
	Life   lifetables.Table
	Causes []string
	Shares [][]float64 // [cause][age]
	// Observed is the deaths of each cause at all ages, or nil with rates.
	Observed []float64
}

// GroupKey returns the key, by which a table finds its partners.
func (t Table) GroupKey() tidy.Key { return t.Life.Key }

// LifeTables returns the tables of all causes.
func LifeTables(tables []Table) []lifetables.Table {
	lives := make([]lifetables.Table, len(tables))
	for i, t := range tables {
		lives[i] = t.Life
	}
	return lives
}

// Names returns the causes of all the tables, in order of first appearance.
func Names(tables ...Table) []string {
	var names []string
	seen := map[string]bool{}
	for _, t := range tables {
		for _, name := range t.Causes {
			if !seen[name] {
				names, seen[name] = append(names, name), true
			}
		}
	}
	return names
}

// Regroup returns the table and its shares on a coarser grid.
func (t Table) Regroup(grid age.Grid) (Table, error) {
	if slices.Equal(grid, t.Life.Ages) {
		return t, nil
	}
	fine := t.Life
	coarse, err := fine.Regroup(grid)
	if err != nil {
		return t, fine.Key.Wrap(err)
	}
	t.Life, t.Shares = lifetables.Table{Key: fine.Key, Table: coarse}, slices.Clone(t.Shares)
	for c, shares := range t.Shares {
		if t.Shares[c], err = decrement.PoolShares(fine.Table, coarse, shares); err != nil {
			return t, fine.Key.Wrap(err)
		}
	}
	return t, nil
}

// sharesOf returns the shares of a cause, first adding it with none if it is new.
func (t *Table) sharesOf(cause string) []float64 {
	if c := slices.Index(t.Causes, cause); c >= 0 {
		return t.Shares[c]
	}
	t.Causes, t.Shares = append(t.Causes, cause), append(t.Shares, make([]float64, len(t.Life.Ages)))
	if t.Observed != nil {
		t.Observed = append(t.Observed, 0)
	}
	return t.Shares[len(t.Shares)-1]
}

// ShareOut divides the deaths of a life table among the causes. Where the causes
// have finer ages they are pooled, and where coarser one share serves several groups.
func (s *Schedule) ShareOut(life lifetables.Table) (Table, error) {
	own, common, err := s.align(life)
	if err != nil {
		return Table{}, err
	}
	t, all := Table{Life: life, Causes: slices.Clone(s.causes)}, make([]float64, len(common))
	pooled := make([][]float64, len(s.causes))
	for c, values := range s.values {
		if pooled[c], err = s.pool(values, own, common); err != nil {
			return Table{}, s.Errorf(0, "%v; give the causes the age groups of the life table", err)
		}
		floats.Add(all, pooled[c])
		t.Shares = append(t.Shares, make([]float64, len(life.Ages)))
		if s.measure == "deaths" {
			t.Observed = append(t.Observed, floats.Sum(pooled[c]))
		}
	}
	s.checkComplete(life, common, all)
	var unexplained []age.Group
	for i, group := range life.Ages {
		if j := common.Containing(group.Start); all[j] > 0 {
			for c := range pooled {
				t.Shares[c][i] = pooled[c][j] / all[j]
			}
		} else if life.Q[i] > 0 || life.M[i] > 0 {
			t.sharesOf(string(Remainder))[i], unexplained = 1, append(unexplained, group)
		}
	}
	if unexplained != nil {
		s.job.Check("no-causes", life.Key).Repair().Warn("The life table has deaths at {1|age|ages} %s, where the "+
			"data by cause have none. They are given to the cause %q.", msg.Some(unexplained, 6), tidy.Word(Remainder))
	}
	return t, nil
}

// align returns the ages of the causes, with the last open if it reaches into
// the open group of a life table, and the groups that both can form.
func (s *Schedule) align(life lifetables.Table) (own, common age.Grid, err error) {
	own = slices.Clone(s.ages)
	first, open := life.Ages[0], life.Ages[len(life.Ages)-1]
	if last := &own[len(own)-1]; last.End() > open.Start {
		*last = age.Open(last.Start)
	}
	common = age.Common(own, life.Ages)
	if common == nil || common[0].Start != first.Start || !common[len(common)-1].IsOpen() {
		return nil, nil, s.Errorf(0, "the causes run from age %s to %s, and do not cover the life table, which runs "+
			"from %s to %s; give both the same span of ages", s.ages[0], s.ages[len(own)-1], first, open)
	}
	check := s.job.Check("cause-ages", life.Key).Repair()
	if len(common) < len(life.Ages) {
		check.Note("The causes are known for broader age groups than those of the life table, " +
			"so their shares are held constant within each.")
	}
	if s.measure == "deaths" && own[0].Start < first.Start {
		check.Note("Deaths under age %g are left out, as the life table starts there.", first.Start)
	}
	return own, common, nil
}

// pool adds up one cause's deaths on a coarser grid. Rates first become the deaths of a cohort that lives under them.
func (s *Schedule) pool(values []float64, own, common age.Grid) (pooled []float64, err error) {
	if s.measure == "mx" && !slices.Equal(own, common) {
		if values, err = decrement.CohortDeaths(own, values, s.all); err != nil {
			return nil, err
		}
	}
	return age.Pool(values, own, common)
}

// checkComplete holds causes that have no total against the life table's own
// deaths or rates, where it has them. Their sums are given for a common grid.
func (s *Schedule) checkComplete(life lifetables.Table, common age.Grid, sums []float64) {
	var part float64
	switch {
	case s.total != "" || s.totalStated:
		return
	case s.measure == "deaths" && life.Observed != nil:
		part = floats.Sum(sums) / floats.Sum(life.Observed)
	case s.measure == "mx" && len(common) == len(s.ages) && len(common) == len(life.Ages):
		n := max(len(sums)-1, 1) // the open group may have been closed by something other than its rate
		part = floats.Dot(sums[:n], life.PersonYears[:n]) / floats.Sum(life.Deaths[:n])
	default:
		return
	}
	if math.Abs(part-1) > 0.02 {
		s.job.Check("causes-total", life.Key).Repair().Warn("The causes come to %.3g%% of the deaths of the life "+
			"table, yet all its deaths are shared among them. Add the total of all causes to the data, "+
			"or set total: none if they are complete.", 100*part)
	}
}
