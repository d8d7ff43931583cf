package decrement

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[followUpOptions]{
		Name: "follow-up", Reads: analysis.NamedColumns, Run: runFollowUp,
		Doc: "The actuarial table of any duration with censoring, from counts by interval or from one row a subject.",
	})
}

type followUpOptions struct {
	By         []string                          `yaml:"by" doc:"The columns that tell the curves apart, or none; by default the groupings of the data."`
	Entrants   *float64                          `yaml:"entrants" min:"1e-9" max:"1e15" doc:"For counts of one group, how many enter the first interval; by default the column entering, or else all who leave."`
	Time       string                            `yaml:"time" doc:"For subjects, the column with the time for which each was followed; by default time or duration."`
	Status     string                            `yaml:"status" doc:"For subjects, the column that says how follow-up ended; by default status or event."`
	Event      []string                          `yaml:"event" doc:"For subjects, the statuses that mean the event, all others being censored; by default 1, yes, true, dead and the like."`
	Intervals  config.Either[float64, []float64] `yaml:"intervals" min:"0" max:"1e15" doc:"For subjects, the width of the intervals or a list of their bounds; by default a round width that gives up to 20."`
	Unit       string                            `yaml:"unit" doc:"What time is measured in, such as days, for the labels."`
	Confidence float64                           `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits."`
}

// A cohort is one group's exits, ready for the actuarial table. When they were
// read as counts, the group has one row for each interval.
type cohort struct {
	tidy.Group
	intervals []decrement.Interval
	entrants  float64
}

func runFollowUp(job *analysis.Job, opt *followUpOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	read := readIntervals
	if hasSubjects(data, opt) {
		read = readSubjects
	}
	cohorts, err := read(job, data, opt)
	if err != nil {
		return err
	}
	out := newFollowUpOutput(opt.Unit)
	err = analysis.Each(job, cohorts, func(c cohort) error {
		table, err := decrement.Actuarial(c.intervals, c.entrants, opt.Confidence)
		if at, ok := errors.AsType[*decrement.IntervalError](err); ok {
			return c.Errorf(at.Row, "%v; correct this row or one before it", at)
		} else if err != nil {
			return c.Errorf(0, "%v; check the counts, or leave the group out with where", err)
		}
		out.add(c, table)
		checkFollowUp(job, c, table)
		return nil
	})
	if err != nil {
		return err
	}
	job.Check("few-at-risk", nil).Otherwise("At least %d are at risk in every interval.", fewAtRisk)
	out.publish(job)
	job.Method(actuarialMethod)
	return nil
}

// resultColumns are the names that cannot tell curves apart.
var resultColumns = []string{
	"start", "end", "time", "entering", "events", "censored", "at_risk", "qx",
	"survival", "se", "lower", "upper", "hazard", "subjects", "median",
}

// splitCurves splits the data by the columns under `by`, or else by the given ones.
func splitCurves(job *analysis.Job, data *tidy.Table, opt *followUpOptions, usual []string) ([]tidy.Group, error) {
	switch {
	case opt.By == nil:
		opt.By = usual
	case slices.Equal(opt.By, []string{"none"}):
		return data.All().By(), nil
	}
	var by []string
	for i, name := range opt.By {
		option := fmt.Sprint("by.", i)
		c, err := data.Find(name)
		if err != nil {
			return nil, diag.Prefix(err, job.At(option), "")
		}
		if slices.Contains(by, c.Name) || slices.Contains(resultColumns, c.Name) {
			return nil, job.Errorf(option, "%s is already in use, so it cannot tell the curves apart; "+
				"remove it from by, or rename the column", c.Name)
		}
		by = append(by, c.Name)
	}
	return data.All().By(by...), nil
}

// exitsOf returns the events and the censored of all intervals.
func exitsOf(table decrement.FollowUp) (events, censored float64) {
	for _, row := range table {
		events, censored = events+row.Events, censored+row.Censored
	}
	return events, censored
}

// fewAtRisk is where the normal approximation behind the limits becomes rough.
const fewAtRisk = 10

func checkFollowUp(job *analysis.Job, c cohort, table decrement.FollowUp) {
	events, censored := exitsOf(table)
	if staying := c.entrants - events - censored; staying > 1e-9*c.entrants {
		job.Check("still-followed", c.Key).
			Note("%.10g {1|subject is|subjects are} still under observation when the last interval ends.", staying)
	}
	if len(table) < len(c.intervals) {
		job.Check("empty-intervals", c.Key).
			Note("Nobody is left at time %g, so the table ends there.", table[len(table)-1].End)
	}
	if median, _, _ := table.Median(); math.IsNaN(median) {
		job.Check("median", c.Key).In("summary").
			Note("Survival does not fall to one half within a closed interval, so there is no median.")
	}
	if i := slices.IndexFunc(table, func(row decrement.FollowUpRow) bool { return row.AtRisk < fewAtRisk }); i >= 0 {
		job.Check("few-at-risk", c.Key).In("survival").Note("From time %g on, fewer than %d are at risk, "+
			"so the curve and its limits are rough there.", table[i].Start, fewAtRisk)
	}
}

