package compose

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/contrast"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A test is what an if or a claim asks: a directive, and a condition on what it finds.
type test struct {
	*call
	is           []string
	above, below float64  // infinite where not given
	asked        []string // the condition as it was written
}

func (c *composer) newTest(ch *chapter, d *markdown.Directive) *test {
	t, inner := &test{above: math.Inf(-1), below: math.Inf(1)}, *d
	isCondition := func(p markdown.Param) bool { return p.Key == "is" || p.Key == "above" || p.Key == "below" }
	inner.Params = slices.DeleteFunc(slices.Clone(d.Params), isCondition)
	t.call = c.newCall(ch, &inner)
	for _, p := range d.Params {
		switch p.Key {
		case "is":
			t.is = p.Values
		case "above":
			t.above = t.threshold(p.Key, p.Value)
		case "below":
			t.below = t.threshold(p.Key, p.Value)
		default:
			continue
		}
		t.asked = append(t.asked, p.Key+"="+p.Value)
	}
	return t
}

func (t *test) threshold(key, text string) float64 {
	x, err := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		t.errs.Addf(t.Pos, "%s must be a number here, but is %q; write it as in %[1]s=0.5", key, text)
	}
	return x
}

// run returns whether the test holds, and what its directive found.
func (t *test) run() (holds bool, found finding, err error) {
	t.checkForm()
	if t.asked == nil && t.errs.Len() == 0 && t.Name != markdown.Count {
		if absent, err := t.isAbsent(); absent || err != nil {
			return false, finding{lacking: true}, err
		}
	}
	found, err = t.find()
	if t.errs.Add(err); t.errs.Len() > 0 || found.lacking {
		return false, found, t.errs.Err()
	}
	if t.asked == nil {
		return t.Name != markdown.Count || found.number.X > 0, found, nil
	}
	holds = t.is == nil || t.isOneOf(found)
	switch bounded := !math.IsInf(t.above, 0) || !math.IsInf(t.below, 0); {
	case bounded && found.number == nil:
		t.errs.Addf(t.Pos, "above and below need a number, but this gives %q; use is= instead", found.words)
	case bounded:
		x := tidy.Significant(found.number.X, 12) // so that 80.3 − 80.1 is not below 0.2
		holds = holds && x > t.above && x < t.below
	}
	return holds, found, t.errs.Err()
}

// needCondition has an example for each directive that cannot be tested without one.
var needCondition = map[string]string{
	markdown.Change: "is=rose", markdown.Gap: "is=higher", markdown.Ratio: "above=1",
	markdown.Highest: "is=NAME", markdown.Lowest: "is=NAME", markdown.Area: "is=NAME",
}

// checkForm finds what is wrong with a condition whatever the data.
func (t *test) checkForm() {
	switch example := needCondition[t.Name]; {
	case t.asked == nil && example != "":
		t.errs.Addf(t.Pos, "say what to test for with is, above or below, as in %s", example)
	case t.asked != nil && t.Name == markdown.Limits:
		t.errs.Addf(t.Pos, "this only tests whether there are limits; remove %s, or test the value", t.asked[0])
	case t.above >= t.below && t.errs.Len() == 0:
		t.errs.Addf(t.Pos, "nothing is both above %g and below %g; swap the two", t.above, t.below)
	}
	if names := outcomeNames[t.Name]; names != nil {
		t.checkPossible(slices.Compact(slices.Sorted(slices.Values(names))))
	}
}

func (t *test) checkPossible(possible []string) {
	for _, word := range t.is {
		if !hasWord(possible, word) {
			t.errs.Addf(t.Pos, "%q can never be the outcome; %s", word, diag.Suggest(word, possible))
		}
	}
}

func hasWord(words []string, word string) bool {
	word = strings.TrimSpace(strings.ReplaceAll(word, "–", "-"))
	return slices.ContainsFunc(words, func(other string) bool {
		return strings.EqualFold(strings.ReplaceAll(other, "–", "-"), word)
	})
}

// isOneOf reports whether a finding is among the values of is. A number is taken as it is shown.
func (t *test) isOneOf(found finding) bool {
	if found.possible != nil {
		t.checkPossible(found.possible)
	}
	if found.outcomes != nil {
		return slices.ContainsFunc(t.is, func(word string) bool { return hasWord(found.outcomes, word) })
	}
	holds, shown := false, found.number
	for _, word := range t.is {
		x := t.threshold("is", word) * math.Pow10(shown.Decimals)
		holds = holds || math.Abs(x-contrast.Steps(shown.X, shown.Decimals)) < 1e-6
	}
	return holds
}

// isAbsent reports whether the filters leave no row, which a test with no condition takes as a plain no.
func (t *test) isAbsent() (bool, error) {
	r, table, err := t.source()
	if err != nil {
		return false, err
	}
	filters, err := t.filters(table)
	switch {
	case err != nil:
	case t.Name != markdown.Year:
		_, err = table.Find(t.Words[1])
	case !table.Has("year"):
		return true, nil
	default:
		filters = append(filters, t.inYear(t.whichYear()))
	}
	if err != nil {
		return false, err
	}
	n, err := t.countRows(r, table, filters)
	return n == 0, err
}

// falseClaim says what is now the case.
func (t *test) falseClaim(found finding) error {
	now := fmt.Sprintf("%s now gives %q", t.Name, found.words)
	switch {
	case found.fault != nil:
		now, _, _ = strings.Cut(found.fault.Error(), ";")
	case found.words.IsZero():
		now = "there is no such " + strings.Replace(t.Name, markdown.Limits, markdown.Value, 1)
	case found.number != nil && t.is == nil && t.Name != markdown.Count:
		now += fmt.Sprintf(" (%g)", tidy.Significant(found.number.X, 6))
	}
	if t.chapter.area != nil {
		now = "for " + t.chapter.Title + ", " + now
	}
	claim := strings.TrimSpace("the claim " + strings.Join(t.asked, " "))
	return diag.Errorf(t.Pos, "%s is false: %s; rewrite the text that rests on it, and then the claim", claim, now)
}
