package censuses

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[sensitivityOptions]{Name: "rate-sensitivity", Doc: "A death rate under other assumptions on how complete the census and the register are.", Run: runSensitivity})
}

type sensitivityOptions struct {
	Assumptions  config.Map[assumption] `yaml:"assumptions" required:"true" doc:"The assumptions by name. The others are compared with the first."`
	LifeTable    config.Ref             `yaml:"life_table" doc:"A life table to put each rate into, for its effect on deaths and life expectancy."`
	Method       string                 `yaml:"method" enum:"actuarial,reed-merrell" doc:"How the rate becomes a probability there: with the table's own ax, or by Reed and Merrell's formulas."`
	WholeNumbers bool                   `yaml:"whole_numbers" doc:"Round the corrected deaths and people to whole persons before dividing, as printed reports do."`
}

type assumption struct {
	Population   string                 `yaml:"population" enum:"census,registration" doc:"Whether the people at risk are those counted, or their births less their deaths."`
	Census       config.PerSex[float64] `yaml:"census" min:"0.05" max:"1.5" doc:"The share of the people that the census counted; all by default."`
	Completeness completeness           `yaml:",inline"`
}

func (a assumption) check(job *analysis.Job, path string, data *tidy.Table) error {
	switch registered := a.Population == "registration"; {
	case registered && a.Census.IsSet():
		return job.Errorf(path+".census", "the census is not used when the population comes from registration; remove one of the two")
	case registered:
		return job.Need(path+".population", data, "age", "deaths", "births", "cohort_deaths")
	case a.Completeness.Births.IsSet():
		return job.Errorf(path+".births", "births are used only with population: registration; add that, or remove births")
	}
	return job.Need("data", data, "age", "deaths", "population")
}

// counts returns the deaths and the people at risk that an assumption leads to.
func (a assumption) counts(g tidy.Group) (deaths schedule, people []float64, err error) {
	corrected := func(column string, option config.PerSex[float64]) (schedule, error) {
		s, err := readSchedule(g, column)
		if err != nil {
			return s, err
		}
		c, err := share(option, s.sex())
		for i := range s.values {
			s.values[i] /= c
		}
		return s, err
	}
	deaths, err = corrected("deaths", a.Completeness.Deaths)
	if a.Population == "census" {
		counted, errCounted := corrected("population", a.Census)
		return deaths, counted.values, errors.Join(err, errCounted)
	}
	births, errBirths := corrected("births", a.Completeness.Births)
	died, errDied := corrected("cohort_deaths", a.Completeness.Deaths)
	if err := errors.Join(err, errBirths, errDied); err != nil {
		return deaths, nil, err
	}
	for i := range births.values {
		births.values[i] -= died.values[i]
	}
	return deaths, births.values, nil
}

func runSensitivity(job *analysis.Job, opt *sensitivityOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	var errs diag.List
	for _, e := range opt.Assumptions {
		errs.Add(e.Value.check(job, "assumptions."+e.Key, data))
	}
	var tables []lifetables.Table
	switch {
	case len(opt.Assumptions) == 0:
		errs.Add(job.Errorf("assumptions", "there are no assumptions; name at least one, as in {as-counted: {}, short: {deaths: 0.95}}"))
	case opt.LifeTable.IsSet():
		tables, err = lifetables.Read(job, "data", job.Table(opt.LifeTable))
		errs.Add(err)
	case job.Given("method"):
		errs.Add(job.Errorf("method", "method applies to a life table; name one with life_table, or remove the key"))
	}
	if errs.Len() > 0 {
		return errs.Err()
	}
	warnOfPeriods(job, data, "deaths")
	b := tidy.NewBuilder("rates", msg.T("The death rate under each assumption"))
	for _, g := range data.Groups("age") {
		errs.Add(compareAssumptions(job, opt, b, g, tables))
	}
	t := b.Table().Describe("deaths", msg.T("Deaths"), 0).Describe("population", msg.T("People at risk"), 0).Describe("change", msg.Label("Change (%)"), 1)
	job.Add(t)
	job.Draw(result.Figure{Name: "rates", Caption: t.Title, Horizontal: true, Y: result.Axis{Zero: true}, Panels: []string{"age"},
		Layers: []result.Layer{{Table: t, Mark: result.Bars, X: "assumption", Y: "mx"}}})
	job.Result.Method = result.Method{
		Summary:    msg.T("Registered deaths are divided by their assumed completeness. The people at risk are those counted, divided by the assumed coverage of the census, or else the corrected births of their cohorts less the corrected deaths of those cohorts so far."),
		Formulas:   []string{`m = \frac{D / c_d}{P / c_p} \quad\text{or}\quad m = \frac{D / c_d}{B / c_b - D^{c} / c_d}`},
		References: []string{dcsWork},
	}
	return errs.Err()
}

