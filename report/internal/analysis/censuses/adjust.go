package censuses

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

func init() {
	analysis.Register(analysis.Kind[adjustOptions]{Name: "adjust-population", Doc: "A census corrected, smoothed and moved to another date, step by step.", Run: runAdjust})
}

type adjustOptions struct {
	Registration registration `yaml:",inline"`
	Steps        []step       `yaml:"steps" required:"true" doc:"What to do to the population, in order."`
	WholeNumbers bool         `yaml:"whole_numbers" doc:"Round the population to whole persons after every step, as printed reports do."`
}

// A step has one of its actions set.
type step struct {
	Name         string        `yaml:"name" doc:"The name of the step's table and figure; by default that of its action."`
	Pool         *poolStep     `yaml:"pool" doc:"Add ages up into five-year groups."`
	Graduate     *string       `yaml:"graduate" enum:"un,light" doc:"Graduate the groups by the United Nations formula, or by a lighter one."`
	Smooth       config.Range  `yaml:"smooth" doc:"The ages of three adjacent groups to even out, such as 15-29."`
	Correct      *correctStep  `yaml:"correct" doc:"Allow for people who were not counted, or for births and deaths that were not registered."`
	Children     *childrenStep `yaml:"children" doc:"Replace the count of children by their births less their deaths."`
	CarryForward *carryStep    `yaml:"carry_forward" doc:"Carry the population forward by up to five years."`
	Regroup      *regroupStep  `yaml:"regroup" doc:"Bring shifted age groups back to 0-4, 5-9 and so on."`
	MidYear      *midYearStep  `yaml:"mid_year" doc:"Shift the population to 1 July."`
	Rates        config.Ref    `yaml:"rates" doc:"A year's births or deaths by age, to divide by the population."`
}

// An action is what a step can do.
type action struct {
	option  string
	given   bool
	run     func(a *adjustment) error
	title   string
	method  string
	formula string
}

func (s *step) actions() []action {
	return []action{
		{"pool", s.Pool != nil, s.Pool.run, "Five-year age groups", "Ages are added up into five-year groups.", ""},
		{"graduate", s.Graduate != nil, s.graduate, "Graduation", "Each group with two like groups on either side loses part of its fourth difference: 1/16 in the United Nations formula, 1/36 in the light one.",
			`P'_x = P_x - \frac{P_{x-10} - 4P_{x-5} + 6P_x - 4P_{x+5} + P_{x+10}}{c}`},
		{"smooth", s.Smooth.IsSet, s.smooth, "Smoothing of three groups", "Three adjacent groups are evened out, and keep their sum.",
			`e = A - 2B + C, \quad A' = A - \tfrac{e}{8}, \quad B' = B + \tfrac{e}{4}, \quad C' = C - \tfrac{e}{8}`},
		{"correct", s.Correct != nil, s.Correct.run, "Correction for incomplete counts", "Counts are divided by their completeness.", ""},
		{"children", s.Children != nil, s.Children.run, "Children from births and deaths", "The count of children is replaced by the births of their cohorts less their deaths.", cohortFormula},
		{"carry_forward", s.CarryForward != nil, s.CarryForward.run, "The population carried forward", "Each cohort loses its share of the deaths in the age groups that it passes through, and the survivors of new births are added. Nobody migrates.",
			`N_{x+T} = P_x - \left(1 - \tfrac{T}{10}\right) D_x - \tfrac{T}{10} D_{x+5}`},
		{"regroup", s.Regroup != nil, s.Regroup.run, "Back to the usual age groups", "The number of people above each multiple of five years is read from a cubic through the numbers above four bounds of the shifted groups.",
			`U(x + 5u) = U(x) - u N_x - \tbinom{u}{2} \Delta N_x - \tbinom{u}{3} \Delta^2 N_x`},
		{"mid_year", s.MidYear != nil, s.MidYear.run, "The population at mid-year", "The population is shifted to 1 July along straight lines in time.", ""},
		{"rates", s.Rates.IsSet(), s.rates, "Rates", "A rate is the year's events divided by the population.", ""},
	}
}

// A stock is the populations at a date, which is zero if it is not known.
type stock struct {
	people []schedule
	date   time.Time
}

// An adjustment is an adjust-population analysis being run.
type adjustment struct {
	job      *analysis.Job
	registry *registry
	whole    bool // whether each step ends in whole persons
	stock
	adjusted *stock // as it stood before it was first moved to another date
	carried  *stock // as it stood before it was last carried forward

	// Of the step in hand:
	path, name string
	details    *tidy.Builder // its workings, if it has any
	said       said

	corrections map[string]string // for "births" and "deaths", the option of the last correction
	tables      []*tidy.Table
	figures     []result.Figure
	totals      *tidy.Builder
}

