package annualtest_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A truth is the sentences that are true of a cut, in the words that the chapters may use.
type truth struct {
	cut
	now  period
	said map[string]bool // true for those that the report must have
}

func (r truth) may(format string, args ...any) {
	r.said[fmt.Sprintf(format, args...)] = false
}

func (r truth) must(format string, args ...any) { r.said[fmt.Sprintf(format, args...)] = true }

var (
	child    = map[string]string{"female": "girl", "male": "boy"}
	adult    = map[string]string{"female": "woman", "male": "man"}
	adults   = map[string]string{"female": "women", "male": "men"}
	headline = strings.NewReplacer("rose by", "Up", "fell by", "Down",
		"did not change significantly", "No significant change", "was unchanged", "Unchanged")
)

func at(x int) string {
	if x == 0 {
		return "at birth"
	}
	return fmt.Sprint("at ", x)
}

// each joins the words for the first sex to those for the second, if there is one.
func (r truth) each(words func(sex string, t table) (first, second string)) (text string) {
	for i, sex := range r.sexes() {
		if first, second := words(sex, r.table(sex, r.now)); i == 0 {
			text = first
		} else {
			text += second
		}
	}
	return text
}

var f = fmt.Sprintf

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// forFirst names the first sex, where a second follows.
func (r truth) forFirst() string { return either(r.only == "", " for females", "") }

func newTruth(c cut) truth {
	r := truth{c, c.periods[len(c.periods)-1], map[string]bool{}}
	r.may("The fit covers ages 1 to %d.", c.table(c.sexes()[0], r.now).openAge()-1) // of the smoothing
	r.levels()
	r.mortality()
	r.survival()
	if c.only == "" {
		r.gaps()
	}
	if earlier := r.earlier(); len(earlier) > 0 {
		r.changes(earlier)
		r.pace()
		r.distances(earlier[0])
	}
	return r
}

// earlier returns the last period that does not overlap the latest, and then that of ten years before, or the first.
func (r truth) earlier() []period {
	apart := slices.DeleteFunc(slices.Clone(r.periods), func(p period) bool { return p.to >= r.now.from })
	if len(apart) < 2 {
		return apart
	}
	long := period{r.now.from - 10, r.now.to - 10}
	if !slices.Contains(apart[:len(apart)-1], long) {
		long = apart[0]
	}
	return []period{apart[len(apart)-1], long}
}

// differ words b less a, from the words of a rise, a fall, no significant change or none.
func (r truth) differ(a, b table, x int, words [4]string) string {
	d := b.e(x) - a.e(x)
	switch {
	case !r.ratesOnly && math.Abs(d) <= math.Hypot(a.chance(x), b.chance(x)):
		return words[2]
	case d >= 0.05:
		return f(words[0], d)
	case d <= -0.05:
		return f(words[1], -d)
	}
	return words[3]
}

func (r truth) change(sex string, since period, x int) string {
	return r.differ(r.table(sex, since), r.table(sex, r.now), x,
		[4]string{"rose by %.1f years", "fell by %.1f years", "did not change significantly", "was unchanged"})
}

func (r truth) gap(p period, x int) string {
	return r.differ(r.table("male", p), r.table("female", p), x,
		[4]string{"%.1f years higher than", "%.1f years lower than", "not significantly different from", "the same as"})
}

func (r truth) levels() {
	x, rates, lives := r.firstAge, "that year's death rates", "their lives"
	if r.now.from != r.now.to {
		rates = "the death rates of those years"
	}
	if r.only != "" {
		lives = "life"
	}
	r.must("%s, if %s held %s.", r.each(func(sex string, t table) (string, string) {
		if x > 0 {
			return f("A %s aged %d in %v could expect to live another %.1f years", adult[sex], x, r.now, t.e(x)),
				f(" and a man %.1f", t.e(x))
		}
		return f("A %s born in %v could expect to live %.1f years", child[sex], r.now, t.e(0)),
			f(" and a boy %.1f", t.e(0))
	}), rates, either(x == 0, "throughout ", "for the rest of ")+lives)
	r.must("At 65, %s.", r.each(func(sex string, t table) (string, string) {
		return f("a %s could expect another %.1f years", adult[sex], t.e(65)), f(" and a man %.1f", t.e(65))
	}))
	r.must("At 65, %s.", r.each(func(sex string, t table) (string, string) {
		return f("%s could expect another %.1f years", adults[sex], t.e(65)), f(" and men %.1f", t.e(65))
	}))
	r.must("Life expectancy %s in %v was %s.", at(x), r.now, r.each(func(sex string, t table) (string, string) {
		return f("%.1f years for %ss", t.e(x), sex), f(" and %.1f for males", t.e(x))
	}))
	r.must("Life expectancy here is the number of years that people would go on to live, on average, "+
		"if death rates stayed as they were in %v.", r.now)
	r.must("A life table follows 100,000 people from %s, and lets them die at the rates observed.",
		either(x == 0, "birth", f("age %d", x)))
	limits := func(t table, x int) string { return f("%.1f to %.1f", t.e(x)-t.chance(x), t.e(x)+t.chance(x)) }
	if !r.ratesOnly {
		r.must("Such figures vary by chance: the 95%% limits %s are %s.", at(x),
			r.each(func(_ string, t table) (string, string) {
				return limits(t, x) + r.forFirst(), f(", and %s for males", limits(t, x))
			}))
	}
	for _, sex := range r.sexes() {
		for _, x := range []int{x, 65} {
			t := r.table(sex, r.now)
			line := f("%s%ss, %s | %.1f years", strings.ToUpper(sex[:1]), sex[1:], at(x), t.e(x))
			if !r.ratesOnly {
				line += " | Limits: " + limits(t, x)
			}
			if earlier := r.earlier(); len(earlier) > 0 {
				line += f(" | %s since %v", headline.Replace(r.change(sex, earlier[0], x)), earlier[0])
			}
			r.must("%s", line)
		}
	}
}

