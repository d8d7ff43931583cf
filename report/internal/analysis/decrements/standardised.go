package decrements

import (
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[standardisedOptions]{
		Name: "standardised-rate", Run: runStandardised,
		Doc: "Death rates standardised by age to a given population, from counts, rates or any life table.",
	})
}

type standardisedOptions struct {
	Standard   config.Ref `yaml:"standard" required:"true" doc:"The standard population by age, in people or in shares."`
	Per        float64    `yaml:"per" default:"100000" min:"1" max:"1e9" doc:"The person-years that the rates are given for."`
	Confidence float64    `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits, which need counts."`
}

// A standardiser weighs the groups of one job.
type standardiser struct {
	job         *analysis.Job
	opt         *standardisedOptions
	standards   *index[tidy.Group]
	people      string // the column of the data with those at risk, or "" without counts
	rates, ages *tidy.Builder
}

func runStandardised(job *analysis.Job, opt *standardisedOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	standard := job.Table(opt.Standard)
	if c := find(standard, "weight", "standard", "share"); c != nil && !c.Key && !c.IsText() && !standard.Has("population") {
		standard = renamed(standard, c.Name, "population")
	}
	if err := job.Need("standard", standard, "age", "population"); err != nil {
		return err
	}
	if err := job.Need("data", data, "age"); err != nil {
		return err
	}
	s := &standardiser{
		job: job, opt: opt, standards: groupIndex(standard),
		rates: tidy.NewBuilder("table", msg.T("Death rates standardised by age")), ages: tidy.NewBuilder("ages", msg.T("The rates and weights behind them")),
	}
	if c := find(data, "exposure", "population"); c != nil && data.Has("deaths") {
		s.people = c.Name
	}
	switch {
	case s.people != "population" && job.DeathsOver() > 0:
		return job.Errorf("deaths_over", "deaths_over applies to deaths with a population, not to rates or person-years; remove it")
	case s.people == "" && job.Given("confidence"):
		return job.Errorf("confidence", "limits need deaths and population; give those as the data, or remove confidence")
	case s.people == "" && (!data.Has("mx") || !isByCause(data) && slices.ContainsFunc(data.Column("mx").Num, tidy.IsMissing)):
		if data, err = ratesOfTables(job, data); err != nil {
			return err
		}
	}
	if err := analysis.Each(job, data.Groups("age"), s.add); err != nil {
		return err
	}
	s.publish()
	return nil
}

// ratesOfTables returns the life tables of data that lack some death rates.
func ratesOfTables(job *analysis.Job, data *tidy.Table) (*tidy.Table, error) {
	tables, err := lifeTables(job, "data", data)
	if err != nil {
		return nil, err
	}
	b := tidy.NewBuilder(data.Name, data.Title)
	for _, t := range tables {
		b.Add(t.Key, lifetables.Cells(t)...)
	}
	return b.Table(), nil
}

// counts returns a group's cells in a column, none of which may be missing or negative.
func counts(g tidy.Group, grid age.Grid, column string) ([]float64, error) {
	values := g.Numbers(column)
	if i := slices.IndexFunc(values, func(x float64) bool { return !(x >= 0) }); i >= 0 {
		return nil, g.Errorf(i, "%s at age %s is missing or negative; correct it", column, grid[i])
	}
	return values, nil
}

// pooled is [counts] added up on a coarser grid.
func pooled(g tidy.Group, own, grid age.Grid, column string) ([]float64, error) {
	values, err := counts(g, own, column)
	if err != nil {
		return nil, err
	}
	return age.Pool(values, own, grid)
}

