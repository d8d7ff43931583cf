package forecast_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
)

// The reference is StMoMo with gnm, on the Danish data at ages 55 to 89.
func TestCohortModelsMatchStMoMo(t *testing.T) {
	project := denmark + "analyses:\n"
	for _, model := range []string{"lc", "apc", "rh", "m7", "m7_logit", "plat", "plat3"} {
		project += fmt.Sprintf("  %s: {kind: cohort-model, data: denmark, model: %s}\n",
			model, strings.ReplaceAll(model, "_", "-"))
	}
	r := projecttest.Run(t, project)
	for _, row := range records(t, "cohort-fit") {
		for _, column := range []string{"cells", "parameters", "deviance", "loglik", "bic"} {
			r.Near(row.number(column), 1e-3, row["model"]+".fit", column, row.where("sex")...)
		}
	}
	for _, row := range records(t, "cohort-parameters") {
		table, column, key := ".index", row["term"], "year="
		switch column {
		case "a", "b":
			table, column, key = ".ages", column+"x", "age="
		case "g":
			table, column, key = ".cohorts", "effect", "born="
		}
		r.Near(row.number("value"), 1e-6, row["model"]+table, column, "sex="+row["sex"], key+row["at"])
	}
	rate := func(row record, column string) float64 {
		if q := row.number(column); row["model"] == "m7_logit" {
			return q / (1 - q/2)
		}
		return row.number(column)
	}
	for _, row := range records(t, "cohort-fitted") {
		want := rate(row, "fitted")
		r.Near(want, 1e-6*want, row["model"]+".fitted", "fitted", row.where("sex", "year", "age")...)
	}
	for _, row := range records(t, "cohort-forecast") {
		want := rate(row, "forecast")
		r.Near(want, 1e-3*want, row["model"], "mx", row.where("sex", "year", "age")...)
	}
	for _, row := range records(t, "cohort-index-models") {
		sex := "sex=" + row["sex"]
		r.Near(row.number("phi"), 2e-3, row["model"]+".coefficients", "estimate", sex, "index=g", "term=ar")
		if row["drift"] != "" {
			r.Near(row.number("drift"), 1e-3, row["model"]+".coefficients", "estimate", sex, "index=g", "term=drift")
		}
		r.Near(row.number("loglik"), 0.01, row["model"]+".fit", "loglik_effect", sex)
		for _, steps := range []float64{1, 10, 23} {
			born := fmt.Sprint("born=", row.number("first_forecast")+steps-1)
			r.Near(row.number(fmt.Sprint("g_", steps)), 1e-3, row["model"]+".cohorts", "effect", sex, born)
		}
	}
}

// Under APC, the variance of a log rate is that of the index plus that of its cohort's effect.
func TestCohortLimitsAddUp(t *testing.T) {
	r := projecttest.Run(t, with(danish("kind: cohort-model, model: apc, years: 1974-2002, where: {sex: male}"),
		"  trial: {kind: backtest, data: denmark, ages: 55-89, cut_off: 2002, horizon: 1, models: {m: {kind: cohort-model, model: apc}}}\n"))
	index := r.Value("f.index", "k1_upper", "year=2012") - r.Value("f.index", "k1", "year=2012")
	effect := r.Value("f.cohorts", "upper", "born=1952") - r.Value("f.cohorts", "effect", "born=1952")
	for age, margin := range map[string]float64{"age=60": math.Hypot(index, effect), "age=80": index} {
		r.Near(r.Value("f", "mx", "year=2012", age)*math.Exp(margin), 1e-12, "f", "upper", "year=2012", age)
	}
	bias := 0.0
	for age := 55; age < 90; age++ {
		cell := []string{"sex=male", "year=2003", fmt.Sprint("age=", age)}
		observed := r.Value("denmark", "deaths", cell...) / r.Value("denmark", "exposure", cell...)
		bias += math.Log(r.Value("f", "mx", cell...)/observed) / 35
	}
	r.Near(bias, 1e-9, "trial", "mean_error_log", "sex=male", "model=m")
}

func TestCohortModelNeverMergesAges(t *testing.T) {
	for _, option := range []string{"abridge: true", "age_width: 5"} {
		projecttest.Refused(t, danish("kind: cohort-model, "+option), "unknown key")
	}
	deathless := projecttest.File("d.csv", "year,age,deaths,exposure", 0, 99, func(i int) string {
		return fmt.Sprintf("%d,%d,%d,100000", 2000+i/10, 60+i%10, 1000*min(i%10, 1))
	})
	const project = "datasets: {d: {file: d.csv}}\nanalyses: {a: {kind: cohort-model, data: d}}\n"
	_, err := projecttest.Compute(t, project+deathless)
	said := fmt.Sprint(err)
	if !strings.Contains(said, "no deaths in any year") || strings.Contains(said, "age_width") {
		t.Errorf("an age with no deaths gives %v, want advice that the kind can follow", err)
	}
}
