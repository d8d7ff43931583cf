package decrements

import (
	"math"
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
	analysis.Register(analysis.Kind[healthyOptions]{
		Name: "healthy-life", Run: runHealthy,
		Doc: "Healthy life expectancy by Sullivan's method, from any life table and the prevalence of a condition.",
	})
}

type healthyOptions struct {
	Prevalence config.Ref `yaml:"prevalence" required:"true" doc:"The dataset with the share of each age group that has the condition."`
	Per        float64    `yaml:"per" default:"1" min:"1" max:"1e6" doc:"What the prevalence is out of: 100 for percentages."`
	Younger    *float64   `yaml:"younger" min:"0" max:"1" doc:"The prevalence, as a proportion, below the first age of the dataset; without it the result starts at that age."`
	Confidence float64    `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits, where the dataset has a column sample."`
}

var healthyMethod = result.Method{
	Summary:    msg.T("By Sullivan's method, the years lived in each age group of the life table are split by the prevalence π of the condition in that group. The result describes the population as it now is, and is no forecast for a person."),
	Formulas:   []string{`e^H_x = \frac{1}{l_x} \sum_{y \ge x} (1 - \pi_y)\,{}_nL_y`},
	References: []string{"Sullivan, D. F. (1971). A single index of mortality and morbidity. HSMHA Health Reports 86."},
}

// A survey is the prevalence of a condition, on its way to a result.
type survey struct {
	job                *analysis.Job
	opt                *healthyOptions
	prevalence, sample *tidy.Column // sample may be nil
	table, summary     *tidy.Builder
}

func runHealthy(job *analysis.Job, opt *healthyOptions) error {
	tables, err := dataTables(job)
	if err != nil {
		return err
	}
	data := job.Table(opt.Prevalence)
	s, err := newSurvey(job, data, opt)
	if err != nil {
		return err
	}
	groups := groupIndex(data)
	if err := analysis.Each(job, tables, func(t lifetables.Table) error {
		// Each condition that the dataset tells apart gets a result of its own.
		own := groups.agreeing(t.Key)
		if len(own) == 0 {
			return job.Errorf("prevalence", "%q has nothing for %s; add it there, or leave the group out with where", data.Name, t.Key)
		}
		return analysis.Each(job, own, func(i int) error {
			g := groups.items[i]
			if err := sameSex(g.Key, t.Key, data.Name, "data"); err != nil {
				return diag.Prefix(err, opt.Prevalence.Pos, "")
			}
			return s.add(t, g)
		})
	}); err != nil {
		return err
	}
	reportReuse(job, tables, data)
	s.publish()
	return nil
}

func newSurvey(job *analysis.Job, data *tidy.Table, opt *healthyOptions) (s *survey, err error) {
	s = &survey{job: job, opt: opt, table: tidy.NewBuilder("table", msg.T("Healthy life expectancy")), summary: tidy.NewBuilder("summary", msg.T("Healthy life expectancy at the first age"))}
	if err := job.Need("prevalence", data, "age"); err != nil {
		return nil, err
	}
	if s.prevalence, err = numbers(data, "prevalence"); err != nil {
		return nil, err
	}
	if s.prevalence == nil {
		return nil, job.Need("prevalence", data, "prevalence")
	}
	if s.sample, err = numbers(data, "sample"); err == nil && s.sample == nil && job.Given("confidence") {
		return nil, job.Errorf("confidence", "limits need the number of people asked at each age; add a column sample to %q, or remove confidence", data.Name)
	}
	return s, err
}

// estimates reads a group's prevalences, each with the share of each group of the life table that it covers.
func (s *survey) estimates(t lifetables.Table, g tidy.Group) ([]measure.Estimate, age.Grid, error) {
	g, grid, err := g.ByAge()
	if err != nil {
		return nil, nil, err
	}
	if last := &grid[len(grid)-1]; !last.IsOpen() {
		s.job.Check("closed-last-age", g.Key).Repair().Warn("The prevalence ends with the closed group %s, and is taken to stay the same at all older ages.", *last)
		*last = age.Open(last.Start)
	}
	estimates := make([]measure.Estimate, len(grid))
	var errs diag.List
	for j, row := range g.Rows {
		e := measure.Estimate{Prevalence: s.prevalence.Num[row] / s.opt.Per, Sample: cell(s.sample, row), Covers: covers(t, grid[j])}
		switch estimates[j] = e; {
		case tidy.IsMissing(e.Prevalence):
			errs.Add(g.Errorf(j, "the prevalence at age %s is missing; fill it in", grid[j]))
		case e.Prevalence < 0 || e.Prevalence > 1:
			errs.Add(g.Errorf(j, "the prevalence at age %s is %g, and must lie between 0 and %g; correct it, or set per: 100 for percentages", grid[j], s.prevalence.Num[row], s.opt.Per))
		case s.sample != nil && !(e.Sample > 0):
			errs.Add(g.Errorf(j, "the sample at age %s is %q, and must be above 0; correct it, or ignore the column", grid[j], s.sample.Text(row)))
		}
	}
	return estimates, grid, errs.Err()
}

