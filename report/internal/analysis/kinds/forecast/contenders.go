package forecast

import (
	"context"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/result"
)

// A contender is a model as a backtest lists it.
type contender struct {
	Kind         string `yaml:"kind" enum:"lee-carter,li-lee,cairns-blake-dowd,forecast,cohort-model" doc:"The kind of model."`
	Among        string `yaml:"among" doc:"For li-lee, the grouping whose members share a trend; sex by default."`
	Model        string `yaml:"model" enum:"rh,apc,m7,plat,plat3,m7-logit,lc" default:"" doc:"For cohort-model, which one; rh by default."`
	modelOptions `yaml:",inline"`
}

// A modelKind is what a backtest needs to know of a kind of forecast.
type modelKind struct {
	options   []string // those of a contender that it takes and some other kind does not
	simulates bool     // whether its limits take paths and seed
	// resolve settles a contender's options, and returns the series that it has a place for.
	resolve func(m *fitter, c *contender, all []*series) ([]*series, error)
	// fit returns the models of the series, but for those that are left out as too sparse.
	fit func(m *fitter, all []*series) ([]forecaster, error)
}

// modelKinds go by the option kind of a contender.
var modelKinds = map[string]modelKind{
	"lee-carter": leeCarterKind, "li-lee": liLeeKind, "cairns-blake-dowd": cbdKind,
	"forecast": trendKind, "cohort-model": cohortKind,
}

// asForecasters makes a kind's own fit serve as that of a [modelKind].
func asForecasters[M forecaster](
	fit func(*fitter, []*series) ([]M, error),
) func(*fitter, []*series) ([]forecaster, error) {
	return func(m *fitter, all []*series) ([]forecaster, error) {
		models, err := fit(m, all)
		forecasters := make([]forecaster, len(models))
		for i, model := range models {
			forecasters[i] = model
		}
		return forecasters, err
	}
}

// foreignOptions returns those that only other kinds take.
func (k modelKind) foreignOptions() []string {
	var all []string
	for _, other := range modelKinds {
		all = result.AppendNew(all, other.options...)
	}
	slices.Sort(all)
	return slices.DeleteFunc(all, func(option string) bool { return slices.Contains(k.options, option) })
}

// usualContenders are Lee-Carter from the fitted and from the observed rates.
func usualContenders() config.Map[contender] {
	var usual config.Map[contender]
	for _, from := range []string{"fitted", "observed"} {
		c := contender{Kind: "lee-carter"}
		c.Fit, c.Index, c.JumpOff = "svd", "random-walk", from
		usual = append(usual, config.Entry[contender]{Key: "lee-carter-" + from, Value: c})
	}
	return usual
}

// baseline names the forecast that the rates stay as they are.
const baseline = "no-change"

var baselineKind = modelKind{fit: func(m *fitter, all []*series) ([]forecaster, error) {
	return analysis.Map(m.job, all, func(observed *series) (forecaster, error) {
		if len(observed.omittedRows()) > 0 {
			observed = observed.take(observed.keptRows())
		}
		rates, err := observed.NoChange()
		if err != nil {
			return nil, observed.explainOrLeaveOut(err)
		}
		s, err := m.newSample(observed)
		return noChange{s, rates}, err
	})
}}

// noChange is the baseline of one group. It has no limits.
type noChange struct {
	*sample
	rates []float64
}

func (f noChange) predict(_ context.Context, r request) (*prediction, error) {
	steps := f.steps(r.horizon)
	ahead := f.newPrediction(steps, nil)
	ahead.rates = slices.Repeat([]forecast.Band{{Central: f.rates}}, steps)
	if e := f.expectancy(f.rates, f.rule); e != nil {
		ahead.expectancy = slices.Repeat([][]forecast.Band{{{Central: e[:1]}}}, steps)
	}
	return ahead, nil
}
