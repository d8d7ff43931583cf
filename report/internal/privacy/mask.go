package privacy

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A mask is a table with some of its cells withheld or rounded. A column is copied when it first changes.
type mask struct {
	original *tidy.Table
	copied   *tidy.Table
	touched  []bool // by row; nil while nothing is
}

func newMask(t *tidy.Table) *mask { return &mask{original: t} }

func (m *mask) table() *tidy.Table { return cmp.Or(m.copied, m.original) }

func (m *mask) withholdRow(row int) { m.judgeRow(row, func(string) verdict { return verdict{} }) }

// judgeRow applies the verdict on each column. An empty cell is withheld too, as it may stand for no deaths.
func (m *mask) judgeRow(row int, judge func(column string) verdict) {
	for i, c := range m.original.Columns {
		if c.Key {
			continue
		}
		switch v := judge(c.Name); {
		case v.how == exact:
		case c.Codes != nil:
			own := m.column(i, row)
			own.Codes[row] = own.Code(tidy.ConfidentialMark)
			if own.Num != nil {
				own.Num[row] = tidy.Confidential
			}
		case v.how == withhold:
			m.column(i, row).Num[row] = tidy.Confidential
		case v.how == asShown:
			m.column(i, row).Num[row] = rounded(c.Num[row], max(c.Digits, 0), math.Round)
		default:
			own := m.column(i, row)
			own.Num[row], own.Digits = rounded(c.Num[row], v.digits, roundings[v.how]), max(v.digits, 1)
		}
	}
}

// roundings take limits outwards, so that they are never narrower than they were.
var roundings = map[treatment]func(float64) float64{headline: math.Round, roundedDown: math.Floor, roundedUp: math.Ceil}

func rounded(x float64, digits int, round func(float64) float64) float64 {
	return tidy.OrMissing(round(x*math.Pow10(digits)) / math.Pow10(digits))
}

// column returns the i-th column to be changed in a row.
func (m *mask) column(i, row int) *tidy.Column {
	if m.copied == nil {
		m.copied, m.touched = m.original.Without(), make([]bool, m.original.Len())
	}
	if m.touched[row] = true; m.copied.Columns[i] == m.original.Columns[i] {
		m.copied.Columns[i] = m.original.Columns[i].Take(m.original.Rows())
	}
	return m.copied.Columns[i]
}

// inOrderOfKeys sorts a table, whose own order may be that of what is withheld.
func inOrderOfKeys(t *tidy.Table) *tidy.Table {
	rows := t.Rows()
	slices.SortStableFunc(rows, func(a, b int) (order int) {
		for _, c := range t.Columns {
			switch {
			case order != 0 || !c.Key:
			case c.IsText():
				order = cmp.Compare(c.Text(a), c.Text(b))
			default:
				order = cmp.Compare(c.Num[a], c.Num[b])
			}
		}
		return order
	})
	return t.Take(rows)
}

// redraw returns figures that draw only from the tables as they are shown.
func (s *subject) redraw(figures []result.Figure) []result.Figure {
	figures = slices.Clone(figures)
	for i, f := range figures {
		layers := slices.Clone(f.Layers)
		for k := range layers {
			layers[k].Table = s.tableFor(layers[k])
		}
		if slices.ContainsFunc(layers, func(l result.Layer) bool { return l.Table == nil }) {
			for k := range layers {
				layers[k].Table = blank(f.Layers[k].Table)
			}
		}
		figures[i].Layers, figures[i].Rules = layers, nil
	}
	return figures
}

// tableFor returns the shown table that has what a layer draws, or nil if the layer has numbers of its own.
func (s *subject) tableFor(l result.Layer) *tidy.Table {
	at := slices.IndexFunc(s.Tables, func(t *tidy.Table) bool { return t.Name == l.Table.Name })
	if at < 0 || !s.Tables[at].Has(l.Table.Names()...) || !slices.Equal(s.Tables[at].Keys(), l.Table.Keys()) {
		return nil
	}
	if s.Tables[at] != l.Table && len(s.counted) == 0 { // it may be a selection by what is withheld
		return nil
	}
	return s.shown.Tables[at]
}

// blank returns a table with its keys alone, by which a chapter can still narrow a figure that is withheld.
func blank(t *tidy.Table) *tidy.Table {
	m := newMask(t)
	for row := range t.Len() {
		m.withholdRow(row)
	}
	return m.table()
}
