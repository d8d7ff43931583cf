package forecast

import (
	"slices"

	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

const (
	leeCarterWork = "Lee, R. D. and Carter, L. R. (1992). Modeling and forecasting U.S. mortality. " +
		"Journal of the American Statistical Association 87."
	leeMillerWork = "Lee, R. and Miller, T. (2001). Evaluating the performance of the Lee-Carter method for " +
		"forecasting mortality. Demography 38."
	leeCarterTeX = `\ln m_{x,t} = a_x + b_x k_t`
)

// describe writes the note on the method, with its works in alphabetical order.
func describe(job *analysis.Job, notes ...result.Method) {
	job.Method(notes...)
	slices.Sort(job.Result.Method.References)
}

// note returns a sentence as a note on the method.
func note(sentence msg.Key, args ...any) result.Method {
	return result.Method{Summary: msg.T(sentence, args...)}
}

// fitNotes go by the option fit, which is empty for a published model.
var fitNotes = map[string]result.Method{
	"": {
		Summary:  msg.T("The age patterns a and b of this Lee-Carter model are taken as published."),
		Formulas: []string{leeCarterTeX}, References: []string{leeCarterWork},
	},
	"svd": {
		Summary: msg.T("A Lee-Carter model is fitted by singular value decomposition of the log death rates less " +
			"their mean at each age, and scaled so that b adds up to 1 and k to 0."),
		Formulas: []string{leeCarterTeX}, References: []string{leeCarterWork},
	},
	"uncentred": {
		Summary: msg.T("A Lee-Carter model is fitted by singular value decomposition of the uncentred log death " +
			"rates, and scaled so that b adds up to 1 and k to 0. " +
			"This makes a proportional to b, a narrower model than Lee and Carter's."),
		Formulas: []string{leeCarterTeX, `a_x \propto b_x`},
		References: []string{leeCarterWork, "Aberathna, W., Alles, L., Wickremasinghe, W. N. and Hewapathirana, I. " +
			"(2014). Modeling and Forecasting Mortality in Sri Lanka."},
	},
	"poisson": {
		Summary: msg.T("A Lee-Carter model is fitted by maximum likelihood with the deaths as Poisson counts, " +
			"and scaled so that b adds up to 1 and k to 0."),
		Formulas: []string{`D_{x,t} \sim \operatorname{Poisson}(E_{x,t}\,e^{a_x + b_x k_t})`},
		References: []string{"Brouhns, N., Denuit, M. and Vermunt, J. K. (2002). A Poisson log-bilinear regression " +
			"approach to the construction of projected lifetables. Insurance: Mathematics and Economics 31."},
	},
}

// adjustNotes go by the option adjust.
var adjustNotes = map[string]result.Method{
	"none": note("The index is not refitted."),
	"deaths": {
		Summary:  msg.T("Each year's k is then refitted to give that year's total deaths, and is not centred again."),
		Formulas: []string{`\sum_x E_{x,t}\,e^{a_x + b_x k_t} = \sum_x D_{x,t}`},
	},
	"e0": {
		Summary: msg.T("Each year's k is then refitted to give that year's life expectancy, " +
			"and is not centred again."),
		References: []string{leeMillerWork},
	},
}

func limitsSentence(u timeseries.Uncertainty) msg.Text {
	if u == timeseries.ShocksAndDrift {
		return msg.T("The limits allow for future shocks and for the error in the drift.")
	}
	return msg.T("The limits allow for future shocks, and take the coefficients as known.")
}

func (o *walkOptions) walkNote() result.Method {
	walk := result.Method{
		Summary: msg.Join(msg.T("The index is forecast as a random walk with drift."),
			limitsSentence(o.uncertainty())),
		Formulas: []string{`k_t = k_{t-1} + d + e_t`, `\operatorname{var}(k_{n+h}) = h\,\sigma^2`},
		References: []string{"Li, N., Lee, R. and Tuljapurkar, S. (2004). Using the Lee-Carter method to forecast " +
			"mortality for populations with limited data. International Statistical Review 72."},
	}
	if o.uncertainty() == timeseries.ShocksAndDrift {
		walk.Formulas[1] += ` + h^2 \operatorname{se}(d)^2`
	}
	walk.Add(note("The steps and spikes are estimated apart from the drift, and are assumed not to recur.").
		If(o.Steps.IsSet() || o.Spikes.IsSet()))
	return walk
}

func (i *indexModel) note(o *modelOptions) result.Method {
	limits := limitsSentence(o.indexUncertainty())
	switch {
	case i.walk != nil:
		return o.walkNote()
	case i.arima != nil:
		return result.Method{
			Summary:  msg.Join(msg.T("The index is forecast by %v with drift.", i.order), limits),
			Formulas: []string{`w_t = k_t - k_{t-1} - d, \quad w_t = \phi\,w_{t-1} + e_t + \theta\,e_{t-1}`},
		}
	case i.pair != nil:
		form := msg.T("The indices of the two sexes are forecast together by a VAR in differences, with one lag.")
		if i.pair.Form == timeseries.Levels {
			form = msg.T("The indices of the two sexes are forecast together by a VAR in levels, with one lag.")
		}
		return result.Method{Summary: msg.Join(form, limits), Formulas: []string{`Y_t = c + A\,Y_{t-1} + e_t`}}
	}
	return note("The forecast of the index and its limits are taken as published.")
}
