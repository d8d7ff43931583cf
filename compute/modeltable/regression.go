package modeltable

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/root"
	"github.com/graunt/graunt/compute/lifetable"
)

// A Polynomial is b0 + b1·x + b2·x² + b3·x³.
type Polynomial [4]float64

// At returns the value at x.
func (p Polynomial) At(x float64) float64 { return p[0] + x*(p[1]+x*(p[2]+x*p[3])) }

// Slope returns the derivative at x.
func (p Polynomial) Slope(x float64) float64 { return p[1] + x*(2*p[2]+3*x*p[3]) }

// Regression is the one-parameter system of Choudhury and Sarma, in which each q
// and each e of a table has its own polynomial in e0.
type Regression struct {
	Ages age.Grid     // from birth to an open group
	Q    []Polynomial // for each group but the last
	E    []Polynomial // for each group but the first
}

// Generated holds the two tables that a [Regression] gives for one e0.
type Generated struct {
	// Published is the table as the authors make it: l and d from the q, T = l·e from
	// the e, and L as differences of T from age 10 on. As q and e were regressed
	// apart, it is no coherent life table, and it has no M or A.
	Published *lifetable.Table
	// Impossible lists the rows of Published whose L lies outside n·l(x+n) to n·l(x).
	Impossible []int
	// Coherent keeps the regression's e in the open group only. Each of its q is
	// 1 − (1 − q)^K, with K such that its e0 is the one asked for.
	Coherent *lifetable.Table
	K        float64
	// Unscaled is the e0 that the coherent table would have with K = 1.
	Unscaled float64
}

// A CurveError says that one curve of a [Regression] leaves the possible values at this e0.
type CurveError struct {
	Function  string // "qx" or "ex"
	Ages      age.Group
	E0, Value float64
}

func (e *CurveError) Error() string {
	return fmt.Sprintf("at e0 = %g the curve of %s at age %s gives %.3g, which is impossible",
		e.E0, e.Function, e.Ages, e.Value)
}

// evaluate returns q and e at every age.
func (r Regression) evaluate(e0 float64, own []float64) (q, e []float64, err error) {
	w := len(r.Ages) - 1
	if w < 1 || r.Ages[0].Start != 0 || !r.Ages[w].IsOpen() || len(r.Q) != w || len(r.E) != w {
		return nil, nil, errors.New("a regression needs ages from birth to an open group, " +
			"a curve of q for each but the last, and of e for each but the first")
	}
	q, e = make([]float64, w+1), make([]float64, w+1)
	q[w], e[0] = 1, e0
	for i := range w {
		if q[i], e[i+1] = r.Q[i].At(e0), r.E[i].At(e0); isOwn(own, i) {
			q[i] = own[i]
		}
		if !(q[i] > 0 && q[i] < 1) {
			return nil, nil, &CurveError{"qx", r.Ages[i], e0, q[i]}
		}
		if !(e[i+1] > 0) {
			return nil, nil, &CurveError{"ex", r.Ages[i+1], e0, e[i+1]}
		}
	}
	return q, e, nil
}

func isOwn(own []float64, i int) bool { return i < len(own) && !math.IsNaN(own[i]) }

// Reach returns the run of e0 nearest to the given one, in tenths of a year from 15
// to 100, over which every curve has a possible value. It reports false if there is none.
func (r Regression) Reach(e0 float64) (low, high float64, ok bool) {
	start := math.NaN()
	distance := func(low, high float64) float64 { return max(low-e0, e0-high) }
	for tenths := 150; tenths <= 1001; tenths++ {
		_, _, err := r.evaluate(float64(tenths)/10, nil)
		switch possible := err == nil && tenths <= 1000; {
		case possible && math.IsNaN(start):
			start = float64(tenths) / 10
		case !possible && !math.IsNaN(start):
			if end := float64(tenths-1) / 10; !ok || distance(start, end) < distance(low, high) {
				low, high, ok = start, end, true
			}
			start = math.NaN()
		}
	}
	return low, high, ok
}

