package forecast

import (
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
)

// reviewData holds the guards on a series that every kind applies before it fits a model.
func reviewData(job *analysis.Job, s *series) error {
	if t := slices.IndexFunc(s.rows, isProjected); t >= 0 {
		job.Check("projected-years", s.key).Warn("From %s on the data are their publisher's projection, and the "+
			"fit treats them as observed. Keep the observed years with where: {projected: 0}.", s.labels[t])
	}
	reviewOverlap(job, s)
	if lined := indices(len(s.Years), s.IsInterpolated); len(s.Ages) >= 5 && len(lined) > 0 {
		job.Check("interpolated-data", s.key).Warn("The rates of %s lie on straight lines between the years on "+
			"either side, as if interpolated. That makes the limits too narrow and the tests void; "+
			"keep the real years with where.", msg.Some(pick(s.labels, lined), 4))
	}
	reviewLastYears(job, s)
	latest := s.year(s.last())
	if !latest.Table.Has("deaths") {
		latest.Deaths = nil // those made from rates are fractions in any unit
	}
	return latest.CheckRates(job, s.Schedule(s.last()), input.SomeDeaths)
}

func reviewOverlap(job *analysis.Job, s *series) {
	for t := range s.last() {
		_, end, _ := periodEnds(s.labels[t])
		if next, _, ok := periodEnds(s.labels[t+1]); ok && next < end {
			job.Check("overlapping-periods", nil).Note("Periods such as %s and %s overlap. That smooths the index, "+
				"so its limits are too narrow; single years, or periods that do not overlap, give sound ones.",
				s.labels[t], s.labels[t+1])
			return
		}
	}
}

// reviewForecast holds the guards on a forecast that every kind applies, whatever its model.
func reviewForecast(job *analysis.Job, s *sample, ahead *prediction) {
	last, first := len(ahead.years)-1, s.Ages[0].Start
	if ahead.expectancy == nil || len(s.Ages) < 5 || first > 65 {
		return
	}
	if e := ahead.expectancy[last][0].Central[0]; first+e > 110 || first+e < 10 {
		job.Check("implausible-level", s.key).In("expectancy").Warn("Life expectancy at age %g is forecast at "+
			"%.1f years in %s. Check the units of the data, the last age group and the horizon.",
			first, e, ahead.years[last])
	}
}
