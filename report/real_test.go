package report_test

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// These tests read other publishers' files, as they were downloaded, and hold
// the results against the answers that those publishers give.

// runReal runs analyses on datasets given as "NAME: PATH[, OPTIONS]".
func runReal(t *testing.T, analyses string, datasets ...string) projecttest.Results {
	t.Helper()
	project := "datasets:\n"
	for _, d := range datasets {
		name, rest, _ := strings.Cut(d, ": ")
		project += fmt.Sprintf("  %s: {file: $SHARED/real/%s}\n", name, rest)
	}
	return projecttest.Run(t, project+"analyses:\n"+analyses)
}

func total(t *tidy.Table, column string) float64 {
	sum := 0.0
	for _, x := range t.Column(column).Num {
		sum += x
	}
	return sum
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g within %g", what, got, want, tolerance)
	}
}

// gaps returns, in rising order, how far a column lies from a published one in the rows that agree in some keys.
func gaps(computed *tidy.Table, column string, published *tidy.Table, publishedColumn string, keys ...string) []float64 {
	want := map[string]float64{}
	for row, x := range published.Column(publishedColumn).Num {
		want[published.KeyAt(row, keys).String()] = x
	}
	var found []float64
	for row, x := range computed.Column(column).Num {
		if y, ok := want[computed.KeyAt(row, keys).String()]; ok {
			found = append(found, math.Abs(x-y))
		}
	}
	slices.Sort(found)
	return found
}

func allWithin(t *testing.T, what string, gaps []float64, count int, tolerance float64) {
	t.Helper()
	if len(gaps) != count {
		t.Fatalf("%s: %d values were compared; want %d", what, len(gaps), count)
	}
	t.Logf("%s: the largest of %d gaps is %.3g", what, count, gaps[count-1])
	near(t, what+": the largest gap", gaps[count-1], 0, tolerance)
}

func TestEveryRealFileReadsWithNoOptions(t *testing.T) {
	root := projecttest.Shared(t, "real")
	var datasets []string
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && filepath.Ext(path) != ".md" {
			datasets = append(datasets, fmt.Sprintf("d%d: %s", len(datasets), path))
		}
		return err
	})
	if err != nil || len(datasets) < 60 {
		t.Fatalf("%d files were found (%v)", len(datasets), err)
	}
	for _, r := range runReal(t, "", datasets...).All {
		if r.Worst() >= result.Warn {
			t.Errorf("%s: %+v", r.Inputs[0].File, r.Checks)
		}
	}
}

func TestRealAustralia(t *testing.T) {
	r := runReal(t, `
  from-rates: {kind: life-table, data: [male, female], from: mx}
  from-counts: {kind: life-table, data: [deaths, exposures], open_age: 100, where: {sex: [male, female]}}
  from-january: {kind: life-table, data: [deaths, population], open_age: 100, where: {sex: [male, female], year: 2000-2016}}
`, "male: hmd/AUS/mltper_1x1.txt, ignore: ax", "female: hmd/AUS/fltper_1x1.txt, ignore: ax", "e0: hmd/AUS/E0per.txt",
		"deaths: hmd/AUS/Deaths_1x1.txt", "exposures: hmd/AUS/Exposures_1x1.txt", "population: hmd/AUS/Population.txt",
		"rates: hmd/AUS/Mx_1x1.txt")
	allWithin(t, "e0 from mx", gaps(r.Table("from-rates", "age=0"), "ex", r.Table("e0"), "e0", "year",
		"sex"), 192, 0.01)
	allWithin(t, "e0 from counts", gaps(r.Table("from-counts", "age=0"), "ex", r.Table("e0"), "e0", "year",
		"sex"), 192, 0.025)
	// The database's exposure is the mean of two counts on 1 January with a small correction.
	allWithin(t, "e0 from counts on 1 January", gaps(r.Table("from-january", "age=0"), "ex", r.Table("e0"), "e0",
		"year", "sex"), 34, 0.025)
	for year, want := range map[string][4]float64{
		"1921": {63.18, 59.10, 14.04, 12.44}, "1950": {71.72, 66.51, 14.74, 12.24},
		"2000": {82.27, 76.95, 20.58, 17.05}, "2016": {84.93, 80.83, 22.53, 19.85},
	} {
		for i, x := range want {
			r.Near(x, 0.01, "from-rates", "ex", "year="+year, []string{"sex=female", "sex=male"}[i%2], []string{"age=0",
				"age=65"}[i/2])
		}
	}
	missing, high := 0, 0
	for _, m := range r.Table("rates", "sex=male").Column("mx").Num {
		if tidy.IsMissing(m) {
			missing++
		} else if m > 1 {
			high++
		}
	}
	if missing != 281 || high != 150 {
		t.Errorf("%d male rates are missing and %d above 1; want 281 and 150", missing, high)
	}
}