// Generate returns the tables for one e0. Own holds a population's own q for the
// first age groups, with NaN where it has none; these replace the curves and are
// never scaled. A curve with an impossible value gives a [*CurveError].
func (r Regression) Generate(e0 float64, own ...float64) (*Generated, error) {
	q, e, err := r.evaluate(e0, own)
	if err != nil {
		return nil, err
	}
	g := &Generated{}
	g.Published, g.Impossible = r.published(q, e)
	w, scaled := len(q)-1, slices.Clone(q)
	l, lived := make([]float64, w+1), make([]float64, w+1)
	expectation := func(k float64) (sum float64) {
		for i := range w {
			if !isOwn(own, i) {
				scaled[i] = -math.Expm1(k * math.Log1p(-q[i]))
			}
		}
		survivors(l, scaled)
		for i, group := range r.Ages[:w] {
			lived[i] = group.Width * (l[i] + l[i+1]) / 2
			if years, ok := r.youngYears(l, i); ok && possible(years, group, l[i], l[i+1]) {
				lived[i] = years
			}
			sum += lived[i]
		}
		lived[w] = l[w] * e[w]
		return (sum + lived[w]) / radix
	}
	g.Unscaled = expectation(1)
	var ok bool
	if g.K, ok = root.Find(func(k float64) float64 { return expectation(k) - e0 }, 0.2, 5); !ok {
		return nil, fmt.Errorf("the probabilities of dying imply e0 = %.1f, too far from %g to be scaled to it",
			g.Unscaled, e0)
	}
	expectation(g.K)
	g.Coherent, err = fromSurvivors(r.Ages, l, lived)
	return g, err
}

func survivors(l, q []float64) {
	l[0] = radix
	for i := range len(l) - 1 {
		l[i+1] = l[i] * (1 - q[i])
	}
}

func possible(lived float64, group age.Group, start, end float64) bool {
	return lived >= group.Width*end && lived <= group.Width*start
}

// youngYears returns L by the linear formulas that the authors use at ages 0, 1-4 and 5-9.
func (r Regression) youngYears(l []float64, i int) (float64, bool) {
	if i > 2 || !slices.Equal(r.Ages[:i+1], agesUN[:i+1]) {
		return 0, false
	}
	switch i {
	case 0:
		return 0.276*l[0] + 0.724*l[1], true
	case 1:
		return 0.034*l[0] + 1.184*l[1] + 2.782*l[2], true
	}
	return -0.003*l[0] + 2.242*l[2] + 2.761*l[3], true
}

func (r Regression) published(q, e []float64) (t *lifetable.Table, impossible []int) {
	n := len(q)
	t = &lifetable.Table{
		Ages: slices.Clone(r.Ages), Q: q, E: e,
		Survivors: make([]float64, n), Deaths: make([]float64, n), PersonYears: make([]float64, n),
		T: make([]float64, n),
	}
	l := t.Survivors
	survivors(l, q)
	for i := range n {
		t.Deaths[i], t.T[i] = l[i]*q[i], l[i]*e[i]
	}
	t.PersonYears[n-1] = t.T[n-1]
	for i, group := range r.Ages[:n-1] {
		lived, young := r.youngYears(l, i)
		if !young {
			lived = t.T[i] - t.T[i+1]
		}
		if t.PersonYears[i] = lived; !possible(lived, group, l[i], l[i+1]) {
			impossible = append(impossible, i)
		}
	}
	return t, impossible
}

// ChildMortality returns [Q0] or [Q5] as the curves give it at an e0, before any scaling.
func (r Regression) ChildMortality(m Measure, e0 float64) (float64, error) {
	end := r.Ages.Index(map[Measure]float64{Q0: 1, Q5: 5}[m])
	if end < 1 || end > len(r.Q) {
		return 0, fmt.Errorf("the age groups of the regression do not give %s", m)
	}
	p := 1.0
	for _, curve := range r.Q[:end] {
		p *= 1 - curve.At(e0)
	}
	return 1 - p, nil
}

// Roots returns every e0 from low to high at which the curves give the target value of
// [Q0] or [Q5]. Curves may turn, so there can be none or several.
func (r Regression) Roots(m Measure, target, low, high float64) ([]float64, error) {
	if _, err := r.ChildMortality(m, low); err != nil {
		return nil, err
	}
	gap := func(e0 float64) float64 {
		q, _ := r.ChildMortality(m, e0)
		return q - target
	}
	const steps = 400
	var roots []float64
	for i := range steps {
		x, ok := root.Find(gap, low+(high-low)*float64(i)/steps, low+(high-low)*float64(i+1)/steps)
		if ok && (roots == nil || x-roots[len(roots)-1] > 1e-6) {
			roots = append(roots, x)
		}
	}
	return roots, nil
}