// weights returns the age groups that a group and its standard can both form, and the standard's share of each.
func (s *standardiser) weights(g tidy.Group, own age.Grid) (age.Grid, []float64, error) {
	standard, err := s.standards.baseline(g.Key)
	if err != nil {
		return nil, nil, diag.Prefix(err, s.opt.Standard.Pos, "")
	}
	standard, theirs, err := standard.ByAge()
	if err != nil {
		return nil, nil, err
	}
	grid := age.Common(own, theirs)
	if grid == nil {
		return nil, nil, g.Errorf(0, "its age groups share no bounds with those of the standard; regroup one of them")
	}
	weights, err := pooled(standard, theirs, grid, "population")
	if err != nil {
		return nil, nil, err
	}
	if floats.Sum(weights) == 0 {
		return nil, nil, standard.Errorf(0, "the standard has nobody from age %s to %s; correct it", grid[0], grid[len(grid)-1])
	}
	floats.Scale(1/floats.Sum(weights), weights)
	sameSpan := func(other age.Grid) bool {
		return other[0].Start == grid[0].Start && other[len(other)-1].End() == grid[len(grid)-1].End()
	}
	switch first, last := grid[0], grid[len(grid)-1]; {
	case !sameSpan(theirs):
		s.job.Check("standard-ages", g.Key).In("ages").Repair().Warn("The data cover only part of the standard, so the rate is for the ages from %s to %s, and cannot be set beside one for the whole standard. If nobody died at the other ages, add rows with 0 deaths.", first, last)
	case !sameSpan(own):
		noteOnce(s.job, "standard-ages", "The rate is for the ages of the standard, from %s to %s.", first, last)
	case len(grid) < len(theirs):
		noteOnce(s.job, "standard-ages", "The standard was pooled into the %d age groups that the data can form, from %s to %s.", len(grid), first, last)
	}
	return grid, weights, nil
}

func (s *standardiser) add(g tidy.Group) error {
	g, own, err := g.ByAge()
	if err != nil {
		return err
	}
	if w := len(own) - 1; s.people == "" && g.Table.Has("qx", "ex") && !own[w].IsOpen() && own[w].Start >= 95 {
		s.job.Check("open-group", g.Key).Repair().Note("The life table ends with the closed age %s, which stands for all older ages too.", own[w])
		own[w] = age.Open(own[w].Start)
	}
	grid, weights, err := s.weights(g, own)
	if err != nil {
		return err
	}
	from := s.fromCounts
	if s.people == "" {
		from = s.fromRates
	}
	rates, err := from(g, own, grid, weights)
	if err != nil {
		return err
	}
	high := len(slices.DeleteFunc(slices.Clone(rates), func(rate float64) bool { return rate <= 1 }))
	if grid[0].Start < 80 && 2*high > len(rates) {
		return g.Errorf(0, "most of the death rates are above 1 a year, so they may be per 1,000 or per 100,000, or the population may be in thousands; declare the units of the dataset")
	}
	if i := floats.MaxIdx(rates); s.people == "" && (rates[i] > 9 || rates[i] > 1 && grid[i].Start < 80) {
		s.job.Check("implausible-level", g.Key).Warn("The death rate at age %s is %g a year. The rates may be per 1,000 or per 100,000; if so, declare the units of the dataset.", grid[i], rates[i])
	}
	floats.Scale(s.opt.Per, rates)
	s.ages.Add(g.Key, tidy.Ages(grid), tidy.Nums("rate", rates), tidy.Nums("weight", weights), tidy.Nums("contribution", floats.MulTo(make([]float64, len(grid)), rates, weights)))
	return nil
}

// fromCounts adds a group's standardised rate with its limits, and returns its rates by age.
func (s *standardiser) fromCounts(g tidy.Group, own, grid age.Grid, weights []float64) ([]float64, error) {
	deaths, err := pooled(g, own, grid, "deaths")
	if err != nil {
		return nil, err
	}
	exposure, err := pooled(g, own, grid, s.people)
	if err != nil {
		return nil, err
	}
	if year, _ := g.Key.Get("year"); s.job.DeathsOver() > 0 {
		floats.Scale(s.job.DeathsOver(), exposure)
	} else if s.people == "population" && !tidy.IsMissing(year.Num) && year.String() != tidy.FormatNumber(year.Num) {
		return nil, g.Errorf(0, "the deaths of a period stand beside a population; set deaths_over to the length of the period if the population is a mean, or else to 1")
	}
	if i := slices.Index(exposure, 0); i >= 0 {
		return nil, g.Errorf(own.Index(grid[i].Start), "nobody is at risk at age %s, so its death rate is unknown; use a standard with broader age groups", grid[i])
	}
	rate, lower, upper, err := measure.StandardiseCounts(deaths, exposure, weights, s.opt.Confidence)
	if err != nil {
		return nil, g.Errorf(0, "%v; correct the data", err)
	}
	per, total := s.opt.Per, floats.Sum(deaths)
	s.rates.Add(g.Key, tidy.Num("rate", per*rate), tidy.Num("lower", per*lower), tidy.Num("upper", per*upper),
		tidy.Num("crude", per*total/floats.Sum(exposure)), tidy.Num("deaths", total))
	if total < fewDeaths {
		s.job.Check("few-deaths", g.Key).Note("The rate rests on only %.10g deaths, so it is unsteady; read it with its limits.", total)
	}
	return floats.DivTo(deaths, deaths, exposure), nil
}

