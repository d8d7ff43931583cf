package models

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[modelOptions]{
		Name: "model-table", Data: analysis.DataOptional, Run: runModel,
		Doc: "A model life table: chosen by its level, made for each row of the data, or fitted to observed tables.",
	})
}

// The systems.
const (
	coaleDemeny = "coale-demeny"
	un          = "un"
	brass       = "brass"
	regression  = "regression"
)

type modelOptions struct {
	System  string                 `yaml:"system" enum:"coale-demeny,un,brass,regression" doc:"The system of model tables."`
	Family  config.PerSex[string]  `yaml:"family" enum:"west,north,east,south,general,latin-american,chilean,south-asian,far-eastern,african" default:"" doc:"The age pattern: west by default for Coale-Demeny, and general for the UN and Brass."`
	Sex     []string               `yaml:"sex" enum:"male,female,both" doc:"The sexes to make tables for, where the data name none."`
	Edition int                    `yaml:"edition" doc:"The edition of the Coale-Demeny tables: 1983, the default, or 1966."`
	Level   config.PerSex[float64] `yaml:"level" doc:"The Coale-Demeny level, whole or not."`
	E0      config.PerSex[float64] `yaml:"e0" min:"1" max:"150" doc:"Choose the table with this life expectancy at birth."`
	Q0      config.PerSex[float64] `yaml:"q0" min:"0" max:"1" doc:"Choose the table with this probability of dying before age 1."`
	Q5      config.PerSex[float64] `yaml:"q5" min:"0" max:"1" doc:"Choose the table with this probability of dying before age 5."`
	Match   string                 `yaml:"match" enum:"e0,q0,q5" default:"" doc:"Choose for each group of the data the table that has the same value of this."`

	Components int          `yaml:"components" min:"1" max:"3" doc:"For the UN system, how many components to fit to the data; 1 by default."`
	Ages       config.Range `yaml:"ages" doc:"For a UN or Brass fit, the ages to use."`

	Standard config.Either[brassStandard, config.Ref] `yaml:"standard" enum:"general,african" default:"" doc:"For the Brass system, the standard: general, african, or any life table."`
	Alpha    config.PerSex[float64]                   `yaml:"alpha" min:"-5" max:"5" doc:"For the Brass system, the level; lower is lighter."`
	Beta     config.PerSex[float64]                   `yaml:"beta" min:"0.05" max:"5" doc:"For the Brass system, the slope: fitted to observed tables, and otherwise 1, by default."`

	Coefficients []config.Ref   `yaml:"coefficients" doc:"For the regression system, tables of function, age and b0 to b3."`
	Range        config.Range   `yaml:"range" doc:"The life expectancies that the coefficients were fitted to, such as 48.9-63.2."`
	Series       config.Ref     `yaml:"series" doc:"For the regression system, the life tables to fit it to; the data by default."`
	Over         []string       `yaml:"over" doc:"The groupings across which the series runs: year by default, or else all but sex."`
	Curve        string         `yaml:"curve" enum:"simplest,best,linear,quadratic,cubic" default:"" doc:"How each curve is chosen: the lowest degree within 0.01 of the best R² (the default), the best R², or one form for all."`
	Exclude      []config.Where `yaml:"exclude" doc:"Points of the series to leave out, each by its groupings, age and function (qx or ex)."`
}

type brassStandard string

// systemOptions lists the options that only some systems read.
var systemOptions = []struct {
	options, systems []string
}{
	{[]string{"family"}, []string{coaleDemeny, un, brass}},
	{[]string{"edition", "level"}, []string{coaleDemeny}},
	{[]string{"components"}, []string{un}},
	{[]string{"ages"}, []string{un, brass}},
	{[]string{"standard", "alpha", "beta"}, []string{brass}},
	{[]string{"coefficients", "range", "series", "over", "curve", "exclude"}, []string{regression}},
}

// familiesOf lists each system's families, with its default first.
var familiesOf = map[string][]string{
	coaleDemeny: {"west", "north", "east", "south"},
	un:          {"general", "latin-american", "chilean", "south-asian", "far-eastern"},
	brass:       {"general", "african"},
}

// resolve refuses the options that the system would ignore, and settles its defaults.
func (opt *modelOptions) resolve(job *analysis.Job) error {
	for _, rule := range systemOptions {
		for _, option := range rule.options {
			if job.Given(option) && !slices.Contains(rule.systems, opt.System) {
				return job.Errorf(option, "%s belongs to the system %s, and this is %s; change system, or remove the key", option, strings.Join(rule.systems, " or "), opt.System)
			}
		}
	}
	if opt.System == coaleDemeny {
		if err := resolveEdition(job, &opt.Edition); err != nil {
			return err
		}
	}
	if opt.System == regression {
		return nil
	}
	switch {
	case opt.Standard.IsSet() && opt.Family.IsSet():
		return job.Errorf("family", "family and standard both name the standard; remove one")
	case opt.Standard.First != nil:
		opt.Family = config.ForAll(string(*opt.Standard.First))
	case !opt.Standard.IsSet() && !opt.Family.IsSet():
		opt.Family = config.ForAll(familiesOf[opt.System][0])
	}
	for _, sex := range config.Sexes {
		family, ok := opt.Family.For(sex)
		for _, other := range []string{coaleDemeny, un, brass} {
			if ok && !slices.Contains(familiesOf[opt.System], family) && slices.Contains(familiesOf[other], family) {
				return job.Errorf("family", "the family %s belongs to the system %s; write system: %s, or choose from %s", family, other, other, strings.Join(familiesOf[opt.System], ", "))
			}
		}
	}
	return nil
}

