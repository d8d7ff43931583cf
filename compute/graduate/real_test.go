package graduate_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/internal/fixture"
	"github.com/graunt/graunt/compute/lifetable"
)

// A worst keeps the largest of some gaps, and where it was.
type worst struct {
	gap float64
	at  string
	sum float64
	n   int
}

func (w *worst) see(gap float64, at string) {
	if w.sum, w.n = w.sum+math.Abs(gap), w.n+1; !(math.Abs(gap) <= w.gap) {
		w.gap, w.at = math.Abs(gap), at
	}
}

func (w *worst) within(t *testing.T, what string, limit float64) {
	t.Helper()
	t.Logf("%s: mean %.4f, largest %.4f (%s), of %d", what, w.sum/float64(w.n), w.gap, w.at, w.n)
	if !(w.gap <= limit) {
		t.Errorf("%s is %.4f for %s, and may be %g", what, w.gap, w.at, limit)
	}
}

// sound checks what must hold for any real table: deaths at every age, and from 75 on a q that rises wherever the
// abridged one does.
func sound(t *testing.T, name string, r *graduate.Result) {
	t.Helper()
	if q := r.Table.Q[:100]; !(slices.Min(q) > 0 && slices.Max(q) < 1) {
		t.Errorf("%s: q = %v", name, q)
	}
	a := r.Abridged
	if from := a.Ages.Index(65); slices.IsSorted(a.Q[from:]) && !slices.IsSorted(r.Table.Q[75:100]) {
		t.Errorf("%s: q from 75 = %.4f, mended %v, tail %+v", name, r.Table.Q[75:100], r.Mended, r.Tail)
	}
}

// sampled reports whether to try the i-th of a long list of tables: one in eight, or all if GRAUNT_TEST_ALL is set.
func sampled(i int) bool { return i%8 == 0 || os.Getenv("GRAUNT_TEST_ALL") != "" }

func TestEveryCountry(t *testing.T) {
	var e0, l worst
	for sex, file := range map[lifetable.Sex]string{lifetable.Male: "mxM.txt", lifetable.Female: "mxF.txt"} {
		for k, country := range fixture.Shared(t, "real/un-wpp/2019-all-countries/"+file).By("country_code") {
			if !sampled(k) || len(country) != 22 { // a few regions are listed twice
				continue
			}
			for i, period := range []string{"1950-1955", "1975-1980", "1990-1995", "2015-2020", "2095-2100"} {
				full := fixture.Must(lifetable.New(lifetable.Input{Ages: age.Abridged(100),
					M: country.Column(period)[:22]}, lifetable.Options{Sex: sex}))
				for _, open := range []int{100, 85, 70 + 5*i} {
					name := fmt.Sprint(country[0]["name"], " ", sex, " ", period, " to ", open)
					r, err := graduate.Complete(fixture.Must(full.Regroup(age.Abridged(open))),
						graduate.Options{Sex: sex})
					if err != nil {
						t.Fatalf("%s: %v", name, err)
					}
					sound(t, name, r)
					e0.see(r.Table.E[0]-full.E[0], name)
					l.see(r.Table.Survivors[60]-full.Survivors[13], name)
				}
			}
		}
	}
	e0.within(t, "the gap in e0", 0.25)
	l.within(t, "the gap in l60", 500)
}

// The database publishes both forms of each table, so its single years show how well ours are recovered.
func TestAustraliaAgainstItsSingleYears(t *testing.T) {
	var e, q worst
	for sex, prefix := range map[lifetable.Sex]string{lifetable.Male: "m", lifetable.Female: "f"} {
		singles := fixture.Shared(t, "real/hmd/AUS/"+prefix+"ltper_1x1.txt").By("Year")
		for i, rows := range fixture.Shared(t, "real/hmd/AUS/"+prefix+"ltper_5x1.txt").By("Year") {
			if !sampled(i) {
				continue
			}
			full := fixture.Must(lifetable.New(lifetable.Input{Ages: age.Abridged(110), M: rows.Column("mx"),
				Q: rows.Column("qx"), A: rows.Column("ax")}, lifetable.Options{}))
			for _, open := range []int{85, 110} {
				for _, formula := range formulas {
					name := strings.Join([]string{rows[0]["Year"], string(sex), fmt.Sprint(open), string(formula)}, " ")
					r := fixture.Must(graduate.Complete(fixture.Must(full.Regroup(age.Abridged(open))),
						graduate.Options{Sex: sex, Formula: formula}))
					sound(t, name, r)
					for x, single := range singles[i][:86] {
						e.see(r.Table.E[x]-single.Num("ex"), fmt.Sprint(name, " at ", x))
					}
					for x := 85; x < 100; x++ {
						q.see(r.Table.Q[x]/singles[i][x].Num("qx")-1, fmt.Sprint(name, " at ", x))
					}
				}
			}
		}
	}
	e.within(t, "the gap in e up to age 85", 0.3)
	q.within(t, "the relative gap in q at 85-99", 0.5)
}
