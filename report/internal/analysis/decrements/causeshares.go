package decrements

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/diag"
	"gonum.org/v1/gonum/floats"
)

// A causeTable is a life table with each cause's share of its deaths.
type causeTable struct {
	lifetables.Table
	causes []string
	shares [][]float64 // [cause][age]; nil in a table with no causes
	// counted is the observed deaths of each cause at all ages, or nil with rates.
	counted []float64
}

// ownTable builds the life table of all causes from the data, and shares it out.
func (d *causeData) ownTable(maker *lifetables.Maker) (causeTable, error) {
	g, err := d.allCauses()
	if err != nil {
		return causeTable{}, err
	}
	t, err := maker.Make(g)
	if err != nil {
		return causeTable{}, err
	}
	if err := settle(d.job, &t); err != nil {
		return causeTable{}, err
	}
	return d.shareOut(t)
}

// shareOut brings the causes to the ages of a life table. Where the data are
// finer they are pooled, and where they are coarser one share serves several groups.
func (d *causeData) shareOut(t lifetables.Table) (causeTable, error) {
	own := slices.Clone(d.ages)
	if last := &own[len(own)-1]; last.End() > t.Ages[len(t.Ages)-1].Start {
		*last = age.Open(last.Start)
	}
	common := age.Common(own, t.Ages)
	if common == nil || common[0].Start != t.Ages[0].Start || !common[len(common)-1].IsOpen() {
		return causeTable{}, d.Errorf(0, "the causes run from age %s to %s, and do not cover the life table, which runs from %s to %s; give both the same span of ages",
			d.ages[0], d.ages[len(own)-1], t.Ages[0], t.Ages[len(t.Ages)-1])
	}
	if len(common) < len(t.Ages) {
		d.job.Check("cause-ages", t.Key).Repair().Note("The causes are known for broader age groups than those of the life table, so their shares are held constant within each.")
	}
	if d.measure == "deaths" && own[0].Start < common[0].Start {
		d.job.Check("cause-ages", t.Key).Repair().Note("Deaths under age %g are left out, as the life table starts there.", common[0].Start)
	}
	pooled, counted, err := d.pool(own, common)
	if err != nil {
		return causeTable{}, d.Errorf(0, "%v; give the causes the age groups of the life table", err)
	}
	ct := causeTable{Table: t, causes: slices.Clone(d.causes.list), counted: counted}
	all := make([]float64, len(common))
	for _, values := range pooled {
		floats.Add(all, values)
		ct.shares = append(ct.shares, make([]float64, len(t.Ages)))
	}
	d.checkComplete(t, common, all)
	var unexplained []string
	for i, group := range t.Ages {
		j := common.Containing(group.Start)
		if all[j] > 0 {
			for c := range pooled {
				ct.shares[c][i] = pooled[c][j] / all[j]
			}
		} else if t.Q[i] > 0 || t.M[i] > 0 {
			ct.sharesOf(remainder)[i], unexplained = 1, append(unexplained, group.String())
		}
	}
	if unexplained != nil {
		d.job.Check("no-causes", t.Key).Repair().Warn("The life table has deaths at age %s, where the data by cause have none. They are given to the cause %q.", diag.Some(unexplained, 6), remainder)
	}
	return ct, nil
}

// checkComplete holds causes that have no total against the life table's own
// deaths or rates, where it has them. Their sums are given for a common grid.
func (d *causeData) checkComplete(t lifetables.Table, common age.Grid, sums []float64) {
	var part float64
	switch {
	case d.total != "" || d.trusted:
		return
	case d.measure == "deaths" && t.Observed != nil:
		part = floats.Sum(sums) / floats.Sum(t.Observed)
	case d.measure == "mx" && len(common) == len(d.ages) && len(common) == len(t.Ages):
		n := max(len(sums)-1, 1) // the open group may have been closed by something other than its rate
		part = floats.Dot(sums[:n], t.PersonYears[:n]) / floats.Sum(t.Deaths[:n])
	default:
		return
	}
	if math.Abs(part-1) > 0.02 {
		d.job.Check("causes-total", t.Key).Repair().Warn("The causes come to %.3g%% of the deaths of the life table, yet all its deaths are shared among them. Add the total of all causes to the data, or set total: none if they are complete.", 100*part)
	}
}

// sharesOf returns the shares of a cause, first adding it with none if it is new.
func (t *causeTable) sharesOf(cause string) []float64 {
	if c := slices.Index(t.causes, cause); c >= 0 {
		return t.shares[c]
	}
	t.causes, t.shares = append(t.causes, cause), append(t.shares, make([]float64, len(t.Ages)))
	if t.counted != nil {
		t.counted = append(t.counted, 0)
	}
	return t.shares[len(t.shares)-1]
}

// pool adds up each cause's deaths on a coarser grid, and over all its ages.
// Rates first become the deaths of a cohort that lives under them.
func (d *causeData) pool(own, common age.Grid) (pooled [][]float64, counted []float64, err error) {
	years := filled(len(own), 1)
	if d.measure == "mx" && !slices.Equal(own, common) {
		alive := 1.0
		for i, rate := range d.all {
			if rate > 0 {
				dying := -alive * math.Expm1(-own[i].Width*rate)
				years[i], alive = dying/rate, alive-dying
			}
		}
	}
	for _, values := range d.values {
		deaths, err := age.Pool(floats.MulTo(make([]float64, len(own)), values, years), own, common)
		if err != nil {
			return nil, nil, err
		}
		if pooled = append(pooled, deaths); d.measure == "deaths" {
			counted = append(counted, floats.Sum(deaths))
		}
	}
	return pooled, counted, nil
}

// regroup returns the table and its shares on a coarser grid.
func (t causeTable) regroup(grid age.Grid) (causeTable, error) {
	if slices.Equal(grid, t.Ages) {
		return t, nil
	}
	fine := t.Table.Table
	coarse, err := fine.Regroup(grid)
	if err != nil {
		return t, groupError(t.Key, "%v", err)
	}
	t.Table, t.shares = lifetables.Table{Key: t.Key, Table: coarse}, slices.Clone(t.shares)
	for c, shares := range t.shares {
		if t.shares[c], err = age.Pool(floats.MulTo(make([]float64, len(shares)), shares, fine.Deaths), fine.Ages, grid); err != nil {
			return t, groupError(t.Key, "%v", err)
		}
		for i, deaths := range coarse.Deaths {
			if deaths > 0 {
				t.shares[c][i] = min(t.shares[c][i]/deaths, 1)
			}
		}
	}
	return t, nil
}
