package projection

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// An assumption is a table that a variant follows through time.
type assumption struct {
	*agesex.Source
	variant *variant
	subject msg.Text // what checks call it
	column  string   // of its numbers, where it has one such
}

// assumeTable takes a table, perhaps by year, that needs some columns.
func (v *variant) assumeTable(subject msg.Text, path string, t *tidy.Table, columns ...string) (*assumption, error) {
	// In survival ratios, the key "from" tells births from age groups.
	within := []string{"year"}
	if path == ratiosPath {
		within = append(within, "from")
	}
	source, err := agesex.NewSource(v.job, v.option(path), t, columns, within...)
	return &assumption{Source: source, variant: v, subject: subject}, err
}

// assume takes a table with its numbers in the first of the named columns that it has, or else in its only one.
func (v *variant) assume(subject msg.Text, path string, t *tidy.Table, names ...string) (*assumption, error) {
	column := valueColumn(t, names...)
	a, err := v.assumeTable(subject, path, t, column)
	a.column = column
	return a, err
}

func valueColumn(t *tidy.Table, names ...string) string {
	if c := input.Find(t, names...); c != nil {
		return c.Name
	}
	measured := slices.DeleteFunc(t.Values(), func(name string) bool {
		isCode := strings.HasSuffix(tidy.Fold(name), "code")
		return name == "projected" || name == "n" || isCode || t.Column(name).IsText()
	})
	if len(measured) == 1 {
		return measured[0]
	}
	return names[0]
}

// numberOrTable returns the table that an option names, or else its number as a table with no name.
func (v *variant) numberOrTable(option config.Either[float64, config.Ref], column string) *tidy.Table {
	if option.First == nil {
		return v.job.Table(*option.Second)
	}
	t := present.NewTable("", msg.Text{})
	t.Add(nil, tidy.Num(column, *option.First))
	return t.Table()
}

// unsexed drops the one sex that a table of fertility may name, which is that of the mothers.
func unsexed(t *tidy.Table) *tidy.Table {
	if t.Varies("sex") {
		return t
	}
	return t.Without("sex")
}

// timeline returns what the assumption has for a population, by year.
func (a *assumption) timeline(key tidy.Key) (timeline, error) {
	g, err := a.Find(key.With("variant", tidy.Text(a.variant.name)))
	if err != nil {
		return timeline{}, err
	}
	return newTimeline(g)
}

// A reader turns the rows of one date into numbers that can be averaged over dates.
type reader func(tidy.Group) ([]float64, error)

// follow returns a population's numbers in each step, as a mean of what read
// makes of the dates. Only those that are needed are read.
func (a *assumption) follow(key tidy.Key, read reader) ([][]float64, error) {
	line, err := a.timeline(key)
	if err != nil {
		return nil, err
	}
	clock, held := a.variant.clock, false
	values, steps := make([][]float64, len(line.rows)), make([][]float64, clock.steps)
	for step := range steps {
		weights, beyond := line.weights(clock, step)
		if beyond && !held {
			a.reportHeld(line, step)
			held = true
		}
		for i, weight := range weights {
			if weight == 0 {
				continue
			}
			if values[i] == nil {
				if values[i], err = read(line.rows[i]); err != nil {
					return nil, err
				}
			}
			if steps[step] == nil {
				steps[step] = make([]float64, len(values[i]))
			}
			floats.AddScaled(steps[step], weight, values[i])
		}
	}
	return steps, nil
}

// numbers is follow for one number, which must lie between two limits.
func (a *assumption) numbers(key tidy.Key, least, most float64, wayOut string) ([]float64, error) {
	steps, err := a.follow(key, func(g tidy.Group) ([]float64, error) {
		x, err := agesex.OnlyNumber(g, a.column)
		if err == nil && (x < least || x > most) {
			err = g.Errorf(0, "%s is %g, and must lie between %g and %g; %s", a.column, x, least, most, wayOut)
		}
		return []float64{x}, err
	})
	return slices.Concat(steps...), err
}

// reportHeld says that the assumption does not reach a step. That is expected
// of a single date, and of a path written in the configuration.
func (a *assumption) reportHeld(line timeline, step int) {
	check := a.variant.job.Check("assumption-held", nil).Repair()
	if len(line.rows) == 1 {
		check.Note("%s stays as it is in %s throughout.", a.subject, line.year(0))
		return
	}
	status := result.Warn
	if a.Name == "" {
		status = result.Note
	}
	check.As(status, "%s is given from %s to %s, which does not cover %s. Outside those dates the nearest one holds.",
		a.subject, line.year(0), line.year(line.last()), a.variant.clock.period(step))
}

// spread brings counts by age onto the groups of a population, and says where it had to split one.
func (v *variant) spread(subject msg.Text, counts []float64, from, to age.Grid) []float64 {
	check := v.job.Check("ages-spread", nil).Repair()
	isSplit := func(group age.Group) bool { return group.End() > to[to.Containing(max(group.Start, 0))].End() }
	if last := len(from) - 1; from[last].IsOpen() && isSplit(from[last]) {
		open := from[last]
		from = agesex.CloseLast(from, float64(v.clock.width))
		if counts[last] != 0 {
			check.Note("%s ends with the open group %s, which was taken as ages %s.", subject, open, from[last])
		}
	}
	for i, group := range from {
		if counts[i] != 0 && isSplit(group) {
			check.Note("%s is given in wider age groups than the population's, and was spread evenly within them.",
				subject)
			break
		}
	}
	return projection.Spread(counts, from, to)
}
