package compose

import (
	"slices"

	"github.com/graunt/graunt/report/internal/contrast"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// bothSexes returns the place of the condition sex=female,male, or -1.
func (c *call) bothSexes() int {
	return slices.IndexFunc(c.conditions, func(f tidy.Condition) bool {
		return f.Column == "sex" && slices.Equal(f.Values, []string{string(tidy.Female), string(tidy.Male)})
	})
}

// changeOfSexes words the changes of females and of males in one phrase, which says once what they share.
// It has an outcome only where theirs agree.
func (c *call) changeOfSexes(at int) (finding, error) {
	var each [2]finding
	for i, condition := range eachValue(c.conditions[at]) {
		one := c.newCall(c.chapter, c.Directive)
		one.conditions[at] = condition
		found, err := one.change()
		if err != nil || found.lacking {
			return found, err
		}
		each[i] = found
	}
	female, male := each[0], each[1]
	found := finding{outcomes: []string{}, misleads: female.misleads || male.misleads}
	if slices.Equal(female.outcomes, male.outcomes) {
		found.outcomes = female.outcomes
	}
	found.words = wordsOfSexes([2]contrast.Outcome{female.outcome, male.outcome}, female.amount, male.amount)
	return found, nil
}

func wordsOfSexes(outcomes [2]contrast.Outcome, female, male msg.Text) msg.Text {
	sameSize := female.String() == male.String()
	type both = [2]contrast.Outcome
	const rose, fell, unclear, same = contrast.Higher, contrast.Lower, contrast.NotSignificant, contrast.Same
	switch outcomes {
	case both{rose, rose}:
		if sameSize {
			return msg.T("rose by %s for both females and males", female)
		}
		return msg.T("rose by %s for females and by %s for males", female, male)
	case both{rose, fell}:
		return msg.T("rose by %s for females and fell by %s for males", female, male)
	case both{rose, unclear}:
		return msg.T("rose by %s for females and did not change significantly for males", female)
	case both{rose, same}:
		return msg.T("rose by %s for females and was unchanged for males", female)
	case both{fell, rose}:
		return msg.T("fell by %s for females and rose by %s for males", female, male)
	case both{fell, fell}:
		if sameSize {
			return msg.T("fell by %s for both females and males", female)
		}
		return msg.T("fell by %s for females and by %s for males", female, male)
	case both{fell, unclear}:
		return msg.T("fell by %s for females and did not change significantly for males", female)
	case both{fell, same}:
		return msg.T("fell by %s for females and was unchanged for males", female)
	case both{unclear, rose}:
		return msg.T("did not change significantly for females and rose by %s for males", male)
	case both{unclear, fell}:
		return msg.T("did not change significantly for females and fell by %s for males", male)
	case both{unclear, unclear}:
		return msg.T("did not change significantly for either sex")
	case both{unclear, same}:
		return msg.T("did not change significantly for females and was unchanged for males")
	case both{same, rose}:
		return msg.T("was unchanged for females and rose by %s for males", male)
	case both{same, fell}:
		return msg.T("was unchanged for females and fell by %s for males", male)
	case both{same, unclear}:
		return msg.T("was unchanged for females and did not change significantly for males")
	}
	return msg.T("was unchanged for both females and males")
}
