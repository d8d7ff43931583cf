package projection_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

var file, bothSexes = projecttest.File, projecttest.BothSexes

// projecting returns a project with 1,000 people of each sex in every group to
// 80-84, and 500 at 85+. Options replace the usual ones, and files are datasets.
func projecting(options string, files ...string) string {
	files = append(files,
		file("people.csv", "sex,age,population", 0, 16, func(i int) string {
			return bothSexes("%d,1000",
				5*i)
		})+bothSexes("85+,500")+"\n",
		file("immortal.csv", "from,age,ratio", 0, 17, func(i int) string {
			return fmt.Sprintf("group,%d,1",
				5*i)
		})+"births,0,1\n",
		"-- fx.csv --\nage,fx\n20-24,0.2\n25-29,0.2\n")
	project := "datasets:\n"
	for _, f := range files {
		name, _, _ := strings.Cut(f[3:], ".")
		project += fmt.Sprintf("  %s: {file: %s.csv}\n", name, name)
	}
	project += "analyses:\n  p:\n    kind: projection\n"
	for _, usual := range []string{"data: people", "start: 2020", "until: 2030", "mortality: immortal", "fertility: fx",
		"sex_ratio_at_birth: 1"} {
		if key, _, _ := strings.Cut(usual, " "); !strings.Contains("; "+options, "; "+key) {
			project += "    " + usual + "\n"
		}
	}
	return project + "    " + strings.ReplaceAll(options, "; ", "\n    ") + "\n" + strings.Join(files, "")
}

func TestTheTablesOfAPlainProjection(t *testing.T) {
	r := projecttest.Run(t, projecting(""))
	for table, want := range map[string]string{"p": "variant year sex age population",
		"p.totals": "variant year population"} {
		if got := strings.Join(r.Table(table).Names(), " "); !strings.HasPrefix(got, want) {
			t.Errorf("%s has the columns %s", table, got)
		}
	}
	r.Near(35000+2*2000, 1e-9, "p.totals", "population", "year=2030")
	r.Near(2, 1e-12, "p.components", "tfr", "year=2020-2025")
	r.Near(1000*2000/(5*36000.0), 1e-9, "p.components", "birth_rate", "year=2020-2025")
	r.Near(30, 1e-9, "p.dependency", "young", "year=2020")
	r.Near(45, 1e-9, "p.dependency", "old", "year=2020")
	r.Says("p", "balance", result.Pass, "equal the change")
}

func TestBothOfTheLastGroupsFeedTheOpenOne(t *testing.T) {
	// Nobody dies before 80. With m = 0.2 and a = 2.5 a third reach 85, so L(80) = 10/3 and T(85) = 5/3.
	table := file("table.csv", "age,mx", 0, 15,
		func(i int) string { return fmt.Sprint(5*i, ",0") }) + "80,0.2\n85+,0.2\n"
	r := projecttest.Run(t, projecting("mortality: {tables: table, method: actuarial}", table))
	r.Near(500, 1e-9, "p", "population", "year=2025", "sex=male", "age=85")
	r.Near(85, 1e-9, "p.life-expectancy", "e0", "year=2020-2025", "sex=male")
	r.Says("p", "mortality-not-by-sex", result.Note, "same mortality")
}

func TestRatiosInTheLayoutOfAnAbridgedTable(t *testing.T) {
	r := projecttest.Run(t, strings.Replace(projecting("mortality: {ratios: life}; variants: "+
		"{ratios: {}, tables: {mortality: life}}"), "analyses:\n",
		"  rates: {file: $ROOT/content/data/sri-lanka-1970-72/rates.csv}\nanalyses:\n  life: "+
			"{kind: life-table, data: rates}\n", 1))
	r.Near(r.Value("p.totals", "population", "variant=tables", "year=2030"), 1e-8, "p.totals", "population",
		"variant=ratios", "year=2030")
	r.Near(r.Value("life", "ex", "sex=male", "age=0"), 1e-9, "p.life-expectancy", "e0", "variant=ratios", "sex=male",
		"year=2025-2030")
}

