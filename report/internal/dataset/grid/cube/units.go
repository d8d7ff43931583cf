package cube

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/msg"
)

// anyValue heads values of which only the title says what they are.
const anyValue = "Value"

// A measure is one column of values.
type measure struct {
	label, unit string
	power       int // of ten, which turns the values into ones, where the file gives it as a number
}

// The ways in which the offices that use these formats write a scale.
var (
	percent    = lazy.Regexp(`^(?:%|per ?cent(?:age)?|pct\.?|pro[cs]ent\pL*|prozent|pourcent\pL*|porcentaje)$`)
	perMille   = lazy.Regexp(`^(?:promille|per mille)$`)
	multiplier = lazy.Regexp(`^(?:[x×] ?)?1((?:[ ,.']?000){1,2})(?:$|[^\d ,.']| \D)`)
	thousands  = lazy.Regexp(
		`^(?:i |w )?(?:tusen|tusind|tuhat|tuhan|þúsund|duizend|tūkst|tis[ioí]|tys|тыс|migliaia|milhares)`)
	// scaleLike matches what else may be a scale.
	scaleLike = lazy.Regexp(`\d|%|‰|tusen|tusind|tuhat|tuhan|тыс|milj|mill|mln|\bmio|[千万萬천]`)
)

// scale returns the power of ten that turns the values into ones, or 0.
func (m measure) scale() int {
	unit := strings.ToLower(oneLine(m.unit))
	switch zeros := multiplier().FindStringSubmatch(unit); {
	case m.power != 0:
		return m.power
	case zeros != nil:
		return strings.Count(zeros[1], "0")
	case thousands().MatchString(unit):
		return 3
	case percent().MatchString(unit):
		return -2
	case perMille().MatchString(unit):
		return -3
	}
	power, _ := cell.CutUnit(unit)
	return power
}

// header returns the label with its scale, in the words that a header is read in.
// A unit that may be a scale and is not understood stays as it is written.
func (m measure) header() string {
	stated, _ := cell.CutUnit(m.label)
	var scale string
	switch power := m.scale(); {
	case power != 0 && power == stated:
	case power == 3:
		scale = "thousands"
	case power == 6:
		scale = "millions"
	case power <= -2 && power >= -6:
		scale = "per 1" + strings.Repeat("0", -power)
	case power != 0:
		scale = fmt.Sprintf("times 1e%d", power)
	case scaleLike().MatchString(strings.ToLower(m.unit)):
		scale = "unit: " + oneLine(m.unit)
	}
	if scale == "" {
		return m.label
	}
	return m.label + " (" + scale + ")"
}

// setMeasures heads the columns of values, and tells their units.
func (c *Cube) setMeasures(measures []measure) {
	var units []string
	for _, m := range measures {
		c.headers = append(c.headers, m.header())
		if unit := oneLine(m.unit); unit != "" && len(units) < 20 && !slices.Contains(units, unit) {
			units = append(units, unit)
		}
	}
	if units != nil {
		c.note("stated-units", msg.T("The file gives its {1|unit|units} as %s.", msg.Some(units, 6)))
	}
}
