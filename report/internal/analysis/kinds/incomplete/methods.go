package incomplete

import (
	"github.com/graunt/graunt/compute/modeltable"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

const manualX = "United Nations (1983). Manual X: Indirect Techniques for Demographic Estimation."

func trussellMethod(family modeltable.Region) result.Method {
	return result.Method{
		Summary: msg.T("The share of children who have died, among those ever born to women of an age group, becomes "+
			"a probability of dying by Brass's method, with Trussell's multipliers for the Coale-Demeny family %s. "+
			"Each is dated, and put on one scale as the chance of dying before 5 in the model table that has it. The "+
			"single figure is the mean for mothers aged 25-34. Fertility is assumed constant. Children who are "+
			"forgotten, or whose mothers have died, make the estimates too low.",
			msg.T(present.FamilyNames[string(family)])),
		Formulas: []string{
			`q(x) = \left(a + b\,\frac{P_1}{P_2} + c\,\frac{P_2}{P_3}\right) \frac{\text{dead}}{\text{born}}`,
		},
		References: []string{manualX, present.CoaleDemeny1966},
	}
}

var (
	twoCensusMethod = result.Method{
		Summary: msg.T("The share of adult deaths that is registered is estimated from two censuses in three ways. " +
			"The generalised growth balance compares the death rates above each age with those that entries and " +
			"growth imply. Synthetic extinct generations compares the people at each age with those that the deaths " +
			"at older ages imply. The hybrid does the second after the first has brought the censuses to the same " +
			"coverage."),
		Formulas: []string{
			`b_{x+} - r_{x+} + i_{x+} = a + \frac{1}{c}\,d_{x+}`,
			`\hat N_x = \hat N_{x+5}\,e^{5 r_x} + D_x\,e^{2.5 r_x}`,
		},
		References: []string{
			"Hill, K. (1987). Estimating census and death registration completeness. " +
				"Asian and Pacific Population Forum 1(3).",
			"Bennett, N. G. and Horiuchi, S. (1984). Mortality estimation from registered deaths in less developed " +
				"countries. Demography 21(2).",
			"Hill, K., You, D. and Choi, Y. (2009). Death distribution methods for estimating adult mortality. " +
				"Demographic Research 21.",
		},
	}
	oneCensusMethod = result.Method{
		Summary: msg.T("The share of adult deaths that is registered is estimated from one census, of a population " +
			"taken to be stable, in two ways. Brass's growth balance compares the death rates above each age with " +
			"the rates of entry. The method of Preston and Coale compares the people at each age with those that the " +
			"deaths at older ages imply."),
		Formulas: []string{
			`b_{x+} = r + \frac{1}{c}\,d_{x+}`, `\hat N_x = \hat N_{x+5}\,e^{5 r} + D_x\,e^{2.5 r}`,
		},
		References: []string{manualX},
	}
	assumptions = result.Method{
		Summary: msg.T("These methods assume that deaths are missed to the same degree at all adult ages, that each " +
			"census is too, that ages are reported rightly, and that migration is nil or known. Completeness is " +
			"relative to the population as counted. No limits are given, as errors in those assumptions outweigh " +
			"chance."),
	}
)