// A followUpOutput is the result of a follow-up while its rows are added.
type followUpOutput struct {
	table, summary, curve *present.Table
	startAxis             msg.Text
}

func newFollowUpOutput(unit string) followUpOutput {
	timed := func(heading msg.Text) msg.Text {
		if unit == "" {
			return heading
		}
		return msg.T("%s (%s)", heading, msg.Label(unit))
	}
	count := func(name string, heading msg.Text) present.Column {
		return present.Declare(name, heading, tidy.Count, tidy.AutoDigits)
	}
	statistic := func(name string, heading msg.Text) present.Column {
		return present.Declare(name, heading, tidy.Statistic, tidy.AutoDigits)
	}
	events, censored := count("events", msg.T("Events")), count("censored", msg.T("Censored"))
	chance := present.Known("qx").To(4)
	chance.Label, chance.Symbol = msg.T("Chance of the event"), tidy.Symbol{}
	return followUpOutput{
		table: present.NewTable("table", msg.T("The actuarial table"), append(present.Limits(4),
			present.Heading("start", timed(msg.T("From"))), statistic("end", msg.T("To")),
			count("entering", msg.T("Entering")), events, censored, count("at_risk", msg.T("At risk")), chance,
			present.Declare("survival", msg.T("Survival at the end"), tidy.Ratio, 4),
			present.Declare("se", msg.T("Standard error"), tidy.Statistic, 4),
			present.Declare("hazard", msg.T("Hazard"), tidy.Rate, tidy.AutoDigits))...),
		summary: present.NewTable("summary", msg.T("Subjects, events and median survival"),
			count("subjects", msg.T("Subjects")), events, censored, statistic("median", timed(msg.T("Median"))),
			statistic("median_lower", msg.T("Lower limit")), statistic("median_upper", msg.T("Upper limit"))),
		curve: present.NewTable("curve", msg.T("Survival at the bounds of the intervals"), append(present.Limits(4),
			present.Heading("time", timed(msg.T("Time"))),
			present.Declare("survival", msg.T("Survival"), tidy.Ratio, 4))...),
		startAxis: timed(msg.T("Start of the interval")),
	}
}

func (o followUpOutput) add(c cohort, table decrement.FollowUp) {
	num := func(name string, x float64) tidy.Cells { return tidy.Num(name, tidy.OrMissing(x)) }
	o.curve.Add(c.Key.With("time", tidy.Number(table[0].Start)), num("survival", 1), num("lower", 1), num("upper", 1))
	for _, row := range table {
		survival, lower, upper := num("survival", row.Survival), num("lower", row.Lower), num("upper", row.Upper)
		end := tidy.Missing
		if !math.IsInf(row.End, 1) {
			end = row.End
			o.curve.Add(c.Key.With("time", tidy.Number(end)), survival, lower, upper)
		}
		o.table.Add(c.Key.With("start", tidy.Number(row.Start)), num("end", end), num("entering", row.Entering),
			num("events", row.Events), num("censored", row.Censored), num("at_risk", row.AtRisk), num("qx", row.Q),
			survival, lower, upper, num("se", row.SE), num("hazard", row.Hazard))
	}
	events, censored := exitsOf(table)
	median, lower, upper := table.Median()
	o.summary.Add(c.Key, num("subjects", c.entrants), num("events", events), num("censored", censored),
		num("median", median), num("median_lower", lower), num("median_upper", upper))
}

func (o followUpOutput) publish(job *analysis.Job) {
	table, _, curve := o.table.Publish(job), o.summary.PublishSummary(job), o.curve.Publish(job)
	present.Lead(job, "summary", "median", "subjects")
	survival := result.Lines("survival", msg.T("Survival, with its limits"), curve, "time", "survival")
	survival.Rules = []float64{0.5}
	hazard := present.Marked("hazard", msg.T("Events per unit of time, in each interval"), table,
		result.Bars, "start", "hazard")
	hazard.X.Label = o.startAxis
	job.Draw(survival.FromZero().WithLimits(), hazard)
}

var actuarialMethod = result.Method{
	Summary: msg.T("Those censored in an interval count as at risk for half of it, and are assumed to fare like " +
		"those who stay. Survival is the product of the chances of passing each interval. Its standard error is " +
		"Greenwood's, and its limits are taken on the scale of log(−log S). The median and its limits are where " +
		"straight lines through survival and its limits fall to one half."),
	Formulas: []string{
		`q_i = \frac{D_i}{N_i - W_i/2}, \quad S_k = \prod_{i \le k} (1 - q_i)`,
		`\operatorname{var}(S_k) = S_k^2 \sum_{i \le k} \frac{q_i}{(N_i - W_i/2)(1 - q_i)}`,
	},
	References: []string{
		"Cutler, S. J. and Ederer, F. (1958). Maximum utilization of the life table method in analyzing survival. " +
			"Journal of Chronic Diseases 8.",
		"Greenwood, M. (1926). The Natural Duration of Cancer. Reports on Public Health and Medical Subjects 33.",
	},
}
