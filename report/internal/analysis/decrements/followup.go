package decrements

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[followUpOptions]{
		Name: "follow-up", Run: runFollowUp,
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

var followUpMethod = result.Method{
	Summary: msg.T("Those censored in an interval count as at risk for half of it, and are assumed to fare like those who stay. Survival is the product of the chances of passing each interval. " +
		"Its standard error is Greenwood's, and its limits are taken on the scale of log(−log S). The median and its limits are where straight lines through survival and its limits fall to one half."),
	Formulas: []string{`q_i = \frac{D_i}{N_i - W_i/2}, \quad S_k = \prod_{i \le k} (1 - q_i)`, `\operatorname{var}(S_k) = S_k^2 \sum_{i \le k} \frac{q_i}{(N_i - W_i/2)(1 - q_i)}`},
	References: []string{
		"Cutler, S. J. and Ederer, F. (1958). Maximum utilization of the life table method in analyzing survival. Journal of Chronic Diseases 8.",
		"Greenwood, M. (1926). The Natural Duration of Cancer. Reports on Public Health and Medical Subjects 33.",
	},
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
	read := readCounts
	if hasSubjects(data, opt) {
		read = readSubjects
	}
	cohorts, err := read(job, data, opt)
	if err != nil {
		return err
	}
	out := followUpOutput{
		job:     job,
		table:   tidy.NewBuilder("table", msg.T("The actuarial table")),
		summary: tidy.NewBuilder("summary", msg.T("Subjects, events and median survival")),
		curve:   tidy.NewBuilder("curve", msg.T("Survival at the bounds of the intervals")),
	}
	if err := analysis.Each(job, cohorts, func(c cohort) error {
		table, err := decrement.Actuarial(c.intervals, c.entrants, opt.Confidence)
		if at := (*decrement.IntervalError)(nil); errors.As(err, &at) {
			return c.Errorf(at.Row, "%v; correct this row or one before it", at)
		} else if err != nil {
			return c.Errorf(0, "%v; check the counts, or leave the group out with where", err)
		}
		out.add(c, table)
		return nil
	}); err != nil {
		return err
	}
	out.publish(opt.Unit)
	job.Result.Method = followUpMethod
	return nil
}

// curves splits the data by the columns under `by`, or else by the given ones.
func curves(job *analysis.Job, data *tidy.Table, opt *followUpOptions, fallback []string) ([]tidy.Group, error) {
	switch {
	case opt.By == nil:
		opt.By = fallback
	case slices.Equal(opt.By, []string{"none"}):
		return data.All().By(), nil
	}
	by := make([]string, len(opt.By))
	for i, name := range opt.By {
		c, err := data.Find(name)
		if err != nil {
			return nil, diag.Prefix(err, job.At(fmt.Sprint("by.", i)), "")
		}
		if by[i] = c.Name; slices.Contains(by[:i], c.Name) || slices.Contains(followUpColumns, c.Name) {
			return nil, job.Errorf(fmt.Sprint("by.", i), "%s is already in use, so it cannot tell the curves apart; remove it from by, or rename the column", c.Name)
		}
	}
	return data.All().By(by...), nil
}

var followUpColumns = []string{"start", "end", "time", "entering", "events", "censored", "at_risk", "qx", "survival", "se", "lower", "upper", "hazard", "subjects", "median"}

type followUpOutput struct {
	job                   *analysis.Job
	table, summary, curve *tidy.Builder
}

// fewAtRisk is where the normal approximation behind the limits becomes rough.
const fewAtRisk = 10

func (o followUpOutput) add(c cohort, table decrement.FollowUp) {
	limits := func(survival, lower, upper float64) []tidy.Cells {
		return []tidy.Cells{tidy.Num("survival", survival), tidy.Num("lower", tidy.OrMissing(lower)), tidy.Num("upper", tidy.OrMissing(upper))}
	}
	o.curve.Add(c.Key.With("time", tidy.Number(table[0].Start)), limits(1, 1, 1)...)
	var events, censored float64
	for _, row := range table {
		end, survival := row.End, limits(row.Survival, row.Lower, row.Upper)
		if math.IsInf(end, 1) {
			end = tidy.Missing
		} else {
			o.curve.Add(c.Key.With("time", tidy.Number(end)), survival...)
		}
		o.table.Add(c.Key.With("start", tidy.Number(row.Start)), slices.Concat(
			[]tidy.Cells{
				tidy.Num("end", end), tidy.Num("entering", row.Entering), tidy.Num("events", row.Events), tidy.Num("censored", row.Censored),
				tidy.Num("at_risk", row.AtRisk), tidy.Num("qx", row.Q),
			},
			survival, []tidy.Cells{tidy.Num("se", row.SE), tidy.Num("hazard", tidy.OrMissing(row.Hazard))})...)
		events, censored = events+row.Events, censored+row.Censored
	}
	median, lower, upper := table.Median()
	o.summary.Add(c.Key, tidy.Num("subjects", c.entrants), tidy.Num("events", events), tidy.Num("censored", censored),
		tidy.Num("median", tidy.OrMissing(median)), tidy.Num("median_lower", tidy.OrMissing(lower)), tidy.Num("median_upper", tidy.OrMissing(upper)))

	if staying := c.entrants - events - censored; staying > 1e-9*c.entrants {
		o.job.Check("still-followed", c.Key).Note("%.10g subjects are still under observation when the last interval ends.", staying)
	}
	if len(table) < len(c.intervals) {
		o.job.Check("empty-intervals", c.Key).Note("Nobody is left at time %g, so the table ends there.", table[len(table)-1].End)
	}
	if math.IsNaN(median) {
		o.job.Check("median", c.Key).In("summary").Note("Survival does not fall to one half within a closed interval, so there is no median.")
	}
	if i := slices.IndexFunc(table, func(row decrement.FollowUpRow) bool { return row.AtRisk < fewAtRisk }); i >= 0 {
		o.job.Check("few-at-risk", c.Key).In("survival").Note("From time %g on, fewer than %d are at risk, so the curve and its limits are rough there.", table[i].Start, fewAtRisk)
	}
}

func (o followUpOutput) publish(unit string) {
	if unit != "" {
		unit = " (" + unit + ")"
	}
	describe := func(t *tidy.Table) *tidy.Table {
		return t.Describe("lower", msg.T("Lower limit"), 4).Describe("upper", msg.T("Upper limit"), 4)
	}
	table := describe(o.table.Table()).Describe("start", msg.Label("From"+unit), tidy.AutoDigits).Describe("end", msg.T("To"), tidy.AutoDigits).
		Describe("qx", msg.T("Chance of the event"), 4).Describe("survival", msg.T("Survival at the end"), 4).Describe("se", msg.T("Standard error"), 4)
	curve := describe(o.curve.Table()).Describe("time", msg.Label("Time"+unit), tidy.AutoDigits).Describe("survival", msg.T("Survival"), 4)
	summary := o.summary.Table().Describe("median", msg.Label("Median"+unit), tidy.AutoDigits).
		Describe("median_lower", msg.T("Lower limit"), tidy.AutoDigits).Describe("median_upper", msg.T("Upper limit"), tidy.AutoDigits)
	o.job.Add(table, summary, curve)
	o.job.Result.Summary = summary.Name
	survival := banded("survival", "Survival, with its limits", curve, "time", "survival")
	survival.Rules = []float64{0.5}
	hazard := marked("hazard", "Events per unit of time, in each interval", table, result.Bars, "start", "hazard")
	hazard.X.Label = msg.Label("Start of the interval" + unit)
	o.job.Draw(survival, hazard)
	o.job.Check("few-at-risk", nil).Otherwise("At least %d are at risk in every interval.", fewAtRisk)
}
