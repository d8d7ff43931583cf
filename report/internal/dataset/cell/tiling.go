package cell

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/lazy"
)

// A tile is a label that may be an age.
type tile struct {
	Age
	known   bool      // whether ParseAge reads it
	numbers []float64 // those of up to three digits
	words   string    // the rest
}

var (
	digits  = lazy.Regexp(`\d+`)
	ordinal = lazy.Regexp(`^\pL{0,2}\d{1,3}[\s_.:)-]+(\S.*)$`)
	// otherUnits are what a run of numbers may count in the place of years.
	otherUnits = newLexicon("other", `day, days, week, weeks, month, months, hour, hours, minutes, w, m, jour, jours,
		semaine, semaines, mois, tag, tage, woche, wochen, monat, monate, dia, dias, semana, semanas, mes, meses,
		kg, g, cm, km, ha, percent`)
)

// mostInfantLabels bounds the parts into which the first year is cut.
const mostInfantLabels = 24

// TileAges reads the distinct labels of one column together, and reports
// whether it could. Labels in words that [ParseAge] does not know are read by
// their numbers, provided that the groups then follow on from one another as
// ages do. Such a label with no number is an [OtherLabel].
func TileAges(labels []string) ([]Age, bool) {
	labels = slices.Clone(labels)
	for i, label := range labels {
		labels[i] = plainDigits(label)
	}
	if ages, ok := tileAges(labels); ok {
		return ages, true
	}
	// Each label may start with its place in the list: 06_25 a 29.
	bare, numbered := slices.Clone(labels), 0
	for i, label := range labels {
		if m := ordinal().FindStringSubmatch(label); m != nil {
			bare[i], numbered = m[1], numbered+1
		}
	}
	if 5*numbered < 4*len(labels) {
		return nil, false
	}
	ages, ok := tileAges(bare)
	return ages, ok && followOn(ages, true)
}

func tileAges(labels []string) ([]Age, bool) {
	ages := make([]Age, len(labels))
	var tiles []tile
	var places []int
	for i, label := range labels {
		t, err := newTile(label)
		switch ages[i] = t.Age; {
		case errors.Is(err, ErrDate), !t.known && len(t.numbers) > 2:
			return nil, false
		case t.IsNumbered(), !t.known && len(t.numbers) > 0:
			tiles, places = append(tiles, t), append(places, i)
		case !t.known:
			ages[i].Form = OtherLabel
		}
	}
	if !slices.ContainsFunc(tiles, func(t tile) bool { return !t.known }) {
		return ages, len(tiles) > 0
	}
	found := lay(tiles)
	for k, a := range found {
		ages[places[k]] = a
	}
	return ages, found != nil
}

func newTile(label string) (tile, error) {
	a, err := ParseAge(label)
	t, plain := tile{Age: a, known: err == nil}, unaccented(label)
	for _, run := range digits().FindAllString(plain, 6) {
		if x, _ := strconv.ParseFloat(run, 64); x <= 366 {
			t.numbers = append(t.numbers, x)
		}
	}
	t.words = phrase(digits().ReplaceAllString(plain, " "))
	if strings.ContainsAny(plain, "%$€£") {
		t.words += " percent"
	}
	return t, err
}

// lay returns the ages of some labels with numbers, or nil. Some of those that
// are not known may be parts of the first year.
func lay(tiles []tile) []Age {
	var unknown []int
	for i, t := range tiles {
		if !t.known {
			unknown = append(unknown, i)
		}
	}
	for n := range min(len(unknown), mostInfantLabels) + 1 {
		var rest []tile
		for i, t := range tiles {
			if !slices.Contains(unknown[:n], i) {
				rest = append(rest, t)
			}
		}
		ages := guess(rest)
		if ages == nil || !followOn(ages, true) || n > 0 && !isInfancy(tiles, unknown[:n], ages) {
			continue
		}
		for _, i := range unknown[:n] {
			ages = slices.Insert(ages, i, Age{Form: InfantAge})
		}
		return ages
	}
	if ages := guess(tiles); ages != nil && followOn(ages, false) {
		return ages
	}
	return nil
}

// isInfancy reports whether some labels cut up the first year, in days, weeks
// or months: from its start, and to its end unless age 0 is given too.
func isInfancy(tiles []tile, parts []int, ages []Age) bool {
	has := func(numbers ...float64) bool {
		return slices.ContainsFunc(parts, func(i int) bool {
			return slices.ContainsFunc(tiles[i].numbers, func(x float64) bool { return slices.Contains(numbers, x) })
		})
	}
	youngest := slices.MinFunc(ages, func(a, b Age) int { return cmp.Compare(a.Low, b.Low) }).Low
	return len(parts) > 1 && has(0, 1, 7, 28) && (youngest == 0 || youngest == 1 && has(11, 12, 51, 52, 364, 365))
}

