package incomplete

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/compute/indirect"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[childOptions]{
		Name: "child-mortality", Run: runChildMortality,
		Doc: "Child mortality and its trend, from the children ever born and surviving that mothers report.",
	})
}

type childOptions struct {
	Family string                              `yaml:"family" enum:"west,north,east,south" doc:"The Coale-Demeny family whose age pattern the children's deaths follow."`
	Date   config.Either[float64, config.Date] `yaml:"date" min:"1500" max:"2500" doc:"The middle of the fieldwork: a day, or a year with or without a fraction. By default the data's year."`
}

var (
	families   = []modeltable.Region{modeltable.West, modeltable.North, modeltable.East, modeltable.South}
	motherAges = age.Regular(5, 50)[3:10]
)

// A survey is what the mothers of one group report, and the child mortality that follows.
type survey struct {
	tidy.Group // with a row for each age group of mothers
	indirect.Mothers
	ages age.Grid
	date float64 // NaN if not known

	byFamily map[modeltable.Region][]indirect.ChildEstimate
}

func runChildMortality(job *analysis.Job, opt *childOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	columns, err := findReports(job, data)
	if err != nil {
		return err
	}
	if opt.Date.IsSet() && data.Varies("year") {
		return job.Errorf("date", "the data are of several years, which date them; remove date, or keep one with where")
	}
	family := modeltable.Region(opt.Family)
	surveys, err := input.MapSchedules(job, "data", data, func(g tidy.Group) (*survey, error) {
		s, err := columns.read(job, g)
		if err != nil {
			return nil, err
		}
		s.date = opt.dateOf(g.Key)
		if err := s.estimate(family); err != nil {
			return nil, err
		}
		s.review(job, family)
		return s, nil
	})
	if err != nil {
		return err
	}
	job.Check("young-mothers", nil).Note("The estimate from mothers aged 15-19 is unreliable, as their children die " +
		"more often than others. It is marked, and kept out of the trend.")
	job.Check("parities", nil).Otherwise("The number of children for each woman rises with age.")
	if math.IsNaN(surveys[0].date) {
		job.Check("undated", nil).Note("No date is given, so the estimates are placed in years before the survey.")
	}
	publishSurveys(job, surveys, family)
	job.Method(trussellMethod(family))
	return nil
}

func (opt *childOptions) dateOf(key tidy.Key) float64 {
	switch year := opt.Date.First; {
	case opt.Date.Second != nil:
		return census.Time(opt.Date.Second.Time)
	case year == nil:
		return lifetables.DateOf(key)
	case *year == math.Trunc(*year):
		return *year + 0.5
	default:
		return *year
	}
}

// reportColumns names the columns of the data. Of dead and surviving, one may be "".
type reportColumns struct{ women, born, dead, surviving string }

func findReports(job *analysis.Job, t *tidy.Table) (reportColumns, error) {
	find := func(names ...string) string {
		if c := input.Find(t, names...); c != nil {
			return c.Name
		}
		return ""
	}
	c := reportColumns{
		women:     find("women", "number of women", "all women"),
		born:      find("born", "children ever born", "children born", "ever born", "ceb"),
		dead:      find("dead", "children dead", "dead children", "cd"),
		surviving: find("surviving", "children surviving", "surviving children", "children alive", "alive", "cs"),
	}
	if err := job.Need("data", t, "age", cmp.Or(c.women, "women"), cmp.Or(c.born, "born")); err != nil {
		return c, err
	}
	if c.dead == "" && c.surviving == "" {
		return c, job.Errorf("data", "%q has no column dead or surviving (it has %s); "+
			"name one in the dataset, as in columns: {surviving: HEADER}", t.Name, diag.Some(t.Names(), 12))
	}
	return c, input.Reserve(job, "data", t, "family", "date", "parity", "multiplier", "reliability", "change")
}

