package projection

import (
	"fmt"
	"time"

	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A clock places the steps of a projection in time. As in a column of years, a
// whole number stands for the middle of that year.
type clock struct {
	year         int       // what the start is called
	at           float64   // when it is
	date         time.Time // zero if only the year was given
	width, steps int
}

// timeOf returns the end of a day on that scale.
func timeOf(day time.Time) float64 { return census.Time(day) - 0.5 }

// yearOf returns the year in which the population stands after so many steps.
func (c clock) yearOf(steps int) int { return c.year + steps*c.width }

func (c clock) start(step int) float64 { return c.at + float64(step*c.width) }

func (c clock) period(step int) tidy.Value { return period(c.yearOf(step), c.yearOf(step+1)) }

func period(from, to int) tidy.Value {
	return tidy.Period(fmt.Sprintf("%d-%d", from, to), float64(from+to)/2)
}

// place returns the time of a day. The anniversaries of the start are whole years from it.
func (c clock) place(day time.Time) float64 {
	switch {
	case !c.date.IsZero() && sameDayOfYear(day, c.date):
		return c.at + float64(day.Year()-c.year)
	case c.date.IsZero() && day.Month() == time.July && day.Day() == 1:
		return float64(day.Year())
	}
	return timeOf(day)
}

func sameDayOfYear(a, b time.Time) bool { return a.Month() == b.Month() && a.Day() == b.Day() }