func runAdjust(job *analysis.Job, opt *adjustOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	a := &adjustment{job: job, whole: opt.WholeNumbers, totals: tidy.NewBuilder("totals", msg.T("The total after each step")), corrections: map[string]string{}}
	if a.people, err = readPeople(job, "data", data); err != nil {
		return err
	}
	if a.registry, err = newRegistry(job, &opt.Registration, data); err != nil {
		return err
	}
	if len(opt.Steps) == 0 {
		return job.Errorf("steps", "there are no steps; list at least one, such as - graduate: un")
	}
	a.date = opt.Registration.Date.Time
	counted := a.people
	a.addTotals("counted", counted)
	for i := range opt.Steps {
		if err := cmp.Or(job.Context.Err(), a.take(&opt.Steps[i], "steps."+strconv.Itoa(i))); err != nil {
			return err
		}
	}
	if err := cmp.Or(a.unusedCorrection("births"), a.unusedCorrection("deaths")); err != nil {
		return err
	}
	if a.registry.births != nil && !a.registry.used["register"] {
		return job.Errorf("births", "no step uses births and deaths; add the step children, carry_forward or mid_year, or remove them")
	}
	if a.whole {
		job.Check("whole-numbers", nil).Repair().Note("The population was rounded to whole persons after every step, so a step that keeps the total may move it by a few.")
	}
	a.publish(counted)
	return nil
}

func (a *adjustment) take(s *step, path string) error {
	var names, given []string
	var chosen action
	for _, act := range s.actions() {
		if names = append(names, act.option); act.given {
			given, chosen = append(given, act.option), act
		}
	}
	if len(given) != 1 {
		return a.job.Errorf(path, "a step does one thing, and this has %s; give each its own dash, and choose from %s", cmp.Or(strings.Join(given, " and "), "none"), strings.Join(names, ", "))
	}
	if err := a.nameStep(s, path, strings.ReplaceAll(chosen.option, "_", "-")); err != nil {
		return err
	}
	before := a.people
	a.path, a.details, a.said = path+"."+chosen.option, tidy.NewBuilder(a.name+"-workings", msg.Label(chosen.title+": workings")), said{}
	if err := chosen.run(a); err != nil {
		return diag.Prefix(err, a.job.At(a.path), "")
	}
	if m := &a.job.Result.Method; !strings.Contains(m.Summary.String(), chosen.method) {
		if m.Summary = msg.Join(m.Summary, msg.Label(chosen.method)); chosen.formula != "" {
			m.Formulas = append(m.Formulas, chosen.formula)
		}
	}
	if s.Rates.IsSet() {
		return nil
	}
	if a.whole {
		if err := a.each(rounded); err != nil {
			return err
		}
	}
	a.record(chosen.title, before)
	return nil
}

func rounded(s schedule) (schedule, error) {
	for i, count := range s.values {
		s.values[i] = math.Round(count)
	}
	return s, nil
}

func (a *adjustment) nameStep(s *step, path, fallback string) error {
	taken := func(name string) bool {
		return slices.Contains([]string{"population", "totals", "coverage", "counted"}, name) || strings.HasSuffix(name, "-workings") ||
			slices.ContainsFunc(a.tables, func(t *tidy.Table) bool { return t.Name == name })
	}
	if a.name = s.Name; a.name != "" && taken(a.name) {
		return a.job.Errorf(path+".name", "the name %q is taken; choose another", a.name)
	}
	for n := 2; a.name == "" || taken(a.name); n++ {
		if a.name = fallback; taken(a.name) {
			a.name += "-" + strconv.Itoa(n)
		}
	}
	return config.CheckName(a.name, a.job.At(path+".name"))
}

// each replaces every population by what a function makes of it. The function is handed a copy.
func (a *adjustment) each(change func(s schedule) (schedule, error)) error {
	var errs diag.List
	changed := make([]schedule, len(a.people))
	for i, s := range a.people {
		var err error
		s.values = slices.Clone(s.values)
		changed[i], err = change(s)
		errs.Add(about(a.job, a.path, s.Key, err))
	}
	a.people = changed
	return errs.Err()
}

// note records, once for the step in hand, what it did.
func (a *adjustment) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); a.said.first(text) {
		a.job.Check(a.name, nil).In(a.name).Repair().Note("%s", text)
	}
}

// moveTo records that the populations now stand at another date.
func (a *adjustment) moveTo(date time.Time, from stock) {
	if a.date = date; a.adjusted == nil {
		a.adjusted = &from
	}
	for i, s := range a.people {
		if _, dated := s.Key.Get("year"); dated {
			a.people[i].Key = s.Key.With("year", tidy.Number(float64(date.Year())))
		}
	}
}

func (a *adjustment) addTotals(name string, before []schedule) {
	for i, s := range a.people {
		total := floats.Sum(s.values)
		a.totals.Add(s.Key.With("step", tidy.Text(name)), tidy.Num("population", total), tidy.Num("change", total-floats.Sum(before[i].values)))
	}
}

