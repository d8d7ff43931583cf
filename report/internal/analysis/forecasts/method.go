package forecasts

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

const (
	leeCarterWork = "Lee, R. D. and Carter, L. R. (1992). Modeling and forecasting U.S. mortality. Journal of the American Statistical Association 87."
	leeMillerWork = "Lee, R. and Miller, T. (2001). Evaluating the performance of the Lee-Carter method for forecasting mortality. Demography 38."
	leeCarterTeX  = `\ln m_{x,t} = a_x + b_x k_t`
)

var fitNotes = map[string]result.Method{
	"": {Summary: msg.T("The age patterns a and b of this Lee-Carter model are taken as published."), Formulas: []string{leeCarterTeX}, References: []string{leeCarterWork}},
	"svd": {
		Summary:  msg.T("A Lee-Carter model is fitted by singular value decomposition of the log death rates less their mean at each age, and scaled so that b adds up to 1 and k to 0."),
		Formulas: []string{leeCarterTeX}, References: []string{leeCarterWork},
	},
	"uncentred": {
		Summary:  msg.T("A Lee-Carter model is fitted by singular value decomposition of the uncentred log death rates, and scaled so that b adds up to 1 and k to 0. This makes a proportional to b, a narrower model than Lee and Carter's."),
		Formulas: []string{leeCarterTeX, `a_x \propto b_x`}, References: []string{leeCarterWork, "Aberathna, W., Alles, L., Wickremasinghe, W. N. and Hewapathirana, I. (2014). Modeling and Forecasting Mortality in Sri Lanka."},
	},
	"poisson": {
		Summary:    msg.T("A Lee-Carter model is fitted by maximum likelihood with the deaths as Poisson counts, and scaled so that b adds up to 1 and k to 0."),
		Formulas:   []string{`D_{x,t} \sim \operatorname{Poisson}(E_{x,t}\,e^{a_x + b_x k_t})`},
		References: []string{"Brouhns, N., Denuit, M. and Vermunt, J. K. (2002). A Poisson log-bilinear regression approach to the construction of projected lifetables. Insurance: Mathematics and Economics 31."},
	},
}

var adjustNotes = map[string]result.Method{
	"none":   {Summary: msg.T("The index is not refitted.")},
	"deaths": {Summary: msg.T("Each year's k is then refitted to give that year's total deaths, and is not centred again."), Formulas: []string{`\sum_x E_{x,t}\,e^{a_x + b_x k_t} = \sum_x D_{x,t}`}},
	"e0":     {Summary: msg.T("Each year's k is then refitted to give that year's life expectancy, and is not centred again."), References: []string{leeMillerWork}},
}

var liLeeNote = result.Method{
	Summary:    msg.T("The groups share the Lee-Carter trend of their summed counts. Each has a term of its own for what remains, whose index follows an autoregression and so settles in time."),
	Formulas:   []string{`\ln m_{x,t,i} = a_{x,i} + B_x K_t + b_{x,i} k_{t,i}`, `k_{t,i} = c_0 + c_1 k_{t-1,i} + e_{t,i}`},
	References: []string{"Li, N. and Lee, R. (2005). Coherent mortality forecasts for a group of populations: an extension of the Lee-Carter method. Demography 42."},
}

func cbdNote(counts bool) result.Method {
	how := "least squares"
	if counts {
		how = "logistic regression of the deaths on the people at the start of the age"
	}
	return result.Method{
		Summary:    msg.Label("In each year the logit of the probability of dying is a straight line in age, fitted by " + how + ". The forecast starts from the last fitted line, and the shocks to its level and slope are correlated."),
		Formulas:   []string{`\operatorname{logit} q_{x,t} = k^{(1)}_t + k^{(2)}_t\,(x - \bar x)`},
		References: []string{"Cairns, A. J. G., Blake, D. and Dowd, K. (2006). A two-factor model for stochastic mortality with parameter uncertainty: theory and calibration. Journal of Risk and Insurance 73."},
	}
}