// covers returns the share of the years of each of a table's groups that are
// lived at some ages. Within a group the hazard is taken as constant.
func covers(t lifetables.Table, ages age.Group) []float64 {
	shares := make([]float64, len(t.Ages))
	for i, group := range t.Ages {
		lived := func(x float64) float64 {
			years := min(max(x-group.Start, 0), group.Width)
			if t.M[i] == 0 {
				return years
			}
			return -math.Expm1(-t.M[i] * years)
		}
		shares[i] = (lived(ages.End()) - lived(ages.Start)) / lived(math.Inf(1))
	}
	return shares
}

func (s *survey) add(t lifetables.Table, g tidy.Group) error {
	estimates, grid, err := s.estimates(t, g)
	if err != nil {
		return err
	}
	key, prevalence := merged(t.Key, g.Key), make([]float64, len(t.Ages))
	for _, e := range estimates {
		floats.AddScaled(prevalence, e.Prevalence, e.Covers)
	}
	first := slices.IndexFunc(t.Ages, func(group age.Group) bool { return group.Start >= grid[0].Start })
	switch {
	case first == 0 && s.opt.Younger != nil:
		return s.job.Errorf("younger", "the prevalence covers the life table from its first age; remove younger")
	case s.opt.Younger != nil:
		floats.AddScaled(prevalence, *s.opt.Younger, covers(t, age.Group{Width: grid[0].Start}))
		noteOnce(s.job, "younger-ages", "The prevalence under age %g is set at %g.", grid[0].Start, *s.opt.Younger)
		first = 0
	case first < 0:
		return g.Errorf(0, "the prevalence starts at age %g, within the open group of the life table; add younger ages, or set younger", grid[0].Start)
	case first > 0:
		noteOnce(s.job, "younger-ages", "The prevalence is known from age %g, so the result starts at age %g.", grid[0].Start, t.Ages[first].Start)
	}
	if !slices.Equal(grid, t.Ages[first:]) {
		noteOnce(s.job, "prevalence-ages", "The prevalence has other age groups than the life table. Each value holds throughout its own group, and is weighted by the years lived there.")
	}
	for i := range prevalence {
		prevalence[i] = min(prevalence[i], 1) // shares that add up to 1 may round to just above it
	}
	healthy, err := measure.Sullivan(t.Table, prevalence)
	if err != nil {
		return g.Errorf(0, "%v", err)
	}
	unhealthy, share := make([]float64, len(healthy)), make([]float64, len(healthy))
	for i, years := range healthy {
		unhealthy[i], share[i] = max(t.E[i]-years, 0), min(years/t.E[i], 1)
	}
	columns := []named{{"ex", t.E}, {"healthy", healthy}, {"unhealthy", unhealthy}, {"share", share}}
	if s.sample != nil {
		se, err := measure.SullivanErrors(t.Table, estimates)
		if err != nil {
			return g.Errorf(0, "%v", err)
		}
		lower, upper := around(healthy, se, s.opt.Confidence)
		for i, e := range t.E {
			upper[i] = min(upper[i], e)
		}
		columns = append(columns, named{"lower", lower}, named{"upper", upper})
	}
	addByAge(s.table, key, t.Ages, first, len(t.Ages), append(columns, named{"prevalence", prevalence}))
	addByAge(s.summary, key, tidy.Exact(t.Ages.Starts()...), first, first+1, columns)
	return nil
}

// around returns normal limits on values that cannot be negative.
func around(values, se []float64, confidence float64) (lower, upper []float64) {
	z := measure.Z(confidence)
	for i, x := range values {
		lower, upper = append(lower, max(x-z*se[i], 0)), append(upper, x+z*se[i])
	}
	return lower, upper
}

func (s *survey) publish() {
	describe := func(b *tidy.Builder) *tidy.Table {
		return b.Table().Describe("healthy", msg.T("Healthy years"), 2).Describe("unhealthy", msg.T("Years with the condition"), 2).Describe("share", msg.T("Healthy share"), 3).
			Describe("lower", msg.T("Lower limit"), 2).Describe("upper", msg.T("Upper limit"), 2).Describe("prevalence", msg.T("Prevalence"), 3)
	}
	table, summary := describe(s.table), describe(s.summary)
	s.job.Add(table, summary)
	s.job.Result.Summary = summary.Name
	years := banded("healthy", "Healthy life expectancy beside life expectancy, by age", table, "age", "healthy")
	years.Y.Label, years.Layers[0].Name = msg.T("Years"), msg.T("healthy")
	years.Layers = append(years.Layers, result.Layer{Table: table, X: "age", Y: "ex", Name: msg.T("in all"), Dashed: true})
	s.job.Draw(years, marked("prevalence", "Prevalence, by age", table, result.Step, "age", "prevalence"))
	s.job.Draw(trend("Healthy life expectancy over the years", summary, "healthy")...)
	s.job.Result.Method = healthyMethod
	if s.sample != nil {
		s.job.Result.Method.Summary = msg.Join(s.job.Result.Method.Summary, msg.T("The limits allow for simple random sampling of the prevalence, and take the life table as known. They are kept between zero and life expectancy."))
	}
	s.job.Check("prevalence", nil).Pass("Every prevalence lies between 0 and 1.")
}
