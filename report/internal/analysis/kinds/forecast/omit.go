package forecast

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// omitShocks has each series omit its shocks, and those of the other sex and
// of the other members of a grouping, so that all of them keep the same years.
func omitShocks(all []*series, among string) {
	for _, family := range input.Families(all, "sex", among) {
		years := shockYears(family)
		for _, s := range family {
			s.shocks = years
		}
	}
}

// shockYears returns the years that are a shock in any of some series.
func shockYears(family []*series) []float64 {
	var years []float64
	for _, s := range family {
		for _, shock := range s.Shocks() {
			years = result.AppendNew(years, s.Years[shock.Year])
		}
	}
	return years
}

// omits reports whether a year is drawn but not fitted.
func (s *series) omits(year float64) bool {
	return slices.Contains(s.omitted, year) || slices.Contains(s.shocks, year)
}

// leavesOut reports whether a year is not fitted by the author's choice, and so must not be filled.
func (s *series) leavesOut(year float64) bool {
	return s.omits(year) || slices.Contains(s.skipped, year)
}

// keptRows returns those that have rates and are not omitted.
func (s *series) keptRows() []int {
	return indices(len(s.Years), func(t int) bool { return s.isKnown(t) && !s.omits(s.Years[t]) })
}

func (s *series) omittedRows() []int {
	return indices(len(s.Years), func(t int) bool { return s.omits(s.Years[t]) })
}

func (s *series) omittedLabels() []tidy.Value { return pick(s.labels, s.omittedRows()) }

// withGaps returns the years of the series, and those between them that are left out.
func (s *series) withGaps() []float64 {
	years := slices.DeleteFunc(slices.Concat(s.Years, s.omitted, s.shocks, s.skipped), func(year float64) bool {
		return year < s.Years[0] || year > s.Years[s.last()]
	})
	slices.Sort(years)
	return slices.Compact(years)
}

// gapped spreads an index over [series.withGaps], which must be evenly spaced.
func (s *series) gapped(k []float64) timeseries.Gapped {
	var spread timeseries.Gapped
	for _, year := range s.withGaps() {
		value := math.NaN()
		if t := slices.Index(s.Years, year); t >= 0 {
			value = k[t]
		}
		spread = append(spread, value)
	}
	return spread
}

// withoutSpikes returns an index with NaN in the years of the sample's spikes.
func (s *sample) withoutSpikes(k []float64) []float64 {
	k = slices.Clone(k)
	for _, event := range s.events {
		for _, year := range event.Times {
			if event.Shape == timeseries.Spike {
				k[slices.Index(s.Years, year)] = math.NaN()
			}
		}
	}
	return k
}

// lead returns the years from the last one fitted to the last of the data.
func (s *sample) lead() float64 {
	if s.whole == nil {
		return 0
	}
	return s.whole.lastYear().Num - s.lastYear().Num
}

// stepsBeyond returns how many steps lead from the last year fitted to a horizon beyond the last year of the data.
func (s *sample) stepsBeyond(horizon int) int { return s.steps(s.lead() + float64(horizon)) }

// predictBeyond forecasts from the last year fitted, for the horizon beyond the last year of the data.
func predictBeyond(ctx context.Context, model forecaster, r request) (*prediction, error) {
	s := model.fittedTo()
	r.horizon += s.lead()
	ahead, err := model.predict(ctx, r)
	if err != nil {
		return nil, err
	}
	passed := min(s.steps(s.lead()), len(ahead.years)-1)
	ahead.passed, ahead.rates, ahead.years = ahead.rates[:passed], ahead.rates[passed:], ahead.years[passed:]
	if ahead.expectancy != nil {
		ahead.expectancy = ahead.expectancy[passed:]
	}
	return ahead, nil
}

// A pastYear is a row of a series, with the rates that a model has for it.
type pastYear struct {
	in        *series
	row       int
	isOmitted bool
	fitted    []float64 // NaN where it has none
}

