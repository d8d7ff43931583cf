package decrement

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// intervalColumns are the columns of follow-up by interval. Only start and events are never nil.
type intervalColumns struct {
	start, end, events, entering *tidy.Column
	censored                     []*tidy.Column // some tables keep the lost apart from the withdrawn
}

// The headers of those who enter an interval, and of those who leave it without the event.
var (
	enteringNames = []string{"entering", "entrants", "entered", "at_risk"}
	censoredNames = []string{"censored", "withdrawn", "withdrawals", "lost", "losses"}
)

// readIntervals reads follow-up with one row an interval.
func readIntervals(job *analysis.Job, data *tidy.Table, opt *followUpOptions) ([]cohort, error) {
	c, err := findIntervalColumns(job, data)
	if err != nil {
		return nil, err
	}
	err = job.Refuse("applies to one row a subject, and these data are counts by interval", "event", "intervals")
	if err != nil {
		return nil, err
	}
	groups, err := splitCurves(job, data, opt, data.Keys(c.start.Name))
	if err != nil {
		return nil, err
	}
	if opt.Entrants != nil && (c.entering != nil || len(groups) > 1) {
		return nil, job.Errorf("entrants", "entrants serves one group with no column entering; "+
			"remove it, and give each group's entrants in that column")
	}
	c.reportInferred(job, data, opt)
	counts := &tidy.Table{Columns: c.counts()}
	return analysis.Map(job, groups, func(g tidy.Group) (cohort, error) {
		if opt.Entrants == nil && input.IsEmpty(tidy.Group{Table: counts, Rows: g.Rows}) {
			err := g.Errorf(0, "follow-up needs some entrants; check the counts, or leave the group out with where")
			return cohort{}, input.LeaveOutEmpty(err, g.Key)
		}
		one, err := c.read(g.Sorted(c.start.Name))
		if opt.Entrants != nil {
			one.entrants = *opt.Entrants
		}
		return one, err
	})
}

func findIntervalColumns(job *analysis.Job, data *tidy.Table) (intervalColumns, error) {
	columns := numberColumns{table: data}
	c := intervalColumns{
		start: columns.find("start", "time", "duration", "age"), end: columns.find("end"),
		events: columns.find("events", "deaths"), entering: columns.find(enteringNames...),
	}
	for _, name := range censoredNames {
		if found := columns.find(name); found != nil {
			c.censored = append(c.censored, found)
		}
	}
	if len(c.censored) > 1 {
		job.Check("censored", nil).
			Note("The %d columns of the censored, withdrawn and lost are added up.", len(c.censored))
	}
	if columns.errs.Len() == 0 && (c.start == nil || c.events == nil) {
		return c, job.Errorf("data", "follow-up needs the columns start, end, events and censored, or time and "+
			"status for one row a subject, but %q has %s; name them in the dataset with columns: {start: HEADER}, "+
			"or here with time and status", data.Name, diag.Some(data.Names(), 12))
	}
	return c, columns.errs.Err()
}

// counts returns the columns that count subjects.
func (c intervalColumns) counts() []*tidy.Column {
	counts := append([]*tidy.Column{c.events}, c.censored...)
	if c.entering != nil {
		counts = append(counts, c.entering)
	}
	return counts
}

// reportInferred says how the entrants or the censored are worked out where
// they are not given, and warns of columns that may hold them under another name.
func (c intervalColumns) reportInferred(job *analysis.Job, data *tidy.Table, opt *followUpOptions) {
	lacksEntrants := opt.Entrants == nil && c.entering == nil
	if lacksEntrants {
		job.Check("entrants", nil).Note("The data do not say how many enter, so everyone is taken to leave within " +
			"the table: the entrants are the sum of the events and the censored.")
	}
	switch check := job.Check("censored", nil); {
	case c.censored == nil && c.entering == nil:
		check.Note("The data have no column of the censored, so nobody is taken to be lost.")
	case c.censored == nil:
		check.Note("The censored are those who enter an interval, have no event in it and do not enter the next.")
	case !lacksEntrants:
		return
	}
	read := append(c.counts(), c.start, c.end)
	unread := slices.DeleteFunc(data.Values(), func(name string) bool {
		column := data.Column(name)
		return column.IsText() || slices.Contains(read, column) || slices.Contains(opt.By, name)
	})
	if len(unread) > 0 {
		job.Check("unread-columns", nil).Warn("The entrants or the censored had to be worked out, and %s went "+
			"unread. If one of them is there, name it in the dataset with columns: {entering: HEADER} or "+
			"{censored: HEADER}; if not, list it under ignore.", msg.Some(unread, 8))
	}
}

// read returns the cohort of a group whose rows are in order of their start.
func (c intervalColumns) read(g tidy.Group) (cohort, error) {
	one := cohort{Group: g}
	for i := range g.Rows {
		in, err := c.interval(g, i)
		if err == nil && i < len(g.Rows)-1 {
			err = c.carryOver(g, i, &in)
		}
		if err != nil {
			return one, err
		}
		one.intervals, one.entrants = append(one.intervals, in), one.entrants+in.Events+in.Censored
	}
	if c.entering != nil {
		one.entrants = c.entering.Num[g.Rows[0]]
	}
	if tidy.IsMissing(one.entrants) {
		return one, g.Errorf(0, "the number who enter the first interval is missing; fill it in")
	}
	return one, nil
}

// interval reads the i-th row. With no end, it reaches to the next, and the last is open.
func (c intervalColumns) interval(g tidy.Group, i int) (decrement.Interval, error) {
	row, next := g.Rows[i], math.Inf(1)
	if i+1 < len(g.Rows) {
		next = c.start.Num[g.Rows[i+1]]
	}
	in := decrement.Interval{Start: c.start.Num[row], End: numberAt(c.end, row), Events: c.events.Num[row]}
	for _, column := range c.censored {
		in.Censored += column.Num[row]
	}
	switch {
	case tidy.IsMissing(in.Start + in.Events + in.Censored):
		return in, g.Errorf(i,
			"the start, the events or the censored are missing; fill them in, with 0 where there are none")
	case in.Start == next:
		return in, g.Errorf(i+1, "the interval from %g is given twice; "+
			"remove one row, or list under by the column that tells them apart", in.Start)
	case !tidy.IsMissing(in.End):
	case c.start.Span != nil && c.start.Span[row] > 0:
		in.End = in.Start + c.start.Span[row]
	default:
		in.End = next
	}
	return in, nil
}

// carryOver holds an interval against the number who enter the next, which gives the censored if the data do not.
func (c intervalColumns) carryOver(g tidy.Group, i int, in *decrement.Interval) error {
	entering, next := numberAt(c.entering, g.Rows[i]), numberAt(c.entering, g.Rows[i+1])
	left := entering - in.Events - in.Censored
	switch {
	case c.entering != nil && c.censored == nil && tidy.IsMissing(next):
		return g.Errorf(i+1,
			"the number entering is missing, and there is no column censored to work it out from; fill it in")
	case left < 0 || !(math.Abs(left-next) > 1e-9*entering):
		// More exits than entrants are for the table to report.
	case c.censored == nil && next < left:
		in.Censored = left - next
	default:
		return g.Errorf(i+1, "%g enter the interval from %g, but the one before leaves %g; "+
			"correct the counts, as nobody can join late", next, c.start.Num[g.Rows[i+1]], left)
	}
	return nil
}