// record adds the table and the figure of a step.
func (a *adjustment) record(title string, before []schedule) {
	b := tidy.NewBuilder(a.name, msg.Label(title))
	for i, s := range a.people {
		cells := []tidy.Cells{tidy.Ages(shown(s.ages)), tidy.Nums("population", s.values)}
		if old := before[i]; slices.Equal(old.ages, s.ages) {
			cells = []tidy.Cells{cells[0], tidy.Nums("before", old.values), cells[1], tidy.Nums("change", floats.SubTo(make([]float64, len(s.values)), s.values, old.values))}
		}
		b.Add(s.Key, cells...)
	}
	t := bySex(describeCounts(b.Table()))
	a.tables = append(a.tables, t, describeCounts(a.details.Table()))
	a.figures = append(a.figures, beforeAndAfter(a.name, title+", before and after", a.earlier(before), t, "before", "after"))
	a.addTotals(a.name, before)
}

// earlier returns earlier populations to draw beside the present ones, in five-year groups if those are.
func (a *adjustment) earlier(people []schedule) *tidy.Table {
	b := tidy.NewBuilder("", msg.T(""))
	for i, s := range people {
		now := a.people[i]
		if now.ages[len(now.ages)/2].Width != s.ages[len(s.ages)/2].Width {
			s.values = s.run(0, 5)
			s.ages = groupsFrom(0, 5, len(s.values))
		}
		if len(s.ages) > 0 {
			b.Add(now.Key, tidy.Ages(shown(s.ages)), tidy.Nums("population", s.values))
		}
	}
	return b.Table()
}

func beforeAndAfter(name, caption string, before, after *tidy.Table, was, is string) result.Figure {
	return result.Figure{Name: name, Caption: msg.Label(caption), Y: result.Axis{Zero: true}, Layers: []result.Layer{
		{Table: after, X: "age", Y: "population", Name: msg.Label(is), ClosedOnly: true},
		{Table: before, X: "age", Y: "population", Name: msg.Label(was), Dashed: true, ClosedOnly: true},
	}}
}

// shown returns groups that start between birthdays as their lower bounds, to two decimals.
func shown(grid age.Grid) age.Grid {
	if last := grid[len(grid)-1].Start; last == math.Trunc(last) {
		return grid
	}
	bounds := make(age.Grid, len(grid))
	for i, group := range grid {
		bounds[i].Start = math.Ceil(group.Start*100-0.5) / 100
		if i > 0 && bounds[i].Start == bounds[i-1].Start {
			bounds[i].Start = group.Start
		}
	}
	return bounds
}

// describeCounts words the columns of people and events. Whole numbers are shown unless the counts are small, as in thousands.
func describeCounts(t *tidy.Table) *tidy.Table {
	digits := 2
	if c := t.Column("population"); c != nil && slices.ContainsFunc(c.Num, func(x float64) bool { return x >= 1000 }) {
		digits = 0
	}
	for _, c := range t.Columns {
		if !c.Key && c.Num != nil {
			c.Digits = digits
		}
	}
	return t.Describe("group_deaths", msg.T("Deaths in the age group"), digits).Describe("cohort_deaths", msg.T("Deaths of the cohort"), digits)
}

func (a *adjustment) publish(counted []schedule) {
	title := "The adjusted population"
	if !a.date.IsZero() {
		title += " on " + day(a.date)
	}
	coverage := tidy.NewBuilder("coverage", msg.T("The share of the adjusted population that the census counted"))
	for i, s := range cmp.Or(a.adjusted, &a.stock).people {
		count, adjusted := floats.Sum(counted[i].values), floats.Sum(s.values)
		coverage.Add(s.Key, tidy.Num("counted", count), tidy.Num("population", adjusted), tidy.Num("coverage", ratio(1, count, adjusted)))
	}
	b := tidy.NewBuilder("population", msg.Label(title))
	for _, s := range a.people {
		b.Add(s.Key, tidy.Ages(shown(s.ages)), tidy.Nums("population", s.values))
	}
	main := bySex(describeCounts(b.Table()))
	a.job.Add(main)
	a.job.Add(a.tables...)
	a.job.Add(bySex(describeCounts(a.totals.Table())), describeCounts(coverage.Table()).Describe("coverage", msg.T("Coverage"), 4))
	a.job.Draw(beforeAndAfter("population", "The population as counted and as adjusted", a.earlier(counted), main, "counted", "adjusted"))
	a.job.Draw(a.figures...)
	a.job.Result.Summary = "coverage"
	a.job.Result.Method.References = []string{selvaratnamWork, dcsWork}
}

func day(date time.Time) string { return date.Format("2 January 2006") }
