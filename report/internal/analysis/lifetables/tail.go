package lifetables

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

// dropEmptyTail lowers the open age to where the data can close the table.
func (m *Maker) dropEmptyTail(s *schedule) error {
	if s.Deaths != nil && !slices.ContainsFunc(s.Deaths, math.IsNaN) && !slices.ContainsFunc(s.Exposure, math.IsNaN) {
		return m.mergeEmptyCounts(s)
	}
	last, byCurve := len(s.Ages)-1, m.rules.Close == "kannisto"
	end := last
	for i := last; i > 0 && s.Ages[i].Start >= 95; i-- {
		if s.isBlank(i) {
			end = i - 1
		}
	}
	for end > 0 && s.Ages[end].Start >= 95 && at(s.Rates, end) == 0 && s.Ages[last].IsOpen() && !byCurve {
		end--
	}
	if end == last {
		return nil
	}
	check := m.job.Check("open-group", s.Key).Repair()
	if ends := at(s.qx, end) == 1 || at(s.ex, end) > 0; ends && !s.stated && math.IsNaN(at(s.Rates, end)) {
		s.Ages = append(slices.Clone(s.Ages[:end]), age.Open(s.Ages[end].Start))
		check.Note("The data close the table at age %g, so the empty rows after it were left out.", s.Ages[end].Start)
		return nil
	}
	if byCurve {
		// The curve fills the first empty age, so the one before it stays closed.
		if open := s.openAt(end + 1); end+1 < last {
			check.As(tailStatus(open), "Age %g has no rate, so the open group is %s.", open.Start, open)
		}
		return nil
	}
	open := s.openAt(end)
	s.qx, s.ex = s.qx[:min(end, len(s.qx))], s.ex[:min(end, len(s.ex))]
	check.As(tailStatus(open), "The rate after age %g is zero or missing, so the rate at that age stands for %s.",
		open.Start, open)
	return nil
}

// isBlank reports whether row i has nothing to build from.
func (s *schedule) isBlank(i int) bool {
	given := func(column []float64) bool { return !math.IsNaN(at(column, i)) }
	return !s.hasCountsAt(i) && !given(s.Rates) && !given(s.qx) && !given(s.lx) && !(at(s.ex, i) > 0)
}

// openAt makes row i the open group, and returns it.
func (s *schedule) openAt(i int) age.Group {
	s.Ages, s.stated = append(slices.Clone(s.Ages[:i]), age.Open(s.Ages[i].Start)), true
	return s.Ages[i]
}

func tailStatus(open age.Group) result.Status {
	if open.Start >= input.OldestAge {
		return result.Note
	}
	return result.Warn
}

// mergeEmptyCounts widens the open group until it has deaths, and takes in any old age with nobody at risk.
func (m *Maker) mergeEmptyCounts(s *schedule) error {
	last := len(s.Ages) - 1
	if !s.Ages[last].IsOpen() {
		return nil
	}
	// Deaths with nobody at risk are for choose to report.
	unexposed := func(i int) bool { return s.Exposure[i] == 0 && s.Deaths[i] > 0 && s.Ages[i].Start < input.OldestAge }
	open := last
	for i := last; i >= 0 && s.Ages[i].Start >= input.OldAge; i-- {
		if unexposed(i) {
			return nil
		} else if s.Exposure[i] == 0 {
			open = i
		}
	}
	deaths, exposure := 0.0, 0.0
	for i := last; i >= 0; i-- {
		deaths, exposure = deaths+s.Deaths[i], exposure+s.Exposure[i]
		switch {
		case unexposed(i):
			return nil
		case i > open || deaths == 0 || exposure == 0:
			continue
		case i == last:
			return nil
		}
		merged := age.Open(s.Ages[i].Start)
		m.job.Check("open-group", s.Key).Repair().As(tailStatus(merged),
			"The oldest ages have no deaths or nobody at risk, so they were merged into %s.", merged)
		return s.pool(append(slices.Clone(s.Ages[:i]), merged))
	}
	err := s.errorf(last, "there are no deaths at any age, so there is no life table; "+
		"pool several years, or leave the group out with where")
	return s.Thin(err, msg.T("There are no deaths at any age, so there is no life table."))
}
