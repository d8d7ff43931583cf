package lifetables

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/report/internal/advice"
	"github.com/graunt/graunt/report/internal/dataset/identity"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// widestGap is how far, in years, a table may lie from the data's own without a warning.
const widestGap = 0.1

// An ownTable is what the data say of themselves, beside the column that a table starts from.
type ownTable struct {
	ages      age.Grid
	ex        []float64 // or nil
	rounding  float64   // of ex
	survivors []float64 // where there is no ex
}

// A gap is the widest between a table and its data.
type gap struct {
	age, ours, theirs float64 // at the first age at which it is too wide
	years             float64 // less what rounding explains
	survival          bool    // whether only the survivors could be compared
}

// A witness is a group whose data can be held against its table.
type witness struct {
	tidy.Group
	gap
}

// ownTable returns the life expectancy or else the survivors that a file gives, or nil.
func (s *schedule) ownTable() *ownTable {
	if s.Table.Origins == nil { // a computed table, which is worked again by other rules on purpose
		return nil
	}
	if s.ex == nil && s.lx == nil && s.qx == nil {
		return nil
	}
	own := &ownTable{ages: slices.Clone(s.Ages), ex: slices.Clone(s.ex)}
	if s.Table.Has("ex") {
		own.rounding = identity.Step(own.ex) / 2
	}
	if lived := s.Numbers("Lx"); !(at(own.ex, 0) > 0) && lived != nil && s.lx != nil && at(s.qx, len(lived)-1) == 1 {
		own.ex = []float64{floats.Sum(lived) / s.lx[0]}
	}
	if at(own.ex, 0) > 0 {
		return own
	}
	own.ex, own.survivors = nil, s.lx
	if s.lx == nil && s.qx != nil && (s.Rates != nil || s.Deaths != nil) {
		own.survivors = []float64{1}
		for i, q := range s.qx[:len(s.qx)-1] {
			own.survivors = append(own.survivors, own.survivors[i]*(1-q))
		}
	}
	if own.survivors == nil || s.qx == nil && s.Rates == nil && s.Deaths == nil {
		return nil
	}
	return own
}

// witness records how far a table lies from its data's own, if they have one.
func (m *Maker) witness(g tidy.Group, own *ownTable, t *lifetable.Table) {
	if own != nil {
		m.witnesses = append(m.witnesses, witness{g, own.gapTo(t)})
	}
}

// fewLeft is the share of survivors beyond which life expectancy is mostly the publisher's way of closing a table.
const fewLeft = 0.25

// gapTo compares life expectancy at every age that many reach, or else the years that the survivors make up.
func (own *ownTable) gapTo(t *lifetable.Table) gap {
	var widest gap
	for i, group := range t.Ages {
		x := group.Start
		if x > 65 && t.Survivors[i] < fewLeft*t.Survivors[0] {
			break
		}
		k := own.ages.Index(x)
		if k < 0 || !(at(own.ex, k) > 0) {
			continue
		}
		years := max(math.Abs(t.E[i]-own.ex[k])-own.rounding, 0)
		if widest.years <= widestGap {
			widest.age, widest.ours, widest.theirs = x, t.E[i], own.ex[k]
		}
		widest.years = max(widest.years, years)
	}
	if own.ex != nil {
		return widest
	}
	extra := 0.0
	for i := 1; i < len(t.Ages)-1; i++ {
		if k := own.ages.Index(t.Ages[i].Start); k >= 0 && own.survivors[k] >= 0 {
			more := own.survivors[k]/own.survivors[0] - t.Survivors[i]/t.Survivors[0]
			extra += more * (t.Ages[i-1].Width + t.Ages[i].Width) / 2
		}
	}
	if math.IsNaN(extra) {
		return gap{}
	}
	return gap{age: t.Ages[0].Start, ours: t.E[0], theirs: t.E[0] + extra, years: math.Abs(extra), survival: true}
}

