package measure

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// drawFunnel plots the areas' ratios against their expected deaths, within the limits of chance.
func drawFunnel(job *analysis.Job, data *tidy.Table, ratios []ratio, opt *ratioOptions) error {
	if opt.By == "" || len(ratios) < 2 {
		return nil
	}
	points := funnelPoints(ratios, opt.By, input.Attributes(data, opt.By))
	expected := points.Column("expected").Num
	// A smaller area would stretch the limits until the others were a line.
	from, to := max(floats.Min(expected)/1.1, 1), max(floats.Max(expected)*1.1, 2)
	f := result.Figure{
		Name: "funnel", Caption: msg.T("Mortality ratios against the limits of chance"),
		Alt: msg.T("A funnel plot. Each area is a point, at its expected deaths and its mortality ratio. " +
			"Curves around 100 mark the limits of chance, which narrow as more deaths are expected."),
		Layers: []result.Layer{{Table: points, Mark: result.Points, X: "expected", Y: "smr", Name: msg.T("Areas")}},
		X:      result.Axis{Log: to > 20*from}, Panels: points.Keys("expected"), Rules: []float64{100},
	}
	for _, level := range []float64{opt.Confidence, outerFunnel} {
		curves, err := funnelCurves(from, to, level)
		if err != nil {
			return err
		}
		for _, side := range []string{"low", "high"} {
			f.Layers = append(f.Layers, result.Layer{
				Table: curves, X: "expected", Y: side, Dashed: level != outerFunnel,
				Name: msg.T("%g%% limits", tidy.Significant(100*level, 6)),
			})
		}
	}
	job.Draw(f)
	outside := len(slices.DeleteFunc(slices.Clone(ratios), func(r ratio) bool { return !r.outside }))
	if check := job.Check("funnel", nil).In("funnel"); outside == 0 {
		check.Pass("No ratio lies outside the outer funnel.")
	} else {
		check.Note("%d of %d ratios {1|lies|lie} outside the outer funnel, where chance alone would put 1 in 500. "+
			"The funnel does not say why they differ.", msg.Count(outside), msg.Count(len(ratios)))
	}
	job.Method(result.Method{
		Summary: msg.T("An area lies outside a funnel just when its exact limits at that level exclude 100. " +
			"The funnels allow for chance alone, and not for real differences among the areas."),
		References: []string{"Spiegelhalter, D. J. (2005). Funnel plots for comparing institutional performance. " +
			"Statistics in Medicine 24."},
	})
	return nil
}

// funnelPoints has the expected deaths as its key, labelled with the area, so that the areas make one series.
func funnelPoints(ratios []ratio, by string, attributes []string) *tidy.Table {
	points := present.NewTable("table", msg.Text{},
		present.Declare("expected", msg.T("Expected deaths"), tidy.Count, 1),
		present.Declare("smr", msg.T("Standardised mortality ratio"), tidy.Ratio, 1))
	for _, r := range ratios {
		label := tidy.FormatNumber(math.Round(r.expected)) + " (" + r.key.Text(by) + ")"
		key := r.key.Without(attributes...).Without(by).With("expected", tidy.Period(label, r.expected))
		points.Add(key, tidy.Num("smr", 100*r.observed/r.expected))
	}
	return points.Table()
}

func funnelCurves(from, to, level float64) (*tidy.Table, error) {
	expected := floats.LogSpan(make([]float64, 40), from, to)
	low, high := make([]float64, len(expected)), make([]float64, len(expected))
	for i := range expected {
		expected[i] = tidy.Significant(expected[i], 4)
		lower, upper, err := measure.FunnelLimits(expected[i], level)
		if err != nil {
			return nil, err
		}
		low[i], high[i] = 100*lower, 100*upper
	}
	curves := present.NewTable("", msg.Text{})
	curves.Add(nil, tidy.Keys("expected", expected), tidy.Nums("low", low), tidy.Nums("high", high))
	return curves.Table(), nil
}
