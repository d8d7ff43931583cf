package measure

import (
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[healthyOptions]{
		Name: "healthy-life", Run: runHealthy,
		Doc: "Healthy life expectancy by Sullivan's method, from any life table and the prevalence of a condition.",
	})
}

type healthyOptions struct {
	Prevalence config.Ref `yaml:"prevalence" required:"true" doc:"The dataset with the share of each age group that has the condition."`
	Per        float64    `yaml:"per" default:"1" min:"1" max:"1e6" doc:"What the prevalence is out of: 100 for percentages."`
	Younger    *float64   `yaml:"younger" min:"0" max:"1" doc:"The prevalence, as a proportion, below the first age of the dataset; without it the result starts at that age."`
	Confidence float64    `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits, where the dataset has a column sample."`
}

var healthyColumns = append(present.Limits(2),
	present.Declare("healthy", msg.T("Healthy years"), tidy.Years, 2),
	present.Declare("unhealthy", msg.T("Years with the condition"), tidy.Years, 2),
	present.Declare("share", msg.T("Healthy share"), tidy.Ratio, 3),
	present.Declare("prevalence", msg.T("Prevalence"), tidy.Ratio, 3))

func runHealthy(job *analysis.Job, opt *healthyOptions) error {
	tables, err := lifetables.OfData(job)
	if err != nil {
		return err
	}
	survey, err := readSurvey(job, opt)
	if err != nil {
		return err
	}
	byAge := present.NewTable("table", msg.T("Healthy life expectancy"), healthyColumns...)
	atFirstAge := present.NewTable("summary", msg.T("Healthy life expectancy at the first age"), healthyColumns...)
	add := func(t lifetables.Table, condition tidy.Group) error {
		p, err := survey.align(t, condition)
		if err != nil {
			return err
		}
		cells, err := healthyYears(t, p, opt.Confidence)
		if err != nil {
			return condition.Errorf(0, "%v", err)
		}
		key := t.Key.Extended(condition.Key)
		atFirstAge.Add(key, present.AtAge(t.Ages, p.first, cells...)...)
		cells = append(cells, tidy.Nums("prevalence", p.byAge))
		byAge.Add(key, present.Ages(t.Ages, p.first, len(t.Ages), cells...)...)
		return nil
	}
	err = analysis.Each(job, tables, func(t lifetables.Table) error {
		conditions, err := survey.groups.All(t.Key)
		if err != nil {
			return err
		}
		var errs diag.List
		for _, condition := range conditions {
			errs.Add(add(t, condition))
		}
		return errs.Err()
	})
	if err != nil {
		return err
	}
	input.NoteReuse(job, tables, job.Table(opt.Prevalence))
	job.Check("prevalence", nil).Pass("Every prevalence lies between 0 and 1.")
	drawHealthy(job, byAge.Publish(job), atFirstAge.PublishSummary(job))
	present.Lead(job, "summary", "healthy", "ex")
	job.Method(sullivan, sampling.If(survey.sample != nil))
	return nil
}

// healthyYears splits life expectancy by the prevalence, with limits if that comes from samples.
func healthyYears(t lifetables.Table, p prevalence, confidence float64) ([]tidy.Cells, error) {
	healthy, err := measure.Sullivan(t.Table, p.byAge)
	if err != nil {
		return nil, err
	}
	unhealthy, share := make([]float64, len(healthy)), make([]float64, len(healthy))
	for i, years := range healthy {
		unhealthy[i], share[i] = max(t.E[i]-years, 0), min(years/t.E[i], 1)
	}
	cells := []tidy.Cells{
		tidy.Nums("ex", t.E), tidy.Nums("healthy", healthy),
		tidy.Nums("unhealthy", unhealthy), tidy.Nums("share", share),
	}
	if p.sampled == nil {
		return cells, nil
	}
	se, err := measure.SullivanErrors(t.Table, p.sampled)
	if err != nil {
		return nil, err
	}
	lower, upper := measure.Limits(healthy, se, confidence)
	for i, e := range t.E {
		upper[i] = min(upper[i], e)
	}
	return append(cells, tidy.Nums("lower", lower), tidy.Nums("upper", upper)), nil
}

func drawHealthy(job *analysis.Job, table, summary *tidy.Table) {
	years := present.ByAge(msg.T("Healthy life expectancy beside life expectancy, by age"), table, "healthy")
	years.Y.Label, years.Layers[0].Name = msg.T("Years"), msg.T("healthy")
	years.Layers = append(years.Layers,
		result.Layer{Table: table, X: "age", Y: "ex", Name: msg.T("in all"), Dashed: true})
	job.Draw(years, present.Marked("prevalence", msg.T("Prevalence, by age"), table, result.Step, "age", "prevalence"))
	job.Draw(present.Trend("trend", msg.T("Healthy life expectancy over the years"), summary, "healthy")...)
}

var (
	sullivan = result.Method{
		Summary: msg.T("By Sullivan's method, the years lived in each age group of the life table are split by the " +
			"prevalence π of the condition in that group. The result describes the population as it now is, " +
			"and is no forecast for a person."),
		Formulas: []string{`e^H_x = \frac{1}{l_x} \sum_{y \ge x} (1 - \pi_y)\,{}_nL_y`},
		References: []string{
			"Sullivan, D. F. (1971). A single index of mortality and morbidity. HSMHA Health Reports 86.",
		},
	}
	sampling = result.Method{Summary: msg.T("The limits allow for simple random sampling of the prevalence, " +
		"and take the life table as known. They are kept between zero and life expectancy.")}
)
