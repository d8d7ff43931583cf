package census_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

var file, bothSexes = projecttest.File, projecttest.BothSexes

func heaped(a int) int { return []int{200, 100, 100, 100, 100}[a%5] }

func quality(options, files string) string {
	return "datasets:\n  census: {file: census.csv}\nanalyses:\n" +
		"  q: {kind: census-quality, data: census, " + options + "}\n" + files
}

func TestWhippleOnJustItsOwnAges(t *testing.T) {
	for want, count := range map[float64]func(int) int{100: func(int) int { return 100 }, 166.67: heaped} {
		r := projecttest.Run(t, quality("", file("census.csv", "age,population",
			23, 62, func(a int) string { return fmt.Sprint(a, ",", count(a)) })))
		r.Near(want, 0.005, "q", "value", "measure=whipple", "ages=23-62")
		r.Says("q", "joint-score", result.Note, "do not have both males and females")
		if got := strings.Join(r.Table("q").Names()[:2], " "); got != "measure value" {
			t.Errorf("the columns start with %s", got)
		}
	}
}

func TestAnOpenGroupIsNoSingleAge(t *testing.T) {
	for _, last := range []string{"60+", "60"} {
		r := projecttest.Run(t, quality("", file("census.csv", "age,population",
			0, 59, func(a int) string { return fmt.Sprint(a, ",100") })+last+",5000\n"))
		r.Near(100, 1e-9, "q", "value", "measure=whipple", "ages=23-57")
		r.Near(0, 1e-9, "q", "value", "measure=myers", "ages=10-59")
		r.Says("q", "ages-narrowed", result.Note, "ages 23-57 and not 23-62")
		r.Says("q", "whipple", result.Pass, "highly accurate")
		r.Says("q", "myers", result.Pass, "from 0 to 90")
	}
}

func TestSingleYearsGiveEveryScoreAndFigure(t *testing.T) {
	r := projecttest.Run(t, quality("", file("census.csv", "sex,age,population", 0, 100, func(a int) string {
		return bothSexes("%d,%d", a, []int{190, 100, 100, 100, 100, 100, 100, 100, 100, 10}[a%10])
	})))
	r.Near(145, 1e-9, "q", "value", "measure=whipple", "sex=both")
	r.Near(9, 1e-9, "q", "value", "measure=myers", "sex=male")
	r.Near(19, 1e-9, "q.digits", "share", "sex=female", "digit=0")
	r.Near(0, 1e-9, "q.groupings", "joint", "first_age=1")
	r.Near(100*590.0/410, 1e-9, "q.age-ratios", "age_ratio", "sex=male", "age=10")
	r.Says("q", "grouping", result.Note, "1-5, 6-10 and so on")
	r.Says("q", "digit-preference", result.Note, "end in 0 (19.0%), and most avoid 9")
	r.Says("q", "joint-score", result.Warn, "highly inaccurate")
	for _, name := range []string{"profile", "digits", "sex-ratios", "age-ratios"} {
		if _, ok := r.Result("q").Figure(name); !ok {
			t.Errorf("there is no figure %s", name)
		}
	}
}

func TestCeylonInGroups(t *testing.T) {
	r := projecttest.Run(t, "datasets:\n  census: "+
		"{file: $ROOT/content/data/ceylon-1956-81/census-1953.csv}\nanalyses:\n  q: "+
		"{kind: census-quality, data: census}\n")
	r.Near(4.4, 0.05, "q", "value", "measure=sex-ratio")
	r.Near(8.8, 0.05, "q", "value", "measure=age-ratio", "sex=male")
	r.Near(11.0, 0.05, "q", "value", "measure=age-ratio", "sex=female")
	r.Near(33.0, 0.05, "q", "value", "measure=joint")
	r.Near(96.53, 0.005, "q.age-ratios", "age_ratio", "sex=male", "age=70")
	r.Says("q", "digit-preference", result.Note, "need single years")
	r.Says("q", "children", result.Note, "not checked")
	if n := r.Table("q").Len(); n != 4 {
		t.Errorf("grouped ages gave %d scores", n)
	}
}

