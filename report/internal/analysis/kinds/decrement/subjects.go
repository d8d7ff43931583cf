package decrement

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// hasSubjects reports whether the data have one row a subject, and not one an interval.
func hasSubjects(data *tidy.Table, opt *followUpOptions) bool {
	has := func(names ...string) bool { return input.Find(data, names...) != nil }
	switch events := input.Find(data, "events", "deaths"); {
	case opt.Time != "" || opt.Status != "":
		return true
	case !has("time", "duration"):
		return false
	case events == nil:
		return true
	case has("start") || has(enteringNames...) || has(censoredNames...):
		return false
	default: // a status may be coded 1 and 2
		return has("status", "event") || !slices.ContainsFunc(events.Num, func(x float64) bool { return x > 2 })
	}
}

// subjectColumns are the columns of follow-up with one row a subject.
type subjectColumns struct {
	job          *analysis.Job
	table        *tidy.Table
	time, status *tidy.Column
}

func readSubjects(job *analysis.Job, data *tidy.Table, opt *followUpOptions) ([]cohort, error) {
	if opt.Entrants != nil {
		return nil, job.Errorf("entrants", "with one row a subject the entrants are counted; remove entrants")
	}
	c, err := findSubjectColumns(job, data, opt)
	if err != nil {
		return nil, err
	}
	subjects, err := c.read(opt.Event)
	if err != nil {
		return nil, err
	}
	bounds, err := chooseBounds(job, opt, slices.Max(c.time.Num))
	if err != nil {
		return nil, err
	}
	groups, err := splitCurves(job, data, opt, c.groupings())
	if err != nil {
		return nil, err
	}
	unused := data.Without(c.time.Name, c.status.Name).Without(opt.By...).Names()
	if !job.Given("by") && len(unused) > 0 {
		job.Check("curves", nil).Note("The subjects are not split by %s. "+
			"The option by chooses the columns that split them.", msg.Some(unused, 8))
	}
	return analysis.Map(job, groups, func(g tidy.Group) (cohort, error) {
		own := make([]decrement.Subject, len(g.Rows))
		for i, row := range g.Rows {
			own[i] = subjects[row]
			if own[i].Time < bounds[0] {
				return cohort{}, g.Errorf(i, "the time %g comes before the first interval, which starts at %g; "+
					"start the intervals at 0", own[i].Time, bounds[0])
			}
		}
		intervals, err := decrement.Tally(own, bounds)
		if err != nil {
			return cohort{}, job.Errorf("intervals", "%v; list them in rising order, as in [0, 30, 90, 365]", err)
		}
		return cohort{Group: g, intervals: intervals, entrants: float64(len(own))}, nil
	})
}

func findSubjectColumns(job *analysis.Job, data *tidy.Table, opt *followUpOptions) (c subjectColumns, err error) {
	c.job, c.table = job, data
	if c.time, err = c.choose("time", &opt.Time, "time", "duration"); err != nil {
		return c, err
	}
	if _, err := input.Numbers(data, c.time.Name); err != nil {
		return c, err
	}
	c.status, err = c.choose("status", &opt.Status, "status", "event", "events", "dead", "died", "death", "deaths")
	if count := c.other("count", "n", "number", "freq", "frequency"); count != nil && !count.IsText() {
		job.Check("unread-columns", nil).Warn("Each row is taken as one subject, and %s went unread. If it counts "+
			"subjects, give counts by interval instead; if not, list it under ignore.", msg.Name(count.Name))
	}
	return c, err
}

// choose returns the column that an option names, or else the first of the usual ones, and writes its name back.
func (c subjectColumns) choose(option string, name *string, usual ...string) (*tidy.Column, error) {
	if column := input.Find(c.table, usual...); *name == "" && column != nil {
		*name = column.Name
	}
	column, err := c.table.Find(cmp.Or(*name, option))
	if err != nil && *name == "" {
		return nil, c.job.Errorf("data", "%q has no column %s (it has %s); name it with %[2]s: HEADER",
			c.table.Name, option, diag.Some(c.table.Names(), 12))
	}
	return column, diag.Prefix(err, c.job.At(option), "")
}

// other is [input.Find] for a column that is neither the time nor the status.
func (c subjectColumns) other(names ...string) *tidy.Column {
	if column := input.Find(c.table, names...); column != c.time && column != c.status {
		return column
	}
	return nil
}

// groupings returns the columns that split the subjects by default. An age at
// entry or a name belongs to one subject, and makes no curve.
func (c subjectColumns) groupings() []string {
	by := slices.DeleteFunc(c.table.Keys("age", c.time.Name, c.status.Name), func(name string) bool {
		return 2*len(c.table.All().Firsts(name)) > c.table.Len()
	})
	if arm := c.other("group", "arm", "treatment"); arm != nil {
		by = result.AppendNew(by, arm.Name)
	}
	return by
}

