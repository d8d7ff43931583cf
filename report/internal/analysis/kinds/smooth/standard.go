package smooth

import (
	"errors"
	"slices"

	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/topals"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// With under leastPooled deaths, a smoothed standard misses childhood and youth.
const leastPooled = 1000

// A standard serves the areas that agree with its key.
type standard struct {
	key tidy.Key
	*topals.Standard
}

func (s standard) GroupKey() tidy.Key { return s.key }

// findStandards makes the standards, and sets the estimator to use them.
func (e *estimator) findStandards(counts []input.Schedule) (standards []standard, err error) {
	source, policy := e.job.Result.Name, input.Same
	if ref := e.opt.Standard; ref.IsSet() {
		source, policy = ref.String(), input.AnyYear|input.AnyArea
		standards, err = e.givenStandards(e.job.Table(ref))
	} else {
		standards, err = e.pooledStandards(counts)
	}
	if err == nil {
		e.standards = input.NewPartners(e.job, "standard", source, standards, policy)
	}
	return standards, err
}

func (e *estimator) givenStandards(data *tidy.Table) ([]standard, error) {
	tables, err := lifetables.Settled(e.job, "standard", data)
	if err != nil {
		return nil, err
	}
	return analysis.MapReference(e.job, data.Name, tables, func(t lifetables.Table) (standard, error) {
		s, err := e.standardOf(t)
		if err != nil {
			err = e.job.Errorf("standard", "%q cannot serve as a standard: %v; name the table of a larger population",
				data.Name, t.Key.Wrap(err))
		}
		return standard{t.Key, s}, err
	})
}

// standardOf takes a table's rates as they are if it has one for each year up to 99. Counts, and other tables, are
// smoothed.
func (e *estimator) standardOf(t lifetables.Table) (*topals.Standard, error) {
	open := t.Ages.Index(topals.OpenAge)
	single := open > 0 && t.Ages[0].Start+float64(open) == topals.OpenAge
	if t.Observed == nil && single && floats.Min(t.M[:open]) > 0 {
		table, err := t.Regroup(t.Ages.Coarsen(func(x float64) bool { return x <= topals.OpenAge }))
		if err != nil {
			return nil, err
		}
		return topals.NewStandard(table)
	}
	e.job.Check("standard-smoothed", nil).In("standard").Repair().
		Note("The standard was smoothed, to give a rate at each single year of age up to 99.")
	c := graduate.Counts{Ages: t.Ages, Deaths: t.Observed, Exposure: t.Exposure}
	if t.Observed == nil { // the table's own people stand in for counts, as 100,000 births a year
		scaled := func(column []float64) []float64 {
			return floats.ScaleTo(make([]float64, len(column)), 100000/t.Survivors[0], column)
		}
		c.Deaths, c.Exposure = scaled(t.Deaths), scaled(t.PersonYears)
	}
	return topals.SmoothStandard(c, input.Sex(t.Key))
}

// pooledStandards returns one standard for each sex and period, from all its areas.
func (e *estimator) pooledStandards(counts []input.Schedule) ([]standard, error) {
	sums := present.NewTable("", msg.Text{}, present.Declare("place", msg.Text{}, tidy.Statistic, 0))
	for i, s := range counts {
		sums.Add(s.Key, tidy.Num("place", float64(i)),
			tidy.Num("deaths", floats.Sum(s.Deaths)), tidy.Num("exposure", floats.Sum(s.Exposure)))
	}
	t := sums.Table()
	areas := t.Keys("sex", "year")
	if len(t.Varying(areas, t.Rows())) == 0 {
		return nil, e.job.Errorf("standard", "the data have only one area, so there is no larger population to "+
			"borrow from; name one with standard: NAME, or use the kind graduation")
	}
	for _, name := range areas {
		if totals := input.Totals(t, name); len(totals) > 0 {
			e.job.Check("total-among-parts", nil).In("standard").Note("%s {1|is a total|are totals} of other areas, "+
				"and {1|was|were} not counted again in the standard.", msg.And(totals))
			isTotal := func(row int) bool { return slices.Contains(totals, t.Column(name).Text(row)) }
			t = t.Take(slices.DeleteFunc(t.Rows(), isTotal))
		}
	}
	return analysis.Map(e.job, t.Groups(areas...), func(g tidy.Group) (standard, error) {
		var parts []input.Schedule
		for _, place := range g.Numbers("place") {
			parts = append(parts, counts[int(place)])
		}
		return e.pool(g.Key, parts)
	})
}

func (e *estimator) pool(key tidy.Key, parts []input.Schedule) (standard, error) {
	whole, err := input.AddUp(key, parts)
	if err != nil {
		return standard{}, err
	}
	if err := e.maker.CheckObserved(whole); err != nil {
		return standard{}, errors.Join(err) // even if they are thin, no area can do without the standard
	}
	s, err := topals.SmoothStandard(lifetables.CountsOf(whole), input.Sex(key))
	if err != nil {
		return standard{}, e.job.Errorf("standard", "all the areas together give no standard: %v; pool several years, "+
			"or name the table of a larger population with standard: NAME", key.Wrap(err))
	}
	if deaths := floats.Sum(whole.Deaths); deaths < leastPooled {
		e.job.Check("thin-standard", key).In("standard").Warn("All the areas together have only %.0f deaths, too few "+
			"to show the age pattern that they borrow. Name a larger population as the standard.", deaths)
	}
	if first := whole.Ages[0]; first.Start == 0 && first.Width > 1 {
		e.job.Check("no-infant-group", nil).In("standard").Once().Warn("Infants are not counted apart from ages %s, "+
			"so their deaths are spread over those ages and the infant rate is far too low.", first)
	}
	if open := whole.Ages[len(whole.Ages)-1]; open.Start < soundOpenAge {
		e.job.Check("extrapolated", nil).In("standard").Once().Warn("Within %s the data give only a total, so the "+
			"standard's rates there are an assumption. Name a standard that runs to older ages.", open)
	}
	return standard{key, s}, nil
}

// publishStandards adds the table and the figure standard. Those that were
// pooled are reviewed as new tables are, since chance would trip the same checks in the areas.
func publishStandards(job *analysis.Job, standards []standard, pooled bool) {
	out := present.NewTable("standard", msg.T("The standard"))
	tables := make([]lifetables.Table, len(standards))
	for i, s := range standards {
		t := s.Table()
		tables[i] = lifetables.Table{Key: s.key, Table: t}
		out.Add(s.key, tidy.Ages(t.Ages), tidy.Nums("mx", t.M), tidy.Nums("ex", t.E))
	}
	job.Draw(result.Lines("standard", msg.T("The death rates of the standard"), out.Publish(job), "age", "mx").Logged())
	if pooled {
		lifetables.Review(job, tables)
	}
}
