package publish

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/graunt/graunt/report/internal/lazy"
)

// A dating is what the name of an edition says of its place among the others.
type dating struct {
	years   []int
	month   int      // by its English name, or 0
	numbers []int    // the others
	words   []string // the others
	// yearLast is true when no number follows the year.
	yearLast bool
}

// tokens matches a number, with the ending of an English ordinal, or a word.
var tokens = lazy.Regexp(`(\d+)(?:(?:st|nd|rd|th)\b)?|[\pL\pM]+`)

func datingOf(name string) (d dating) {
	for _, token := range tokens().FindAllStringSubmatch(strings.ToLower(name), -1) {
		n, err := strconv.Atoi(token[1])
		switch month := monthNamed(token[0]); {
		case err == nil && len(token[1]) == 4:
			d.years, d.yearLast = append(d.years, n), true
		case err == nil:
			d.numbers, d.yearLast = append(d.numbers, n), false
		case month > 0:
			d.month = month
		default:
			d.words = append(d.words, token[0])
		}
	}
	return d
}

func monthNamed(word string) int {
	for month := time.January; month <= time.December; month++ {
		if len(word) >= 3 && strings.HasPrefix(strings.ToLower(month.String()), word) {
			return int(month)
		}
	}
	return 0
}

// older reports whether two names show the first to be the older. A year decides
// before a month, and that before other numbers. Those are compared only between
// names with the same words, since a word may be a month in another language.
func older(first, second string) bool {
	a, b := datingOf(first), datingOf(second)
	switch years := compareCommon(a.years, b.years); {
	case (len(a.years) == 0) != (len(b.years) == 0):
		return false
	case years != 0:
		return years < 0
	case a.month != b.month:
		return a.month > 0 && a.month < b.month
	case !slices.Equal(a.words, b.words):
		return false
	case a.isDayAndMonth() && b.isDayAndMonth():
		return olderDay(a.numbers, b.numbers)
	}
	return compareCommon(a.numbers, b.numbers) < 0
}

func compareCommon(a, b []int) int {
	n := min(len(a), len(b))
	return slices.Compare(a[:n], b[:n])
}

// isDayAndMonth reports whether a name may be a date such as 15.03.2024 or 3/15/2024.
func (d dating) isDayAndMonth() bool { return d.yearLast && len(d.numbers) == 2 }

// olderDay reports whether a day of the year comes before another, whichever of its two numbers can be the month.
func olderDay(a, b []int) (older bool) {
	for month := range 2 {
		if day := 1 - month; a[month] <= 12 && b[month] <= 12 {
			older = slices.Compare([]int{a[month], a[day]}, []int{b[month], b[day]}) < 0
			if !older {
				return false
			}
		}
	}
	return older
}