// read returns a group's reports in five-year groups, from 15-19 on as far as they go.
func (c reportColumns) read(job *analysis.Job, g tidy.Group) (*survey, error) {
	counts := map[string]agesex.Schedule{}
	for _, name := range []string{c.women, c.born, c.dead, c.surviving} {
		if name == "" {
			continue
		}
		column, err := agesex.Read(g, name)
		if err != nil {
			return nil, err
		}
		counts[name] = column.Closed(5)
	}
	women := counts[c.women]
	dead, err := c.deadOf(counts)
	if err != nil {
		return nil, err
	}
	s := new(survey)
	s.Sex, s.Women = input.Sex(g.Key), women.EqualGroups(15, 5)
	n := min(len(s.Women), len(motherAges))
	if n < 3 {
		return nil, women.Errorf(0, "the method needs the women aged 15-19, 20-24 and 25-29, and the data run from %s "+
			"to %s; give those groups, or single years", women.Ages[0], women.Last())
	}
	s.ages, s.Women = motherAges[:n], s.Women[:n]
	s.Born, s.Dead = counts[c.born].EqualGroups(15, 5)[:n], dead.EqualGroups(15, 5)[:n]
	s.Group = input.OnGrid(women.Group, women.Ages, s.ages)
	if women.Ages[0].Start < 15 || women.Last().End() > s.ages[n-1].End() {
		job.Check("ages-left-out", nil).Once().Note("Only the women aged 15 to %g are used.", s.ages[n-1].End()-1)
	}
	return s, s.checkCounts(women)
}

// deadOf returns the children who have died, and refuses more of them, or more survivors, than were born.
func (c reportColumns) deadOf(counts map[string]agesex.Schedule) (agesex.Schedule, error) {
	born := counts[c.born]
	dead, surviving := counts[c.dead].Values, counts[c.surviving].Values
	var errs diag.List
	for i, all := range born.Values {
		switch {
		case dead != nil && dead[i] > all:
			errs.Add(born.Errorf(i, "women aged %s have more children dead (%g) than ever born (%g); "+
				"the two columns may be swapped, or in different units", born.Ages[i], dead[i], all))
		case surviving != nil && surviving[i] > all:
			errs.Add(born.Errorf(i, "women aged %s have more children surviving (%g) than ever born (%g); "+
				"the two columns may be swapped, or in different units", born.Ages[i], surviving[i], all))
		case dead != nil && surviving != nil && math.Abs(dead[i]+surviving[i]-all) > max(1, all/1000):
			errs.Add(born.Errorf(i, "the children dead (%g) and surviving (%g) of women aged %s do not add up to "+
				"those ever born (%g); correct them, or ignore one column", dead[i], surviving[i], born.Ages[i], all))
		}
	}
	if dead == nil {
		dead = slices.Clone(born.Values)
		for i, alive := range surviving {
			dead[i] -= alive
		}
	}
	born.Values = dead
	return born, errs.Err()
}

// mostChildren is more than the women of any population have borne, on average.
const mostChildren = 12

func (s *survey) checkCounts(women agesex.Schedule) error {
	for i, group := range s.ages {
		switch {
		case s.Women[i] == 0 || s.Born[i] == 0:
			err := s.Errorf(i, "there are no women aged %s, or they have no children; correct that, or pool "+
				"areas", group)
			return women.Thin(err, msg.T("No children are reported by women aged %s.", group))
		case s.parity(i) > mostChildren:
			return s.Errorf(i, "women aged %s have %.4g children each, which no population has; the women may be "+
				"in thousands, and if so, declare the units of the dataset", group, s.parity(i))
		case i >= 2 && s.Dead[i] > 0.7*s.Born[i] && s.Born[i] >= 20:
			return s.Errorf(i, "%.0f%% of the children of women aged %s have died, which no population has; the "+
				"column may hold the other children, so name it rightly, as in columns: {surviving: HEADER} or "+
				"{dead: HEADER}",
				100*s.Dead[i]/s.Born[i], group)
		}
	}
	return nil
}

func (s *survey) parity(i int) float64 { return s.Born[i] / s.Women[i] }

