package forecasts

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[liLeeOptions]{
		Name: "li-lee", Doc: "A coherent forecast of the sexes, or of other groups, which share one trend and so cannot drift apart.", Run: runLiLee,
	})
}

type liLeeOptions struct {
	Among     string `yaml:"among" default:"sex" doc:"The grouping whose members share a trend."`
	start     `yaml:",inline"`
	walk      `yaml:",inline"`
	selection `yaml:",inline"`
	outputs   `yaml:",inline"`
}

func runLiLee(job *analysis.Job, opt *liLeeOptions) error {
	defer dropRepeats(job)
	if err := opt.resolve(job); err != nil {
		return err
	}
	all, err := (&reader{selection: &opt.selection, job: job}).read()
	if err != nil {
		return err
	}
	opt.resolveWalk()
	opt.Adjust = cmp.Or(opt.Adjust, "none")
	m := &fitter{model: &model{leeCarter{Index: "random-walk"}, opt.start, opt.walk}, job: job, selection: &opt.selection, rule: &opt.lifeRule}
	fits, err := m.fitLiLee(all, opt.Among)
	if err != nil {
		return err
	}
	p := newPublisher(job, &opt.outputs, m.model)
	if err := p.publish(fits); err != nil {
		return err
	}
	measures := tidy.NewBuilder("fit", msg.T("How well the model fits"))
	for _, f := range fits {
		measures.Add(f.key, tidy.Num("explained_common", f.liLee.ExplainedCommon), tidy.Num("explained", f.liLee.Explained))
		job.Check("explained", f.key).In("fit").Note("The common trend accounts for %.1f%% of the variance of the log death rates, and with the group's own term %.1f%%.", 100*f.liLee.ExplainedCommon, 100*f.liLee.Explained)
	}
	job.Add(measures.Table().Describe("explained_common", msg.T("Variance explained by the common trend"), 4).Describe("explained", msg.T("With the group's own term"), 4))
	job.Result.Method = p.describe(fits[0], liLeeNote, adjustNotes[m.Adjust], m.indexNote(fits[0].index))
	return diagnose(job, fits)
}

func (m *fitter) fitLiLee(all []*series, among string) ([]*fit, error) {
	if !all[0].HasCounts() {
		return nil, m.job.Errorf("data", "the Li-Lee model adds up the deaths and people of its groups, and the data have only rates; give the counts, or use lee-carter with index: var")
	}
	if _, ok := all[0].key.Get(among); !ok {
		var names []string
		for _, field := range all[0].key {
			names = append(names, field.Name)
		}
		return nil, m.job.Errorf(m.path+"among", "the data have no grouping %q to forecast together; %s", among, diag.Suggest(among, names))
	}
	var fits []*fit
	err := analysis.Each(m.job, families(all, func(s *series) tidy.Key { return s.key }, among), func(family []*series) error {
		own, err := m.fitFamily(family, among)
		fits = append(fits, own...)
		return err
	})
	return fits, err
}

func (m *fitter) fitFamily(family []*series, among string) ([]*fit, error) {
	key := family[0].key.Without(among)
	fits := make([]*fit, len(family))
	var parts []*forecast.Data
	for i, s := range family {
		f, err := m.newFit(s, needs{everyCell: true, evenYears: true})
		if err != nil {
			return nil, err
		}
		if fits[i] = f; !slices.Equal(f.Years, fits[0].Years) || !slices.Equal(f.Ages, fits[0].Ages) {
			return nil, diag.Errorf(f.pos(forecast.Cell{}), "%sits years (%s) or ages differ from those of %s (%s); choose the same for all with years and open_age", prefix(f.key), f.span(), fits[0].key, fits[0].span())
		}
		if among != "sex" || s.key.Text("sex") != "both" { // which is the sum already
			parts = append(parts, f.filled)
		}
	}
	if len(parts) < 2 {
		return nil, m.job.Errorf(m.path+"among", "%sthe Li-Lee model needs two or more groups that differ in %s; add one, or use lee-carter", prefix(key), among)
	}
	whole := &series{key: key, Data: fits[0].Data, labels: fits[0].labels, rows: fits[0].rows}
	common, err := m.fitCommon(whole, parts)
	if err != nil {
		return nil, err
	}
	walk, err := m.fitWalk(whole, common.K)
	if err != nil {
		return nil, err
	}
	for i, f := range fits {
		if f.liLee, err = forecast.FitLiLee(common, f.positive); err != nil {
			return nil, f.explain(err)
		}
		f.among, f.firstOfFamily, f.logRates = among, i == 0, f.liLee.LogRates
		f.factors = []factor{{b: common.B, k: common.K}, m.ownFactor(f)}
		f.setIndex(walk)
		m.setJumpOff(f)
	}
	return fits, nil
}

func (m *fitter) fitCommon(whole *series, parts []*forecast.Data) (*forecast.LeeCarter, error) {
	sum, err := forecast.Sum(parts...)
	if err == nil {
		sum, _, err = sum.ReplaceZeros() // a zero of the sum is one of every part, and was reported there
	}
	if err != nil {
		return nil, whole.explain(err)
	}
	common, err := forecast.FitSVD(sum)
	if err != nil {
		return nil, whole.explain(err)
	}
	if m.Adjust == "none" {
		return common, nil
	}
	rule, err := m.rule.of(m.job, whole.key)
	if err != nil {
		return nil, err
	}
	return common, m.adjust(whole, common, sum, rule)
}

// ownFactor forecasts a group's own index by an autoregression, or holds it if that would not die away.
func (m *fitter) ownFactor(f *fit) factor {
	k := f.liLee.K
	own := factor{b: f.liLee.B, k: k}
	check := m.job.Check("coherence", f.key).In("own_kt")
	ar, err := timeseries.FitAR1(k)
	if err == nil && math.Abs(ar.Slope.Estimate) < 1 {
		f.own, own.forecast = ar, func(steps int, _ timeseries.Uncertainty) timeseries.Forecast { return ar.Forecast(steps) }
		check.Pass("The group's own index settles (its slope is %.2f), so its rates keep in step with the others'.", ar.Slope.Estimate)
		return own
	}
	changes := timeseries.Changes(k)
	held := &timeseries.RandomWalk{Start: k[len(k)-1], Sigma: floats.Norm(changes, 2) / math.Sqrt(float64(len(changes)))}
	own.forecast = func(steps int, _ timeseries.Uncertainty) timeseries.Forecast {
		return held.Forecast(steps, 1, timeseries.Shocks)
	}
	if err != nil {
		check.Repair().Warn("The group's own index is held at its last value, as it cannot be modelled: %v.", err)
	} else {
		check.Repair().Warn("The group's own index does not settle (its slope is %.2f), so it is held at its last value. The group has been drifting from the common trend.", ar.Slope.Estimate)
	}
	return own
}