// fewDeaths is where chance alone gives a rate a standard error of over a fifth of its size.
const fewDeaths = 25

// fromRates is fromCounts without counts. Rates finer than the standard are weighted by a life table's years lived.
func (s *standardiser) fromRates(g tidy.Group, own, grid age.Grid, weights []float64) ([]float64, error) {
	given, err := counts(g, own, "mx")
	if err != nil {
		return nil, err
	}
	rates, years := make([]float64, len(grid)), g.Numbers("Lx")
	for i, group := range grid {
		from, to := own.Index(group.Start), own.Containing(group.End())
		if to < 0 {
			to = len(own)
		}
		if to == from+1 {
			rates[i] = given[from]
			continue
		}
		if years == nil {
			return nil, g.Errorf(from, "the rates are finer than ages %s of the standard, and rates alone cannot be pooled; give deaths and population, a life-table made from the rates, or a finer standard", group)
		}
		if rates[i], err = measure.Standardise(given[from:to], years[from:to]); err != nil {
			return nil, g.Errorf(from, "the years lived at ages %s are missing or zero, so their rates cannot be pooled; correct them", group)
		}
	}
	if first, last := own.Index(grid[0].Start), own.Index(grid[len(grid)-1].Start); last-first >= len(grid) || own[last] != grid[len(grid)-1] {
		noteOnce(s.job, "rates-pooled", "Where the life table is finer than the standard, its rates are weighted by its own years lived. The real population would weigh them a little differently.")
	}
	rate, err := measure.Standardise(rates, weights)
	if err != nil {
		return nil, g.Errorf(0, "%v; correct the data", err)
	}
	s.rates.Add(g.Key, tidy.Num("rate", s.opt.Per*rate))
	return rates, nil
}

func (s *standardiser) publish() {
	digits := 1
	for per := s.opt.Per; per < 100000; per *= 10 {
		digits++
	}
	unit := " per " + map[float64]string{1: "person-year", 1e3: "1,000", 1e4: "10,000", 1e5: "100,000", 1e6: "million"}[s.opt.Per]
	if unit == " per " {
		unit += tidy.FormatNumber(s.opt.Per)
	}
	rates := s.rates.Table().Describe("rate", msg.Label("Standardised rate"+unit), digits).Describe("lower", msg.T("Lower limit"), digits).
		Describe("upper", msg.T("Upper limit"), digits).Describe("crude", msg.T("Crude rate"), digits)
	ages := s.ages.Table().Describe("rate", msg.Label("Death rate"+unit), digits).Describe("weight", msg.T("Share of the standard"), 4).Describe("contribution", msg.T("Part of the standardised rate"), digits)
	s.job.Add(rates, ages)
	s.job.Result.Summary = rates.Name
	s.job.Draw(trend("The standardised death rate over the years", rates, "rate")...)
	if varying := rates.Varying(rates.Keys("year"), rates.Rows()); len(s.job.Result.Figures) == 0 && len(varying) > 0 {
		x := widest(rates, varying)
		points := banded("rates", "Standardised death rates", rates.Without(tied(rates, x)...).Take(rates.All().Sorted("rate").Rows), x, "rate")
		points.Layers[0].Mark, points.Horizontal = result.Points, true
		s.job.Draw(points)
	}
	s.job.Draw(marked("ages", "What each age adds to the standardised rate", ages, result.Bars, "age", "contribution"))
	s.job.Check("standard-ages", nil).Otherwise("The data cover every age group of the standard.")
	method := result.Method{
		Summary:    msg.T("The death rates by age are averaged with the shares w of the standard population as weights. Such rates can be compared only when they have the same standard and age groups."),
		Formulas:   []string{`R = \sum_x w_x\,{}_nm_x`},
		References: []string{prestonWork},
	}
	if s.people != "" {
		method.Summary = msg.Join(method.Summary, msg.T("The limits are Fay and Feuer's, from the gamma distribution, and hold with few deaths."))
		method.References = append(method.References, "Fay, M. P. and Feuer, E. J. (1997). Confidence intervals for directly standardized rates: a method based on the gamma distribution. Statistics in Medicine 16.")
	}
	s.job.Result.Method = method
}
