package decrement_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func TestLungCancerAgainstR(t *testing.T) {
	r := projecttest.Run(t, `
datasets:
  counts: {file: $ROOT/content/data/survival/lung-follow-up.csv}
  r: {file: $ROOT/content/data/survival/lung-actuarial.csv}
analyses:
  a: {kind: follow-up, data: counts}
`)
	for start := 0; start < 1080; start += 90 {
		at := fmt.Sprint("start=", start)
		for ours, theirs := range map[string]string{"entering": "entering", "at_risk": "at_risk", "qx": "qx",
			"survival": "survival_at_end", "se": "se"} {
			want := r.Value("r", theirs, at)
			r.Near(want, 1e-8*want, "a", ours, at)
		}
		r.Near(r.Value("r", "kaplan_meier_at_end", at), 0.004, "a", "survival", at)
	}
	before, after := r.Value("r", "survival_at_end", "start=180"), r.Value("r", "survival_at_end", "start=270")
	r.Near(270+90*(before-0.5)/(before-after), 1e-6, "a.summary", "median")
	r.Says("a", "entrants", result.Note, "sum of the events and the censored")
}

// Of 6 who enter, 1 of 5 at risk has the event in the first interval, and 2 of 2.5 in the second.
func TestEveryLayoutOfFollowUpGivesTheSameTable(t *testing.T) {
	for name, c := range map[string]struct{ options, data string }{
		"counts":     {"", "start,end,events,censored\n10,20,2,1\n0,10,1,2\n"},
		"entering":   {"", "start,end,entering,events\n0,10,6,1\n10,20,3,2\n20,30,0,0\n"},
		"both":       {"", "start,end,entering,events,censored\n0,10,6,1,2\n10,20,3,2,1\n"},
		"lost apart": {"entrants: 6", "start,end,deaths,lost,withdrawn\n0,10,1,1,1\n10,20,2,0,1\n"},
		"at risk":    {"", "start,end,at_risk,events,losses\n0,10,6,1,2\n10,20,3,2,1\n"},
		"a date of entry": {"intervals: 10",
			"start,time,status\n2001,3,1\n2001,4,0\n2002,4,0\n2002,10,1\n2003,10,1\n2003,19,0\n"},
		"a flag of censoring": {"intervals: 10, status: censored, event: 0",
			"time,censored\n3,0\n4,1\n4,1\n10,0\n10,0\n19,1\n"},
		"ages":          {"", "age,events,censored\n0-9,1,2\n10-19,2,1\n"},
		"subjects":      {"intervals: 10", "time,status\n3,1\n4,0\n4,0\n10,1\n10,1\n19,0\n"},
		"like subjects": {"intervals: 10", "age,time,death\n60,3,1\n60,4,0\n60,4,0\n61,10,1\n61,10,1\n75,19,0\n"},
		"words": {"intervals: [0, 10, 20]",
			"name,time,status\na,3,Dead\nb,4,alive\nc,4,lost\nd,10,Dead\ne,10,Dead\nf,19,alive\n"},
		"named columns": {"intervals: 10, time: days, status: outcome, event: 2",
			"days,outcome\n3,2\n4,1\n4,1\n10,2\n10,2\n19,1\n"},
	} {
		t.Run(name, func(t *testing.T) {
			r := projecttest.RunSingle(t, "follow-up", c.options, c.data)
			r.Near(0.8, 1e-12, "a", "survival", "start=0")
			r.Near(0.16, 1e-12, "a.curve", "survival", "time=20")
			r.Near(10+10*0.3/0.64, 1e-12, "a.summary", "median")
		})
	}
}

const trial = "arm,dose,time,status\nx,1,0.1,1\nx,2,0.3,1\ny,1,0.3,0\ny,2,0.5,0\n"

