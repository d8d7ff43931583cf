package lifetables

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/dataset/identity"
	"github.com/graunt/graunt/report/internal/msg"
)

// roundingMatters is the error in life expectancy, in years, from which a rounded column gives way to a finer one.
const roundingMatters = 0.05

// mostPrecise returns the column to start from in the place of the usual one, if
// that is so coarsely rounded that it matters and another is much finer, or "".
func (m *Maker) mostPrecise(s *schedule) string {
	columns := slices.DeleteFunc([]string{"mx", "qx", "lx"}, func(name string) bool { return s.column(name) == nil })
	if len(columns) < 2 {
		return ""
	}
	usual := s.roundingError(columns[0])
	if usual < roundingMatters {
		return ""
	}
	best := slices.MinFunc(columns[1:],
		func(a, b string) int { return cmp.Compare(s.roundingError(a), s.roundingError(b)) })
	if !(s.roundingError(best) < usual/3) || m.gainsNothing(s, columns[0], best) {
		return ""
	}
	m.job.Check("starting-column", nil).Once().
		Note("The table starts from %s, since %s is too coarsely rounded.", msg.Name(best), msg.Name(columns[0]))
	return best
}

// gainsNothing reports whether two columns give the same table, as when the short
// numbers of one are exact, or the second gives none.
func (m *Maker) gainsNothing(s *schedule, one, other string) bool {
	rules := *m.rules
	rules.From = one
	first, _, err := m.try(s.Group, rules)
	rules.From = other
	second, _, otherErr := m.try(s.Group, rules)
	return otherErr != nil || err == nil && math.Abs(first.E[0]-second.E[0]) < 1e-6
}

// column returns one of those that a table can start from.
func (s *schedule) column(name string) []float64 {
	switch name {
	case "counts":
		return s.Deaths
	case "mx":
		return s.Rates
	case "qx":
		return s.qx
	}
	return s.lx
}

// roundingError returns two standard deviations of what the rounding of a column
// does to life expectancy. A change in the risk at one age moves it by that
// change times the years left, here taken to fall evenly to nothing at 80.
func (s *schedule) roundingError(name string) float64 {
	values := s.column(name)
	step := identity.Step(values)
	if !slices.ContainsFunc(values, func(x float64) bool { return x > 0 }) {
		return math.Inf(1)
	}
	variance := 0.0
	for _, group := range s.Ages[:len(s.Ages)-1] {
		effect := max(80-group.Start, 0)
		switch name {
		case "mx":
			effect *= group.Width
		case "lx":
			effect = group.Width / values[0]
		}
		variance += effect * effect * step * step / 12
	}
	return 2 * math.Sqrt(variance)
}
