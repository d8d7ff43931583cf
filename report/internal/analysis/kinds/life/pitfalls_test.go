package life_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

// project makes a life table, "t", from one file, with some more options.
func project(options, csv string) string {
	return fmt.Sprintf("datasets:\n  d: {file: d.csv}\nanalyses:\n  t: {kind: life-table, data: d, %s}\n-- d.csv --\n%s\n", options, strings.ReplaceAll(csv, " ", "\n"))
}

func TestZeroDeathsAtAnAgeAreValid(t *testing.T) {
	r := projecttest.Run(t, project("", "age,deaths,population,ax 0,10,1000,0.5 1,0,1000, 2+,100,1000,"))
	r.Near(0.009950, 5e-7, "t", "qx", "age=0")
	r.Near(0, 0, "t", "qx", "age=1")
	r.Near(11.885572, 5e-7, "t", "ex", "age=0")

	r = projecttest.Run(t, project("", "age,mx 40,0.002 45,0 50,0.005 55,0.008 60+,0.05"))
	r.Near(2.5, 0, "t", "ax", "age=50")
}

func TestAnEmptyOpenGroupIsMergedInTheOpen(t *testing.T) {
	r := projecttest.Run(t, project("", "age,deaths,population 80-84,20,200 85+,0,50"))
	r.Near(0.08, 1e-12, "t", "mx")
	r.Near(12.5, 1e-12, "t", "ex")
	r.Says("t", "open-group", result.Warn, "merged into 80+")

	projecttest.Refused(t, project("", "age,deaths,population 60-64,5,100 65-69,0,0 70+,9,90"), "d.csv:3", "nobody is at risk at age 65-69")
	projecttest.Refused(t, project("", "age,deaths,population 80-84,20,200 85+,3,0"), "d.csv:3", "3 deaths but nobody at risk")
	projecttest.Refused(t, project("", "age,mx 80-84,0.1 85+,0"), "d.csv:3", "for ever")
}

func TestAProbabilityAboveOneChangesTheRule(t *testing.T) {
	r := projecttest.Run(t, project("", "age,mx 85-89,0.5 90+,0.6"))
	r.Near(0.917915, 5e-7, "t", "qx", "age=85")
	r.Near(1.552873, 5e-7, "t", "ax", "age=85")
	r.Says("t", "constant-hazard", result.Note, "85-89")

	projecttest.Run(t, project("", "age,deaths,exposure 99,4,10 100+,3,2")).Near(1.5, 0, "t", "mx", "age=100")
	projecttest.Refused(t, project("", "age,qx,ex 85-89,1.2, 90+,1,3"), "d.csv:2", "1.2", "between 0 and 1")
}

func TestClosingTheTable(t *testing.T) {
	r := projecttest.Run(t, project("", "age,mx 80-84,0.1 85+,0.25"))
	for column, want := range map[string]float64{"qx": 1, "ex": 4, "mx": 0.25} {
		r.Near(want, 0, "t", column, "age=85")
	}
	projecttest.Run(t, project("", "age,mx 80,0.1 85,0.25")).Says("t", "open-group", result.Note, "85 and over")

	// A last age with survivors stays closed when the data say how long they live.
	r = projecttest.Run(t, project("", "age,qx,ex 98,0.3, 99,0.35, 100,0.4,2"))
	r.Near(0.4, 0, "t", "qx", "age=100")
	r.Near(1, 0, "t", "n", "age=100")
	r.Near(1-0.35/2+0.65*2, 1e-12, "t", "ex", "age=99")

	projecttest.Run(t, project("", "age,qx 98,0.3 99,0.35 100,0.4")).Says("t", "closed-last-age", result.Warn, "100+")
	projecttest.Refused(t, project("", "age,mx 15-19,0.001 20-24,0.001"), "d.csv:3", "closed group 20-24")
}

