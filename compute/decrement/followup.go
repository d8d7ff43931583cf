package decrement

import (
	"errors"
	"fmt"
	"math"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"
)

// An Interval is a stretch of follow-up, from Start up to but excluding End,
// with those who leave in it. The last End may be infinite.
type Interval struct {
	Start, End       float64
	Events, Censored float64
}

// A FollowUpRow is one interval of an actuarial table. NaN stands for a value that is not defined.
type FollowUpRow struct {
	Interval
	Entering float64
	AtRisk   float64 // those entering, less half of the censored
	Q        float64 // chance of the event in the interval
	Hazard   float64 // events per unit of time at its midpoint; NaN when it is open
	Survival float64 // share with no event by the end of the interval
	SE       float64 // Greenwood's standard error of Survival
	// Lower and Upper are limits on Survival; NaN once it is zero.
	Lower, Upper float64
}

// A FollowUp is an actuarial table. It ends with the last interval that anyone enters.
type FollowUp []FollowUpRow

// An IntervalError is a fault of the input at one interval.
type IntervalError struct {
	Row     int
	Problem string
}

func (e *IntervalError) Error() string { return e.Problem }

// Actuarial follows some entrants through intervals that join end to start.
// Those who have not left by the last one count as still under observation.
//
// Of N who enter an interval, with D events and W censored, N′ = N − W/2 are at
// risk and q = D/N′ (Cutler and Ederer, 1958). Survival S is the product of the
// 1 − q, with the variance S² Σ q/(N′(1 − q)) (Greenwood, 1926). Its limits, at a
// confidence such as 0.95, are taken on the scale of ln(−ln S), which keeps them
// between 0 and 1. A fault at one interval is returned as an [*IntervalError].
func Actuarial(intervals []Interval, entrants, confidence float64) (FollowUp, error) {
	switch {
	case !(confidence > 0 && confidence < 1):
		return nil, fmt.Errorf("the confidence is %g; it must lie between 0 and 1", confidence)
	case len(intervals) == 0 || !(entrants > 0) || math.IsInf(entrants, 0):
		return nil, errors.New("follow-up needs at least one interval and some entrants")
	}
	z := distuv.UnitNormal.Quantile(0.5 + confidence/2)
	slack := 1e-12 * entrants // weighted counts do not add up exactly
	var table FollowUp
	entering, survival, greenwood := entrants, 1.0, 0.0
	for i, in := range intervals {
		if problem := intervalProblem(intervals, i, entering, slack); problem != "" {
			return nil, &IntervalError{i, problem}
		}
		if entering == 0 {
			continue
		}
		row := FollowUpRow{Interval: in, Entering: entering, AtRisk: entering - in.Censored/2, Hazard: math.NaN()}
		if entering -= in.Events + in.Censored; entering <= slack {
			entering, row.AtRisk = 0, in.Events+in.Censored/2
		}
		if row.Q = in.Events / row.AtRisk; row.Q < 1 {
			greenwood += row.Q / (row.AtRisk * (1 - row.Q))
		}
		if !math.IsInf(in.End, 1) {
			row.Hazard = row.Q / ((in.End - in.Start) * (1 - row.Q/2))
		}
		survival *= 1 - row.Q
		row.Survival, row.SE = survival, survival*math.Sqrt(greenwood)
		row.Lower, row.Upper = logLogLimits(survival, z*math.Sqrt(greenwood))
		table = append(table, row)
	}
	return table, nil
}

func intervalProblem(intervals []Interval, i int, entering, slack float64) string {
	in := intervals[i]
	name := fmt.Sprintf("the interval from %g to %g", in.Start, in.End)
	switch {
	case !(in.End > in.Start) || math.IsInf(in.Start, 0):
		return name + " must end after it starts"
	case i > 0 && math.Abs(in.Start-intervals[i-1].End) > 1e-9*math.Abs(in.Start):
		return fmt.Sprintf("%s does not start where the one before it ends, at %g", name, intervals[i-1].End)
	case !(in.Events >= 0 && in.Censored >= 0):
		return fmt.Sprintf("%s has %g events and %g censored, and neither may be negative",
			name, in.Events, in.Censored)
	case in.Events+in.Censored > entering+slack:
		return fmt.Sprintf("%s has more exits than entrants: %g events and %g censored, of %g who enter it",
			name, in.Events, in.Censored, entering)
	}
	return ""
}

// logLogLimits returns the limits on s, given their half-width on the scale of ln s.
func logLogLimits(s, halfWidth float64) (lower, upper float64) {
	switch s {
	case 0:
		return math.NaN(), math.NaN()
	case 1:
		return 1, 1
	}
	power := math.Exp(-halfWidth / math.Log(s))
	return math.Pow(s, power), math.Pow(s, 1/power)
}

// Median returns the time at which survival falls to one half, by a straight
// line within the interval, and the times at which its two limits do. Each is
// NaN if that does not happen within a closed interval.
func (f FollowUp) Median() (median, lower, upper float64) {
	crossing := func(curve func(FollowUpRow) float64) float64 {
		before := 1.0
		for _, row := range f {
			after := curve(row)
			if after <= 0.5+1e-12 && !math.IsInf(row.End, 1) {
				return row.Start + (row.End-row.Start)*min((before-0.5)/(before-after), 1)
			}
			before = after
		}
		return math.NaN()
	}
	return crossing(func(r FollowUpRow) float64 { return r.Survival }),
		crossing(func(r FollowUpRow) float64 { return r.Lower }),
		crossing(func(r FollowUpRow) float64 { return r.Upper })
}

// A Subject is one person followed for a time, until the event or until lost.
type Subject struct {
	Time  float64
	Event bool
}

// Tally counts the subjects who leave between each pair of rising bounds. A
// time on a bound belongs to the interval that starts there. Those followed to
// the last bound or beyond leave in no interval.
func Tally(subjects []Subject, bounds []float64) ([]Interval, error) {
	if len(bounds) < 2 {
		return nil, errors.New("intervals need at least two bounds")
	}
	intervals := make([]Interval, len(bounds)-1)
	for i := range intervals {
		if intervals[i] = (Interval{Start: bounds[i], End: bounds[i+1]}); !(bounds[i+1] > bounds[i]) {
			return nil, fmt.Errorf("the bounds must rise, but %g follows %g", bounds[i+1], bounds[i])
		}
	}
	for _, s := range subjects {
		switch i := sort.Search(len(intervals), func(i int) bool { return s.Time < intervals[i].End }); {
		case !(s.Time >= bounds[0]):
			return nil, fmt.Errorf("the time %g is not at or after the first bound, %g", s.Time, bounds[0])
		case i == len(intervals):
		case s.Event:
			intervals[i].Events++
		default:
			intervals[i].Censored++
		}
	}
	return intervals, nil
}
