package kinds_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A trial is one kind, with its result on data that have nothing awkward about them.
type trial struct {
	*testing.T
	kind string
	sample
	plain *result.Result
}

// awkward are the inputs on which all kinds must behave alike. What is expected
// is an identity: the same facts, written another way, give the same figures or an objection.
var awkward = map[string]func(trial){
	"period": func(t trial) {
		if r, err := t.run(scene{period: true}); !objects(r, err, "deaths_over") {
			t.mustAgree(r, err)
			return
		}
		r, err := t.run(scene{period: true, options: "deaths_over: 3"})
		if t.mustAgree(r, err); objects(r, nil, "deaths_over") {
			t.Error("the advice was followed, and is given again")
		}
	},
	"deaths in thousands":       func(t trial) { t.unitsAreQuestioned(scene{deaths: 1000}) },
	"people in thousands":       func(t trial) { t.unitsAreQuestioned(scene{people: 1000}) },
	"reference of another sex":  func(t trial) { t.referenceIsQuestioned(scene{referenceSex: "male"}, true) },
	"reference of another year": func(t trial) { t.referenceIsQuestioned(scene{referenceYear: 2001}, false) },
	"total by its label":        func(t trial) { t.totalCountsOnce("Total") },
	"total by its sum":          func(t trial) { t.totalCountsOnce("Ruritania") },
	"empty group": func(t trial) {
		r, err := t.run(scene{empty: true})
		if t.mustAgree(r, err); !r.Tables[0].Has("area") && !has(r, "left-out", result.Warn) {
			return // it was added to the others
		}
		if !has(r, "left-out", result.Warn) || len(r.Unavailable) == 0 || r.Unavailable[0].Text("area") != "Moor" {
			t.Errorf("the empty area is not left out with a warning; unavailable are %v", r.Unavailable)
		}
	},
	"fault in the file": func(t trial) {
		if _, err := t.run(scene{fault: true}); err == nil || !strings.Contains(err.Error(), "d.csv:") {
			t.Errorf("a negative count gives %v; want an error at its line", err)
		}
	},
}

func TestAwkwardInputs(t *testing.T) {
	for _, kind := range analysis.KindNames() {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			base := trial{T: t, kind: kind, sample: sampleOf(kind)}
			var err error
			if base.plain, err = base.run(scene{}); err != nil {
				t.Fatalf("the kind does not run on plain data; give it a sample: %v", err)
			}
			base.checkPlain()
			for name, try := range awkward {
				t.Run(name, func(t *testing.T) {
					if reason := base.inapplicable[name]; reason != "" {
						t.Log(reason)
						return
					}
					own := base
					own.T = t
					try(own)
				})
			}
		})
	}
}

func (t trial) run(sc scene) (*result.Result, error) {
	results, err := projecttest.Compute(t, t.project(t.kind, sc))
	if err != nil {
		return nil, err
	}
	return results.Result("a"), nil
}

// checkPlain holds that sound data raise none of the kit's objections, and that every column is declared.
func (t trial) checkPlain() {
	for _, name := range []string{"implausible-level", "other-group", "left-out", "events-of-a-period",
		"total-among-parts"} {
		if has(t.plain, name, result.Note) {
			t.Errorf("plain data raise the check %s", name)
		}
	}
	for _, table := range t.plain.Tables {
		for _, c := range table.Columns {
			if !c.Key && c.Num != nil && c.Unit == tidy.Unstated {
				t.Errorf("the column %s of the table %s has no unit; declare it", c.Name, table.Name)
			}
		}
	}
}

func has(r *result.Result, name string, least result.Status) bool {
	return slices.ContainsFunc(r.Checks, func(c result.Check) bool { return c.Name == name && c.Status >= least })
}

// objects reports whether a run was refused, or warned of, in words that hold the advice.
func objects(r *result.Result, err error, advice string) bool {
	if err != nil {
		return strings.Contains(err.Error(), advice)
	}
	return slices.ContainsFunc(r.Checks, func(c result.Check) bool {
		return c.Status >= result.Warn && strings.Contains(c.Message.String(), advice)
	})
}

func (t trial) unitsAreQuestioned(sc scene) {
	if r, err := t.run(sc); !objects(r, err, "units of the dataset") {
		t.mustAgree(r, err)
	}
}

// referenceIsQuestioned holds that a reference of another group is noted or, if it may be, refused.
func (t trial) referenceIsQuestioned(sc scene, mayRefuse bool) {
	if !t.hasReference() {
		return
	}
	switch r, err := t.run(sc); {
	case err != nil && (!mayRefuse || !strings.Contains(err.Error(), "has nothing for")):
		t.Errorf("the reference is refused: %v", err)
	case err == nil && !has(r, "other-group", result.Note):
		t.Error("the reference serves, and the reader is not told")
	}
}

func (t trial) totalCountsOnce(label string) {
	r, err := t.run(scene{total: label})
	t.mustAgree(r, err)
	if table := r.Tables[0]; !table.Has("area") && has(r, "total-among-parts", result.Note) {
		t.mustAgreeIn(r, func(*tidy.Column) bool { return true }) // the counts too
	}
}

// mustAgree holds a result against the plain one, in all that does not depend on how many were counted.
func (t trial) mustAgree(r *result.Result, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("refused without the advice that is due: %v", err)
	}
	t.mustAgreeIn(r, func(c *tidy.Column) bool {
		limit := strings.Contains(c.Name, "lower") || strings.Contains(c.Name, "upper")
		return !limit && (c.Unit == tidy.Years || c.Unit == tidy.Rate || c.Unit == tidy.Ratio)
	})
}

func (t trial) mustAgreeIn(r *result.Result, compared func(*tidy.Column) bool) {
	t.Helper()
	for _, want := range t.plain.Tables {
		got, err := r.Table(want.Name)
		if err != nil {
			t.Fatal(err)
		}
		rows := map[string]int{}
		for row := range got.Len() {
			rows[rowName(got, row)] = row
		}
		for row := range want.Len() {
			name := rowName(want, row)
			partner, found := rows[name]
			if !found {
				t.Fatalf("the table %s lacks the row %s", want.Name, name)
			}
			for _, c := range want.Columns {
				if c.Key || c.Num == nil || !compared(c) || !got.Has(c.Name) {
					continue
				}
				// Iterative fits stop at about eight digits.
				if a, b := got.Column(c.Name).Num[partner], c.Num[row]; math.Abs(a-b) > 1e-6*max(math.Abs(b), 1e-3) {
					t.Fatalf("%s in the table %s is %g for %s, and %g on plain data", c.Name, want.Name, a, name, b)
				}
			}
		}
	}
}

// rowName tells rows apart, and names a period by its middle year.
func rowName(t *tidy.Table, row int) string {
	var parts []string
	for _, f := range t.KeyAt(row, t.Keys()) {
		if tidy.IsMissing(f.Num) {
			parts = append(parts, f.Label)
		} else {
			parts = append(parts, fmt.Sprint(f.Num))
		}
	}
	return strings.Join(parts, ", ")
}
