package smooth

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/measure"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

var (
	edfColumn      = present.Declare("edf", msg.T("Effective parameters"), tidy.Statistic, 1)
	expectedColumn = present.Declare("expected", msg.T("Expected deaths"), tidy.Count, 1)
	errorColumn    = present.Declare("se", msg.T("Standard error"), tidy.Statistic, tidy.OwnDigits)
)

// publishCurves adds the tables rates, fit and parameters, and puts the figure of the rates first.
func publishCurves(job *analysis.Job, groups []graduated, opt *graduationOptions) {
	observed := present.Declare("observed", msg.T("Observed death rate"), tidy.Rate, 5)
	observed.LogScale = true
	rates := present.NewTable("rates", msg.T("Observed and graduated death rates"),
		append(present.Limits(5), observed)...)
	fit := present.NewTable("fit", msg.T("The fit"), edfColumn,
		present.Declare("first_age", msg.T("First age fitted"), tidy.Years, 0),
		present.Declare("last_age", msg.T("Last age fitted"), tidy.Years, 0),
		present.Declare("deviance", msg.T("Deviance"), tidy.Statistic, 1),
		present.Declare("lambda", msg.T("Weight of the penalty"), tidy.Statistic, tidy.AutoDigits),
		present.Declare("power", msg.T("Power of age in the penalty"), tidy.Statistic, 0))
	parameters := present.NewTable("parameters", msg.T("The parameters of the law"), errorColumn,
		present.Heading("parameter", msg.T("Parameter")),
		present.Declare("estimate", msg.T("Estimate"), tidy.Statistic, tidy.OwnDigits))
	for _, g := range groups {
		rates.Add(g.Key, rateCells(g, measure.Z(opt.Table.Confidence), opt.Method == pclm)...)
		fit.Add(g.Key, fitCells(g.curve, opt.Adaptive)...)
		for _, p := range g.curve.Parameters {
			parameters.Add(g.Key.With("parameter", tidy.Text(p.Name)),
				tidy.Num("estimate", p.Value), tidy.Num("se", tidy.OrMissing(p.Error)))
		}
	}
	table := rates.Publish(job)
	fit.Publish(job)
	parameters.Publish(job)
	f := result.Lines("rates", table.Title, table, "age", "mx").Logged().WithLimits()
	f.Panels, f.Layers[0].Name = table.Varying(table.Keys("age"), table.Rows()), msg.T("graduated")
	f.Layers = append(f.Layers,
		result.Layer{Table: table, X: "age", Y: "observed", Mark: result.Points, Name: msg.T("observed")})
	job.Result.Figures = slices.Insert(job.Result.Figures, 0, f)
}

// rateCells returns the rows of the table rates. Where groups were split, each single year shows its group's observed
// rate, and the counts that it was given.
func rateCells(g graduated, z float64, split bool) []tidy.Cells {
	n := len(g.Ages)
	observed, lower, upper := make([]float64, n), make([]float64, n), make([]float64, n)
	for i, rate := range g.curve.Rates {
		at := g.observed.Ages.Containing(g.Ages[i].Start)
		observed[i] = tidy.Missing
		if g.observed.Exposure[at] > 0 {
			observed[i] = g.observed.Deaths[at] / g.observed.Exposure[at]
		}
		lower[i], upper[i] = tidy.Missing, tidy.Missing
		if factor := math.Exp(z * g.curve.Errors[i]); factor < math.MaxFloat32 {
			lower[i], upper[i] = rate/factor, rate*factor
		}
	}
	cells := []tidy.Cells{
		tidy.Ages(g.Ages), tidy.Nums("observed", observed), tidy.Nums("mx", g.curve.Rates),
		tidy.Nums("lower", lower), tidy.Nums("upper", upper),
	}
	if split {
		cells = append(cells, tidy.Nums("deaths", g.Observed), tidy.Nums("exposure", g.Exposure))
	}
	return cells
}

