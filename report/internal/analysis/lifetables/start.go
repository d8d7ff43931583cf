package lifetables

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

// choose settles, age by age, the rate or the probability that the table is built from.
func (m *Maker) choose(s *schedule) error {
	n := len(s.Ages)
	m.chosen = m.chosen[:0]
	for range 2 * n {
		m.chosen = append(m.chosen, math.NaN())
	}
	s.m, s.q, s.counted = m.chosen[:n:n], m.chosen[n:], true
	var errs []error
	first := m.rules.From
	if first == "" && s.Deaths == nil {
		first = m.mostPrecise(s)
	}
	sources := slices.DeleteFunc([]string{first, "counts", "mx", "qx", "lx"},
		func(source string) bool { return source == "" || s.column(source) == nil })
	for i := range s.Ages {
		from := s.takeFirst(i, sources)
		s.counted = s.counted && from == "counts"
		if i == 0 && s.Deaths != nil {
			m.reportBirths(s, from == "counts" && !math.IsNaN(s.q[0]))
		}
		if from == "" && i < n-1 && s.lacksPeopleFrom(i) {
			return analysis.Worst(append(errs, m.adviseYoungerAges(s, i))...)
		} else if err := m.checkRow(s, i, from); err != nil {
			errs = append(errs, err)
		} else if from != "" && from != cmp.Or(m.rules.From, from) && i < n-1 {
			m.job.Check("starting-column", nil).Once().
				Note("Where %s has no value, the table starts from %s.", msg.Name(m.rules.From), msg.Name(from))
		}
		if s.q[i] == 1 && i < n-1 {
			errs = append(errs, m.endAt(s, i, from))
			break
		}
	}
	return analysis.Worst(errs...)
}

// checkRow refuses a row whose value, taken from a source, cannot be used. Where there is none, from is "".
func (m *Maker) checkRow(s *schedule, i int, from string) error {
	group, isLast := s.Ages[i], i == len(s.Ages)-1
	switch {
	case at(s.Deaths, i) > 0 && at(s.Exposure, i) == 0:
		return s.NobodyAtRisk(i, "merge the oldest ages with open_age")
	case from == "lx" && s.q[i] < 0:
		return s.errorf(i+1, "lx rises from %g to %g at age %s; survivors can only fall, so correct one of the two",
			s.lx[i], s.lx[i+1], s.Ages[i+1])
	case from == "counts" && s.q[i] > 1:
		return s.errorf(i, "there are %g infant deaths but only %g births; check their units", s.Deaths[i], s.births)
	case s.q[i] > 1 || s.q[i] < 0:
		return s.noProbability(i, s.q[i])
	case s.m[i] < 0:
		return s.errorf(i, "the death rate at age %s is %g, and cannot be negative; correct it", group, s.m[i])
	case from != "", isLast && (m.rules.Close == "kannisto" || s.lastE > 0):
		return nil
	case at(s.Exposure, i) == 0:
		return s.NobodyAtRisk(i, "pool several years, or merge ages with abridge or open_age")
	case !isLast || s.Deaths != nil:
		return s.errorf(i, "age %s has no value to start from: its count, rate or probability is missing; "+
			"fill it in, or leave such groups or ages out with where", group)
	}
	return nil
}

func (s *schedule) noProbability(i int, q float64) error {
	return s.errorf(i, "the probability of dying at age %s is %g, and must lie between 0 and 1; "+
		"correct it, or declare the units of the dataset if it is per 1,000", s.Ages[i], q)
}

// endAt ends the table at row i, which nobody survives.
func (m *Maker) endAt(s *schedule, i int, from string) error {
	group, status := s.Ages[i], result.Note
	for j := i + 1; j < len(s.Ages); j++ {
		if from == "lx" && !(at(s.lx, j) > 0) || from == "qx" && !(at(s.qx, j) < 1) {
			continue
		}
		if group.Start < input.OldAge {
			return s.errorf(i, "nobody survives age %s, yet the data go on at age %s; correct one of the two",
				group, s.Ages[j])
		}
		status = tailStatus(group)
	}
	if group.Start < input.OldAge {
		status = result.Warn
	}
	m.job.Check("open-group", s.Key).Repair().
		As(status, "Nobody survives age %s in the data, so the table ends there.", group)
	s.Ages, s.stated = s.Ages[:i+1], true
	return nil
}

// reportBirths says when births go unused, or are too many or too few for the infants.
func (m *Maker) reportBirths(s *schedule, used bool) {
	if !used {
		if s.Table.Has("births") {
			m.job.Check("births", nil).Note("Births are used only where they stand beside the deaths of age 0 alone. " +
				"Elsewhere the table starts from the death rate.")
		}
		return
	}
	m.used.births = true
	if infants := s.Exposure[0]; infants >= 100 && (s.births > 1.6*infants || s.births < infants/1.6) {
		m.job.Check("births", s.Key).
			Warn("There are %.0f births but %.0f person-years at age 0, and the two should be "+
				"close. The births may cover other years or sexes than the deaths.", s.births, infants)
	}
}

// takeFirst fills row i from the first source that has a value there, and returns that source or "".
func (s *schedule) takeFirst(i int, sources []string) string {
	open, infants := s.Ages[i].IsOpen(), s.Ages[i] == age.Group{Start: 0, Width: 1}
	for _, source := range sources {
		switch {
		case source == "counts" && infants && s.births > 0 && at(s.Deaths, i) >= 0:
			s.q[i] = s.Deaths[i] / s.births
		case source == "counts" && s.hasCountsAt(i):
			s.m[i] = s.Deaths[i] / s.Exposure[i]
		case source == "mx" && !math.IsNaN(at(s.Rates, i)):
			s.m[i] = s.Rates[i]
		case source == "qx" && !math.IsNaN(at(s.qx, i)) && !open:
			s.q[i] = s.qx[i]
		case source == "lx" && at(s.lx, i) > 0 && at(s.lx, i+1) >= 0 && !open:
			s.q[i] = 1 - s.lx[i+1]/s.lx[i]
		default:
			continue
		}
		return source
	}
	return ""
}
