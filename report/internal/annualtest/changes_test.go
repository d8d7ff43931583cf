package annualtest_test

import (
	"math"
	"slices"
	"strings"
)

// mostOf returns the fewest neighbouring bands of age that make up over half of what b gains on a.
func mostOf(a, b table) (ages string, years, share float64) {
	starts := []int{0, 1, 10, 20, 30, 40, 50, 60, 70, 80, 90}
	starts = slices.DeleteFunc(starts, func(x int) bool { return x < a.first })
	ends := append(slices.Clone(starts[1:]), 0)
	for length := 1; share <= 0.5; length++ {
		for i := 0; i+length <= len(starts); i++ {
			x, y := starts[i], ends[i+length-1]
			part := arriaga(a, b, x, y)
			if own := part / (b.e(a.first) - a.e(a.first)); own > max(share, 0.5) {
				ages, years, share = agesInWords(x, y), part, own
			}
		}
	}
	return ages, years, share
}

func agesInWords(x, y int) string {
	switch {
	case y == 0:
		return f("%d and over", x)
	case x == 0:
		return f("under %d", y)
	}
	return f("%d to %d", x, y-1)
}

// changeOfAll words the change of every sex.
func (r truth) changeOfAll(since period, x int) string {
	if r.only != "" {
		return f("%s for %ss", r.change(r.only, since, x), r.only)
	}
	female, male := r.change("female", since, x), r.change("male", since, x)
	switch {
	case female == male && strings.HasPrefix(male, "did"):
		return male + " for either sex"
	case female == male:
		return male + " for both females and males"
	case female[:4] == male[:4]:
		male = male[len("rose "):]
	}
	return f("%s for females and %s for males", female, male)
}

func (r truth) changes(earlier []period) {
	x := r.firstAge
	r.must("The change since %v", earlier[0])
	r.must("Compared with %v, life expectancy %s.", earlier[0], r.changeOfAll(earlier[0], x))
	r.must("Life expectancy %s %s.", at(x), r.changeOfAll(earlier[0], x))
	for _, since := range earlier[1:] {
		over := f("Since %v", since)
		if r.now.from-since.from == 10 {
			over = f("Over the ten years from %v", since)
		}
		r.must("%s, life expectancy %s.", over, r.changeOfAll(since, x))
		r.must("%s, life expectancy %s %s.", over, at(x), r.changeOfAll(since, x))
	}
	explained := false
	for _, since := range earlier {
		r.must("Since %v", since)
		r.must("At 65 it %s.", r.changeOfAll(since, 65))
		if rates := r.agesBehind(since); rates != "" && !explained {
			explained = true
			r.must("%s death rates at ages %s.", rates, r.each(func(sex string, t table) (string, string) {
				ages, _, _ := mostOf(r.table(sex, since), t)
				return ages + " account for most of that change" + r.forFirst(),
					f(", and at ages %s for males", ages)
			}))
		}
	}
}

// agesBehind explains the change of each sex, and returns "Lower" or "Higher" if the death rates of all moved so.
func (r truth) agesBehind(since period) string {
	var moves []string
	for i, sex := range r.sexes() {
		change := r.change(sex, since, r.firstAge)
		if i == 0 {
			r.must("Life expectancy %s for %ss %s.", at(r.firstAge), sex, change)
		} else {
			r.must("For males it %s.", change)
		}
		words, moved := map[string][4]string{
			"rose": {"Lower", "added", "gain", "took"}, "fell": {"Higher", "took away", "loss", "gave"},
		}[change[:4]]
		if moves = append(moves, words[0]); !moved {
			continue
		}
		ages, years, share := mostOf(r.table(sex, since), r.table(sex, r.now))
		part := "most of the " + words[2]
		if share > 1 {
			part = f("more than the whole %s: other ages %s some back", words[2], words[3])
		}
		r.must("%s death rates at ages %s %s %.2f years, which is %s.", words[0], ages, words[1], math.Abs(years), part)
	}
	if moves[0] != moves[len(moves)-1] {
		return ""
	}
	return moves[0]
}

func (r truth) pace() {
	before := slices.DeleteFunc(slices.Clone(r.periods), func(p period) bool { return p.from > r.now.from-10 })
	if len(r.periods) < 3 || r.now.from-r.periods[0].from < 20 {
		return
	}
	since := before[len(before)-1]
	for i, sex := range r.sexes() {
		gain := r.table(sex, r.now).e(r.firstAge) - r.table(sex, since).e(r.firstAge)
		weeks := f("%s %.1f weeks a year.", either(gain < 0, "lost", "gained"),
			math.Abs(gain)*365.25/7/float64(r.now.from-since.from))
		if i == 0 {
			r.must("From %v to %v, life expectancy for %ss %s", since, r.now, sex, weeks)
		} else {
			r.must("For males it %s", weeks)
		}
	}
}

func (r truth) distances(previous period) {
	r.must("Against the table for %v, s² below age 80 is %s.", previous,
		r.each(func(sex string, t table) (string, string) {
			s2, _ := distance(t, r.table(sex, previous))
			return f("%.2f for %ss", s2, sex), f(" and %.2f for males", s2)
		}))
	r.must("The largest difference is at age %s.", r.each(func(sex string, t table) (string, string) {
		_, x := distance(t, r.table(sex, previous))
		return f("%d", x) + r.forFirst(), f(" and %d for males", x)
	}))
}
