package modeltable

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// A Curve is a polynomial in e0, fitted to one q or e across a series of tables.
type Curve struct {
	Polynomial
	Degree int
	R2     float64
	DF     int // points − degree − 1
	// Studentised holds each point's externally studentised residual. It is nil
	// when DF is under 2 or the fit is exact.
	Studentised []float64
}

// FitCurve fits a polynomial of degree 1, 2 or 3 by least squares. It needs
// degree + 2 points, at degree + 1 different values of e0.
func FitCurve(e0, y []float64, degree int) (Curve, error) {
	n := len(e0)
	distinct := len(slices.Compact(slices.Sorted(slices.Values(e0))))
	switch {
	case degree < 1 || degree > 3:
		return Curve{}, fmt.Errorf("the degree is %d, and must be 1, 2 or 3", degree)
	case len(y) != n:
		return Curve{}, fmt.Errorf("%d values were given for %d tables", len(y), n)
	case floats.HasNaN(e0) || floats.HasNaN(y):
		return Curve{}, fmt.Errorf("a value of one of the %d tables is missing", n)
	case n < degree+2:
		return Curve{}, fmt.Errorf("a curve of degree %d needs at least %d tables, and there are %d",
			degree, degree+2, n)
	case distinct <= degree:
		return Curve{}, fmt.Errorf("a curve of degree %d needs at least %d different values of e0, and there are %d",
			degree, degree+1, distinct)
	}
	// Powers of e0 itself are nearly collinear, so the fit is in a centred and scaled z,
	// on polynomials made orthonormal over the points (Gram-Schmidt).
	mean, scale := stat.MeanStdDev(e0, nil)
	c := Curve{Degree: degree, DF: n - degree - 1}
	basis, forms := mat.NewDense(degree+1, n, nil), make([]Polynomial, degree+1)
	residuals, leverage := slices.Clone(y), make([]float64, n)
	for k := range degree + 1 {
		v := basis.RawRowView(k)
		for i := range v {
			if v[i] = 1; k > 0 {
				v[i] = basis.At(k-1, i) * (e0[i] - mean) / scale
			}
		}
		if forms[k] = (Polynomial{1}); k > 0 {
			forms[k] = forms[k-1].times(-mean/scale, 1/scale)
		}
		for j := range k {
			along := floats.Dot(v, basis.RawRowView(j))
			floats.AddScaled(v, -along, basis.RawRowView(j))
			floats.AddScaled(forms[k][:], -along, forms[j][:])
		}
		length := floats.Norm(v, 2)
		floats.Scale(1/length, v)
		floats.Scale(1/length, forms[k][:])
		along := floats.Dot(residuals, v)
		floats.AddScaled(residuals, -along, v)
		floats.AddScaled(c.Polynomial[:], along, forms[k][:])
		for i := range v {
			leverage[i] += v[i] * v[i]
		}
	}
	c.judge(y, residuals, leverage)
	return c, nil
}

// times multiplies a polynomial of degree 2 or less by a + b·x.
func (p Polynomial) times(a, b float64) Polynomial {
	return Polynomial{a * p[0], a*p[1] + b*p[0], a*p[2] + b*p[1], b * p[2]}
}

func (c *Curve) judge(y, residuals, leverage []float64) {
	left := floats.Dot(residuals, residuals)
	if c.R2 = 1; left <= 1e-24*floats.Dot(y, y) {
		return
	}
	if c.R2 -= left / (stat.Variance(y, nil) * float64(len(y)-1)); c.DF < 2 {
		return
	}
	c.Studentised = make([]float64, len(y))
	for i, r := range residuals {
		if free := 1 - leverage[i]; free > 1e-9 {
			others := max(left-r*r/free, 1e-12*left) / float64(c.DF-1)
			c.Studentised[i] = r / math.Sqrt(others*free)
		}
	}
}

// ChooseCurve fits each degree that the points allow, and returns the lowest whose R² is
// within slack of the best among those that pass the test. A slack of 0 thus takes the highest R².
// If none passes, it returns the straight line and false.
func ChooseCurve(e0, y []float64, slack float64, passes func(Polynomial) bool) (Curve, bool, error) {
	line, err := FitCurve(e0, y, 1)
	if err != nil {
		return Curve{}, false, err
	}
	curves := []Curve{line}
	for degree := 2; degree <= 3; degree++ {
		if c, err := FitCurve(e0, y, degree); err == nil {
			curves = append(curves, c)
		}
	}
	curves = slices.DeleteFunc(curves, func(c Curve) bool { return !passes(c.Polynomial) })
	for _, c := range curves {
		if c.R2 >= curves[len(curves)-1].R2-slack {
			return c, true, nil
		}
	}
	return line, false, nil
}
