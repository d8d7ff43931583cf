package forecasts

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A tally sums up forecast errors, each the forecast less the observed value.
type tally struct {
	n, sum, absolute, squared float64
	limited, covered          float64 // how many had limits, and how many lay within them
}

func (t *tally) add(miss, observed float64, lower, upper []float64, i int) {
	t.n, t.sum, t.absolute, t.squared = t.n+1, t.sum+miss, t.absolute+math.Abs(miss), t.squared+miss*miss
	if lower != nil {
		if t.limited++; lower[i] <= observed && observed <= upper[i] {
			t.covered++
		}
	}
}

// mean returns a sum over a count, or an empty cell if the count is 0.
func mean(sum, count float64) float64 { return tidy.OrMissing(sum / count) }

// A score holds a model's errors in the log rates and in life expectancy.
type score struct {
	model    string
	rates, e tally
}

func (s *score) add(data *series, o outcome, observed []float64) {
	for x, rate := range data.Schedule(o.row) {
		if rate > 0 {
			s.rates.add(math.Log(o.rates.Central[x]/rate), rate, o.rates.Lower, o.rates.Upper, x)
		}
	}
	if observed != nil && o.e.Central != nil {
		s.e.add(o.e.Central[0]-observed[0], observed[0], o.e.Lower, o.e.Upper, 0)
	}
}

func (s *score) rmse() float64 { return tidy.OrMissing(math.Sqrt(s.rates.squared / s.rates.n)) }

// loss is what the models are ranked by.
func (s *score) loss() float64 {
	if s.e.n > 0 {
		return s.e.absolute / s.e.n
	}
	return s.rmse()
}

// coverage is the share of the years in which the limits of life expectancy held, or without it of the rates.
func (s *score) coverage() float64 {
	if s.e.n > 0 {
		return mean(s.e.covered, s.e.limited)
	}
	return mean(s.rates.covered, s.rates.limited)
}

// cells returns the score's columns. e names the life expectancy.
func (s *score) cells(e string) []tidy.Cells {
	var cells []tidy.Cells
	if s.e.n > 0 {
		covered := tidy.Missing
		if s.e.limited > 0 {
			covered = s.e.covered
		}
		cells = append(cells, tidy.Num("mae_"+e, s.loss()), tidy.Num("mean_error_"+e, s.e.sum/s.e.n),
			tidy.Num("years", s.e.n), tidy.Num("years_covered", covered), tidy.Num("coverage", s.coverage()))
	}
	return append(cells, tidy.Num("rmse_log", s.rmse()), tidy.Num("mean_error_log", mean(s.rates.sum, s.rates.n)),
		tidy.Num("cells", s.rates.n), tidy.Num("rate_coverage", mean(s.rates.covered, s.rates.limited)))
}

// rank returns 1 and the number of scores with a smaller measure, so that ties share a place.
func rank(s *score, among []*score, measure func(*score) float64) float64 {
	if tidy.IsMissing(measure(s)) {
		return tidy.Missing
	}
	return float64(1 + len(indices(len(among), func(i int) bool { return measure(among[i]) < measure(s)-1e-12 })))
}

// scoreTables gathers the tables of a backtest.
type scoreTables struct {
	ranking, scores, forecasts, observed, best *tidy.Builder
}

func (b *backtest) publish() error {
	t := scoreTables{
		tidy.NewBuilder("ranking", msg.T("The models, ranked by their forecasts of the years held out")), tidy.NewBuilder("scores", msg.T("Errors from each cut-off")),
		tidy.NewBuilder("forecasts", msg.T("Forecasts of the years held out")), tidy.NewBuilder("observed", msg.T("Observed life expectancy")), tidy.NewBuilder("best", msg.T("The best model")),
	}
	err := analysis.EachAt(b.job, b.all, func(n int, s *series) error { return b.score(t, s, b.trials[n]) })
	if err != nil {
		return err
	}
	ranking, forecasts, observed := t.ranking.Table(), describeLimits(t.forecasts.Table(), 2), t.observed.Table()
	for _, table := range []*tidy.Table{ranking, t.scores.Table(), forecasts, observed, t.best.Table()} {
		b.job.Add(b.describe(table))
	}
	b.job.Result.Summary = "best"
	if e := expectancyName(b.all[0]); observed.Has(e) {
		b.job.Draw(result.Figure{
			Name: "forecasts", Caption: msg.T("Life expectancy as observed, and as each model forecast it"), Panels: forecasts.Keys("model", "year"),
			Layers: []result.Layer{{Table: forecasts, X: "year", Y: e}, {Table: observed, X: "year", Y: e, Name: msg.T("observed"), Mark: result.Points}},
		})
	}
	errors := result.Lines("errors", msg.T("The error of the log death rates in each year held out"), forecasts, "year", "rmse_log").FromZero()
	errors.Panels = forecasts.Keys("model", "year")
	b.job.Draw(errors)
	b.job.Result.Method = result.Method{
		Summary: msg.T("Each model is fitted afresh, age patterns and repairs included, to the years up to each cut-off, and forecasts the later ones. " +
			"The baseline, no-change, holds the rates of the cut-off. An error is the forecast less the observed value; those of the log rates leave out cells with no deaths. " +
			"The models are ranked by the mean absolute error of life expectancy, or without a life table by the root mean square error of the log rates, and apart from that by how near their limits came to holding as often as they claim."),
		References: []string{leeMillerWork},
	}
	return nil
}