func TestFertility(t *testing.T) {
	r := projecttest.Run(t, projecting(
		"variants: {falling: {fertility: {decline: [0.5]}}, path: {fertility: {total: {2020: 3, 2030: 1}}}, "+
			"table: {fertility: {total: tfr, pattern: percent}}, boys: {sex_ratio_at_birth: 1.5}}",
		"-- tfr.csv --\nyear,tfr\n2015-2020,9\n2020-2025,4\n", "-- percent.csv --\nage,percent\n20,25\n25,75\n"))
	for _, c := range []struct {
		variant, year string
		births        float64
	}{{"falling", "2020-2025", 1500}, {"falling", "2025-2030", 750}, {"path", "2020-2025", 2500}, {"path", "2025-2030",
		1500}, {"table", "2020-2025", 4000}, {"table", "2025-2030", 4000}} {
		r.Near(c.births, 1e-9, "p.components", "births", "variant="+c.variant, "year="+c.year)
		r.Near(c.births/1000, 1e-12, "p.components", "tfr", "variant="+c.variant, "year="+c.year)
	}
	r.Near(1200, 1e-9, "p", "population", "variant=boys", "year=2025", "sex=male", "age=0")
	r.Says("p", "assumption-held", result.Warn, "does not cover 2025-2030")
}

func TestMigration(t *testing.T) {
	r := projecttest.Run(t, projecting("migration: {per_year: -70}; variants: {young: {}, none: {migration: none}, "+
		"even: {migration: {pattern: pro-rata}}, men: {migration: {pattern: shares, male_share: 1}}, ages: "+
		"{migration: {per_step: net}}, yearly: {migration: {per_year: yearly}}}",
		"-- shares.csv --\nage,share\n40-49,100\n",
		"-- net.csv --\nsex,age,migration\nmale,30-34,80\nfemale,30-34,-20\n",
		file("yearly.csv", "year,migration", 2020, 2030, func(year int) string {
			return fmt.Sprint(year, ",",
				year-2020)
		})))
	for variant, want := range map[string]float64{"young": -350, "none": 0, "even": -350, "men": -350, "ages": 60,
		"yearly": 12.5} {
		r.Near(want, 1e-9, "p.components", "migration", "variant="+variant, "year=2020-2025")
	}
	at := func(variant, age string) float64 {
		return r.Value("p", "population", "variant="+variant, "year=2025", "sex=male", "age="+age)
	}
	for i, c := range [][2]float64{{at("even", "25"), 990}, {at("men", "40"), 912.5}, {at("men",
		"45"), 825}, {at("ages", "30"), 1040}, {at("ages", "35"), 1040}} {
		if math.Abs(c[0]-c[1]) > 1e-9 {
			t.Errorf("case %d: got %g, want %g", i, c[0], c[1])
		}
	}
	if young, old := 1000-at("young", "25"), 1000-at("young", "60"); young < 5*old {
		t.Errorf("%g young adults left, and %g at 60", young, old)
	}
}

func TestEmigrantsCannotOutnumberTheirCohort(t *testing.T) {
	r := projecttest.Run(t, projecting("data: few; until: 2025; migration: {per_step: net}",
		"-- net.csv --\nsex,age,migration\nmale,40-44,-80\nfemale,40-44,0\n",
		file("few.csv", "sex,age,population", 0, 17, func(i int) string {
			return bothSexes("%d,%d", 5*i, map[bool]int{true: 25, false: 1000}[i == 7 || i == 8])
		})))
	r.Near(-50, 1e-9, "p.components", "migration")
	r.Near(0, 0, "p", "population", "year=2025", "sex=male", "age=40")
	r.Says("p", "migration-capped", result.Warn, "30 fewer left")
}

func TestOneYearStepsAgreeWithFiveYearSteps(t *testing.T) {
	rates := file("rates.csv", "sex,age,mx", 0, 100, func(a int) string {
		return bothSexes("%d,%g",
			a, 0.0005+0.00003*math.Exp(0.1*float64(a)))
	})
	single := file("single.csv", "sex,age,population", 0, 100, func(a int) string {
		return bothSexes("%d,%d",
			a, 1010-10*a)
	})
	const options = "data: single; mortality: rates; until: 2050; migration: {per_year: 100}"
	one, five := projecttest.Run(t, projecting(options, rates, single)), projecttest.Run(t,
		projecting(options+"; step: 5", rates, single))
	want := one.Value("p.totals", "population", "year=2050")
	five.Near(want, 0.002*want, "p.totals", "population", "year=2050")
	one.Near(2, 1e-12, "p.components", "tfr", "year=2021-2022")
	one.Says("p", "ages-spread", result.Note, "Fertility")
	five.Says("p", "ages-pooled", result.Note, "0-4 to 100+")
}

