package forecast

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// backtestTables gathers the tables of a backtest.
type backtestTables struct {
	ranking, scores, forecasts, observed, best *present.Table
}

// expectancyName names the column of life expectancy at the first age: e0, e65.
func (s *series) expectancyName() string { return present.ExpectancyName(s.Ages[0].Start) }

// properWords are the surnames and initials of which the names of models tend to be made.
var properWords = strings.Fields("Lee Carter Miller Li Renshaw Haberman Cairns Blake Dowd Plat Poisson " +
	"APC ARIMA CBD LC M7 RH SVD VAR")

// modelColumn declares the column of the models, whose names get their capitals: lee-carter is shown as Lee-Carter.
func (b *backtest) modelColumn() present.Column {
	column := present.Phrases("model", msg.T("Model"))
	for _, listed := range b.Models {
		words := strings.Split(listed.Key, "-")
		for i, word := range words {
			if at := slices.IndexFunc(properWords, func(w string) bool { return strings.ToLower(w) == word }); at >= 0 {
				words[i] = properWords[at]
			}
		}
		column.Spell(listed.Key, msg.Label(strings.Join(words, "-")))
	}
	return column
}

func (b *backtest) newTables() backtestTables {
	columns := append(present.Limits(2),
		b.modelColumn(),
		present.Heading("cut_off", msg.T("Cut-off")),
		statistic("rank", "Rank", 0),
		statistic("rank_rates", "Rank by rates", 0),
		statistic("rank_limits", "Rank by limits", 0),
		present.Declare("error", msg.T("Error, years"), tidy.Years, 2),
		present.Declare("observed", msg.T("Observed"), tidy.Years, 2),
		present.Declare("years", msg.T("Years tested"), tidy.Count, 0),
		present.Declare("years_covered", msg.T("Years within the limits"), tidy.Count, 0),
		present.Declare("coverage", msg.T("Share within the limits"), tidy.Ratio, 2),
		statistic("rmse_log", "RMS error of log rates", 3),
		statistic("mean_error_log", "Mean error of log rates", 3),
		present.Declare("cells", msg.T("Rates tested"), tidy.Count, 0),
		present.Declare("rate_coverage", msg.T("Share of rates within the limits"), tidy.Ratio, 2))
	var names []string
	for _, s := range b.all {
		names = result.AppendNew(names, s.expectancyName())
	}
	for _, e := range names {
		columns = append(columns,
			present.Declare("mae_"+e, msg.T("Mean absolute error, years"), tidy.Years, 2),
			present.Declare("mean_error_"+e, msg.T("Mean error, years"), tidy.Years, 2))
	}
	return backtestTables{
		ranking: present.NewTable("ranking", msg.T("The models, ranked by their forecasts of the years held out"),
			columns...),
		scores:    present.NewTable("scores", msg.T("Errors from each cut-off"), columns...),
		forecasts: present.NewTable("forecasts", msg.T("Forecasts of the years held out"), columns...),
		observed:  present.NewTable("observed", msg.T("Observed life expectancy")),
		best:      present.NewTable("best", msg.T("The best model"), columns...),
	}
}

func (b *backtest) publish() error {
	job, out := b.job, b.newTables()
	err := analysis.Each(job, b.all, func(s *series) error {
		rule, err := b.maker.Options(s.key)
		if err != nil {
			return err
		}
		scores := out.addTrials(s, b.trials[s], out.addObserved(s, rule))
		slices.SortStableFunc(scores, func(a, b *score) int { return cmp.Compare(a.loss(), b.loss()) })
		out.addRanking(s, scores, b.Confidence)
		reportBest(job, s.key, scores)
		reportCoverage(job, s.key, scores, b.Confidence)
		return nil
	})
	if err != nil {
		return err
	}
	out.ranking.Publish(job)
	out.scores.Publish(job)
	forecasts, observed := out.forecasts.Publish(job), out.observed.Publish(job)
	out.best.PublishSummary(job)
	present.Condense(job, "best", "best-model")
	drawBacktest(job, forecasts, observed, b.all[0].expectancyName())
	return nil
}

// addObserved adds the life expectancy of each year, and returns each year's column e, or nil where it has none.
func (out backtestTables) addObserved(s *series, rule lifetable.Options) [][]float64 {
	observed := make([][]float64, len(s.Years))
	for t, year := range s.labels {
		observed[t] = s.expectancy(s.Schedule(t), rule)
		if observed[t] != nil {
			out.observed.Add(s.key.With("year", year), tidy.Num(s.expectancyName(), observed[t][0]))
		}
	}
	return observed
}

// addTrials adds the errors in each year and from each cut-off, and returns each model's score over all of them.
func (out backtestTables) addTrials(s *series, trials []trial, observed [][]float64) []*score {
	var scores []*score
	e := s.expectancyName()
	for i, tried := range trials {
		if i == 0 || tried.model != trials[i-1].model {
			scores = append(scores, &score{model: tried.model})
		}
		key := s.key.With("model", tidy.Text(tried.model)).With("cut_off", tidy.Text(tidy.FormatNumber(tried.cutOff)))
		ofModel, ofTrial := scores[len(scores)-1], new(score)
		for _, year := range tried.years {
			ofYear, rates := new(score), s.Schedule(year.row)
			for _, sum := range []*score{ofYear, ofTrial, ofModel} {
				sum.add(year, rates, observed[year.row])
			}
			var cells []tidy.Cells
			if year.e.Central != nil {
				cells = append(bandCells(e, year.e), tidy.Num("observed", at(observed[year.row], 0)),
					tidy.Num("error", tidy.OrMissing(ofYear.e.MeanError())))
			}
			cells = append(cells, tidy.Num("rmse_log", ofYear.rmse()))
			out.forecasts.Add(key.With("year", s.labels[year.row]), cells...)
		}
		out.scores.Add(key, ofTrial.cells(e)...)
	}
	return scores
}

// addRanking adds one group's scores, which are in order of rank.
func (out backtestTables) addRanking(s *series, scores []*score, confidence float64) {
	e := s.expectancyName()
	offLevel := func(s *score) float64 { return math.Abs(s.coverage() - confidence) }
	for _, one := range scores {
		ranks := []tidy.Cells{
			tidy.Num("rank", one.rank(scores, (*score).loss)),
			tidy.Num("rank_rates", one.rank(scores, (*score).rmse)),
			tidy.Num("rank_limits", one.rank(scores, offLevel)),
		}
		out.ranking.Add(s.key.With("model", tidy.Text(one.model)), append(ranks, one.cells(e)...)...)
	}
	out.best.Add(s.key, append([]tidy.Cells{tidy.Note("model", scores[0].model)}, scores[0].cells(e)...)...)
}

func drawBacktest(job *analysis.Job, forecasts, observed *tidy.Table, e string) {
	panels := forecasts.Keys("model", "year")
	if observed.Has(e) {
		f := result.Lines("forecasts", msg.T("Life expectancy as observed, and as each model forecast it"),
			forecasts, "year", e)
		f.Layers = append(f.Layers,
			result.Layer{Table: observed, X: "year", Y: e, Name: msg.T("observed"), Mark: result.Points})
		f.Panels = panels
		job.Draw(f)
	}
	f := result.Lines("errors", msg.T("The error of the log death rates in each year held out"),
		forecasts, "year", "rmse_log").FromZero()
	f.Panels = panels
	job.Draw(f)
}
