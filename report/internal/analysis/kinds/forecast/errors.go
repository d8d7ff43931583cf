package forecast

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
)

// span words the years of the series, for an error.
func (s *series) span() string { return fmt.Sprintf("%s to %s", s.firstYear(), s.lastYear()) }

// errorf returns an error where a cell was read, or at the nearest thing to that.
func (s *series) errorf(c forecast.Cell, format string, args ...any) error {
	var pos diag.Pos
	if t := max(c.Year, 0); t < len(s.rows) && len(s.rows[t].Rows) > 0 {
		pos = s.rows[t].Pos(max(c.Age, 0))
	}
	return s.key.Wrap(diag.Errorf(pos, format, args...))
}

// needAges refuses an option that lists an age at which no group starts.
func (s *series) needAges(job *analysis.Job, option string, ages []float64) error {
	for _, x := range ages {
		if s.Ages.Index(x) < 0 {
			return s.key.Wrap(job.Errorf(option,
				"no age group starts at %g; choose the first age of a group from %s to %s", x, s.Ages[0], s.oldest()))
		}
	}
	return nil
}

// explain gives an error of a model its place in the user's file and a way out.
func (s *series) explain(err error) error {
	var fault *forecast.Error
	switch {
	case err == nil:
		return nil
	case errors.Is(err, forecast.ErrExtreme):
		return s.key.Wrap(fmt.Errorf("%w; shorten the horizon, or choose an index model that is not explosive", err))
	case !errors.As(err, &fault):
		return s.errorf(forecast.Cell{}, "%v; check the data, or try other years, other ages or wider age groups", err)
	}
	return s.errorf(fault.Cell, "%v; %s", err, strings.Join(s.waysOut(fault), ", or "))
}

const (
	mergeAges = "merge ages with age_width or open_age"
	leaveOut  = "leave it out with years, ages or where"
)

func (s *series) waysOut(fault *forecast.Error) []string {
	var ways []string
	if fault.Fault == forecast.Invalid {
		ways = append(ways, "correct it")
	}
	switch {
	case fault.Age < 0 || s.singleAges:
	case s.HasCounts():
		ways = append(ways, mergeAges)
	default:
		ways = append(ways, "give counts or wider age groups, or for the oldest ages set open_age")
	}
	switch {
	case fault.Fault == forecast.NoConvergence && fault.Age >= 0:
		ways = append(ways, "use fit: svd")
	case fault.Fault == forecast.NoRate && fault.Year >= 0 && s.HasCounts():
		ways = append(ways, "use fit: poisson in a lee-carter analysis")
	}
	return append(ways, leaveOut)
}

// explainOrLeaveOut is [series.explain] for work on one group alone. Where the
// counts are small enough for chance to explain the error, it is [analysis.Sparse].
func (s *series) explainOrLeaveOut(err error) error {
	var fault *forecast.Error
	explained := s.explain(err)
	if !errors.As(err, &fault) || !s.HasCounts() {
		return explained
	}
	switch t, x := fault.Year, fault.Age; {
	case fault.Fault == forecast.NoConvergence:
		return analysis.Sparse(explained, s.key, msg.T("So few deaths were counted that the fit does not converge."))
	case t < 0 && s.mayLackDeaths(x):
		return analysis.Sparse(explained, s.key, msg.T("No deaths were counted at age %s in any year.", s.Ages[x]))
	case t < 0:
		return explained
	case x < 0:
		return s.year(t).Thin(explained, msg.T("Too few deaths were counted in %s to fit the model.", s.labels[t]))
	case s.Exposure[t][x] == 0 && s.singleAges:
		return s.year(t).NobodyAtRisk(x, leaveOut)
	case s.Exposure[t][x] == 0:
		return s.year(t).NobodyAtRisk(x, mergeAges+", or "+leaveOut)
	default:
		return s.year(t).Thin(explained,
			msg.T("Too few people are at risk at age %s in %s to give a death rate.", s.Ages[x], s.labels[t]))
	}
}

// mayLackDeaths reports whether chance can leave column x with no deaths in any
// year: at the lower of its neighbours' rates, it would have had only a few.
func (s *series) mayLackDeaths(x int) bool {
	const few = 10
	known := indices(len(s.Years), s.isKnown)
	overYears := func(counts [][]float64, x int) (sum float64) {
		for _, t := range known {
			sum += counts[t][x]
		}
		return sum
	}
	rate := math.Inf(1)
	for _, neighbour := range []int{x - 1, x + 1} {
		if neighbour >= 0 && neighbour < len(s.Ages) && overYears(s.Exposure, neighbour) > 0 {
			rate = min(rate, overYears(s.Deaths, neighbour)/overYears(s.Exposure, neighbour))
		}
	}
	exposure := overYears(s.Exposure, x)
	return overYears(s.Deaths, x) == 0 && (exposure == 0 || rate*exposure <= few)
}