func TestInfants(t *testing.T) {
	const data = "sex,age,mx male,0,0.1 male,1+,0.02"
	r := projecttest.Run(t, project("separation: preston", data))
	r.Near(0.3134, 1e-12, "t", "ax", "age=0")
	r.Near(0.093575, 5e-7, "t", "qx", "age=0")

	// The exact solution satisfies Coale and Demeny's own line in q0.
	r = projecttest.Run(t, project("separation: coale-demeny-west", data))
	r.Near(0.0425+2.875*r.Value("t", "qx", "age=0"), 1e-12, "t", "ax", "age=0")
	if summary := r.Result("t").Method.Summary; !strings.Contains(summary.String(), "Coale-Demeny West") {
		t.Errorf("the method does not name its rule: %s", summary)
	}
	projecttest.Run(t, project("separation: coale-demeny-west, ax: {0: 0.5}", data)).Near(0.095238, 5e-7, "t", "qx", "age=0")

	r = projecttest.Run(t, project("", "age,deaths,population,births 0,50,900,1000 1+,200,10000,"))
	r.Near(0.05, 1e-15, "t", "qx", "age=0")
}

func TestExtrapolationRefusesWhatItCannotFit(t *testing.T) {
	projecttest.Refused(t, project("close: kannisto", "age,mx 70,0.09 75,0.07 80,0.05 85+,"), "d.csv:5", "do not rise")
	projecttest.Refused(t, project("close: kannisto", "age,mx 75,0.07 80,0.11 85+,"), "three closed age groups")

	before := projecttest.Run(t, project("close: kannisto", "age,mx 70,0.04 75,0.07 80,0.11 85+,"))
	after := projecttest.Run(t, project("close: kannisto", "age,mx 70,0.04004 75,0.07007 80,0.11011 85+,"))
	for _, x := range []string{"age=70", "age=80", "age=85"} {
		if fall := 1 - after.Value("t", "ex", x)/before.Value("t", "ex", x); fall <= 0 || fall > 0.001 {
			t.Errorf("0.1%% higher rates lowered e at %s by %g%%", x, 100*fall)
		}
	}
}

func TestRoundTrips(t *testing.T) {
	projecttest.Run(t, project("", "age,mx 60-64,0.02 65+,0.05")).Near(0.095238, 5e-7, "t", "qx", "age=60")
	projecttest.Run(t, project("", "age,qx,mx 60-64,0.095238095238, 65+,,0.05")).Near(0.02, 1e-12, "t", "mx", "age=60")
	projecttest.Run(t, project("", "age,lx,ex 60-64,2100, 65+,1900,20")).Near(0.02, 1e-12, "t", "mx", "age=60")
	projecttest.Refused(t, project("", "age,qx 60-64,0.095238 65+,1"), "d.csv:3", "give mx or ex")
	projecttest.Refused(t, project("", "age,lx,ex 60-64,2100, 65+,2200,20"), "d.csv:3", "lx rises")
}

func TestAnyFirstAge(t *testing.T) {
	r := projecttest.Run(t, project("", "age,mx 60-64,0.02 65+,0.05"))
	r.Near(22.857143, 5e-7, "t", "ex", "age=60")
	r.Near(22.857143, 5e-7, "t.summary", "e60")
	if r.Table("t.summary").Has("e0") || strings.Contains(r.Result("t").Method.Summary.String(), "infant") {
		t.Error("a table from age 60 speaks of birth")
	}
}

func TestConfidenceLimits(t *testing.T) {
	const z = 1.959963985
	r := projecttest.Run(t, project("", "age,deaths,population 80-84,0,100 85+,100,400"))
	r.Near(4+z*0.4, 1e-8, "t", "ex_upper", "age=85")
	r.Near(9-z*0.4, 1e-8, "t", "ex_lower", "age=80")
	r.Says("t", "small-counts", result.Warn, "500 person-years")

	if projecttest.Run(t, project("", "age,mx 60-64,0.02 65+,0.05")).Table("t").Has("ex_lower") {
		t.Error("rates without counts gave limits")
	}
}

func TestDataThatAllEndAlikeWarnOnce(t *testing.T) {
	r := projecttest.Run(t, project("",
		"area,age,qx A,99,0.35 A,100,0.4 B,99,0.3 B,100,0.4 C,98,0.3 C,99,0.35"))
	var groups []string
	for _, c := range r.Result("t").Checks {
		if c.Name == "closed-last-age" {
			groups = append(groups, c.Group.Text("area"))
		}
	}
	if want := []string{"", "C"}; !slices.Equal(groups, want) {
		t.Errorf("the warnings are for %q, want %q", groups, want)
	}
}