func TestCampbellsPaceIsEstimated(t *testing.T) {
	rate := func(i int, year float64) float64 { return 0.001 + 0.002*float64(i+1)*math.Exp(-0.04*(year-2000)) }
	past := file("past.csv", "sex,year,age,mx", 0, 18*4-1, func(k int) string {
		return bothSexes("%d,%d,%v", 2000+k%4*6, k/4*5, rate(k/4, float64(2000+k%4*6)))
	})
	floors := file("floors.csv", "age,floor", 0, 17, func(i int) string { return fmt.Sprint(5*i, ",0.001") })
	const options = "mortality: {campbell: past, parameters: floors}; variants: " +
		"{trend: {}, stalled: {mortality: {speed: 0}}}"
	r := projecttest.Run(t, projecting(options, past, floors))
	r.Near(0.04, 1e-9, "p.campbell", "pace", "variant=trend", "sex=male", "age=30")
	r.Near(rate(6, 2027.5), 1e-12, "p.death-rates", "mx", "variant=trend", "sex=male", "age=30", "year=2025-2030")
	r.Near(rate(6, 2018), 1e-12, "p.death-rates", "mx", "variant=stalled", "sex=male", "age=30", "year=2025-2030")
	projecttest.Refused(t, projecting(options, past, strings.Replace(floors, "30,0.001", "30,0.5", 1)), "past.csv:",
		"below its floor")
}

func TestLaterCountsAndOtherProjections(t *testing.T) {
	r := projecttest.Run(t,
		projecting("census: {dates: 2025-07-01, counts: counts, coverage: {male: 0.9, female: 1}}; compare: other",
			"-- counts.csv --\nyear,sex,population\n2010,male,1\n2010,female,1\n2022,male,15000\n2022,female,15000\n",
			"-- other.csv --\nyear,population\n2020,35000\n2030,70000\n2040,80000\n"))
	r.Near(0.95*37000, 1e-9, "p.expected-counts", "expected", "sex=both")
	r.Near(100*(0.95*35000*math.Pow(37.0/35, 0.4)/30000-1), 1e-9, "p.outcome", "gap", "sex=both")
	r.Near(100*(39.0/70-1), 1e-9, "p.comparison", "gap", "date=2030")
	r.Near(100*(math.Pow(2, 0.1)-1), 1e-9, "p.growth", "growth", "year=2020-2030")
	r.Says("p", "counts-outside", result.Note, "2010")
}

func TestEachAreaHasItsOwnAssumptions(t *testing.T) {
	places := file("places.csv", "sex,place,year,age,population", 0, 17, func(i int) string {
		return bothSexes("north,2020,%d,1000", 5*i) + "\n" + bothSexes("south,2020,%d,100",
			5*i) + "\n" + bothSexes("south,2010,%d,1", 5*i)
	})
	r := projecttest.Run(t, projecting("data: places; fertility: {total: tfr, pattern: fx}; migration: {per_step: 0}",
		places, "-- tfr.csv --\nplace,tfr\nsouth,5\nnorth,1\n"))
	r.Near(1000, 1e-9, "p.components", "births", "place=north", "year=2020-2025")
	r.Near(500, 1e-9, "p.components", "births", "place=south", "year=2020-2025")
	r.Says("p", "counts-repeated", result.Warn, "every place")
}

func TestTheDataAloneCanSupplyTheAssumptions(t *testing.T) {
	all := file("all.csv", "sex,year,age,population,deaths,births", 0, 17, func(i int) string {
		return fmt.Sprintf("male,2020,%d,1000,20,\nfemale,2020,%[1]d,1000,20,%s", 5*i, map[int]string{4: "200",
			5: "200"}[i])
	})
	rates := file("rates.csv", "age,mx", 0, 17, func(i int) string { return fmt.Sprint(5*i, ",0.02") })
	r := projecttest.Run(t, strings.Replace(projecting("mortality: rates", all, rates), "analyses:\n", `analyses:
  one: {kind: projection, data: all, variants: {a: {}, b: {fertility: {decline: 0.1}}}}
  three: {kind: projection, data: [people, rates, fx], start: 2020}
`, 1))
	for _, name := range []string{"one", "three"} {
		variant := map[string]string{"one": "variant=a", "three": "variant=main"}[name]
		r.Near(r.Value("p.components", "births", "year=2020-2025"), 1e-9, name+".components", "births",
			variant, "year=2020-2025")
		r.Near(2, 1e-12, name+".components", "tfr", variant, "year=2040-2045")
	}
	r.Says("one", "fertility-from-births", result.Note, "women of the base population")
}

