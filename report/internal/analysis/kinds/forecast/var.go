package forecast

import (
	"math/cmplx"
	"slices"

	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A pair is the female and the male model, in the order of their series in a VAR.
type pair [2]*factorModel

var pairSexes = []string{string(tidy.Female), string(tidy.Male)}

func (p pair) key() tidy.Key { return p[0].key.Without("sex") }

func (p pair) indices() [2][]float64 { return [2][]float64{p[0].trend().k, p[1].trend().k} }

// placeInPair returns which series of a VAR a group is, or −1.
func placeInPair(key tidy.Key) int { return slices.Index(pairSexes, key.Text("sex")) }

func (o *fitOptions) form() timeseries.Form {
	if o.Form == "levels" {
		return timeseries.Levels
	}
	return timeseries.Differences
}

// withoutBoth leaves out the series of both sexes together, which have no place in a VAR, where there are others.
func withoutBoth(job *analysis.Job, all []*series) []*series {
	kept := slices.DeleteFunc(slices.Clone(all), func(s *series) bool { return s.key.Text("sex") == string(tidy.Both) })
	if len(kept) == 0 || len(kept) == len(all) {
		return all
	}
	job.Check("both-sexes", nil).Repair().
		Note("The VAR is a model of females and males, so the rows for both sexes together were left out.")
	return kept
}

// eachPair gives the two sexes of each family their joint index model, and returns the models that have one.
func (m *fitter) eachPair(models []*factorModel, find func(pair) (*timeseries.VAR, error)) ([]*factorModel, error) {
	all, err := jointFamilies(m.job, models, "sex")
	if err != nil {
		return nil, err
	}
	err = analysis.Each(m.job, all, func(family []*factorModel) error {
		p, err := m.pairOf(family)
		if err != nil {
			return err
		}
		v, err := find(p)
		if err != nil {
			return err
		}
		for i, f := range p {
			f.trend().indexModel = varIndex(v, i)
		}
		reviewRoots(m.job, p.key(), v)
		return nil
	})
	return slices.DeleteFunc(models, func(f *factorModel) bool { return f.trend().pair == nil }), err
}

func (m *fitter) pairOf(family []*factorModel) (p pair, err error) {
	for _, f := range family {
		if i := placeInPair(f.key); i >= 0 {
			p[i] = f
		}
	}
	switch {
	case len(family) != 2 || p[0] == nil || p[1] == nil:
		err = m.errorf("index", "the index var needs the sexes male and female and no other; "+
			"give the data just those two, or use index: random-walk")
	case !slices.Equal(p[0].Years, p[1].Years):
		err = m.errorf("index", "the index var needs the same years for both sexes, "+
			"but females have %s and males %s; choose them with years", p[0].span(), p[1].span())
	}
	return p, family[0].key.Without("sex").Wrap(err)
}

func (m *fitter) fitVAR(p pair) (*timeseries.VAR, error) {
	k := p.indices()
	v, err := p[0].gapped(k[0]).FitVAR(p[1].gapped(k[1]), m.form())
	if err != nil {
		return nil, m.indexError(p[0].sample, err)
	}
	return v, nil
}

// varIndex forecasts series i of a VAR.
func varIndex(v *timeseries.VAR, i int) indexModel {
	return indexModel{
		pair: v,
		terms: []term{
			estimated("constant", v.Constant[i]),
			estimated("female lag", v.Lag[i][0]), estimated("male lag", v.Lag[i][1]),
		},
		forecast: func(steps int, u timeseries.Uncertainty) timeseries.Forecast { return v.Forecast(steps, u)[i] },
	}
}

// reviewRoots warns of what the roots of a VAR imply for its forecast.
func reviewRoots(job *analysis.Job, key tidy.Key, v *timeseries.VAR) {
	switch root, settled := cmplx.Abs(v.Roots()[0]), v.LongRun(); {
	case root >= 1:
		job.Check("explosive", key).In("roots").Warn("The VAR is explosive: its largest root is %.3f, "+
			"so the index changes ever faster. Its long forecasts mean nothing.", root)
	case v.Form == timeseries.Levels:
		job.Check("improvement-reverses", key).In("index").Warn("A stable VAR in levels returns to a mean, so "+
			"improvement stops and may reverse: k goes from %.2f to %.2f for females, "+
			"and from %.2f to %.2f for males. The form differences keeps a trend.",
			v.Last[0], settled[0], v.Last[1], settled[1])
	default:
		job.Check("explosive", key).In("roots").Pass("The VAR is stable: its largest root is %.3f.", root)
	}
}
