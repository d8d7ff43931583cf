package decrements

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/decrement"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/tidy"
)

// hasSubjects reports whether the data have one row a subject, and not one an interval.
func hasSubjects(data *tidy.Table, opt *followUpOptions) bool {
	events := find(data, "events", "deaths")
	counted := events != nil && (find(data, slices.Concat([]string{"start"}, enteringNames, censoredNames)...) != nil ||
		find(data, "status", "event") == nil && slices.ContainsFunc(events.Num, func(x float64) bool { return x > 2 }))
	return opt.Time != "" || opt.Status != "" || find(data, "time", "duration") != nil && !counted
}

func readSubjects(job *analysis.Job, data *tidy.Table, opt *followUpOptions) ([]cohort, error) {
	if opt.Entrants != nil {
		return nil, job.Errorf("entrants", "with one row a subject the entrants are counted; remove entrants")
	}
	time, err := chosen(job, data, "time", &opt.Time, "time", "duration")
	if err != nil {
		return nil, err
	}
	if _, err := numbers(data, time.Name); err != nil {
		return nil, err
	}
	status, err := chosen(job, data, "status", &opt.Status, "status", "event", "events", "dead", "died", "death", "deaths")
	if err != nil {
		return nil, err
	}
	if c := find(data, "count", "n", "number", "freq", "frequency"); c != nil && c != time && c != status && !c.IsText() {
		job.Check("unread-columns", nil).Warn("Each row is taken as one subject, and %s went unread. If it counts subjects, give counts by interval instead; if not, list it under ignore.", c.Name)
	}
	subjects, err := readStatuses(job, data, time, status, opt)
	if err != nil {
		return nil, err
	}
	bounds, err := chooseBounds(job, opt, slices.Max(time.Num))
	if err != nil {
		return nil, err
	}
	// An age at entry or a name belongs to one subject, and makes no curve.
	by := slices.DeleteFunc(data.Keys("age", time.Name, status.Name), func(name string) bool {
		return 2*len(data.All().By(name)) > data.Len()
	})
	if c := find(data, "group", "arm", "treatment"); c != nil && c != time && c != status && !slices.Contains(by, c.Name) {
		by = append(by, c.Name)
	}
	groups, err := curves(job, data, opt, by)
	if err != nil {
		return nil, err
	}
	if unused := data.Without(append([]string{time.Name, status.Name}, opt.By...)...).Names(); !job.Given("by") && len(unused) > 0 {
		job.Check("curves", nil).Note("The subjects are not split by %s. The option by chooses the columns that split them.", diag.Some(unused, 8))
	}
	var cohorts []cohort
	err = analysis.Each(job, groups, func(g tidy.Group) error {
		own := make([]decrement.Subject, len(g.Rows))
		for i, row := range g.Rows {
			if own[i] = subjects[row]; own[i].Time < bounds[0] {
				return g.Errorf(i, "the time %g comes before the first interval, which starts at %g; start the intervals at 0", own[i].Time, bounds[0])
			}
		}
		intervals, err := decrement.Tally(own, bounds)
		if err != nil {
			return job.Errorf("intervals", "%v; list them in rising order, as in [0, 30, 90, 365]", err)
		}
		cohorts = append(cohorts, cohort{Group: g, intervals: intervals, entrants: float64(len(own))})
		return nil
	})
	return cohorts, err
}

// chosen returns the column that an option names, or else the first of the usual ones, and writes its name back.
func chosen(job *analysis.Job, data *tidy.Table, option string, name *string, usual ...string) (*tidy.Column, error) {
	if c := find(data, usual...); *name == "" && c != nil {
		*name = c.Name
	}
	c, err := data.Find(cmp.Or(*name, option))
	if err != nil && *name == "" {
		return nil, job.Errorf("data", "%q has no column %s (it has %s); name it with %[2]s: HEADER", data.Name, option, diag.Some(data.Names(), 12))
	}
	return c, diag.Prefix(err, job.At(option), "")
}

// meanings says of the usual statuses whether they mean the event.
var meanings = map[string]bool{
	"1": true, "yes": true, "true": true, "dead": true, "died": true, "death": true, "event": true,
	"0": false, "no": false, "false": false, "alive": false, "censored": false, "lost": false, "withdrawn": false,
}

// inverse matches a header under which 1 or yes may well mean that there was no event.
var inverse = lazy.Regexp(`(?i)^(is.?)?(cens|cnsr|alive|surviv|lost|withdr)`)

func readStatuses(job *analysis.Job, data *tidy.Table, time, status *tidy.Column, opt *followUpOptions) ([]decrement.Subject, error) {
	subjects := make([]decrement.Subject, data.Len())
	var (
		errs             diag.List
		events, censored []string
	)
	for _, g := range data.All().By(status.Name) {
		text := g.Key.Text(status.Name)
		event, known := meanings[strings.ToLower(text)]
		if inverse().MatchString(status.Name) && slices.Contains([]string{"1", "yes", "true"}, strings.ToLower(text)) && opt.Event == nil {
			return nil, diag.Errorf(g.Pos(0), "under the header %s, %q may mean the event or censoring; give the value that means the event, as in event: 0", status.Name, text)
		}
		if opt.Event != nil {
			event, known = slices.ContainsFunc(opt.Event, func(e string) bool { return strings.EqualFold(e, text) }), true
		}
		switch {
		case text == "":
			errs.Addf(g.Pos(0), "%s is missing; fill it in, or remove the subject", status.Name)
		case !known:
			errs.Addf(g.Pos(0), "it is not clear whether %s %q means the event or censoring; list the values that mean the event, as in event: [%s]", status.Name, text, text)
		case event:
			events = append(events, text)
		default:
			censored = append(censored, text)
		}
		for _, row := range g.Rows {
			if subjects[row] = (decrement.Subject{Time: time.Num[row], Event: event}); !(time.Num[row] >= 0 && time.Num[row] < 1e15) {
				errs.Addf(data.Pos(row), "%s is %q, and must be a duration of 0 or more; correct it, or remove the subject", time.Name, time.Text(row))
			}
		}
	}
	for i, e := range opt.Event {
		if !slices.ContainsFunc(events, func(text string) bool { return strings.EqualFold(e, text) }) {
			errs.Add(job.Errorf(fmt.Sprint("event.", i), "no subject has the %s %q; %s", status.Name, e, diag.Suggest(e, slices.Concat(events, censored))))
		}
	}
	job.Check("status", nil).Note("In the column %s, the event is %s and censoring is %s.", status.Name,
		cmp.Or(diag.Some(events, 8), "not found"), cmp.Or(diag.Some(censored, 8), "not found"))
	return subjects, errs.Err()
}

const maxIntervals = 10000

// chooseBounds returns the bounds of the intervals. Those of one width reach beyond the longest time.
func chooseBounds(job *analysis.Job, opt *followUpOptions, longest float64) ([]float64, error) {
	if list := opt.Intervals.Second; list != nil {
		if len(*list) < 2 {
			return nil, job.Errorf("intervals", "a list of intervals needs at least two bounds, as in [0, 30, 90, 365]; or give one width")
		}
		return *list, nil
	}
	if opt.Intervals.First == nil {
		opt.Intervals.First = new(roundWidth(longest / 20))
		job.Check("intervals", nil).Note("The subjects were counted in intervals of %g. A time on a bound belongs to the interval that starts there.", *opt.Intervals.First)
	}
	width := *opt.Intervals.First
	if !(width >= 1e-9 && longest/width < maxIntervals) {
		return nil, job.Errorf("intervals", "intervals of %g cut the longest time, %g, into more than %d; choose wider ones", width, longest, maxIntervals)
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
