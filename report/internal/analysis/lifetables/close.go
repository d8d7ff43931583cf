package lifetables

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// close settles what the last row is, and what gives the years lived from there on.
func (m *Maker) close(s *schedule) error {
	if s.lastE > 0 { // from the ages at death
		return nil
	}
	w := len(s.Ages) - 1
	q := at(s.qx, w)
	if q > 1 || q < 0 {
		return s.noProbability(w, q)
	}
	if !s.stated && q < 1 && w > 0 && !s.counted {
		// A plain last age with survivors is as wide as the one before it.
		s.Ages[w].Width = s.Ages[w-1].Width
		if from := m.rules.From; from == "qx" || from == "lx" || math.IsNaN(s.m[w]) {
			s.m[w], s.q[w] = math.NaN(), q
		}
	} else if !s.stated && q != 1 && m.openedAt != s.Ages[w] {
		m.openedAt = s.Ages[w]
		m.job.Check("open-group", nil).
			Note("The last age, %g, is taken to mean %g and over.", s.Ages[w].Start, s.Ages[w].Start)
	}
	last, e := s.Ages[w], at(s.ex, w)
	if last.IsOpen() && !(e > 0) {
		e = at(s.ax, w)
	}
	hasRate := !math.IsNaN(s.m[w]) || !math.IsNaN(s.q[w])
	switch how := m.rules.Close; {
	case how == "ex" && !(e > 0):
		return s.errorf(w, "close: ex needs the life expectancy at age %g, and the data have none; add it, "+
			"or choose another close", last.Start)
	case !last.IsOpen() && (s.q[w] == 1 || q == 1) && (e > 0 || at(s.Rates, w) > 0 || q == 1 && how == "kannisto"):
		// Everyone dies in this group, so it is the open one, and the data say how long they live.
		if s.Ages[w], s.q[w] = age.Open(last.Start), math.NaN(); math.IsNaN(s.m[w]) {
			s.m[w] = at(s.Rates, w)
		}
		m.job.Check("open-group", s.Key).Repair().
			Note("Nobody survives the group %s in the data, so it is taken as %s.", last, s.Ages[w])
		return m.close(s)
	case s.q[w] == 1:
		return nil
	case !last.IsOpen() && !hasRate:
		s.Ages[w] = age.Open(last.Start)
		return m.close(s)
	case how == "kannisto":
		s.extend, s.counted, s.lastE = true, false, last.Width
		if last.IsOpen() {
			s.lastE = 1 // stands in until the closed rows are known
		}
	case how == "ex", how == "" && e > 0 && (!last.IsOpen() || !(s.m[w] > 0)):
		s.lastE, s.counted = e, false
		m.used.ex = true
		m.job.Check("open-group", nil).
			Note("The years lived from the last age on come from the life expectancy that the data give there.")
	case !last.IsOpen():
		return m.openClosedRow(s)
	case s.m[w] == 0:
		return m.orCurve(s, s.errorf(w, "the death rate of the open group %s is 0, which would let people live for "+
			"ever; drop that row so that the one before becomes the open group", last))
	case !hasRate:
		return m.closeUnaided(s)
	}
	return nil
}

// closeUnaided closes a table whose open group has neither a rate nor an
// expectation. It assumes one only where too few are left for that to matter much.
func (m *Maker) closeUnaided(s *schedule) error {
	w := len(s.Ages) - 1
	last := s.Ages[w]
	if w == 0 || last.Start < input.OldestAge-1 || !(s.q[w-1] > 0 || s.m[w-1] > 0) {
		return m.orCurve(s, s.errorf(w, "probabilities and survivors say nothing about how long people live at %s; "+
			"give mx or ex for that row", last))
	}
	before, check := s.Ages[w-1], m.job.Check("open-group", s.Key).Repair()
	if !s.stated && at(s.qx, w) == 1 && before.Width == 1 && s.q[w-1] >= 0.5 {
		// An actuary's table runs on to a limiting age.
		s.Ages[w].Width, s.q[w] = 1, 1
		check.Note("The last age, %g, is taken as the limit of life: all who reach it die within the year.", last.Start)
		return nil
	}
	if s.m[w] = s.m[w-1]; math.IsNaN(s.m[w]) {
		s.m[w] = -math.Log1p(-s.q[w-1]) / before.Width
	}
	status := result.Warn
	if last.Start >= input.OldestAge+10 || m.rules.Close == "rate" {
		status = result.Note
	}
	check.As(status, "The data give no death rate or life expectancy for %s, "+
		"so the risk at age %s was taken to hold there too.", last, before)
	return nil
}

