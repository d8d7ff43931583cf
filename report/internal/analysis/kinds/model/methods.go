package model

import (
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

const (
	coaleDemeny1966 = present.CoaleDemeny1966 + " Princeton University Press."
	coaleDemeny1983 = "Coale, A. J. and Demeny, P., with Vaughan, B. (1983). " +
		"Regional Model Life Tables and Stable Populations, 2nd edition. Academic Press."
	unitedNations1982 = "United Nations (1982). Model Life Tables for Developing Countries. Population Studies 77."
	brass1971         = "Brass, W. (1971). On the scale of mortality. In Biological Aspects of Demography."
	choudhurySarma    = "Choudhury, L. and Sarma, R. Generation of Model Life Tables for the Major States of India."
)

func coaleDemenyWork(edition int) string {
	if edition == 1966 {
		return coaleDemeny1966
	}
	return coaleDemeny1983
}

// familyMethods describes a system, and how its tables were chosen from the data.
func familyMethods(opt *modelOptions) []result.Method {
	system := map[string]result.Method{coaleDemeny: coaleDemenyMethod(opt.Edition), un: unMethod, brass: brassMethod}
	var chosen msg.Text
	switch {
	case opt.Components > 0:
		chosen = msg.T(componentsFitted[opt.Components-1])
	case opt.Match != "":
		chosen = msg.T("Each table has the same %s as its group of the data.", msg.Name(opt.Match))
	}
	return []result.Method{system[opt.System], {Summary: chosen}}
}

func coaleDemenyMethod(edition int) result.Method {
	return result.Method{
		Summary: msg.T("Regional model tables of Coale and Demeny, computed from their regressions by the rules of "+
			"the %d edition. Each probability of dying follows a line in the index t where mortality is high, "+
			"a logarithmic curve where it is low, and their mean in between. Level N is the female table with "+
			"a life expectancy of 17.5 + 2.5 N, and the male table that goes with it.", edition),
		Formulas:   []string{`{}_nq_x = A_x + B_x\,t`, `\log_{10}(10000\,{}_nq_x) = A'_x + B'_x\,t`},
		References: []string{coaleDemenyWork(edition)},
	}
}

var unMethod = result.Method{
	Summary: msg.T("United Nations model tables for developing countries: the logit of each probability of dying is " +
		"that of a regional pattern, moved along principal components. Past age 85 the logits are carried on in a " +
		"straight line, and under age 5 the years lived follow Coale-Demeny West."),
	Formulas:   []string{`\tfrac12 \ln\frac{{}_nq_x}{1-{}_nq_x} = \bar Y_x + c_1 U_{1x} + c_2 U_{2x} + c_3 U_{3x}`},
	References: []string{unitedNations1982},
}

var componentsFitted = []msg.Key{
	"The first component was fitted to the logits of the observed probabilities by least squares.",
	"The first two components were fitted to the logits of the observed probabilities by least squares.",
	"The three components were fitted to the logits of the observed probabilities by least squares.",
}

var brassMethod = result.Method{
	Summary: msg.T("Brass's logit system: the logits of the share dead by each age are a straight line in those of " +
		"a standard table. α sets the level of mortality, and β its balance between children and adults. " +
		"Where observed tables were fitted, it was by least squares on the logits."),
	Formulas:   []string{`Y_x = \tfrac12 \ln\frac{l_0 - l_x}{l_x}`, `Y_x = \alpha + \beta\,Y^s_x`},
	References: []string{brass1971},
}

var regressionMethod = result.Method{
	Summary: msg.T("Each probability of dying and each life expectancy is a polynomial in life expectancy at birth. " +
		"The table as its authors make it uses both sets of curves, and so is not coherent. The main table keeps " +
		"the curve of life expectancy only in the open group, and scales the probabilities so that life expectancy " +
		"at birth is the one asked for."),
	Formulas:   []string{`y_x = b_0 + b_1 e_0 + b_2 e_0^2 + b_3 e_0^3`, `{}_nq'_x = 1 - (1 - {}_nq_x)^k`},
	References: []string{choudhurySarma},
}

var s2Method = result.Method{
	Summary: msg.T("s² is the mean, over closed age groups, of the squared difference between two probabilities of " +
		"dying per 1,000; the smaller, the closer. Finer age groups are first merged into those of the coarsest " +
		"table. The oldest ages, where the probabilities are largest, weigh most."),
	Formulas:   []string{`s^2 = \frac1k \sum_x \left(1000\,{}_nq_x - 1000\,{}_nq^{\mathrm{ref}}_x\right)^2`},
	References: []string{present.SriLanka1978},
}

func searchMethod(edition int) result.Method {
	return result.Method{
		Summary: msg.T("The search ranks model tables by s²: Coale-Demeny at each whole level, " +
			"and the United Nations patterns at each whole year of life expectancy."),
		References: []string{coaleDemenyWork(edition), unitedNations1982},
	}
}

var logQuadraticSearch = result.Method{
	Summary: msg.T("The log-quadratic tables are ranked at each whole k from −4 to 4, and each whole year of life " +
		"expectancy."),
	References: []string{wilmoth2012},
}