func fitCells(c *graduate.Curve, adaptive bool) []tidy.Cells {
	first, last := fittedAges(c)
	cells := []tidy.Cells{
		tidy.Num("first_age", first), tidy.Num("last_age", last), tidy.Num("deaths", floats.Sum(c.Fitted.Deaths)),
		tidy.Num("deviance", c.Deviance), tidy.Num("edf", c.EDF),
	}
	if c.Lambda > 0 {
		cells = append(cells, tidy.Num("lambda", c.Lambda))
	}
	if adaptive {
		cells = append(cells, tidy.Num("power", c.Power))
	}
	return cells
}

// fittedAges returns the first and the last whole age at which a curve's rates are fitted ones.
func fittedAges(c *graduate.Curve) (first, last float64) {
	ages := c.Fitted.Ages
	return ages[0].Start, min(ages[len(ages)-1].End()-1, c.Ages[len(c.Ages)-1].Start)
}

const (
	// Below youth, one penalty for all ages flattens the curve.
	youth = 25
	// An open group that starts before soundOpenAge leaves too much to assumption when it is split.
	soundOpenAge = 85
)

// reviewCurves says where a curve is not to be trusted, whatever its tests show.
func reviewCurves(job *analysis.Job, groups []graduated, opt *graduationOptions) {
	for _, g := range groups {
		first, _ := fittedAges(g.curve)
		switch {
		case opt.Method == pclm:
			reviewUngrouping(job, g)
		case !opt.isSmoother():
			reviewLaw(job, g)
		case first >= youth:
		case g.curve.EDF < float64(opt.Order)+0.5:
			job.Check("oversmoothed", g.Key).In("rates").Warn("The curve has only %.1f effective parameters, so it "+
				"misses childhood and youth, and its rates there are wrong. Where deaths are this few, pool several "+
				"years, or borrow the shape of a larger population with the kind small-area.", g.curve.EDF)
		case opt.Adaptive:
			job.Check("young-limits", nil).In("rates").Note("Under age 25 the rates change quickly and deaths are " +
				"few, so their limits are somewhat too narrow, and more so in a small population.")
		default:
			job.Check("young-limits", nil).In("rates").Note("One penalty serves all ages, so the curve flattens " +
				"childhood and the rise in youth. Under age 25 the limits on the rates are too narrow: " +
				"in simulations, 95%% limits held only about half of the true rates.")
		}
		if i := slices.Index(g.curve.Rates, 0); i >= 0 {
			job.Check("zero-rate", g.Key).In("rates").
				Note("Nobody died at age %s, which is outside the fit, so its rate stays at zero.", g.Ages[i])
		}
	}
	present.Condense(job, "parameters", "parameter-bound")
	present.Condense(job, "rates", "zero-rate")
}

func reviewLaw(job *analysis.Job, g graduated) {
	var held []string
	for _, p := range g.curve.Parameters {
		if p.AtBound {
			held = append(held, p.Name)
		}
	}
	if held != nil {
		job.Check("parameter-bound", g.Key).In("parameters").Note("The {1|parameter|parameters} %s stopped at "+
			"the end of the allowed values, and {1|has|have} no standard error.", msg.And(held))
	}
}

func reviewUngrouping(job *analysis.Job, g graduated) {
	open, status := g.observed.Ages[len(g.observed.Ages)-1], result.Note
	if open.Start < soundOpenAge {
		status = result.Warn
	}
	if open.Start < g.Ages[len(g.Ages)-1].Start {
		job.Check("extrapolated", nil).In("rates").Repair().Once().As(status, "Within %s the data give only a "+
			"total, so the rates by age there are an assumption. Past 100 they tend to be too high.", open)
	}
	if first := g.observed.Ages[0]; first.Start == 0 && first.Width > 1 {
		job.Check("no-infant-group", nil).In("rates").Once().Warn("Infants are not counted apart from ages %s, so "+
			"their deaths are spread over those ages and the infant rate is far too low.", first)
	}
}
