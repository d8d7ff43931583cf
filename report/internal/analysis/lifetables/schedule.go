package lifetables

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A schedule is one group's data on its way to a life table. A column that the
// data lack is nil. When ages are dropped from the end, only Ages is shortened.
type schedule struct {
	input.Schedule
	whole  tidy.Group // as it was given, with every column and row
	stated bool       // whether the data say how wide the last group is

	births         float64 // NaN when not given
	qx, lx, ax, ex []float64

	m, q    []float64 // what the table is built from, age by age
	counted bool      // whether every row comes from counts
	lastE   float64
	extend  bool // whether a Kannisto curve is to give lastE
}

func (s *schedule) errorf(i int, format string, args ...any) error {
	return s.Errorf(min(i, len(s.Rows)-1), format, args...)
}

// at returns a value of a column that may be nil or short.
func at(column []float64, i int) float64 {
	if i >= len(column) {
		return math.NaN()
	}
	return column[i]
}

func (m *Maker) read(g tidy.Group) (*schedule, error) {
	m.working = schedule{whole: g}
	s := &m.working
	if err := m.readCounts(s, g); err != nil {
		return nil, err
	}
	s.stated = s.StatesWidth(len(s.Ages) - 1)
	s.readColumns()
	if err := s.checkAx(); err != nil {
		return nil, err
	}
	columns := func() string { return diag.Some(g.Table.Names(), 12) }
	switch from := m.rules.From; {
	case from != "" && s.column(from) == nil:
		return nil, m.job.Errorf("from", "the data have no %s to start from (they have %s); "+
			"remove from, or name the column in the dataset", from, columns())
	case s.Deaths == nil && s.Rates == nil && s.qx == nil && s.lx == nil:
		return nil, diag.Errorf(g.Table.Pos(0),
			"a life table needs deaths with population or exposure, or mx, qx or lx, but "+
				"the columns are %s; %v", columns(), m.adviseColumns(s))
	}
	return s, nil
}

// readCounts reads the ages, the rates and, if the table is to start from them, the counts.
func (m *Maker) readCounts(s *schedule, g tidy.Group) (err error) {
	if from := m.rules.From; from != "" && from != "counts" {
		g.Table = g.Table.Without("deaths", "exposure", "population")
	}
	room := input.Schedule{Rates: m.rates}
	if m.spare != nil {
		room.Ages = m.spare.Ages
	}
	if s.Schedule, err = m.counts.ReadIn(room, g); err != nil {
		return err
	}
	m.rates = s.Rates
	s.births = at(s.Numbers("births"), 0)
	hasRates := s.Rates != nil || g.Table.Has("qx") || g.Table.Has("px")
	if s.Deaths != nil && s.Exposure == nil && s.births > 0 && hasRates {
		s.Exposure = input.Unknown(len(s.Deaths)) // infant deaths and births, beside the rates of older ages
	}
	if !s.HasCounts() {
		s.Deaths, s.Exposure = nil, nil
	} else if s.births < 0 {
		return s.errorf(0, "there are %g births; a count cannot be negative, so correct it", s.births)
	}
	return nil
}

// readColumns reads the columns of a life table, and derives qx and ex from others where they are absent.
func (s *schedule) readColumns() {
	s.qx, s.lx, s.ax, s.ex = s.Numbers("qx"), s.Numbers("lx"), s.Numbers("ax"), s.Numbers("ex")
	if s.qx == nil {
		s.qx = s.Numbers("px")
		for i, p := range s.qx {
			s.qx[i] = 1 - p
		}
	}
	if s.ex != nil || s.lx == nil {
		return
	}
	w := len(s.Ages) - 1
	if s.ex = s.Numbers("Tx"); s.ex == nil && s.Ages[w].IsOpen() && s.Table.Has("Lx") {
		s.ex = append(input.Unknown(w), s.Numbers("Lx")[w])
	}
	for i := range s.ex {
		s.ex[i] /= s.lx[i]
	}
}

// checkAx refuses an ax that is written, as Chiang writes it, as a fraction of each group.
func (s *schedule) checkAx() error {
	var wide []int
	for i, group := range s.Ages {
		if group.Width >= 5 && group.Start >= 5 && group.End() <= input.OldAge+5 && !math.IsNaN(at(s.ax, i)) {
			wide = append(wide, i)
		}
	}
	if len(wide) < 2 || slices.ContainsFunc(wide, func(i int) bool { return s.ax[i] > 1 }) {
		return nil
	}
	return s.errorf(wide[0], "ax is %g at ages %s, and like its other values looks like a fraction of the group; "+
		"give it in years, as the fraction times the width", s.ax[wide[0]], s.Ages[wide[0]])
}

// hasCountsAt reports whether the counts at row i give a rate.
func (s *schedule) hasCountsAt(i int) bool { return at(s.Deaths, i) >= 0 && at(s.Exposure, i) > 0 }

// pool brings the counts to a coarser grid. The other columns keep only the rows that stay as they are.
func (s *schedule) pool(grid age.Grid) (err error) {
	from, rates := slices.Clone(s.Ages), s.Rates
	if last := len(from) - 1; grid[len(grid)-1].IsOpen() {
		from[last] = age.Open(from[last].Start)
	}
	s.Ages = from
	if s.Schedule, err = s.PoolCounts(grid); err != nil {
		return err
	}
	s.Rates, s.stated = rates, true
	for _, column := range []*[]float64{&s.Rates, &s.qx, &s.lx, &s.ax, &s.ex} {
		if *column == nil {
			continue
		}
		kept := input.Unknown(len(grid))
		for i, group := range grid {
			if j := slices.Index(from, group); j >= 0 {
				kept[i] = (*column)[j]
			}
		}
		*column = kept
	}
	return nil
}

// regroupCounts applies open_age and abridge to counts. Other data are regrouped once their table is built.
func (m *Maker) regroupCounts(s *schedule) error {
	if s.lastE > 0 || !slices.ContainsFunc(s.Exposure, func(people float64) bool { return people >= 0 }) {
		return nil
	}
	grid, err := m.targetGrid(s.Ages)
	if err != nil || slices.Equal(grid, s.Ages) {
		return err
	}
	for i, group := range s.Ages {
		if math.IsNaN(s.Deaths[i] + s.Exposure[i]) {
			return s.errorf(i, "age %s has no count of deaths or of people, "+
				"so it cannot be merged with other ages; fill it in", group)
		}
	}
	if last := s.Ages[len(s.Ages)-1]; !last.IsOpen() {
		m.job.Check("open-group", s.Key).Repair().
			Warn("The data end with the closed group %s, so %s lacks everyone older.", last, grid[len(grid)-1])
	}
	return s.pool(grid)
}

// targetGrid returns the grid that open_age and abridge ask for. Either opens the last group.
func (m *Maker) targetGrid(grid age.Grid) (age.Grid, error) {
	wanted := input.Regroup{OpenAge: m.rules.OpenAge, Abridge: m.rules.Abridge}
	coarse, err := wanted.Grid(m.job, grid)
	if err == nil && (wanted.Abridge || wanted.OpenAge > 0 && grid.Index(float64(wanted.OpenAge)) >= 0) {
		coarse = age.FromStarts(coarse.Starts()...)
	}
	return coarse, err
}
