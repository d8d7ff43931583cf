package forecast

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[liLeeOptions]{
		Name: "li-lee", Reads: analysis.Mortality, Run: runLiLee,
		Doc: "A coherent forecast of the sexes, or of other groups, which share one trend and so cannot drift apart.",
	})
}

type liLeeOptions struct {
	Among          string `yaml:"among" default:"sex" doc:"The grouping whose members share a trend."`
	jumpOffOptions `yaml:",inline"`
	walkOptions    `yaml:",inline"`
	selection      `yaml:",inline"`
	outlookOptions `yaml:",inline"`
}

var liLeeKind = modelKind{
	options:   append([]string{"among", "adjust", "jump_off"}, walkOptionNames...),
	simulates: true,
	resolve: func(m *fitter, c *contender, all []*series) ([]*series, error) {
		c.Among, c.Adjust, c.Fit = cmp.Or(c.Among, "sex"), cmp.Or(c.Adjust, "none"), ""
		return all, m.resolveAmong(all[0], c.Among)
	},
	fit: asForecasters((*fitter).fitLiLee),
}

var liLeeNote = result.Method{
	Summary: msg.T("The groups share the Lee-Carter trend of their summed counts. Each has a term of its own for " +
		"what remains, whose index follows an autoregression and so settles in time."),
	Formulas: []string{
		`\ln m_{x,t,i} = a_{x,i} + B_x K_t + b_{x,i} k_{t,i}`, `k_{t,i} = c_0 + c_1 k_{t-1,i} + e_{t,i}`,
	},
	References: []string{"Li, N. and Lee, R. (2005). Coherent mortality forecasts for a group of populations: " +
		"an extension of the Lee-Carter method. Demography 42."},
}

func runLiLee(job *analysis.Job, opt *liLeeOptions) error {
	maker, err := opt.newMaker(job)
	if err != nil {
		return err
	}
	all, err := (&reader{selection: &opt.selection, job: job, among: opt.Among}).read()
	if err != nil {
		return err
	}
	opt.resolveWalk()
	opt.Adjust = cmp.Or(opt.Adjust, "none")
	model := &modelOptions{fitOptions{Index: "random-walk"}, opt.jumpOffOptions, opt.walkOptions}
	m := &fitter{modelOptions: model, job: job, selection: &opt.selection, maker: maker}
	if err := m.resolveAmong(all[0], opt.Among); err != nil {
		return err
	}
	models, err := m.fitLiLee(all)
	if err != nil {
		return err
	}
	if err := m.publishFactors(&opt.outlookOptions, models, liLeeNote, adjustNotes[m.Adjust]); err != nil {
		return err
	}
	publishLiLeeFit(job, models)
	return m.diagnose(models)
}

// resolveAmong holds the grouping against one of the series, and finds the totals among its values.
func (m *fitter) resolveAmong(s *series, among string) error {
	if !s.HasCounts() {
		return m.job.Errorf("data", "the Li-Lee model adds up the deaths and people of its groups, and the data "+
			"have only rates; give the counts, or use lee-carter with index: var")
	}
	if _, ok := s.key.Get(among); !ok {
		return m.errorf("among", "the data have no grouping %q to forecast together; %s",
			among, diag.Suggest(among, s.key.Names()))
	}
	m.among, m.totals = among, input.Totals(s.rows[0].Table, among)
	return nil
}

func (m *fitter) fitLiLee(all []*series) ([]*factorModel, error) {
	samples, err := analysis.Map(m.job, all, func(s *series) (*sample, error) {
		return m.prepare(s, needs{everyCell: true, evenYears: true})
	})
	if err != nil {
		return nil, err
	}
	together, err := jointFamilies(m.job, samples, m.among)
	if err != nil {
		return nil, err
	}
	models, err := analysis.Map(m.job, together, m.fitFamily)
	return slices.Concat(models...), err
}

// fitFamily fits the common factor of some groups, and then the own factor of each.
func (m *fitter) fitFamily(family []*sample) ([]*factorModel, error) {
	pooled, err := m.pool(family)
	if err != nil {
		return nil, err
	}
	common, err := forecast.FitSVD(pooled.positive)
	if err != nil {
		return nil, pooled.explain(err)
	}
	if err := m.adjust(pooled, common, pooled.positive); err != nil {
		return nil, err
	}
	walk, err := m.fitWalk(pooled, common.K)
	if err != nil {
		return nil, err
	}
	models := make([]*factorModel, len(family))
	for i, s := range family {
		ll, err := forecast.FitLiLee(common, s.positive)
		if err != nil {
			return nil, s.explain(err)
		}
		s.events = pooled.events
		own := factor{prefix: "own_", b: ll.B, k: ll.K}
		if own.indexModel, err = m.fitOwnIndex(s.key, s.gapped(s.withoutSpikes(ll.K))); err != nil {
			return nil, s.explain(err)
		}
		models[i] = &factorModel{sample: s, options: m.modelOptions, liLee: ll, a: ll.A, logRates: ll.LogRates,
			factors: []factor{{b: common.B, k: common.K, indexModel: walk}, own}}
		models[i].setJumpOff(m.job)
	}
	return models, nil
}