func compareAssumptions(job *analysis.Job, opt *sensitivityOptions, b *tidy.Builder, g tidy.Group, tables []lifetables.Table) error {
	var first []float64
	least, most := 0.0, 0.0
	for _, e := range opt.Assumptions {
		deaths, people, err := e.Value.counts(g)
		if err != nil {
			return about(job, "assumptions."+e.Key, g.Key, err)
		}
		rates, changes := make([]float64, len(people)), make([]float64, len(people))
		if first == nil {
			first = rates
		}
		for i := range rates {
			if opt.WholeNumbers {
				deaths.values[i], people[i] = math.Round(deaths.values[i]), math.Round(people[i])
			}
			if people[i] <= 0 {
				return deaths.Errorf(i, "the assumption %q leaves %.0f people at risk at age %s; check the counts and their units", e.Key, people[i], deaths.ages[i])
			}
			rates[i] = deaths.values[i] / people[i]
			if changes[i] = ratio(100, rates[i]-first[i], first[i]); first[i] > 0 {
				least, most = min(least, changes[i]), max(most, changes[i])
			}
		}
		var effects []tidy.Cells
		if tables != nil {
			if effects, err = inLifeTable(job, tables, opt, &deaths, rates); err != nil {
				return about(job, "life_table", g.Key, err)
			}
		}
		b.Add(g.Key.With("assumption", tidy.Text(e.Key)), append([]tidy.Cells{
			tidy.Ages(deaths.ages), tidy.Nums("deaths", deaths.values), tidy.Nums("population", people), tidy.Nums("mx", rates), tidy.Nums("change", changes),
		}, effects...)...)
	}
	job.Check("sensitivity", g.Key).Note("The assumptions move the death rate by between %+.1f%% and %+.1f%% of its value under %q.", least, most, opt.Assumptions[0].Key)
	return nil
}

// inLifeTable rebuilds a life table with other rates at some ages. A last age of unstated width takes the table's.
func inLifeTable(job *analysis.Job, tables []lifetables.Table, opt *sensitivityOptions, s *schedule, rates []float64) ([]tidy.Cells, error) {
	t, err := input.NewPartners(job, "life_table", opt.LifeTable.String(), tables, input.AnyYear).One(s.Key)
	if err != nil {
		return nil, err
	}
	from, w := t.Ages.Index(s.ages[0].Start), len(t.Ages)-1
	to := from + len(rates)
	if from >= 0 && to <= w+1 && !s.StatesWidth(len(rates)-1) && t.Ages[to-1].Start == s.last().Start {
		s.ages[len(rates)-1] = t.Ages[to-1]
	}
	if from < 0 || to > w+1 || !slices.Equal(t.Ages[from:to], s.ages) {
		return nil, fmt.Errorf("%q does not have the age groups %s to %s; give both the same groups", opt.LifeTable, s.ages[0], s.last())
	}
	in := lifetable.Input{Ages: t.Ages, M: slices.Clone(t.M), Q: slices.Clone(t.Q), A: t.A, LastE: t.E[w]}
	for i, rate := range rates {
		if in.M[from+i], in.Q[from+i] = rate, math.NaN(); t.Ages[from+i].IsOpen() {
			in.LastE = 0
		}
	}
	changed, err := lifetable.New(in, lifetable.Options{Method: lifetable.Method(opt.Method), Sex: input.Sex(s.Key), Radix: t.Survivors[0]})
	if err != nil {
		return nil, err
	}
	return []tidy.Cells{
		tidy.Nums("qx", changed.Q[from:to]), tidy.Nums("dx", changed.Deaths[from:to]),
		tidy.Nums("e"+tidy.FormatNumber(t.Ages[0].Start), slices.Repeat(changed.E[:1], len(rates))),
	}, nil
}
