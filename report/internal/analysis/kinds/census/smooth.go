package census

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

type poolStep struct {
	FirstAge int `yaml:"first_age" min:"0" max:"4" doc:"Where the five-year groups start. Above 0, a later step should regroup them."`
	OpenAge  int `yaml:"open_age" min:"5" max:"200" doc:"The highest age at which the open group may start; by default that of the data."`
}

var poolMethod = result.Method{Summary: msg.T("Ages are added up into five-year groups.")}

func (p *poolStep) plan(st *step) (change, error) {
	return st.eachSex(func(_ *history, s *agesex.Schedule) error {
		if float64(p.OpenAge) > s.Last().Start {
			input.NoteShortOf(st.job, float64(p.OpenAge), s.Last())
		}
		starts, open := []float64{0}, min(s.Last().Start, float64(cmp.Or(p.OpenAge, oldestAge)))
		for x := float64(p.FirstAge); x <= open; x += 5 {
			starts = append(starts, x)
		}
		grid := age.FromStarts(slices.Compact(starts)...)
		counts, err := s.Pool(grid)
		if err != nil {
			return fmt.Errorf("%w; the data must run from age 0 to an open group, "+
				"in groups that fit into the new ones", err)
		}
		s.Ages, s.Values = grid, counts
		st.note("Ages were added up into five-year groups from age %d, ending with %s.", p.FirstAge, s.Last())
		return nil
	}), nil
}

var graduateMethod = result.Method{
	Summary: msg.T("Each group with two like groups on either side loses part of its fourth difference: " +
		"1/16 in the United Nations formula, 1/36 in the light one."),
	Formulas: []string{`P'_x = P_x - \frac{P_{x-10} - 4P_{x-5} + 6P_x - 4P_{x+5} + P_{x+10}}{c}`},
}

var graduated = map[census.Formula]msg.Key{
	census.UnitedNations: "The groups from %s to %s were graduated by the United Nations formula. " +
		"The others stay as they were, and the total is not kept.",
	census.Light: "The groups from %s to %s were graduated by the light formula. " +
		"The others stay as they were, and the total is not kept.",
}

func (o *stepOptions) planGraduation(st *step) (change, error) {
	formula := census.Formula(*o.Graduate)
	return st.eachSex(func(_ *history, s *agesex.Schedule) error {
		from, to := longestEqualRun(s.Ages)
		if s.Ages[from].Width == 1 {
			return errors.New("the formula is for five-year groups, and these are single years; " +
				"put the step pool: {} before it")
		}
		counts, err := census.Graduate(s.Values[from:to], formula)
		if err != nil {
			return tooFew(err, *s, s.Ages[from:],
				"pool the oldest ages first, with a lower open_age, or use the light formula")
		}
		copy(s.Values[from:], counts)
		ages := shown(s.Ages)
		st.note(graduated[formula], ages[from+2], ages[to-3])
		return nil
	}), nil
}

// longestEqualRun returns the bounds of the longest run of groups of one width.
func longestEqualRun(grid age.Grid) (from, to int) {
	start := 0
	for i, group := range grid {
		if group.Width != grid[start].Width {
			start = i
		}
		if i+1-start > to-from {
			from, to = start, i+1
		}
	}
	return from, to
}

var smoothMethod = result.Method{
	Summary: msg.T("Three adjacent groups are evened out, and keep their sum."),
	Formulas: []string{
		`e = A - 2B + C, \quad A' = A - \tfrac{e}{8}, \quad B' = B + \tfrac{e}{4}, \quad C' = C - \tfrac{e}{8}`,
	},
}

func (o *stepOptions) planSmoothing(st *step) (change, error) {
	ages := o.Smooth
	three := equalGroups(ages.Low, span(ages)/3, 3)
	return st.eachSex(func(_ *history, s *agesex.Schedule) error {
		i := s.Ages.Index(ages.Low)
		if i < 0 || i+3 > len(s.Ages) || !slices.Equal(s.Ages[i:i+3], three) {
			return st.job.Errorf(st.option, "ages %s are not three closed groups of equal width; "+
				"give the first and the last age of three, such as 15-29", ages)
		}
		counts, err := census.SmoothThree(s.Values[i], s.Values[i+1], s.Values[i+2])
		if err != nil {
			return tooFew(err, *s, three, "choose other groups")
		}
		copy(s.Values[i:], counts)
		st.note("The three groups at ages %s were evened out, and keep their sum.", ages)
		return nil
	}), nil
}
