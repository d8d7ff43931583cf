package privacy

import (
	"slices"

	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// protect makes what is shown of a result, once that is done for all that it reads.
func (c *controller) protect(s *subject) {
	s.shown, s.touched = clone(s.Result), map[string][]bool{}
	if c.isExempt(s) {
		return
	}
	inherited := c.inherit(s)
	if s.restates && len(inherited) > 0 && c.restate(s) {
		c.explain(s, restated)
		return
	}
	outcome := inPart
	if inherited.coversAll() || len(s.counted) == 0 && c.holdsSmallCount(s) {
		inherited, outcome = taints{{}}, wholly
	}
	s.findBorrowing()
	s.shown.Tables = make([]*tidy.Table, len(s.Tables))
	for i, t := range s.Tables {
		m := newMask(t)
		s.judge(m, inherited.rowsOf(t))
		s.shown.Tables[i], s.touched[t.Name] = m.table(), m.touched
		s.shown.Controlled = s.shown.Controlled || m.table() != t
		if outcome == wholly {
			s.shown.Tables[i] = inOrderOfKeys(m.table())
		}
	}
	if s.shown.Controlled = s.shown.Controlled || outcome == wholly; !s.shown.Controlled {
		c.noteUncounted(s)
		return
	}
	s.shown.Figures, s.shown.Diagnostics = s.redraw(s.Figures), s.redraw(s.Diagnostics)
	s.shown.Data, s.shown.Reproductions = nil, nil
	c.explain(s, outcome)
}

// A taint is the rows of a source that are withheld. With no table, it stands for all of a result.
type taint struct{ tidy.Group }

type taints []taint

func (all taints) coversAll() bool {
	return slices.ContainsFunc(all, func(t taint) bool { return t.Table == nil })
}

// inherit returns what a result has read that is withheld, beside the counts that its rows are traced to.
func (c *controller) inherit(s *subject) (all taints) {
	for _, read := range s.Reads {
		source, t := c.source(read)
		touched := source.touched[t.Name]
		if touched == nil || len(s.counted) > 0 && c.isTraced(s, read) {
			continue
		}
		g := rowsKept(t, read.Rows)
		if g = g.Keep(func(row int) bool { return touched[row] }); len(g.Rows) == 0 {
			continue
		}
		if !s.separate || !read.IsData {
			g = tidy.Group{}
		}
		all, s.causes = append(all, taint{g}), result.AppendNew(s.causes, read.Source)
	}
	return all
}

// rowsOf returns which rows of a table are not of a group known to be clean at all ages and in all years.
func (all taints) rowsOf(t *tidy.Table) []bool {
	tainted := make([]bool, t.Len())
	for _, one := range all {
		if one.Table == nil {
			return slices.Repeat([]bool{true}, t.Len())
		}
		keys := sharedKeys(t, one.Table, "age", "year")
		isClean := map[string]bool{}
		for _, row := range one.Table.All().Firsts(keys...) {
			isClean[rowID(one.Table, row, keys)] = true
		}
		for _, row := range one.Firsts(keys...) {
			isClean[rowID(one.Table, row, keys)] = false
		}
		for row := range tainted {
			tainted[row] = tainted[row] || !isClean[rowID(t, row, keys)]
		}
	}
	return tainted
}

// holdsSmallCount reports whether a result shows a small count of its own making, as of people in a list.
func (c *controller) holdsSmallCount(s *subject) bool {
	if len(s.Reads) > 0 && !slices.ContainsFunc(s.Reads, c.isUncounted) {
		return false // it is made of counts that are published
	}
	return slices.ContainsFunc(s.Tables, func(t *tidy.Table) bool {
		counts := slices.DeleteFunc(countColumns(t), func(c *tidy.Column) bool {
			return slices.ContainsFunc(c.Num, isNoCount)
		})
		return slices.ContainsFunc(t.Rows(), func(row int) bool { return smallest(counts, row) < c.ledger.leastCount })
	})
}

// isUncounted reports whether a dataset under control was read that is not counts by age, and may be a list of people.
func (c *controller) isUncounted(read result.Read) bool {
	source, t := c.source(read)
	return source.Kind == result.KindDataset && !c.isExempt(source) && (!source.isCounts || !t.Has("deaths", "age"))
}

// findBorrowing marks all the runs of a kind that pools its groups, if any has a count withheld.
func (s *subject) findBorrowing() {
	for _, t := range s.counted {
		if s.pools && slices.ContainsFunc(t.runs, func(r *run) bool { return !r.isWhole() }) {
			for _, r := range t.runs {
				r.borrows = true
			}
		}
	}
}

// judge gives a verdict on every cell of a table.
func (s *subject) judge(m *mask, tainted []bool) {
	t, p := m.original, s.tables[m.original.Name]
	var groups, runs *counted
	if len(s.counted) > 0 {
		groups, runs = s.counted[s.policy.counted[0]], s.counted[p.of]
	}
	partial := s.partialGroups(groups)
	for row := range t.Len() {
		var group, own *run
		if groups != nil {
			group = groups.runOf(t, row)
		}
		if runs != nil {
			own = runs.runOf(t, row)
		}
		switch {
		case tainted[row]:
			m.withholdRow(row)
		case groups == nil, group != nil && !partial[group], p.whole && own != nil && own.isWhole():
		case own == nil || group == nil || own.closed || p.rule == nil:
			m.withholdRow(row)
		default:
			at := -1
			if own.Table == t {
				at = slices.Index(own.Rows, row)
			}
			m.judgeRow(row, func(column string) verdict { return p.rule(place{own, column, at, group.isWhole()}) })
		}
	}
}

// partialGroups returns the groups that have a count withheld in any table.
func (s *subject) partialGroups(groups *counted) map[*run]bool {
	partial := map[*run]bool{}
	for _, t := range s.counted {
		for _, r := range t.runs {
			if !r.isWhole() {
				partial[groups.runOf(t.table, r.Rows[0])] = true
			}
		}
	}
	return partial
}

// restate runs an analysis again on what is published of its data, and reports whether it could.
// Even the order of its rows then says no more than they do.
func (c *controller) restate(s *subject) bool {
	sources := map[string]*result.Result{}
	var absent []tidy.Key
	for _, name := range s.Uses {
		source := c.subjects[name]
		sources[name] = clone(source.shown)
		sources[name].Tables, sources[name].Data = slices.Clone(source.shown.Tables), source.Data
	}
	for _, read := range s.Reads {
		source, t := c.source(read)
		at := slices.Index(source.Tables, t)
		if source.isCounts || !source.shown.Tables[at].Has(t.Names()...) || source.restates {
			return false
		}
		kept, lacking := withoutBlankGroups(source.shown.Tables[at], read.Rows)
		sources[read.Source].Tables[at], absent = kept, append(absent, lacking...)
	}
	again, err := s.Again(sources)
	if err != nil {
		return false
	}
	s.shown.Tables, s.shown.Figures, s.shown.Diagnostics = again.Tables, again.Figures, again.Diagnostics
	s.shown.Unavailable = slices.Concat(again.Unavailable, absent)
	s.shown.Data, s.shown.Reproductions, s.shown.Controlled = nil, nil, true
	for _, t := range s.Tables {
		s.touched[t.Name] = slices.Repeat([]bool{true}, t.Len())
	}
	for _, t := range again.Tables {
		for _, column := range t.Columns {
			if !column.Key && column.Unit == tidy.Years {
				column.Digits = min(column.Digits, 1)
			}
		}
	}
	return true
}

// withoutBlankGroups returns a table less the groups of which nothing is shown, and the keys of those that were read.
func withoutBlankGroups(t, read *tidy.Table) (*tidy.Table, []tidy.Key) {
	var rows []int
	var absent []tidy.Key
	wasRead := make([]bool, t.Len())
	for _, row := range rowsKept(t, read).Rows {
		wasRead[row] = true
	}
	for _, g := range schedules(t.All()) {
		if withheld, shown := g.Withheld(t.Values()...); withheld == 0 || shown > 0 {
			rows = append(rows, g.Rows...)
		} else if wasRead[g.Rows[0]] {
			absent = append(absent, g.Key)
		}
	}
	return t.Take(rows), absent
}
