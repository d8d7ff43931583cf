package census

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

// stepOptions have one of their actions set.
type stepOptions struct {
	Name         string        `yaml:"name" doc:"The name of the step's table and figure; by default that of its action."`
	Pool         *poolStep     `yaml:"pool" doc:"Add ages up into five-year groups."`
	Graduate     *string       `yaml:"graduate" enum:"un,light" doc:"Graduate the groups by the United Nations formula, or by a lighter one."`
	Smooth       config.Range  `yaml:"smooth" doc:"The ages of three adjacent groups to even out, such as 15-29."`
	Correct      *correctStep  `yaml:"correct" doc:"Allow for people who were not counted, or for births and deaths that were not registered."`
	Children     *childrenStep `yaml:"children" doc:"Replace the count of children by their births less their deaths."`
	CarryForward *carryStep    `yaml:"carry_forward" doc:"Carry the population forward by up to five years."`
	Regroup      *regroupStep  `yaml:"regroup" doc:"Bring shifted age groups back to 0-4, 5-9 and so on."`
	MidYear      *midYearStep  `yaml:"mid_year" doc:"Shift the population to 1 July."`
	Rates        config.Ref    `yaml:"rates" doc:"Births or deaths by age, to divide by the population."`
	EventsOver   float64       `yaml:"events_over" min:"0.01" max:"100" doc:"The years over which the events of rates, or of mid_year, were counted."`
}

// An action is what a step can do.
type action struct {
	option string
	given  bool
	// plan checks the options against what holds before the step, and returns what it does to an area.
	plan   func(st *step) (change, error)
	title  msg.Text
	method result.Method
}

// A change alters the latest state of an area.
type change func(h *history) error

func (o *stepOptions) actions() []action {
	return []action{
		{"pool", o.Pool != nil, o.Pool.plan, msg.T("Five-year age groups"), poolMethod},
		{"graduate", o.Graduate != nil, o.planGraduation, msg.T("Graduation"), graduateMethod},
		{"smooth", o.Smooth.IsSet, o.planSmoothing, msg.T("Smoothing of three groups"), smoothMethod},
		{"correct", o.Correct != nil, o.Correct.plan, msg.T("Correction for incomplete counts"), correctMethod},
		{"children", o.Children != nil, o.Children.plan, msg.T("Children from births and deaths"), childrenMethod},
		{"carry_forward", o.CarryForward != nil, o.CarryForward.plan, msg.T("The population carried forward"),
			carryMethod},
		{"regroup", o.Regroup != nil, o.Regroup.plan, msg.T("Back to the usual age groups"), regroupMethod},
		{"mid_year", o.MidYear != nil, o.MidYear.plan, msg.T("The population at mid-year"), midYearMethod},
		{"rates", o.Rates.IsSet(), o.planRates, msg.Text{}, ratesMethod},
	}
}

// A setting is what holds for all areas at one point among the steps.
type setting struct {
	registry registry  // with the corrections so far
	date     time.Time // at which the populations stand, or zero if that is not known
	carried  *step     // the last that carried them forward, if any did
}

// A step is an action, ready to be taken for each area.
type step struct {
	setting // before it
	after   setting

	job          *analysis.Job
	index        int    // its place, and that of the state that it starts from
	name, option string // of its table, and of its action in the configuration
	title        msg.Text
	eventsOver   float64
	change       change
	moves        bool   // whether it takes the populations to another date
	events       string // "births" or "deaths" in a step that gives their rates, and leaves the populations be
}

