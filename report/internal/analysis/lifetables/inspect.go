package lifetables

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

const (
	// mostInspected is how many series the figures can tell apart.
	mostInspected = 6
	// An expected rate comes from up to trendYears earlier ones, and needs leastYears of them for a band.
	trendYears, leastYears = 10, 5
	// mappedYears is how far back the map of departures goes.
	mappedYears = 30
)

// inspect draws the newest tables for the diagnostics page: their rates against
// those expected from earlier years, the ratio of the sexes, and a map of
// departures by age and year. Of many series, only a total is drawn.
func inspect(job *analysis.Job, all []Series) {
	if len(all) > mostInspected {
		all = slices.DeleteFunc(all, func(s Series) bool {
			return slices.ContainsFunc(s.Key.Without("sex"),
				func(f tidy.Field) bool { return !input.IsTotal(f.Name, f.Label) })
		})
	}
	if len(all) == 0 || len(all) > mostInspected {
		return
	}
	departure := present.Declare("departure", msg.T("Above or below the expected rate, %%"), tidy.Ratio, 1)
	newest := present.NewTable("", msg.Text{}, departure, present.Known("mx"))
	mapped := present.NewTable("", msg.Text{}, departure)
	for i := range all {
		s := all[i].Past()
		all[i] = s
		for place := max(len(s.Tables)-mappedYears, 0); place < len(s.Tables); place++ {
			t := s.Tables[place]
			e := expect(t, s.Before(place, trendYears))
			if e.banded {
				mapped.Add(t.Key, tidy.Ages(e.ages), tidy.Nums("departure", percentAbove(e.observed, e.expected)))
			}
			if place == len(s.Tables)-1 {
				newest.Add(t.Key, e.cells()...)
			}
		}
	}
	r := job.Result
	r.Diagnostics = append(r.Diagnostics, expectedFigures(newest.Table())...)
	r.Diagnostics = append(r.Diagnostics, sexRatios(all), departureMap(mapped.Table()))
}

// An expectation holds a table's rates, in bands of five years of age, beside those that earlier tables lead one to
// expect.
type expectation struct {
	ages                             age.Grid
	observed, expected, lower, upper []float64
	banded                           bool // whether any age has limits
}

// expect extends each band's log rate along its line through the earlier tables,
// which come latest first. With too few for that, the last of them is expected to hold.
func expect(t Table, earlier []Table) expectation {
	var e expectation
	histories := make([][]band, len(earlier))
	for k, before := range earlier {
		histories[k] = before.bands()
	}
	for _, now := range t.bands() {
		var years, logs []float64
		for k, history := range histories {
			if i := slices.IndexFunc(history, func(b band) bool { return b.Group == now.Group && b.rate > 0 }); i >= 0 {
				years, logs = append(years, earlier[k].Year().Num), append(logs, math.Log(history[i].rate))
			}
		}
		expected, lower, upper := math.NaN(), math.NaN(), math.NaN()
		if len(logs) >= leastYears {
			expected, lower, upper, _ = timeseries.ExtendLine(years, logs, t.Year().Num, 0.95) // the years differ
			e.banded = true
		} else if len(logs) > 0 {
			expected = logs[0]
		}
		rate := func(log float64) float64 { return tidy.OrMissing(math.Exp(log)) }
		e.ages, e.observed = append(e.ages, now.Group), append(e.observed, now.rate)
		e.expected, e.lower, e.upper = append(e.expected, rate(expected)), append(e.lower, rate(lower)), append(e.upper,
			rate(upper))
	}
	return e
}

func (e expectation) cells() []tidy.Cells {
	return []tidy.Cells{
		tidy.Ages(e.ages), tidy.Nums("mx", e.observed),
		tidy.Nums("expected", e.expected), tidy.Nums("lower", e.lower), tidy.Nums("upper", e.upper),
		tidy.Nums("departure", percentAbove(e.observed, e.expected)), tidy.Nums("none",
			percentAbove(e.expected, e.expected)),
		tidy.Nums("none_lower", percentAbove(e.lower, e.expected)), tidy.Nums("none_upper",
			percentAbove(e.upper, e.expected)),
	}
}

func percentAbove(values, base []float64) []float64 {
	percents := make([]float64, len(values))
	for i := range values {
		percents[i] = tidy.OrMissing(100 * (values[i]/base[i] - 1))
	}
	return percents
}

func hasNumbers(t *tidy.Table, column string) bool {
	return slices.ContainsFunc(t.All().Numbers(column), func(x float64) bool { return !tidy.IsMissing(x) })
}

func expectedFigures(t *tidy.Table) []result.Figure {
	if !hasNumbers(t, "expected") {
		return []result.Figure{result.Lines("newest", msg.T("The newest death rates, by age"), t, "age", "mx").Logged()}
	}
	against := func(name string, caption msg.Text, observed, expected string) result.Figure {
		f := result.Lines(name, caption, t, "age", expected).WithLimits()
		f.Y.Label, f.Panels = t.Column(observed).Label, t.Varying(t.Keys("age"), t.Rows())
		f.Layers[0].Name, f.Layers[0].Dashed = msg.T("expected"), true
		f.Layers = append(f.Layers, result.Layer{Table: t, X: "age",
			Y: observed, Mark: result.Points, Name: msg.T("observed")})
		return f
	}
	if !hasNumbers(t, "lower") {
		caption := msg.T("The newest death rates against those of the period before")
		f := against("newest", caption, "mx", "expected").Logged()
		f.Layers[0].Name = msg.T("the period before")
		return []result.Figure{f}
	}
	return []result.Figure{
		against("newest", msg.T("The newest death rates against the trend of earlier years, with its 95%% band"),
			"mx", "expected").Logged(),
		against("unexpected", msg.T("How far the newest rates lie from that trend, "+
			"with the band that holds 19 in 20 by chance"), "departure", "none"),
	}
}

// sexRatios draws the male rate over the female, in the newest year and the one before.
func sexRatios(all []Series) result.Figure {
	out := present.NewTable("", msg.Text{}, present.Declare("ratio",
		msg.T("Male rate over female rate"), tidy.Ratio, 2))
	var tables []Table
	for _, s := range all {
		tables = append(append(tables, s.Before(len(s.Tables)-1, 1)...), s.Latest())
	}
	for _, male := range tables {
		key := male.Key.With("sex", tidy.Word(tidy.Female))
		i := slices.IndexFunc(tables, func(t Table) bool { return t.Key.Agrees(key) })
		if input.Sex(male.Key) != lifetable.Male || i < 0 {
			continue
		}
		females := tables[i].bands()
		for k, b := range male.bands() {
			if k < len(females) && females[k].Group == b.Group && min(b.rate, females[k].rate) > 0 {
				out.Add(key.Without("sex"), tidy.Ages(age.Grid{b.Group}), tidy.Num("ratio", b.rate/females[k].rate))
			}
		}
	}
	f := result.Lines("sex-ratio", msg.T("The ratio of male to female death rates, by age"), out.Table(), "age",
		"ratio")
	f.Rules = []float64{1}
	return f.FromZero()
}

func departureMap(t *tidy.Table) result.Figure {
	f := result.Figure{Name: "departures", Panels: t.Varying(t.Keys("age", "year"), t.Rows())}
	f.Caption = msg.T("How far each year's death rates lay from the trend of the years before it")
	if t.Varies("year") {
		f.Layers = []result.Layer{{Table: t, Mark: result.Heat, X: "year", Y: "age", Fill: "departure"}}
	}
	return f
}