func (y pastYear) label() tidy.Value { return y.in.labels[y.row] }

func (y pastYear) key() tidy.Key { return y.in.key.With("year", y.label()) }

func (y pastYear) observed() []float64 { return y.in.Schedule(y.row) }

// past returns the years that are fitted or omitted, in order. The rates of an omitted
// year lie between the fitted ones on either side, or after the last are those forecast.
func (s *sample) past(fitted func(t int) []float64, ahead *prediction) []pastYear {
	var years []pastYear
	for t := range s.Years {
		years = append(years, pastYear{s.series, t, false, fitted(t)})
	}
	for _, row := range s.whole.omittedRows() {
		year, rates := s.whole.Years[row], input.Unknown(len(s.Ages))
		next, _ := slices.BinarySearch(s.Years, year)
		if h := s.steps(year-s.lastYear().Num) - 1; h >= 0 && h < len(ahead.passed) {
			rates = ahead.passed[h].Central
		} else if next > 0 && next <= s.last() {
			share := (year - s.Years[next-1]) / (s.Years[next] - s.Years[next-1])
			for x, before := range years[next-1].fitted {
				rates[x] = before * math.Pow(years[next].fitted[x]/before, share)
			}
		}
		years = append(years, pastYear{s.whole, row, true, rates})
	}
	slices.SortFunc(years, func(a, b pastYear) int { return cmp.Compare(a.label().Num, b.label().Num) })
	return years
}

// yearText writes a year or a period for a cell of text.
func yearText(year tidy.Value) string { return strings.ReplaceAll(year.String(), "-", "–") }

// spans writes some rows of the series with each run of single years as a range: "1918, 1940–1942".
func (s *series) spans(rows []int) string {
	var parts []string
	for from := 0; from < len(rows); {
		to := from
		for to+1 < len(rows) && s.Years[rows[to+1]] == s.Years[rows[to]]+1 && !s.labels[rows[to]].IsPeriod() {
			to++
		}
		part := yearText(s.labels[rows[from]])
		if to > from {
			part += "–" + s.labels[rows[to]].String()
		}
		parts, from = append(parts, part), to+1
	}
	return strings.Join(parts, ", ")
}

// omissionCells say in a summary how many years are omitted, how many of them end the data, and which they are.
func (s *series) omissionCells() []tidy.Cells {
	rows, atEnd := s.omittedRows(), s.last()-slices.Max(s.keptRows())
	cells := []tidy.Cells{tidy.Num("omitted", float64(len(rows))), tidy.Num("omitted_last", float64(atEnd))}
	if len(rows) > 0 {
		cells = append(cells, tidy.Note("omitted_years", s.spans(rows)))
	}
	return cells
}

// reportOmitted tells the reader which years a series omits.
func reportOmitted(job *analysis.Job, s *series) {
	years, kept := s.omittedLabels(), s.keptRows()
	if len(years) == 0 {
		return
	}
	sentences := []msg.Text{msg.T("The model leaves out %s.", msg.Some(years, 8))}
	if last := kept[len(kept)-1]; last < s.last() {
		sentences = append(sentences, msg.T("The forecast therefore starts from %s, "+
			"and assumes that mortality returns in full to its earlier trend.", s.labels[last]))
	}
	job.Check("omitted-years", s.key).Repair().Say(result.Note, msg.Join(sentences...))
}

func (o *yearOptions) omitNote() result.Method {
	omitted := note("Years that are left out play no part in the model or in its limits, " +
		"which therefore do not allow for more years like them.").If(len(o.Omit) > 0)
	omitted.Add(shocksNote.If(o.Omit.hasShocks()))
	return omitted
}

var shocksNote = note("A year counts as a shock if, for either sex, its age-standardised rate of deaths, or of " +
	"years of life lost, lies at least 3%% above the trend of the twenty years before, and by more than three " +
	"standard deviations, or two in the pandemic years 2020 to 2022.")
