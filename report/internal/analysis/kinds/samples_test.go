package kinds_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"gonum.org/v1/gonum/floats"
)

// A sample says how a kind is run on the invented data. A kind that is not
// listed gets one year of females as its data, and r for each option that it requires.
type sample struct {
	options   string // in which the dataset d is the data, and r a reference
	series    bool   // it needs many years
	bothSexes bool
	// layout writes deaths and people as the columns that the kind reads.
	layout *layout
	// inapplicable gives, for an awkward input that means nothing to the kind, the reason.
	inapplicable map[string]string
}

type layout struct {
	header string
	rows   func(group age.Group, deaths, people float64) []string
}

var byAge = &layout{"age,deaths,population", func(group age.Group, deaths, people float64) []string {
	return []string{fmt.Sprintf("%s,%.12g,%.12g", group, deaths, people)}
}}

// bySingleAge spreads the counts of each closed group over its years of age.
var bySingleAge = &layout{byAge.header, func(group age.Group, deaths, people float64) (rows []string) {
	if group.IsOpen() {
		return byAge.rows(group, deaths, people)
	}
	for i := 0.0; i < group.Width; i++ {
		share := (1 + 0.09*(i-(group.Width-1)/2)) / group.Width
		rows = append(rows, fmt.Sprintf("%g,%.12g,%.12g", group.Start+i, share*deaths, people/group.Width))
	}
	return rows
}}

var byCause = &layout{"age,cause,deaths,population", func(group age.Group, deaths, people float64) []string {
	return []string{
		fmt.Sprintf("%s,Cancer,%.12g,%.12g", group, deaths/4, people),
		fmt.Sprintf("%s,Other,%.12g,%.12g", group, 3*deaths/4, people),
	}
}}

var byInterval = &layout{"start,events,censored", func(group age.Group, deaths, people float64) []string {
	return []string{fmt.Sprintf("%g,%.12g,%.12g", group.Start, deaths, people)}
}}

// byMother has women of 15 to 49 bear a child every six years, and lose a tenth.
var byMother = &layout{"age,women,born,dead", func(group age.Group, _, people float64) []string {
	if group.Start < 15 || group.Start >= 50 {
		return nil
	}
	born := people * (group.Start - 14) / 6
	return []string{fmt.Sprintf("%s,%.12g,%.12g,%.12g", group, people, born, born/10)}
}}

const (
	noDeaths = "it reads the share of all children who have died, and no deaths of a period"
	noRates  = "it counts those who enter and leave, and has no rates for each year"
	asItIs   = "it passes the numbers on as they are"
)

var samples = map[string]sample{
	"adjust-population": {options: "steps: [{pool: {}}, {rates: d}]", bothSexes: true},
	"backtest":          {options: "horizon: 3, models: {plain: {}}", series: true},
	"cairns-blake-dowd": {options: "ages: 55-84", series: true},
	"cause-table":       {layout: byCause},
	"census-quality":    {bothSexes: true},
	"child-mortality": {layout: byMother, inapplicable: map[string]string{
		"period": noDeaths, "deaths in thousands": noDeaths,
	}},
	"cohort-model":  {options: "ages: 55-74", series: true, layout: bySingleAge},
	"compare":       {options: "against: r"},
	"decomposition": {options: "against: r"},
	"follow-up": {layout: byInterval, inapplicable: map[string]string{
		"period": noRates, "deaths in thousands": noRates, "people in thousands": noRates,
	}},
	"excess-deaths": {options: "years: latest-1..latest", series: true},
	"forecast":      {options: "cohort: {ages: 65}, paths: 100", series: true},
	"lee-carter":    {options: "cohort: {ages: 65}, paths: 100", series: true},
	"graduation":    {options: "method: makeham"}, // a smoother rightly smooths three years' deaths less
	"li-lee":        {options: "among: area, paths: 100", series: true},
	"model-table":   {options: "system: brass, standard: r"},
	"multistate":    {options: "set: {from: alive, to: dead}"},
	"projection": {
		options: "start: 2018-07-01, until: 2028, fertility: births", bothSexes: true,
	},
	"mortality-ratio": {options: "standard: r"},
	"regions": {options: "lookup: regions", inapplicable: map[string]string{
		"deaths in thousands": asItIs, "people in thousands": asItIs,
	}},
	"slope-index":      {options: "order: [West, South, North]"},
	"rate-sensitivity": {options: "assumptions: {short: {deaths: 0.9}}, life_table: r"},
	"small-area": {inapplicable: map[string]string{
		"period": "three years' deaths rightly weigh more against the standard; its own tests cover deaths_over",
	}},
	"survival": {options: "between: [20-60]"},
	"table": {options: "sum_over: area", inapplicable: map[string]string{
		"deaths in thousands": asItIs, "people in thousands": asItIs,
	}},
}

func sampleOf(kind string) sample {
	s, listed := samples[kind]
	if s.layout == nil {
		s.layout = byAge
	}
	for _, schema := range analysis.Schema().Properties["analyses"].Values.AllOf {
		if listed || schema.Then.Title != kind {
			continue
		}
		var required []string
		for _, option := range schema.Then.Required {
			if option != "kind" && option != "data" {
				required = append(required, option+": r")
			}
		}
		s.options = strings.Join(required, ", ")
	}
	return s
}

