package cube

import (
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/msg"
)

// dash is the mark of PC-Axis for nothing at all, which is zero.
const dash = "-"

func (f *pxFile) readData(c *Cube) error {
	n, err := size(c.dimensions)
	if err != nil {
		return err
	}
	stub := f.list("STUB", "", "")
	if len(stub) > 0 && f.list("KEYS", "", stub[0]) != nil {
		return f.readKeyed(c, stub, n)
	}
	values, dashes, err := f.readValues(n)
	if err != nil {
		return err
	}
	if _, more := f.cell(); more {
		return f.errorf("DATA has more than the %d values that VALUES calls for; download the file again, "+
			"or write its decimals with a point", n)
	}
	if f.at == len(f.text) {
		return f.errorf("DATA does not end in a semicolon, so its last value may be cut short; " +
			"download the file again, or add the semicolon")
	}
	c.value = func(place int) string { return values[place] }
	c.noteDashes(dashes)
	return nil
}

func (c *Cube) noteDashes(n int) {
	if n > 0 {
		c.note("zeros", msg.T("%d {1|value is|values are} written as a dash, which in PC-Axis is zero.", n))
	}
}

// readValues reads n values, and counts those that are dashes.
func (f *pxFile) readValues(n int) (values []string, dashes int, err error) {
	values = make([]string, 0, min(n, len(f.text)-f.at))
	for len(values) < n {
		text, ok := f.cell()
		switch text = strings.TrimSpace(text); {
		case !ok:
			return nil, 0, f.errorf("DATA breaks off after %d of %d values; download the file again", len(values), n)
		case text == dash:
			text = "0"
			dashes++
		case strings.Trim(text, ".:…") == "":
			text = missing
		case !isNumber(text):
			return nil, 0, f.errorf(`%.40q in DATA is no number; correct it, or write ".." for a missing value`, text)
		}
		values = append(values, text)
	}
	return values, dashes, nil
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && strings.Trim(text, "0123456789+-.eE") == ""
}

// readKeyed reads data in which each row starts with its keys, and rows of zeros are left out.
func (f *pxFile) readKeyed(c *Cube, stub []string, n int) error {
	width, places := n, make([]map[string]int, len(stub))
	for i, name := range stub {
		kind := strings.Join(f.list("KEYS", "", name), "")
		keys := f.list(kind, "", name)
		if len(keys) != len(c.dimensions[i].labels) {
			return f.errorf("the KEYS of %q are neither its VALUES nor its CODES; download the file again", name)
		}
		width, places[i] = width/len(keys), map[string]int{}
		for place, key := range keys {
			places[i][key] = place
		}
	}
	rows, dashes := map[int][]string{}, 0
	for key, more := f.cell(); more; key, more = f.cell() {
		row := 0
		for i, name := range stub {
			if i > 0 {
				key, _ = f.cell()
			}
			place, ok := places[i][key]
			if !ok {
				return f.errorf("%.40q in DATA is no key of %q; download the file again", key, name)
			}
			row = row*len(c.dimensions[i].labels) + place
		}
		if rows[row] != nil {
			return f.errorf("DATA has a second row with these keys; remove one of the two")
		}
		values, found, err := f.readValues(width)
		if err != nil {
			return err
		}
		rows[row], dashes = values, dashes+found
	}
	if !strings.Contains(f.text[f.at:], ";") {
		return f.errorf("DATA does not end in a semicolon, so rows may be lost; download the file again")
	}
	c.value = func(place int) string {
		if row := rows[place/width]; row != nil {
			return row[place%width]
		}
		return "0"
	}
	if absent := n - len(rows)*width; absent > 0 {
		c.note("zeros", msg.T("%d {1|value is|values are} left out of the file, which in PC-Axis means zero.", absent))
	}
	c.noteDashes(dashes)
	return nil
}
