package projection

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// fertilityRates returns the rate in each group of the population. A pattern is scaled to a total of one child.
func (v *variant) fertilityRates(g tidy.Group, b base) ([]float64, error) {
	column, isPattern, width := v.fertility.byAge.column, v.fertility.total != nil, float64(v.clock.width)
	s, err := v.readMothers(g, b)
	if err != nil {
		return nil, err
	}
	isShares := isPattern && column != "fx" && column != "births"
	children := slices.Clone(s.Values) // born to a woman who lives through each group
	for i, group := range s.Ages {
		if !isShares {
			children[i] *= group.Width
		}
		outside := group.Start < b.ages[1].Start || group.End() > b.openGroup().Start+width
		if outside && children[i] > 0 {
			return nil, s.Errorf(i, "mothers aged %s must lie between the first age group of the population and "+
				"its open group, %s; narrow their ages", group, b.openGroup())
		}
	}
	switch total := floats.Sum(children); {
	case !isPattern:
		err = v.checkUnits(s, total)
	case total == 0:
		err = s.Errorf(0, "the pattern of fertility is zero at every age; correct it")
	default:
		floats.Scale(1/total, children)
	}
	if err != nil {
		return nil, err
	}
	rates := v.spread(msg.T("Fertility"), children, s.Ages, b.ages)
	floats.Scale(1/width, rates)
	return rates, nil
}

// readMothers returns rates or shares in closed groups of mothers' ages.
func (v *variant) readMothers(g tidy.Group, b base) (agesex.Schedule, error) {
	column, width := v.fertility.byAge.column, float64(v.clock.width)
	s, err := agesex.Read(g, column)
	if err != nil {
		return s, err
	}
	s = s.Closed(width)
	if s.Last().IsOpen() {
		s.Ages = agesex.CloseLast(s.Ages, width)
		v.job.Check("fertility-ages", nil).Repair().Note("The open group of mothers was taken as ages %s.", s.Last())
	}
	if column == "births" {
		return v.perWoman(s, b)
	}
	return s, nil
}

// perWoman turns births into rates, by the women of the base population.
func (v *variant) perWoman(births agesex.Schedule, b base) (agesex.Schedule, error) {
	women := b.people[projection.Female]
	s, ok := births.Beside(b.ages, women)
	if !ok {
		return births, births.Errorf(0, "the ages of the mothers, %s to %s, do not fit those of the population; "+
			"regroup them, or give rates", births.Ages[0], births.Last())
	}
	if err := agesex.NeedMothers(s, women); err != nil {
		return births, err
	}
	years, err := 1.0, error(nil)
	if v.fertility.total == nil { // a pattern is the same over any time
		years, err = v.fertility.births.Years(births.Group)
	}
	rates := make([]float64, len(s.Ages))
	for i, count := range s.Deaths {
		if count > 0 {
			rates[i] = count / (years * s.Exposure[i])
		}
	}
	if check := v.job.Check("fertility-from-births", nil); years == 1 {
		check.Note("The fertility rates are the births, taken as those of one year, " +
			"divided by the women of the base population.")
	} else {
		check.Note("The fertility rates are the yearly mean of the births of %g {1|year|years}, "+
			"divided by the women of the base population.", years)
	}
	return agesex.Schedule{Group: s.Group, Ages: s.Ages, Values: rates}, err
}

// checkUnits looks for shares, or rates per 1,000, that were passed off as rates.
func (v *variant) checkUnits(rates agesex.Schedule, totalFertility float64) error {
	switch sum := rates.Total(); {
	case math.Abs(sum-100) < 0.5:
		return rates.Errorf(0, "the fertility rates add up to %.4g, so they are percentages of the total and "+
			"not rates; give them as pattern, with a total", sum)
	case totalFertility > mostChildren:
		return rates.Errorf(0, "the fertility rates come to %.4g children for each woman; "+
			"declare the units of the dataset if they are per 1,000", totalFertility)
	case math.Abs(sum-1) < 0.002 && v.fertility.byAge.column != "births":
		v.job.Check("fertility-shares", rates.Key).Warn("The fertility rates add up to 1, as shares of the total "+
			"would. Read as rates, they come to %.3g children for each woman.", totalFertility)
	}
	return nil
}
