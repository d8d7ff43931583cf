package input_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/tidy"
)

type lookUpOptions struct {
	In     config.Ref `yaml:"in"`
	Policy int        `yaml:"policy"`
}

// The kind look-up gives each group the population of its partner.
func init() {
	run := func(job *analysis.Job, opt *lookUpOptions) error {
		data, err := job.Data()
		if err != nil {
			return err
		}
		partners := input.PartnersIn(job, "in", job.Table(opt.In), input.Policy(opt.Policy))
		out := present.NewTable("table", msg.Text{})
		err = analysis.Each(job, data.Groups(), func(g tidy.Group) error {
			partner, err := partners.One(g.Key)
			if err == nil {
				out.Add(g.Key, tidy.Nums("population", partner.Numbers("population")))
			}
			return err
		})
		out.Publish(job)
		return err
	}
	analysis.Register(analysis.Kind[lookUpOptions]{Name: "look-up", Run: run})
}

func TestPolicies(t *testing.T) {
	const girl, lenient = "area,sex,year,deaths|North,female,2020,1", input.AnyYear | input.AnyArea
	for name, c := range map[string]struct {
		data, reference string // with | between lines
		policy          input.Policy
		noted           bool
		refusal         string // if "", the partner is the one with 7 people
	}{
		"its own":            {girl, "sex,year,population|male,2020,5|female,2020,7|female,2019,6", input.Same, false, ""},
		"fewer groupings":    {girl, "sex,population|female,7|male,5", input.Same, false, ""},
		"another year":       {girl, "year,population|2010,7", input.AnyYear, true, ""},
		"only the same year": {girl, "year,population|2010,7", input.Same, false, "has nothing for"},
		"two other years":    {girl, "year,population|2010,7|2011,6", lenient, false, "has nothing for"},
		"its area's year":    {girl, "area,year,population|North,2010,7|South,2011,6", input.AnyYear, true, ""},
		"another area":       {girl, "area,sex,population|South,female,7", input.AnyYear, false, "has nothing for"},
		"both sexes":         {girl, "sex,population|both,7", input.AnyYear, true, ""},
		"the other sex":      {girl, "sex,population|male,7", lenient, false, "has nothing for"},
		"any sex":            {girl, "sex,population|male,7", input.AnySex, true, ""},
		"two that could":     {girl, "variant,population|high,7|low,5", lenient, false, "2 groups that could serve"},
		"no sex takes both":  {"year,deaths|2020,1", "sex,population|male,3|female,4|both,7", input.Same, false, ""},
		"no sex, no both":    {"year,deaths|2020,1", "sex,population|male,3|female,4", lenient, false, "set: {sex"},
		"no sex, one sex":    {"year,deaths|2020,1", "sex,population|male,7", lenient, true, ""},
		"sex to be stated":   {"year,deaths|2020,1", "sex,population|male,7", input.StatedSex, false, "set: {sex"},
	} {
		t.Run(name, func(t *testing.T) {
			project := strings.ReplaceAll(fmt.Sprintf("datasets: {d: {file: d.csv}, r: {file: r.csv}}|"+
				"analyses: {a: {kind: look-up, data: d, in: r, policy: %d}}|-- d.csv --|%s|-- r.csv --|%s|",
				c.policy, c.data, c.reference), "|", "\n")
			if c.refusal != "" {
				projecttest.Refused(t, project, "config.yaml:2:", c.refusal)
				return
			}
			r := projecttest.Run(t, project)
			r.Near(7, 0, "a", "population")
			if checks := r.Result("a").Checks; len(checks) > 0 != c.noted {
				t.Errorf("the checks are %v", checks)
			}
		})
	}
}