func isImpossible(e indirect.ChildEstimate) bool { return e.Multiplier <= 0 || e.Q >= 1 }

// estimate applies the method for every family, and holds that the chosen one gives a result.
func (s *survey) estimate(chosen modeltable.Region) (err error) {
	s.byFamily = map[modeltable.Region][]indirect.ChildEstimate{}
	for _, family := range families {
		if s.byFamily[family], err = s.Trussell(family); err != nil {
			return s.Errorf(0, "%v; correct the data", err)
		}
	}
	switch {
	case slices.ContainsFunc(s.byFamily[chosen][1:], isImpossible):
		err = s.Errorf(0, "women aged 15-19, 20-24 and 25-29 have %.3g, %.3g and %.3g children each, which gives the "+
			"method no valid multipliers; count all women, with children or without",
			s.parity(0), s.parity(1), s.parity(2))
		return analysis.Sparse(err, s.Key, msg.T("The numbers of children give the method no valid multipliers."))
	case !(s.single(chosen).Q5 > 0):
		err = s.Errorf(2, "the share of children who have died among those of women aged 25-34 lies beyond every "+
			"model table; check the counts, or pool areas")
		return analysis.Sparse(err, s.Key, msg.T("The share of children who have died lies beyond every model table."))
	}
	return nil
}

// column returns one figure for each age of mother.
func (s *survey) column(family modeltable.Region, figure func(indirect.ChildEstimate) float64) []float64 {
	values := make([]float64, len(s.ages))
	for i, e := range s.byFamily[family] {
		values[i] = figure(e)
	}
	return values
}

func q5Of(e indirect.ChildEstimate) float64          { return e.Q5 }
func q0Of(e indirect.ChildEstimate) float64          { return e.Q0 }
func yearsBeforeOf(e indirect.ChildEstimate) float64 { return e.YearsBefore }

func (s *survey) dateOf(e indirect.ChildEstimate) float64 { return s.date - e.YearsBefore }

// single returns the one figure that stands for the survey.
func (s *survey) single(family modeltable.Region) lifetables.ChildEstimate {
	return lifetables.MeanOfMothers(s.ages.Starts(),
		s.column(family, q5Of), s.column(family, q0Of), s.column(family, s.dateOf))
}

func (s *survey) review(job *analysis.Job, family modeltable.Region) {
	estimates := s.byFamily[family]
	var beyond []age.Group
	for i := 1; i < len(s.ages); i++ {
		switch younger, older := s.ages[i-1], s.ages[i]; {
		case s.parity(i) < s.parity(i-1) && older.Start < 40:
			job.Check("parities", s.Key).Warn("Women aged %s report fewer children (%.2f each) than those aged %s "+
				"(%.2f). Children may have been left out, or the counts mixed up.",
				older, s.parity(i), younger, s.parity(i-1))
		case estimates[i].YearsBefore <= estimates[i-1].YearsBefore:
			job.Check("dates-out-of-order", s.Key).Warn("The estimate from women aged %s is dated no earlier than "+
				"that from women aged %s. Fertility does not follow the pattern that the method "+
				"assumes.", older, younger)
		}
		if math.IsNaN(estimates[i].Q5) {
			beyond = append(beyond, s.ages[i])
		}
	}
	if beyond != nil {
		job.Check("outside-range", s.Key).Warn("No model table has the mortality that women aged %s report, "+
			"so it cannot be put on the common scale.", msg.And(beyond))
	}
	if s.parity(0) >= 1 {
		job.Check("parities", s.Key).Warn("Women aged 15-19 have %.2f children each. Only mothers may have been "+
			"counted, where the method needs all women.", s.parity(0))
	}
	// With fewer dead children than this, chance alone moves the figure by a fifth.
	const fewDead = 100
	if dead := floats.Sum(s.Dead[2:min(4, len(s.Dead))]); dead < fewDead {
		job.Check("small-counts", s.Key).Warn("The single figure rests on only %.0f children who have died, "+
			"so chance alone may move it by a fifth or more.", dead)
	}
}
