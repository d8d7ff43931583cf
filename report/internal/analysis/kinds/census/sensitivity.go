package census

import (
	"errors"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[sensitivityOptions]{Name: "rate-sensitivity",
		Doc: "A death rate under other assumptions on how complete the census and the register are.",
		Run: runSensitivity})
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

var sensitivityMethod = result.Method{
	Summary: msg.T("Registered deaths are divided by their assumed completeness. The people at risk are those " +
		"counted, divided by the assumed coverage of the census, or else the corrected births of their cohorts " +
		"less the corrected deaths of those cohorts so far."),
	Formulas:   []string{`m = \frac{D / c_d}{P / c_p} \quad\text{or}\quad m = \frac{D / c_d}{B / c_b - D^{c} / c_d}`},
	References: []string{present.SriLanka1978},
}

// A sensitivity is a rate-sensitivity analysis being run.
type sensitivity struct {
	job        *analysis.Job
	opt        *sensitivityOptions
	lifeTables *input.Partners[lifetables.Table] // nil unless the option is given
}

func runSensitivity(job *analysis.Job, opt *sensitivityOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	if err := opt.check(job, data); err != nil {
		return err
	}
	s := sensitivity{job: job, opt: opt}
	if opt.LifeTable.IsSet() {
		t := job.Table(opt.LifeTable)
		tables, err := lifetables.Read(job, "life_table", t)
		if err != nil {
			return err
		}
		s.lifeTables = input.NewPartners(job, "life_table", t.Name, tables, input.AnyYear)
	}
	groups, err := analysis.Map(job, input.Groups(job, data, "age"), s.compare)
	if err != nil {
		return err
	}
	publishSensitivity(job, slices.Concat(groups...))
	job.Method(sensitivityMethod)
	return nil
}

func (opt *sensitivityOptions) check(job *analysis.Job, data *tidy.Table) error {
	var errs diag.List
	for _, e := range opt.Assumptions {
		errs.Add(e.Value.check(job, "assumptions."+e.Key, data))
	}
	if len(opt.Assumptions) == 0 {
		errs.Add(job.Errorf("assumptions",
			"there are no assumptions; name at least one, as in {as-counted: {}, short: {deaths: 0.95}}"))
	}
	if !opt.LifeTable.IsSet() && job.Given("method") {
		errs.Add(job.Errorf("method", "method applies to a life table; name one with life_table, or remove the key"))
	}
	return errs.Err()
}

func (a assumption) check(job *analysis.Job, option string, data *tidy.Table) error {
	switch registered := a.Population == "registration"; {
	case registered && a.Census.IsSet():
		return job.Errorf(option+".census",
			"the census is not used when the population comes from registration; remove one of the two")
	case registered:
		return job.Need(option+".population", data, "age", "deaths", "births", "cohort_deaths")
	case a.Completeness.Births.IsSet():
		return job.Errorf(option+".births",
			"births are used only with population: registration; add that, or remove births")
	}
	return job.Need("data", data, "age", "deaths", "population")
}

// compare returns a group's rows under each assumption.
func (s sensitivity) compare(g tidy.Group) ([]block, error) {
	var (
		blocks      []block
		first       []float64
		least, most float64
	)
	for _, assumed := range s.opt.Assumptions {
		e, err := s.expose(g, assumed.Key, assumed.Value)
		if err != nil {
			return nil, s.job.Place("assumptions."+assumed.Key, g.Key, err)
		}
		rates := quotients(e.Deaths, e.Exposure)
		if first == nil {
			first = rates
		}
		changes := make([]float64, len(rates))
		for i := range rates {
			changes[i] = quotient(100*(rates[i]-first[i]), first[i])
			if first[i] > 0 {
				least, most = min(least, changes[i]), max(most, changes[i])
			}
		}
		effects, err := s.inLifeTable(&e.Schedule, rates)
		if err != nil {
			return nil, s.job.Place("life_table", g.Key, err)
		}
		cells := slices.Concat(e.cells("deaths", "mx"), []tidy.Cells{tidy.Nums("change", changes)}, effects)
		blocks = append(blocks, block{g.Key.With("assumption", tidy.Text(assumed.Key)), cells})
	}
	s.job.Check("sensitivity", g.Key).
		Note("The assumptions move the death rate by between %+.1f%% and %+.1f%% of its value under %q.",
			least, most, msg.Label(s.opt.Assumptions[0].Key))
	return blocks, nil
}

// expose returns a group's deaths and people at risk under an assumption.
func (s sensitivity) expose(g tidy.Group, name string, a assumption) (exposed, error) {
	deaths, err := agesex.Read(g, "deaths")
	if err != nil {
		return exposed{}, err
	}
	people, err := a.peopleAtRisk(g)
	if err != nil {
		return exposed{}, err
	}
	years, err := input.Counts{Job: s.job, Option: "data", Period: input.AssumePeriod}.Years(g)
	if err != nil {
		return exposed{}, err
	}
	if s.opt.WholeNumbers {
		round(people)
	}
	e := exposed{input.Schedule{Group: deaths.Group, Ages: deaths.Ages, Deaths: deaths.Values}, people}
	e.Exposure = floats.ScaleTo(make([]float64, len(people)), years, people)
	switch i := floats.MinIdx(people); {
	case people[i] < 0:
		return e, e.Errorf(i,
			"the assumption %q leaves %.0f people at risk at age %s; check the counts and their units",
			name, people[i], e.Ages[i])
	case people[i] == 0:
		return e, e.NobodyAtRisk(i, "merge it with other ages in the data, or leave it out with where")
	}
	if name == s.opt.Assumptions[0].Key { // units show in the deaths as they were registered
		if err := e.CheckRates(s.job, quotients(e.Deaths, e.Exposure), input.Exits); err != nil {
			return e, err
		}
	}
	err = (&correction{share: a.Completeness.Deaths}).apply(deaths.Sex(), e.Deaths)
	if s.opt.WholeNumbers {
		round(e.Deaths)
	}
	return e, err
}

// peopleAtRisk returns the corrected count of the census, or else the corrected births less deaths of each cohort.
func (a assumption) peopleAtRisk(g tidy.Group) ([]float64, error) {
	corrected := func(column string, share config.PerSex[float64]) ([]float64, error) {
		s, err := agesex.Read(g, column)
		if err != nil {
			return nil, err
		}
		return s.Values, (&correction{share: share}).apply(s.Sex(), s.Values)
	}
	if a.Population == "census" {
		return corrected("population", a.Census)
	}
	births, errBirths := corrected("births", a.Completeness.Births)
	deaths, errDeaths := corrected("cohort_deaths", a.Completeness.Deaths)
	if err := errors.Join(errBirths, errDeaths); err != nil {
		return nil, err
	}
	floats.Sub(births, deaths)
	return births, nil
}

func publishSensitivity(job *analysis.Job, blocks []block) {
	out := present.NewTable("rates", msg.T("The death rate under each assumption"),
		present.Heading("assumption", msg.T("Assumption")), present.Known("deaths").To(0),
		present.Declare("population", msg.T("People at risk"), tidy.Count, 0), present.Known("exposure").To(0),
		present.Declare("change", msg.T("Change (%%)"), tidy.Ratio, 1))
	for _, b := range blocks {
		out.Add(b.key, b.cells...)
	}
	t := withoutIdleExposure(out.Table())
	job.Add(t)
	bars := present.Marked("rates", t.Title, t, result.Bars, "assumption", "mx")
	bars.Horizontal, bars.Panels = true, []string{"age"}
	job.Draw(bars)
}
