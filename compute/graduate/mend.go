package graduate

import (
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/root"
	"gonum.org/v1/gonum/floats"
)

// Tail is what became of ages 90 to 99, where a formula's q tends to bend over and fall.
type Tail struct {
	// Applied is true if the tail rule holds there:
	//
	//	q(89+j) = q(89) + j·(q(89) − q(88)) + C·j(j+1)/2
	//
	// with the C ≥ 0 that gives Deaths deaths in the ten years.
	Applied   bool
	C, Deaths float64
	// Reason says why the rule was not applied. It is empty if it was turned off.
	Reason string
}

// The values of [Tail.Reason].
const (
	TailFailedEarlier = "the formula had already failed before age 90"
	TailNotRising     = "q does not rise from age 88 to 89"
	TailTooManyDeaths = "even a straight rise of q would give too many deaths"
	TailReachesOne    = "q would have to reach 1"
	TailOvershoots    = "q at 99 would overshoot the mortality from age 100 on"
)

// mend replaces the formula's probabilities wherever they are unsound, and reshapes the tail.
func (w *work) mend() error {
	for i := len(w.Totals); i < len(w.hazards); i++ {
		w.interpolate(i)
	}
	tail := (tailStart - w.first) / 5
	failed := w.oldAgeFailure(tail)
	for i := range failed {
		if w.unsound(i) {
			w.replace(i)
		}
	}
	if !w.opt.KeepTail {
		w.Tail.Reason = TailFailedEarlier
		if failed == tail {
			w.Tail = w.tailRule()
		}
	}
	switch {
	case w.Tail.Applied:
		return nil
	case w.opt.TailDeaths != 0:
		return fmt.Errorf("the tail rule cannot give %g deaths at ages 90-99: %s", w.opt.TailDeaths, w.Tail.Reason)
	case failed == tail && w.opt.KeepTail && !w.unsound(tail) && !w.unsound(tail+1):
		return nil
	}
	for i := w.oldAgeFailure(len(w.Totals)); i < len(w.Totals); i++ {
		w.replace(i)
	}
	return nil
}

// unsound reports whether the formula gives group i an impossible q or, before old age,
// a year with under a third of the deaths of the lightest group around it.
func (w *work) unsound(i int) bool {
	if i == 0 && w.Childhood != nil {
		return false
	}
	floor := 0.0
	if w.first+5*i < oldAgeStart {
		floor = slices.Min(w.Totals[max(i-1, 0):i+2]) / 5 / 3
	}
	return slices.Min(w.Split[5*i:5*i+5]) < w.round(floor) ||
		slices.ContainsFunc(w.q[5*i:5*i+5], func(q float64) bool { return !(q >= 0 && q < 1) })
}

// oldAgeStart is where deaths may begin to fall with age, and a polynomial to lose hold of them.
const oldAgeStart = 70

// oldAgeFailure returns the first of the groups before the limit from which the formula cannot be
// trusted, or the limit. There its q is impossible, or falls although the abridged table's rises.
func (w *work) oldAgeFailure(limit int) int {
	for i := max((oldAgeStart-w.first)/5, 0); i < limit; i++ {
		around := w.hazards[max(i-1, 0):min(i+2, len(w.hazards))]
		singleYears := w.q[max(5*i-1, 0):min(5*i+5+w.pastFormula(i), len(w.q))]
		if w.unsound(i) || slices.IsSorted(around) && !slices.IsSorted(singleYears) {
			// Start early enough for the interpolated hazard to carry on upwards from the formula's.
			for i > 0 && w.first+5*i > oldAgeStart && -math.Expm1(-geometric(w.hazards, i)[0]) < w.q[5*i-1] {
				i--
			}
			return i
		}
	}
	return limit
}

// pastFormula is 1 for the formula's last group, which must also join the year after it.
func (w *work) pastFormula(i int) int {
	if i == len(w.Totals)-1 {
		return 1
	}
	return 0
}

func (w *work) replace(i int) {
	w.interpolate(i)
	w.Mended = append(w.Mended, age.Group{Start: float64(w.first + 5*i), Width: 5})
}

// interpolate spreads the hazard of five-year group i over its years.
func (w *work) interpolate(i int) {
	hazards := w.hazards
	if i == 1 && w.Childhood != nil { // infants say nothing of the slope at age 5
		hazards = slices.Clone(hazards)
		hazards[0] = -5 * math.Log1p(-w.q[2])
	}
	for j, h := range geometric(hazards, i) {
		w.q[5*i+j] = -math.Expm1(-h)
	}
}

func (w *work) tailRule() Tail {
	at := tailStart - w.first
	base, step := w.q[at-1], w.q[at-1]-w.q[at-2]
	l := w.l[0]
	for _, q := range w.q[:at] {
		l *= 1 - q
	}
	target := w.opt.TailDeaths
	if target == 0 { // what the formula gave, as a share of its own survivors
		target = l * floats.Sum(w.Split[at:]) / (w.l[0] - floats.Sum(w.Split[:at]))
	}
	var q [formulaEnd - tailStart]float64
	excess := func(c float64) float64 {
		p := 1.0
		for i := range q {
			j := float64(i + 1)
			q[i] = base + j*step + c*j*(j+1)/2
			p *= 1 - q[i]
		}
		return l*(1-p) - target
	}
	most := (1 - base - 10*step) / 55 // makes q(99) = 1
	if !(step > 0) {
		return Tail{Reason: TailNotRising}
	}
	if !(most > 0) || excess(0) > 0 {
		return Tail{Reason: TailTooManyDeaths}
	}
	c, ok := root.Find(excess, 0, most)
	if excess(c); !ok || q[len(q)-1] >= 1 {
		return Tail{Reason: TailReachesOne}
	}
	if w.opt.TailDeaths == 0 && q[len(q)-1] > w.afterTail() {
		return Tail{Reason: TailOvershoots}
	}
	copy(w.q[at:], q[:])
	return Tail{Applied: true, C: c, Deaths: target}
}

// afterTail returns what q at 99 should stay under: q at 100, or that of the
// open group's rate, or 1 if neither is known.
func (w *work) afterTail() float64 {
	switch at := formulaEnd - w.first; {
	case at < len(w.q):
		return w.q[at]
	case w.OldAge.lastE > 0:
		return -math.Expm1(-1 / w.OldAge.lastE)
	}
	return 1
}
