package projection_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func warnsOfPeriod(r *result.Result) bool {
	return slices.ContainsFunc(r.Checks, func(c result.Check) bool { return c.Name == "events-of-a-period" })
}

// Each group has 1,000 women, so 1,200 births in three years are 2 children to a woman.
func TestTheBirthsOfAPeriod(t *testing.T) {
	const births = "-- births.csv --\nyear,age,births\n2019-2021,20-24,600\n2019-2021,25-29,600\n"
	r := projecttest.Run(t, projecting("fertility: births", births))
	r.Says("p", "events-of-a-period", result.Warn,
		"total of 3 years, beside a mean population. Set fertility.events_over")
	r.Near(2, 1e-12, "p.components", "tfr", "year=2020-2025")
	r = projecttest.Run(t, projecting("fertility: {rates: births, events_over: 3}; variants: {total: {}, "+
		"falling: {fertility: {decline: [0, 0.5]}}, yearly: {fertility: {events_over: 1}}, shape: "+
		"{fertility: {total: 4}}}",
		births))
	for variant, want := range map[string]float64{"total": 2, "falling": 2, "yearly": 6, "shape": 4} {
		r.Near(want, 1e-12, "p.components", "tfr", "variant="+variant, "year=2020-2025")
	}
	if warnsOfPeriod(r.Result("p")) {
		t.Error("the advice was followed, and is given again")
	}
}

func TestDeathsOverCoversOnlyTheBirthsBesideTheDeaths(t *testing.T) {
	all := file("all.csv", "sex,year,age,population,deaths,births", 0, 17, func(i int) string {
		return fmt.Sprintf("male,2019-2021,%d,1000,60,\nfemale,2019-2021,%[1]d,1000,60,%s",
			5*i, map[int]string{4: "600", 5: "600"}[i])
	})
	r := projecttest.Run(t,
		projecting("data: all; deaths_over: 3; mortality: {method: constant-hazard, separation: none}; "+
			"fertility: {}; variants: {beside: {}, apart: {fertility: births}}",
			all, "-- births.csv --\nage,births\n20-24,200\n25-29,200\n"))
	for _, variant := range []string{"variant=beside", "variant=apart"} {
		r.Near(2, 1e-12, "p.components", "tfr", variant, "year=2020-2025")
		r.Near(1/0.02, 1e-9, "p.life-expectancy", "e0", variant, "year=2020-2025", "sex=male")
	}
	if warnsOfPeriod(r.Result("p")) {
		t.Error("deaths_over is given, and the period is still in doubt")
	}
}

func TestAnOpenAgeBeyondTheDataIsNoted(t *testing.T) {
	r := projecttest.Run(t, projecting("open_age: 90"))
	r.Says("p", "open-group", result.Note, "end at 85+, short of the open age 90")
	r.Near(1500, 0, "p", "population", "year=2025", "sex=male", "age=85")
}

func TestEachSexMayHaveItsOwnRules(t *testing.T) {
	const rules = "method: {male: mortpak, female: greville}"
	for _, rules := range []string{rules, rules + ", separation: {male: coale-demeny-north, female: preston}"} {
		r := projecttest.Run(t, strings.Replace(projecting("mortality: {tables: rates, "+rules+"}"), "analyses:\n",
			"  rates: {file: $ROOT/content/data/sri-lanka-1970-72/rates.csv}\n"+
				"analyses:\n  life: {kind: life-table, data: rates, "+rules+"}\n", 1))
		for _, sex := range []string{"sex=male", "sex=female"} {
			r.Near(r.Value("life", "ex", sex, "age=0"), 1e-12, "p.life-expectancy", "e0", sex, "year=2020-2025")
		}
	}
}
