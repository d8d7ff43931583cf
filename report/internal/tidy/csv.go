package tidy

import (
	"io"
	"strings"
)

// WriteCSV writes the table with its numbers in full precision and each age
// as its lower bound.
func (t *Table) WriteCSV(w io.Writer) error {
	buf := make([]byte, 0, min(chunk+1<<10, 24*(t.Len()+1)*len(t.Columns)))
	labels, leading := make([][]string, len(t.Columns)), 0 // of the columns of labels that stand first
	for i, c := range t.Columns {
		buf = append(append(buf, CSVField(c.Name)...), separator(i, len(t.Columns)))
		for _, level := range c.Levels {
			if c.Num == nil {
				level = CSVField(level)
			}
			labels[i] = append(labels[i], level)
		}
		if c.Codes != nil && leading == i && i < len(t.Columns)-1 {
			leading++
		}
	}
	var start []byte // of each line of a run
	var err error
	eachRun(t.Columns[:leading], t.All().Rows, func(from, to int) bool {
		start = start[:0]
		for i, c := range t.Columns[:leading] {
			start = append(append(start, labels[i][c.Codes[from]]...), ',')
		}
		for row := from; row < to && err == nil; row++ {
			buf = appendRow(append(buf, start...), t.Columns[leading:], labels[leading:], row)
			if len(buf) >= chunk {
				_, err = w.Write(buf)
				buf = buf[:0]
			}
		}
		return err == nil
	})
	if err == nil {
		_, err = w.Write(buf)
	}
	return err
}

// chunk is how much is written at once. It is more than a buffered writer holds, so that none copies it.
const chunk = 1 << 17

func appendRow(buf []byte, columns []*Column, labels [][]string, row int) []byte {
	for i, c := range columns {
		if c.Codes != nil {
			buf = append(buf, labels[i][c.Codes[row]]...)
		} else {
			buf = AppendNumber(buf, c.Num[row])
		}
		buf = append(buf, ',')
	}
	buf[len(buf)-1] = '\n'
	return buf
}

func separator(column, columns int) byte {
	if column == columns-1 {
		return '\n'
	}
	return ','
}

// CSVField quotes text for a CSV file. Text that a spreadsheet would run as a
// formula gets an apostrophe before it.
func CSVField(s string) string {
	if rest := strings.TrimLeft(s, " "); rest != "" && strings.IndexByte("=+-@\t\r", rest[0]) >= 0 {
		s = "'" + s
	}
	if strings.ContainsAny(s, ",;\t\"\r\n") {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}
