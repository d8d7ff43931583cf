package forecast_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
)

const norway = "datasets:\n  norway: {file: $SHARED/field/norway/norway-1900-2023.csv}\n"

// A record is a row of a file of reference values.
type record map[string]string

func (r record) number(column string) float64 {
	value, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		panic(err)
	}
	return value
}

// where returns the conditions that keep the record's values in some columns.
func (r record) where(columns ...string) []string {
	conditions := make([]string, len(columns))
	for i, column := range columns {
		conditions[i] = column + "=" + r[column]
	}
	return conditions
}

// records reads a reference file. The tolerances of the tests are those that its notes state.
func records(t *testing.T, name string) []record {
	t.Helper()
	text, err := os.ReadFile(projecttest.Shared(t, "reference/cohort-forecasts/"+name+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%s has no rows: %v", name, err)
	}
	all := make([]record, len(rows)-1)
	for i, row := range rows[1:] {
		all[i] = record{}
		for j, column := range rows[0] {
			all[i][column] = row[j]
		}
	}
	return all
}

func TestRecentTrendMatchesTheReference(t *testing.T) {
	rows, project := records(t, "recent-trend"), norway+"analyses:\n"
	for _, row := range rows {
		line := fmt.Sprintf("  to%s: {kind: forecast, data: norway, years: 1950-%[1]s, separation: preston}\n",
			row["cut_off"])
		if !strings.Contains(project, line) {
			project += line
		}
	}
	r := projecttest.Run(t, project)
	for _, row := range rows {
		name, year := "to"+row["cut_off"], row.where("sex", "year")
		for column, ours := range map[string]string{"drift": "drift", "gain": "gain", "s": "sd"} {
			r.Near(row.number(column), 1e-4, name+".pace", ours, row.where("sex")...)
		}
		r.Near(row.number("path_index"), 1e-4, name+".paths", "by_rates", year...)
		r.Near(row.number("path_line"), 1e-4, name+".paths", "by_line", year...)
		for _, column := range []string{"e0", "lower", "upper"} {
			r.Near(row.number(column), 1e-4, name+".e0", column, year...)
		}
		for _, age := range []string{"0", "20", "65", "85"} {
			r.Near(row.number("m"+age), 1e-4*row.number("m"+age), name, "mx", append(year, "age="+age)...)
		}
	}
}

func TestRecentTrendForecastsThePast(t *testing.T) {
	const trial = "kind: backtest, cut_off: 1980-2009, horizon: 20, models: {trend: {kind: forecast}}"
	r := projecttest.Run(t, strings.Replace(norway, "norway:", "counts:", 1)+`
  deaths: {file: $SHARED/real/hmd/AUS/Deaths_1x1.txt}
  people: {file: $SHARED/real/hmd/AUS/Exposures_1x1.txt}
analyses:
  norway: {data: counts, years: 1950-2019, `+trial+`}
  australia: {data: [deaths, people], years: 1950+, where: {sex: [female, male]}, `+trial+"}\n")
	for _, row := range records(t, "backtest-scores") {
		if row["model"] == "recent-trend" && row["horizon"] == "1-20" {
			where := append(row.where("sex"), "model=trend")
			for column, tolerance := range map[string]float64{"years": 0, "mae_e0": 0.005, "mean_error_e0": 0.005,
				"coverage": 0.04} {
				r.Near(row.number(column), tolerance, row["series"], column, where...)
			}
		}
	}
	for name, most := range map[string]float64{"australia": 0.5, "norway": 0.9} {
		mean := func(column string) float64 {
			return (r.Value(name, column, "sex=female", "model=trend") + r.Value(name, column, "sex=male",
				"model=trend")) / 2
		}
		if mean("mae_e0") > most || mean("coverage") < 0.93 {
			t.Errorf("%s has an error of %.3f years and a coverage of %.3f", name, mean("mae_e0"), mean("coverage"))
		}
	}
}

// The cohort of the first forecast year meets, age by age, the rates that the table of rates has for it.
func TestACohortFollowsTheRecentTrend(t *testing.T) {
	r := projecttest.Run(t, small("kind: forecast, omit: latest, horizon: 31, cohort: {ages: 65}", pandemic(2019)))
	alive, lived := 1.0, 0.0
	for age := 65; age <= 95; age++ {
		m := r.Value("f", "mx", "sex=male", fmt.Sprint("age=", age), fmt.Sprint("year=", 2020+age-65))
		years := alive / (1 + m/2)
		if age == 95 {
			years = alive / m
		}
		lived, alive = lived+years, alive-m*years
	}
	r.Near(lived, 1e-8, "f.cohort", "ex", "sex=male")
	if r.Value("f.cohort", "lower", "sex=male") >= lived || r.Value("f.cohort", "upper", "sex=male") <= lived {
		t.Error("the limits of the cohort do not hold its expectancy")
	}
}

func TestBothWaysHasTheForecastOfEveryYear(t *testing.T) {
	r := projecttest.Run(t, with(small("kind: forecast, omit: shocks",
		pandemic(2020, 2020)), "  all: {kind: forecast, data: d}\n"))
	cell := []string{"sex=male", "year=2040"}
	r.Near(r.Value("all.e0", "e0", cell...), 0, "f.both-ways", "ex", append(cell, "fit=with every year")...)
	r.Near(r.Value("f.e0", "e0", cell...), 0, "f.both-ways", "ex", append(cell, "fit=without the years left out")...)
}

func TestShockYearsMatchTheReference(t *testing.T) {
	options := strings.NewReplacer("to-", "years: 1990-", "-without-", ", omit: ")
	for _, row := range records(t, "shock-years") {
		r := projecttest.Run(t, fmt.Sprintf("%sanalyses:\n  f: {kind: lee-carter, data: norway, fit: poisson, "+
			"separation: preston, horizon: 21, where: {sex: %s}, %s}", norway, row["sex"],
			options.Replace(row["years"])))
		r.Near(row.number("drift"), 1e-3, "f.coefficients", "estimate", "term=drift")
		r.Near(row.number("sigma"), 1e-3, "f.coefficients", "estimate", "term=sigma")
		for column, ours := range map[string]string{"e0_2040": "e0", "lower": "lower", "upper": "upper"} {
			r.Near(row.number(column), 1e-3, "f.e0", ours, "year=2040")
		}
	}
}

func TestExcessDeathsMatchTheReference(t *testing.T) {
	r := projecttest.Run(t, norway+`analyses:
  yearly: {kind: excess-deaths, data: norway, years: 2020-2023}
  spell: {kind: excess-deaths, data: norway, years: 2020-2022}`)
	for _, row := range records(t, "excess-deaths") {
		ref, where := "yearly", row.where("sex", "year")
		if row["year"] == "2020-2022" {
			ref, where = "spell.total", row.where("sex")
		}
		for _, column := range []string{"observed", "expected", "sd", "excess", "lower", "upper"} {
			r.Near(row.number(column), 0.1, ref, column, where...)
		}
		r.Near(row.number("p_score"), 0.01, ref, "p_score", where...)
	}
}

func TestExcessDeathsFindWhatWasAdded(t *testing.T) {
	r := projecttest.Run(t, small("kind: excess-deaths, years: shocks, bands: 50", pandemic(2021, 2005, 2020)))
	for age, want := range map[string]float64{"age=0": 0, "age=50": 20} {
		cell := []string{"sex=both", "year=2020", age}
		if r.Value("f.ages", "p_score_lower", cell...) > want || r.Value("f.ages", "p_score_upper", cell...) < want {
			t.Errorf("the limits at %s miss the %g%% that were added", age, want)
		}
	}
	sum := 0.0
	for _, excess := range r.Table("f.ages", "sex=both").Column("excess").Num {
		sum += excess
	}
	r.Near(sum, 1e-6, "f.total", "excess", "sex=both")
	apart := math.Hypot(r.Value("f", "sd", "sex=male", "year=2005"), r.Value("f", "sd", "sex=male", "year=2020"))
	r.Near(apart, 1e-9, "f.total", "sd", "sex=male")
}