// guess reads each label by its numbers and by its place among the others. It
// returns nil if they do not reach as far as ages do, or count something else.
func guess(tiles []tile) []Age {
	ages := make([]Age, len(tiles))
	known, ranges, top := 0, 0, 0
	for i, t := range tiles {
		switch unit, _ := otherUnits().find(strings.Fields(t.words)); {
		case t.known:
			ages[i], known = t.Age, known+1
		case unit != nil || slices.Max(t.numbers) > oldest:
			return nil
		case len(t.numbers) == 2:
			ages[i] = Age{AgeRange, slices.Min(t.numbers), slices.Max(t.numbers)}
		default:
			ages[i] = Age{WordedAge, t.numbers[0], t.numbers[0]}
		}
		if ages[i].Form == AgeRange {
			ranges++
		}
		if ages[i].Low >= ages[top].Low {
			top = i
		}
	}
	if len(ages) < 4 {
		return nil
	}
	ranged := 2*ranges > len(ages)
	guessOpen(tiles, ages, top, ranged)
	youngest := guessBelow(tiles, ages)
	if 2*known < len(ages) && ages[top].Low < 65 && (!ranged || youngest < 10) {
		return nil
	}
	return ages
}

// guessOpen opens the oldest label if its words are not those of the young, and with it any that is worded alike.
func guessOpen(tiles []tile, ages []Age, top int, ranged bool) {
	alike := func(i int) bool {
		return !tiles[i].known && ages[i].Form == WordedAge && tiles[i].words == tiles[top].words
	}
	if !alike(top) {
		return
	}
	for i := range ages {
		if i != top && alike(i) && ages[i].Low < 50 {
			if ranged {
				ages[top].Form = AgesFrom
			}
			return
		}
	}
	for i := range ages {
		if i != top && alike(i) {
			ages[i].Form = AgesFrom
		}
	}
	ages[top].Form = AgesOver
}

// guessBelow finds "under 1" as the wordier of two labels that have the lowest
// number. It returns the youngest age.
func guessBelow(tiles []tile, ages []Age) float64 {
	youngest := slices.MinFunc(ages, func(a, b Age) int { return cmp.Compare(a.Low, b.Low) }).Low
	below, rivals := -1, 0
	for i, t := range tiles {
		if ages[i].Low != youngest {
			continue
		}
		rivals++
		if !t.known && ages[i].Form == WordedAge && (below < 0 || len(t.words) > len(tiles[below].words)) {
			below = i
		}
	}
	if youngest == 0 || below < 0 || rivals < 2 {
		return youngest
	}
	ages[below] = Age{AgesBelow, 0, youngest}
	return 0
}

// followOn reports whether the numbered ages leave no gap. Unless it is strict,
// a group may also be the sum of narrower ones.
func followOn(ages []Age, strict bool) bool {
	groups, _ := AgeGroups(slices.DeleteFunc(slices.Clone(ages), func(a Age) bool { return !a.IsNumbered() }))
	slices.SortFunc(groups, func(a, b age.Group) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Width, b.Width))
	})
	starts := age.Grid(groups).Starts()
	for i := 1; i < len(groups); i++ {
		before, step := groups[i-1], starts[i]-starts[i-1]
		switch {
		case before == groups[i]:
			return false
		case before.Width == step && step > 0, before.Width == 0 && slices.Contains([]float64{1, 4, 5, 10}, step):
		case strict, before.Width < step:
			return false
		case !before.IsOpen() && before.End() <= starts[len(starts)-1] && !slices.Contains(starts, before.End()):
			return false
		}
	}
	return len(groups) > 0
}

// SpansLife reports whether labels show themselves to be ages, with no header
// to say so: they follow on from birth or from adulthood up to old age. Plain
// numbers from 1 on may number anything.
func SpansLife(ages []Age) bool {
	youngest, top, numbered, plain := math.Inf(1), 0.0, 0, true
	for _, a := range ages {
		if a.IsNumbered() {
			youngest, top, numbered = min(youngest, a.Low), max(top, a.Low), numbered+1
			plain = plain && a.Form <= WordedAge
		}
	}
	switch {
	case numbered < 5 || len(ages) > numbered+mostInfantLabels || top > 135:
		return false
	case plain && (top < 75 || numbered < 8 || youngest > 0 && youngest < 10):
		return false
	}
	return top >= 60 && followOn(ages, false)
}
