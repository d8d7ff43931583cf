package publisher

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/msg"
)

// whoAges are the ages that the numbers of Pop1 to Pop26 and Deaths1 to Deaths26 stand for.
var whoAges = func() []string {
	ages := []string{"Total", "0", "1", "2", "3", "4"}
	for x := 5; x < 95; x += 5 {
		ages = append(ages, fmt.Sprintf("%d-%d", x, x+4))
	}
	return append(ages, "95+", "Unknown")
}()

// who decodes the raw files of the WHO Mortality Database. Where a country
// gives wider groups, the first column of each holds its count and the rest are empty.
func who(headers []string) ([]string, Rules) {
	if !slices.Contains(headers, "Frmat") {
		return nil, Rules{}
	}
	plain, coded := slices.Clone(headers), 0
	for i, header := range headers {
		stem := strings.TrimRight(header, "0123456789")
		code, _ := strconv.Atoi(header[len(stem):])
		switch measure := map[string]string{"Pop": "population", "Deaths": "deaths"}[stem]; {
		case measure != "" && code >= 1 && code <= len(whoAges):
			plain[i], coded = measure+" "+whoAges[code-1], coded+1
		case header == "Frmat", header == "Lb", strings.HasPrefix(header, "IM_"):
			plain[i] = ""
		}
	}
	if coded != len(whoAges) {
		return nil, Rules{}
	}
	return plain, Rules{Layout: msg.T("The layout is that of the WHO Mortality Database."), WiderAges: true,
		NumberedSexes: true,
		Groupings:     []string{"Admin1", "SubDiv", "List"}}
}
