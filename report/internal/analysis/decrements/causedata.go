package decrements

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// remainder is the cause that stands for the deaths that no listed cause accounts for.
const remainder = "remainder"

// A causeData is the deaths, or the rates, of one group by cause and age.
type causeData struct {
	*causeLayout
	tidy.Group // one row of each age
	ages       age.Grid
	causes     names
	values     [][]float64 // [cause][age]; once reconciled, they add up to all

	rows     [][]int // of each age: those of its causes
	totalRow []int   // of each age, or -1
	all      []float64
}

// readCauses reads every group of the table that an option names. That table is
// alone when the life table must come from it too.
func readCauses(job *analysis.Job, option string, t *tidy.Table, opt *causeOptions, alone bool) ([]*causeData, error) {
	y, err := newCauseLayout(job, option, t, opt, alone)
	if err != nil {
		return nil, err
	}
	var all []*causeData
	err = analysis.Each(y.job, y.table.Groups("age", "cause"), func(g tidy.Group) error {
		d, err := y.read(g)
		all = append(all, d)
		return err
	})
	if check := job.Check("causes-total", nil); y.total != "" {
		check.Otherwise("At every age the causes add up to their total, %q.", y.total)
	} else if !y.trusted {
		check.Note("The data have no total of all causes, so the causes listed are taken to account for every death.")
	}
	return all, err
}

func (y *causeLayout) read(g tidy.Group) (*causeData, error) {
	byAge, firsts, grid, err := splitByAge(g)
	if err != nil {
		return nil, err
	}
	d := &causeData{causeLayout: y, Group: firsts, ages: grid, rows: make([][]int, len(grid)), totalRow: slices.Repeat([]int{-1}, len(grid))}
	labels, measure := g.Table.Column("cause"), g.Table.Column(y.measure)
	var errs diag.List
	for i, rows := range byAge {
		rows, err := d.distinct(rows, grid[i])
		errs.Add(err)
		for _, row := range rows {
			label, x := labels.Text(row), measure.Num[row]
			switch {
			case tidy.IsMissing(x):
				errs.Add(rowError(g, row, "%q has no value at age %s; fill it in, with 0 if nobody died of it", label, grid[i]))
			case x < 0:
				errs.Add(rowError(g, row, "%q is %g at age %s, and cannot be negative; correct it", label, x, grid[i]))
			case label == y.total:
				d.totalRow[i] = row
			default:
				d.rows[i] = append(d.rows[i], row)
				d.cause(label)[i] = x
			}
		}
	}
	if errs.Len() > 0 {
		return nil, errs.Err()
	}
	if absent := len(d.values)*len(grid) - len(slices.Concat(d.rows...)); absent > 0 {
		y.job.Check("absent-rows", g.Key).Repair().Note("Where a cause has no row at an age, nobody is taken to die of it there (%s).", diag.Count(absent, "case"))
	}
	if err := d.reconcile(); err != nil {
		return nil, err
	}
	d.combine()
	return d, nil
}

// cause returns the values of a cause, first adding it if it is new.
func (d *causeData) cause(label string) []float64 {
	c := d.causes.add(label)
	if c == len(d.values) {
		d.values = append(d.values, make([]float64, len(d.ages)))
	}
	return d.values[c]
}

// distinct returns one row for each cause at an age. A repeat that holds no
// deaths is dropped, as nothing is lost with it.
func (d *causeData) distinct(rows []int, group age.Group) ([]int, error) {
	measure := d.table.Column(d.measure).Num
	var kept []int
	for _, same := range (tidy.Group{Table: d.table, Rows: rows}).By("cause") {
		first := same.Rows[0]
		for _, row := range same.Rows[1:] {
			if measure[first] == 0 && measure[row] != 0 {
				first = row
			} else if measure[row] != 0 {
				return nil, rowError(d.Group, row, "%s is given twice at age %s, as %g and %g; remove one row, or add the column that tells them apart", same.Key, group, measure[first], measure[row])
			}
		}
		kept = append(kept, first)
	}
	if dropped := len(rows) - len(kept); dropped > 0 {
		d.job.Check("repeated-rows", d.Key).Repair().Note("Some causes are given twice at age %s. The repeats hold no deaths, and were left out (%s).", group, diag.Count(dropped, "row"))
	}
	return kept, nil
}

// at returns the values of the causes at one age.
func (d *causeData) at(i int) []float64 {
	values := make([]float64, len(d.values))
	for c := range values {
		values[c] = d.values[c][i]
	}
	return values
}

// reconcile makes the causes add up to their total.
func (d *causeData) reconcile() error {
	d.all = make([]float64, len(d.ages))
	rest := make([]float64, len(d.ages))
	var (
		errs   diag.List
		scaled []string
	)
	for i, group := range d.ages {
		parts := d.at(i)
		sum := floats.Sum(parts)
		if d.all[i] = sum; d.total == "" {
			continue
		}
		if d.totalRow[i] < 0 {
			errs.Add(d.Errorf(i, "the total %q has no row at age %s; add it, or leave the total out with where", d.total, group))
			continue
		}
		total := d.table.Column(d.measure).Num[d.totalRow[i]]
		switch d.all[i] = total; {
		case math.Abs(sum-total) <= 1e-12*total:
		case sum < total:
			rest[i] = total - sum
		case d.roundingExplains(parts, total):
			for _, values := range d.values {
				values[i] *= total / sum
			}
			scaled = append(scaled, group.String())
		default:
			errs.Add(rowError(d.Group, d.totalRow[i], "at age %s the causes add up to %.10g, which exceeds their total of %.10g; one probably contains another (the largest is %q), so keep only causes that do not overlap%s",
				group, sum, total, d.causes.list[floats.MaxIdx(parts)], d.unitsHint()))
		}
	}
	if scaled != nil {
		d.job.Check("causes-total", d.Key).Repair().Note("At age %s the causes exceed their total by no more than rounding explains, and were scaled to it.", diag.Some(scaled, 6))
	}
	if floats.Sum(rest) > 0 {
		floats.Add(d.cause(remainder), rest)
		if d.measure == "deaths" {
			d.job.Check("causes-total", d.Key).Note("The causes listed leave %.10g of the %.10g deaths. These form the cause %q.", floats.Sum(rest), floats.Sum(d.all), remainder)
		} else {
			d.job.Check("causes-total", d.Key).Note("The rates of the causes listed fall short of their total. What is left forms the cause %q.", remainder)
		}
	}
	errs.Add(d.hiddenTotal())
	return errs.Err()
}