func plan(job *analysis.Job, options []stepOptions, now setting) ([]*step, error) {
	if len(options) == 0 {
		return nil, job.Errorf("steps", "there are no steps; list at least one, such as - graduate: un")
	}
	var steps []*step
	for i := range options {
		o, path := &options[i], "steps."+strconv.Itoa(i)
		act, err := o.action(job, path)
		if err != nil {
			return nil, err
		}
		st := &step{setting: now, after: now, job: job, index: i, option: path + "." + act.option, title: act.title,
			eventsOver: o.EventsOver}
		if st.name, err = o.name(job, path, act, steps); err != nil {
			return nil, err
		}
		if st.change, err = act.plan(st); err != nil {
			return nil, diag.Prefix(err, job.At(st.option), "")
		}
		job.Method(act.method)
		steps, now = append(steps, st), st.after
	}
	job.Method(result.Method{References: []string{agesex.Selvaratnam1959, present.SriLanka1978}})
	return steps, nil
}

// action returns the one action that is set.
func (o *stepOptions) action(job *analysis.Job, path string) (chosen action, err error) {
	var all, given []string
	for _, act := range o.actions() {
		all = append(all, act.option)
		if act.given {
			given, chosen = append(given, act.option), act
		}
	}
	switch {
	case len(given) != 1:
		err = job.Errorf(path, "a step does one thing, and this has %s; give each its own dash, and choose from %s",
			cmp.Or(strings.Join(given, " and "), "none"), strings.Join(all, ", "))
	case o.EventsOver > 0 && !o.Rates.IsSet() && (o.MidYear == nil || !o.MidYear.Events.IsSet()):
		err = job.Errorf(path+".events_over", "events_over applies to rates, or to the events of mid_year; remove it")
	}
	return chosen, err
}

// name returns the step's own name or else that of its action, numbered if it is taken.
func (o *stepOptions) name(job *analysis.Job, path string, act action, earlier []*step) (string, error) {
	taken := func(name string) bool {
		return slices.Contains([]string{"population", "totals", "coverage", string(asCounted)}, name) ||
			strings.HasSuffix(name, workingsSuffix) ||
			slices.ContainsFunc(earlier, func(st *step) bool { return st.name == name })
	}
	switch {
	case o.Name != "" && taken(o.Name):
		return "", job.Errorf(path+".name", "the name %q is taken; choose another", o.Name)
	case o.Name != "":
		return o.Name, config.CheckName(o.Name, job.At(path+".name"))
	}
	plain := strings.ReplaceAll(act.option, "_", "-")
	name := plain
	for n := 2; taken(name); n++ {
		name = plain + "-" + strconv.Itoa(n)
	}
	return name, nil
}

// note records what the step did.
func (st *step) note(format msg.Key, args ...any) {
	st.job.Check(st.name, nil).In(st.name).Repair().Note(format, args...)
}

// moveTo plans for the populations to stand at another date after the step.
func (st *step) moveTo(date time.Time) { st.after.date, st.moves = date, true }

// needDate refuses a step that moves in time from a day that is not known.
func (st *step) needDate() error {
	if st.date.IsZero() {
		return errors.New("the day of the census is not known; give the analysis a date")
	}
	return nil
}

// eachSex returns the change that alters each population of an area on its own.
func (st *step) eachSex(alter func(h *history, s *agesex.Schedule) error) change {
	return func(h *history) error {
		sexes := h.now().Sexes
		errs := make([]error, len(sexes))
		for i := range sexes {
			err := alter(h, &sexes[i])
			errs[i] = st.job.Place(st.option, sexes[i].Key, err)
		}
		return analysis.Worst(errs...)
	}
}

// counts returns the reader of the step's own events.
func (st *step) counts() input.Counts {
	return input.Counts{
		Job: st.job, Option: st.option, Period: input.AssumePeriod, Over: st.eventsOver, OverOption: "events_over",
	}
}

// tooFew words an error of package census about a count below zero, with the ages
// that it is about and a way out. In a small population, it leaves the area out.
func tooFew(err error, people agesex.Schedule, ages age.Grid, wayOut string) error {
	var negative *census.NegativeError
	if !errors.As(err, &negative) {
		return err
	}
	group := ages[negative.Group]
	return people.Thin(fmt.Errorf("ages %s would hold %.6g people; %s", group, negative.Count, wayOut),
		msg.T("So few people were counted that an adjustment would leave fewer than none at ages %s.", group))
}
