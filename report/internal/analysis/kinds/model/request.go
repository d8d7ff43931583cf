package model

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A request asks for one model table.
type request struct {
	key   tidy.Key
	by    string // level, e0, q0, q5, alpha or byFit
	value float64
	pos   diag.Pos // of the value
	// own holds a district's q at ages 0 and 1-4, or NaN.
	own      []float64
	observed *observed
	fromData bool
}

const byFit = "fit"

// childAge is the age before which q0 and q5 count deaths.
var childAge = map[string]float64{"q0": 1, "q5": 5}

func (r request) errorf(format string, args ...any) error {
	return r.key.Wrap(diag.Errorf(r.pos, format, args...))
}

// isComputed reports whether the value that chooses the table stands in no file.
func (r request) isComputed() bool {
	return r.fromData && (r.pos == diag.Pos{} || r.observed != nil && r.observed.built)
}

// anyReference lets a reference of one year or one country serve every group. One for a sex never serves the other.
const anyReference = input.AnyYear | input.AnyArea

// A pairing is a request with a standard or a regression that serves it.
type pairing[T input.Keyed] struct {
	request
	partner T
}

// pair repeats each request for all the partners that serve it.
func pair[T input.Keyed](job *analysis.Job, requests []request, partners *input.Partners[T]) ([]pairing[T], error) {
	var pairs []pairing[T]
	err := analysis.Each(job, requests, func(r request) error {
		find := partners.Crossed
		if r.fromData {
			find = partners.All
		}
		found, err := find(r.key)
		for _, partner := range found {
			p := pairing[T]{r, partner}
			p.key = partners.Joined(r.key, partner)
			pairs = append(pairs, p)
		}
		return err
	})
	return pairs, err
}

// readRequests returns the tables asked for: by the options, by each row of the data, or by each of its life tables.
func readRequests(job *analysis.Job, opt *modelOptions, data *tidy.Table) ([]request, error) {
	if err := opt.checkChoice(job, data); err != nil {
		return nil, err
	}
	if data == nil {
		return fromOptions(job, opt, opt.givenChoosers()[0])
	}
	read := fromRows
	if data.Has("age") {
		read = fromTables
	}
	requests, err := read(job, opt, data)
	for i := range requests {
		requests[i].fromData = true
		if opt.Sex != nil {
			requests[i].key = requests[i].key.With("sex", tidy.Text(opt.Sex[0]))
		}
	}
	return requests, err
}

// fits reports whether the model is fitted to the data at every age, and not matched in one figure.
func (opt *modelOptions) fits(data *tidy.Table) bool {
	return data != nil && data.Has("age") && opt.Match == "" && (opt.System == un || opt.System == brass)
}

// checkChoice holds that exactly one thing chooses the tables.
func (opt *modelOptions) checkChoice(job *analysis.Job, data *tidy.Table) error {
	if !opt.fits(data) {
		err := job.Refuse("applies to a fit, which needs data by age and no match", "components", "ages")
		if err != nil {
			return err
		}
	}
	switch given := opt.givenChoosers(); {
	case len(given) > 1:
		return job.Errorf(given[1], "%s each choose a table; keep one of them", strings.Join(given, " and "))
	case data == nil && opt.Match != "":
		return job.Errorf("match", "match applies to data, and there are none; add data, or write %s: VALUE", opt.Match)
	case data == nil && len(given) == 0:
		return job.Errorf("", "nothing chooses a table; give one of %s, or data", strings.Join(opt.choosers(), ", "))
	case data == nil:
		return nil
	case len(given) > 0:
		return job.Errorf(given[0], "both %s and the data choose a table; remove one of the two", given[0])
	case opt.Sex != nil && data.Has("sex"):
		return job.Errorf("sex", "the data already name the sex; to keep one, write where: {sex: %s}", opt.Sex[0])
	case len(opt.Sex) > 1:
		return job.Errorf("sex", "the data name no sex, so they can be of only one; choose male, female or both")
	}
	return nil
}

// fromOptions asks for a table for each sex that the options name.
func fromOptions(job *analysis.Job, opt *modelOptions, by string) ([]request, error) {
	chooser, sexes := opt.chooser(by), opt.Sex
	for _, named := range [][]string{chooser.BySex.Keys(), opt.Beta.BySex.Keys(), opt.Family.BySex.Keys()} {
		if len(sexes) == 0 {
			sexes = named
		}
	}
	if len(sexes) == 0 && (opt.System == brass || opt.System == regression) {
		return []request{{by: by, value: *chooser.All, pos: job.At(by)}}, nil
	}
	if len(sexes) == 0 {
		sexes = []string{"male", "female"}
	}
	opt.Sex = sexes
	var requests []request
	for i, sex := range sexes {
		value, err := input.ForSex(job, by, chooser, sex)
		if err != nil {
			return nil, err
		}
		if slices.Contains(sexes[:i], sex) {
			return nil, job.Errorf("sex", "%s is listed twice; remove one", sex)
		}
		key := tidy.Key{}.With("sex", tidy.Text(sex))
		requests = append(requests, request{key: key, by: by, value: value, pos: job.At(by + "." + sex)})
	}
	return requests, nil
}

