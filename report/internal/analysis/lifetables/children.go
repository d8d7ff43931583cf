package lifetables

import (
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A ChildEstimate is one population's child mortality, with the time at which it held. What is not known is NaN.
type ChildEstimate struct {
	Q5, Q0, Date float64
}

// IsFromMothers reports whether a table is that of the kind child-mortality, with a row for each age of mother.
func IsFromMothers(t *tidy.Table) bool { return t.Has("age", "child_age", "q5") }

// FromMothers returns the single figure of a group of such a table: the mean for the mothers aged 25-34.
func FromMothers(g tidy.Group) ChildEstimate {
	return MeanOfMothers(g.Numbers("age"), g.Numbers("q5"), g.Numbers("q0"), g.Numbers("date"))
}

// MeanOfMothers is [FromMothers] for columns, of which q0 and date may be nil.
func MeanOfMothers(ages, q5, q0, date []float64) ChildEstimate {
	mean := func(column []float64) float64 {
		var sum, n float64
		for i, x := range column {
			if slices.Contains([]float64{25, 30}, ages[i]) && !math.IsNaN(q5[i]) {
				sum, n = sum+x, n+1
			}
		}
		return sum / n
	}
	return ChildEstimate{mean(q5), mean(q0), mean(date)}
}

// DateOf returns the middle of a group's year or period, on the scale on which 1970.0 is the start of 1970, or NaN.
func DateOf(key tidy.Key) float64 {
	year, dated := key.Get("year")
	if !dated {
		return math.NaN()
	}
	return year.Num + 0.5
}

// CheckDates warns when the child and the adult mortality that make one table are of different times.
func CheckDates(job *analysis.Job, key tidy.Key, children, adults float64) {
	const mostYears = 5
	if math.Abs(children-adults) > mostYears {
		job.Check("dates-differ", key).Warn("Child mortality is that of about %.0f, and adult mortality that of about "+
			"%.0f. Mortality may have changed in between, so the table is not that of one time.",
			math.Floor(children), math.Floor(adults))
	}
}