func TestCurvesByGroup(t *testing.T) {
	r := projecttest.RunSingle(t, "follow-up", "intervals: 0.1", trial)
	r.Near(1, 0, "a", "events", "arm=x", "start=0.3")
	r.Near(1, 0, "a.curve", "survival", "arm=y", "time=0.6")
	r.Says("a", "median", result.Note, "y: ")
	r.Says("a", "curves", result.Note, "dose")

	projecttest.RunSingle(t, "follow-up", "by: dose", trial).Near(2, 0, "a.summary", "subjects", "dose=2")

	r = projecttest.RunSingle(t, "follow-up", "by: none, intervals: [0, 0.2]", trial)
	r.Near(0.75, 1e-12, "a", "survival")
	r.Says("a", "still-followed", result.Note, "3 subjects")
}

func TestNumberedGroupsGetTheirOwnCurves(t *testing.T) {
	r := projecttest.RunSingle(t, "follow-up", "", "time,status,group\n1,1,1\n2,1,2\n3,0,1\n")
	r.Near(2, 0, "a.summary", "subjects", "group=1")
}

func TestEventsByTimeAreCounts(t *testing.T) {
	projecttest.RunSingle(t, "follow-up", "", "time,events\n0,10\n1,6\n2,4\n").Near(0.5, 1e-12, "a", "survival",
		"start=0")
}

func TestUnreadCountsAreReported(t *testing.T) {
	for column, data := range map[string]string{
		"alive":    "start,alive,events,censored\n0,100,20,10\n1,70,20,10\n",
		"dropouts": "start,entering,events,dropouts\n0,100,20,10\n1,70,20,10\n",
		"count":    "time,status,count\n1,1,10\n2,0,3\n",
	} {
		projecttest.RunSingle(t, "follow-up", "", data).Says("a", "unread-columns", result.Warn, column)
	}
}

func TestBadFollowUp(t *testing.T) {
	const counts = "start,end,events,censored\n0,10,1,2\n10,20,2,1\n"
	with := func(old, changed string) string { return strings.Replace(counts, old, changed, 1) }
	projecttest.Refuses(t, "follow-up", []projecttest.Refusal{
		{"more exits than entrants", "entrants: 5", counts, []string{"d.csv:3", "more exits than entrants",
			"of 2 who enter"}},
		{"more exits than enter a row", "", "start,entering,events,censored\n0,6,5,2\n10,3,2,1\n", []string{"d.csv:2",
			"more exits than entrants"}},
		{"late entry", "", "start,entering,events,censored\n0,6,1,2\n10,9,2,1\n", []string{"d.csv:3", "leaves 3"}},
		{"a gap", "", with("10,20", "11,20"), []string{"d.csv:3", "does not start where"}},
		{"twice", "", with("10,20", "0,10"), []string{"d.csv:3", "twice"}},
		{"missing", "", with("2,1", ",1"), []string{"d.csv:3", "missing"}},
		{"negative", "", with("2,1", "2,-1"), []string{"d.csv:3", "negative"}},
		{"text", "", with("2,1", "2,some"), []string{"d.csv:3", `"some"`}},
		{"nobody", "", "start,events,censored\n0,0,0\n", []string{"d.csv:2", "some entrants"}},
		{"other columns", "", "a,b\n1,2\n", []string{"start, end, events and censored"}},
		{"intervals of counts", "intervals: 5", counts, []string{"one row a subject"}},
		{"entrants of subjects", "entrants: 5", trial, []string{"remove entrants"}},
		{"status 1 and 2", "", "time,status\n1,1\n2,2\n", []string{"d.csv:3", "event: [2]"}},
		{"a flag of censoring", "status: censored", "time,censored\n1,0\n2,1\n", []string{"d.csv:3", "event: 0"}},
		{"an unknown event", "event: dead", trial, []string{`no subject has the status "dead"`}},
		{"no status", "", "time,arm\n1,x\n", []string{"status: HEADER"}},
		{"a negative time", "", "time,status\n1,1\n-2,0\n", []string{"d.csv:3", `"-2"`}},
		{"too early", "intervals: [0.2, 1]", trial, []string{"d.csv:2", "before the first interval"}},
		{"falling bounds", "intervals: [0, 2, 1]", trial, []string{"config.yaml:3", "must rise"}},
		{"no width", "intervals: 0", trial, []string{"wider"}},
		{"an unknown grouping", "by: arms", trial, []string{`did you mean "arm"`}},
	})
}
