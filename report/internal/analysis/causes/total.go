package causes

import (
	"math"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// at returns the values of the causes in the i-th age group.
func (s *Schedule) at(i int) []float64 {
	values := make([]float64, len(s.values))
	for c := range values {
		values[c] = s.values[c][i]
	}
	return values
}

// reconcile sets the values of all causes together, and makes the causes add up to them.
func (s *Schedule) reconcile() error {
	s.all = make([]float64, len(s.ages))
	if s.total == "" {
		for _, values := range s.values {
			floats.Add(s.all, values)
		}
		return s.checkHiddenTotal()
	}
	rest := make([]float64, len(s.ages))
	var errs diag.List
	var scaled []age.Group
	for i, group := range s.ages {
		if s.totalRow[i] < 0 {
			errs.Add(s.Errorf(i, "the total %q has no row at age %s; add it, or leave the total out with where",
				s.total, group))
			continue
		}
		s.all[i] = s.table.Column(s.measure).Num[s.totalRow[i]]
		switch sum, total := floats.Sum(s.at(i)), s.all[i]; {
		case math.Abs(sum-total) <= 1e-12*total:
		case sum < total:
			rest[i] = total - sum
		case s.roundingExplains(s.at(i), total):
			for _, values := range s.values {
				values[i] *= total / sum
			}
			scaled = append(scaled, group)
		default:
			errs.Add(s.excessError(i))
		}
	}
	if scaled != nil {
		s.job.Check("causes-total", s.Key).Repair().Note("At {1|age|ages} %s the causes exceed their total "+
			"by no more than rounding explains, and were scaled to it.", msg.Some(scaled, 6))
	}
	s.addRemainder(rest)
	return errs.Err()
}

// addRemainder makes a cause of what the others leave of their total.
func (s *Schedule) addRemainder(rest []float64) {
	if floats.Sum(rest) == 0 {
		return
	}
	floats.Add(s.valuesOf(string(Remainder)), rest)
	if check := s.job.Check("causes-total", s.Key); s.measure == "deaths" {
		check.Note("The causes listed leave %.10g of the %.10g deaths. These form the cause %q.",
			floats.Sum(rest), floats.Sum(s.all), tidy.Word(Remainder))
	} else {
		check.Note("The rates of the causes listed fall short of their total. What is left forms the cause %q.",
			tidy.Word(Remainder))
	}
}

func (s *Schedule) excessError(i int) error {
	advice := "so keep only causes that do not overlap"
	if s.wide && s.measure == "mx" {
		advice += ", or set values: deaths if they are counts, or give each column its unit in the dataset"
	}
	return s.RowErrorf(s.totalRow[i], "at age %s the causes add up to %.10g, which exceeds their total of %.10g; "+
		"one probably contains another (the largest is %q), %s",
		s.ages[i], floats.Sum(s.at(i)), s.all[i], s.causes[floats.MaxIdx(s.at(i))], advice)
}

// roundingExplains reports whether rounded rates or estimates could exceed their
// total by this much. Whole counts of deaths are not rounded.
func (s *Schedule) roundingExplains(parts []float64, total float64) bool {
	decimals := tidy.Decimals(append(parts, total), 15)
	excess, slight := floats.Sum(parts)-total, 0.02*total
	if s.measure == "mx" {
		slight = max(slight, 5e-5) // children's rates per 100,000 have a digit or two
	} else if decimals == 0 {
		return false
	}
	return excess <= slight && excess <= max(float64(len(parts)+1)*math.Pow10(-decimals)/2, 1e-6*total)
}

var (
	totalWord = lazy.Regexp(`(?i)\btota|\ball\W+cause`)
	// restWord marks a cause that may well outweigh all that are named.
	restWord = lazy.Regexp(`(?i)other|\brest\b|remain|residual|\bnon|^(dead|death|died)$`)
)

// checkHiddenTotal refuses a cause that seems to be the total of the others,
// which would double every death rate. Where only its size speaks for that, it warns.
func (s *Schedule) checkHiddenTotal() error {
	if s.totalStated || len(s.causes) < 2 {
		return nil
	}
	// With fewer causes, or deaths at fewer ages, chance can make one cause match the others.
	telling := len(s.causes) > 2 && floats.Count(func(x float64) bool { return x > 0 }, s.all) >= 5
	varied := s.sharesVary()
	for c, name := range s.causes {
		equals, outweighs := telling && varied, true
		for i, x := range s.values[c] {
			others := s.all[i] - x
			equals, outweighs = equals && math.Abs(x-others) <= 1e-9*x, outweighs && x >= 0.98*others
		}
		switch {
		case equals || outweighs && totalWord().MatchString(name):
			return s.Errorf(0, "%q is as large as all the other causes together, so it may be their total; "+
				"say so with total: %[1]q, or else set total: none", name)
		case outweighs && telling && !restWord().MatchString(name):
			s.job.Check("possible-total", s.Key).Warn("%q is as large as all the other causes together, "+
				"so it may be their total; say so with total: %[1]q, or else set total: none.", name)
		}
	}
	return nil
}

// sharesVary reports whether the causes stand in other proportions at some age than at the first.
// If they do not, a sum that holds at every age is but one coincidence.
func (s *Schedule) sharesVary() bool {
	for _, values := range s.values {
		for i, x := range values {
			if math.Abs(x*s.all[0]-values[0]*s.all[i]) > 1e-9*x*s.all[0] {
				return true
			}
		}
	}
	return s.all[0] == 0
}