func (s sample) hasReference() bool { return strings.Contains(s.options+",", ": r,") }

// A scene is the invented data, and whatever is awkward about them.
type scene struct {
	period         bool    // three years' deaths stand beside the mean population
	deaths, people float64 // the units in which they are written, if not ones
	total          string  // the label of a further area that is the sum of the others
	empty          bool    // a further area has nobody in it
	fault          bool    // one count is negative
	referenceSex   string
	referenceYear  int
	options        string
	few            float64 // if not 0, two areas have this many deaths and 5 less this at one age, and swap at the next
}

var (
	ages  = age.Abridged(85)
	areas = []string{"North", "South", "West"}
)

const lastYear = 2018

// counts invents deaths by Siler's law, falling over the years, with a little
// noise. They are multiples of 4, so that a quarter of them is whole.
func counts(area int, sex string, year int) (deaths, people []float64) {
	random := rand.New(rand.NewPCG(uint64(area*10+len(sex)), uint64(year)))
	level := (1 + 0.1*float64(area)) * math.Exp(-0.015*float64(year-lastYear)+0.015*random.NormFloat64())
	if sex == "male" {
		level *= 1.3
	}
	for _, group := range ages {
		width := min(group.Width, 6)
		x := group.Start + width/2
		rate := level * (0.02*math.Exp(-1.5*x) + 0.0004 + 0.00003*math.Exp(0.095*x)) * math.Exp(0.01*random.NormFloat64())
		alive := math.Round(width * 40000 / (1 + 0.3*float64(area)) * math.Exp(-math.Pow(x/82, 6)))
		deaths, people = append(deaths, 4*math.Round(rate*alive/4)), append(people, alive)
	}
	return deaths, people
}

// project writes the configuration and the files.
func (s sample) project(kind string, sc scene) string {
	options := slices.DeleteFunc([]string{"kind: " + kind, "data: d",
		s.options, sc.options}, func(o string) bool { return o == "" })
	var out strings.Builder
	fmt.Fprintf(&out,
		"datasets: {d: {file: d.csv}, r: {file: r.csv}, births: {file: births.csv}, regions: {file: regions.csv}}\n"+
			"analyses: {a: {%s}}\n",
		strings.Join(options, ", "))
	out.WriteString("-- births.csv --\nage,fx\n15-19,0.02\n20-24,0.08\n25-29,0.12\n30-34,0.1\n35-39,0.05\n40-44,0.01\n")
	out.WriteString("-- regions.csv --\narea,region\nNorth,Upland\nSouth,Lowland\nWest,Lowland\n")
	out.WriteString("-- r.csv --\nsex,year,age,mx,population,prevalence\n")
	deaths, people := counts(5, "female", lastYear)
	for i, group := range ages {
		fmt.Fprintf(&out, "%s,%d,%s,%g,%g,%g\n", cmp.Or(sc.referenceSex, "female"), cmp.Or(sc.referenceYear, lastYear),
			group, deaths[i]/people[i], people[i], 0.02+group.Start/200)
	}
	fmt.Fprintf(&out, "-- d.csv --\narea,sex,year,%s\n", s.layout.header)
	sexes, firstYear := []string{"female"}, lastYear
	if s.bothSexes {
		sexes = []string{"male", "female"}
	}
	if s.series {
		firstYear -= 19 // periods then overlap, and are forecast in the same steps as single years
	}
	for year := firstYear; year <= lastYear; year++ {
		for _, sex := range sexes {
			s.writeAreas(&out, sc, sex, year)
		}
	}
	return out.String()
}

func (s sample) writeAreas(out *strings.Builder, sc scene, sex string, year int) {
	label, years := fmt.Sprint(year), 1.0
	if sc.period {
		label, years = fmt.Sprintf("%d-%d", year-1, year+1), 3
	}
	write := func(area string, deaths, people []float64) {
		for i, group := range ages {
			for _, row := range s.layout.rows(group, years*deaths[i]/cmp.Or(sc.deaths, 1),
				people[i]/cmp.Or(sc.people, 1)) {
				fmt.Fprintf(out, "%s,%s,%s,%s\n", area, sex, label, row)
			}
		}
	}
	allDeaths, allPeople := make([]float64, len(ages)), make([]float64, len(ages))
	if sc.empty {
		write("Moor", allDeaths, allPeople)
	}
	for i, area := range areas {
		deaths, people := counts(i, sex, year)
		if sc.few > 0 && i < 2 {
			deaths[2+i], deaths[3-i] = sc.few, 5-sc.few
		}
		floats.Add(allDeaths, deaths)
		floats.Add(allPeople, people)
		if sc.fault && i == 1 {
			deaths[9], people[9] = -deaths[9], -people[9]
		}
		write(area, deaths, people)
	}
	if sc.total != "" {
		write(sc.total, allDeaths, allPeople)
	}
}
