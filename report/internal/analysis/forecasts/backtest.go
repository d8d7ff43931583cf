package forecasts

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[backtestOptions]{
		Name: "backtest", Doc: "Forecasting models refitted to earlier years, and ranked by how well they foresaw the later ones.", Run: runBacktest,
	})
}

// baseline names the forecast that the rates stay as they are.
const baseline = "no-change"

type backtestOptions struct {
	CutOff     []float64             `yaml:"cut_off" doc:"The last years to fit; by default the last ten years, or a third of a shorter series, are held out."`
	Models     config.Map[contender] `yaml:"models" doc:"The models to try, each under a name; by default Lee-Carter from the fitted and from the observed rates."`
	Horizon    int                   `yaml:"horizon" min:"1" max:"300" doc:"How many years after each cut-off to score; all by default."`
	Confidence float64               `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits."`
	selection  `yaml:",inline"`
	lifeRule   `yaml:",inline"`
	simulation `yaml:",inline"`
}

type contender struct {
	Kind  string `yaml:"kind" enum:"lee-carter,li-lee,cairns-blake-dowd" doc:"The kind of model."`
	Among string `yaml:"among" doc:"For li-lee, the grouping whose members share a trend; sex by default."`
	model `yaml:",inline"`
}

// A backtest is a job of that kind under way.
type backtest struct {
	*backtestOptions
	job *analysis.Job
	all []*series
	// trials holds, for each series, what each model forecast from each cut-off.
	trials [][]trial
}

// A trial is one model's forecast of one series from one cut-off.
type trial struct {
	model  string
	cutOff float64
	years  []outcome
}

// An outcome is the forecast of a year that was held out.
type outcome struct {
	row      int           // of the year in the whole series
	rates, e forecast.Band // e is at the first age, and is empty without a life table; the baseline has no limits
}

