package scaffold

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/tidy"
)

// These are the pieces of directives and of sentences by which chapters speak of a subject.

// Now is the filter for the latest year.
func (s *subject) Now() string { return s.ifDated(" year=latest") }

// In dates a statement.
func (s *subject) In() string { return s.ifDated(" in " + s.Year("latest")) }

// Comma dates a caption.
func (s *subject) Comma() string { return s.ifDated(", " + s.Year("latest")) }

func (s *subject) ifDated(text string) string {
	if !s.HasYear() {
		return ""
	}
	return text
}

// Year is the directive for the label of a year.
func (s *subject) Year(which string) string {
	return "{{< year " + strings.TrimSuffix(s.Name+" "+which, " latest") + " >}}"
}

// Compared is the filter for the years that the text compares.
func (s *subject) Compared() string {
	switch {
	case s.Long() != "":
		return " year=latest,previous," + s.Long()
	case s.Previous():
		return " year=latest,previous"
	}
	return s.Now()
}

// Over opens a sentence on the longer comparison.
func (s *subject) Over() string {
	if s.Long() == "latest-10" {
		return "Over the ten years from " + s.Year(s.Long())
	}
	return "Since " + s.Year(s.Long())
}

// Rates names the death rates of the latest tables.
func (s *subject) Rates() string {
	switch {
	case !s.HasYear():
		return "the observed death rates"
	case s.years[len(s.years)-1].IsPeriod():
		return "the death rates of those years"
	}
	return "that year's death rates"
}

// DatedRates is [subject.Rates] where no year has been named yet.
func (s *subject) DatedRates() string {
	if !s.HasYear() {
		return s.Rates()
	}
	return "the death rates of " + s.Year("latest")
}

// At names an exact age.
func (s *subject) At(age float64) string {
	if age == 0 {
		return "at birth"
	}
	return fmt.Sprintf("at %g", age)
}

// Cohort names the people whom a table follows.
func (s *subject) Cohort(who sex) string {
	if s.FromBirth() {
		return "newborn " + who.Children
	}
	return fmt.Sprintf("%s aged %g", who.Adults, s.First)
}

// Headline labels a figure on the title page.
func (s *subject) Headline(who sex, age float64) string {
	if who.Group == "" {
		return "Life expectancy " + s.At(age)
	}
	return tidy.Capitalise(who.Group) + ", " + s.At(age)
}

// Ex is the source, column and filters of a life expectancy.
func (s *subject) Ex(who sex, age float64) string {
	return fmt.Sprintf("%s ex%s age=%g", s.Name, who.Filter, age)
}

// Expectancy is the directive for the latest life expectancy.
func (s *subject) Expectancy(who sex, age float64) string {
	return "{{< value " + s.Ex(who, age) + s.Now() + " digits=1 >}}"
}

// Change is the directive for its change since a year, or for "" since the previous period.
func (s *subject) Change(who sex, age float64, since string) string {
	return "{{< change " + s.Ex(who, age) + from(since) + " >}}"
}

// Changed is [subject.Change] for all the sexes that the text speaks of, with their names.
func (s *subject) Changed(age float64, since string) string {
	if s.Paired() {
		return "{{< " + s.ChangeOfAll(age, since) + " >}}"
	}
	return s.Change(s.Sexes[0], age, since) + s.Sexes[0].For()
}

// ChangeOfAll is the text of that directive, to be tested.
func (s *subject) ChangeOfAll(age float64, since string) string {
	who := s.Sexes[0]
	if s.Paired() {
		who.Filter = " sex=female,male"
	}
	return "change " + s.Ex(who, age) + from(since)
}

func from(year string) string {
	if year == "" || year == "previous" {
		return ""
	}
	return " from=" + year
}

// Choose lists the groupings among which a reader picks a table, or is "" where all are shown.
func (s *subject) Choose() string {
	if !s.Mixed && !s.table.Varies("year") && s.Both == "" {
		return ""
	}
	return directiveValue(strings.Join(s.table.Varying(s.table.Keys("age"), s.table.Rows()), ","))
}

// directiveValue writes text as the value of a setting, in quotes if it needs them.
func directiveValue(text string) string {
	if strings.ContainsAny(text, " \t\"=>") {
		return strconv.Quote(text)
	}
	return text
}