// read returns the subject of each row, given the option event.
func (c subjectColumns) read(event []string) ([]decrement.Subject, error) {
	subjects := make([]decrement.Subject, c.table.Len())
	var errs diag.List
	var events, censored []string
	for _, g := range c.table.All().By(c.status.Name) {
		status := g.Key.Text(c.status.Name)
		isEvent, err := c.meansEvent(status, event)
		switch {
		case err != nil:
			errs.Add(diag.Prefix(err, g.Pos(0), ""))
		case isEvent:
			events = append(events, status)
		default:
			censored = append(censored, status)
		}
		for _, row := range g.Rows {
			subjects[row] = decrement.Subject{Time: c.time.Num[row], Event: isEvent}
			if time := c.time.Num[row]; !(time >= 0 && time < 1e15) {
				errs.Addf(c.table.Pos(row), "%s is %q, and must be a duration of 0 or more; "+
					"correct it, or remove the subject", c.time.Name, c.time.Text(row))
			}
		}
	}
	for i, status := range event {
		if !containsFold(events, status) {
			errs.Add(c.job.Errorf(fmt.Sprint("event.", i), "no subject has the %s %q; %s",
				c.status.Name, status, diag.Suggest(status, slices.Concat(events, censored))))
		}
	}
	c.reportStatuses(events, censored)
	return subjects, errs.Err()
}

// The usual statuses.
var (
	yesWords       = []string{"1", "yes", "true"}
	eventWords     = []string{"dead", "died", "death", "event"}
	censoringWords = []string{"0", "no", "false", "alive", "censored", "lost", "withdrawn"}
)

// censoringHeader matches a header under which 1 or yes may well mean that there was no event.
var censoringHeader = lazy.Regexp(`(?i)^(is.?)?(cens|cnsr|alive|surviv|lost|withdr)`)

// meansEvent reports whether a status is the event and not censoring, given the option event.
func (c subjectColumns) meansEvent(status string, event []string) (bool, error) {
	switch header, isYes := c.status.Name, containsFold(yesWords, status); {
	case status == "":
		return false, fmt.Errorf("%s is missing; fill it in, or remove the subject", header)
	case event != nil:
		return containsFold(event, status), nil
	case isYes && censoringHeader().MatchString(header):
		return false, fmt.Errorf("under the header %s, %q may mean the event or censoring; "+
			"give the value that means the event, as in event: 0", header, status)
	case isYes || containsFold(eventWords, status):
		return true, nil
	case containsFold(censoringWords, status):
		return false, nil
	default:
		return false, fmt.Errorf("it is not clear whether %s %q means the event or censoring; "+
			"list the values that mean the event, as in event: [%[2]s]", header, status)
	}
}

func containsFold(words []string, word string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return strings.EqualFold(w, word) })
}

func (c subjectColumns) reportStatuses(events, censored []string) {
	switch check, header := c.job.Check("status", nil), msg.Name(c.status.Name); {
	case events == nil:
		check.Note("In the column %s, censoring is %s, and nobody has the event.", header, msg.Some(censored, 8))
	case censored == nil:
		check.Note("In the column %s, the event is %s, and nobody is censored.", header, msg.Some(events, 8))
	default:
		check.Note("In the column %s, the event is %s and censoring is %s.",
			header, msg.Some(events, 8), msg.Some(censored, 8))
	}
}

const maxIntervals = 10000

// chooseBounds returns the bounds of the intervals. Those of one width reach beyond the longest time.
func chooseBounds(job *analysis.Job, opt *followUpOptions, longest float64) ([]float64, error) {
	if list := opt.Intervals.Second; list != nil {
		if len(*list) < 2 {
			return nil, job.Errorf("intervals",
				"a list of intervals needs at least two bounds, as in [0, 30, 90, 365]; or give one width")
		}
		return *list, nil
	}
	if opt.Intervals.First == nil {
		opt.Intervals.First = new(roundWidth(longest / 20))
		job.Check("intervals", nil).Note("The subjects were counted in intervals of %g. "+
			"A time on a bound belongs to the interval that starts there.", *opt.Intervals.First)
	}
	width := *opt.Intervals.First
	if !(width >= 1e-9 && longest/width < maxIntervals) {
		return nil, job.Errorf("intervals", "intervals of %g cut the longest time, %g, into more than %d; "+
			"choose wider ones", width, longest, maxIntervals)
	}
	bounds := []float64{0}
	for bounds[len(bounds)-1] <= longest {
		// Rounding puts a time of 0.3 on the third bound of 0.1, and not just before it.
		bounds = append(bounds, tidy.Significant(float64(len(bounds))*width, 12))
	}
	return bounds, nil
}

// roundWidth returns the least of 1, 2 and 5 times a power of ten that is above x.
func roundWidth(x float64) float64 {
	if x < 1e-9 {
		return 1
	}
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power > x {
			return factor * power
		}
	}
	return 10 * power
}