func TestAnEmptyAreaDoesNotStopTheOthers(t *testing.T) {
	r := projecttest.Run(t, quality("", file("census.csv", "sex,place,age,population", 0, 90, func(a int) string {
		return bothSexes("town,%d,%d", a, heaped(a)) + "\n" + bothSexes("reef,%d,0", a) + "\n" +
			bothSexes("school,%d,%d", a, map[bool]int{true: 30}[a < 18])
	})))
	r.Near(166.67, 0.005, "q.summary", "whipple", "place=town")
	r.Says("q", "left-out", result.Warn, "reef: The data are all zero")
	r.Says("q", "whipple", result.Note, "school: Whipple's index was left out")
	r.Says("q", "joint-score", result.Note, "school: The joint score")
	if score := r.Value("q.summary", "whipple", "place=reef"); !tidy.IsMissing(score) {
		t.Errorf("an area with nobody in it scores %g", score)
	}
}

func TestChildrenAgainstTheRegister(t *testing.T) {
	project := stationary("q: {kind: census-quality, data: census, date: 2000-04-10, births: births, deaths: deaths, " +
		"completeness: {births: 0.8, deaths: 0.8}}")
	r := projecttest.Run(t, project)
	for _, age := range []string{"0", "1", "4", "9"} {
		r.Near(80, 1e-9, "q.children", "completeness", "sex=male", "age="+age)
	}
	r.Says("q", "children", result.Warn, "80.0% of the children")

	r = projecttest.Run(t, strings.Replace(project, "2000-04-10", "1988-12-31", 1))
	r.Says("q", "children", result.Note, "from age 4 on was not checked, as the births of 1984 are missing")
	r.Near(80, 1e-9, "q", "value", "measure=completeness", "sex=female", "ages=0-3")
}

func TestAnOpenAgeBeyondTheDataIsNoted(t *testing.T) {
	r := projecttest.Run(t, stationary(`q: {kind: census-quality, data: census, open_age: 95}
  a: {kind: adjust-population, data: census, steps: [{pool: {open_age: 95}}]}
  b: {kind: adjust-population, data: census, steps: [{pool: {first_age: 2}}, {regroup: {open_age: 95}}]}`))
	for name, last := range map[string]string{"q": "85+", "a": "85+", "b": "75+"} {
		r.Says(name, "open-group", result.Note, "end at "+last+", short of the open age 95")
	}
	r.Near(alive(84), 0, "q.profile", "population", "sex=male", "age=84")
	r.Near(aliveAt(85, 92), 0, "a", "population", "sex=male", "age=85")
	r.Near(aliveAt(0, 92), 1e-6, "b.totals", "population", "sex=male", "step=regroup")
}

func TestQualityRefuses(t *testing.T) {
	good := file("census.csv", "age,population", 0, 90, func(a int) string { return fmt.Sprint(a, ",100") })
	for options, want := range map[string]string{
		"whipple_ages: 23-60":         "multiple of 5",
		"myers_ages: 10+":             "multiple of 10",
		"score_ages: 0-64":            "start at 5",
		"completeness: {births: 0.9}": "give births and deaths too",
		"births: census":              "go together",
		"open_age: 14":                "at least 15",
		"cohorts: census":             "no column births",
	} {
		projecttest.Refused(t, quality(options, good), want)
	}
	grouped := file("census.csv", "age,population", 0, 17, func(i int) string { return fmt.Sprint(5*i, ",100") })
	projecttest.Refused(t, quality("open_age: 72", grouped), "no age group starts at 72")
	projecttest.Refused(t, quality("", "-- census.csv --\nage,population\n0-9,5\n10-19,4\n20+,9\n"), "census.csv:2",
		"no score can be computed")
	projecttest.Refused(t, quality("", strings.Replace(good, "\n7,100", "\n7,", 1)), "census.csv:9", "missing at age 7")
	projecttest.Refused(t, quality("", strings.Replace(good, "\n7,100", "\n7,-3", 1)), "census.csv:9", "-3")
}
