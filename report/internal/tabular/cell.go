package tabular

import (
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// NotAvailable is what stands for the values of a group that could not be computed.
var NotAvailable = msg.T("not available")

// A Cell is a cell of the body.
type Cell struct {
	Column int // its place in the layout's Columns
	Span   int // how many columns it covers
	Text   []byte
	Kind   CellKind
}

// A CellKind says what a cell holds.
type CellKind int

// The kinds of cell.
const (
	Empty  CellKind = iota
	Number          // digits, a sign and the marks of the language; or the mark of one withheld
	Label
	Unavailable // the words of [NotAvailable], once for all the neighbours that lack a value
)

// A Reader reads the cells of a layout's lines, in memory that it uses again.
type Reader struct {
	layout *Layout
	cells  []Cell
	text   []byte
}

// Reader returns a new reader of the layout.
func (y *Layout) Reader() *Reader { return new(Reader).Of(y) }

// Of turns the reader to another layout, and returns it.
func (r *Reader) Of(y *Layout) *Reader {
	r.layout = y
	return r
}

// Cells returns the cells of a line from left to right. They are valid until the next call.
func (r *Reader) Cells(line Line) []Cell {
	r.cells, r.text = r.cells[:0], r.text[:0]
	for i := 0; i < len(r.layout.Columns); i += r.cells[len(r.cells)-1].Span {
		r.cells = append(r.cells, r.next(line, i))
	}
	return r.cells
}

// Cell returns the cell of a line that starts in column i. It is valid until the next call.
func (r *Reader) Cell(line Line, i int) Cell {
	r.text = r.text[:0]
	return r.next(line, i)
}

func (r *Reader) next(line Line, i int) Cell {
	from := len(r.text)
	kind, span := r.read(line, i)
	return Cell{Column: i, Span: span, Text: r.text[from:], Kind: kind}
}

// AppendNumbers writes the cells of a line from column i on, each after a mark, for as long as they hold numbers, as
// most do. It returns the column at which it stopped.
func (y *Layout) AppendNumbers(buf []byte, line Line, i int, mark string) ([]byte, int) {
	for ; i < len(y.Columns) && y.unavailable == nil; i++ {
		c := &y.Columns[i]
		row := line.rows[c.slot]
		if !c.plain || row < 0 || tidy.IsMissing(c.data.Num[row]) || y.decimals[c.value] == tidy.OwnDigits {
			break
		}
		if len(mark) == 1 { // which needs no call
			buf = append(buf, mark[0])
		} else {
			buf = append(buf, mark...)
		}
		buf = y.locale.Append(buf, y.scale*c.data.Num[row], y.decimals[c.value])
	}
	return buf, i
}

// read adds the text of the cell that starts in column i.
func (r *Reader) read(line Line, i int) (kind CellKind, span int) {
	y, c := r.layout, &r.layout.Columns[i]
	for y.unavailable != nil && y.lacks(line, i+span) {
		span++
	}
	switch row := line.rows[c.slot]; {
	case span > 0:
		r.text = append(r.text, NotAvailable.In(y.locale)...)
		return Unavailable, span
	case c.Stub || row >= 0 && c.data.Codes != nil:
		r.text = c.data.AppendShown(r.text, row, y.locale)
		return Label, 1
	case row >= 0 && c.data.Withholds(row):
		r.text = append(r.text, tidy.ConfidentialMark...)
		return Number, 1
	case row < 0 || tidy.IsMissing(c.data.Num[row]):
		return Empty, 1
	default:
		places := y.decimals[c.value]
		if places == tidy.OwnDigits {
			places = ScaledPlaces(c.data.Places([]int{row}), y.scale)
		}
		r.text = y.locale.Append(r.text, y.scale*c.data.Num[row], places)
		return Number, 1
	}
}

// lacks reports whether there is a column i, whose cell belongs to a group that could not be computed.
func (y *Layout) lacks(line Line, i int) bool {
	if i == len(y.Columns) || y.Columns[i].Stub {
		return false
	}
	row := line.rows[y.Columns[i].slot]
	return row >= 0 && y.unavailable(row)
}

// HasUnavailable reports whether any cell is [Unavailable].
func (y *Layout) HasUnavailable() bool { return y.unavailable != nil }