func driftWords(u timeseries.Uncertainty) string {
	if u == timeseries.ShocksAndDrift {
		return "The limits allow for future shocks and for the error in the drift."
	}
	return "The limits allow for future shocks, and take the coefficients as known."
}

func walkNote(u timeseries.Uncertainty, interventions bool) result.Method {
	note := result.Method{
		Summary:    msg.Label("The index is forecast as a random walk with drift. " + driftWords(u)),
		Formulas:   []string{`k_t = k_{t-1} + d + e_t`, `\operatorname{var}(k_{n+h}) = h\,\sigma^2`},
		References: []string{"Li, N., Lee, R. and Tuljapurkar, S. (2004). Using the Lee-Carter method to forecast mortality for populations with limited data. International Statistical Review 72."},
	}
	if u == timeseries.ShocksAndDrift {
		note.Formulas[1] += ` + h^2 \operatorname{se}(d)^2`
	}
	if interventions {
		note.Summary = msg.Join(note.Summary, msg.T("The steps and spikes are estimated apart from the drift, and are assumed not to recur."))
	}
	return note
}

// indexName names the model of the index.
func (m *model) indexName() string {
	switch m.Index {
	case "arima":
		return timeseries.Order(m.Order[0]).String()
	case "var":
		return "VAR in " + m.Form
	}
	return "random walk"
}

func (m *model) indexNote(i index) result.Method {
	switch {
	case i.walk != nil:
		return walkNote(m.limits(), m.Steps.IsSet() || m.Spikes.IsSet())
	case i.arima != nil:
		return result.Method{
			Summary:  msg.Label("The index is forecast by " + m.indexName() + " with drift. " + driftWords(m.limits())),
			Formulas: []string{`w_t = k_t - k_{t-1} - d, \quad w_t = \phi\,w_{t-1} + e_t + \theta\,e_{t-1}`},
		}
	case i.pair != nil:
		return result.Method{Summary: msg.Label("The indices of the two sexes are forecast together by a " + m.indexName() + ", with one lag. " + driftWords(m.limits())), Formulas: []string{`Y_t = c + A\,Y_{t-1} + e_t`}}
	}
	return result.Method{Summary: msg.T("The forecast of the index and its limits are taken as published.")}
}

func leeCarterNotes(m *model, f *fit) []result.Method {
	return []result.Method{fitNotes[m.Fit], adjustNotes[m.Adjust], m.indexNote(f.index)}
}

// describe returns the note on the whole method, given those on the model.
func (p *publisher) describe(f *fit, notes ...result.Method) result.Method {
	say := func(format string, args ...any) {
		notes = append(notes, result.Method{Summary: msg.Label(fmt.Sprintf(format, args...))})
	}
	if f.logRates != nil {
		say("The forecast starts from the %s rates of the last year.", p.model.JumpOff)
	}
	say("All limits reflect the index alone, so those of a single age's rate are too narrow.")
	if len(p.lifeTables) == 0 {
		return combine(notes...)
	}
	if f.liLee != nil {
		say("The limits of life expectancy come from %d simulated paths.", p.Paths)
	}
	if p.Cohort != nil {
		drift := "and of the drift"
		if p.model.uncertainty(true) == timeseries.Shocks {
			drift = "alone"
		}
		say("A cohort meets each age's rate in the year in which it reaches that age; its limits come from %d draws of the shocks %s.", p.Paths, drift)
	}
	say("One life-table rule serves for past and future.")
	return combine(append(notes, p.maker.Describe(p.lifeTables))...)
}

func combine(notes ...result.Method) (all result.Method) {
	for _, note := range notes {
		all.Summary = msg.Join(all.Summary, note.Summary)
		all.Formulas, all.References = append(all.Formulas, note.Formulas...), append(all.References, note.References...)
	}
	slices.Sort(all.References)
	all.References = slices.Compact(all.References)
	return all
}
