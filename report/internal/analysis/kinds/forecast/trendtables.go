package forecast

import (
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// The recipe is meant for so many years, and is doubtful beyond so many.
const trendReach, trendLimit = 30, 50

var trendNote = result.Method{
	Summary: msg.Join(
		msg.T("Life expectancy is forecast from its last observed value, at the pace of the last twenty years."),
		msg.T("The forecast is the mean of two paths: on one the death rates go on falling as they did, so that gains "+
			"slow down, and on the other life expectancy goes on rising in a straight line, at the mean pace of "+
			"females and males where there are both."),
		msg.T("The limits allow for the changes from year to year, for the error in the pace, "+
			"and for a change of pace."),
		msg.T("The death rates are those of the last three years, moved along the age pattern of past change until "+
			"they give that life expectancy."),
		msg.T("The recipe is Graunt's own, and was chosen by its forecasts of seven countries with low mortality.")),
	Formulas: []string{
		`\ln m_x(\kappa) = J_x + b_x \kappa`,
		`\hat e_{n+h} = \tfrac12 \left[ e(\kappa_n + h\,d) + e_n + h\,g \right]`,
		`\operatorname{var}(\hat e_{n+h}) = s^2 (h + h^2/S) + (0.05\,h)^2`,
	},
	References: []string{leeCarterWork, leeMillerWork},
}

// trendTables gathers the tables that the kind forecast has beside those of its outlook.
type trendTables struct {
	*outlook
	ages, pace, paths, bothWays *present.Table
}

func (m *fitter) publishTrends(opt *outlookOptions, models []*trendModel) error {

	out := trendTables{
		outlook: newOutlook(m.job, opt, m.maker, models),
		ages:    newPatterns(),
		pace: present.NewTable("pace", msg.T("The recent trend"),
			present.Heading("from", msg.T("From")), present.Heading("to", msg.T("To")),
			inYears("own_gain", "Yearly gain in life expectancy", 3),
			inYears("gain", "Yearly gain on the straight line", 3),
			statistic("drift", "Drift of the index", 3), inYears("sd", "Standard deviation of a year's gain", 3)),
		paths: present.NewTable("paths", msg.T("The two paths whose mean is the forecast"),
			inYears("by_rates", "If the rates go on falling", 2), inYears("by_line", "On a straight line", 2)),
		bothWays: present.NewTable("both-ways", msg.T("The forecast without the years left out, and with them"),
			append(present.Limits(2), present.Heading("fit", msg.T("Years fitted")))...),
	}
	out.addBothWays(m, models)
	err := analysis.Each(m.job, models, func(f *trendModel) error {
		out.addTrend(f)
		return out.add(f)
	})
	if err != nil {
		return err
	}
	ages, bothWays := out.ages.Table(), out.bothWays.Table()
	compared := result.Lines("both-ways", msg.T("Life expectancy as observed, and as forecast without the years "+
		"left out and with them"), bothWays, "year", "ex")
	compared.Layers[0].Dashed, compared.Panels = true, bothWays.Keys("year", "fit")
	if bothWays.Len() > 0 {
		compared.Layers = append(compared.Layers, out.recentPast())
	}
	err = out.publish(parameters{
		tables:   []*tidy.Table{ages, out.pace.Table(), out.paths.Table(), bothWays},
		overTime: []result.Figure{compared},
		byAge: []result.Figure{
			responseByAge(ages),
		},
	})
	cohorts := note("A cohort meets each age's rate in the year in which it reaches that age; "+
		"its limits come from %d simulated paths.", opt.Paths).If(opt.Cohort != nil)
	describe(m.job, slices.Concat([]result.Method{trendNote, cohorts}, out.notes(m.selection))...)
	return err
}

func (out trendTables) addTrend(f *trendModel) {
	trend := f.trend
	out.ages.Add(f.key, tidy.Ages(f.Ages), tidy.Nums("bx", trend.B))
	out.pace.Add(f.key, tidy.Note("from", yearText(f.labels[trend.From])), tidy.Note("to", yearText(f.lastYear())),
		tidy.Num("own_gain", f.ownGain), tidy.Num("gain", trend.Gain), tidy.Num("drift", trend.Drift),
		tidy.Num("sd", trend.Sigma))
	var end float64
	years := f.future(f.stepsBeyond(out.Horizon))
	for _, year := range years {
		byRates, byLine := trend.Paths(year.Num - f.lastYear().Num)
		out.paths.Add(f.key.With("year", year), tidy.Num("by_rates", byRates), tidy.Num("by_line", byLine))
		end = (byRates + byLine) / 2
	}
	f.review(out.job, end, years[len(years)-1])
	out.reviewReach(f)
}

// review tells of a trend that is doubtful on its way to the life expectancy e in some year.
func (f *trendModel) review(job *analysis.Job, e float64, year tidy.Value) {
	if latest := f.trend.E[f.last()]; e < latest {
		job.Check("improvement-reverses", f.key).In("pace").Warn("Life expectancy is forecast to fall, from %.1f to "+
			"%.1f years by %s, as it has since %s. If that was a passing crisis, list its years under omit.",
			latest, e, year, f.labels[f.trend.From])
	}
	if k, err := f.trend.Index(e); err == nil && !f.trend.FollowsPattern(k) {
		job.Check("pattern-exhausted", f.key).In("bx").Warn("The ages at which rates have fallen cannot give the "+
			"life expectancy forecast for %s, so the rest is spread over all ages, and the rates of single ages are "+
			"not to be trusted. Fit other years, merge ages, or shorten the horizon.", year)
	}
	if span := f.lastYear().Num - f.firstYear().Num; span < 19 {
		job.Check("few-years", f.key).In("pace").Note("The series spans only %g years, "+
			"so the pace and the limits are rougher than the recipe intends.", span)
	}
}

// reviewReach tells of a horizon, or of a cohort's life, that runs beyond what the recipe is for.
func (out trendTables) reviewReach(f *trendModel) {
	const usualOldest = 95 // the years that a cohort lives after this age hardly count
	reach := float64(out.Horizon)
	if out.Cohort != nil {
		youngest := f.Ages[0].Start
		if len(out.Cohort.Ages) > 0 {
			youngest = slices.Min(out.Cohort.Ages)
		}
		reach = max(reach, usualOldest-youngest)
	}
	if reach <= trendReach {
		return
	}
	status := result.Note
	if reach > trendLimit {
		status = result.Warn
	}
	out.job.Check("long-horizon", nil).As(status, "The forecast, or the life of a cohort, runs about %g years ahead. "+
		"The recipe is meant for %d, as its straight line never slows; for longer, compare it with lee-carter.",
		reach, trendReach)
}

// addBothWays sets each forecast that omits years beside the one that fits them all.
func (out trendTables) addBothWays(m *fitter, models []*trendModel) {
	checks := len(out.job.Result.Checks)
	var omitting, complete []*trendModel
	for _, f := range models {
		if len(f.whole.omittedRows()) == 0 {
			continue
		}
		whole := *f.whole
		whole.omitted, whole.shocks = nil, nil
		// Years may be omitted just because they cannot be fitted, and then there is nothing to compare.
		if refitted, err := m.fitTrend(&whole); err == nil {
			omitting, complete = append(omitting, f), append(complete, refitted)
		}
	}
	out.job.Result.Checks = out.job.Result.Checks[:checks]
	shareGains(complete)
	out.compared = map[*sample][]tidy.Cells{}
	for _, f := range models {
		end := tidy.Missing
		if i := slices.Index(omitting, f); i >= 0 {
			out.addWay(f, "without the years left out")
			end = out.addWay(complete[i], "with every year")
		}
		out.compared[f.sample] = []tidy.Cells{tidy.Num("with_all", end)}
	}
}

// addWay adds a forecast of life expectancy at the first age, and returns its last value.
func (out trendTables) addWay(f *trendModel, fit msg.Key) (end float64) {
	ahead, err := predictBeyond(out.job.Context, f, request{
		horizon: float64(out.Horizon), levels: []float64{out.Confidence}, ages: []float64{f.Ages[0].Start},
	})
	if err != nil { // a shock that is carried forward can run to no life at all
		return tidy.Missing
	}
	for h, year := range ahead.years {
		key := f.key.With("fit", tidy.Word(fit)).With("year", year)
		out.bothWays.Add(key, bandCells("ex", ahead.expectancy[h][0])...)
	}
	return ahead.expectancy[len(ahead.years)-1][0].Central[0]
}

// recentPast returns the observed life expectancy at the first age over the last twenty years.
func (out trendTables) recentPast() result.Layer {
	first := out.first
	t := rowsWhere(out.expectancy.Table(), "lower", tidy.IsMissing)
	t = rowsWhere(t, "age", func(x float64) bool { return x == first.Ages[0].Start })
	t = rowsWhere(t, "year", func(year float64) bool { return year >= first.lastYear().Num-20 })
	return result.Layer{Table: t.Without("age"), X: "year", Y: "ex", Name: msg.T("observed")}
}