func (r truth) mortality() {
	const x = 80
	r.must("At age 80, the death rate in %v was %s.", r.now, r.each(func(sex string, t table) (string, string) {
		rate := 1000 * t.m[x-t.first]
		return f("%.1f a year for every 1,000 %s", rate, adults[sex]), f(", and %.1f for every 1,000 men", rate)
	}))
	var against string
	if earlier := r.earlier(); len(earlier) > 0 {
		then := earlier[len(earlier)-1]
		perThousand := func(value func(table) float64) string {
			return r.each(func(sex string, _ table) (string, string) {
				words := f("%.1f", 1000*value(r.table(sex, then)))
				return words, " and " + words
			})
		}
		r.must("In %v it had been %s.", then, perThousand(func(t table) float64 { return t.m[x-t.first] }))
		against = f(", against %s in %v", perThousand(func(t table) float64 { return t.q[0] }), then)
	}
	if r.firstAge > 0 {
		return
	}
	r.must("At the death rates of %v, %s would die before their first birthday%s.", r.now,
		r.each(func(sex string, t table) (string, string) {
			words := f("%.1f of every 1,000 %ss", 1000*t.q[0], child[sex])
			return words, " and " + words
		}), against)
	r.must("Before their fifth birthday, %s in 1,000 would die.", r.each(func(sex string, t table) (string, string) {
		words := f("%.1f %ss", 1000*t.dying(0, 5), child[sex])
		return words, " and " + words
	}))
	r.may("Of every 1,000 %s.", r.each(func(sex string, t table) (string, string) {
		return f("%ss born, %.1f would die in their first year", child[sex], 1000*t.q[0]),
			f(", as would %.1f of every 1,000 boys", 1000*t.q[0])
	}))
}

func (r truth) survival() {
	people := func(sex string) (cohort, noun string) {
		if r.firstAge > 0 {
			return f("%s aged %d", adults[sex], r.firstAge), adults[sex]
		}
		return "newborn " + child[sex] + "s", child[sex] + "s"
	}
	for i, sex := range r.sexes() {
		t := r.table(sex, r.now)
		cohort, noun := people(sex)
		share, rest, asAdults := 100*t.alive(65), f("65 and %.1f%% would reach 85", 100*t.alive(85)), ""
		if r.firstAge == 0 {
			share, rest, asAdults = 100*t.alive(20), f("20, %.1f%% would reach %s", share, rest), " as adults"
		}
		half := f("Half of the %s would live beyond age %.1f", noun, t.median())
		if i == 0 {
			r.must("If the death rates of %v held, %.1f%% of %s would live to %s.", r.now, share, cohort, rest)
			half += ", the median age at death"
		} else {
			r.must("Of %s, %.1f%% would live to %s.", cohort, share, rest)
		}
		r.may("%s.", half)
		r.may("%s, and their commonest age at death%s would be about %.0f.", half, asAdults, t.mode())
		r.may("Half would live beyond %.1f years of age.", t.median())
	}
	r.may("At the death rates of %v, %s.", r.now, r.each(func(sex string, t table) (string, string) {
		cohort, noun := people(sex)
		return f("%.0f%% of %s would reach 85", 100*t.alive(85), cohort), f(", and %.0f%% of %s", 100*t.alive(85), noun)
	}))
}

func (r truth) gaps() {
	x := r.firstAge
	r.must("Life expectancy for females was %s that for males.", r.gap(r.now, x))
	r.must("Life expectancy %s for females in %v was %s that for males.", at(x), r.now, r.gap(r.now, x))
	r.must("At 65 it was %s that for males.", r.gap(r.now, 65))
	if strings.Contains(r.gap(r.now, x), "years") {
		ages, _, _ := mostOf(r.table("male", r.now), r.table("female", r.now))
		r.must("Most of the gap arises at ages %s.", ages)
	}
	if earlier := r.earlier(); len(earlier) > 0 {
		then := earlier[len(earlier)-1]
		r.must("In %v, the figure %s had been %s that for males.", then, at(x), r.gap(then, x))
	}
}