func resolveEdition(job *analysis.Job, edition *int) error {
	if !job.Given("edition") {
		*edition = int(modeltable.Edition1983)
	}
	if e := modeltable.Edition(*edition); e != modeltable.Edition1966 && e != modeltable.Edition1983 {
		return job.Errorf("edition", "there is no edition %d; choose 1983 or 1966", *edition)
	}
	return nil
}

func runModel(job *analysis.Job, opt *modelOptions) error {
	if err := opt.resolve(job); err != nil {
		return err
	}
	data, err := job.Data()
	if err != nil {
		return err
	}
	if data != nil {
		if err := reserved(job, "data", data, "level", "e0", "q0", "q5", "alpha", "beta", "pattern", "index", "k", "change"); err != nil {
			return err
		}
	}
	if opt.System == regression {
		return runRegression(job, opt, data)
	}
	requests, err := readRequests(job, opt, data)
	if err != nil {
		return err
	}
	return runFamilies(job, opt, requests)
}

// An answer is the model table made for a request.
type answer struct {
	request
	table lifetables.Table
	// published is a regression's table as its authors make it.
	published *lifetable.Table
}

func publishModels(job *analysis.Job, answers []answer) {
	tables := make([]lifetables.Table, len(answers))
	for i, a := range answers {
		tables[i] = a.table
	}
	lifetables.Publish(job, msg.T("Model life table"), tables, 0)
}

// publishObserved sets the observed tables beside their models, in a table and a pair of figures.
func publishObserved(job *analysis.Job, answers []answer) {
	b := tidy.NewBuilder("observed", msg.T("Observed and model tables"))
	for _, a := range answers {
		o := a.observed
		if o == nil || o.Ages == nil {
			continue
		}
		q, e := o.beside(a.table.Table)
		own := slices.Clone(o.Q)
		for i, group := range o.Ages {
			if own[i] = tidy.OrMissing(own[i]); group.IsOpen() {
				own[i] = tidy.Missing
			}
		}
		qs, es := []tidy.Cells{tidy.Ages(o.Ages), tidy.Nums("qx_observed", own), tidy.Nums("qx_model", q)}, []tidy.Cells{tidy.Nums("ex_observed", o.e), tidy.Nums("ex_model", e)}
		if a.published != nil {
			q, e = o.beside(a.published)
			qs, es = append(qs, tidy.Nums("qx_published", q)), append(es, tidy.Nums("ex_published", e))
		}
		b.Add(a.key, append(qs, es...)...)
	}
	t := b.Table()
	if t.Len() == 0 {
		return
	}
	job.Add(t)
	for _, name := range []string{"qx", "ex"} {
		pair(t, name, "observed", "model", "published")
		if !slices.ContainsFunc(t.Column(name+"_observed").Num, func(x float64) bool { return !tidy.IsMissing(x) }) {
			continue
		}
		f := result.Figure{Name: "observed-" + name, Caption: msg.T("%s, observed and in the model", tidy.Describe(name).Label), Panels: t.Keys("age"), Y: result.Axis{Log: name == "qx", Zero: name == "ex"}}
		f.Layers = []result.Layer{{Table: t, X: "age", Y: name + "_observed", Name: msg.T("observed"), Mark: result.Points}, {Table: t, X: "age", Y: name + "_model", Name: msg.T("model")}}
		if t.Has(name + "_published") {
			f.Layers[1].Name = msg.T("coherent")
			f.Layers = append(f.Layers, result.Layer{Table: t, X: "age", Y: name + "_published", Name: msg.T("as published"), Dashed: true})
		}
		for i := range f.Layers {
			f.Layers[i].ClosedOnly = name == "qx"
		}
		job.Draw(f)
	}
}

// beside returns a model's q and e in the observed table's age groups, where it has them.
func (o observed) beside(model *lifetable.Table) (q, e []float64) {
	q, e = slices.Repeat([]float64{tidy.Missing}, len(o.Ages)), slices.Repeat([]float64{tidy.Missing}, len(o.Ages))
	for i, group := range o.Ages {
		if k := model.Ages.Index(group.Start); k >= 0 {
			e[i] = model.E[k]
		}
		if p, err := model.Survival(group.Start, group.End()); err == nil && !group.IsOpen() {
			q[i] = 1 - p
		}
	}
	return q, e
}
