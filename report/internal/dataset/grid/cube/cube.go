// Package cube reads the formats that hold values by their dimensions:
// PC-Axis, JSON-stat and XTbML. Each comes out as a tidy table, with a column
// for each dimension and one for each thing that is measured.
package cube

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

// MaxValues is the most values that a cube may have, missing ones included.
const MaxValues = 20_000_000

const mostDimensions = 64

// missing is the mark for a value that is not known.
const missing = ".."

// A Cube is one table.
type Cube struct {
	Name string
	// Checks tells what the file says of its values, and what was converted.
	Checks []result.Check

	titles     []string
	dimensions []dimension // the last runs fastest
	contents   int         // the dimension that runs across, or -1
	headers    []string    // of the columns of values
	// value returns a value by its place, or "" if the table has no such row.
	value func(place int) string
}

type dimension struct {
	name   string
	labels []string
}

// size returns how many values there are in a cube of some dimensions.
func size(dimensions []dimension) (int, error) {
	if len(dimensions) == 0 || len(dimensions) > mostDimensions {
		return 0, fmt.Errorf("the table has %d dimensions, where 1 to %d are read; download it as CSV",
			len(dimensions), mostDimensions)
	}
	n := 1
	for _, d := range dimensions {
		if len(d.labels) == 0 {
			return 0, fmt.Errorf("the dimension %q has no categories; download the table again with some", d.name)
		}
		if n *= len(d.labels); n > MaxValues {
			return 0, fmt.Errorf(
				"the table has more than the limit of %d million values; download a part of it, or CSV",
				MaxValues/1_000_000)
		}
	}
	return n, nil
}

// Rows yields the titles, the header and the data, each with its number. The cells hold only until the next row.
func (c *Cube) Rows(yield func(line int, cells []string) bool) {
	line := 0
	put := func(cells ...string) bool {
		line++
		return yield(line, cells)
	}
	for _, title := range c.titles {
		if !put(title) {
			return
		}
	}
	line += min(line, 1) // an empty line keeps the titles out of the header
	var cells []string
	var down []dimension
	rows, step := 1, 1 // step parts the values of one row
	for i, d := range c.dimensions {
		if i == c.contents {
			continue
		}
		cells, down, rows = append(cells, d.name), append(down, d), rows*len(d.labels)
		if i > c.contents {
			step *= len(d.labels)
		}
	}
	if cells = append(cells, c.headers...); !put(cells...) {
		return
	}
	for row := range rows {
		first, values := row/step*step*len(c.headers)+row%step, cells[len(down):]
		for i := range values {
			values[i] = c.value(first + i*step)
		}
		if values[0] == "" {
			continue
		}
		rest := row
		for i, d := range slices.Backward(down) {
			cells[i], rest = d.labels[rest%len(d.labels)], rest/len(d.labels)
		}
		if !put(cells...) {
			return
		}
	}
}

func (c *Cube) addTitle(title string) {
	if title = oneLine(title); title != "" && !slices.Contains(c.titles, title) {
		c.titles = append(c.titles, title)
	}
}

func (c *Cube) note(name string, text msg.Text) {
	c.Checks = append(c.Checks, result.Check{Name: name, Status: result.Note, Message: text})
}

func (c *Cube) warn(name string, text msg.Text) {
	c.Checks = append(c.Checks, result.Check{Name: name, Status: result.Warn, Message: text})
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// distinct returns the labels of a dimension. Categories that share one get their codes too, so that they stay apart.
func distinct(labels, codes []string) []string {
	labels, uses := slices.Clone(labels), map[string]int{}
	for i := range labels {
		labels[i] = oneLine(labels[i])
		uses[labels[i]]++
	}
	for i, label := range labels {
		code := fmt.Sprint(i + 1)
		if len(codes) == len(labels) {
			code = cmp.Or(oneLine(codes[i]), code)
		}
		if label == "" {
			labels[i] = code
		} else if uses[label] > 1 {
			labels[i] = label + " (" + code + ")"
		}
	}
	return labels
}

// errorAt returns an error at the line of a place in the text.
func errorAt(text string, offset int, format string, args ...any) error {
	line := 1 + strings.Count(text[:min(offset, len(text))], "\n")
	return diag.Errorf(diag.Pos{Line: line}, format, args...)
}