func TestRealEstonia(t *testing.T) {
	r := runReal(t, "  tables: {kind: life-table, data: [deaths, exposures]}",
		"deaths: hmd/EST/Deaths_5x1.txt", "exposures: hmd/EST/Exposures_5x1.txt", "rates: hmd/EST/Mx_5x1.txt")
	// Up to age 84 every male group has more than 1,000 person-years.
	allWithin(t, "mx", gaps(r.Table("tables", "sex=male", "age=0-80"), "mx", r.Table("rates"), "mx", "year", "sex",
		"age"), 61*18, 2e-6)
}

func TestRealSriLanka(t *testing.T) {
	const now, then = "un-wpp/2024-sri-lanka/", "un-wpp/2019-sri-lanka/"
	r := runReal(t, `
  tables: {kind: life-table, data: [male, female], method: mortpak, where: {projected: 0}}
  rebuilt: {kind: life-table, data: abridged}
`, "male: "+now+"mxM5.txt", "female: "+now+"mxF5.txt", "e0-male: "+now+"e0M5.txt", "e0-female: "+now+"e0F5.txt", "annual: "+now+"e0M.txt",
		"abridged: "+then+"abridged_life_table_2015-2020.csv",
		"indicators: "+then+"WPP2019_Period_Indicators_Medium.csv",
		"women: "+then+"popF.txt, units: thousands", "men-to-come: "+then+"popMprojMed.txt",
		"shares: "+then+"percentASFR.txt",
		"deaths: un-wpp/2017-sri-lanka/WPP2017_MORT_F04_2_DEATHS_BY_AGE_MALE.csv",
		"men: un-wpp/2017-sri-lanka/WPP2017_POP_F15_2_ANNUAL_POPULATION_BY_AGE_MALE.csv")
	for _, sex := range []string{"male", "female"} {
		allWithin(t, "e0, "+sex, gaps(r.Table("tables", "age=0"), "ex", r.Table("e0-"+sex), "e0", "year",
			"sex"), 14, 0.02)
	}
	r.Near(57.018, 0.02, "tables", "ex", "age=0", "sex=female", "year=1950-1955")
	r.Near(73.0483, 0.02, "tables", "ex", "age=0", "sex=male", "year=2015-2020")
	r.Near(65.22, 0.005, "annual", "e0", "year=2004")
	r.Says("male", "projected", result.Note, "from 2020-2025 on")
	for sex, e0 := range map[string]float64{"female": 80.052652, "male": 73.316321, "both": 76.727563} {
		r.Near(e0, 0.001, "rebuilt", "ex", "age=0", "sex="+sex)
	}
	for column, want := range map[string]float64{"TFR": 2.21, "NRR": 1.066, "IMR": 7.574, "MAC": 28.903} {
		r.Near(want, 0, "indicators", column, "year=2015-2020", "sex=both")
	}
	near(t, "women in 2020", total(r.Table("women", "year=2020"), "population"), 11_145_899, 0)
	near(t, "men in 2050", total(r.Table("men-to-come", "year=2050", "projected=1"), "population"), 10_319.076, 1e-6)
	near(t, "shares of fertility", total(r.Table("shares", "year=2015-2020"), "percent_asfr"), 100, 1e-4)
	r.Near(116_000, 0, "deaths", "deaths", "year=1950-1955", "sex=male", "age=0")
	for year, open := range map[string]string{"1950": "80+", "2015": "100+"} {
		if _, grid, err := r.Table("men",
			"year="+year).All().ByAge(); err != nil || grid[len(grid)-1].String() != open {
			t.Errorf("the ages of %s are %v (%v); want them to end with %s", year, grid, err, open)
		}
	}
}