func TestProjectionRefuses(t *testing.T) {
	abridged := file("x.csv", "age,mx", 0, 17, func(i int) string { return fmt.Sprint(5*i, ",0.02") })
	single := file("single.csv", "sex,age,population", 0, 90, func(a int) string { return bothSexes("%d,10", a) })
	for _, c := range [][]string{
		{"choose 2035", "until: 2032"},
		{"at most 500 years", "until: 9000"},
		{"1 or 5", "step: 2"},
		{"as wide as the step", "step: 1"},
		{"no age group starts at 72", "open_age: 72"},
		{"no method is given for the sex both", "mortality: {tables: x, method: {male: greville}}", abridged},
		{"remove separation", "mortality: {tables: x, method: selvaratnam, separation: none}", abridged},
		{"made from births", "fertility: {rates: fx, events_over: 3}"},
		{"no group of the population", "open_age: 80"},
		{"both males and females", "where: {sex: male}"},
		{"mortality is missing", "mortality: {}"},
		{`"x" is not used`, "data: [people, x]", abridged},
		{"given for males", "fertility: x", "-- x.csv --\nsex,age,births\nmale,20-24,10\nfemale,20-24,10\n"},
		{"belong to campbell", "mortality: {ratios: immortal, speed: 2}"},
		{"no column floor", "mortality: {campbell: x}", abridged},
		{"complete-table", "data: single; mortality: x", abridged, single},
		{"x.csv:2", "mortality: x", "-- x.csv --\nage,ratio\n0,98\n"},
		{"ratio of births is missing", "mortality: x", "-- x.csv --\nage,ratio\n0,0.9\n"},
		{"percentages of the total", "fertility: x", "-- x.csv --\nage,fx\n20,40\n25,60\n"},
		{"per 1,000", "fertility: x", "-- x.csv --\nage,fx\n20,140\n25,160\n"},
		{"a total with a pattern", "fertility: {total: 2}"},
		{"3 declines are given for 2 steps", "fertility: {rates: fx, decline: [0, 0, 0]}"},
		{"at most 1", "fertility: {rates: fx, decline: 5}"},
		{"has its path already", "fertility: {total: {2020: 2, 2030: 1}, pattern: fx, decline: 0.1}"},
		{"at most 2", "sex_ratio_at_birth: 105"},
		{"either per_year or per_step", "migration: {pattern: pro-rata}"},
		{"no one number for the step 2020-2025", "migration: {per_step: x}",
			"-- x.csv --\nyear,migration\n2020,1\n2021,1\n2025,1\n"},
		{"by age already", "migration: {per_step: x, pattern: pro-rata}", "-- x.csv --\nage,migration\n20-24,1\n"},
		{"nobody is left", "migration: {per_year: -1e9}"},
		{"outside the projection", "census: {dates: 2031-01-01}"},
		{"give their dates or counts", "census: {coverage: 0.9}"},
		{"neither a year nor a date", "compare: x", "-- x.csv --\nprojection,date,population\nold,soon,1\n"},
	} {
		projecttest.Refused(t, projecting(c[1], c[2:]...), c[0])
	}
}

func BenchmarkFiveHundredAreas(b *testing.B) {
	project := projecting("data: places; until: 2070; mortality: rates; migration: {per_year: net}; variants: "+
		"{high: {}, low: {fertility: {decline: 0.05}}}",
		file("places.csv", "sex,place,age,population", 0, 500*18-1,
			func(i int) string { return bothSexes("area %d,%d,1000", i/18, i%18*5) }),
		file("rates.csv", "sex,place,age,mx", 0, 500*18-1, func(i int) string {
			return bothSexes("area %d,%d,%g",
				i/18, i%18*5, 0.001*math.Exp(0.3*float64(i%18)))
		}),
		file("net.csv", "place,migration", 0, 499, func(i int) string { return fmt.Sprintf("area %d,%d", i, i%40-20) }))
	for b.Loop() {
		projecttest.Run(b, project)
	}
}
