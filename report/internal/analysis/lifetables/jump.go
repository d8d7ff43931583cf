package lifetables

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/result"
)

// recentTables is how many tables back a break is looked for that the latest one carries on.
const recentTables = 5

func (t *reviewed) checkJump(job *analysis.Job) {
	before := t.before
	if before.Ages[0].Start != t.Ages[0].Start {
		return
	}
	check := job.Check("year-jump", t.Key).In("e0")
	if change := t.leapFrom(before); change != 0 {
		check.As(t.status, "Life expectancy at age %g moves by %+.2f years from %s. Confirm that this is real, "+
			"and not a change in coverage or a slip in the data.", t.Ages[0].Start, change, before.Year())
		return
	}
	if now, then, found := apart(t, before, t.factorFrom(before), t.factorFrom(before)); found {
		check.In("qx").As(t.status, "The death rate at ages %s is %.5f, against %.5f in %s. Confirm that this is real, "+
			"and not a slip in the data.", now.Group, now.rate, then.rate, before.Year())
		return
	}
	if t.status == result.Warn {
		t.checkLastingBreak(check)
	}
}

// leapFrom returns the change in life expectancy since an earlier table if that is too large, and else 0.
func (t *reviewed) leapFrom(earlier *reviewed) float64 {
	allowed := 1 + (t.Year().Num-earlier.Year().Num)/2
	if t.Errors != nil && earlier.Errors != nil {
		allowed = max(allowed, 3*math.Hypot(t.Errors[0], earlier.Errors[0]))
	}
	if change := t.E[0] - earlier.E[0]; math.Abs(change) > allowed && t.Ages[0].Start == earlier.Ages[0].Start {
		return change
	}
	return 0
}

// factorFrom returns how many times higher or lower than in an earlier table a band's rate may be.
func (t *reviewed) factorFrom(earlier *reviewed) float64 {
	return 2 + (t.Year().Num-earlier.Year().Num)/10
}

// bandLeaps returns, as bits, the age bands whose rates in t and in an earlier table are too far apart.
func (t *reviewed) bandLeaps(earlier *reviewed) (leaps uint64) {
	ours, theirs, factor := t.reviewedBands(), earlier.reviewedBands(), t.factorFrom(earlier)
	for i := range min(len(ours), len(theirs)) {
		if a, b := ours[i], theirs[i]; a.Group == b.Group && (a.exceeds(b, factor) || b.exceeds(a, factor)) {
			leaps |= 1 << i
		}
	}
	return leaps
}

// checkLastingBreak finds that the latest table agrees with the one before only
// because both follow a break. It must differ from the two tables before the
// break, since the end of one bad year is a break too.
func (t *reviewed) checkLastingBreak(check analysis.Finding) {
	broken := t.before
	for range recentTables {
		last := broken.before
		if last == nil {
			return
		}
		earlier := cmp.Or(last.before, last)
		change := t.leapFrom(last)
		if change*broken.leapFrom(last) > 0 && change*t.leapFrom(earlier) > 0 {
			check.Warn("Life expectancy at age %g moved sharply in %s, and is still %+.2f years from that of %s. "+
				"Confirm that this is real; if the last years are incomplete, leave them out with where.",
				t.Ages[0].Start, broken.Year(), change, last.Year())
			return
		}
		leaps := broken.bandLeaps(last)
		if leaps != 0 {
			leaps &= t.bandLeaps(earlier) & t.bandLeaps(last)
		}
		if i := bits.TrailingZeros64(leaps); leaps != 0 {
			now, then := t.reviewedBands()[i], last.reviewedBands()[i]
			check.In("qx").Warn("The death rate at ages %s moved sharply in %s, and is still %.5f, against %.5f "+
				"in %s. Confirm that this is real; if the last years are incomplete, leave them out with where.",
				now.Group, broken.Year(), now.rate, then.rate, last.Year())
			return
		}
		broken = last
	}
}

// ReviewLastYears warns if the last of some tables, which are those of one
// population in order of time, breaks with the ones before or carries on a recent break.
func ReviewLastYears(job *analysis.Job, series []Table) {
	var latest *reviewed
	for i := range series {
		latest = &reviewed{Table: &series[i], before: latest, status: result.Warn}
	}
	if len(series) > 1 {
		latest.checkJump(job)
	}
}

// LastYears is how many tables [ReviewLastYears] looks at.
const LastYears = recentTables + 3
