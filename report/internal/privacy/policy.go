package privacy

import (
	"math"
	"slices"
	"strconv"

	"github.com/graunt/graunt/report/internal/lazy"
)

// A policy is what is known of how a kind's results follow from its data. A kind
// that has none is withheld whole as soon as it has read anything that is withheld.
type policy struct {
	// separate is true if the rows of a group rest on the data of that group alone, over any ages and years.
	separate bool
	// restates is true if the kind only rearranges results. It is run again on what is published of them.
	restates bool
	// counted names the tables whose rows each stand for the counts within their keys. The first has the groups.
	counted []string
	// tables says which cells may be shown of a group that has a count withheld. Any other is withheld.
	tables map[string]tablePolicy
	// pools is true if every group borrows from the counts of all the others.
	pools bool
}

// A tablePolicy judges the cells of one table.
type tablePolicy struct {
	// of is the counted table whose run of ages a row belongs to, or sums up.
	of string
	// whole is true if the table rests on that run alone, and not on the group's other counts.
	whole bool
	rule  func(c place) verdict
}

// A place is a cell within a run that has something withheld.
type place struct {
	*run
	column string
	at     int  // the row's place in the run, or -1 in a summary
	sound  bool // whether nothing is withheld of the group's first counted table
}

// A verdict says what becomes of a cell.
type verdict struct {
	how    treatment
	digits int // of a headline
}

type treatment int

const (
	withhold treatment = iota
	exact
	// asShown rounds to the column's decimals, which hides any faint trace of a distant age.
	asShown
	// headline rounds a figure that blends many counts, some of them withheld.
	headline
	roundedDown
	roundedUp
)

func when(shown bool, how treatment) verdict {
	if shown {
		return verdict{how: how}
	}
	return verdict{}
}

var lifeTables = map[string]tablePolicy{
	"table":      {of: "table", whole: true, rule: lifeTableCell},
	"summary":    {of: "table", whole: true, rule: summaryCell},
	"stationary": {of: "table", whole: true},
}

var policies = map[string]policy{
	"table": {separate: true, counted: []string{"table"}, tables: map[string]tablePolicy{
		"table": {of: "table", whole: true, rule: ownCell},
	}},
	"life-table": {separate: true, counted: []string{"table"}, tables: lifeTables},
	"small-area": {pools: true, counted: []string{"table"}, tables: lifeTables},
	"cause-table": {separate: true, counted: []string{"table", "decrements", "causes"}, tables: map[string]tablePolicy{
		"table":      lifeTables["table"],
		"summary":    lifeTables["summary"],
		"decrements": {of: "decrements", rule: decrementCell},
		"causes":     {of: "decrements", rule: causeCell},
	}},
	"ranking":        {restates: true},
	"annuity":        {separate: true},
	"complete-table": {separate: true},
	"disparity":      {separate: true},
	"graduation":     {separate: true},
	"healthy-life":   {separate: true},
	"indicators":     {separate: true},
}

// givesHeadlines reports whether figures are published that blend withheld counts.
func (p policy) givesHeadlines() bool { return len(p.tables) > 1 }

func ownCell(c place) verdict { return when(!c.withheld[c.at] || c.column == "n", exact) }

// lifeTableCell shows what rests only on rates that are published. The years lived by those
// who die in an age group may follow from the rates on either side of it.
func lifeTableCell(c place) verdict {
	switch i := c.at; c.column {
	case "n", "projected":
		return verdict{how: exact}
	case "mx":
		return when(c.isOpen(i, i), exact)
	case "qx", "ax":
		return when(c.isOpen(i-1, i+1), asShown)
	case "lx":
		return when(c.isOpen(0, i), asShown)
	case "dx", "Lx":
		return when(c.isOpen(0, i+1), asShown)
	case "ex":
		return c.expectancy(i, headline)
	case "ex_lower":
		return c.expectancy(i, roundedDown)
	case "ex_upper":
		return c.expectancy(i, roundedUp)
	}
	return verdict{}
}

// expectancy shows life expectancy to one decimal, at the first age and above the last that is withheld.
func (c place) expectancy(i int, how treatment) verdict {
	switch {
	case i == 0 && c.blends() && how != headline && c.isFragile():
		return verdict{how, 0}
	case i == 0 && c.blends():
		return verdict{how, 1}
	case c.isOpen(i-1, math.MaxInt): // to the same decimal, or a page would round it twice
		return verdict{headline, 1}
	}
	return verdict{}
}

var expectancyColumn = lazy.Regexp(`^e([\d.]+)(_lower|_upper)?$`)

// summaryCell treats a figure of the summary as the cell of the life table that it repeats.
func summaryCell(c place) verdict {
	ages := c.Numbers("age")
	if m := expectancyColumn().FindStringSubmatch(c.column); m != nil {
		x, _ := strconv.ParseFloat(m[1], 64)
		c.column, c.at = "ex"+m[2], slices.Index(ages, x)
	} else if c.column == "q0" {
		c.column, c.at = "qx", slices.Index(ages, 0)
	} else if c.column == "q5" {
		c.column, c.at = "lx", slices.Index(ages, 5)
	} else if c.column == "projected" {
		return verdict{how: exact}
	}
	if c.at < 0 {
		return verdict{}
	}
	return lifeTableCell(c)
}

func decrementCell(c place) verdict {
	if c.column == "mx" {
		return when(c.isOpen(c.at, c.at), exact)
	}
	ofOneAge := c.column == "share" || c.column == "qx" || c.column == "dx"
	return when(ofOneAge && c.sound && c.isOpen(c.at, c.at), asShown)
}

// causeCell gives headlines only beside a whole life table, as each cause would else tell more of its gaps.
func causeCell(c place) verdict {
	digits, isHeadline := map[string]int{"chance": 3, "years_gained": 2}[c.column]
	switch {
	case c.column == "deaths":
		return when(c.isOpen(0, math.MaxInt), exact)
	case isHeadline && c.sound && (c.blends() || c.isOpen(0, math.MaxInt)):
		return verdict{headline, digits}
	}
	return verdict{}
}
