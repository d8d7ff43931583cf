package forecast

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

func init() {
	analysis.Register(analysis.Kind[backtestOptions]{
		Name: "backtest", Reads: analysis.Mortality, Run: runBacktest,
		Doc: "Forecasting models refitted to earlier years, and ranked by how well they foresaw the later ones.",
	})
}

type backtestOptions struct {
	CutOff            yearList              `yaml:"cut_off" doc:"The last years to fit, such as 2002, 1980-2009 or latest-10; by default the last ten years, or a third of a shorter series, are held out."`
	Models            config.Map[contender] `yaml:"models" doc:"The models to try, each under a name; by default Lee-Carter from the fitted and from the observed rates."`
	Horizon           int                   `yaml:"horizon" min:"1" max:"300" doc:"How many years after each cut-off to score; all by default."`
	Confidence        float64               `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits."`
	selection         `yaml:",inline"`
	lifeRule          `yaml:",inline"`
	simulationOptions `yaml:",inline"`
}

var backtestNote = result.Method{
	Summary: msg.Join(
		msg.T("Each model is fitted afresh, age patterns and repairs included, to the years up to each cut-off, "+
			"and forecasts the later ones."),
		msg.T("The baseline, no-change, holds the rates of the cut-off."),
		msg.T("An error is the forecast less the observed value; "+
			"those of the log rates leave out cells with no deaths."),
		msg.T("The models are ranked by the mean absolute error of life expectancy, or without a life table by the "+
			"root mean square error of the log rates, and apart from that by how near their limits came to holding "+
			"as often as they claim.")),
	References: []string{leeMillerWork},
}

// A backtest is a job of that kind under way.
type backtest struct {
	*backtestOptions
	job   *analysis.Job
	maker *lifetables.Maker
	// all are the series that every model so far could be fitted to.
	all     []*series
	trials  map[*series][]trial
	cutOffs []float64
	among   string // as for a [reader]
}

// An entrant is a contender or the baseline, ready to be fitted.
type entrant struct {
	name   string
	kind   modelKind
	fitter *fitter
}

// A trial is one model's forecast of one series from one cut-off.
type trial struct {
	model  string
	cutOff float64
	years  []heldOutYear
}

// A heldOutYear is the forecast of a year that the model did not see.
type heldOutYear struct {
	row      int           // of the year in the whole series
	rates, e forecast.Band // e is at the first age, and is empty without a life table
}

