package cube

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/msg"
)

// A statText is a value or a status as the file writes it, and empty for null.
type statText string

// UnmarshalJSON keeps the digits of a number.
func (t *statText) UnmarshalJSON(raw []byte) error {
	if raw[0] != '"' && raw[0] != 'n' {
		*t = statText(raw)
		return nil
	}
	var text string
	err := json.Unmarshal(raw, &text)
	*t = statText(strings.TrimSpace(text))
	return err
}

// statTexts are the values or the statuses of a cube: a list of all, or some by their places.
type statTexts struct {
	all  []statText
	some map[int]statText
}

func (t statTexts) at(place int) string {
	if t.all != nil {
		return string(t.all[place%len(t.all)]) // one status may stand for all
	}
	return string(t.some[place])
}

func readStatTexts(raw json.RawMessage, name string, n int) (t statTexts, err error) {
	switch {
	case len(raw) == 0 || raw[0] == 'n':
	case raw[0] == '{':
		err = json.Unmarshal(raw, &t.some)
	case raw[0] == '[':
		err = json.Unmarshal(raw, &t.all)
	default:
		t.all = make([]statText, 1)
		err = json.Unmarshal(raw, &t.all[0])
	}
	if name == "status" && len(t.all) == 0 {
		t.all = nil
	}
	if err != nil {
		return t, fmt.Errorf("%q is not as the format has it; %s", name, again)
	}
	if t.all != nil && len(t.all) != n && (name != "status" || len(t.all) != 1) {
		return t, fmt.Errorf("%q has %d items where the dimensions call for %d; %s", name, len(t.all), n, again)
	}
	for place := range t.some {
		if place < 0 || place >= n {
			return t, fmt.Errorf("%q has an item outside the %d that the dimensions call for; %s", name, n, again)
		}
	}
	return t, nil
}

func (d *statDataset) readValues(c *Cube) error {
	n, err := size(c.dimensions)
	if err != nil {
		return err
	}
	values, err := readStatTexts(d.Value, "value", n)
	if err != nil {
		return err
	}
	statuses, err := readStatTexts(d.Status, "status", n)
	if err != nil {
		return err
	}
	c.value = func(place int) string {
		value, status := values.at(place), statuses.at(place)
		if value == "0" && status != "" && strings.Trim(status, ".:") == "" { // a zero that only holds the place
			return missing
		}
		return cmp.Or(value, missing)
	}
	c.noteStatuses(statuses, n)
	return nil
}

// noteStatuses tells how many values have each status. The format leaves their meaning to the publisher.
func (c *Cube) noteStatuses(statuses statTexts, n int) {
	counts := map[statText]int{}
	for _, status := range statuses.all {
		counts[status] += n / len(statuses.all)
	}
	for _, status := range statuses.some {
		counts[status]++
	}
	delete(counts, "")
	var sentences []msg.Text
	for _, status := range slices.Sorted(maps.Keys(counts))[:min(len(counts), 10)] {
		sentences = append(sentences,
			msg.T("The publisher gives %d {1|value|values} the status %q.", counts[status], string(status)))
	}
	if sentences != nil {
		c.note("status", msg.Join(sentences...))
	}
}