func (d *causeData) unitsHint() string {
	if d.across && d.measure == "mx" {
		return ", or set values: deaths if they are counts, or give each column its unit in the dataset"
	}
	return ""
}

// roundingExplains reports whether rounded rates or estimates could exceed their
// total by this much. Whole counts of deaths are not rounded.
func (d *causeData) roundingExplains(parts []float64, total float64) bool {
	decimals := tidy.Decimals(append(parts, total), 15)
	excess, slight := floats.Sum(parts)-total, 0.02*total
	if d.measure == "mx" {
		slight = max(slight, 5e-5) // children's rates per 100,000 have a digit or two
	} else if decimals == 0 {
		return false
	}
	return excess <= slight && excess <= max(float64(len(parts)+1)*math.Pow10(-decimals)/2, 1e-6*total)
}

var (
	totalWord = lazy.Regexp(`(?i)\btota|\ball\W+cause`)
	// restWord marks a cause that may well outweigh all that are named.
	restWord = lazy.Regexp(`(?i)other|\brest\b|remain|residual|\bnon|^(dead|death|died)$`)
)

// hiddenTotal refuses a cause that seems to be the total of the others, which would double every death rate.
// Where only its size speaks for that, it warns.
func (d *causeData) hiddenTotal() error {
	if d.total != "" || d.trusted || len(d.values) < 2 {
		return nil
	}
	telling, varied := len(d.values) > 2 && len(d.ages) >= 5, d.sharesVary()
	for c, values := range d.values {
		name, equal, covers := d.causes.list[c], telling && varied, true
		for i, x := range values {
			others := d.all[i] - x
			equal, covers = equal && math.Abs(x-others) <= 1e-9*x, covers && x >= 0.98*others
		}
		const message = "%q is as large as all the other causes together, so it may be their total; say so with total: %[1]q, or else set total: none"
		if equal || covers && totalWord().MatchString(name) {
			return d.Errorf(0, message, name)
		} else if covers && telling && !restWord().MatchString(name) {
			d.job.Check("possible-total", d.Key).Warn(message+".", name)
		}
	}
	return nil
}

// sharesVary reports whether the causes stand in other proportions at some age than at the first.
// If they do not, a sum that holds at every age is but one coincidence.
func (d *causeData) sharesVary() bool {
	for _, values := range d.values {
		for i, x := range values {
			if math.Abs(x*d.all[0]-values[0]*d.all[i]) > 1e-9*x*d.all[0] {
				return true
			}
		}
	}
	return d.all[0] == 0
}

// combine adds up the causes that make a broader one.
func (d *causeData) combine() {
	labels, values := d.causes.list, d.values
	d.causes, d.values = names{}, nil
	for c, label := range labels {
		floats.Add(d.cause(cmp.Or(d.broader[label], label)), values[c])
	}
}

// allCauses returns the group as a life table needs it, with one row an age.
func (d *causeData) allCauses() (tidy.Group, error) {
	rows := slices.Clone(d.Rows)
	t := d.table.Take(rows)
	t.Columns = []*tidy.Column{t.Column("age")}
	for _, name := range []string{"deaths", "mx", "population", "exposure", "births", "qx", "ax", "lx", "ex"} {
		if !d.table.Has(name) {
			continue
		}
		values, err := d.overall(d.table.Column(name))
		if err != nil {
			return tidy.Group{}, err
		}
		if values != nil {
			c := tidy.NewColumn(name, false)
			c.Num, t.Columns = values, append(t.Columns, c)
		}
	}
	return tidy.Group{Table: t, Key: d.Key, Rows: t.Rows()}, nil
}

// overall returns the all-cause values of a column, or nil if it has none: those
// of the total, or those that every cause repeats, or the sum of deaths or rates.
func (d *causeData) overall(c *tidy.Column) ([]float64, error) {
	if c.Name == d.measure {
		return d.all, nil
	}
	additive := (c.Name == "deaths" || c.Name == "mx") && !d.across && (d.differs(c) || !d.differs(d.table.Column(d.measure)))
	atRisk := c.Name == "population" || c.Name == "exposure"
	values := filled(len(d.ages), tidy.Missing)
	for i, rows := range d.rows {
		if row := d.totalRow[i]; row >= 0 && (additive || !tidy.IsMissing(c.Num[row])) {
			if values[i] = c.Num[row]; !atRisk {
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
				return nil, rowError(d.Group, row, "at age %s the %s is %g for this cause and %g for another; every cause must have the same people at risk, so correct it", d.ages[i], c.Name, x, values[i])
			default:
				return nil, nil
			}
		}
	}
	return values, nil
}

// differs reports whether a column has other values for some cause than for the rest.
func (d *causeData) differs(c *tidy.Column) bool {
	return slices.ContainsFunc(d.rows, func(rows []int) bool { return len(d.table.Varying([]string{c.Name}, rows)) > 0 })
}
