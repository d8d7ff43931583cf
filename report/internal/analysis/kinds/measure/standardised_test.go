package measure_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

const standard = "-- s.csv --\nage,population\n0-39,75\n40-59,15\n60+,10\n"

func TestStandardisedRates(t *testing.T) {
	// Rates of 0.001 under 40 and 0.02 above, whatever the ages of the population.
	const want = 100000 * (0.75*0.001 + 0.25*0.02)
	for name, c := range map[string]struct{ options, data string }{
		"counts": {"", "age,deaths,population\n0-9,3,1000\n10-39,1,3000\n40+,120,6000\n"},
		"a period": {"deaths_over: 3",
			"year,age,deaths,population\n2000-2002,0-39,3,1000\n2000-2002,40+,60,1000\n"},
		"rates":        {"", "age,mx\n0-39,0.001\n40+,0.02\n"},
		"a life table": {"", "age,mx,lx,Lx\n0-9,0.003,,1\n10-39,0.0005,,4\n40+,0.02,,7\n"},
		"a cause":      {"where: {cause: A}", "cause,age,mx\nA,0-39,0.001\nA,40+,0.02\nB,0+,1\n"},
	} {
		t.Run(name, func(t *testing.T) {
			r := projecttest.RunSingle(t, "standardised-rate", "standard: s, "+c.options, c.data+standard)
			r.Near(want, 1e-9, "a", "rate")
			r.Near(75, 1e-9, "a.ages", "contribution", "age=0")
			r.Says("a", "standard-ages", result.Note, "pooled")
		})
	}
	// A population like the standard has its crude rate, with the exact Poisson limits of 10 deaths.
	r := projecttest.RunSingle(t, "standardised-rate", "standard: s, per: 100",
		"age,deaths,exposure\n0-39,1,75\n40-59,0,15\n60+,9,10\n"+standard)
	r.Near(10, 1e-9, "a", "crude")
	r.Near(4.795, 0.0005, "a", "lower")
	r.Near(18.390, 0.0005, "a", "upper")
	r.Says("a", "few-deaths", result.Note, "10 deaths")

	r = projecttest.RunSingle(t, "standardised-rate", "standard: s, per: 1", levelTable+standard)
	r.Near(0.1, 1e-12, "a", "rate")
	r.Says("a", "standard-ages", result.Warn, "only part of the standard")
	r.Says("a", "rates-pooled", result.Note, "years lived")
}

func TestBadStandardisation(t *testing.T) {
	projecttest.Refuses(t, "standardised-rate", []projecttest.Refusal{
		{"finer rates", "standard: s", "age,mx\n0-9,0.003\n10-39,0.0005\n40+,0.02\n" + standard, []string{"d.csv:2",
			"cannot be pooled"}},
		{"nobody at risk", "standard: s", "age,deaths,population\n0-39,1,100\n40+,0,0\n" + standard, []string{"d.csv:3",
			"nobody is at risk"}},
		{"missing", "standard: s", "age,deaths,population\n0-39,1,100\n40+,,10\n" + standard, []string{"d.csv:3",
			"missing"}},
		{"a period", "standard: s", "year,age,deaths,population\n2000-2002,0+,3,1000\n" + standard,
			[]string{"deaths_over"}},
		{"per 1,000", "standard: s", "age,mx\n0-39,1.5\n40+,20\n" + standard, []string{"per 1,000"}},
		{"limits of rates", "standard: s, confidence: 0.9", levelTable + standard, []string{"remove confidence"}},
		{"no standard", "standard: d", levelTable, []string{"no column population"}},
	})
}

func TestStandardGivenAsWeights(t *testing.T) {
	const standard = "-- s.csv --\nage,weight\n0,0.5\n40,0.4\n70,0.1\n"
	projecttest.RunSingle(t, "standardised-rate", "standard: s",
		"age,mx\n0,0.001\n40,0.01\n70,0.1\n"+standard).Near(1450, 1e-9, "a", "rate")

	// A rare cause per 100,000 is below 1 at most ages.
	projecttest.RunSingle(t, "standardised-rate", "standard: s", "age,mx\n0,0.1\n40,0.5\n70,30\n"+standard).Says("a",
		"implausible-level", result.Warn, "per 100,000")
}

func TestStandardOfAnotherSexYearAndArea(t *testing.T) {
	r := projecttest.RunSingle(t, "standardised-rate", "standard: s, set: {sex: female, year: 2020, area: north}",
		"age,mx\n0-39,0.001\n40+,0.02\n-- s.csv "+
			"--\narea,sex,year,age,population\nall,male,2001,0,3\nall,male,2001,40,1\n")
	r.Near(575, 1e-9, "a", "rate")
	r.Says("a", "other-group", result.Note, "all, male, 2001 serves")
}

func TestCountsInThousandsUnderABroadStandard(t *testing.T) {
	run := func(deaths, people float64) projecttest.Results {
		data := "age,deaths,population\n"
		for i, count := range []float64{20, 30, 50, 90, 210, 480, 1300} {
			data += fmt.Sprintf("%d,%g,%g\n", 10*i, count/deaths, 100000/people)
		}
		return projecttest.RunSingle(t, "standardised-rate", "standard: s",
			strings.Replace(data, "\n60,", "\n60+,", 1)+"-- s.csv --\nage,population\n0-9,1\n10-19,1\n20+,5\n")
	}
	if worst := run(1, 1).Result("a").Worst(); worst > result.Note {
		t.Errorf("sound counts have a %s", worst)
	}
	run(1000, 1).Says("a", "implausible-level", result.Warn, "Deaths may be in thousands")
	run(1, 1000).Says("a", "implausible-level", result.Warn, "population may be in thousands")
}

func TestCauseWithNoDeathsHasARateOfZero(t *testing.T) {
	for _, data := range []string{
		"cause,age,mx\nA,0+,0.01\nB,0+,0\n", "cause,age,deaths,population\nA,0+,30,3000\nB,0+,0,3000\n",
	} {
		projecttest.RunSingle(t, "standardised-rate", "standard: s", data+standard).Near(0, 0, "a", "rate", "cause=B")
	}
}