// fromRows reads a list of populations, each with the figure that chooses its table.
func fromRows(job *analysis.Job, opt *modelOptions, data *tidy.Table) ([]request, error) {
	names := opt.choosers()
	if opt.Match != "" {
		names = []string{opt.Match}
	}
	i := slices.IndexFunc(names, func(name string) bool { return hasNumbers(data, name) })
	if i < 0 {
		return nil, job.Errorf("data",
			"%q needs ages, or one of the columns %s (it has %s); name one in the dataset with columns: {%s: HEADER}",
			data.Name, strings.Join(names, ", "), diag.Some(data.Names(), 12), names[0])
	}
	by := names[i]
	job.Check("chosen-by", nil).Note("Each row's table was chosen by its %s.", msg.Name(by))
	return analysis.Map(job, rowGroups(data), func(g tidy.Group) (request, error) {
		r := request{key: g.Key, by: by, value: numbers(g, by)[0], pos: g.Pos(0)}
		if opt.System == regression && by == "e0" {
			r.own = []float64{numbers(g, "q0", "1q0")[0], numbers(g, "q1", "4q1")[0]}
		}
		return r, r.checkRow(g)
	})
}

// rowGroups returns the groups of a table, or its numbered rows if nothing but its place tells one from another.
func rowGroups(t *tidy.Table) []tidy.Group {
	if len(t.Keys()) > 0 {
		return t.Groups()
	}
	groups := make([]tidy.Group, t.Len())
	for row := range groups {
		groups[row] = tidy.Group{Table: t, Key: tidy.Key{}.With("row", tidy.Number(float64(row+1))), Rows: []int{row}}
	}
	return groups
}

func (r request) checkRow(g tidy.Group) error {
	switch {
	case len(g.Rows) > 1:
		return g.Errorf(1,
			"this row repeats the name of an earlier one; remove it, or add a column that tells them apart")
	case math.IsNaN(r.value):
		// Unlike a count, a level or an α of 0 is a value, so only a row that lacks it can be empty.
		err := r.errorf("%s is missing; fill it in, or leave the row out with where", r.by)
		if input.IsEmpty(g) {
			return input.LeaveOutEmpty(err, r.key)
		}
		return err
	case slices.ContainsFunc(r.own, func(q float64) bool { return q <= 0 || q >= 1 }):
		return r.errorf("its own q0 and 4q1 must lie between 0 and 1, and are %q and %q; "+
			"write them as probabilities, not per 1,000", tidy.FormatNumber(r.own[0]), tidy.FormatNumber(r.own[1]))
	}
	return r.checkChildDeaths()
}

// checkChildDeaths leaves out a group that is to be matched in child mortality, and has none.
func (r request) checkChildDeaths() error {
	x, byChildren := childAge[r.by]
	if !byChildren || r.value != 0 {
		return nil
	}
	return analysis.Sparse(r.errorf("no table has %s 0; match e0, or pool more years or areas", r.by), r.key,
		msg.T("Nobody died before age %g, so no model table has the same child mortality.", x))
}

// fromTables reads observed tables, to be fitted or matched.
func fromTables(job *analysis.Job, opt *modelOptions, data *tidy.Table) ([]request, error) {
	by := byFit
	if !opt.fits(data) {
		opt.Match = cmp.Or(opt.Match, "e0")
		by = opt.Match
	}
	var tables []observed
	var err error
	if by == byFit && opt.System == brass && data.Has("lx") && !data.Has("qx") && !data.Has("mx") {
		tables, err = input.MapSchedules(job, "data", data, listedOnly)
	} else {
		tables, err = readObserved(job, "data", data, by == "e0")
	}
	if err != nil {
		return nil, err
	}
	return analysis.Map(job, tables, func(o observed) (r request, err error) {
		r = request{key: o.Key, by: by, pos: o.Pos(0), observed: &o}
		switch by {
		case "e0":
			r.value, err = o.e0()
		case "q0", "q5":
			r.value, err = o.q(age.Group{Width: childAge[by]})
		}
		return r, cmp.Or(err, r.checkChildDeaths())
	})
}
