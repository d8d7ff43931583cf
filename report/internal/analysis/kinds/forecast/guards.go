package forecast

import (
	"slices"
	"time"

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
	reviewFuture(job, s)
	reviewOverlap(job, s)
	if lined := indices(len(s.Years), s.IsInterpolated); len(s.Ages) >= 5 && len(lined) > 0 {
		job.Check("interpolated-data", s.key).Warn("The rates of %s lie on straight lines between the years on "+
			"either side, as if interpolated. That makes the limits too narrow and the tests void; "+
			"keep the real years with where.", msg.Some(pick(s.labels, lined), 4))
	}
	latest := s.year(s.last())
	if !latest.Table.Has("deaths") {
		latest.Deaths = nil // those made from rates are fractions in any unit
	}
	return latest.CheckRates(job, s.Schedule(s.last()), input.SomeDeaths)
}

// reviewFuture warns of years that have not happened, unless the data mark them as projected.
// It is the one check that reads the clock, and its words do not depend on it.
func reviewFuture(job *analysis.Job, s *series) {
	now := float64(time.Now().Year())
	if s.Years[s.last()] > now && !isProjected(s.rows[s.last()]) {
		job.Check("future-years", s.key).Warn("The data run to %s, which has not happened yet, so some of them "+
			"are a projection, and the fit treats them as observed. Keep the observed years with years, "+
			"or give the dataset projected_from.", s.lastYear())
	}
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