func runBacktest(job *analysis.Job, opt *backtestOptions) (err error) {
	defer dropRepeats(job)
	if err := opt.resolve(job); err != nil {
		return err
	}
	b := &backtest{backtestOptions: opt, job: job}
	if b.all, err = (&reader{selection: &opt.selection, job: job}).read(); err != nil {
		return err
	}
	if err := b.resolveModels(); err != nil {
		return err
	}
	if err := b.resolveCutOffs(); err != nil {
		return err
	}
	b.trials = make([][]trial, len(b.all))
	names := append(opt.Models.Keys(), baseline)
	err = analysis.EachAt(job, names, func(i int, name string) error {
		for _, year := range opt.CutOff {
			if err := b.try(i, name, year); err != nil {
				return diag.Prefix(err, diag.Pos{}, fmt.Sprintf("model %q up to %g: ", name, year))
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return b.publish()
}

func (b *backtest) fitter(i int) *fitter {
	e := &b.Models[i]
	return &fitter{model: &e.Value.model, job: b.job, path: "models." + e.Key + ".", selection: &b.selection, rule: &b.lifeRule, refit: true}
}

func (b *backtest) resolveModels() error {
	if len(b.Models) == 0 {
		for _, from := range []string{"fitted", "observed"} {
			usual := model{leeCarter: leeCarter{Fit: "svd", Index: "random-walk"}, start: start{JumpOff: from}}
			b.Models = append(b.Models, config.Entry[contender]{Key: "lee-carter-" + from, Value: contender{Kind: "lee-carter", model: usual}})
		}
	}
	var errs diag.List
	simulated := false
	for i := range b.Models {
		m, c := b.fitter(i), &b.Models[i].Value
		if b.Models[i].Key == baseline {
			errs.Addf(b.Models[i].Pos, "%s is the name of the baseline, which is always tried; choose another", baseline)
		}
		foreign := []string{"among"}
		switch c.Kind {
		case "lee-carter":
			if errs.Add(m.resolveLeeCarter(b.all[0].HasCounts())); c.Index == "var" {
				b.all = withoutBoth(b.job, b.all)
			}
		case "li-lee":
			c.Among, c.Adjust, c.Fit, simulated = cmp.Or(c.Among, "sex"), cmp.Or(c.Adjust, "none"), "", true
			foreign = []string{"fit", "index", "order", "form"}
		default:
			c.Fit, foreign = "", append(foreign, "fit", "index", "order", "form", "adjust", "jump_off")
			if slices.ContainsFunc(b.all, func(s *series) bool { return isWhole(s.Ages) }) {
				errs.Add(b.job.Errorf(m.path+"kind", "cairns-blake-dowd fits only the older closed ages, and every model must be scored on the same ones; give the backtest ages: 55-89 or the like"))
			}
		}
		errs.Add(refuse(b.job, m.path, "is no option of the kind "+c.Kind, foreign...))
	}
	if !simulated {
		errs.Add(refuse(b.job, "", "applies only to a li-lee model", "paths", "seed"))
	}
	return errs.Err()
}

func (b *backtest) resolveCutOffs() error {
	if s := b.all[0]; len(b.CutOff) == 0 {
		last := s.Years[s.last()]
		early := indices(len(s.Years), func(t int) bool { return s.known(t) && s.Years[t] <= last-min(10, (last-s.Years[0])/3) })
		b.CutOff = []float64{s.Years[slices.Max(append(early, 0))]}
	}
	slices.Sort(b.CutOff)
	b.CutOff = slices.Compact(b.CutOff)
	for _, s := range b.all {
		for _, year := range b.CutOff {
			if len(s.upTo(year).Years) < 3 || len(b.heldOut(s, year)) == 0 {
				return b.job.Errorf("cut_off", "%sa cut-off at %g must leave at least 3 years to fit and 1 to test within the horizon, and the data run from %s; choose another, or add years", prefix(s.key), year, s.span())
			}
		}
	}
	return nil
}

// upTo returns the series as it was known at a cut-off, so that no repair can borrow from later years.
func (s *series) upTo(cutOff float64) *series {
	rows := indices(len(s.Years), func(t int) bool { return s.Years[t] <= cutOff })
	for len(rows) > 0 && !s.known(len(rows)-1) {
		rows = rows[:len(rows)-1]
	}
	return s.take(rows)
}

// heldOut returns the rows of the years that are scored after a cut-off.
func (b *backtest) heldOut(s *series, cutOff float64) []int {
	return indices(len(s.Years), func(t int) bool {
		return s.Years[t] > cutOff && (b.Horizon == 0 || s.Years[t] <= cutOff+float64(b.Horizon)) && slices.ContainsFunc(s.Schedule(t), func(rate float64) bool { return rate > 0 })
	})
}

// A forecaster gives one series' forecast over so many steps.
type forecaster struct {
	*sample
	predict func(steps int) (*prediction, error)
}

// try runs the i-th model, or after the last of them the baseline, from one cut-off.
func (b *backtest) try(i int, name string, cutOff float64) error {
	early := make([]*series, len(b.all))
	for n, s := range b.all {
		early[n] = s.upTo(cutOff)
	}
	before := len(b.job.Result.Checks)
	forecasters, err := b.refit(i, early)
	if err != nil {
		return err
	}
	b.keepFindings(before, name, cutOff)
	return analysis.EachAt(b.job, b.all, func(n int, s *series) error {
		f, rows := forecasters[n], b.heldOut(s, cutOff)
		ahead := func(t int) float64 { return s.Years[t] - f.Years[f.last()] }
		p, err := f.predict(f.steps(ahead(rows[len(rows)-1])))
		if err != nil {
			return err
		}
		made := trial{model: name, cutOff: cutOff}
		for _, t := range rows {
			if math.Mod(ahead(t), f.step) != 0 && name != baseline {
				return diag.Errorf(s.pos(forecast.Cell{Year: t}), "%sthe forecast moves in steps of %s, and so misses %s; leave that year out with where", prefix(s.key), diag.Count(int(f.step), "year"), s.labels[t])
			}
			h := f.steps(ahead(t)) - 1
			o := outcome{row: t, rates: p.rates[h]}
			if p.expectancy != nil && p.expectancy[h] != nil {
				o.e = p.expectancy[h][0]
			}
			made.years = append(made.years, o)
		}
		b.trials[n] = append(b.trials[n], made)
		return nil
	})
}

// keepFindings keeps, of the checks that a refit made, the repairs and the
// warnings. A warning becomes a note, since trying a poor model is no fault.
func (b *backtest) keepFindings(from int, name string, cutOff float64) {
	checks := b.job.Result.Checks
	b.job.Result.Checks = checks[:from]
	for _, c := range checks[from:] {
		switch c.Shows = ""; {
		case c.Status == result.Warn:
			c.Status, c.Message = result.Note, msg.Label(fmt.Sprintf("In the model %s up to %g: %s", name, cutOff, c.Message))
		case c.Repair:
			c.Message = msg.Label(fmt.Sprintf("Up to %g: %s", cutOff, c.Message))
		default:
			continue
		}
		b.job.Result.Checks = append(b.job.Result.Checks, c)
	}
}

// refit returns a forecaster for each of the series, in their order.
func (b *backtest) refit(i int, early []*series) ([]forecaster, error) {
	forecasters := make([]forecaster, len(early))
	if i == len(b.Models) || b.Models[i].Value.Kind == "cairns-blake-dowd" {
		return forecasters, analysis.EachAt(b.job, early, func(n int, s *series) (err error) {
			if i == len(b.Models) {
				forecasters[n], err = b.noChange(s)
			} else {
				forecasters[n], err = b.refitCBD(b.fitter(i), s)
			}
			return err
		})
	}
	var fits []*fit
	var err error
	m := b.fitter(i)
	if c := b.Models[i].Value; c.Kind == "li-lee" {
		fits, err = m.fitLiLee(early, c.Among)
	} else {
		fits, err = m.fitLeeCarter(early)
	}
	if err != nil {
		return nil, err
	}
	places := map[string]int{}
	for n, s := range early {
		places[identity(s.key)] = n
	}
	for _, f := range fits {
		r := request{uncertainty: m.limits(), levels: []float64{b.Confidence}, simulation: b.settings()}
		if isWhole(f.Ages) {
			r.ages = []float64{f.Ages[0].Start}
		}
		forecasters[places[identity(f.key)]] = forecaster{f.sample, func(steps int) (*prediction, error) {
			r.steps = steps
			return f.predict(b.job.Context, r)
		}}
	}
	return forecasters, nil
}

func (b *backtest) refitCBD(m *fitter, s *series) (forecaster, error) {
	f, err := m.fitCBD(s)
	if err != nil {
		return forecaster{}, err
	}
	return forecaster{f.sample, func(steps int) (*prediction, error) {
		p := new(prediction)
		for _, q := range f.walk.Forecast(steps, f.step, measure.Z(b.Confidence), m.uncertainty(true)) {
			p.rates = append(p.rates, forecast.Band{Central: f.rates(q.Central), Lower: f.rates(q.Lower), Upper: f.rates(q.Upper)})
		}
		return p, nil
	}}, nil
}

// noChange holds the last rates, with half a death for none, and the latest known rate where one is missing.
func (b *backtest) noChange(s *series) (forecaster, error) {
	positive, _, err := s.ReplaceZeros()
	if err != nil {
		return forecaster{}, s.explain(err)
	}
	rates := make([]float64, len(s.Ages))
	for t := range s.Years {
		for x, rate := range positive.Schedule(t) {
			if rate > 0 {
				rates[x] = rate
			}
		}
	}
	rule, err := b.of(b.job, s.key)
	return forecaster{&sample{series: s, step: 1}, func(steps int) (*prediction, error) {
		p := &prediction{rates: slices.Repeat([]forecast.Band{{Central: rates}}, steps)}
		if e := expectancyOf(s.Data, rates, rule); e != nil {
			p.expectancy = slices.Repeat([][]forecast.Band{{{Central: e[:1]}}}, steps)
		}
		return p, nil
	}}, err
}

// identity is equal for equal keys of one table.
func identity(key tidy.Key) (id string) {
	for _, field := range key {
		id += field.String() + "\x00"
	}
	return id
}
