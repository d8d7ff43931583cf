package census

import (
	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// qualityTables are the tables of a census-quality analysis while their rows are added.
type qualityTables struct {
	scores, summary, digits, profile, sexRatios, ageRatios, groupings, children *present.Table
}

func newQualityTables() qualityTables {
	scoreColumns := []present.Column{
		present.Declare("first_age", msg.T("First age"), tidy.Years, 0),
		present.Declare("whipple", msg.T("Whipple"), tidy.Statistic, 1),
		present.Declare("myers", msg.T("Myers"), tidy.Statistic, 1),
		present.Declare("sex_ratio", msg.T("Sex-ratio score"), tidy.Statistic, 1),
		present.Declare("male", msg.T("Age-ratio score, males"), tidy.Statistic, 1),
		present.Declare("female", msg.T("Age-ratio score, females"), tidy.Statistic, 1),
		present.Declare("joint", msg.T("Joint score"), tidy.Statistic, 1),
	}
	return qualityTables{
		scores: present.NewTable("scores", msg.T("Scores of the reporting of age"),
			present.Heading("measure", msg.T("Measure")), present.Declare("value", msg.T("Score"), tidy.Statistic, 2),
			present.Heading("ages", msg.T("Ages")), present.Heading("verdict", msg.T("Verdict"))),
		summary: present.NewTable("summary", msg.T("The main scores"), scoreColumns...),
		digits: present.NewTable("digits", msg.T("Last digits of the ages reported"),
			present.Declare("digit", msg.T("Last digit"), tidy.Statistic, 0),
			present.Declare("share", msg.T("Share (%%)"), tidy.Ratio, 2),
			present.Declare("blended", msg.T("Blended share (%%)"), tidy.Ratio, 2)),
		profile: present.NewTable("profile", msg.T("Population by single years of age")),
		sexRatios: present.NewTable("sex-ratios", msg.T("Sex ratios by age"),
			present.Declare("sex_ratio", msg.T("Males per 100 females"), tidy.Ratio, 2),
			present.Declare("change", msg.T("Change from the group before"), tidy.Ratio, 2)),
		ageRatios: present.NewTable("age-ratios", msg.T("Age ratios"),
			present.Declare("age_ratio", msg.T("Age ratio"), tidy.Ratio, 2)),
		groupings: present.NewTable("groupings", msg.T("Scores of the five ways to group ages"), scoreColumns...),
		children: present.NewTable("children", msg.T("Children counted and expected"),
			present.Known("births").To(0), present.Known("deaths").To(0),
			present.Declare("expected", msg.T("Expected"), tidy.Count, 0),
			present.Declare("population", msg.T("Counted"), tidy.Count, 0),
			present.Declare("completeness", msg.T("Counted (%%)"), tidy.Ratio, 1)),
	}
}

// addScore records a score, with the ages that it covers and its verdict.
func (out qualityTables) addScore(key tidy.Key, measure msg.Key, score float64, ages config.Range, b band) {
	out.scores.Add(key.With("measure", tidy.Word(measure)),
		tidy.Num("value", score), tidy.Note("ages", ages.String()), tidy.Note("verdict", b.word().String()))
}

func (out qualityTables) publish(job *analysis.Job) {
	out.scores.Publish(job)
	if out.summary.Table().Len() > 0 {
		out.summary.PublishSummary(job)
	}
	digits := out.digits.Publish(job)
	profile := agesex.SexesAcross(out.profile.Publish(job))
	sexRatios := out.sexRatios.Publish(job)
	ageRatios := agesex.SexesAcross(out.ageRatios.Publish(job))
	out.groupings.Publish(job)
	children := out.children.Publish(job)
	job.Draw(
		result.Lines("profile", profile.Title, profile, "age", "population").FromZero(),
		ruledAt(10, present.Marked("digits", msg.T("Share of each last digit of age"),
			digits, result.Bars, "digit", "share")),
		ruledAt(100, result.Lines("sex-ratios", msg.T("Males per 100 females, by age"), sexRatios, "age", "sex_ratio")),
		ruledAt(100, result.Lines("age-ratios", msg.T("Each age group as a percentage of the mean of its neighbours"),
			ageRatios, "age", "age_ratio")),
		ruledAt(100, present.Marked("children", msg.T("Children counted, as a percentage of those expected"),
			children, result.Bars, "age", "completeness")),
	)
}

// ruledAt returns a figure with a line across it at the value that faultless data would have.
func ruledAt(ideal float64, f result.Figure) result.Figure {
	f.Rules = []float64{ideal}
	return f
}

// quotient returns part / whole, or an empty cell when the whole is zero.
func quotient(part, whole float64) float64 {
	if whole == 0 {
		return tidy.Missing
	}
	return part / whole
}

// equalGroups returns n closed groups of one width.
func equalGroups(start, width float64, n int) age.Grid {
	grid := make(age.Grid, n)
	for i := range grid {
		grid[i] = age.Group{Start: start + width*float64(i), Width: width}
	}
	return grid
}
