package dataset

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/dataset/publisher"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// placeColumn holds the country of a file that names it only in its title. It
// is no grouping, but keeps the files of two countries from being mixed.
const placeColumn = "country"

// CohortCheck names the note that the years of a dataset are years of birth.
const CohortCheck = "cohorts"

// projectedColumn is 1 in the rows that are a publisher's projection.
const projectedColumn = "projected"

func (r *reader) baseName() string {
	name, _, _ := strings.Cut(path.Base(r.file), ".")
	return name
}

func (r *reader) findPublisher() {
	file := publisher.File{Name: r.baseName(), Titles: r.titles, Footers: r.footers, Table: r.t}
	if r.origin = publisher.Find(file, r.origin); r.origin.Cohorts {
		r.note(CohortCheck, "The data are by cohort: each year is a year of birth.")
	}
}

// impliedSex returns the sex that the title or the file's name gives, and whether it is the title.
func (r *reader) impliedSex() (sex string, inTitle bool) {
	if !r.reshape && !r.isSchedule() || r.t.Has("births") && !r.t.Has("deaths") {
		return "", false
	}
	for _, title := range r.titles {
		if found := cell.SexIn(title); found != "" && sex != "" && found != sex {
			return "", false
		} else if found != "" {
			sex = found
		}
	}
	switch {
	case sex != "" || r.origin.BothSexes:
		return cmp.Or(sex, cell.Both), true
	case r.origin.Sex != "":
		return r.origin.Sex, false
	}
	return cell.SexIn(r.baseName()), false
}

// impliedYear returns the year of a title that is nothing else, such as "Year: 2019".
func (r *reader) impliedYear() (tidy.Value, bool) {
	for _, title := range r.titles {
		label, rest := cell.CutYear(strings.Replace(title, ":", " ", 1))
		if kind, sure := cell.KeyOf(rest); label != "" && kind == "year" && sure {
			return parseYear(label)
		}
	}
	return tidy.Value{}, false
}

// markProjected adds the column that tells a publisher's projections from its estimates.
func (r *reader) markProjected() error {
	years, variant := r.t.Column("year"), r.t.Column(r.aliases["variant"])
	from := r.opt.ProjectedFrom
	var test func(row int) bool
	var says msg.Key
	switch {
	case from > 0 && years == nil:
		return r.optionErrorf("projected_from", "the data have no column year; remove projected_from")
	case years == nil || r.t.Has(projectedColumn):
		return nil
	case from > 0:
		says = "Marked as the publisher's projection and no observation: %d {1|row|rows}, from %s on, as declared."
	case variant != nil && variant.IsText() && slices.Contains(variant.Levels, "Estimates"):
		test = func(row int) bool { return variant.Text(row) != "Estimates" }
		says = "Marked as the publisher's projection and no observation: %d {1|row|rows}, from %s on, by their variant."
	case r.origin.Projection:
		test = func(int) bool { return true }
		says = "Marked as the publisher's projection and no observation: %d {1|row|rows}, from %s on, " +
			"by the name of the file."
	case r.origin.ProjectedFrom > 0:
		from, says = r.origin.ProjectedFrom, r.origin.WhyProjected
	default:
		return nil
	}
	if test == nil {
		test = func(row int) bool { return years.Num[row] >= float64(from) }
	}
	c := tidy.NewColumn(projectedColumn, false)
	c.Num = make([]float64, r.t.Len())
	first, rows := -1, 0
	for row := range c.Num {
		if test(row) {
			if c.Num[row], rows = 1, rows+1; first < 0 || years.Num[row] < years.Num[first] {
				first = row
			}
		}
	}
	if rows > 0 {
		r.t.Columns = append(r.t.Columns, c)
		r.note("projected", says, rows, msg.Name(years.Text(first)))
	}
	return nil
}
