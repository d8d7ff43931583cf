package analysis

import (
	"context"
	"slices"

	"github.com/graunt/graunt/report/internal/advice"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/parallel"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A Job is one analysis being run: where its inputs come from and its result
// goes. It is for one goroutine at a time.
type Job struct {
	// Context ends when the build is cancelled. Long loops should look at it.
	Context context.Context
	Result  *result.Result

	common                   *common
	reads                    Subject // of its kind
	places                   config.Places
	tables                   map[string]*tidy.Table    // by reference
	sources                  map[string]*result.Result // by name
	leftOut                  map[string][]tidy.Key     // by reference, its groups that are not available
	said                     map[sentenceID]bool       // what is to be said only once
	scale                    tidy.Scale                // of the counts among its inputs
	dataRead, deathsOverRead bool
	readsAlone               bool // whether all its inputs are datasets that nothing else reads
}

// Given reports whether the user set an option: "method", "fertility.decline", "steps.0".
func (j *Job) Given(option string) bool { return j.places.Given(option) }

// Trial returns a job with the same inputs whose result is thrown away, on which to try an option.
func (j *Job) Trial() *Job {
	trial := *j
	trial.Result, trial.said = &result.Result{Name: j.Result.Name, Kind: j.Result.Kind}, map[sentenceID]bool{}
	return &trial
}

// Together runs steps that only read so many rows of data, side by side if those are many. Each has a job of its own,
// which does not see the checks made so far. What they add to the result is then added in the order of the steps.
func (j *Job) Together(rows int, steps ...func(job *Job)) {
	jobs := make([]*Job, len(steps))
	parallel.Do(rows, steps, func(i int, step func(job *Job)) {
		jobs[i] = j.Trial()
		step(jobs[i])
	})
	for _, job := range jobs {
		r, own := j.Result, job.Result
		j.Add(own.Tables...)
		j.Draw(own.Figures...)
		j.Method(own.Method)
		r.Checks, r.Diagnostics = append(r.Checks, own.Checks...), append(r.Diagnostics, own.Diagnostics...)
		r.Unavailable = append(r.Unavailable, own.Unavailable...)
	}
}

// Advised returns what the notes of the inputs advise for an option of a dataset.
func (j *Job) Advised(key string) advice.Advice {
	var found advice.Advice
	collect := advice.Wording(func(a advice.Advice) string {
		if a[0].Key == key {
			found = found.And(a)
		}
		return ""
	})
	for _, ref := range j.common.Data {
		for _, c := range j.sources[ref.Name].Checks {
			c.Message.Replace(collect.Of)
		}
	}
	return found
}

// At returns where an option stands in the configuration.
func (j *Job) At(option string) diag.Pos { return j.places.At(option) }

// Errorf returns an error at an option. An error that a kind returns with no
// place is put at the analysis.
func (j *Job) Errorf(option, format string, args ...any) error {
	return diag.Errorf(j.At(option), format, args...)
}

// Refuse returns an error at the first of these options that the user set,
// saying why it would have no effect.
func (j *Job) Refuse(why string, options ...string) error {
	for _, option := range options {
		if j.Given(option) {
			return j.Errorf(option, "%s %s; remove it", option, why)
		}
	}
	return nil
}

// Table returns the table that a reference among the options names. Its Name
// is that reference. It is shared, and must not be changed.
func (j *Job) Table(ref config.Ref) *tidy.Table {
	t := j.tables[ref.String()]
	j.record(result.Read{Source: ref.Name, Table: ref.Table, Rows: t})
	return t
}

// record notes what was read, by which disclosure control knows what the result rests on.
func (j *Job) record(read result.Read) {
	if read.Rows != nil {
		j.Result.Reads = result.AppendNew(j.Result.Reads, read)
	}
}

// Sibling returns another table of the analysis that a reference names, and whether it has one.
func (j *Job) Sibling(ref config.Ref, name string) (*tidy.Table, bool) {
	t, err := j.sources[ref.Name].Table(name)
	j.record(result.Read{Source: ref.Name, Table: name, Rows: t})
	return t, err == nil
}

// Inputs returns the tables listed under `data`, one by one, after `set` and `where`.
func (j *Job) Inputs() ([]*tidy.Table, error) { return j.InputsWhere(j.Where()) }

// Where returns the conditions of the option `where`.
func (j *Job) Where() []tidy.Condition { return config.Conditions(j.common.Where) }

// InputsWhere is [Job.Inputs] with other conditions in place of `where`.
func (j *Job) InputsWhere(conditions []tidy.Condition) ([]*tidy.Table, error) {
	j.dataRead = true
	tables := make([]*tidy.Table, len(j.common.Data))
	for i, ref := range j.common.Data {
		var err error
		if tables[i], err = dataset.Set(j.tables[ref.String()], j.common.Set); err != nil {
			return nil, err
		}
	}
	for _, condition := range tidy.RelativeLast(conditions) {
		if err := j.narrow(tables, condition); err != nil {
			return nil, err
		}
	}
	for i, ref := range j.common.Data {
		j.record(result.Read{Source: ref.Name, Table: ref.Table, Rows: tables[i], IsData: true})
	}
	return slices.DeleteFunc(tables, func(t *tidy.Table) bool { return t.Len() == 0 }), nil
}

// Data returns the inputs joined into one table, or nil when there are none. Call it once.
func (j *Job) Data() (*tidy.Table, error) {
	tables, err := j.Inputs()
	if err != nil || len(tables) == 0 {
		return nil, err
	}
	return j.Join("data", tables)
}

// Join makes one table of those that an option names, and reports what that changed.
func (j *Job) Join(option string, tables []*tidy.Table, rules ...dataset.JoinRule) (*tidy.Table, error) {
	if !j.needsMortality() {
		rules = append(rules, dataset.KeepColumns)
	}
	t, checks, err := dataset.Join(tables, rules...)
	if err == nil && len(tables) > 1 && j.readsAlone && option == "data" {
		j.absorbData(t, tables)
	}
	j.Result.Checks = append(j.Result.Checks, checks...)
	if option == "data" {
		j.Result.Data = t
	}
	return t, diag.Prefix(err, j.At(option), "")
}

// absorbData frees the datasets' own copy of what has been joined. Each is held under three names.
func (j *Job) absorbData(joined *tidy.Table, inputs []*tidy.Table) {
	var named, read []*tidy.Table
	for _, ref := range j.common.Data {
		named, read = append(named, j.tables[ref.String()]), append(read, j.sources[ref.Name].Tables[0])
	}
	for _, parts := range [][]*tidy.Table{inputs, named, read} {
		joined.Absorb(parts)
	}
}

// DataBehind returns the data of the analyses listed under `data`: the counts behind life tables, say.
func (j *Job) DataBehind() []*tidy.Table {
	var tables []*tidy.Table
	for _, ref := range j.common.Data {
		if t := j.sources[ref.Name].Data; t != nil {
			tables = append(tables, t)
		}
	}
	return tables
}

// GroupsChecked returns the groups on which a check has found something, here or in the analyses listed under `data`.
func (j *Job) GroupsChecked(name string) (groups []tidy.Key) {
	results := []*result.Result{j.Result}
	for _, ref := range j.common.Data {
		results = append(results, j.sources[ref.Name])
	}
	for _, r := range results {
		for _, c := range r.Checks {
			if c.Name == name && c.Status != result.Pass {
				groups = append(groups, c.Group)
			}
		}
	}
	return groups
}

// DeathsOver returns the option deaths_over, or 0. It is an error to give it
// to an analysis that does not ask.
func (j *Job) DeathsOver() float64 {
	j.deathsOverRead = true
	return j.common.DeathsOver
}

// Need returns an error at an option unless its table has all these columns.
func (j *Job) Need(option string, t *tidy.Table, columns ...string) error {
	for _, name := range columns {
		switch {
		case t.Has(name):
		case slices.Equal(t.Values(), []string{"value"}) && tidy.Describe(name).Unit.IsCount():
			return j.Errorf(option, "the file of %q does not say what its numbers are; "+
				"if they are %s, give the dataset %s", t.Name, name, advice.Read("measure", name).For(t.Name))
		default:
			return j.Errorf(option, "%q has no column %s (it has %s); "+
				"name one in the dataset with %s", t.Name, name, diag.Some(t.Names(), 12),
				advice.Map("columns", name, "HEADER"))
		}
	}
	return nil
}

// Add adds tables to the result. The first one added is the main one.
func (j *Job) Add(tables ...*tidy.Table) { j.Result.Tables = append(j.Result.Tables, tables...) }

// Draw adds figures to the result.
func (j *Job) Draw(figures ...result.Figure) { j.Result.Figures = append(j.Result.Figures, figures...) }

// Method adds to the note on the method. What it has already is not repeated.
func (j *Job) Method(notes ...result.Method) { j.Result.Method.Add(notes...) }