func runBacktest(job *analysis.Job, opt *backtestOptions) (err error) {
	b := &backtest{backtestOptions: opt, job: job, trials: map[*series][]trial{}}
	if b.maker, err = opt.newMaker(job); err != nil {
		return err
	}
	for _, listed := range opt.Models {
		b.among = cmp.Or(b.among, listed.Value.Among)
	}
	if b.all, err = (&reader{selection: &opt.selection, job: job, among: b.among}).read(); err != nil {
		return err
	}
	// A grouping with one value does no harm when the result's own column takes its place.
	data := b.all[0].rows[0].Table
	taken := slices.DeleteFunc([]string{"model", "cut_off"}, func(name string) bool { return !data.Varies(name) })
	if err := input.Reserve(job, "data", data, taken...); err != nil {
		return err
	}
	entrants, err := b.resolveModels()
	if err != nil {
		return err
	}
	if err := b.resolveCutOffs(); err != nil {
		return err
	}
	err = analysis.Each(job, entrants, func(e entrant) error {
		for _, year := range b.cutOffs {
			if err := b.try(e, year); err != nil {
				return diag.Prefix(err, diag.Pos{}, fmt.Sprintf("model %q up to %g: ", e.name, year))
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	job.Method(backtestNote, opt.omitNote(),
		note("Years that are left out are not scored either.").If(len(opt.Omit) > 0))
	for _, s := range b.all {
		reportOmitted(job, s)
	}
	return b.publish()
}

// resolveModels returns the models to try, with the baseline last.
func (b *backtest) resolveModels() ([]entrant, error) {
	if len(b.Models) == 0 {
		b.Models = usualContenders()
	}
	enter := func(name string, kind modelKind, opt *modelOptions) entrant {
		path := "models." + name + "."
		m := &fitter{modelOptions: opt, job: b.job, selection: &b.selection, maker: b.maker, path: path}
		return entrant{name, kind, m}
	}
	var entrants []entrant
	var errs diag.List
	for i, listed := range b.Models {
		if listed.Key == baseline {
			errs.Addf(listed.Pos, "%s is the name of the baseline, which is always tried; choose another", baseline)
		}
		c := &b.Models[i].Value
		e := enter(listed.Key, modelKinds[c.Kind], &c.modelOptions)
		var err error
		b.all, err = e.kind.resolve(e.fitter, c, b.all)
		errs.Add(err)
		errs.Add(e.fitter.refuse("is no option of the kind "+c.Kind, e.kind.foreignOptions()...))
		entrants = append(entrants, e)
	}
	if !slices.ContainsFunc(entrants, func(e entrant) bool { return e.kind.simulates }) {
		errs.Add(b.job.Refuse("applies only to a li-lee model", "paths", "seed"))
	}
	return append(entrants, enter(baseline, baselineKind, nil)), errs.Err()
}

func (b *backtest) resolveCutOffs() error {
	if b.CutOff.hasShocks() {
		return refuseShocks(b.job, "cut_off")
	}
	first := b.all[0]
	listed, err := b.CutOff.in(b.job, "cut_off", first.labels)
	if err != nil {
		return err
	}
	for _, r := range listed {
		years := slices.DeleteFunc(slices.Clone(first.Years), func(year float64) bool { return !r.Has(year) })
		if len(years) == 0 {
			years = []float64{r.Low}
		}
		b.cutOffs = append(b.cutOffs, years...)
	}
	if len(b.cutOffs) == 0 {
		b.cutOffs = []float64{first.usualCutOff()}
	}
	slices.Sort(b.cutOffs)
	b.cutOffs = slices.Compact(b.cutOffs)
	b.CutOff = listYears(b.cutOffs)
	b.all, err = analysis.Map(b.job, b.all, func(s *series) (*series, error) {
		for _, year := range b.cutOffs {
			if len(s.upTo(year).Years) < 3 || len(b.heldOut(s, year)) == 0 {
				return nil, b.cutOffError(s, year)
			}
		}
		return s, nil
	})
	return err
}

func (b *backtest) cutOffError(s *series, cutOff float64) error {
	err := s.key.Wrap(b.job.Errorf("cut_off", "a cut-off at %g must leave at least 3 years to fit and 1 to test "+
		"within the horizon, and the data run from %s; choose another, or add years", cutOff, s.span()))
	if len(s.upTo(cutOff).Years) < 3 || len(b.yearsAfter(s, cutOff)) == 0 {
		return err
	}
	return s.year(s.last()).Thin(err, msg.T("No deaths were counted in the years held out after %g.", cutOff))
}

// usualCutOff holds out the last ten years, or a third of a shorter series. Omitted years at the end do not count.
func (s *series) usualCutOff() float64 {
	last := s.Years[slices.Max(append(s.keptRows(), 0))]
	latest := last - min(10, (last-s.Years[0])/3)
	early := indices(len(s.Years), func(t int) bool { return s.isKnown(t) && s.Years[t] <= latest })
	return s.Years[slices.Max(append(early, 0))]
}

// yearsAfter returns the rows of the years within the horizon after a cut-off, but for those that are omitted.
func (b *backtest) yearsAfter(s *series, cutOff float64) []int {
	return indices(len(s.Years), func(t int) bool {
		inReach := b.Horizon == 0 || s.Years[t] <= cutOff+float64(b.Horizon)
		return s.Years[t] > cutOff && inReach && !s.omits(s.Years[t])
	})
}

// heldOut returns those of [backtest.yearsAfter] that have some deaths, and so can be scored.
func (b *backtest) heldOut(s *series, cutOff float64) []int {
	return slices.DeleteFunc(b.yearsAfter(s, cutOff), func(t int) bool {
		return !slices.ContainsFunc(s.Schedule(t), func(rate float64) bool { return rate > 0 })
	})
}

// try fits a model up to a cut-off, and records its forecasts. A series that
// is too sparse for it leaves the backtest, so that all models are ranked on the same.
func (b *backtest) try(e entrant, cutOff float64) error {
	early := make([]*series, len(b.all))
	for i, s := range b.all {
		early[i] = s.upTo(cutOff)
	}
	if b.Omit.hasShocks() {
		omitShocks(early, b.among)
	}
	before := len(b.job.Result.Checks)
	fitted, err := e.kind.fit(e.fitter, early)
	if err != nil {
		return err
	}
	b.keepFindings(before, e.name, cutOff)
	models := map[string]forecaster{}
	for _, model := range fitted {
		models[input.Identity(model.fittedTo().key)] = model
	}
	b.all = slices.DeleteFunc(b.all, func(s *series) bool { return models[input.Identity(s.key)] == nil })
	return analysis.Each(b.job, b.all, func(s *series) error {
		years, err := b.forecastHeldOut(models[input.Identity(s.key)], s, b.heldOut(s, cutOff))
		b.trials[s] = append(b.trials[s], trial{e.name, cutOff, years})
		return err
	})
}

// forecastHeldOut returns a model's forecasts of some rows of the whole series.
func (b *backtest) forecastHeldOut(model forecaster, s *series, rows []int) ([]heldOutYear, error) {
	early := model.fittedTo()
	lead := func(t int) float64 { return s.Years[t] - early.lastYear().Num }
	r := request{horizon: lead(rows[len(rows)-1]), levels: []float64{b.Confidence}, simulation: b.simulation()}
	if s.hasLifeTable() {
		r.ages = []float64{s.Ages[0].Start}
	}
	ahead, err := model.predict(b.job.Context, r)
	if err != nil {
		return nil, err
	}
	_, isConstant := model.(noChange)
	years := make([]heldOutYear, len(rows))
	for i, t := range rows {
		if math.Mod(lead(t), early.step) != 0 && !isConstant {
			return nil, s.errorf(forecast.Cell{Year: t}, "the forecast moves in steps of %s, and so misses %s; "+
				"leave that year out with where", diag.Count(int(early.step), "year"), s.labels[t])
		}
		h := early.steps(lead(t)) - 1
		years[i] = heldOutYear{row: t, rates: ahead.rates[h]}
		if ahead.expectancy != nil {
			years[i].e = ahead.expectancy[h][0]
		}
	}
	return years, nil
}

// keepFindings keeps, of the checks that a refit made, the repairs and the warnings. A
// warning becomes a note, since trying a poor model is no fault, unless a group was left out.
func (b *backtest) keepFindings(from int, model string, cutOff float64) {
	checks := b.job.Result.Checks
	b.job.Result.Checks = checks[:from]
	for _, c := range checks[from:] {
		switch {
		case c.Status == result.Warn:
			c.Message = msg.T("In the model %s up to %g: %s", msg.Label(model), cutOff, c.Message)
		case c.Repair && (len(b.cutOffs) <= 3 || cutOff == slices.Max(b.cutOffs)): // of many, the last has them all
			c.Message = msg.T("Up to %g: %s", cutOff, c.Message)
		default:
			continue
		}
		if c.Status == result.Warn && c.Name != "left-out" {
			c.Status = result.Note
		}
		c.Shows = ""
		b.job.Result.Checks = append(b.job.Result.Checks, c)
	}
}