// openClosedRow lets the rate of a closed last group stand for all older ages too.
func (m *Maker) openClosedRow(s *schedule) error {
	w := len(s.Ages) - 1
	last, status := s.Ages[w], result.Note
	if m.rules.Close == "" {
		if status = result.Warn; last.Start < input.OldAge {
			wayOut := diag.Phrase("or write the last age as %q if that is what it means", age.Open(last.Start))
			if offered := m.offer(s.whole, byCurve); offered != nil {
				wayOut = diag.Phrase("or set %s to extend the death rates by a curve", offered)
			}
			return s.errorf(w, "the data end with the closed group %s, and a life table needs all older ages too; "+
				"add them, %v", last, wayOut)
		}
	}
	if math.IsNaN(s.m[w]) {
		s.m[w] = lifetable.Rate(last.Width, s.q[w], last.Width/2)
	}
	if s.m[w] == 0 {
		return m.orCurve(s,
			s.errorf(w, "nobody dies in the last group, %s, so it cannot close the table; drop that row", last))
	}
	s.Ages = append(slices.Clone(s.Ages[:w]), age.Open(last.Start))
	said := msg.T("The data end with the closed group %s. Its death rate was taken to hold at all older ages, as %s.",
		last, s.Ages[w])
	if status == result.Warn && m.offer(s.whole, byCurve) != nil {
		said = msg.Join(said, msg.T("To let it go on rising, set %s.", byCurve))
	}
	m.job.Check("closed-last-age", m.endingAt(s, last)).Repair().Say(status, said)
	return nil
}

// endingAt returns the group to name for its last age, or nil where that is the last age of all the data.
func (m *Maker) endingAt(s *schedule, last age.Group) tidy.Key {
	if data := s.whole.Table; m.oldest.of != data {
		m.oldest.of, m.oldest.age = data, slices.Max(data.Column("age").Num)
	}
	if last.Start == m.oldest.age {
		return nil
	}
	return s.Key
}

// extend returns the expectation of life at the last age from a Kannisto curve through the closed rows of t.
func (m *Maker) extend(s *schedule, t *lifetable.Table) (float64, error) {
	w := len(t.Ages) - 1
	last := t.Ages[w]
	top := w
	if i := t.Ages.Index(input.OldestAge); i >= 3 {
		top = i // older rates rest on too few deaths to steer the curve
	}
	// The fit takes twenty years of age and at least three groups, if adult ones will do.
	from := max(min(max(60, t.Ages[top].Start-20), t.Ages[max(top-3, 0)].Start), 45)
	if top == w {
		top++
	}
	curve, err := lifetable.FitKannisto(t.Ages[:top], t.M[:top], from)
	if err != nil {
		return 0, s.errorf(w, "%v; give mx or ex for the last age and remove close", err)
	}
	m.used.kannisto = true
	if last.Start < input.OldAge {
		m.job.Check("long-extension", nil).Once().Warn("The data stop at age %g, so the rest of life is extrapolated, "+
			"and life expectancy can be years out. Give the death rate or the life expectancy of the last group.",
			last.Start)
	}
	m.job.Check("open-group", nil).Repair().Once().
		Note("Life beyond the last closed age follows a Kannisto curve fitted to the death rates from age %g on.", from)
	if last.IsOpen() {
		return curve.Expectation(last.Start), nil
	}
	return t.A[w]*t.Q[w] + (1-t.Q[w])*(last.Width+curve.Expectation(last.End())), nil
}
