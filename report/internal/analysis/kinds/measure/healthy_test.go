package measure_test

import (
	"math"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// levelTable is a life table with a hazard of 0.1 from age 60: l = exp(−0.1t), and e = 10.
const levelTable = `age,mx,qx,lx,Lx,ex
60-69,0.1,0.6321205588285577,1,6.321205588285577,10
70+,0.1,1,0.36787944117144233,3.6787944117144233,10
`

func TestHealthyLife(t *testing.T) {
	run := func(options, prevalence string) projecttest.Results {
		return projecttest.RunSingle(t, "healthy-life", "prevalence: p, "+options,
			levelTable+"-- p.csv --\n"+prevalence)
	}
	run("", "age,prevalence\n0+,0\n").Near(10, 1e-12, "a.summary", "healthy")
	run("per: 100", "age,prevalence\n60,25\n70,25\n").Near(2.5, 1e-12, "a", "unhealthy", "age=70")
	// The condition begins at 65 or at 90, within a group of the life table.
	run("younger: 0", "age,prevalence\n65+,1\n").Near(10*-math.Expm1(-0.5), 1e-12, "a.summary", "healthy")
	run("", "age,prevalence\n60-89,0\n90+,1\n").Near(10*-math.Expm1(-3), 1e-12, "a.summary", "healthy")

	r := run("", "age,prevalence\n65-79,0.5\n")
	r.Near(5, 1e-12, "a.summary", "healthy", "age=70")
	r.Says("a", "younger-ages", result.Note, "starts at age 70")
	r.Says("a", "closed-last-age", result.Warn, "65-79")

	r = run("", "condition,age,prevalence,sample\nmild,60+,0.5,100\nsevere,60+,0.2,400\n")
	r.Near(5-1.959964*0.5, 1e-6, "a.summary", "lower", "condition=mild")
	r.Near(8+1.959964*0.2, 1e-6, "a.summary", "upper", "condition=severe")
}

func TestOnePrevalenceForSeveralTables(t *testing.T) {
	r := projecttest.RunSingle(t, "healthy-life", "prevalence: p",
		places+"-- p.csv --\nregion,age,prevalence\neast,60,0.1\nnorth,60,0.2\nsouth,60,0.3\n")
	r.Near(0.8/0.08, 1e-12, "a", "healthy", "region=north", "year=2010")
	r.Near(0.7/0.04, 1e-12, "a", "healthy", "region=south")
	r.Says("a", "same-values", result.Note, "not given by year")
}

func TestBadPrevalence(t *testing.T) {
	const file = levelTable + "-- p.csv --\n"
	projecttest.Refuses(t, "healthy-life", []projecttest.Refusal{
		{"percentages", "prevalence: p", file + "age,prevalence\n60,0.5\n70,25\n", []string{"p.csv:3", "per: 100"}},
		{"missing", "prevalence: p", file + "age,prevalence\n60,0.5\n70,\n", []string{"p.csv:3", "missing"}},
		{"no column", "prevalence: p", file + "age,ill\n60,0.5\n", []string{"columns: {prevalence: HEADER}"}},
		{"by sex alone", "prevalence: p", file + "sex,age,prevalence\nmale,60,0.5\n", []string{"by sex"}},
		{"too old", "prevalence: p", file + "age,prevalence\n80,0.5\n", []string{"within the open group"}},
		{"no sample", "prevalence: p, confidence: 0.9", file + "age,prevalence\n60,0.5\n", []string{"column sample"}},
		{"nobody younger", "prevalence: p, younger: 0", file + "age,prevalence\n60,0.5\n", []string{"remove younger"}},
		{"the other sex", "prevalence: p, set: {sex: female}", file + "sex,age,prevalence\nmale,60,0.5\n",
			[]string{"nothing for female"}},
		{"two other years", "prevalence: p, set: {year: 2020}",
			file + "year,age,prevalence\n2010,60,0.5\n2015,60,0.4\n",
			[]string{"nothing for 2020"}},
	})
}

func TestPrevalenceOfAnotherYear(t *testing.T) {
	const data = levelTable + "-- p.csv --\nyear,age,prevalence\n2010,60,0.25\n"
	r := projecttest.RunSingle(t, "healthy-life", "prevalence: p, set: {year: 2020}", data)
	r.Near(7.5, 1e-12, "a.summary", "healthy", "year=2020")
	r.Says("a", "other-group", result.Note, "2010 serves 2020")

	// A life table of no stated year takes that of the survey.
	projecttest.RunSingle(t, "healthy-life", "prevalence: p", data).Near(7.5, 1e-12, "a.summary", "healthy",
		"year=2010")
}
