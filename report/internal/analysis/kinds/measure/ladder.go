package measure

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strconv"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/gazetteer"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A ladder is counts by social class.
type ladder struct {
	counts     *tidy.Table
	by         string   // the grouping with the classes
	attributes []string // that go with it
	order      []string // from the most deprived
}

const whichEnd = "say which end is the most deprived, with most_deprived: lowest or highest"

func readLadder(job *analysis.Job, data *tidy.Table, opt *slopeOptions) (l ladder, err error) {
	if opt.Lookup.IsSet() {
		return ladderOfScores(job, data, opt)
	}
	if err := job.Refuse("applies to a lookup table of scores", "score", "classes"); err != nil {
		return l, err
	}
	if l.by, err = areaGrouping(job, data, opt.By); err != nil {
		return l, err
	} else if l.by == "" {
		return l, job.Errorf("data", "the data have no classes; give them a column of these, and if it holds "+
			"numbers, list it under groups in the dataset")
	}
	opt.By, l.counts = l.by, input.Parts(job, data, l.by)
	l.attributes = input.Attributes(l.counts, l.by)
	var labels []string
	for _, g := range l.counts.All().By(l.by) {
		if label := g.Key.Text(l.by); !input.IsEmpty(g) {
			labels = append(labels, label)
		} else if opt.Order != nil && !slices.Contains(opt.Order, label) {
			job.Check("empty-class", nil).Note("Nobody is in the class %q.", msg.Label(label))
		}
	}
	if opt.Order != nil {
		l.order, err = givenOrder(job, l, labels, opt.Order)
	} else {
		l.order, err = numberedOrder(job, l.by, labels, opt.MostDeprived)
	}
	return l, err
}

func givenOrder(job *analysis.Job, l ladder, labels, typed []string) (order []string, err error) {
	if err := job.Refuse("has no effect beside order", "most_deprived"); err != nil {
		return nil, err
	}
	for i, name := range typed {
		option := fmt.Sprint("order.", i)
		if name, err = valueMeant(job, option, l.counts, l.by, name); err != nil {
			return nil, err
		} else if slices.Contains(order, name) {
			return nil, job.Errorf(option, "%q is listed twice; remove one", name)
		}
		order = append(order, name)
	}
	rest := slices.DeleteFunc(labels, func(label string) bool { return slices.Contains(order, label) })
	if len(rest) > 0 {
		return nil, job.Errorf("order", "order lacks %s; list every class, or leave some out with where",
			diag.Some(rest, 6))
	}
	return order, nil
}

var firstNumber = lazy.Regexp(`-?\d+(\.\d+)?`)

// numberedOrder sorts labels such as "3", "Q3" and "1 (most deprived)" by their numbers.
func numberedOrder(job *analysis.Job, by string, labels []string, mostDeprived string) ([]string, error) {
	numbers, taken := map[string]float64{}, map[float64]bool{}
	for _, label := range labels {
		x, err := strconv.ParseFloat(firstNumber().FindString(label), 64)
		if err != nil || taken[x] || x < 0 && label[0] != '-' || len(labels) > 100 {
			return nil, job.Errorf("data",
				"the values of %s, such as %q, are not numbered classes; list them from the "+
					"most deprived with order, or give the areas' scores with lookup", by, label)
		}
		numbers[label], taken[x] = x, true
	}
	if mostDeprived == "" {
		return nil, job.Errorf("data", "the classes are numbered; "+whichEnd)
	}
	slices.SortFunc(labels, func(a, b string) int { return cmp.Compare(numbers[a], numbers[b]) })
	if mostDeprived == "highest" {
		slices.Reverse(labels)
	}
	return labels, nil
}

// ladderOfScores puts the areas into classes with equal numbers of areas. Equal scores stay together.
func ladderOfScores(job *analysis.Job, data *tidy.Table, opt *slopeOptions) (l ladder, err error) {
	if err := job.Refuse("has no effect beside lookup", "order", "by"); err != nil {
		return l, err
	} else if opt.MostDeprived == "" {
		return l, job.Errorf("lookup", "scores run either way; "+whichEnd)
	}
	lookup, err := input.NewLookup(job, "lookup", data, job.Table(opt.Lookup))
	if err == nil {
		data, err = lookup.Parts(data)
	}
	if err != nil {
		return l, err
	}
	areas := gazetteer.Labels(data, lookup.Column)
	scores, err := readScores(job, lookup, areas, opt)
	if err != nil {
		return l, err
	}
	if opt.Classes == 0 && len(areas) < 30 {
		opt.Classes = 5
	}
	opt.Classes = min(cmp.Or(opt.Classes, 10), len(areas))
	sorted, classOf := slices.Sorted(slices.Values(scores)), map[string]tidy.Value{}
	for i, label := range areas {
		class := 1 + sort.SearchFloat64s(sorted, scores[i])*opt.Classes/len(areas)
		classOf[label] = tidy.Text(strconv.Itoa(class))
	}
	for class := range opt.Classes {
		l.order = append(l.order, strconv.Itoa(class+1))
	}
	lookup.CheckEven(data)
	job.Check("classes", nil).Note("%d areas were put into %d classes by their %s. Class 1 is the most deprived.",
		msg.Count(len(areas)), opt.Classes, msg.Name(opt.Score))
	l.by, l.counts = "class", addUp(lookup.Relabel(data, "class", classOf))
	return l, nil
}

// readScores returns those of some areas, signed so that the most deprived is the lowest.
func readScores(job *analysis.Job, lookup input.Lookup, areas []string, opt *slopeOptions) ([]float64, error) {
	t := lookup.Table
	numeric := slices.DeleteFunc(t.Names(), func(name string) bool {
		return t.Column(name).IsText() || name == lookup.Listed || name == "year"
	})
	if opt.Score == "" && len(numeric) == 1 {
		opt.Score = numeric[0]
	}
	c, err := input.Numbers(t, opt.Score)
	if err != nil {
		return nil, err
	} else if c == nil {
		return nil, job.Errorf("score", "name the column of %q that holds the scores, with score; %s",
			t.Name, diag.Suggest(opt.Score, numeric))
	}
	var errs diag.List
	scores := make([]float64, len(areas))
	for i, label := range areas {
		row, err := lookup.Row(label, c)
		errs.Add(err)
		scores[i] = c.Num[row]
	}
	if opt.MostDeprived == "highest" {
		floats.Scale(-1, scores)
	}
	return scores, errs.Err()
}

// addUp returns the deaths and those at risk, summed over the rows that have the same keys.
func addUp(t *tidy.Table) *tidy.Table {
	b := tidy.NewBuilder(t.Name, t.Title)
	for _, g := range t.Groups() {
		b.Add(g.Key, input.Sum(g, "deaths"), input.Sum(g, input.AtRisk(t)))
	}
	return b.Table()
}
