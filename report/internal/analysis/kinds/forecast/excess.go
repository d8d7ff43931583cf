package forecast

import (
	"slices"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

func init() {
	analysis.Register(analysis.Kind[excessOptions]{
		Name: "excess-deaths", Reads: analysis.Mortality, Run: runExcess,
		Doc: "The deaths of an epidemic or another event, against those that the trend before it led one to expect.",
	})
}

type excessOptions struct {
	Years       yearList  `yaml:"years" default:"[shocks, latest]" doc:"The years of the event, such as 2020-2022. The word shocks stands for those of unusually high mortality."`
	Baseline    int       `yaml:"baseline" default:"20" min:"5" max:"200" doc:"How many years before the event give the trend."`
	Omit        yearList  `yaml:"omit" doc:"Years to leave out of the baseline, or the word shocks."`
	Bands       []float64 `yaml:"bands" min:"0" doc:"The first ages of the age bands; by default 0, 15, 45, 65, 75 and 85, as far as the data have them."`
	Confidence  float64   `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits."`
	gridOptions `yaml:",inline"`
}

// eventGap is the most years from one year of an event to the next. A later year has a baseline of its own.
const eventGap = 5

var excessNote = result.Method{
	Summary: msg.Join(
		msg.T("The deaths expected are those of each year's own population at the death rates that the trend of the "+
			"years before the event would have given."),
		msg.T("That trend is a Lee-Carter model fitted to the deaths as Poisson counts, whose index goes on as a "+
			"random walk with drift."),
		msg.T("The limits allow for chance, for ordinary good and bad years, and for the error in the trend."),
		msg.T("The P-score is the excess as a percentage of the deaths expected.")),
	Formulas: []string{
		`X_h = \sum_x E_{x,h}\,e^{a_x + b_x (k_n + h\,d)}, \quad S_h = \sum_x b_x E_{x,h}\,m_{x,h}`,
		`\operatorname{cov}(h, j) = S_h S_j \sigma^2 \left( \min(h, j) + hj/N \right) + [h = j]\,X_h`,
	},
	References: fitNotes["poisson"].References,
}

// An event is some years of one series, close together, with the baseline that they share.
type event struct {
	*series
	years    []int // its rows
	baseline forecast.Baseline
}

func runExcess(job *analysis.Job, opt *excessOptions) error {
	fitted := &selection{yearOptions{Omit: opt.Omit}, opt.gridOptions}
	all, err := (&reader{selection: fitted, job: job, noLifeTable: true}).read()
	if err != nil {
		return err
	}
	if !all[0].HasCounts() {
		return job.Errorf("data", "excess deaths need deaths with exposure or population, and the data have only "+
			"rates; give the counts")
	}
	warnUnused(job, "years", opt.Years, all[0].rows[0].Table)
	shocks := map[*series][]float64{}
	for _, family := range input.Families(all, "sex") {
		years := shockYears(family)
		for _, s := range family {
			shocks[s] = years
		}
	}
	m := &fitter{modelOptions: new(modelOptions), job: job, selection: fitted}
	groups, err := analysis.Map(job, all, func(s *series) (*excesses, error) {
		events, err := m.fitEvents(opt, s, shocks[s])
		if err != nil {
			return nil, err
		}
		return opt.measure(job, events)
	})
	if err != nil {
		return err
	}
	publishExcess(job, groups, opt.Confidence)
	describe(job, excessNote, shocksNote.If(opt.Years.hasShocks() || opt.Omit.hasShocks()))
	return nil
}

// fitEvents returns the events of a series, each with its baseline.
func (m *fitter) fitEvents(opt *excessOptions, s *series, shocks []float64) ([]event, error) {
	listed, err := opt.Years.in(m.job, "years", s.labels)
	if err != nil {
		return nil, s.key.Wrap(err)
	}
	rows := indices(len(s.Years), func(t int) bool {
		return listed.has(s.Years[t]) || opt.Years.hasShocks() && slices.Contains(shocks, s.Years[t])
	})
	if len(rows) == 0 {
		return nil, s.key.Wrap(m.errorf("years", "no year from %s is among those listed (%s); "+
			"name the years of the event, or add latest", s.span(), opt.Years))
	}
	var events []event
	for i, t := range rows {
		if i == 0 || s.Years[t]-s.Years[rows[i-1]] > eventGap {
			events = append(events, event{series: s})
		}
		events[len(events)-1].years = append(events[len(events)-1].years, t)
	}
	ordinary := *s
	ordinary.omitted = slices.Concat(s.omitted, pick(s.Years, rows))
	for i, e := range events {
		start := e.years[0]
		if year := s.Years[start]; forecast.InPandemic(year) && opt.Years.hasShocks() && slices.Contains(shocks, year) {
			start = slices.IndexFunc(s.Years, forecast.InPandemic) // its mild years were no ordinary ones either
		}
		if events[i].baseline, err = m.fitBaseline(&ordinary, start, opt.Baseline); err != nil {
			return nil, err
		}
	}
	return events, nil
}

// fitBaseline fits so many years before a row.
func (m *fitter) fitBaseline(whole *series, row, years int) (forecast.Baseline, error) {
	before := whole.take(indices(row, func(t int) bool { return whole.Years[t] >= whole.Years[row]-float64(years) }))
	if n := len(before.keptRows()); n < 3 {
		return forecast.Baseline{}, whole.key.Wrap(m.errorf("years", "the baseline needs at least 3 years of data "+
			"before %s, and has %d; add earlier years, lengthen baseline, or choose later years", whole.labels[row], n))
	}
	s, err := m.prepare(before, needs{})
	if err != nil {
		return forecast.Baseline{}, err
	}
	model, err := forecast.FitPoisson(s.filled)
	if err != nil {
		return forecast.Baseline{}, s.explainOrLeaveOut(err)
	}
	walk, err := timeseries.FitRandomWalk(s.Years, model.K)
	if err != nil {
		return forecast.Baseline{}, s.explain(err)
	}
	s.whole = whole
	reviewShocks(m.job, s)
	m.job.Check("baseline", s.key).Note("The deaths expected from %s on follow the trend of %s.",
		whole.labels[row], msg.Name(s.spans(indices(len(s.Years), s.isKnown))))
	if len(s.Years) < 10 {
		m.job.Check("few-years", s.key).Note("With only %d years in the baseline, the limits are rough.", len(s.Years))
	}
	return forecast.Baseline{Model: model, Walk: walk, Year: s.lastYear().Num}, nil
}