func TestRealAllCountries(t *testing.T) {
	const dir = "un-wpp/2019-all-countries/"
	r := runReal(t, "  tables: {kind: life-table, data: [male, female], method: mortpak}",
		"male: "+dir+"mxM.txt", "female: "+dir+"mxF.txt", "e0-male: "+dir+"e0M.txt", "e0-female: "+dir+"e0F.txt")
	r.Says("male", "repeated-rows", result.Note, "300 rows") // 10 rows of the file, in 30 periods
	atBirth := r.Table("tables", "age=0")
	found := gaps(atBirth, "ex", tidy.Stack(r.Table("e0-male"), r.Table("e0-female")), "e0", "country_code", "year",
		"sex")
	if atBirth.Len() != 14940 || len(found) != 249*14*2 {
		t.Fatalf("there are %d tables, %d with a published e0", atBirth.Len(), len(found))
	}
	t.Logf("gaps: median %.4f, 99%% %.4f, largest %.3f", found[len(found)/2], found[len(found)*99/100],
		found[len(found)-1])
	near(t, "the median gap", found[len(found)/2], 0, 0.0035)
	near(t, "the 99th centile of the gaps", found[len(found)*99/100], 0, 0.07)
}

// The published life tables are built again from their own rates or probabilities.
func TestRealLifeTables(t *testing.T) {
	r := runReal(t, `
  uk: {kind: life-table, data: ons, from: qx}
  us: {kind: life-table, data: [us-men, us-women]}
  germany: {kind: life-table, data: destatis}
  nigeria: {kind: life-table, data: who, from: qx, close: ex}
  canada: {kind: life-table, data: statcan}
  local: {kind: life-table, data: phe, method: chiang, ax: {0: 0.1, 1: 2}}
`, "ons: ons/nationallifetables3yearuk.xlsx", "us-men: nchs/life_table_males_2018.xlsx", "us-women: nchs/life_table_females_2018.xlsx",
		"destatis: destatis/12621-0001_2022-2024.csv", "who: who/life_table_nigeria_2019.csv",
		"statcan: statcan/1310071001-eng.csv",
		"phe: phe/local_area_deaths_population.csv", "phe-expected: phe/local_area_expected.csv")
	allWithin(t, "United Kingdom, e0", gaps(r.Table("uk", "age=0"), "ex", r.Table("ons", "age=0"), "ex", "year",
		"sex"), 76, 0.01)
	for _, c := range []struct {
		ref, column, age        string
		male, female, tolerance float64
	}{
		{"uk", "ex", "0", 79.37, 83.06, 0.01}, {"uk", "qx", "0", 0.004267, 0.003536, 1e-12}, {"uk", "ex", "100",
			2.02, 2.15, 1e-9},
		{"us", "ex", "0", 76.222397, 81.246651, 0.001}, {"us", "ex", "100", 1.987646, 2.223945, 1e-6},
		{"germany", "ex", "0", 78.47, 83.19, 0.01}, {"germany", "qx", "0", 0.00338118, 0.00299336, 1e-12}, {"germany",
			"ex", "100", 1.76, 2.00, 1e-9},
		{"who", "ex", "0", 61.19530001, 64.10054722, 0},
	} {
		where := []string{"age=" + c.age}
		if c.ref == "uk" {
			where = append(where, "year=2017-2019")
		}
		r.Near(c.male, c.tolerance, c.ref, c.column, append(where, "sex=male")...)
		r.Near(c.female, c.tolerance, c.ref, c.column, append(where, "sex=female")...)
	}
	// WHO's own years lived in each group differ a little from those of any rule here.
	allWithin(t, "Nigeria, e0", gaps(r.Table("nigeria", "age=0"), "ex", r.Table("who", "age=0"), "ex", "sex"), 3, 0.1)
	r.Near(0.0044, 1e-15, "canada", "mx", "year=2019", "age=0")
	r.Near(0.1884, 1e-15, "canada", "mx", "year=2019", "age=90")
	for age, want := range map[string][3]float64{"0": {80.169608, 79.882685, 80.456531},
		"65": {18.768569, 18.575704, 18.961434}, "90": {6.162106, 5.887683, 6.436529}} {
		for i, column := range []string{"ex", "ex_lower", "ex_upper"} {
			r.Near(want[i], 1e-5, "local", column, "age="+age)
		}
	}
}

