package models

import (
	"fmt"
	"strings"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

const (
	coaleWork1966 = "Coale, A. J. and Demeny, P. (1966). Regional Model Life Tables and Stable Populations. Princeton University Press."
	coaleWork1983 = "Coale, A. J. and Demeny, P., with Vaughan, B. (1983). Regional Model Life Tables and Stable Populations, 2nd edition. Academic Press."
	unWork        = "United Nations (1982). Model Life Tables for Developing Countries. Population Studies 77."
	brassWork     = "Brass, W. (1971). On the scale of mortality. In Biological Aspects of Demography."
	choudhuryWork = "Choudhury, L. and Sarma, R. Generation of Model Life Tables for the Major States of India."
	sriLankaWork  = "Department of Census and Statistics (1978). Life Tables 1970-1972 Sri Lanka."
	shryockWork   = "Shryock, H. S. and Siegel, J. S. The Methods and Materials of Demography."
)

// familyName turns "south-asian" into "South Asian".
func familyName(family string) string {
	words := strings.Split(family, "-")
	for i, word := range words {
		words[i] = tidy.Capitalise(word)
	}
	return strings.Join(words, " ")
}

func coaleWork(edition int) string {
	if edition == 1966 {
		return coaleWork1966
	}
	return coaleWork1983
}

func modelMethod(opt *modelOptions) result.Method {
	chosen := ""
	if opt.Match != "" {
		chosen = " Each table has the same " + opt.Match + " as its group of the data."
	}
	switch opt.System {
	case coaleDemeny:
		return result.Method{
			Summary: msg.Label(fmt.Sprintf("Regional model tables of Coale and Demeny, computed from their regressions by the rules of the %d edition. "+
				"Each probability of dying follows a line in the index t where mortality is high, a logarithmic curve where it is low, and their mean in between. "+
				"Level N is the female table with a life expectancy of 17.5 + 2.5 N, and the male table that goes with it.", opt.Edition) + chosen),
			Formulas:   []string{`{}_nq_x = A_x + B_x\,t`, `\log_{10}(10000\,{}_nq_x) = A'_x + B'_x\,t`},
			References: []string{coaleWork(opt.Edition)},
		}
	case un:
		if opt.Components > 0 {
			chosen = " The " + []string{"first component was", "first two components were", "three components were"}[opt.Components-1] + " fitted to the logits of the observed probabilities by least squares."
		}
		return result.Method{
			Summary: msg.Label("United Nations model tables for developing countries: the logit of each probability of dying is that of a regional pattern, moved along principal components. " +
				"Past age 85 the logits are carried on in a straight line, and under age 5 the years lived follow Coale-Demeny West." + chosen),
			Formulas:   []string{`\tfrac12 \ln\frac{{}_nq_x}{1-{}_nq_x} = \bar Y_x + c_1 U_{1x} + c_2 U_{2x} + c_3 U_{3x}`},
			References: []string{unWork},
		}
	case brass:
		return result.Method{
			Summary: msg.Label("Brass's logit system: the logits of the share dead by each age are a straight line in those of a standard table. " +
				"α sets the level of mortality, and β its balance between children and adults. Where observed tables were fitted, it was by least squares on the logits." + chosen),
			Formulas:   []string{`Y_x = \tfrac12 \ln\frac{l_0 - l_x}{l_x}`, `Y_x = \alpha + \beta\,Y^s_x`},
			References: []string{brassWork},
		}
	}
	return result.Method{
		Summary: msg.T("Each probability of dying and each life expectancy is a polynomial in life expectancy at birth. The table as its authors make it uses both sets of curves, and so is not coherent. " +
			"The main table keeps the curve of life expectancy only in the open group, and scales the probabilities so that life expectancy at birth is the one asked for."),
		Formulas:   []string{`y_x = b_0 + b_1 e_0 + b_2 e_0^2 + b_3 e_0^3`, `{}_nq'_x = 1 - (1 - {}_nq_x)^k`},
		References: []string{choudhuryWork},
	}
}

func completeMethod(opt *completeOptions) result.Method {
	formula := map[string]string{
		"beers-modified": "Beers' modified formula, which also smooths them", "beers": "Beers' ordinary formula",
		"sprague": "Sprague's formula", "karup-king": "the Karup-King formula",
	}[opt.Method]
	open := "by a Kannisto curve that continues the last closed group and keeps the open group's life expectancy"
	if opt.OldAge.Second != nil {
		open = "in given shares"
	}
	method := result.Method{
		Summary: msg.Label("The deaths of the open group are split into five-year groups " + open + ". Ages 1 to 4 follow a model table. " +
			"The five-year deaths at 5 to 99 are split into single years by " + formula + "; in it, five times the deaths at one age of childhood stand in for those under 5."),
		Formulas:   []string{`d_{5i+z} = \sum_k w_{zk}\;{}_5d_{5(i+k)}`},
		References: []string{sriLankaWork, shryockWork},
	}
	if opt.Tail != "none" {
		method.Summary = msg.Join(method.Summary, msg.T("At 90 to 99, where possible, the second difference of q is held at the constant that keeps the deaths of those ages."))
		method.Formulas = append(method.Formulas, `q_{89+j} = q_{89} + j\,(q_{89} - q_{88}) + c\,j(j+1)/2`)
	}
	return method
}

func compareMethod(opt *compareOptions) result.Method {
	method := result.Method{
		Summary: msg.T("s² is the mean, over closed age groups, of the squared difference between two probabilities of dying per 1,000; the smaller, the closer. " +
			"Finer age groups are first merged into those of the coarsest table. The oldest ages, where the probabilities are largest, weigh most."),
		Formulas:   []string{`s^2 = \frac1k \sum_x \left(1000\,{}_nq_x - 1000\,{}_nq^{\mathrm{ref}}_x\right)^2`},
		References: []string{sriLankaWork},
	}
	if opt.Search != nil {
		method.Summary = msg.Join(method.Summary, msg.T("The search ranks model tables by s²: Coale-Demeny at each whole level, and the United Nations patterns at each whole year of life expectancy."))
		method.References = append(method.References, coaleWork(opt.Edition), unWork)
	}
	return method
}
