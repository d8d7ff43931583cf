package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/parallel"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// finish applies what holds for every kind: sound numbers, `expect` and `accept`.
func (j *Job) finish() error {
	r := j.Result
	for _, option := range []string{"where", "set"} {
		if j.Given(option) && (!j.dataRead || len(j.common.Data) == 0) {
			return j.Errorf(option, "%s applies to data, and this analysis reads none; remove the key", option)
		}
	}
	if !j.deathsOverRead {
		if err := j.Refuse("applies to deaths with a population, not to rates or person-years",
			"deaths_over"); err != nil {
			return err
		}
	}
	if len(r.Tables) == 0 || r.Tables[0].Len() == 0 {
		return errors.New("the data give no result; check the data and where")
	}
	r.Tables = slices.DeleteFunc(r.Tables, func(t *tidy.Table) bool { return t.Len() == 0 })
	var errs diag.List
	for _, t := range r.Tables {
		errs.Add(checkNumbers(t))
	}
	r.Figures, r.Diagnostics = drawable(r.Figures), drawable(r.Diagnostics)
	if errs.Len() > 0 {
		return errs.Err()
	}
	j.passOnScale()
	j.passOnHeaders()
	j.passOnSpellings()
	j.showUnavailable()
	for i := range j.common.Expect {
		errs.Add(j.expect(i))
	}
	r.Checks = result.Distinct(r.Checks)
	errs.Add(accept(r, j.common.Accept))
	return errs.Err()
}

// passOnHeaders lets a grouping of the result be called by its header in the file, as it can be in the data.
func (j *Job) passOnHeaders() {
	headers := map[string]string{}
	for _, ref := range j.places.Refs {
		for _, c := range j.tables[ref.String()].Columns {
			if c.Key && headers[c.Name] == "" && tidy.Fold(c.Header) != tidy.Fold(c.Name) {
				headers[c.Name] = c.Header
			}
		}
	}
	for _, t := range j.madeTables() {
		for i, c := range t.Columns {
			if c.Key && c.Header == "" && headers[c.Name] != "" {
				t.Columns = slices.Clone(t.Columns) // which an input may share
				t.Columns[i] = c.Renamed(c.Name)
				t.Columns[i].Header = headers[c.Name]
			}
		}
	}
}

// passOnSpellings lets the sexes of the result be called as the file calls them.
func (j *Job) passOnSpellings() {
	var spellings tidy.Spellings
	for _, ref := range j.places.Refs {
		if c := j.tables[ref.String()].Column("sex"); c != nil && spellings.Labels == nil {
			spellings = c.Spellings
		}
	}
	for _, t := range j.madeTables() {
		if i := slices.Index(t.Names(), "sex"); i >= 0 && spellings.Labels != nil {
			t.Columns = slices.Clone(t.Columns) // which an input may share
			t.Columns[i] = t.Columns[i].Renamed("sex")
			t.Columns[i].Spellings = spellings
		}
	}
}

// madeTables returns the tables of the result and those of its figures.
func (j *Job) madeTables() []*tidy.Table {
	tables := slices.Clone(j.Result.Tables)
	for _, f := range slices.Concat(j.Result.Figures, j.Result.Diagnostics) {
		for _, layer := range f.Layers {
			tables = append(tables, layer.Table)
		}
	}
	return tables
}

// drawable returns the figures without their empty layers, and without those that have no other.
func drawable(figures []result.Figure) []result.Figure {
	for i, f := range figures {
		figures[i].Layers = slices.DeleteFunc(f.Layers, func(l result.Layer) bool { return l.Table.Len() == 0 })
	}
	return slices.DeleteFunc(figures, func(f result.Figure) bool { return len(f.Layers) == 0 })
}

// checkNumbers is the last guard against NaN, infinity and negative counts.
func checkNumbers(t *tidy.Table) error {
	faults := make([]error, len(t.Columns))
	parallel.Do(t.Len(), t.Columns, func(i int, c *tidy.Column) {
		least := -math.MaxFloat64
		if c.Unit.IsCount() {
			least = 0
		}
		for row, x := range c.Num {
			if !(x >= least && x <= math.MaxFloat64) && (tidy.IsBroken(x) || x < least) {
				faults[i] = fmt.Errorf("%s in table %q cannot be computed for %s; look for a zero, "+
					"missing or extreme value there in the data",
					c.Name, t.Name, t.KeyAt(row, t.Keys()))
				return
			}
		}
	})
	return cmp.Or(faults...)
}

// accept turns reviewed warnings into notes that show the reason.
func accept(r *result.Result, accepted config.Map[string]) error {
	var errs diag.List
	var warnings []string
	for _, c := range r.Checks {
		if c.Status == result.Warn {
			warnings = result.AppendNew(warnings, c.Name)
		}
	}
	for _, e := range accepted {
		if strings.TrimSpace(e.Value) == "" {
			errs.Addf(e.Pos, "accepting %q needs a reason, which the report shows; add one", e.Key)
		}
		for i, c := range r.Checks {
			if c.Name == e.Key && c.Status == result.Warn {
				r.Checks[i].Status, r.Checks[i].Message = result.Note, msg.Join(c.Message, msg.T("Accepted: %s",
					msg.Label(e.Value)))
			}
		}
		if !slices.Contains(warnings, e.Key) {
			message := msg.T("%q is accepted, but there is no such warning.", e.Key)
			if len(warnings) > 0 {
				message = msg.Join(message, msg.T("The {1|warning is|warnings are} %s.", msg.And(warnings)))
			}
			r.Checks = append(r.Checks, result.Check{Name: "unused-accept", Status: result.Note, Message: message})
		}
	}
	return errs.Err()
}
