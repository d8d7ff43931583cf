package incomplete

import (
	"errors"
	"slices"

	"github.com/graunt/graunt/compute/indirect"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

type method string

// The methods, as the option names them.
const (
	ggb          method = "ggb"
	seg          method = "seg"
	hybrid       method = "hybrid"
	brass        method = "brass"
	prestonCoale method = "preston-coale"
)

var methodNames = map[method]msg.Key{
	ggb: "generalised growth balance", seg: "synthetic extinct generations", hybrid: "hybrid",
	brass: "Brass's growth balance", prestonCoale: "Preston-Coale",
}

// methodsFor returns the methods that apply, with the growth balance first.
func methodsFor(paired bool) []method {
	if paired {
		return []method{ggb, seg, hybrid}
	}
	return []method{brass, prestonCoale}
}

func (m method) isAmong(methods []method) bool { return slices.Contains(methods, m) }

var oneCensusTrims = map[method]indirect.Trim{brass: {From: 5, To: 65}, prestonCoale: {From: 15, To: 60}}

// usualTrim returns a method's default ages, as far as an open age allows.
func (m method) usualTrim(open int) indirect.Trim {
	trim := indirect.Trim{From: 30, To: 65}
	if own, ok := oneCensusTrims[m]; ok {
		trim = own
	}
	trim.To = min(trim.To, open-5)
	trim.From = min(trim.From, trim.To-15)
	return trim
}

// otherTrims are shown beside the chosen one, where they fit.
var otherTrims = []indirect.Trim{{From: 5, To: 65}, {From: 15, To: 55}, {From: 30, To: 65}, {From: 40, To: 70}}

// An estimate is what one method gives on one trim.
type estimate struct {
	method       method
	trim         indirect.Trim
	completeness float64
	balance      *indirect.Balance     // for a growth balance
	generations  *indirect.Generations // for the others
	growth       float64               // of a population with one census
}

// A study is the estimates for one population.
type study struct {
	*population
	opt            *options
	openExpectancy float64

	chosen  estimate
	methods []estimate // every one that applies, with the growth balance first
	trims   []estimate // every method on several trims
}

func (opt *options) study(job *analysis.Job, p *population) (s *study, err error) {
	s = &study{population: p, opt: opt}
	if s.openExpectancy, err = opt.openExpectancy(job, p); err != nil {
		return nil, err
	}
	for _, m := range methodsFor(p.isPaired()) {
		trim := m.usualTrim(p.open())
		if opt.Ages.IsSet && (p.isPaired() || m == method(opt.Method)) {
			if trim, err = opt.trim(job, p.open()); err != nil {
				return nil, err
			}
		}
		e, err := s.estimate(m, trim)
		if err != nil {
			return nil, s.noEstimate(trim, err)
		}
		if s.methods = append(s.methods, e); m == method(opt.Method) {
			s.chosen = e
		}
	}
	trims := result.AppendNew(slices.Clone(otherTrims), s.chosen.trim)
	for _, m := range methodsFor(p.isPaired()) {
		for _, trim := range trims {
			if e, err := s.estimate(m, trim); err == nil { // a trim that does not fit is not shown
				s.trims = append(s.trims, e)
			}
		}
	}
	return s, nil
}

func (s *study) noEstimate(trim indirect.Trim, cause error) error {
	err := s.deaths.Errorf(0, "completeness cannot be estimated from the ages %s, as %v; check the ages and the years "+
		"of the counts, give the migrants, or try other ages", trim, cause)
	if !errors.Is(cause, indirect.ErrNoLine) {
		return err
	}
	return analysis.Sparse(err, s.key, msg.T("The deaths and the population do not fit together at the ages %s.", trim))
}

// estimate applies one method. With one census, Brass's estimate on its own trim must be there before any other.
func (s *study) estimate(m method, trim indirect.Trim) (estimate, error) {
	var (
		b   indirect.Balance
		g   indirect.Generations
		err error
	)
	e := estimate{method: m, trim: trim}
	switch m {
	case ggb:
		b, err = s.twoCensuses().GrowthBalance(trim)
	case seg:
		g, err = s.twoCensuses().ExtinctGenerations(trim, s.openExpectancy)
	case hybrid:
		if b, err = s.twoCensuses().GrowthBalance(trim); err == nil {
			g, err = s.twoCensuses().Hybrid(b.CensusRatio, trim, s.openExpectancy)
		}
	case brass:
		b, err = s.oneCensus().Brass(trim)
		e.growth = b.Intercept
	case prestonCoale:
		if e.growth = s.methods[0].growth; s.opt.Growth != nil {
			e.growth = *s.opt.Growth
		}
		g, err = s.oneCensus().PrestonCoale(e.growth, trim, s.openExpectancy)
	}
	if g.ByAge == nil {
		e.completeness, e.balance = b.Completeness, &b
	} else {
		e.completeness, e.generations = g.Completeness, &g
	}
	return e, err
}

// spread returns the least and the most of some estimates.
func spread(estimates []estimate) (least, most float64) {
	least, most = estimates[0].completeness, estimates[0].completeness
	for _, e := range estimates {
		least, most = min(least, e.completeness), max(most, e.completeness)
	}
	return least, most
}

// trimsOfChosen returns the chosen method's estimates on each trim.
func (s *study) trimsOfChosen() []estimate {
	return slices.DeleteFunc(slices.Clone(s.trims), func(e estimate) bool { return e.method != s.chosen.method })
}