// Prove holds the tables that were made against the life expectancy that their
// data give. It warns of a gap, with the options that were found to close it.
func (m *Maker) Prove() {
	if len(m.witnesses) == 0 {
		return
	}
	slices.SortStableFunc(m.witnesses, func(a, b witness) int { return cmp.Compare(b.years, a.years) })
	check := m.job.Check("own-expectancy", nil)
	wide := slices.IndexFunc(m.witnesses, func(w witness) bool { return w.years <= widestGap })
	if wide == 0 {
		check.Pass("Life expectancy agrees with the data's own columns to within 0.1 years.")
		return
	} else if wide < 0 {
		wide = len(m.witnesses)
	}
	worst := slices.MinFunc(m.witnesses[:wide], func(a, b witness) int { return cmp.Compare(a.age, b.age) })
	said := msg.T("Life expectancy at age %g comes out as %.2f years, but the data give %.2f.",
		worst.age, worst.ours, worst.theirs)
	if worst.survival {
		said = msg.T("Life expectancy at age %g comes out as %.2f years, but by the data's own survivors it is %.2f.",
			worst.age, worst.ours, worst.theirs)
	}
	if len(m.witnesses) > 1 {
		said = msg.Join(said, msg.T("The gap is over 0.1 years in %d of %d tables.", wide, len(m.witnesses)))
	}
	m.job.Check("own-expectancy", worst.Key).Say(result.Warn, msg.Join(said, m.remedy()))
}

// A change is one option that may close a gap.
type change struct {
	option, value string
	cause         msg.Key
}

func adviceOf(set []change) (a advice.Advice) {
	for _, c := range set {
		a = a.And(advice.Rule(c.option, c.value))
	}
	return a
}

const (
	byColumn  msg.Key = "The data's columns disagree, through rounding or smoothing."
	byClosing msg.Key = "The data close the table at the oldest ages in another way."
	byMethod  msg.Key = "The data place the deaths within each age group by another rule."
)

// changes are the values to try of each option.
var changes = [][]change{
	{{"from", "lx", byColumn}, {"from", "qx", byColumn}, {"from", "mx", byColumn}},
	{{"close", "ex", byClosing}, {"close", "kannisto", byClosing}},
	{{"method", "actuarial", byMethod}, {"method", "constant-hazard", byMethod}, {"method", "standard", byMethod}},
}

// mostWitnesses bounds the tables on which every set of options is tried. The best is then tried on all.
const mostWitnesses = 12

// remedy says which options close the gaps, and so what their cause is.
func (m *Maker) remedy() msg.Text {
	sets := [][]change{nil}
	for _, values := range changes {
		for _, set := range sets {
			for _, c := range values {
				sets = append(sets, append(slices.Clip(set), c))
			}
		}
	}
	slices.SortStableFunc(sets, func(a, b []change) int { return len(a) - len(b) })
	var best []change
	least := m.witnesses[0].years
	for _, set := range sets[1:] {
		// A further option must bring the gap within the limit, or well nearer to nothing.
		left := m.gapWith(set, m.witnesses[:min(len(m.witnesses), mostWitnesses)])
		if left < least && (len(set) == len(best) || least > widestGap && left <= widestGap || left < least/2-0.005) {
			best, least = set, left
		}
	}
	if best != nil {
		least = m.gapWith(best, m.witnesses)
	}
	if least > widestGap {
		return msg.T("No choice of from, close or method closes the gap. The publisher may have used rules of its own, " +
			"or a column may be misprinted or misread; graunt inspect shows how the file was read.")
	}
	var said []msg.Text
	var options []advice.Advice
	for _, c := range best {
		said, options = append(said, msg.T(c.cause)), append(options, advice.Rule(c.option, c.value))
	}
	var format msg.Key = "With %s, no gap beyond rounding is over %.3f years."
	if !m.settable {
		format = "In a life-table with %s, no gap beyond rounding is over %.3f years. Make one, and name it here."
	}
	return msg.Join(append(said, msg.T(format, msg.And(options), math.Ceil(1000*least)/1000))...)
}

// gapWith returns the widest gap that is left under some changes, or infinity if they give no table.
func (m *Maker) gapWith(set []change, witnesses []witness) float64 {
	rules, widest := m.rulesWith(adviceOf(set)), 0.0
	for _, c := range set {
		if c.option == "method" && (rules.Standard.IsSet() || rules.Fraction != nil) {
			return math.Inf(1)
		}
	}
	for _, w := range witnesses {
		_, trial, err := m.try(w.Group, rules)
		if err != nil {
			return math.Inf(1)
		}
		for _, found := range trial.witnesses {
			widest = max(widest, found.years)
		}
	}
	return widest
}
