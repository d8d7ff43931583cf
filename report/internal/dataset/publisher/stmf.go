package publisher

import (
	"slices"

	"github.com/graunt/graunt/report/internal/msg"
)

var stmfAges = []string{"0-14", "15-64", "65-74", "75-84", "85+", "Total"}

// stmf decodes the Short-term Mortality Fluctuations of the Human Mortality
// Database: the deaths of each week in five age groups, and then their rates.
func stmf(headers []string) ([]string, Rules) {
	first := slices.Index(headers, "Sex") + 1
	end := first + 2*len(stmfAges)
	if first == 0 || !slices.Contains(headers, "Week") || slices.Index(headers, "SplitSex") != end+1 {
		return nil, Rules{}
	}
	plain := slices.Clone(headers)
	for i, ages := range stmfAges {
		plain[first+i], plain[first+len(stmfAges)+i] = "deaths "+ages, "mx "+ages
	}
	return plain, Rules{Layout: msg.T("The layout is that of the Short-term Mortality Fluctuations."),
		Groupings: []string{"Week"}}
}
