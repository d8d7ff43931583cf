package dataset

import (
	"cmp"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/grid"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// partings say how a text file is written, by its separator.
var partings = map[grid.Separator]msg.Key{
	grid.Comma:     "The file is %s text parted by commas.",
	grid.Semicolon: "The file is %s text parted by semicolons.",
	grid.Tab:       "The file is %s text parted by tabs.",
	grid.Bar:       "The file is %s text parted by bars.",
	grid.Space:     "The file is %s text parted by spaces.",
	grid.Gap:       "The file is %s text parted by spaces.",
}

var encodingNames = strings.NewReplacer("utf", "UTF", "16le", "16", "16be", "16", "win", "Win")

func describeFile(file *grid.File, sheets []string) msg.Text {
	switch {
	case file.Sheets == nil:
		return msg.T(partings[file.Separator], msg.Name(encodingNames.Replace(cmp.Or(file.Encoding, "utf-8"))))
	case len(file.Sheets) == 1 && file.Format != grid.Workbook && file.Format != grid.Zip:
		return msg.T("The file is in the format %s.", msg.Name(string(file.Format)))
	case len(sheets) == 1:
		return msg.T("The table is on the sheet %q.", sheets[0])
	}
	return msg.T("The tables are on the sheets %s.", quoted(sheets, 3))
}

// describe says where the table of the first sheet is, and how its columns were taken.
func (s *sheet) describe(file *grid.File, sheets []string) msg.Text {
	header := msg.T("It has %d header {1|row|rows}.", len(s.header))
	if s.titleRows > 0 {
		header = msg.T("It has %d header {1|row|rows} under %d title {2|row|rows}.", len(s.header), s.titleRows)
	}
	text := msg.Join(describeFile(file, sheets), header)
	if len(s.dims) > 0 {
		text = msg.Join(text, msg.T("Across the columns: %s.", msg.List(s.dims)))
	}
	var taken []msg.Text
	for _, c := range s.columns {
		switch {
		case c.use == dropped || c.labels != nil || tidy.Fold(c.name) == tidy.Fold(c.header):
		case c.header == "":
			taken = append(taken, msg.T("%s from column %s", msg.Name(c.name), msg.Name(grid.Letters(c.index))))
		default:
			taken = append(taken, msg.T("%s from %q", msg.Name(c.name), shorten(c.header)))
		}
	}
	if taken != nil {
		text = msg.Join(text, msg.T("Columns taken: %s.", msg.Some(taken, 12)))
	}
	return text
}