// pool returns the population of a whole family.
func (m *fitter) pool(family []*sample) (*sample, error) {
	first, key := family[0], family[0].key.Without(m.among)
	if len(family) < 2 {
		return nil, key.Wrap(m.errorf("among",
			"the Li-Lee model needs two or more groups that differ in %s; add one, or use lee-carter", m.among))
	}
	for _, s := range family {
		if !slices.Equal(s.Years, first.Years) || !slices.Equal(s.Ages, first.Ages) {
			return nil, s.errorf(forecast.Cell{}, "its years (%s) or ages differ from those of %s (%s); "+
				"choose the same for all with years and open_age", s.span(), first.key, first.span())
		}
	}
	// It has the years and ages of its first member, at whose rows an error is placed.
	pooled := &sample{series: &series{key: key, Data: first.Data, labels: first.labels, rows: first.rows}}
	pooled.step, pooled.omitted, pooled.shocks = first.step, first.omitted, first.shocks
	sum, err := forecast.Sum(m.countedOnce(family)...)
	if err == nil {
		pooled.positive, _, err = sum.ReplaceZeros() // a zero of the sum is one of every part, and was reported there
	}
	if err != nil {
		return nil, pooled.explain(err)
	}
	if m.Adjust != "none" {
		pooled.rule, err = m.maker.Options(key)
	}
	return pooled, err
}

// countedOnce returns the counts that add up to a family: its parts, or its total where just one part is given.
func (m *fitter) countedOnce(family []*sample) []*forecast.Data {
	var parts []*forecast.Data
	var totals []*sample
	for _, s := range family {
		if slices.Contains(m.totals, s.key.Text(m.among)) {
			totals = append(totals, s)
		} else {
			parts = append(parts, s.filled)
		}
	}
	check, among := m.job.Check("total-among-parts", nil).Repair(), msg.Name(m.among)
	for _, s := range totals {
		label := msg.Label(s.key.Text(m.among))
		if len(parts) < 2 {
			check.Note("%q is the total over %s, so the common trend is fitted to it alone.", label, among)
			return []*forecast.Data{s.filled}
		}
		check.Note("%q is a total over %s. It is forecast with the others, "+
			"but is left out of their sum so as not to be counted twice.", label, among)
	}
	return parts
}

// fitOwnIndex forecasts a group's own index by an autoregression, or holds it if that would not die away.
func (m *fitter) fitOwnIndex(key tidy.Key, k timeseries.Gapped) (indexModel, error) {
	check := m.job.Check("coherence", key).In("own_kt")
	switch ar, err := k.FitAR1(); {
	case err != nil:
		check.Repair().Warn("The group's own index is held at its last value, " +
			"as it is too short or too regular to be modelled.")
	case math.Abs(ar.Slope.Estimate) >= 1:
		check.Repair().Warn("The group's own index does not settle (its slope is %.2f), so it is held at its last "+
			"value. The group has been drifting from the common trend.", ar.Slope.Estimate)
	default:
		check.Pass("The group's own index settles (its slope is %.2f), so its rates keep in step with the others'.",
			ar.Slope.Estimate)
		return indexModel{
			terms: []term{
				estimated("own constant", ar.Constant), estimated("own slope", ar.Slope),
				withoutError("own sigma", ar.Sigma),
			},
			forecast: func(steps int, _ timeseries.Uncertainty) timeseries.Forecast { return ar.Forecast(steps) },
		}, nil
	}
	held, err := k.FitDriftless()
	return indexModel{forecast: func(steps int, _ timeseries.Uncertainty) timeseries.Forecast {
		return held.Forecast(steps, 1, timeseries.Shocks)
	}}, err
}

func publishLiLeeFit(job *analysis.Job, models []*factorModel) {
	fit := present.NewTable("fit", msg.T("How well the model fits"),
		present.Declare("explained_common", msg.T("Variance explained by the common trend"), tidy.Ratio, 4),
		present.Declare("explained", msg.T("With the group's own term"), tidy.Ratio, 4))
	for _, f := range models {
		common, both := f.liLee.ExplainedCommon, f.liLee.Explained
		fit.Add(f.key, tidy.Num("explained_common", common), tidy.Num("explained", both))
		job.Check("explained", f.key).In("fit").Note("The common trend accounts for %.1f%% of the variance of the "+
			"log death rates, and with the group's own term %.1f%%.", 100*common, 100*both)
		reviewExplained(job, f, both)
	}
	fit.Publish(job)
	present.Condense(job, "fit", "explained")
}
