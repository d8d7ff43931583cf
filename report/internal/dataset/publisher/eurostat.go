package publisher

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// eurostatTables are parts of the names of Eurostat's tables, each with its measure.
var eurostatTables = [][2]string{
	{"pjan", "population"}, {"d2jan", "population"}, {"magec", "deaths"},
	{"mlifexp", "ex"}, {"mlexpec", "ex"}, {"fasec", "births"},
}

// eurostat knows Eurostat's tables by their names.
func eurostat(f File, r *Rules) {
	name := strings.ToLower(f.Name)
	for _, table := range eurostatTables {
		if !strings.Contains(name, "demo_") || !strings.Contains(name, table[0]) {
			continue
		}
		if r.Measure = table[1]; r.Measure == "population" {
			r.YearShift = 1
		}
	}
}

// EurostatBulk returns the rules for a file that [PacksKeys].
func EurostatBulk() Rules {
	return Rules{Layout: msg.T("The layout is that of Eurostat's bulk files.")}
}

// PacksKeys reports whether the first cells of a header and of a row hold all
// the keys, as in Eurostat's bulk files: unit,sex,age,geo\time.
func PacksKeys(corner, below string) bool {
	commas := strings.Count(corner, ",")
	return strings.Contains(corner, `\`) && commas > 0 && commas == strings.Count(below, ",")
}

// UnpackKeys appends the keys that a first cell holds.
func UnpackKeys(cells []string, keys string, header bool) []string {
	if header {
		keys, _, _ = strings.Cut(keys, `\`)
	}
	return slices.AppendSeq(cells, strings.SplitSeq(keys, ","))
}

// IsInYears reports whether every row has Eurostat's code for a value in years.
func IsInYears(t *tidy.Table) bool {
	unit := t.Column("unit")
	return unit != nil && unit.Len() > 0 && unit.Text(0) == "YR" && !t.Varies("unit")
}

// sdmxLabels leaves out the column of labels that follows each column of codes
// in SDMX-CSV 2.0.
func sdmxLabels(headers []string) ([]string, Rules) {
	const first = 3
	value := slices.Index(headers, "OBS_VALUE")
	if value < first || headers[0] != "STRUCTURE" || headers[first-1] != "STRUCTURE_NAME" || (value-first)%2 != 0 {
		return nil, Rules{}
	}
	plain := slices.Clone(headers)
	for i := first + 1; i < len(plain); i += 2 {
		plain[i] = ""
	}
	return plain, Rules{Layout: msg.T("The layout is that of SDMX-CSV, whose codes were read and not their labels.")}
}