func TestRealCauses(t *testing.T) {
	r := runReal(t, "  canada: {kind: cause-table, data: statcan, where: {year: 2016}}",
		"wonder: nchs/wonder_deaths_by_year_age_cause.txt",
		"statcan: statcan/deaths_by_age_and_cause.csv, units: per 100000")
	all := total(r.Table("wonder", "cause=All causes"), "deaths")
	near(t, "deaths of all causes", all, 926_061, 0)
	near(t, "deaths of each cause", total(r.Table("wonder"), "deaths")-all, 926_061, 0)
	r.Near(5249, 0, "wonder", "deaths", "year=1999", "age=1", "cause=All causes")
	r.Near(15_339_782, 0, "wonder", "population", "year=1999", "age=1", "cause=Drowning")

	deaths := map[string]float64{}
	for _, g := range r.Table("statcan", "year=2016").All().By("cause") {
		name, _, _ := strings.Cut(g.Key.String(), " [")
		deaths[strings.TrimSpace(name)] = total(g.Table.Take(g.Rows), "deaths")
	}
	for cause, want := range map[string]float64{"Total, all causes of death": 267_213, "Malignant neoplasms": 79_084,
		"Major cardiovascular diseases": 69_576} {
		near(t, cause, deaths[cause], want, 0)
	}
	near(t, "the chances of dying of each cause", total(r.Table("canada.causes"), "chance"), 1, 1e-9)
}

func TestRealEurostat(t *testing.T) {
	r := runReal(t, "", "ex: eurostat/demo_mlexpec.tsv", "women: eurostat/demo_pjan.xlsx, where: {geo: Belgium}")
	r.Near(18.5, 0, "ex", "ex", "geo=PT", "sex=male", "age=65", "year=2019")
	r.Near(17.8, 0, "ex", "ex", "geo=PT", "sex=male", "age=65", "year=2021")
	r.Near(62_808, 0, "women", "population", "year=2012", "sex=female", "age=0")
	near(t, "women in Belgium", total(r.Table("women", "year=2012"), "population"), 5_635_601, 0)
}

func TestRealIndia(t *testing.T) {
	r := runReal(t, `
  q2011: {kind: census-quality, data: census}
  q1971: {kind: census-quality, data: earlier}
`, "census: census-india/C-13_india_bihar_kerala.csv, where: {residence: Total, sex: Persons}", "earlier: census-india/1971_males_single_year.csv, measure: population",
		"spread: census-india/C-13_india_bihar_kerala.csv, where: {residence: Total, sex: Persons}, unknown_ages: "+
			"spread")
	for area, want := range map[string][4]float64{
		"India": {1_210_854_977, 4_489_802, 171.04, 12.95}, "State - BIHAR (10)": {104_099_452, 403_502, 208.99, 18.50},
		"State - KERALA (32)": {33_406_061, 34_486, 119.39, 4.72},
	} {
		in := "Area Name=" + area
		near(t, area+", with unknown ages spread", total(r.Table("spread", in), "population"), want[0], 0.001)
		near(t, area+", without them", total(r.Table("census", in), "population"), want[0]-want[1], 0)
		r.Near(want[2], 0.005, "q2011", "value", in, "measure=whipple")
		r.Near(want[3], 0.005, "q2011", "value", in, "measure=myers")
	}
	r.Near(292.56, 0.005, "q1971", "value", "sex=male", "measure=whipple")
	r.Near(31.93, 0.005, "q1971", "value", "sex=male", "measure=myers")
}

func TestInitFromRealFiles(t *testing.T) {
	for files, want := range map[string][]string{
		"hmd/EST/Deaths_5x1.txt hmd/EST/Exposures_5x1.txt":              {"life-table"},
		"un-wpp/2024-sri-lanka/mxF5.txt un-wpp/2024-sri-lanka/mxM5.txt": {"life-table"},
		"nchs/life_table_males_2018.xlsx":                               {"life-table"},
		"statcan/deaths_by_age_and_cause.csv":                           {"cause-table"},
		"census-india/1971_males_single_year.csv":                       {"census-quality"},
		"nchs/wonder_deaths_by_year_age_cause.txt":                      nil, // ages 1-24 give no life table
	} {
		var opt report.InitOptions
		for file := range strings.FieldsSeq(files) {
			opt.From = append(opt.From, projecttest.Shared(t, "real/"+file))
		}
		dir := t.TempDir()
		started, err := report.Init(t.Context(), dir, opt)
		// The chapters of a report bring further analyses, which read these.
		lacks := func(name string) bool { return !slices.Contains(started.Analyses, name) }
		if err != nil || slices.ContainsFunc(want, lacks) || want == nil && started.Analyses != nil {
			t.Fatalf("%s: %+v, %v; want the analyses %v", files, started, err, want)
		}
		if want != nil && started.Omitted != nil {
			t.Errorf("%s: init left out %q", files, started.Omitted)
		}
		if _, err := report.Check(t.Context(), dir); err != nil {
			t.Errorf("%s: %v", files, err)
		}
	}
}