func expectancyName(s *series) string { return "e" + tidy.FormatNumber(s.Ages[0].Start) }

func (b *backtest) describe(t *tidy.Table) *tidy.Table {
	e := expectancyName(b.all[0])
	if c := t.Column("cut_off"); c != nil {
		c.Label = msg.T("Cut-off")
	}
	return t.Describe("rank", msg.T("Rank"), 0).Describe("rank_rates", msg.T("Rank by rates"), 0).Describe("rank_limits", msg.T("Rank by limits"), 0).
		Describe("mae_"+e, msg.T("Mean absolute error, years"), 2).Describe("mean_error_"+e, msg.T("Mean error, years"), 2).Describe("error", msg.T("Error, years"), 2).Describe("observed", msg.T("Observed"), 2).
		Describe("years", msg.T("Years tested"), 0).Describe("years_covered", msg.T("Years within the limits"), 0).Describe("coverage", msg.T("Share within the limits"), 2).
		Describe("rmse_log", msg.T("RMS error of log rates"), 3).Describe("mean_error_log", msg.T("Mean error of log rates"), 3).
		Describe("cells", msg.T("Rates tested"), 0).Describe("rate_coverage", msg.T("Share of rates within the limits"), 2)
}

// score adds one series' rows to the tables.
func (b *backtest) score(t scoreTables, s *series, trials []trial) error {
	rule, err := b.of(b.job, s.key)
	if err != nil {
		return err
	}
	e, observed := expectancyName(s), make([][]float64, len(s.Years))
	for row, year := range s.labels {
		if observed[row] = s.observedExpectancy(row, rule); observed[row] != nil {
			t.observed.Add(s.key.With("year", year), tidy.Num(e, observed[row][0]))
		}
	}
	var totals []*score
	for _, tried := range trials {
		if len(totals) == 0 || totals[len(totals)-1].model != tried.model {
			totals = append(totals, &score{model: tried.model})
		}
		key, own := s.key.With("model", tidy.Text(tried.model)).With("cut_off", tidy.Text(tidy.FormatNumber(tried.cutOff))), new(score)
		for _, o := range tried.years {
			year := new(score)
			for _, sum := range []*score{year, own, totals[len(totals)-1]} {
				sum.add(s, o, observed[o.row])
			}
			var cells []tidy.Cells
			if o.e.Central != nil {
				cells = append(cells, tidy.Num(e, o.e.Central[0]), tidy.Num("lower", cell(o.e.Lower, 0)), tidy.Num("upper", cell(o.e.Upper, 0)),
					tidy.Num("observed", cell(observed[o.row], 0)), tidy.Num("error", mean(year.e.sum, year.e.n)))
			}
			t.forecasts.Add(key.With("year", s.labels[o.row]), append(cells, tidy.Num("rmse_log", year.rmse()))...)
		}
		t.scores.Add(key, own.cells(e)...)
	}
	slices.SortStableFunc(totals, func(a, b *score) int { return cmp.Compare(a.loss(), b.loss()) })
	for _, one := range totals {
		t.ranking.Add(s.key.With("model", tidy.Text(one.model)), append([]tidy.Cells{
			tidy.Num("rank", rank(one, totals, (*score).loss)), tidy.Num("rank_rates", rank(one, totals, (*score).rmse)),
			tidy.Num("rank_limits", rank(one, totals, func(s *score) float64 { return math.Abs(s.coverage() - b.Confidence) })),
		}, one.cells(e)...)...)
	}
	t.best.Add(s.key, append([]tidy.Cells{tidy.Note("model", totals[0].model)}, totals[0].cells(e)...)...)
	b.judge(s, totals)
	return nil
}

// judge words the outcome for one series. The scores are in order of rank.
func (b *backtest) judge(s *series, scores []*score) {
	best := scores[0]
	unchanged := scores[slices.IndexFunc(scores, func(s *score) bool { return s.model == baseline })]
	measure, tested := fmt.Sprintf("the log death rates, with a root mean square error of %.3f", best.loss()), "rates"
	if best.e.n > 0 {
		measure, tested = fmt.Sprintf("life expectancy, with a mean absolute error of %.2f years", best.loss()), "years"
	}
	if check := b.job.Check("best-model", s.key); best == unchanged {
		check.Note("No model did better than assuming no change, which came nearest to %s.", measure)
	} else {
		check.Note("Over the years held out, %s was best at forecasting %s, against %.3g for no change.", best.model, measure, unchanged.loss())
	}
	var narrow []string
	for _, one := range scores {
		// A few neighbouring years are weak evidence, so only a wide shortfall counts.
		if 1-one.coverage() > 2*(1-b.Confidence)+1e-9 {
			narrow = append(narrow, fmt.Sprintf("%s (%.0f%%)", one.model, 100*one.coverage()))
		}
	}
	if check := b.job.Check("limits-held", s.key); len(narrow) > 0 {
		check.Note("The %s limits held in far fewer of the %s for %s.", percent(b.Confidence), tested, diag.Some(narrow, 8))
	} else {
		check.Pass("The %s limits of every model held in about that share of the %s, or more.", percent(b.Confidence), tested)
	}
}
