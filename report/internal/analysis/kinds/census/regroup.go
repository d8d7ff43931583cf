package census

import (
	"errors"
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

type regroupStep struct {
	Cubic     string     `yaml:"cubic" enum:"each-bound,each-group" doc:"Whether each bound is read from its own cubic, or both bounds of a group from one, as Selvaratnam did."`
	UnderFive config.Ref `yaml:"under_five" doc:"The population under 5; by default from births and deaths if they reach back five years, and else interpolated."`
	OpenAge   int        `yaml:"open_age" min:"15" max:"200" doc:"Where the open group starts; by default as high as the data allow."`
}

var regroupMethod = result.Method{
	Summary: msg.T("The number of people above each multiple of five years is read from a cubic " +
		"through the numbers above four bounds of the shifted groups."),
	Formulas: []string{`U(x + 5u) = U(x) - u N_x - \tbinom{u}{2} \Delta N_x - \tbinom{u}{3} \Delta^2 N_x`},
}

func (r *regroupStep) plan(st *step) (_ change, err error) {
	var underFive *agesex.Source
	if r.UnderFive.IsSet() {
		underFive, err = st.registry.source(st.option+".under_five", r.UnderFive, "population")
	}
	return st.eachSex(func(_ *history, s *agesex.Schedule) error {
		switch {
		case !isShifted(s.Ages):
			return errors.New("regroup needs one short group from age 0, then five-year groups to an open one, " +
				"as carry_forward and pool leave them")
		case s.Ages[0].Width == 5:
			st.note("The groups were the usual ones already, and stay as they were.")
			return nil
		}
		if err := r.interpolate(st, s); err != nil {
			return err
		}
		return settleUnderFive(st, s, underFive)
	}), err
}

// isShifted reports whether a grid has a group of at most five years from age 0, then five-year groups to an open one.
func isShifted(grid age.Grid) bool {
	from, to := longestEqualRun(grid)
	first, last := grid[0], len(grid)-1
	fiveYears := from <= 1 && to == last && grid[from].Width == 5
	return first.Start == 0 && first.Width <= 5 && fiveYears && grid[last].IsOpen()
}

// interpolate brings shifted groups back to the usual ones, of which there are two fewer.
func (r *regroupStep) interpolate(st *step, s *agesex.Schedule) error {
	shifted, open := s.Values, 5*(len(s.Values)-3)
	switch {
	case r.OpenAge%5 != 0:
		return st.job.Errorf(st.option+".open_age", "the open group cannot start at %d; "+
			"choose a multiple of 5 up to %d", r.OpenAge, open)
	case r.OpenAge > open:
		input.NoteShortOf(st.job, float64(r.OpenAge), age.Open(float64(open)))
	case r.OpenAge > 0:
		closed := r.OpenAge/5 + 2
		shifted, open = append(slices.Clone(shifted[:closed]), floats.Sum(shifted[closed:])), r.OpenAge
	}
	grid := age.Regular(5, open)
	counts, err := census.Regroup(shifted, s.Ages[0].Width, census.Cubic(r.Cubic))
	if err != nil {
		return tooFew(err, *s, grid, "give the step a lower open_age")
	}
	s.Ages, s.Values = grid, counts
	st.note("The groups were brought back to 0-4, 5-9 and so on up to %s by interpolation, which keeps the total.",
		s.Last())
	return nil
}

// settleUnderFive puts a better count in place of the interpolated one under 5, at the cost of ages 5-9.
func settleUnderFive(st *step, s *agesex.Schedule, given *agesex.Source) error {
	underFive, err := countUnderFive(st, *s, given)
	underTen := s.Values[0] + s.Values[1]
	switch {
	case err != nil:
		return err
	case tidy.IsMissing(underFive):
		st.note("Ages 0-4 were interpolated like the rest, for want of five years of births and deaths.")
		return nil
	case underFive < 0 || underFive > underTen:
		return fmt.Errorf("%.0f children under 5 do not fit into the %.0f under 10; check their units",
			underFive, underTen)
	}
	s.Values[0], s.Values[1] = underFive, underTen-underFive
	st.note("Ages 0-4 come from births and deaths, and 5-9 are the rest of those under 10.")
	return nil
}

// countUnderFive returns the count from the given table or else from the register, or an empty cell.
func countUnderFive(st *step, people agesex.Schedule, given *agesex.Source) (float64, error) {
	switch {
	case given != nil && given.Has("age"):
		children, err := given.Schedule(people.Key, "population")
		if err != nil {
			return 0, err
		}
		if counts := children.Closed(5).EqualGroups(0, 5); counts != nil {
			return counts[0], nil
		}
		return 0, children.Errorf(0, "the ages do not make up 0-4; add the rest")
	case given != nil:
		return given.Number(people.Key, "population")
	case st.registry.events == nil:
		return tidy.Missing, nil
	}
	reg, err := st.registry.register(people, 5)
	if err != nil {
		return 0, err
	}
	births, deaths, err := reg.Cohort(census.Time(st.date), 0, 5)
	if isGap(err) {
		return tidy.Missing, nil
	}
	return births - deaths, err
}
